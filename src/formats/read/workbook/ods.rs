//! OpenDocument spreadsheets.

use std::collections::BTreeSet;

use super::Wanted;
use super::archive::{Archive, Attributes, Node};
use super::grid::{Budget, DATE, Grid, MAX_COLUMNS, Worksheet, append, decimal};
use crate::formats::Refusal;
use crate::formats::read::row::NO_RESULT;

#[derive(Default)]
struct Cell {
    /// Its value, unless that is its text.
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
            Some("float" | "currency" | "percentage") => {
                tag.get("value").and_then(|number| number.parse().ok()).map(decimal)
            }
            Some("boolean") => tag.get("boolean-value"),
            Some("date" | "time") => Some(DATE.to_owned()),
            _ => None,
        };
        Self {
            value,
            text: String::new(),
            formula: tag.get("formula"),
            is_typed: kind.is_some(),
            columns: tag.number("number-columns-repeated").unwrap_or(1),
            rows_spanned: tag.number("number-rows-spanned").unwrap_or(1),
        }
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
    in_comment: bool,
}

impl Table {
    fn take_in(&mut self, node: Node, budget: &mut Budget) -> Result<(), Refusal> {
        match node {
            Node::Start("annotation", _) | Node::End("annotation") => {
                self.in_comment = matches!(node, Node::Start(..))
            }
            _ if self.in_comment => {}
            Node::Start("table-row", tag) => {
                (self.rows, self.column) =
                    (tag.number("number-rows-repeated").unwrap_or(1).max(1), 0);
                if tag.get("visibility").is_some_and(|visibility| visibility != "visible") {
                    self.grid.hide(self.row..=self.row.saturating_add(self.rows - 1), budget)?;
                }
            }
            Node::End("table-row") => self.row = self.row.saturating_add(self.rows),
            Node::Start("table-cell" | "covered-table-cell", tag) => self.cell = Cell::new(&tag),
            Node::End("table-cell" | "covered-table-cell") => self.store(budget)?,
            Node::Start("p", _) => {
                // A formula whose result is the empty text has a paragraph, and no type.
                (self.in_paragraph, self.cell.is_typed) = (true, true);
                append(&mut self.cell.text, "\n");
            }
            Node::End("p") => self.in_paragraph = false,
            Node::Start("s" | "tab" | "line-break", _) => append(&mut self.cell.text, " "),
            Node::Text(more) if self.in_paragraph => append(&mut self.cell.text, more),
            _ => {}
        }
        Ok(())
    }

    fn store(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        let (cell, first) = (std::mem::take(&mut self.cell), self.column);
        self.column = first.saturating_add(cell.columns);
        let text = cell.content().trim();
        if text.is_empty() || first >= MAX_COLUMNS.min(self.column) {
            return Ok(());
        }
        self.grid.merge(
            self.row..=self.row.saturating_add(cell.rows_spanned.max(1) - 1),
            first,
            budget,
        )?;
        for row in self.row..self.row.saturating_add(self.rows) {
            for column in first..self.column.min(MAX_COLUMNS) {
                self.grid.set((row, column), text, budget)?;
                if let Some(formula) = cell.formula.as_ref().filter(|_| text == "0") {
                    let formula = formula
                        .split_once('=')
                        .map_or("", |parts| parts.1)
                        .replace("[.", "")
                        .replace(']', "");
                    self.grid.mark_zero_formula((row, column), &formula, budget)?;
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
                worksheets.push(Worksheet { name, rows: None, notes: Vec::new() });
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
