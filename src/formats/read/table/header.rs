//! A table's header: its headings, and the role of each column.

use std::collections::BTreeMap;

use super::column::Column;
use super::heading::Heading;
use super::role::Role;
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::text::fold;
use crate::write::{clean_list, leftover};
use crate::{ColumnUse, Note, Refusal, Setting, Unit, note, quoted};

#[derive(Clone, Debug, Default)]
pub(super) struct Header {
    /// Each column's heading, with any from the rows above and below joined to it.
    pub titles: Vec<String>,
    /// The rows of the header, and so where the data starts.
    pub rows: std::ops::Range<usize>,
    /// The columns of every role but the material and the label.
    pub columns: BTreeMap<Role, Column>,
    /// The columns that together give the material, with its name first.
    pub materials: Vec<usize>,
    /// The columns that only go on the labels.
    pub labels: Vec<usize>,
    /// The columns whose headings give them no role. Their cells decide what becomes of them.
    pub unknown: Vec<usize>,
    /// The number of columns, ignored ones included.
    pub width: usize,
    pub notes: Vec<Note>,
    pub doubts: Vec<Refusal>,
    /// A doubt on the column of values, which plays no part in an order.
    pub value_doubt: Option<Refusal>,
    /// Whether the thickness is only the third of three sizes, so that in some rows it may be a side.
    pub has_three_sizes: bool,
}

impl Header {
    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// The column of a role. For the material, it is the first of its columns.
    pub fn column(&self, role: Role) -> Option<Column> {
        match role {
            Role::Material => self.materials.first().copied().map(Column::whole),
            _ => self.columns.get(&role).copied(),
        }
    }

    /// A row's cell in the column of a role, or the empty text.
    pub fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        self.column(role).map_or("", |column| column.of(row))
    }

    /// The columns of the length and the width. Every header that has been found has both.
    pub fn sides(&self) -> [Column; 2] {
        Role::SIDES.map(|side| self.columns[&side])
    }

    /// Notes how columns were read, with the `choice` of columns that reads them otherwise.
    pub fn note_choice(&mut self, note: Note, choice: String) {
        self.notes.push(note.advise("{=} changes that", Setting::Columns).offer([choice]));
    }

    /// Gives a column the role that its cells show, and notes that.
    pub fn settle_by_cells(&mut self, role: Role, index: usize, hints: Hints) {
        let note = note!("{} was read as the {role}, by what its cells say", self.name_at(index));
        self.note_choice(note, hints.giving(Role::Label, index));
        self.settle(role, Column::whole(index));
    }

    /// Gives a column its role.
    pub fn settle(&mut self, role: Role, column: Column) {
        self.unknown.retain(|&index| index != column.index);
        match role {
            Role::Material => self.materials.push(column.index),
            Role::Label => self.labels.push(column.index),
            _ => _ = self.columns.insert(role, column),
        }
    }

    /// Whether the table has lengths and no widths, as a list for bars has.
    pub fn is_of_lengths(&self) -> bool {
        self.column(Role::Width) == Some(Column::NONE)
    }

    pub fn title_at(&self, index: usize) -> &str {
        self.titles.get(index).map_or("", String::as_str)
    }

    pub fn heading_at(&self, index: usize) -> Heading {
        Heading::new(self.title_at(index))
    }

    /// The heading over the column of a role, as it is written.
    pub fn title(&self, role: Role) -> &str {
        self.column(role).map_or("", |column| self.title_at(column.index))
    }

    /// Whether it is that of a table which twocut writes. Each row of such a table is an entry.
    pub fn is_from_twocut(&self) -> bool {
        let starts_with = |titles: &&[&str]| self.titles.iter().take(titles.len()).eq(*titles);
        [leftover::COLUMNS, clean_list::COLUMNS].iter().any(starts_with)
    }

    pub fn role_at(&self, index: usize) -> Option<Role> {
        let mut columns = self.columns.iter();
        match columns.find(|(_, column)| column.index == index) {
            Some((_, column)) if column.is_shared() => Some(Role::Size),
            Some((&role, _)) => Some(role),
            None => self.materials.contains(&index).then_some(Role::Material),
        }
    }

    /// What each column was read as.
    pub fn uses(&self, is_stock: bool) -> Vec<ColumnUse> {
        let column_use = |index: usize| ColumnUse {
            number: index + 1,
            heading: self.title_at(index).to_owned(),
            role: self.role_at(index).map(|role| role.to_string()),
            is_on_labels: !is_stock && self.labels.contains(&index),
        };
        let uses = (0..self.width).map(column_use);
        uses.filter(|column| column.role.is_some() || !column.heading.is_empty()).collect()
    }

    pub fn unit(&self, role: Role) -> Option<Unit> {
        Heading::new(self.title(role)).unit
    }

    /// The rank in the vocabulary of the heading over the material's first column.
    pub fn material_rank(&self) -> Option<usize> {
        Heading::new(self.title(Role::Material)).meaning.map(|(_, rank)| rank)
    }

    /// How messages name the column of a role.
    pub fn name(&self, role: Role) -> String {
        match self.title(role) {
            cell if cell.is_empty() || fold(cell) == role.to_string() => role.to_string(),
            cell => format!("{role} (column {})", quoted(cell)),
        }
    }

    /// How messages name any column.
    pub fn name_at(&self, index: usize) -> String {
        match self.title_at(index) {
            "" => format!("column {}", index + 1),
            title => quoted(title),
        }
    }
}
