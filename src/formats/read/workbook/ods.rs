//! OpenDocument spreadsheets.

use std::collections::BTreeSet;

use super::archive::{Archive, Attributes, Node};
use super::formats::Format;
use super::grid::{
    Budget, Grid, MAX_COLUMNS, Position, WORKSHEET_BYTES, Wanted, Worksheet, append,
};
use crate::read::row::{DATE, NO_RESULT};
use crate::{Measure, Ratio, Refusal, Unit};

/// A shown size that differs from its value by this factor is scaled, and not only rounded.
const SCALED: f64 = 2.2;
/// A paragraph can hold these elements, which are no part of its text.
const ASIDES: [&str; 6] = ["annotation", "frame", "note", "ruby-text", "p", "table"];

#[derive(Default)]
struct Cell {
    number: Option<f64>,
    /// Any other value, unless that is its text.
    value: Option<String>,
    text: String,
    formula: Option<String>,
    is_typed: bool,
    /// How often it is repeated in its row.
    columns: u32,
    rows_spanned: u32,
}

impl Cell {
    fn new(tag: &Attributes) -> Self {
        let kind = tag.get("value-type");
        let value = match kind.as_deref() {
            Some("string") => {
                Some(tag.text("string-value").replace('\0', "")).filter(|text| !text.is_empty())
            }
            Some("boolean") => tag.get("boolean-value"),
            Some("date" | "time") => Some(DATE.to_owned()),
            _ => None,
        };
        let is_number = matches!(kind.as_deref(), Some("float" | "currency" | "percentage"));
        Self {
            number: tag.get("value").filter(|_| is_number).and_then(|number| number.parse().ok()),
            value,
            text: String::new(),
            formula: tag.get("formula"),
            is_typed: kind.is_some(),
            columns: tag.number("number-columns-repeated").unwrap_or(1),
            rows_spanned: tag.number("number-rows-spanned").unwrap_or(1),
        }
    }

    /// The unit that a number's format shows in its text. A format may scale, as in 720 shown as 0.720 m, so the
    /// value's unit is that in which the two agree.
    fn unit(&self) -> Option<Unit> {
        let value = self.number?;
        let shown = Measure::with_point(self.text.trim())?;
        let is_near = |size: Ratio| (size.approximate() / value).ln().abs() < SCALED.ln();
        let units = [shown.unit?, Unit::Millimetre, Unit::Centimetre];
        units.into_iter().find(|&unit| shown.in_unit(Some(unit)).is_some_and(is_near))
    }

    fn content(&self) -> &str {
        match &self.value {
            Some(value) => value,
            // A formula whose result is the empty text has a paragraph, and so a line end in its text.
            None if self.formula.is_some() && !self.is_typed && self.text.is_empty() => NO_RESULT,
            None => &self.text,
        }
    }
}

/// Where in a worksheet the reader is.
#[derive(Default)]
struct Cursor {
    at: Position,
    /// How often the row is repeated.
    rows: u32,
    /// The cell that the reader is inside.
    cell: Option<Cell>,
    in_paragraph: bool,
    /// How deep the reader is inside a comment or a shape, whose text is not the cell's.
    aside: u32,
}

impl Cursor {
    fn is_aside(&self, name: &str) -> bool {
        match (&self.cell, self.in_paragraph) {
            (_, true) => ASIDES.contains(&name),
            (Some(_), false) => !matches!(name, "p" | "h" | "list" | "list-item"),
            (None, false) => name == "shapes",
        }
    }

    fn take_in(&mut self, node: Node, grid: &mut Grid) -> Result<(), Refusal> {
        match node {
            Node::Start(name, _) if self.aside > 0 || self.is_aside(name) => self.aside += 1,
            Node::End(_) if self.aside > 0 => self.aside -= 1,
            _ if self.aside > 0 => {}
            Node::Start("table-row", tag) => {
                self.rows = tag.number("number-rows-repeated").unwrap_or(1).max(1);
                self.at.column = 0;
                if tag.get("visibility").is_some_and(|visibility| visibility != "visible") {
                    grid.hide(self.at.row..=self.at.row.saturating_add(self.rows - 1))?;
                }
            }
            Node::End("table-row") => self.at.row = self.at.row.saturating_add(self.rows),
            Node::Start("table-cell" | "covered-table-cell", tag) => {
                self.cell = Some(Cell::new(&tag))
            }
            Node::End("table-cell" | "covered-table-cell") => self.store(grid)?,
            Node::Start("p" | "h", _) => {
                self.in_paragraph = true;
                self.write("\n");
            }
            Node::End("p" | "h") => self.in_paragraph = false,
            Node::Start("s" | "tab" | "line-break", _) => self.write(" "),
            Node::Text(more) if self.in_paragraph => self.write(more),
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        if let Some(cell) = &mut self.cell {
            append(&mut cell.text, text);
        }
    }

    /// Puts the cell into the grid as often as it and its row are repeated.
    fn store(&mut self, grid: &mut Grid) -> Result<(), Refusal> {
        let cell = self.cell.take().unwrap_or_default();
        let first = self.at;
        self.at.column = first.column.saturating_add(cell.columns);
        // A cell that is repeated up to the edge of the worksheet does not count as going past the limit.
        let end = if cell.columns == 1 { self.at.column } else { self.at.column.min(MAX_COLUMNS) };
        let columns = first.column..end;
        let text = cell.content().trim();
        if (text.is_empty() && cell.number.is_none()) || columns.is_empty() {
            return Ok(());
        }
        grid.merge(first, first.row.saturating_add(cell.rows_spanned.max(1) - 1))?;
        let format = cell.unit().map_or(Format::Plain, Format::Length);
        let formula = cell.formula.as_ref().map(|formula| {
            let (_, expression) = formula.split_once('=').unwrap_or_default();
            expression.replace("[.", "").replace(']', "")
        });
        for row in first.row..first.row.saturating_add(self.rows) {
            if grid.is_full() {
                break;
            }
            for at in columns.clone().map(|column| Position { row, column }) {
                match cell.number {
                    Some(number) => grid.set_number(at, number, format)?,
                    None => grid.set(at, text)?,
                }
                if let Some(formula) = &formula {
                    grid.mark_formula(at, formula)?;
                }
            }
        }
        Ok(())
    }
}

pub(super) fn read(
    archive: &mut Archive,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let mut worksheets = Vec::<Worksheet>::new();
    // There is a grid while a wanted worksheet is read.
    let mut grid = None;
    let mut cursor = Cursor::default();
    let mut style = String::new();
    let mut hidden_styles = BTreeSet::new();
    archive.walk("content.xml", |node| {
        let is_outside_cells = cursor.cell.is_none() && cursor.aside == 0;
        match node {
            Node::Start("style", tag) if is_outside_cells => style = tag.text("name"),
            Node::Start("table-properties", tag)
                if is_outside_cells && tag.text("display") == "false" =>
            {
                hidden_styles.insert(budget.keep(&style)?);
            }
            Node::Start("table", tag) if is_outside_cells => {
                let name = budget.keep(&tag.text("name"))?;
                let is_visible = !hidden_styles.contains(&tag.text("style-name"));
                grid = wanted(&name, is_visible).then(|| Grid::new(budget));
                cursor = Cursor::default();
                budget.spend(WORKSHEET_BYTES)?;
                worksheets.push(Worksheet { name, is_visible, rows: None });
            }
            Node::End("table") if is_outside_cells => {
                if let (Some(grid), Some(worksheet)) = (grid.take(), worksheets.last_mut()) {
                    worksheet.rows = Some(grid.into_rows()?);
                }
            }
            node => grid.as_mut().map_or(Ok(()), |grid| cursor.take_in(node, grid))?,
        }
        Ok(())
    })?;
    Ok(worksheets)
}
