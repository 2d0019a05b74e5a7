//! One sheet, bar or roll with its pieces, cuts, offcuts and defects.

use std::collections::BTreeMap;
use std::ops::Range;

use super::canvas::{Canvas, Frame, LINE, PAGE, SIDE, text_width};
use crate::write::cut_lines::{self, CutLine};
use crate::write::offcuts::{self, Offcuts, Rectangle};
use crate::{Job, counted};
use twocut_problem::{Batch, Direction, Form, Placement};

const BAR_HEIGHT: f64 = 36.0;
/// How far inside its piece a band is drawn.
const BAND_INSET: f64 = 3.0;
const FONT_SIZES: [f64; 4] = [16.0, 13.0, 11.0, 9.0];
const NUMBER_SIZES: [f64; 6] = [13.0, 11.0, 9.0, 7.0, 5.0, 3.5];
pub(super) const FILLS: [&str; 10] = [
    "#fde3a7", "#cfe8cf", "#cfe0f5", "#f6d2d2", "#e3d6f0", "#fbf3b9", "#c9ebe8", "#f3d9c2",
    "#dfe8b8", "#f5d5ea",
];
/// By stage. The last is also for all later ones.
pub(super) const CUTS: [(&str, &str); 4] = [
    ("first cut", r##"stroke="#b3001b" stroke-width="2.4""##),
    ("second cut", r##"stroke="#12408f" stroke-width="1.3" stroke-dasharray="6 3""##),
    (
        "third cut",
        r##"stroke="#000000" stroke-width="2.2" stroke-dasharray="0.1 4" stroke-linecap="round""##,
    ),
    ("later cut", r##"stroke="#6a2c91" stroke-width="1.1""##),
];
pub(super) const OFFCUT: &str = r##"fill="#ffffff" stroke="#1b6b32" stroke-width="1.3""##;
pub(super) const OUTLINE: &str = r##"stroke="#777777" stroke-width="0.4""##;
pub(super) const DEFECT: &str = r##"fill="#5a1414" fill-opacity="0.8" stroke="#000000""##;
pub(super) const BAND: &str = r##"class="band" stroke="#c26a00" stroke-width="2.6""##;
const CENTRED: &str = r#"text-anchor="middle""#;

pub(super) struct SheetDrawing<'a> {
    job: &'a Job,
    batch: &'a Batch,
    pieces: Vec<Placement>,
    cuts: Vec<CutLine>,
    offcuts: Vec<(Rectangle, u64)>,
    /// Along the length and the width. They differ only for a bar.
    scales: (f64, f64),
    /// The span of the length that is being drawn, and where it starts on the page.
    row: Range<u64>,
    top: f64,
    /// The pieces that are too small for their name and size, by item.
    legend: BTreeMap<usize, u64>,
}

impl<'a> SheetDrawing<'a> {
    pub fn new(job: &'a Job, batch: &'a Batch, offcuts: Option<&Offcuts>, scale: f64) -> Self {
        let across = if job.form(batch) == Form::Bar {
            BAR_HEIGHT / job.sheet(batch).width() as f64
        } else {
            scale
        };
        let offcuts = offcuts.map_or_else(Vec::new, |own| {
            own.on(batch).map(|(place, kept)| (place, kept.number)).collect()
        });
        let (pieces, cuts) = (job.placements(batch).collect(), cut_lines::of(job, batch).collect());
        Self {
            job,
            batch,
            pieces,
            cuts,
            offcuts,
            scales: (scale, across),
            row: 0..0,
            top: 0.0,
            legend: BTreeMap::new(),
        }
    }

    /// Draws what lies in a span of the length.
    pub fn draw(&mut self, canvas: &mut Canvas, row: Range<u64>) {
        let (job, sheet, form) = (self.job, self.job.sheet(self.batch), self.job.form(self.batch));
        (self.row, self.top) = (row, canvas.top + if form == Form::Bar { 0.0 } else { LINE });
        let Some(whole) = self.frame([0, 0, sheet.length(), sheet.width()]) else { return };
        canvas.rectangle(whole, &canvas.waste(), "");
        for at in 0..self.pieces.len() {
            let piece = self.pieces[at];
            let Some(frame) = self.frame([piece.x, piece.y, piece.length, piece.width]) else {
                continue;
            };
            if !self.piece(canvas, &piece, frame) && piece.x >= self.row.start {
                *self.legend.entry(piece.item).or_default() += 1;
            }
        }
        for &(place, number) in &self.offcuts {
            let (name, size) = (offcuts::name(number), job.extent(form, place[2], place[3]));
            let Some(frame) = self.frame(place) else { continue };
            canvas.rectangle(
                frame,
                &format!(r#"class="offcut" {OFFCUT}"#),
                &format!("{name}, {size}"),
            );
            let _ = canvas.label(frame, &[&name, &size], &FONT_SIZES)
                || canvas.label(frame, &[&name], &NUMBER_SIZES);
        }
        for defect in job.order.sheets()[self.batch.size].defects() {
            if let Some(frame) =
                self.frame([defect.x(), defect.y(), defect.length(), defect.width()])
            {
                canvas.rectangle(frame, &format!(r#"class="defect" {DEFECT}"#), "Defect");
            }
        }
        let (first, last) = (self.row.start as f64, self.row.end as f64);
        for CutLine { stage, ends } in
            self.cuts.iter().filter(|own| own.ends[1].0 >= first && own.ends[0].0 <= last)
        {
            let [from, to] = ends.map(|(x, y)| self.point((x.clamp(first, last), y)));
            canvas.line(from, to, CUTS[(*stage).min(CUTS.len()) - 1].1);
        }
        if form != Form::Bar {
            self.surroundings(canvas, whole);
        }
        canvas.top = self.top + whole[3] + if form == Form::Bar { 0.7 } else { 1.9 } * LINE;
    }

    /// The sides with the grain, and each strip's number and width.
    fn surroundings(&self, canvas: &mut Canvas, [left, top, length, width]: Frame) {
        let (job, sheet) = (self.job, self.job.sheet(self.batch));
        let span = match job.form(self.batch) {
            Form::Roll => {
                format!("{} to {}", job.reading(self.row.start), job.reading(self.row.end))
            }
            _ => job.reading(sheet.length()),
        };
        canvas.text(
            (left + length / 2.0, top + width + 15.0),
            13.0,
            CENTRED,
            &format!("← {span}, along the grain →"),
        );
        let (x, y) = (left + length + 16.0, top + width / 2.0);
        canvas.text(
            (x, y),
            13.0,
            &format!(r#"{CENTRED} transform="rotate(-90 {x:.2} {y:.2})""#),
            &job.reading(sheet.width()),
        );
        for strips in job.panels(self.batch).inside().filter(|own| own.has_pieces()) {
            for index in 0..strips.run.count {
                let (start, size, number) =
                    (strips.run.start_of(index), strips.run.size, strips.run.first + index + 1);
                let beside = match strips.direction {
                    Direction::Length => self
                        .frame([self.row.start, start, 1, size])
                        .map(|own| [left - LINE, own[1], LINE - 2.0, own[3]]),
                    Direction::Width => self
                        .frame([start, 0, size, 1])
                        .map(|own| [own[0], top - LINE + 2.0, own[2], LINE - 2.0]),
                };
                let texts = [format!("Strip {number}: {}", job.reading(size)), number.to_string()];
                let _ = beside.is_some_and(|frame| {
                    texts.iter().any(|own| canvas.label(frame, &[own], &FONT_SIZES[2..]))
                });
            }
        }
    }

    fn point(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (SIDE + (x - self.row.start as f64) * self.scales.0, self.top + y * self.scales.1)
    }

    /// The part of a rectangle that is in the row.
    fn frame(&self, [x, y, length, width]: Rectangle) -> Option<Frame> {
        let (start, end) = (x.max(self.row.start), (x + length).min(self.row.end));
        let (x, y) = self.point((start as f64, y as f64));
        (start < end)
            .then(|| [x, y, (end - start) as f64 * self.scales.0, width as f64 * self.scales.1])
    }

    /// Draws a piece, and returns whether its name and size fit on it.
    fn piece(&self, canvas: &mut Canvas, piece: &Placement, frame: Frame) -> bool {
        let (name, size) = (self.job.numbered(piece.item, 200), self.job.size_of(piece.item));
        let style = format!(
            r#"class="piece" data-item="{}" fill="{}" {OUTLINE}"#,
            piece.item,
            FILLS[piece.item % FILLS.len()]
        );
        canvas.rectangle(
            frame,
            &style,
            &format!("{name}, {size}{}", if piece.rotated { ", turned" } else { "" }),
        );
        self.bands(canvas, piece, frame);
        if piece.rotated {
            canvas.corner(frame);
        }
        let (line, number) =
            (format!("{name}, {size}"), format!("#{}", self.job.items[piece.item].number));
        // One line in a larger font reads better than two in a small one.
        let fits = FONT_SIZES.iter().any(|&font| {
            canvas.label(frame, &[&name, &size], &[font]) || canvas.label(frame, &[&line], &[font])
        });
        if !fits && !canvas.label(frame, &[&format!("{number}, {size}")], &FONT_SIZES) {
            canvas.label(frame, &[&number], &NUMBER_SIZES);
        }
        fits
    }

    /// An upright piece has L1 at the top and W1 at the left. A turned one has L1 at the right and W1 at the top.
    fn bands(&self, canvas: &mut Canvas, piece: &Placement, [x, y, width, height]: Frame) {
        let inset = BAND_INSET.min(width.min(height) / 4.0);
        let (left, right, top, bottom) =
            (x + inset, x + width - inset, y + inset, y + height - inset);
        let [upper, lower] = [top, bottom].map(|y| ((left, y), (right, y)));
        let [first, last] = [left, right].map(|x| ((x, top), (x, bottom)));
        let lines =
            if piece.rotated { [last, first, upper, lower] } else { [upper, lower, first, last] };
        for ((from, to), _) in
            lines.into_iter().zip(&self.job.items[piece.item].edges).filter(|own| !own.1.is_empty())
        {
            canvas.line(from, to, BAND);
        }
    }

    pub fn legend(&self, canvas: &mut Canvas) {
        let entry = |(&item, &count): (&usize, &u64)| {
            (
                item,
                format!(
                    "{}, {}, {}",
                    self.job.numbered(item, 60),
                    self.job.size_of(item),
                    counted(count, "piece")
                ),
            )
        };
        let entries: Vec<(usize, String)> = self.legend.iter().map(entry).collect();
        let width =
            36.0 + 12.0 * entries.iter().map(|entry| text_width(&entry.1)).fold(0.0, f64::max);
        for row in entries.chunks((((PAGE - 2.0 * SIDE) / width) as usize).max(1)) {
            for ((item, text), column) in row.iter().zip(0..) {
                let (x, style) = (
                    SIDE + width * f64::from(column),
                    format!(r#"fill="{}" {OUTLINE}"#, FILLS[item % FILLS.len()]),
                );
                canvas.rectangle([x, canvas.top - 11.0, 18.0, 14.0], &style, "");
                canvas.text((x + 24.0, canvas.top), 12.0, "", text);
            }
            canvas.top += LINE;
        }
    }
}
