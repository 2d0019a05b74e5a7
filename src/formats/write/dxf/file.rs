//! The syntax of DXF: entities, and the tables and blocks that CAD programs ask for around them.
//!
//! The `dxf` crate reads the clock, which this crate must not, and brings `image` with it.

use std::fmt::Display;
use std::io::{self, Write};

use crate::{Ratio, Unit};

#[derive(Clone, Copy)]
pub(super) enum Layer {
    Sheets,
    Pieces,
    Cuts,
    Text,
    Defects,
}

/// With their colours. A [`Layer`] is a place in this.
const LAYERS: [(&str, u8); 6] =
    [("SHEETS", 8), ("PIECES", 3), ("CUTS", 1), ("TEXT", 7), ("DEFECTS", 6), ("0", 7)];
/// The handles of what is referred to. All others come after them.
const SPACES: [(&str, u64); 2] = [("*Model_Space", 1), ("*Paper_Space", 2)];
const ROOT: u64 = 3;
const GROUPS: u64 = 4;
/// Above every handle that a file within the limits has.
const NEXT_HANDLE: u64 = 1 << 28;
/// The longest text, in bytes.
const TEXT_BYTES: usize = 250;

pub(super) struct File<'a> {
    out: &'a mut dyn Write,
    /// Nothing is written after a failure.
    outcome: io::Result<()>,
    handle: u64,
}

impl<'a> File<'a> {
    /// Writes a whole file around the `entities`. `extent` is the size of what they cover.
    pub fn write(
        out: &'a mut dyn Write,
        unit: Option<Unit>,
        extent: [f64; 2],
        entities: impl FnOnce(&mut Self),
    ) -> io::Result<()> {
        let mut file = Self { out, outcome: Ok(()), handle: GROUPS };
        file.section("HEADER", |file| file.header(unit, extent));
        file.section("CLASSES", |_| {});
        file.section("TABLES", |file| file.tables(extent));
        file.section("BLOCKS", Self::blocks);
        file.section("ENTITIES", entities);
        file.section("OBJECTS", Self::objects);
        file.put(0, "EOF");
        file.outcome
    }

    fn put(&mut self, code: u16, value: impl Display) {
        if self.outcome.is_ok() {
            self.outcome = write!(self.out, "{code:3}\n{value}\n");
        }
    }

    fn put_all(&mut self, pairs: &[(u16, &str)]) {
        pairs.iter().for_each(|&(code, value)| self.put(code, value));
    }

    /// `code` is that of the x.
    fn point(&mut self, code: u16, (x, y): (f64, f64)) {
        self.put(code, format_args!("{x:.9}"));
        self.put(code + 10, format_args!("{y:.9}"));
    }

    /// Returns its handle, which is a new one unless it is given.
    fn open(&mut self, kind: &str, handle: Option<u64>, owner: u64) -> u64 {
        self.handle += u64::from(handle.is_none());
        let handle = handle.unwrap_or(self.handle);
        self.put(0, kind);
        self.put(if kind == "DIMSTYLE" { 105 } else { 5 }, format_args!("{handle:X}"));
        self.put(330, format_args!("{owner:X}"));
        handle
    }

    fn entity(&mut self, kind: &str, layer: Layer, class: &str) {
        self.open(kind, None, SPACES[0].1);
        self.put_all(&[(100, "AcDbEntity"), (8, LAYERS[layer as usize].0), (100, class)]);
    }

    pub fn rectangle(&mut self, layer: Layer, [left, bottom, right, top]: [Ratio; 4]) {
        self.entity("LWPOLYLINE", layer, "AcDbPolyline");
        self.put_all(&[(90, "4"), (70, "1")]);
        for (x, y) in [(left, bottom), (right, bottom), (right, top), (left, top)] {
            self.put(10, x);
            self.put(20, y);
        }
    }

    pub fn line(&mut self, [from, to]: [(f64, f64); 2]) {
        self.entity("LINE", Layer::Cuts, "AcDbLine");
        self.point(10, from);
        self.point(11, to);
    }

    /// `text` must be printable.
    pub fn text(&mut self, centre: (f64, f64), height: f64, angle: u16, text: &str) {
        self.entity("TEXT", Layer::Text, "AcDbText");
        self.point(10, centre);
        self.put(40, format_args!("{:.9}", height.max(1e-9)));
        self.put(1, literal(text));
        self.put(50, angle);
        self.put(72, 1);
        self.point(11, centre);
        self.put_all(&[(100, "AcDbText"), (73, "2")]);
    }

    fn section(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.put_all(&[(0, "SECTION"), (2, name)]);
        content(self);
        self.put(0, "ENDSEC");
    }

    fn header(&mut self, unit: Option<Unit>, [length, width]: [f64; 2]) {
        let (code, is_metric) = match unit {
            None => ("0", "1"),
            Some(Unit::Inch) => ("1", "0"),
            Some(Unit::Foot) => ("2", "0"),
            Some(Unit::Millimetre) => ("4", "1"),
            Some(Unit::Centimetre) => ("5", "1"),
            Some(Unit::Metre) => ("6", "1"),
            Some(Unit::Decimetre) => ("14", "1"),
        };
        self.put_all(&[(9, "$ACADVER"), (1, "AC1021"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]);
        for (name, corner) in [("$EXTMIN", (0.0, 0.0)), ("$EXTMAX", (length, width))] {
            self.put(9, name);
            self.point(10, corner);
            self.put(30, "0.0");
        }
        self.put_all(&[(9, "$INSUNITS"), (70, code), (9, "$MEASUREMENT"), (70, is_metric)]);
        self.put_all(&[(9, "$HANDSEED"), (5, &format!("{NEXT_HANDLE:X}"))]);
    }

    /// `entries` are names, with any handles that they must have. `rest` ends each of them.
    fn table(
        &mut self,
        (kind, class): (&str, &str),
        entries: &[(&str, Option<u64>)],
        mut rest: impl FnMut(&mut Self, usize),
    ) {
        self.handle += 1;
        let table = self.handle;
        self.put_all(&[
            (0, "TABLE"),
            (2, kind),
            (5, &format!("{table:X}")),
            (330, "0"),
            (100, "AcDbSymbolTable"),
        ]);
        self.put(70, entries.len());
        if kind == "DIMSTYLE" {
            self.put(100, "AcDbDimStyleTable");
        }
        for (index, &(name, handle)) in entries.iter().enumerate() {
            self.open(kind, handle, table);
            self.put_all(&[
                (100, "AcDbSymbolTableRecord"),
                (100, &format!("AcDb{class}TableRecord")),
                (2, name),
                (70, "0"),
            ]);
            rest(self, index);
        }
        self.put(0, "ENDTAB");
    }

    fn tables(&mut self, [length, width]: [f64; 2]) {
        self.table(("VPORT", "Viewport"), &[("*Active", None)], |file, _| {
            file.put_all(&[(10, "0"), (20, "0"), (11, "1"), (21, "1")]);
            file.point(12, (length / 2.0, width / 2.0));
            file.put(40, 1.0 + length.max(2.0 * width) / 1.5);
            file.put(41, 1.5);
        });
        self.table(
            ("LTYPE", "Linetype"),
            &["ByBlock", "ByLayer", "Continuous"].map(|name| (name, None)),
            |file, _| {
                file.put_all(&[(3, ""), (72, "65"), (73, "0"), (40, "0")]);
            },
        );
        self.table(("LAYER", "Layer"), &LAYERS.map(|layer| (layer.0, None)), |file, layer| {
            file.put(62, LAYERS[layer].1);
            file.put_all(&[(6, "Continuous"), (390, "0")]);
        });
        self.table(("STYLE", "TextStyle"), &[("Standard", None)], |file, _| {
            file.put_all(&[
                (40, "0"),
                (41, "1"),
                (50, "0"),
                (71, "0"),
                (42, "2.5"),
                (3, "arial.ttf"),
                (4, ""),
            ]);
        });
        self.table(("VIEW", "View"), &[], |_, _| {});
        self.table(("UCS", "UCS"), &[], |_, _| {});
        self.table(("APPID", "RegApp"), &[("ACAD", None)], |_, _| {});
        self.table(("DIMSTYLE", "DimStyle"), &[("Standard", None)], |_, _| {});
        self.table(
            ("BLOCK_RECORD", "Block"),
            &SPACES.map(|space| (space.0, Some(space.1))),
            |_, _| {},
        );
    }

    fn blocks(&mut self) {
        for (name, record) in SPACES {
            self.open("BLOCK", None, record);
            self.put_all(&[
                (100, "AcDbEntity"),
                (8, "0"),
                (100, "AcDbBlockBegin"),
                (2, name),
                (70, "0"),
            ]);
            self.put_all(&[(10, "0"), (20, "0"), (30, "0"), (3, name), (1, "")]);
            self.open("ENDBLK", None, record);
            self.put_all(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")]);
        }
    }

    fn objects(&mut self) {
        self.open("DICTIONARY", Some(ROOT), 0);
        self.put_all(&[
            (100, "AcDbDictionary"),
            (281, "1"),
            (3, "ACAD_GROUP"),
            (350, &format!("{GROUPS:X}")),
        ]);
        self.open("DICTIONARY", Some(GROUPS), ROOT);
        self.put_all(&[(100, "AcDbDictionary"), (281, "1")]);
    }
}

/// A caret, two per cent signs and a backslash would each start a control code. Programs disagree on the escapes of
/// the last two, so those get a space between them and a sign that looks the same.
fn literal(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            _ if out.len() + 4 > TEXT_BYTES => break,
            '^' => out += "^ ",
            '%' if out.ends_with('%') => out += " %",
            '\\' => out.push('∖'),
            _ => out.push(character),
        }
    }
    out
}
