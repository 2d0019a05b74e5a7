//! Office Open XML workbooks.

use std::collections::BTreeMap;

use super::archive::{Archive, Attributes, Node};
use super::grid::{Budget, DATE, Grid, Worksheet, append, decimal, is_date_format};
use super::{Wanted, damaged};
use crate::formats::Refusal;
use crate::formats::read::row::NO_RESULT;

/// What the cells of all worksheets refer to.
#[derive(Default)]
struct Shared {
    strings: Vec<String>,
    /// For each cell style: whether it shows a date.
    dates: Vec<bool>,
}

pub(super) fn read(
    archive: &mut Archive,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let main =
        relations(archive, "", budget)?.into_values().find(|(kind, _)| kind == "officeDocument");
    let main = main.map_or_else(|| "xl/workbook.xml".to_owned(), |(_, part)| part);
    let (parts, mut shared) = (relations(archive, &main, budget)?, Shared::default());
    let part = |wanted: &str| parts.values().find(|(kind, _)| kind == wanted).map(|(_, part)| part);
    if let Some(part) = part("sharedStrings").filter(|part| archive.has(part)) {
        shared.strings = strings(archive, part, budget)?;
    }
    if let Some(part) = part("styles").filter(|part| archive.has(part)) {
        shared.dates = date_styles(archive, part, budget)?;
    }
    let mut listed = Vec::new();
    archive.walk(&main, |node| {
        if let Node::Start("sheet", tag) = node {
            let is_visible = tag.get("state").is_none_or(|state| state == "visible");
            budget.spend(1000)?;
            listed.push((
                budget.keep(&tag.get("name").unwrap_or_default())?,
                is_visible,
                parts.get(&tag.get("id").unwrap_or_default()),
            ));
        }
        Ok(())
    })?;
    let worksheet = |(name, is_visible, part): (String, bool, Option<&(String, String)>)| {
        let part = part.filter(|(kind, _)| kind == "worksheet" && wanted(&name, is_visible));
        let rows = part
            .map(|(_, part)| cells(archive, part, &shared, budget)?.into_rows(budget))
            .transpose()?;
        Ok(Worksheet { name, rows, notes: Vec::new() })
    };
    listed.into_iter().map(worksheet).collect()
}

/// The kind and the name of each part that `source` refers to, by its id.
fn relations(
    archive: &mut Archive,
    source: &str,
    budget: &mut Budget,
) -> Result<BTreeMap<String, (String, String)>, Refusal> {
    let (folder, file) = source.split_at(source.rfind('/').map_or(0, |slash| slash + 1));
    let (list, mut parts) = (format!("{folder}_rels/{file}.rels"), BTreeMap::new());
    if source.is_empty() && !archive.has(&list) {
        return Ok(parts);
    }
    archive.walk(&list, |node| {
        if let Node::Start("Relationship", tag) = node {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|name| tag.get(name).unwrap_or_default());
            let part =
                target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned);
            parts.insert(
                budget.keep(&id)?,
                (budget.keep(kind.rsplit('/').next().unwrap_or(""))?, budget.keep(&part)?),
            );
        }
        Ok(())
    })?;
    Ok(parts)
}

/// The text of a string element: its runs, without any phonetic guide.
#[derive(Default)]
struct Runs {
    text: String,
    in_text: bool,
    in_guide: bool,
}

impl Runs {
    fn take_in(&mut self, node: &Node) {
        match *node {
            Node::Start("t", _) | Node::End("t") => self.in_text = matches!(node, Node::Start(..)),
            Node::Start("rPh", _) | Node::End("rPh") => {
                self.in_guide = matches!(node, Node::Start(..))
            }
            Node::Text(more) if self.in_text && !self.in_guide => append(&mut self.text, more),
            _ => {}
        }
    }

    fn take(&mut self) -> String {
        std::mem::take(&mut self.text).replace("_x000D_", "")
    }
}

fn strings(archive: &mut Archive, part: &str, budget: &mut Budget) -> Result<Vec<String>, Refusal> {
    let (mut strings, mut runs) = (Vec::new(), Runs::default());
    archive.walk(part, |node| {
        runs.take_in(&node);
        if let Node::End("si") = node {
            strings.push(budget.keep(&runs.take())?);
        }
        Ok(())
    })?;
    Ok(strings)
}

fn date_styles(
    archive: &mut Archive,
    part: &str,
    budget: &mut Budget,
) -> Result<Vec<bool>, Refusal> {
    let (mut formats, mut dates, mut in_cell_styles) = (BTreeMap::new(), Vec::new(), false);
    archive.walk(part, |node| {
        match node {
            Node::Start("numFmt", tag) => {
                let code = budget.keep(&tag.get("formatCode").unwrap_or_default())?;
                formats.entry(tag.number("numFmtId").unwrap_or(0)).or_insert(code);
            }
            Node::Start("cellXfs", _) | Node::End("cellXfs") => {
                in_cell_styles = matches!(node, Node::Start(..))
            }
            Node::Start("xf", tag) if in_cell_styles => {
                dates.push(is_date_format(tag.number("numFmtId").unwrap_or(0), &formats))
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(dates)
}

/// `(row, column)` of a name such as `D3`.
fn position(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let column = letters
        .bytes()
        .try_fold(0_u32, |sum, letter| sum.checked_mul(26)?.checked_add((letter & 31).into()))?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

#[derive(Default)]
struct Cell {
    kind: String,
    is_date: bool,
    value: String,
    formula: Option<String>,
    inline: Runs,
}

impl Cell {
    fn new(tag: &Attributes, shared: &Shared) -> Self {
        let is_date = shared.dates.get(tag.number("s").unwrap_or(0) as usize) == Some(&true);
        Self { kind: tag.get("t").unwrap_or_default(), is_date, ..Self::default() }
    }

    fn store(
        mut self,
        at: (u32, u32),
        grid: &mut Grid,
        shared: &Shared,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let text = match (self.kind.as_str(), self.value.trim()) {
            ("inlineStr", _) => self.inline.take(),
            ("str", _) => self.value,
            (_, "") => if self.formula.is_some() { NO_RESULT } else { "" }.to_owned(),
            ("s", index) => {
                let text = index.parse().ok().and_then(|index: usize| shared.strings.get(index));
                return grid.set(
                    at,
                    text.ok_or_else(|| damaged("a cell's text is missing"))?,
                    budget,
                );
            }
            ("b", flag) => (flag != "0" && flag != "false").to_string(),
            ("e", error) => error.to_owned(),
            (kind, _) if kind == "d" || self.is_date => DATE.to_owned(),
            (_, number) => number.parse().map_or_else(|_| number.to_owned(), decimal),
        };
        grid.set(at, &text, budget)?;
        self.formula
            .filter(|_| text == "0")
            .map_or(Ok(()), |formula| grid.mark_zero_formula(at, &formula, budget))
    }
}

fn cells(
    archive: &mut Archive,
    part: &str,
    shared: &Shared,
    budget: &mut Budget,
) -> Result<Grid, Refusal> {
    let (mut grid, mut cell) = (Grid::default(), Cell::default());
    // A row or a cell may leave out its position, and is then the next.
    let (mut at, mut in_value, mut in_formula) = ((0_u32, 0_u32), false, false);
    archive.walk(part, |node| {
        cell.inline.take_in(&node);
        match node {
            Node::Start("row", tag) => {
                at = (tag.number("r").map_or(at.0, |number| number.saturating_sub(1)), 0);
                if matches!(tag.get("hidden").as_deref(), Some("1" | "true")) {
                    grid.hide(at.0..=at.0, budget)?;
                }
            }
            Node::End("row") => at.0 = at.0.saturating_add(1),
            Node::Start("c", tag) => {
                (at, cell) = (
                    tag.get("r").and_then(|name| position(&name)).unwrap_or(at),
                    Cell::new(&tag, shared),
                )
            }
            Node::End("c") => {
                std::mem::take(&mut cell).store(at, &mut grid, shared, budget)?;
                at.1 = at.1.saturating_add(1);
            }
            Node::Start("v", _) => in_value = true,
            Node::Start("f", _) => (in_formula, cell.formula) = (true, Some(String::new())),
            Node::End("v" | "f") => (in_value, in_formula) = (false, false),
            Node::Text(more) if in_value => append(&mut cell.value, more),
            Node::Text(more) if in_formula => append(cell.formula.get_or_insert_default(), more),
            Node::Start("mergeCell", tag) => {
                let range = tag.get("ref").unwrap_or_default();
                if let Some((first, last)) =
                    range.split_once(':').and_then(|(a, b)| position(a).zip(position(b)))
                {
                    grid.merge(first.0..=last.0, first.1, budget)?;
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(grid)
}
