//! The XML parts of a zipped workbook, within a limit on what they unpack to.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::grid::damaged;
use crate::{Refusal, refusal};

/// The parts that are read may unpack to this many bytes in all.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// XML with more elements than this inside each other is damaged.
const MAX_DEPTH: i32 = 200;

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The place of each part, by its [`key`].
    parts: BTreeMap<String, usize>,
    unpacked: u64,
}

/// What a reader of XML meets. Names are without their prefix.
pub(super) enum Node<'a> {
    Start(&'a str, Attributes<'a>),
    Text(&'a str),
    End(&'a str),
}

pub(super) struct Attributes<'a> {
    tag: &'a BytesStart<'a>,
}

impl Attributes<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.tag.attributes();
        // The check for repeats is quadratic.
        let mut all = attributes.with_checks(false).map_while(Result::ok);
        let attribute = all.find(|attribute| attribute.key.local_name().into_inner() == name)?;
        attribute.normalized_value(XmlVersion::Implicit1_0).ok().map(Into::into)
    }

    /// The value, or the empty text.
    pub fn text(&self, name: &str) -> String {
        self.get(name).unwrap_or_default()
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }
}

/// A part's name in the one form that all its spellings have: in lower case, with forward slashes, without
/// `.` and `..`, and with `%20` and the like decoded.
fn key(name: &str) -> String {
    let mut parts = name.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or(""));
    for part in parts {
        let byte = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(part.bytes().skip(2 * usize::from(byte.is_some())));
    }
    let name = String::from_utf8_lossy(&bytes).to_lowercase();
    let mut path = Vec::new();
    for segment in name.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(segment),
        }
    }
    path.join("/")
}

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Refusal> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let part = |index| Some((key(&zip.name_for_index(index)?.ok()?), index));
        // Of two parts with one name, the first counts.
        let parts = (0..zip.len()).rev().filter_map(part).collect();
        Ok(Self { zip, parts, unpacked: 0 })
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(&key(part))
    }

    /// The sizes that a zip declares may be missing or false, so the part is measured first.
    fn unpack(&mut self, part: &str) -> Result<String, Refusal> {
        let &index =
            self.parts.get(&key(part)).ok_or_else(|| damaged(format!("{part} is missing")))?;
        let mut open = |limit: u64, sink: &mut dyn io::Write| {
            let file =
                self.zip.by_index(index).map_err(|error| damaged(format!("{part}: {error}")))?;
            io::copy(&mut file.take(limit), sink).map_err(damaged)
        };
        let size = open(MAX_UNPACKED_BYTES - self.unpacked + 1, &mut io::sink())?;
        if self.unpacked + size > MAX_UNPACKED_BYTES {
            return Err(refusal!("the workbook unpacks to over the limit of 256 MiB"));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        self.unpacked += open(size, &mut bytes)?;
        if let Some((encoding, 2)) = encoding_rs::Encoding::for_bom(&bytes) {
            // As UTF-8 it may take half as much again.
            self.unpacked = (self.unpacked + size).min(MAX_UNPACKED_BYTES);
            let (text, ..) = encoding.decode(&bytes);
            return Ok(text.into_owned());
        }
        String::from_utf8(bytes).map_err(|_| damaged(format!("{part} is not UTF-8")))
    }

    /// Passes every node of a part to `visit`. An empty element has a start and an end.
    pub fn walk(
        &mut self,
        part: &str,
        mut visit: impl FnMut(Node) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let text = self.unpack(part)?;
        let mut reader = Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        let mut depth = 0;
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(_) if depth > MAX_DEPTH => {
                    return Err(damaged(format!("{part} is nested too deeply")));
                }
                Event::Start(tag) => {
                    depth += 1;
                    visit(Node::Start(tag.local_name().into_inner(), Attributes { tag: &tag }))?;
                }
                Event::End(tag) => {
                    depth -= 1;
                    visit(Node::End(tag.local_name().into_inner()))?;
                }
                Event::Text(text) => visit(Node::Text(&text.into_inner()))?,
                Event::CData(text) => visit(Node::Text(&text.into_inner()))?,
                Event::GeneralRef(name) => {
                    let entity = format!("&{};", name.into_inner());
                    visit(Node::Text(&quick_xml::escape::unescape(&entity).map_err(damaged)?))?;
                }
                Event::Eof if depth > 0 => return Err(damaged(format!("{part} is cut short"))),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}
