//! A cutting diagram to scale, for print: one panel per pattern, each with its legend.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use super::cut_lines::{self, CutLine};
use super::{Report, direction_name, escape, piece_count};
use crate::formats::{Job, Refusal, counted, refusal};
use crate::{Batch, Offcut, Placement};

const MAX_PIECES: u128 = 50_000;
/// Only someone else's pattern, with empty strips or stacks, can have more.
const MAX_CUTS: u128 = 10 * MAX_PIECES;
/// The page's width and its side margin, and the most height for a sheet, in SVG units.
const PAGE: f64 = 1000.0;
const SIDE: f64 = 30.0;
const MAX_HEIGHT: f64 = 1100.0;
const LINE: f64 = 20.0;
/// The width of a character in ems. Generous, since the viewer chooses the font.
const CHARACTER: f64 = 0.64;
const FONT_SIZES: [f64; 4] = [16.0, 13.0, 11.0, 9.0];
const NUMBER_SIZES: [f64; 6] = [13.0, 11.0, 9.0, 7.0, 5.0, 3.5];
const FILLS: [&str; 10] = [
    "#fde3a7", "#cfe8cf", "#cfe0f5", "#f6d2d2", "#e3d6f0", "#fbf3b9", "#c9ebe8", "#f3d9c2",
    "#dfe8b8", "#f5d5ea",
];
/// By stage. The last is also for all later ones.
const CUTS: [(&str, &str); 4] = [
    ("first cut", r##"stroke="#b3001b" stroke-width="2.4""##),
    ("second cut", r##"stroke="#12408f" stroke-width="1.3" stroke-dasharray="6 3""##),
    (
        "third cut",
        r##"stroke="#000000" stroke-width="2.2" stroke-dasharray="0.1 4" stroke-linecap="round""##,
    ),
    ("later cut", r##"stroke="#6a2c91" stroke-width="1.1""##),
];
const OFFCUT: &str = r##"class="offcut" fill="#ffffff" stroke="#1b6b32" stroke-width="1.3""##;
const OUTLINE: &str = r##"stroke="#777777" stroke-width="0.4""##;

/// The sheets of all batches have one scale, whichever of them are drawn.
pub(super) struct Drawing<'a> {
    report: &'a Report<'a>,
    scale: f64,
    offcut: Option<Offcut>,
}

impl<'a> Drawing<'a> {
    pub fn new(report: &'a Report) -> Self {
        let job = report.job;
        let scale = |batch: &Batch| {
            let sheet = job.sheet(batch.size);
            ((PAGE - 2.0 * SIDE) / sheet.length() as f64).min(MAX_HEIGHT / sheet.width() as f64)
        };
        let offcut = job.order.offcut(&report.batches, &job.options).filter(|_| report.is_plan());
        Self { report, scale: report.batches.iter().map(scale).fold(f64::MAX, f64::min), offcut }
    }

    pub fn file(&self, batches: Range<usize>) -> Result<String, Refusal> {
        Ok(format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}",
            self.element(batches, "waste")?
        ))
    }

    /// `hatching` names the fill of waste, so that several drawings can be on one page.
    pub fn element(&self, batches: Range<usize>, hatching: &str) -> Result<String, Refusal> {
        let (report, job) = (self.report, self.report.job);
        let drawn = &report.batches[batches.clone()];
        let pieces: u128 = drawn.iter().map(|batch| piece_count(&batch.pattern)).sum();
        if pieces > MAX_PIECES {
            return Err(refusal!(
                "there are {pieces} pieces to draw, and the limit is {MAX_PIECES}"
            ));
        }
        let cuts = |batch: &Batch| {
            batch.pattern.cuts(job.sheet(batch.size), job.order.items(), &job.options).count
        };
        if let cuts @ MAX_CUTS.. = drawn.iter().map(cuts).sum() {
            return Err(refusal!("there are {cuts} cuts to draw, and the limit is {MAX_CUTS}"));
        }
        let waste = &format!(r##"fill="url(#{hatching})" stroke="#000000""##);
        let mut page = Page { job, body: String::new(), top: SIDE, scale: self.scale, waste };
        let stages = drawn.iter().flat_map(|batch| cut_lines::of(job, batch)).map(|cut| cut.stage);
        page.key(stages.fold(2, usize::max));
        for (index, batch) in batches.zip(drawn) {
            let title = match report.is_plan() {
                true => format!("Pattern {}: {} of ", index + 1, counted(batch.sheets, "sheet")),
                false => "Sheet ".to_owned(),
            };
            page.panel(batch, &title, self.offcut.filter(|offcut| offcut.batch == index));
        }
        let (body, height) = (page.body, page.top.ceil());
        Ok(format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {PAGE} {height}" width="{PAGE}" height="{height}" font-family="Helvetica, Arial, sans-serif">
<title>Cutting diagram</title>
<defs><pattern id="{hatching}" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#e4e4e4"/><rect width="1.2" height="6" fill="#a5a5a5"/></pattern></defs>
<rect width="{PAGE}" height="{height}" fill="#ffffff"/>
{body}</svg>
"##
        ))
    }
}

/// In ems. Scripts past the Latin, Greek and Cyrillic ones are taken to be full width.
fn text_width(text: &str) -> f64 {
    text.chars().map(|c| if c < '\u{1100}' { CHARACTER } else { 1.0 }).sum()
}

/// `x`, `y`, width and height on the page.
type Frame = [f64; 4];

struct Page<'a> {
    job: &'a Job,
    body: String,
    /// Where the next thing goes.
    top: f64,
    scale: f64,
    /// The style of waste.
    waste: &'a str,
}

impl Page<'_> {
    fn put(&mut self, element: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.body, "{element}");
    }

    fn rectangle(&mut self, [x, y, width, height]: Frame, style: &str, tooltip: &str) {
        let title = if tooltip.is_empty() {
            String::new()
        } else {
            format!("<title>{}</title>", escape(tooltip))
        };
        self.put(format_args!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.3}" height="{height:.3}" {style}>{title}</rect>"#));
    }

    fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), style: &str) {
        self.put(format_args!(
            r#"<line x1="{x1:.2}" y1="{y1:.2}" x2="{x2:.2}" y2="{y2:.2}" {style}/>"#
        ));
    }

    fn text(&mut self, (x, y): (f64, f64), size: f64, style: &str, text: &str) {
        self.put(format_args!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" {style}>{}</text>"#,
            escape(text)
        ));
    }

    /// A dark corner marks a turned piece.
    fn corner(&mut self, [x, y, width, height]: Frame) {
        let side = (width.min(height) / 2.5).min(13.0);
        self.put(format_args!(
            r#"<path class="turned" d="M{x:.2} {y:.2}h{side:.2}L{x:.2} {:.2}z"/>"#,
            y + side
        ));
    }

    fn key(&mut self, stages: usize) {
        let (y, x) = (self.top - 4.0, |entry: usize| SIDE + 130.0 * entry as f64);
        let cuts = &CUTS[..stages.min(CUTS.len())];
        for (entry, (_, style)) in cuts.iter().enumerate() {
            self.line((x(entry), y), (x(entry) + 28.0, y), style);
        }
        self.rectangle([x(cuts.len()), y - 8.0, 28.0, 16.0], self.waste, "");
        let turned = x(cuts.len() + 1);
        self.rectangle(
            [turned, y - 8.0, 28.0, 16.0],
            &format!(r#"fill="{}" {OUTLINE}"#, FILLS[0]),
            "",
        );
        self.corner([turned, y - 8.0, 28.0, 24.0]);
        let meanings = cuts.iter().map(|cut| cut.0).chain(["waste", "turned piece"]);
        for (entry, meaning) in meanings.enumerate() {
            self.text((x(entry) + 35.0, self.top), 13.0, "", meaning);
        }
        self.top += 1.8 * LINE;
    }

    fn panel(&mut self, batch: &Batch, title: &str, offcut: Option<Offcut>) {
        let (job, sheet, pattern) = (self.job, self.job.sheet(batch.size), &batch.pattern);
        self.text(
            (SIDE, self.top),
            17.0,
            r#"font-weight="bold""#,
            &format!("{title}{}", job.sheet_title(batch)),
        );
        let (pieces, share) =
            (counted(piece_count(pattern), "piece"), job.used_share(std::slice::from_ref(batch)));
        let mut facts = format!(
            "{pieces}, {share:.2}% used, first cuts along the {}",
            direction_name(pattern.first_cut())
        );
        if job.options.rules.kerf > 0 {
            facts += &format!(", kerf {}", job.reading(job.options.rules.kerf));
        }
        facts.extend(job.margins().map(|margins| format!(", margin {margins}")));
        self.text((SIDE, self.top + LINE), 13.0, "", &facts);
        self.top += 1.6 * LINE;

        self.rectangle(self.frame(0, 0, sheet.length(), sheet.width()), self.waste, "");
        let pieces: Vec<Placement> = pattern.placements(job.instance(), &job.options).collect();
        // The items whose pieces are too small for their name and size.
        let mut legend = BTreeMap::new();
        for piece in &pieces {
            if !self.piece(piece) {
                *legend.entry(piece.item).or_default() += 1;
            }
        }
        if let Some(Offcut { x, y, length, width, .. }) = offcut {
            let (frame, label) = (
                self.frame(x, y, length, width),
                format!("Offcut {}", job.dimensions(length, width)),
            );
            self.rectangle(frame, OFFCUT, &label);
            self.label(frame, &[&label], &FONT_SIZES);
        }
        self.cuts(batch);
        self.top += sheet.width() as f64 * self.scale + 1.3 * LINE;
        self.legend(&legend);
        self.top += LINE;
    }

    fn point(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (SIDE + x * self.scale, self.top + y * self.scale)
    }

    fn frame(&self, x: u64, y: u64, length: u64, width: u64) -> Frame {
        let (x, y) = self.point((x as f64, y as f64));
        [x, y, length as f64 * self.scale, width as f64 * self.scale]
    }

    fn size_of(&self, item: usize) -> String {
        let item = &self.job.order.items()[item];
        self.job.dimensions(item.length(), item.width())
    }

    /// Draws a piece, and returns whether its name and size fit on it.
    fn piece(&mut self, piece: &Placement) -> bool {
        let frame = self.frame(piece.x, piece.y, piece.length, piece.width);
        let (name, size) = (self.job.label(piece.item, 200), self.size_of(piece.item));
        let style = format!(
            r#"class="piece" data-item="{}" fill="{}" {OUTLINE}"#,
            piece.item,
            FILLS[piece.item % FILLS.len()]
        );
        self.rectangle(
            frame,
            &style,
            &format!("{name}, {size}{}", if piece.rotated { ", turned" } else { "" }),
        );
        if piece.rotated {
            self.corner(frame);
        }
        let (line, number) =
            (format!("{name}, {size}"), format!("#{}", self.job.items[piece.item].number));
        // One line in a larger font reads better than two in a small one.
        let fits = FONT_SIZES.iter().any(|&font| {
            self.label(frame, &[&name, &size], &[font]) || self.label(frame, &[&line], &[font])
        });
        if !fits && !self.label(frame, &[&format!("{number}, {size}")], &FONT_SIZES) {
            self.label(frame, &[&number], &NUMBER_SIZES);
        }
        fits
    }

    /// Centres the lines in the frame, level or upright, in the largest font that fits.
    fn label(&mut self, [x, y, width, height]: Frame, lines: &[&str], sizes: &[f64]) -> bool {
        let (long, tall) = (
            lines.iter().map(|line| text_width(line)).fold(0.0, f64::max),
            1.2 * lines.len() as f64,
        );
        let fits = |size: f64, along: f64, across: f64| {
            long * size + 4.0 <= along && tall * size + 1.0 <= across
        };
        let level =
            sizes.iter().find(|&&size| fits(size, width, height)).map(|&size| (size, false));
        let upright =
            || sizes.iter().find(|&&size| fits(size, height, width)).map(|&size| (size, true));
        let Some((size, is_upright)) = level.or_else(upright) else { return false };
        let (x, y) = (x + width / 2.0, y + height / 2.0);
        let turn = if is_upright {
            format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#)
        } else {
            String::new()
        };
        for (line, index) in lines.iter().zip(0..) {
            let baseline = y + size * (0.95 + 1.2 * f64::from(index) - tall / 2.0);
            self.text((x, baseline), size, &format!(r#"text-anchor="middle"{turn}"#), line);
        }
        true
    }

    fn cuts(&mut self, batch: &Batch) {
        for CutLine { stage, ends: [from, to] } in cut_lines::of(self.job, batch) {
            self.line(self.point(from), self.point(to), CUTS[stage.min(CUTS.len()) - 1].1);
        }
    }

    fn legend(&mut self, counts: &BTreeMap<usize, u64>) {
        let entry = |(&item, &count): (&usize, &u64)| {
            let name = self.job.order.items()[item]
                .name()
                .map_or_else(String::new, |_| self.job.label(item, 60) + ", ");
            (
                item,
                format!(
                    "#{}: {name}{}, {}",
                    self.job.items[item].number,
                    self.size_of(item),
                    counted(count, "piece")
                ),
            )
        };
        let entries: Vec<(usize, String)> = counts.iter().map(entry).collect();
        let width =
            36.0 + 12.0 * entries.iter().map(|entry| text_width(&entry.1)).fold(0.0, f64::max);
        for row in entries.chunks((((PAGE - 2.0 * SIDE) / width) as usize).max(1)) {
            for ((item, text), column) in row.iter().zip(0..) {
                let x = SIDE + width * f64::from(column);
                self.rectangle(
                    [x, self.top - 11.0, 18.0, 14.0],
                    &format!(r#"fill="{}" {OUTLINE}"#, FILLS[item % FILLS.len()]),
                    "",
                );
                self.text((x + 24.0, self.top), 12.0, "", text);
            }
            self.top += LINE;
        }
    }
}
