//! Office Open XML workbooks.

use std::collections::BTreeMap;

use super::archive::{Archive, Attributes, Node};
use super::formats::Format;
use super::grid::{Budget, Grid, Worksheet, append};
use super::grid::{Wanted, damaged};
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

pub(super) fn read(
    archive: &mut Archive,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let main =
        relations(archive, "", budget)?.into_values().find(|(kind, _)| kind == "officeDocument");
    let main = main.map_or_else(|| "xl/workbook.xml".to_owned(), |(_, part)| part);
    if main.to_lowercase().ends_with(".bin") || archive.has("xl/workbook.bin") {
        return Err(not_read("a binary workbook (xlsb)"));
    }
    let (parts, mut shared) = (relations(archive, &main, budget)?, Shared::default());
    let part = |wanted: &str| parts.values().find(|(kind, _)| kind == wanted).map(|(_, part)| part);
    if let Some(part) = part("sharedStrings").filter(|part| archive.has(part)) {
        shared.strings = strings(archive, part, budget)?;
    }
    if let Some(part) = part("styles").filter(|part| archive.has(part)) {
        shared.formats = cell_formats(archive, part, budget)?;
    }
    let mut listed = Vec::new();
    archive.walk(&main, |node| {
        if let Node::Start("sheet", tag) = node {
            let is_visible = tag.get("state").is_none_or(|state| state == "visible");
            budget.spend(1000)?;
            listed.push((
                budget.keep(&unescaped(&tag.get("name").unwrap_or_default()))?,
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
        Ok(Worksheet { name, is_visible, rows })
    };
    listed.into_iter().map(worksheet).collect()
}

/// The kind and the name of each part that `source` refers to, by its id.
fn relations(
    archive: &mut Archive,
    source: &str,
    budget: &mut Budget,
) -> Result<BTreeMap<String, (String, String)>, Refusal> {
    let (folder, file) = source.split_at(source.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
    let (list, mut parts) = (format!("{folder}_rels/{file}.rels"), BTreeMap::new());
    if source.is_empty() && !archive.has(&list) {
        return Ok(parts);
    }
    archive.walk(&list, |node| {
        if let Node::Start("Relationship", tag) = node {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|name| tag.get(name).unwrap_or_default());
            let part = target
                .strip_prefix(['/', '\\'])
                .map_or_else(|| format!("{folder}{target}"), str::to_owned);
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
        unescaped(&std::mem::take(&mut self.text))
    }
}

/// Decodes each `_xHHHH_` once. A line ends with a line feed alone.
fn unescaped(text: &str) -> String {
    let (mut units, mut rest) = (Vec::new(), text);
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

fn cell_formats(
    archive: &mut Archive,
    part: &str,
    budget: &mut Budget,
) -> Result<Vec<Format>, Refusal> {
    let (mut formats, mut styles, mut in_cell_styles) = (BTreeMap::new(), Vec::new(), false);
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
                styles.push(Format::new(tag.number("numFmtId").unwrap_or(0), &formats))
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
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
    format: Format,
    value: String,
    formula: Option<String>,
    inline: Runs,
}

impl Cell {
    fn new(tag: &Attributes, shared: &Shared) -> Self {
        let format = shared.formats.get(tag.number("s").unwrap_or(0) as usize).copied();
        Self {
            kind: tag.get("t").unwrap_or_default(),
            format: format.unwrap_or_default(),
            ..Self::default()
        }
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
            ("str", text) => unescaped(text),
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
            ("d", _) => DATE.to_owned(),
            (_, text) => {
                let Ok(number) = text.parse() else { return grid.set(at, text, budget) };
                grid.set_number(at, number, self.format, budget)?;
                return self
                    .formula
                    .map_or(Ok(()), |formula| grid.mark_formula(at, &formula, budget));
            }
        };
        grid.set(at, &text, budget)?;
        self.formula.map_or(Ok(()), |formula| grid.mark_formula(at, &formula, budget))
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
                let has_no_height = tag.get("ht").is_some_and(|height| height.parse() == Ok(0.0));
                if has_no_height || matches!(tag.get("hidden").as_deref(), Some("1" | "true")) {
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
