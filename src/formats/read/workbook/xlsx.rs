//! Office Open XML workbooks.

use std::collections::BTreeMap;

use super::archive::{Archive, Attributes, Node};
use super::formats::Format;
use super::grid::{Budget, Grid, Position, WORKSHEET_BYTES, Wanted, Worksheet, append, damaged};
use crate::Refusal;
use crate::read::foreign::not_read;
use crate::read::row::{DATE, NO_RESULT};

/// What the cells of all worksheets refer to.
#[derive(Default)]
struct Shared {
    strings: Vec<String>,
    /// For each cell style.
    formats: Vec<Format>,
}

/// A part of the archive that another one refers to.
struct Relation {
    kind: String,
    part: String,
}

pub(super) fn read(
    archive: &mut Archive,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let main =
        relations(archive, "", budget)?.into_values().find(|main| main.kind == "officeDocument");
    let main = main.map_or_else(|| "xl/workbook.xml".to_owned(), |main| main.part);
    if main.to_lowercase().ends_with(".bin") || archive.has("xl/workbook.bin") {
        return Err(not_read("a binary workbook (xlsb)"));
    }
    let relations = relations(archive, &main, budget)?;
    let part_of = |kind| Some(&relations.values().find(|relation| relation.kind == kind)?.part);
    let mut shared = Shared::default();
    if let Some(part) = part_of("sharedStrings").filter(|part| archive.has(part)) {
        shared.strings = strings(archive, part, budget)?;
    }
    if let Some(part) = part_of("styles").filter(|part| archive.has(part)) {
        shared.formats = cell_formats(archive, part, budget)?;
    }
    let mut worksheets = Vec::new();
    let mut parts = Vec::new();
    archive.walk(&main, |node| {
        let Node::Start("sheet", tag) = node else { return Ok(()) };
        let name = budget.keep(&unescaped(&tag.text("name")))?;
        let is_visible = tag.get("state").is_none_or(|state| state == "visible");
        let is_read =
            |relation: &&Relation| relation.kind == "worksheet" && wanted(&name, is_visible);
        parts.push(relations.get(&tag.text("id")).filter(is_read));
        worksheets.push(Worksheet { name, is_visible, rows: None });
        budget.spend(WORKSHEET_BYTES)
    })?;
    for (worksheet, relation) in worksheets.iter_mut().zip(parts) {
        if let Some(Relation { part, .. }) = relation {
            worksheet.rows = Some(cells(archive, part, &shared, budget)?.into_rows()?);
        }
    }
    Ok(worksheets)
}

/// The parts that `source` refers to, by their ids.
fn relations(
    archive: &mut Archive,
    source: &str,
    budget: &Budget,
) -> Result<BTreeMap<String, Relation>, Refusal> {
    let (folder, file) = source.split_at(source.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
    let list = format!("{folder}_rels/{file}.rels");
    let mut relations = BTreeMap::new();
    if source.is_empty() && !archive.has(&list) {
        return Ok(relations);
    }
    archive.walk(&list, |node| {
        let Node::Start("Relationship", tag) = node else { return Ok(()) };
        let kind = budget.keep(tag.text("Type").rsplit('/').next().unwrap_or(""))?;
        let target = tag.text("Target");
        let absolute = target.strip_prefix(['/', '\\']);
        let part = budget.keep(absolute.unwrap_or(&format!("{folder}{target}")))?;
        relations.insert(budget.keep(&tag.text("Id"))?, Relation { kind, part });
        Ok(())
    })?;
    Ok(relations)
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
            Node::Start("t", _) => self.in_text = true,
            Node::End("t") => self.in_text = false,
            Node::Start("rPh", _) => self.in_guide = true,
            Node::End("rPh") => self.in_guide = false,
            Node::Text(more) if self.in_text && !self.in_guide => append(&mut self.text, more),
            _ => {}
        }
    }

    fn take(&mut self) -> String {
        unescaped(&std::mem::take(&mut self.text))
    }
}

/// Decodes each `_xHHHH_` once. A line ends with a line feed alone.
fn unescaped(text: &str) -> String {
    let mut units = Vec::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let digits = rest.strip_prefix("_x").and_then(|after| after.get(..5)?.strip_suffix('_'));
        let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
        match unit {
            Some(0 | 0xd) => {}
            Some(unit) => units.push(unit),
            None => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
        }
        rest = &rest[if unit.is_some() { "_x0000_".len() } else { character.len_utf8() }..];
    }
    String::from_utf16_lossy(&units)
}

fn strings(archive: &mut Archive, part: &str, budget: &Budget) -> Result<Vec<String>, Refusal> {
    let mut strings = Vec::new();
    let mut runs = Runs::default();
    archive.walk(part, |node| {
        runs.take_in(&node);
        if let Node::End("si") = node {
            strings.push(budget.keep(&runs.take())?);
        }
        Ok(())
    })?;
    Ok(strings)
}

fn cell_formats(
    archive: &mut Archive,
    part: &str,
    budget: &Budget,
) -> Result<Vec<Format>, Refusal> {
    let mut codes = BTreeMap::new();
    let mut formats = Vec::new();
    let mut in_cell_styles = false;
    archive.walk(part, |node| {
        let id = |tag: &Attributes| tag.number("numFmtId").unwrap_or(0);
        match node {
            Node::Start("numFmt", tag) => {
                _ = codes.entry(id(&tag)).or_insert(budget.keep(&tag.text("formatCode"))?)
            }
            Node::Start("cellXfs", _) => in_cell_styles = true,
            Node::End("cellXfs") => in_cell_styles = false,
            Node::Start("xf", tag) if in_cell_styles => formats.push(Format::new(id(&tag), &codes)),
            _ => {}
        }
        Ok(())
    })?;
    Ok(formats)
}

/// The position of a name such as `D3`.
fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let add_letter = |sum: u32, letter: u8| sum.checked_mul(26)?.checked_add((letter & 31).into());
    let column = letters.bytes().try_fold(0, add_letter)?.checked_sub(1)?;
    Some(Position { row: digits.parse::<u32>().ok()?.checked_sub(1)?, column })
}

#[derive(Default)]
struct Cell {
    /// Its attribute `t`, which says how to read its value.
    kind: String,
    style: usize,
    value: String,
    formula: Option<String>,
    inline: Runs,
}

impl Cell {
    fn store(mut self, at: Position, grid: &mut Grid, shared: &Shared) -> Result<(), Refusal> {
        let format = shared.formats.get(self.style).copied().unwrap_or_default();
        match (self.kind.as_str(), self.value.trim()) {
            ("inlineStr", _) => grid.set(at, &self.inline.take())?,
            ("str", text) => grid.set(at, &unescaped(text))?,
            (_, "") => grid.set(at, if self.formula.is_some() { NO_RESULT } else { "" })?,
            ("s", index) => {
                let text = index.parse().ok().and_then(|index: usize| shared.strings.get(index));
                return grid.set(at, text.ok_or_else(|| damaged("a cell's text is missing"))?);
            }
            ("b", flag) => grid.set(at, &(flag != "0" && flag != "false").to_string())?,
            ("e", error) => grid.set(at, error)?,
            ("d", _) => grid.set(at, DATE)?,
            (_, text) => match text.parse() {
                Ok(number) => grid.set_number(at, number, format)?,
                Err(_) => return grid.set(at, text),
            },
        }
        self.formula.map_or(Ok(()), |formula| grid.mark_formula(at, &formula))
    }
}

fn cells<'a>(
    archive: &mut Archive,
    part: &str,
    shared: &Shared,
    budget: &'a Budget,
) -> Result<Grid<'a>, Refusal> {
    let mut grid = Grid::new(budget);
    let mut cell = Cell::default();
    // A row or a cell may leave out its position, and is then the next.
    let mut at = Position::default();
    let mut in_value = false;
    let mut in_formula = false;
    archive.walk(part, |node| {
        cell.inline.take_in(&node);
        match node {
            Node::Start("row", tag) => {
                let row = tag.number("r").map_or(at.row, |number| number.saturating_sub(1));
                at = Position { row, column: 0 };
                if tag.text("ht").parse() == Ok(0.0) || matches!(&*tag.text("hidden"), "1" | "true")
                {
                    grid.hide(row..=row)?;
                }
            }
            Node::End("row") => at.row = at.row.saturating_add(1),
            Node::Start("c", tag) => {
                at = position(&tag.text("r")).unwrap_or(at);
                let style = tag.number("s").unwrap_or(0) as usize;
                cell = Cell { kind: tag.text("t"), style, ..Cell::default() };
            }
            Node::End("c") => {
                std::mem::take(&mut cell).store(at, &mut grid, shared)?;
                at.column = at.column.saturating_add(1);
            }
            Node::Start("v", _) => in_value = true,
            Node::End("v") => in_value = false,
            Node::Start("f", _) => {
                in_formula = true;
                cell.formula = Some(String::new());
            }
            Node::End("f") => in_formula = false,
            Node::Text(more) if in_value => append(&mut cell.value, more),
            Node::Text(more) if in_formula => append(cell.formula.get_or_insert_default(), more),
            Node::Start("mergeCell", tag) => {
                let range = tag.text("ref");
                let (first, last) = range.split_once(':').unwrap_or_default();
                if let (Some(first), Some(last)) = (position(first), position(last)) {
                    grid.merge(first, last.row)?;
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(grid)
}
