//! A result as a table of pieces with coordinates: twocut's piece list, anyone's table, or PackingSolver's solution.

use std::collections::BTreeMap;

use super::exact_table::{ExactTable, unitless};
use super::hints::Hints;
use super::row::Row;
use crate::input::File;
use crate::text::unguarded;
use crate::{DecimalMark, Measure, Ratio, Refusal, Settings, refusal};

/// Each of these words may head the column that tells the sheets apart.
const SHEET_HEADINGS: &[&str] =
    &["sheet", "plate_id", "bin", "sheet_id", "bin_id", "plate", "board", "bar"];
/// These pairs may head the extents along x and along y. The first pair that a table has is taken, and bars need no second.
const SIDE_HEADINGS: [[&str; 2]; 7] = [
    ["length", "width"],
    ["width", "height"],
    ["lx", "ly"],
    ["l", "w"],
    ["w", "h"],
    ["length", "length"],
    ["lx", "lx"],
];
/// Each of these words says that a piece is turned.
const TURNED: [&str; 4] = ["true", "yes", "1", "90"];

/// A sheet as a table gives it, in the unit of the results.
#[derive(Clone, Debug, Default)]
pub(crate) struct ListedSheet {
    /// What the table calls it. It is empty without such a column.
    pub label: String,
    pub copies: u64,
    pub sides: Option<[Ratio; 2]>,
    pub material: String,
    pub pieces: Vec<ListedPiece>,
}

#[derive(Clone, Debug)]
pub(crate) struct ListedPiece {
    pub line: u64,
    pub item: Option<usize>,
    pub name: String,
    pub is_turned: bool,
    pub corner: [Ratio; 2],
    /// The extents along x and y. A table for bars may lack the second, which is then 0.
    pub sides: [Ratio; 2],
}

/// What a row stands for.
#[derive(PartialEq)]
enum Content {
    Piece,
    Sheet,
    /// Waste, a defect, or a panel that is cut further.
    Other,
}

struct PieceTable<'a> {
    table: ExactTable<'a>,
    sides: [&'static str; 2],
    /// The heading of the items' numbers. It is `type` or `id` only in PackingSolver's two layouts.
    item: &'static str,
}

pub(super) fn read(file: &File) -> Result<Vec<ListedSheet>, Refusal> {
    let mut table = ExactTable::read(file, Hints::new(&Settings::new()))?;
    for heading in &mut table.headings {
        *heading = heading.split(['(', '[']).next().unwrap_or("").trim().replace([' ', '-'], "_");
    }
    let has_all = |sides: &[&str; 2]| {
        table.has("x")
            && table.has("y") == (sides[0] != sides[1])
            && sides.iter().all(|side| table.has(side))
    };
    let sides = SIDE_HEADINGS.into_iter().find(has_all).ok_or_else(|| {
        let expected = "a result in JSON, or a table with the columns x, y, length and width";
        refusal!("expected {expected}").in_file(&file.name)
    })?;
    let item = match table.has("type") {
        true if table.has("parent") => "type",
        true if table.has("lx") => "id",
        _ => "item",
    };
    PieceTable { table, sides, item }.sheets()
}

impl PieceTable<'_> {
    /// The sheets, in the order in which the table first names them.
    fn sheets(&self) -> Result<Vec<ListedSheet>, Refusal> {
        let table = &self.table;
        let heading = SHEET_HEADINGS.iter().find(|heading| table.has(heading)).unwrap_or(&"sheet");
        let mut sheets = Vec::new();
        let mut positions = BTreeMap::new();
        for row in &table.rows {
            let content = self.content(row);
            if content == Content::Other {
                continue;
            }
            let label = table.cell(row, heading);
            if label.is_empty() && table.has(heading) {
                return Err(table.at(row, heading, refusal!("it is empty")));
            }
            let position = *positions.entry(label).or_insert(sheets.len());
            if position == sheets.len() {
                sheets.push(ListedSheet {
                    label: label.to_owned(),
                    copies: self.copies(row)?,
                    sides: self.sides_of_sheet(row, &content)?,
                    material: unguarded(table.cell(row, "material")),
                    pieces: Vec::new(),
                });
            }
            if content == Content::Piece {
                sheets[position].pieces.push(self.piece(row)?);
            }
        }
        Ok(sheets)
    }

    /// PackingSolver lists a tree with the sheet at its root and negative types for all but pieces, or names each row's type.
    fn content(&self, row: &Row) -> Content {
        let kind = self.table.cell(row, "type");
        match self.item {
            "type" if kind == "-4" => Content::Other,
            "type" if ["", "-1"].contains(&self.table.cell(row, "parent")) => Content::Sheet,
            "type" if kind.starts_with('-') => Content::Other,
            "id" if kind == "BIN" => Content::Sheet,
            "id" if kind == "DEFECT" => Content::Other,
            _ => Content::Piece,
        }
    }

    /// Only PackingSolver's tables give the copies of a sheet.
    fn copies(&self, row: &Row) -> Result<u64, Refusal> {
        if self.item == "item" || !self.table.has("copies") {
            return Ok(1);
        }
        self.table.parse(row, "copies", |cell| Measure::parse_count(cell, Some(DecimalMark::Point)))
    }

    fn sides_of_sheet(&self, row: &Row, content: &Content) -> Result<Option<[Ratio; 2]>, Refusal> {
        match content {
            Content::Sheet => self.pair(row, self.sides).map(Some),
            _ if self.table.cell(row, "sheet_length").is_empty() => Ok(None),
            _ => self.pair(row, ["sheet_length", "sheet_width"]).map(Some),
        }
    }

    fn piece(&self, row: &Row) -> Result<ListedPiece, Refusal> {
        let cell = |heading| self.table.cell(row, heading);
        let item = cell(self.item);
        Ok(ListedPiece {
            line: row.number,
            item: item.parse().ok(),
            name: unguarded(if item.is_empty() { cell("name") } else { item }),
            is_turned: TURNED.iter().any(|word| word.eq_ignore_ascii_case(cell("rotated"))),
            corner: self.pair(row, ["x", "y"])?,
            sides: self.pair(row, self.sides)?,
        })
    }

    fn pair(&self, row: &Row, [first, second]: [&str; 2]) -> Result<[Ratio; 2], Refusal> {
        let number = |heading| self.table.parse(row, heading, unitless).map(Ratio::as_meant);
        let has_second = first != second && self.table.has(second);
        Ok([number(first)?, if has_second { number(second)? } else { Ratio::ZERO }])
    }
}
