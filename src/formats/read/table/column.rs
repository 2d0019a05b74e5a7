//! Where a role's cells are.

use super::role::Role;
use super::size_cell;
use crate::read::row::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Column {
    pub index: usize,
    /// Which size it takes of a cell such as "720 x 560".
    part: Option<usize>,
}

impl Column {
    /// A table of bars or rolls has this column for the side that it lacks. Its cells are empty.
    pub const NONE: Self = Self { index: u32::MAX as usize / 2, part: None };

    /// The roles of the sizes in a column's cells, by its heading and by how many there are.
    pub fn of_sizes(index: usize, title: &str, rows: &[Row]) -> Vec<(Role, Self)> {
        let counts = rows.iter().map(|row| size_cell::count(row.cell(index)));
        let count = counts.max().unwrap_or(0).clamp(2, 3);
        let order = size_cell::order_in(title).filter(|order| order.len() >= count);
        let order = order.unwrap_or_else(|| Role::AXES[..count].to_vec());
        let column = |(part, role)| (role, Self { index, part: Some(part) });
        order.into_iter().enumerate().map(column).collect()
    }

    pub fn whole(index: usize) -> Self {
        Self { index, part: None }
    }

    /// Whether its cells hold other sizes too.
    pub fn is_shared(self) -> bool {
        self.part.is_some()
    }

    pub fn of(self, row: &Row) -> &str {
        let cell = row.cell(self.index);
        match self.part {
            Some(part) => size_cell::parts(cell).nth(part).map_or("", |part| part.size),
            None => cell,
        }
    }
}
