//! Every sheet of a result, side by side, as DXF of 2007. A piece's position on its sheet is that in CSV.

mod file;

use std::io::{self, Write};

use twocut_problem::{Batch, Placement};

use file::{File, Layer};

use super::content::Content;
use super::cut_lines::{self, Point};
use super::offcuts::Rectangle;
use super::report::{NumberedBatch, Report};
use super::words::capitalised;
use crate::{Job, Measure, Note, Ratio, Refusal, Setting, Unit, note, refusal};

/// A file draws no more pieces than this.
pub(super) const MAX_PIECES: u128 = 200_000;
/// Only someone else's plan, with empty strips or sheets, can have more cuts and sheets than this.
const MAX_LINES: u128 = 10 * MAX_PIECES;
/// The gap between sheets is the widest sheet's width divided by this.
const GAP_DIVISOR: u64 = 10;
/// The greatest height of a text is the widest sheet's width divided by this.
const FONT_DIVISOR: f64 = 40.0;
/// A character is taken to be so many times as wide as it is high.
const CHARACTER: f64 = 1.1;
/// A piece's name is cut short after so many characters.
const NAME_CHARACTERS: usize = 100;

impl Report<'_> {
    /// What a user of the [`dxf`](Self::dxf) file should know about its unit.
    pub fn dxf_note(&self) -> Option<Note> {
        let Some(given) = self.job.unit else {
            let note =
                note!("the DXF drawing has no unit, so a program may open it at another scale");
            return Some(note.advise("{} gives it one", Setting::Unit).offer(["mm", "cm", "in"]));
        };
        let symbol = given.symbol();
        (unit(self.job) != Some(given)).then(|| {
            note!("the DXF drawing is in mm and not in {symbol}, as some programs read any metric one so")
        })
    }
}

pub(super) fn drawing<'a>(report: &'a Report) -> Result<Content<'a>, Refusal> {
    let cuts = report.job.order.cuts(&report.batches, &report.job.options).count;
    if let lines @ MAX_LINES.. = cuts.saturating_add(report.sheets().into()) {
        return Err(refusal!(
            "there are {lines} cuts and sheets to draw, and the limit is {MAX_LINES}"
        ));
    }
    Ok(Box::new(|out| write(report, out)))
}

/// Some programs take any metric drawing to be in millimetres, so all are.
fn unit(job: &Job) -> Option<Unit> {
    job.unit.map(|unit| if unit < Unit::Inch { Unit::Millimetre } else { unit })
}

/// A size in the drawing's unit.
fn size(job: &Job, steps: u64) -> Ratio {
    let amount = job.size(steps);
    Measure { amount, unit: job.unit }.in_unit(unit(job)).unwrap_or(amount)
}

fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let job = report.job;
    let widest = report.batches.iter().map(|batch| job.sheet(batch).width()).max().unwrap_or(0);
    let gap = widest.div_ceil(GAP_DIVISOR);
    let pitch = |batch: &Batch| job.sheet(batch).length() + gap;
    let step = size(job, 1).approximate();
    let length: u64 = report.batches.iter().map(|batch| pitch(batch) * batch.sheets).sum();
    // The titles are above the sheets.
    let far_corner = Point { x: length as f64 * step, y: (widest + gap) as f64 * step };
    File::write(out, unit(job), far_corner, |file| {
        let font = widest as f64 * step / FONT_DIVISOR;
        let mut sheets = Sheets { job, file, left: 0, step, font };
        for numbered in report.numbered_batches() {
            let NumberedBatch { batch, pattern_number, first_sheet, last_sheet } = numbered;
            let form = capitalised(job.form(batch));
            let stock = job.sheet_title(batch);
            for number in first_sheet..=last_sheet {
                sheets.draw(batch, &format!("{form} {number}, pattern {pattern_number}: {stock}"));
                sheets.left += pitch(batch);
            }
        }
    })
}

struct Sheets<'a, 'f> {
    job: &'a Job,
    file: &'a mut File<'f>,
    /// Where the next sheet starts, in steps.
    left: u64,
    /// One step, in the drawing's unit.
    step: f64,
    /// The greatest height of a text, in that unit.
    font: f64,
}

impl Sheets<'_, '_> {
    fn draw(&mut self, batch: &Batch, title: &str) {
        let sheet = self.job.sheet(batch);
        let whole = Rectangle { x: 0, y: 0, length: sheet.length(), width: sheet.width() };
        self.outline(Layer::Sheets, whole);
        let top = self.point(Point { x: whole.length as f64 / 2.0, y: whole.width as f64 });
        let font = self.font.min(whole.length as f64 * self.step / width_of(title));
        self.file.text(Point { y: top.y + font, ..top }, font, 0, title);
        for piece in self.job.placements(batch) {
            self.outline(Layer::Pieces, (&piece).into());
            self.name(&piece);
        }
        for defect in self.job.order.sheets()[batch.size].defects() {
            self.outline(Layer::Defects, defect.into());
        }
        for cut in cut_lines::of(self.job, batch) {
            self.file.line(cut.ends.map(|end| self.point(end)));
        }
    }

    /// Where a point of the current sheet is in the drawing.
    fn point(&self, Point { x, y }: Point) -> Point {
        Point { x: (self.left as f64 + x) * self.step, y: y * self.step }
    }

    fn outline(&mut self, layer: Layer, Rectangle { x, y, length, width }: Rectangle) {
        let edges = [self.left + x, y, self.left + x + length, y + width];
        self.file.rectangle(layer, edges.map(|steps| size(self.job, steps)));
    }

    /// The name and the size, along the longer side.
    fn name(&mut self, piece: &Placement) {
        let lines = [self.job.part_name(piece.item, NAME_CHARACTERS), self.job.size_of(piece.item)];
        let length = piece.length as f64;
        let width = piece.width as f64;
        let widest = lines.iter().map(|line| width_of(line)).fold(0.0, f64::max);
        let fitting = (length.max(width) / widest).min(length.min(width) / 4.0);
        let font = self.font.min(self.step * fitting);
        let centre = Point { x: piece.x as f64 + length / 2.0, y: piece.y as f64 + width / 2.0 };
        let Point { x, y } = self.point(centre);
        for (line, offset) in lines.iter().zip([0.8 * font, -0.8 * font]) {
            if width > length {
                self.file.text(Point { x: x - offset, y }, font, 90, line);
            } else {
                self.file.text(Point { x, y: y + offset }, font, 0, line);
            }
        }
    }
}

/// In heights of its characters.
fn width_of(text: &str) -> f64 {
    CHARACTER * (1 + text.chars().count()) as f64
}
