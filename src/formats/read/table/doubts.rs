//! Doubts on a table's rows and sizes. Those on its columns are in `suspicion`.

use super::cells::magnitude;
use super::columns::Pick;
use super::grain::lies_as_listed;
use super::heading::Stage;
use super::looks::THICKEST_BOARD;
use super::reader::{Table, Topic};
use super::role::Role;
use crate::read::row::Row;
use crate::{Setting, banding, counted, note, quoted, refusal};

/// A thickness may be a side if it is this many times as large as one.
const THICKNESS_OVER_SIDE: f64 = 4.0;

impl Table<'_> {
    /// A filter may hide the rows of other jobs, or only those that someone did not look at.
    pub(super) fn doubt_hidden_rows(&mut self, rows: &[&Row]) {
        let mut hidden = rows.iter().filter(|row| row.is_hidden);
        let Some(first) = hidden.next().filter(|_| !self.hints.settings.has(Setting::HiddenRows))
        else {
            return;
        };
        let others = match hidden.count() {
            0 => String::new(),
            more => format!(", like {}", counted(more as u64, "more row")),
        };
        let doubt = refusal!("{} is hidden or filtered out{others}", self.describe(first))
            .on_line(first.number)
            .advise("give {?}", Setting::HiddenRows)
            .answer("all rows", "include")
            .answer("only the visible rows", "skip");
        self.header.doubts.push(doubt);
    }

    /// Doubts a thickness that is far larger than a side, since the headings may then be in the wrong order.
    pub(super) fn doubt_thickness(&mut self, rows: &[&Row]) {
        let Some(column) = self.header.column(Role::Thickness) else { return };
        if self.hints.is_chosen(Role::Thickness) || self.is_literal || column.is_shared() {
            return;
        }
        let thin_side = |row: &Row| {
            let size = |role| magnitude(self.cell(row, role));
            let thickness = size(Role::Thickness).filter(|&size| size > THICKEST_BOARD)?;
            let is_thin = |side: f64| THICKNESS_OVER_SIDE * side <= thickness;
            Role::SIDES.into_iter().find(|&side| size(side).is_some_and(is_thin))
        };
        let Some((row, side)) = rows.iter().find_map(|row| Some((row, thin_side(row)?))) else {
            return;
        };
        let as_thickness = Pick::of_index(Role::Thickness, self.header.columns[&side].index);
        let swapping = self.hints.choice(&[Pick::of_index(side, column.index), as_thickness]);
        let doubt = refusal!("{} is far thicker than its {side}", self.describe(row))
            .on_line(row.number)
            .in_column(column.index)
            .advise("give {?}", Setting::Columns)
            .answer(format!("that column is the {side}"), swapping)
            .answer("it is the thickness", self.hints.giving(Role::Thickness, column.index));
        self.header.doubts.push(doubt);
    }

    /// Doubts the first unknown word in the column on turning, since it may mean yes. If the word only says how the part
    /// lies, or the user has picked the column, the part may not turn.
    pub(super) fn doubt_rotation(&mut self, row: &Row) {
        let index = self.header.columns[&Role::Rotate].index;
        let cell = self.cell(row, Role::Rotate);
        let cause = format!("{} is no word for turning that twocut knows", quoted(cell));
        if lies_as_listed(cell) || self.hints.is_chosen(Role::Rotate) || self.hints.is_a_form {
            let note = note!("{cause}, so the item may not turn").at(self.describe(row));
            self.remark(Topic::UnknownRule, row, note);
        } else if self.header.doubts.iter().all(|doubt| doubt.column() != Some(index + 1)) {
            let doubt = refusal!("{cause}")
                .at(self.describe(row))
                .on_line(row.number)
                .in_column(index)
                .advise("write yes or no, or give {?}", Setting::Columns)
                .answer("such parts may not turn", self.hints.giving(Role::Rotate, index))
                .answer("only a label", self.hints.giving(Role::Label, index));
            self.header.doubts.push(doubt);
        }
    }

    /// Some edge banders mill off a band's thickness and others do not, so finished sizes need a choice.
    pub(super) fn doubt_finished_sizes(&mut self) {
        let is_finished = |&index: &usize| self.header.heading_at(index).stage == Stage::Finished;
        let Some(index) = self.header.sides().map(|side| side.index).into_iter().find(is_finished)
        else {
            return;
        };
        if self.list.items.iter().any(|item| banding::is_undecided(item, self.hints.settings)) {
            let doubt = refusal!("the sizes are finished ones, and the bands have a thickness")
                .in_column(index)
                .advise("give {?}", Setting::DeductEdges)
                .answer("cut the parts smaller by their bands", "true")
                .answer("cut them as listed", "false");
            self.header.doubts.push(doubt);
        }
    }
}
