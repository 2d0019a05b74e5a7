//! A cutting diagram to scale, for print: one panel per pattern, each with its legend.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use super::{Report, direction_name, piece_count};
use crate::formats::{Job, Refusal, counted, refusal};
use crate::{Batch, Direction, Offcut, Pattern, Placement, Sheet};

const MAX_PIECES: u128 = 50_000;
/// The page's width and its side margin, and the most height for a sheet, in SVG units.
const PAGE: f64 = 1000.0;
const SIDE: f64 = 30.0;
const MAX_HEIGHT: f64 = 1100.0;
const LINE: f64 = 20.0;
/// The width of a character in ems. Generous, since the viewer chooses the font.
const CHARACTER: f64 = 0.64;
const FONT_SIZES: [f64; 4] = [16.0, 13.0, 11.0, 9.0];
const FILLS: [&str; 10] = [
    "#fde3a7", "#cfe8cf", "#cfe0f5", "#f6d2d2", "#e3d6f0", "#fbf3b9", "#c9ebe8", "#f3d9c2",
    "#dfe8b8", "#f5d5ea",
];
const WASTE: &str = r##"fill="url(#waste)" stroke="#000000""##;
const FIRST_CUT: &str = r##"stroke="#b3001b" stroke-width="2.4""##;
const SECOND_CUT: &str = r##"stroke="#12408f" stroke-width="1.3" stroke-dasharray="6 3""##;
const OFFCUT: &str = r##"class="offcut" fill="#ffffff" stroke="#1b6b32" stroke-width="1.3""##;
const OUTLINE: &str = r##"stroke="#777777" stroke-width="0.4""##;

/// The sheets of all batches have one scale, whichever of them are drawn.
pub(super) fn draw(report: &Report, batches: Range<usize>) -> Result<String, Refusal> {
    let job = report.job;
    let pieces: u128 =
        report.batches[batches.clone()].iter().map(|batch| piece_count(&batch.pattern)).sum();
    if pieces > MAX_PIECES {
        return Err(refusal!("there are {pieces} pieces to draw, and the limit is {MAX_PIECES}"));
    }
    let scale = |sheet: Sheet| {
        ((PAGE - 2.0 * SIDE) / sheet.length() as f64).min(MAX_HEIGHT / sheet.width() as f64)
    };
    let scale =
        report.batches.iter().map(|batch| scale(job.sheet(batch.size))).fold(f64::MAX, f64::min);
    let offcut = job.order.offcut(&report.batches, &job.options).filter(|_| report.is_plan());
    let mut page = Page { job, body: String::new(), top: SIDE, scale };
    page.key();
    for index in batches {
        let batch = &report.batches[index];
        let title = match report.is_plan() {
            true => format!("Pattern {}: {} of ", index + 1, counted(batch.sheets, "sheet")),
            false => "Sheet ".to_owned(),
        };
        page.panel(batch, &title, offcut.filter(|offcut| offcut.batch == index));
    }
    let (body, height) = (page.body, page.top.ceil());
    Ok(format!(
        r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {PAGE} {height}" width="{PAGE}" height="{height}" font-family="Helvetica, Arial, sans-serif">
<title>Cutting diagram</title>
<defs><pattern id="waste" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#e4e4e4"/><rect width="1.2" height="6" fill="#a5a5a5"/></pattern></defs>
<rect width="{PAGE}" height="{height}" fill="#ffffff"/>
{body}</svg>
"##
    ))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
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

    fn key(&mut self) {
        let (y, x) = (self.top - 4.0, |entry: u8| SIDE + 130.0 * f64::from(entry));
        self.line((x(0), y), (x(0) + 28.0, y), FIRST_CUT);
        self.line((x(1), y), (x(1) + 28.0, y), SECOND_CUT);
        self.rectangle([x(2), y - 8.0, 28.0, 16.0], WASTE, "");
        self.rectangle(
            [x(3), y - 8.0, 28.0, 16.0],
            &format!(r#"fill="{}" {OUTLINE}"#, FILLS[0]),
            "",
        );
        self.corner([x(3), y - 8.0, 28.0, 24.0]);
        for (entry, meaning) in (0..).zip(["first cut", "second cut", "waste", "turned piece"]) {
            self.text((x(entry) + 35.0, self.top), 13.0, "", meaning);
        }
        self.top += 1.8 * LINE;
    }

    fn panel(&mut self, batch: &Batch, title: &str, offcut: Option<Offcut>) {
        let (job, sheet, pattern) = (self.job, self.job.sheet(batch.size), &batch.pattern);
        let counts = pattern.counts(job.instance());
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
        if job.options.kerf > 0 {
            facts += &format!(", kerf {}", job.size(job.options.kerf));
        }
        facts.extend(job.margins().map(|margins| format!(", margin {margins}")));
        self.text((SIDE, self.top + LINE), 13.0, "", &facts);
        self.top += 1.6 * LINE;

        self.rectangle(self.frame(0, 0, sheet.length(), sheet.width()), WASTE, "");
        let pieces: Vec<Placement> = pattern.placements(job.instance(), &job.options).collect();
        // The items whose pieces are too small for their name and size.
        let mut legend = BTreeMap::new();
        for piece in &pieces {
            if !self.piece(piece) {
                legend.insert(piece.item, counts[piece.item]);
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
        self.cuts(sheet, pattern, &pieces);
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
        let fits = self.label(frame, &[&name, &size], &FONT_SIZES)
            || self.label(frame, &[&format!("{name}, {size}")], &FONT_SIZES);
        if !fits {
            self.label(frame, &[&format!("#{}", piece.item)], &[13.0, 11.0, 9.0, 7.0, 5.0, 3.5]);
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

    /// Lines run down the middle of the kerf. No cut is drawn at the sheet's edge.
    fn cuts(&mut self, sheet: Sheet, pattern: &Pattern, pieces: &[Placement]) {
        let (options, direction) = (&self.job.options, pattern.first_cut());
        let (origin, room) = (options.origin(), options.inside(sheet));
        let (along_end, across_end) = direction.orient(origin.0 + room.0, origin.1 + room.1);
        let blade = |position: u64, end: u64| {
            (position < end)
                .then(|| position as f64 + options.kerf.min(end - position) as f64 / 2.0)
        };
        let strips: Vec<(u64, u64)> = pattern
            .strip_starts(options)
            .map(|(strip, start)| (start, start + strip.width()))
            .collect();
        for piece in pieces {
            let (start, end) = strips[piece.strip as usize];
            if let Some(along) =
                blade(direction.orient(piece.x + piece.length, piece.y + piece.width).0, along_end)
            {
                self.cut(direction, (along, start as f64), (along, end as f64), SECOND_CUT);
            }
        }
        for across in strips.iter().filter_map(|strip| blade(strip.1, across_end)) {
            self.cut(
                direction,
                (direction.orient(origin.0, origin.1).0 as f64, across),
                (along_end as f64, across),
                FIRST_CUT,
            );
        }
    }

    /// From and to `(along the strips, across them)`.
    fn cut(&mut self, direction: Direction, from: (f64, f64), to: (f64, f64), style: &str) {
        let [from, to] =
            [from, to].map(|(along, across)| self.point(direction.orient(along, across)));
        self.line(from, to, style);
    }

    fn legend(&mut self, counts: &BTreeMap<usize, u64>) {
        let entry = |(&item, &count): (&usize, &u64)| {
            let name = self.job.order.items()[item]
                .name()
                .map_or_else(String::new, |_| self.job.label(item, 60) + ", ");
            (item, format!("#{item}: {name}{}, {}", self.size_of(item), counted(count, "piece")))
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
