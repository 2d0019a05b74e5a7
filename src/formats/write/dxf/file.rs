//! The syntax of DXF: entities, and the tables and blocks that CAD programs ask for around them. A file is a
//! series of pairs, each a group code and a value, as in Autodesk's DXF reference.
//!
//! The `dxf` crate reads the clock, which this crate must not, and brings `image` with it.

use std::fmt::Display;
use std::io::{self, Write};

use crate::write::cut_lines::Point;
use crate::{Ratio, Unit};

#[derive(Clone, Copy)]
pub(super) enum Layer {
    Sheets,
    Pieces,
    Cuts,
    Text,
    Defects,
}

/// These are the layers' names and colours, in the order of [`Layer`]. Every file must also have the layer "0".
const LAYERS: [(&str, u8); 6] =
    [("SHEETS", 8), ("PIECES", 3), ("CUTS", 1), ("TEXT", 7), ("DEFECTS", 6), ("0", 7)];
/// The block that owns all entities has this handle.
const MODEL_SPACE: u64 = 1;
/// Every file must have these blocks, which are listed with their handles.
const SPACES: [(&str, u64); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", 2)];
/// The root dictionary has this handle.
const ROOT: u64 = 3;
/// The dictionary of groups has this handle, which is the last that anything refers to.
const GROUPS: u64 = 4;
/// Every handle of a file within the limits is below this.
const NEXT_HANDLE: u64 = 1 << 28;
/// A text has at most so many bytes.
const TEXT_BYTES: usize = 250;

pub(super) struct File<'a> {
    out: &'a mut dyn Write,
    /// Nothing is written after a failure.
    outcome: io::Result<()>,
    last_handle: u64,
}

impl<'a> File<'a> {
    /// Writes a whole file around the `entities`, which lie between the origin and `far_corner`.
    pub fn write(
        out: &'a mut dyn Write,
        unit: Option<Unit>,
        far_corner: Point,
        entities: impl FnOnce(&mut Self),
    ) -> io::Result<()> {
        let mut file = Self { out, outcome: Ok(()), last_handle: GROUPS };
        file.section("HEADER", |file| file.header(unit, far_corner));
        file.section("CLASSES", |_| {});
        file.section("TABLES", |file| file.tables(far_corner));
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
    fn point(&mut self, code: u16, Point { x, y }: Point) {
        self.put(code, format_args!("{x:.9}"));
        self.put(code + 10, format_args!("{y:.9}"));
    }

    /// Starts an object, which gets a new handle unless it has a fixed one.
    fn open(&mut self, kind: &str, handle: Option<u64>, owner: u64) {
        self.last_handle += u64::from(handle.is_none());
        let handle = handle.unwrap_or(self.last_handle);
        self.put(0, kind);
        self.put(if kind == "DIMSTYLE" { 105 } else { 5 }, format_args!("{handle:X}"));
        self.put(330, format_args!("{owner:X}"));
    }

    fn entity(&mut self, kind: &str, layer: Layer, class: &str) {
        let (layer, _) = LAYERS[layer as usize];
        self.open(kind, None, MODEL_SPACE);
        self.put_all(&[(100, "AcDbEntity"), (8, layer), (100, class)]);
    }

    pub fn rectangle(&mut self, layer: Layer, [left, bottom, right, top]: [Ratio; 4]) {
        self.entity("LWPOLYLINE", layer, "AcDbPolyline");
        self.put_all(&[(90, "4"), (70, "1")]);
        for (x, y) in [(left, bottom), (right, bottom), (right, top), (left, top)] {
            self.put(10, x);
            self.put(20, y);
        }
    }

    pub fn line(&mut self, [from, to]: [Point; 2]) {
        self.entity("LINE", Layer::Cuts, "AcDbLine");
        self.point(10, from);
        self.point(11, to);
    }

    /// `text` must be printable.
    pub fn text(&mut self, centre: Point, height: f64, angle: u16, text: &str) {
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

    fn header(&mut self, unit: Option<Unit>, far_corner: Point) {
        let unit_code = match unit {
            None => "0",
            Some(Unit::Inch) => "1",
            Some(Unit::Foot) => "2",
            // Every metric drawing is in millimetres.
            Some(_) => "4",
        };
        let is_metric = if unit >= Some(Unit::Inch) { "0" } else { "1" };
        self.put_all(&[(9, "$ACADVER"), (1, "AC1021"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]);
        for (name, corner) in [("$EXTMIN", Point { x: 0.0, y: 0.0 }), ("$EXTMAX", far_corner)] {
            self.put(9, name);
            self.point(10, corner);
            self.put(30, "0.0");
        }
        self.put_all(&[(9, "$INSUNITS"), (70, unit_code), (9, "$MEASUREMENT"), (70, is_metric)]);
        self.put_all(&[(9, "$HANDSEED"), (5, &format!("{NEXT_HANDLE:X}"))]);
    }

    /// A table with a record for each name. `fields` writes the rest of the record at a position.
    fn table(
        &mut self,
        kind: &str,
        class: &str,
        names: &[&str],
        fields: impl Fn(&mut Self, usize),
    ) {
        self.last_handle += 1;
        let table = self.last_handle;
        self.put_all(&[(0, "TABLE"), (2, kind), (5, &format!("{table:X}")), (330, "0")]);
        self.put(100, "AcDbSymbolTable");
        self.put(70, names.len());
        if kind == "DIMSTYLE" {
            self.put(100, "AcDbDimStyleTable");
        }
        for (position, &name) in names.iter().enumerate() {
            let space = SPACES.iter().find(|&&(space, _)| space == name);
            self.open(kind, space.map(|&(_, handle)| handle), table);
            self.put(100, "AcDbSymbolTableRecord");
            self.put_all(&[(100, &format!("AcDb{class}TableRecord")), (2, name), (70, "0")]);
            fields(self, position);
        }
        self.put(0, "ENDTAB");
    }

    fn tables(&mut self, Point { x: length, y: width }: Point) {
        // The first view shows the whole drawing.
        self.table("VPORT", "Viewport", &["*Active"], |file, _| {
            file.put_all(&[(10, "0"), (20, "0"), (11, "1"), (21, "1")]);
            file.point(12, Point { x: length / 2.0, y: width / 2.0 });
            file.put(40, 1.0 + length.max(2.0 * width) / 1.5);
            file.put(41, 1.5);
        });
        self.table("LTYPE", "Linetype", &["ByBlock", "ByLayer", "Continuous"], |file, _| {
            file.put_all(&[(3, ""), (72, "65"), (73, "0"), (40, "0")]);
        });
        self.table("LAYER", "Layer", &LAYERS.map(|(name, _)| name), |file, layer| {
            let (_, colour) = LAYERS[layer];
            file.put(62, colour);
            file.put_all(&[(6, "Continuous"), (390, "0")]);
        });
        self.table("STYLE", "TextStyle", &["Standard"], |file, _| {
            file.put_all(&[(40, "0"), (41, "1"), (50, "0"), (71, "0"), (42, "2.5")]);
            file.put_all(&[(3, "arial.ttf"), (4, "")]);
        });
        self.table("VIEW", "View", &[], |_, _| {});
        self.table("UCS", "UCS", &[], |_, _| {});
        self.table("APPID", "RegApp", &["ACAD"], |_, _| {});
        self.table("DIMSTYLE", "DimStyle", &["Standard"], |_, _| {});
        self.table("BLOCK_RECORD", "Block", &SPACES.map(|(name, _)| name), |_, _| {});
    }

    fn blocks(&mut self) {
        for (name, record) in SPACES {
            self.open("BLOCK", None, record);
            self.put_all(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockBegin"), (2, name)]);
            self.put_all(&[(70, "0"), (10, "0"), (20, "0"), (30, "0"), (3, name), (1, "")]);
            self.open("ENDBLK", None, record);
            self.put_all(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")]);
        }
    }

    fn objects(&mut self) {
        let dictionary = [(100, "AcDbDictionary"), (281, "1")];
        self.open("DICTIONARY", Some(ROOT), 0);
        self.put_all(&dictionary);
        self.put_all(&[(3, "ACAD_GROUP"), (350, &format!("{GROUPS:X}"))]);
        self.open("DICTIONARY", Some(GROUPS), ROOT);
        self.put_all(&dictionary);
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
