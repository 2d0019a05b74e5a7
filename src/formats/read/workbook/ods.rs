//! OpenDocument spreadsheets.

use std::collections::BTreeSet;

use super::archive::{Archive, Attributes, Node};
use super::formats::Format;
use super::grid::Wanted;
use super::grid::{Budget, Grid, MAX_COLUMNS, Worksheet, append};
use crate::Unit;
use crate::read::row::{DATE, NO_RESULT};
use crate::{DecimalMark, Measure, Refusal};

/// A shown size that differs from its value by this factor is scaled, and not only rounded.
const SCALED: f64 = 2.2;

/// What a paragraph can hold that is no part of its text.
const ASIDES: [&str; 6] = ["annotation", "frame", "note", "ruby-text", "p", "table"];

#[derive(Default)]
struct Cell {
    number: Option<f64>,
    /// Any other value, unless that is its text.
    value: Option<String>,
    text: String,
    formula: Option<String>,
    is_typed: bool,
    columns: u32,
    rows_spanned: u32,
}

impl Cell {
    fn new(tag: &Attributes) -> Self {
        let kind = tag.get("value-type");
        let value = match kind.as_deref() {
            Some("string") => tag
                .get("string-value")
                .filter(|text| !text.is_empty())
                .map(|text| text.replace('\0', "")),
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

    /// The text of a number is what its format shows.
    fn format(&self) -> Format {
        let shown = Measure::parse(self.text.trim(), Some(DecimalMark::Point));
        let (Ok(shown @ Measure { unit: Some(shown_unit), .. }), Some(value)) =
            (shown, self.number)
        else {
            return Format::Plain;
        };
        // A format may scale, as in 720 shown as 0.720 m. The value's unit is that in which they agree.
        let agrees = |unit: &Unit| {
            shown
                .in_unit(Some(*unit))
                .is_some_and(|size| (size.approximate() / value).ln().abs() < SCALED.ln())
        };
        [shown_unit, Unit::Millimetre, Unit::Centimetre]
            .into_iter()
            .find(agrees)
            .map_or(Format::Plain, Format::Length)
    }

    fn content(&self) -> &str {
        match &self.value {
            Some(value) => value,
            None if self.formula.is_some() && !self.is_typed && self.text.is_empty() => NO_RESULT,
            None => &self.text,
        }
    }
}

/// The worksheet being read.
#[derive(Default)]
struct Table {
    grid: Grid,
    row: u32,
    column: u32,
    /// How often the row is repeated.
    rows: u32,
    cell: Cell,
    in_paragraph: bool,
    in_cell: bool,
    /// How deep the reader is inside a comment or a shape, whose text is not the cell's.
    aside: u32,
}

impl Table {
    fn is_aside(&self, name: &str) -> bool {
        match (self.in_cell, self.in_paragraph) {
            (_, true) => ASIDES.contains(&name),
            (true, false) => !matches!(name, "p" | "h" | "list" | "list-item"),
            (false, false) => name == "shapes",
        }
    }

    fn take_in(&mut self, node: Node, budget: &mut Budget) -> Result<(), Refusal> {
        match node {
            Node::Start(name, _) if self.aside > 0 || self.is_aside(name) => self.aside += 1,
            Node::End(_) if self.aside > 0 => self.aside -= 1,
            _ if self.aside > 0 => {}
            Node::Start("table-row", tag) => {
                (self.rows, self.column) =
                    (tag.number("number-rows-repeated").unwrap_or(1).max(1), 0);
                if tag.get("visibility").is_some_and(|visibility| visibility != "visible") {
                    self.grid.hide(self.row..=self.row.saturating_add(self.rows - 1), budget)?;
                }
            }
            Node::End("table-row") => self.row = self.row.saturating_add(self.rows),
            Node::Start("table-cell" | "covered-table-cell", tag) => {
                (self.cell, self.in_cell) = (Cell::new(&tag), true)
            }
            Node::End("table-cell" | "covered-table-cell") => self.store(budget)?,
            Node::Start("p" | "h", _) => {
                // A formula whose result is the empty text has a paragraph, and no type.
                (self.in_paragraph, self.cell.is_typed) = (true, true);
                append(&mut self.cell.text, "\n");
            }
            Node::End("p" | "h") => self.in_paragraph = false,
            Node::Start("s" | "tab" | "line-break", _) => append(&mut self.cell.text, " "),
            Node::Text(more) if self.in_paragraph => append(&mut self.cell.text, more),
            _ => {}
        }
        Ok(())
    }

    fn store(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        let (cell, first) = (std::mem::take(&mut self.cell), self.column);
        (self.column, self.in_cell) = (first.saturating_add(cell.columns), false);
        let text = cell.content().trim();
        if (text.is_empty() && cell.number.is_none()) || first >= MAX_COLUMNS.min(self.column) {
            return Ok(());
        }
        self.grid.merge(
            self.row..=self.row.saturating_add(cell.rows_spanned.max(1) - 1),
            first,
            budget,
        )?;
        let format = cell.number.map_or(Format::Plain, |_| cell.format());
        for row in self.row..self.row.saturating_add(self.rows) {
            if self.grid.is_full() {
                break;
            }
            for column in first..self.column.min(MAX_COLUMNS) {
                match cell.number {
                    Some(number) => self.grid.set_number((row, column), number, format, budget),
                    None => self.grid.set((row, column), text, budget),
                }?;
                if let Some(formula) = &cell.formula {
                    let formula = formula
                        .split_once('=')
                        .map_or("", |parts| parts.1)
                        .replace("[.", "")
                        .replace(']', "");
                    self.grid.mark_formula((row, column), &formula, budget)?;
                }
            }
        }
        Ok(())
    }
}

pub(super) fn read(
    archive: &mut Archive,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let (mut worksheets, mut table) = (Vec::<Worksheet>::new(), None);
    let (mut hidden_styles, mut style) = (BTreeSet::new(), String::new());
    archive.walk("content.xml", |node| {
        match node {
            node if table
                .as_ref()
                .is_some_and(|table: &Table| table.in_cell || table.aside > 0) =>
            {
                table.as_mut().map_or(Ok(()), |table| table.take_in(node, budget))?
            }
            Node::Start("style", tag) => style = tag.get("name").unwrap_or_default(),
            Node::Start("table-properties", tag)
                if tag.get("display").as_deref() == Some("false") =>
            {
                hidden_styles.insert(budget.keep(&style)?);
            }
            Node::Start("table", tag) => {
                let name = budget.keep(&tag.get("name").unwrap_or_default())?;
                let is_visible =
                    !hidden_styles.contains(&tag.get("style-name").unwrap_or_default());
                table = wanted(&name, is_visible).then(Table::default);
                budget.spend(1000)?;
                worksheets.push(Worksheet { name, is_visible, rows: None });
            }
            Node::End("table") => {
                if let Some((table, worksheet)) = table.take().zip(worksheets.last_mut()) {
                    worksheet.rows = Some(table.grid.into_rows(budget)?);
                }
            }
            node => table.as_mut().map_or(Ok(()), |table| table.take_in(node, budget))?,
        }
        Ok(())
    })?;
    Ok(worksheets)
}
