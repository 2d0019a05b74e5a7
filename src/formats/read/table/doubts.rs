//! Doubts on a table's rows and sizes. Those on its columns are in `unknown_columns`.

use super::cells::magnitude;
use super::columns::{Columns, Pick};
use super::heading::{Heading, Stage};
use super::reader::Table;
use super::role::Role;
use crate::read::row::Row;
use crate::{Entry, Setting, banding, counted, refusal};

/// No board is thicker than this, in any unit.
const THICKEST_BOARD: f64 = 100.0;
/// A thickness is a side if it is so many times the part's shorter side.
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
        let given = self.hints.settings.columns.as_ref();
        let is_chosen = matches!(given, Some(Columns::InOrder(_)))
            || Columns::picks(given).iter().any(|pick| pick.role == Role::Thickness);
        let Some(thickness) = self.header.column(Role::Thickness) else { return };
        if is_chosen || self.is_literal || thickness.is_shared() {
            return;
        }
        let thin_side = |row: &Row| {
            let thickness =
                magnitude(self.cell(row, Role::Thickness)).filter(|&size| size > THICKEST_BOARD)?;
            let is_thin = |side: f64| THICKNESS_OVER_SIDE * side <= thickness;
            Role::SIDES
                .into_iter()
                .find(|&side| magnitude(self.cell(row, side)).is_some_and(is_thin))
        };
        let Some((row, side)) = rows.iter().find_map(|row| Some((row, thin_side(row)?))) else {
            return;
        };
        let swapping = [
            Pick::of_index(side, thickness.index),
            Pick::of_index(Role::Thickness, self.header.columns[&side].index),
        ];
        let doubt = refusal!("{} is far thicker than its {side}", self.describe(row))
            .on_line(row.number)
            .in_column(thickness.index)
            .advise("give {?}", Setting::Columns)
            .answer(format!("that column is the {side}"), self.choice(&swapping))
            .answer(
                "it is the thickness",
                self.choice(&[Pick::of_index(Role::Thickness, thickness.index)]),
            );
        self.header.doubts.push(doubt);
    }

    /// Some edge banders mill off a band's thickness and others do not, so finished sizes need a choice.
    pub(super) fn doubt_finished_sizes(&mut self, items: &[Entry]) {
        let settings = self.hints.settings;
        let is_finished = |side| Heading::new(self.header.heading(side)).stage == Stage::Finished;
        let Some(side) = Role::SIDES.into_iter().find(|&side| is_finished(side)) else { return };
        let mut bands = items.iter().flat_map(|item| &item.edges);
        if settings.has(Setting::DeductEdges)
            || !bands.any(|band| banding::thickness_under(band, settings).is_some())
        {
            return;
        }
        let doubt = refusal!("the sizes are finished ones, and the bands have a thickness")
            .in_column(self.header.columns[&side].index)
            .advise("give {?}", Setting::DeductEdges)
            .answer("cut the parts smaller by their bands", "true")
            .answer("cut them as listed", "false");
        self.header.doubts.push(doubt);
    }
}
