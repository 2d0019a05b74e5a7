//! One sheet, bar or roll with its pieces, cuts, offcuts and defects.

use std::collections::BTreeMap;

use twocut_problem::{Batch, Direction, Form, Placement};

use super::canvas::{Canvas, Frame, LINE, ROOM, SIDE, SMALL_FONT, entry_width, text_width};
use super::rows::{self, Row};
use crate::write::cut_lines::{self, CutLine, Point};
use crate::write::offcuts::{Kept, Offcuts, Rectangle};
use crate::write::report::Report;
use crate::write::words::prefixed;
use crate::{Job, counted};

/// A bar is drawn so high, whatever its section.
const BAR_HEIGHT: f64 = 36.0;
/// A band is drawn so far inside its piece.
const BAND_INSET: f64 = 3.0;
/// A name and a size get the first of these font sizes that fits.
const FONTS: [f64; 4] = [16.0, 13.0, 11.0, 9.0];
/// A number by itself may be set in these, which go smaller.
const NUMBER_FONTS: [f64; 6] = [13.0, 11.0, 9.0, 7.0, 5.0, 3.5];
/// The items take these colours in turn.
const FILLS: [&str; 10] = [
    "#fde3a7", "#cfe8cf", "#cfe0f5", "#f6d2d2", "#e3d6f0", "#fbf3b9", "#c9ebe8", "#f3d9c2",
    "#dfe8b8", "#f5d5ea",
];

/// A way to draw a line, with its name in the key.
#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub meaning: &'static str,
    pub style: &'static str,
}

/// The cuts of each stage are drawn so. The last stroke is also for all later stages.
pub(super) const CUTS: [Stroke; 4] = [
    Stroke { meaning: "first cut", style: r##"stroke="#b3001b" stroke-width="2.4""## },
    Stroke {
        meaning: "second cut",
        style: r##"stroke="#12408f" stroke-width="1.3" stroke-dasharray="6 3""##,
    },
    Stroke {
        meaning: "third cut",
        style: r##"stroke="#000000" stroke-width="2.2" stroke-dasharray="0.1 4" stroke-linecap="round""##,
    },
    Stroke { meaning: "later cut", style: r##"stroke="#6a2c91" stroke-width="1.1""## },
];
/// A banded edge is an orange line.
pub(super) const BAND: Stroke = Stroke {
    meaning: "banded edge",
    style: r##"class="band" stroke="#c26a00" stroke-width="2.6""##,
};
/// A kept offcut is white, with a green outline.
pub(super) const OFFCUT: &str = r##"fill="#ffffff" stroke="#1b6b32" stroke-width="1.3""##;
/// A defect is dark red.
pub(super) const DEFECT: &str = r##"fill="#5a1414" fill-opacity="0.8" stroke="#000000""##;
/// Where rows of a roll overlap, what belongs to the other row is left blank.
const IN_ANOTHER_ROW: &str = r##"fill="#ffffff" stroke="#ffffff" stroke-width="1.5""##;

pub(super) fn piece_style(item: usize) -> String {
    format!(r##"fill="{}" stroke="#777777" stroke-width="0.4""##, FILLS[item % FILLS.len()])
}

/// Where a stretch of the sheet is on the page.
#[derive(Clone, Copy)]
struct View {
    shown: Rectangle,
    whole: Frame,
}

impl View {
    fn point(self, Point { x, y }: Point) -> Point {
        let Rectangle { x: start, length, width, .. } = self.shown;
        self.whole.at(((x - start as f64) / length as f64).clamp(0.0, 1.0), y / width as f64)
    }

    /// The part of a rectangle that is shown.
    fn frame(self, rectangle: Rectangle) -> Option<Frame> {
        let Rectangle { x, y, length, width } = rectangle.within(self.shown)?;
        let along = self.whole.width / self.shown.length as f64;
        let across = self.whole.height / self.shown.width as f64;
        Some(Frame {
            x: self.whole.x + x as f64 * along,
            y: self.whole.y + y as f64 * across,
            width: length as f64 * along,
            height: width as f64 * across,
        })
    }
}

pub(super) struct SheetDrawing<'a> {
    report: &'a Report<'a>,
    job: &'a Job,
    batch: &'a Batch,
    pieces: Vec<Placement>,
    cuts: Vec<CutLine>,
    offcuts: Vec<(Rectangle, &'a Kept<'a>)>,
    /// For each item: its pieces that are too small for their name, size and angles.
    legend: BTreeMap<usize, u64>,
}

impl<'a> SheetDrawing<'a> {
    pub fn new(report: &'a Report, batch: &'a Batch, offcuts: Option<&'a Offcuts>) -> Self {
        let job = report.job;
        Self {
            report,
            job,
            batch,
            pieces: job.placements(batch).collect(),
            cuts: cut_lines::of(job, batch).collect(),
            offcuts: offcuts.iter().flat_map(|offcuts| offcuts.on(batch)).collect(),
            legend: BTreeMap::new(),
        }
    }

    /// A sheet or a bar is one row.
    pub fn rows(&self) -> Vec<Row> {
        let sheet = self.job.sheet(self.batch);
        match self.job.form(self.batch) {
            Form::Roll => rows::of_a_roll(sheet, self.batch.pattern.first_cut(), &self.pieces),
            _ => vec![Row { starts: 0..sheet.length(), end: sheet.length() }],
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, row: &Row, scale: f64) {
        let is_bar = self.job.form(self.batch) == Form::Bar;
        let has_angles =
            is_bar && self.pieces.iter().any(|piece| self.report.angles.text(piece.item).is_some());
        let start = row.starts.start;
        let width = self.job.sheet(self.batch).width();
        let shown = Rectangle { x: start, y: 0, length: row.end - start, width };
        let whole = Frame {
            x: SIDE,
            // Above it are the numbers of its strips, or its angles.
            y: canvas.top + if is_bar && !has_angles { 0.0 } else { LINE },
            width: shown.length as f64 * scale,
            height: if is_bar { BAR_HEIGHT } else { width as f64 * scale },
        };
        let view = View { shown, whole };
        canvas.rectangle(whole, &canvas.waste(), "");
        let mut of_other_rows = Vec::new();
        for piece in &self.pieces {
            let Some(frame) = view.frame(piece.into()) else { continue };
            if !row.starts.contains(&piece.x) {
                of_other_rows.push(frame);
            } else if !self.piece(canvas, piece, frame) {
                *self.legend.entry(piece.item).or_default() += 1;
            }
        }
        for &(place, kept) in &self.offcuts {
            match view.frame(place) {
                Some(frame) if place.x < row.starts.end => self.offcut(canvas, kept, frame),
                frame => of_other_rows.extend(frame),
            }
        }
        for frame in of_other_rows {
            canvas.rectangle(frame, IN_ANOTHER_ROW, "");
            canvas.label(frame, &["(in another row)"], &FONTS[2..]);
        }
        let defects = self.job.order.sheets()[self.batch.size].defects().iter();
        for frame in defects.filter_map(|defect| view.frame(defect.into())) {
            canvas.rectangle(frame, &format!(r#"class="defect" {DEFECT}"#), "Defect");
        }
        for CutLine { stage, ends: ends @ [from, to] } in &self.cuts {
            if to.x >= start as f64 && from.x <= row.end as f64 {
                canvas.line(
                    ends.map(|end| view.point(end)),
                    CUTS[(*stage).min(CUTS.len()) - 1].style,
                );
            }
        }
        if !is_bar {
            self.sides(canvas, view);
            self.strip_numbers(canvas, view);
        }
        canvas.top = whole.y + whole.height + if is_bar { 0.9 } else { 1.9 } * LINE;
    }

    fn offcut(&self, canvas: &mut Canvas, kept: &Kept, frame: Frame) {
        let name = kept.name();
        let size = kept.size(self.job);
        canvas.rectangle(frame, &format!(r#"class="offcut" {OFFCUT}"#), &format!("{name}, {size}"));
        if !canvas.label(frame, &[&name, &size], &FONTS) {
            canvas.label(frame, &[&name], &NUMBER_FONTS);
        }
    }

    /// The length below the sheet, with any grain, and the width to its right.
    fn sides(&self, canvas: &mut Canvas, View { shown, whole }: View) {
        let job = self.job;
        let from = (job.form(self.batch) == Form::Roll).then(|| job.reading(shown.x) + " to ");
        let grain = if self.report.has_grain(self.batch) { ", along the grain" } else { "" };
        let length = format!(
            "← {}{}{grain} →",
            from.unwrap_or_default(),
            job.reading(shown.x + shown.length)
        );
        // Both may be longer than a small sheet's side, so their frames have the page's room.
        let Point { x, y } = whole.at(0.5, 0.5);
        let below =
            Frame { x: x - ROOM / 2.0, y: whole.y + whole.height, width: ROOM, height: LINE };
        canvas.label(below, &[&length], &FONTS[1..]);
        let beside =
            Frame { x: whole.x + whole.width, y: y - ROOM / 2.0, width: LINE, height: ROOM };
        canvas.label(beside, &[&job.reading(shown.width)], &FONTS[1..]);
    }

    /// Each strip's number, and its width if there is room, to its left or above it.
    fn strip_numbers(&self, canvas: &mut Canvas, view: View) {
        let thickness = LINE - 2.0;
        for strips in self.job.panels(self.batch).inside().filter(|strips| strips.has_pieces()) {
            let size = strips.run.size;
            for index in 0..strips.run.count {
                let start = strips.run.start_of(index);
                let beside = match strips.direction {
                    Direction::Length => view
                        .frame(Rectangle { y: start, width: size, ..view.shown })
                        .map(|strip| Frame { x: strip.x - LINE, width: thickness, ..strip }),
                    Direction::Width => view
                        .frame(Rectangle { x: start, length: size, ..view.shown })
                        .map(|strip| Frame { y: strip.y - thickness, height: thickness, ..strip }),
                };
                let Some(beside) = beside else { continue };
                let number = (strips.run.first + index + 1).to_string();
                let with_size = format!("Strip {number}: {}", self.job.reading(size));
                if !canvas.label(beside, &[&with_size], &FONTS[2..]) {
                    canvas.label(beside, &[&number], &FONTS[2..]);
                }
            }
        }
    }

    /// Draws a piece, and returns whether its name, its size and its angles fit.
    fn piece(&self, canvas: &mut Canvas, piece: &Placement, frame: Frame) -> bool {
        let name = self.job.numbered(piece.item);
        let size = self.job.size_of(piece.item);
        let line = format!("{name}, {size}");
        let style =
            format!(r#"class="piece" data-item="{}" {}"#, piece.item, piece_style(piece.item));
        let turned = if piece.rotated { ", turned" } else { "" };
        canvas.rectangle(frame, &style, &format!("{line}{turned}"));
        self.bands(canvas, piece, frame);
        if piece.rotated {
            canvas.corner(frame);
        }
        // One line in a larger font reads better than two in a small one.
        let has_name = FONTS.iter().any(|&font| {
            canvas.label(frame, &[&name, &size], &[font]) || canvas.label(frame, &[&line], &[font])
        });
        let number = format!("#{}", self.job.items[piece.item].number);
        if !has_name && !canvas.label(frame, &[&format!("{number}, {size}")], &FONTS) {
            canvas.label(frame, &[&number], &NUMBER_FONTS);
        }
        self.angles(canvas, piece, frame) && has_name
    }

    /// Writes a piece's angles above its ends, and returns whether they fit.
    fn angles(&self, canvas: &mut Canvas, piece: &Placement, frame: Frame) -> bool {
        let angles = self.report.angles.at_ends(piece.item);
        let inset = 3.0;
        let widths =
            angles.iter().flatten().map(|angle| SMALL_FONT * text_width(angle) + 2.0 * inset);
        if widths.sum::<f64>() > frame.width {
            return false;
        }
        let ends = [(frame.x + inset, "start"), (frame.x + frame.width - inset, "end")];
        for (angle, (x, anchor)) in angles.iter().zip(ends) {
            if let Some(angle) = angle {
                let style = format!(r#"class="angle" text-anchor="{anchor}""#);
                canvas.text(Point { x, y: frame.y - inset }, SMALL_FONT, &style, angle);
            }
        }
        true
    }

    /// An upright piece has L1 at the top and W1 at the left. A turned one has L1 at the right and W1 at the top.
    fn bands(&self, canvas: &mut Canvas, piece: &Placement, Frame { x, y, width, height }: Frame) {
        let inset = BAND_INSET.min(width.min(height) / 4.0);
        let inner = Frame {
            x: x + inset,
            y: y + inset,
            width: width - 2.0 * inset,
            height: height - 2.0 * inset,
        };
        let [top, bottom] = [0.0, 1.0].map(|share| [inner.at(0.0, share), inner.at(1.0, share)]);
        let [left, right] = [0.0, 1.0].map(|share| [inner.at(share, 0.0), inner.at(share, 1.0)]);
        let edges =
            if piece.rotated { [right, left, top, bottom] } else { [top, bottom, left, right] };
        for (edge, band) in edges.into_iter().zip(&self.job.items[piece.item].edges) {
            if !band.is_empty() {
                canvas.line(edge, BAND.style);
            }
        }
    }

    pub fn legend(&self, canvas: &mut Canvas) {
        let entries = Vec::from_iter(self.legend.iter().map(|(&item, &count)| {
            let size = self.job.size_of(item) + &prefixed(", ", self.report.angles.text(item));
            (item, format!("{}, {size}, {}", self.job.numbered(item), counted(count, "piece")))
        }));
        let column_width = entries.iter().map(|(_, text)| entry_width(text)).fold(1.0, f64::max);
        for line in entries.chunks(((ROOM / column_width) as usize).max(1)) {
            for ((item, text), column) in line.iter().zip(0..) {
                let sample = canvas.entry(SIDE + column_width * f64::from(column), text);
                canvas.rectangle(sample, &piece_style(*item), "");
            }
            canvas.top += LINE;
        }
    }
}
