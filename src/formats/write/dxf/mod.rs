//! Every sheet of a result, side by side, as DXF of 2007. A piece's position on its sheet is that in CSV.

mod file;

use std::io::{self, Write};

use file::{File, Layer};

use super::content::{Content, collected};
use super::cut_lines;
use super::report::Report;
use super::words::capitalised;
use crate::{Job, Measure, Note, Ratio, Refusal, Setting, Unit, note, refusal};
use twocut_problem::{Batch, Placement};

const MAX_PIECES: u128 = 200_000;
/// Only someone else's plan, with empty strips or sheets, can have more.
const MAX_LINES: u128 = 10 * MAX_PIECES;
/// The gap between sheets, and the height of their titles, are the widest sheet over these.
const GAP_PARTS: u64 = 10;
const TITLE_PARTS: f64 = 40.0;
/// The width of a character, in heights.
const CHARACTER: f64 = 1.1;
const NAME_CHARACTERS: usize = 100;

impl Report<'_> {
    /// Every sheet, side by side, for CAD and CNC programs.
    ///
    /// # Errors
    /// There are over 200,000 pieces.
    pub fn dxf(&self) -> Result<String, Refusal> {
        drawing(self).map(collected)
    }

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

#[doc(hidden)]
pub fn drawing<'a>(report: &'a Report) -> Result<Content<'a>, Refusal> {
    let (job, batches) = (report.job, &report.batches);
    report.refuse_more_pieces(MAX_PIECES, "a DXF file")?;
    if let lines @ MAX_LINES.. =
        job.order.cuts(batches, &job.options).count.saturating_add(report.sheets().into())
    {
        return Err(refusal!(
            "there are {lines} cuts and sheets to draw, and the limit is {MAX_LINES}"
        ));
    }
    Ok(Box::new(|out| write(job, batches, out)))
}

/// Some programs take any metric drawing to be in millimetres, so all are.
fn unit(job: &Job) -> Option<Unit> {
    job.unit.map(|own| if own < Unit::Inch { Unit::Millimetre } else { own })
}

fn size(job: &Job, steps: u64) -> Ratio {
    Measure { amount: job.size(steps), unit: job.unit }
        .in_unit(unit(job))
        .unwrap_or(job.size(steps))
}

fn write(job: &Job, batches: &[Batch], out: &mut dyn Write) -> io::Result<()> {
    let widest = batches.iter().map(|batch| job.sheet(batch).width()).max().unwrap_or(0);
    let pitch = |batch: &Batch| job.sheet(batch).length() + widest.div_ceil(GAP_PARTS);
    let step = size(job, 1).approximate();
    // The titles are above the sheets.
    let extent = [
        batches.iter().map(|batch| pitch(batch) * batch.sheets).sum(),
        widest + widest.div_ceil(GAP_PARTS),
    ];
    File::write(out, unit(job), extent.map(|side| side as f64 * step), |file| {
        let mut sheets =
            Sheets { job, file, left: 0, step, font: widest as f64 * step / TITLE_PARTS };
        let all = batches.iter().zip(1..).flat_map(|own| (0..own.0.sheets).map(move |_| own));
        for ((batch, pattern), number) in all.zip(1_u64..) {
            let form = capitalised(job.form(batch));
            sheets.draw(
                batch,
                &format!("{form} {number}, pattern {pattern}: {}", job.sheet_title(batch)),
            );
            sheets.left += pitch(batch);
        }
    })
}

struct Sheets<'a, 'f> {
    job: &'a Job,
    file: &'a mut File<'f>,
    /// Where the next sheet starts, in steps.
    left: u64,
    /// In the drawing's unit.
    step: f64,
    font: f64,
}

impl Sheets<'_, '_> {
    fn draw(&mut self, batch: &Batch, title: &str) {
        let sheet = self.job.sheet(batch);
        self.outline(Layer::Sheets, [0, 0, sheet.length(), sheet.width()]);
        let (x, y) = self.point((sheet.length() as f64 / 2.0, sheet.width() as f64));
        let font = self.font.min(sheet.length() as f64 * self.step / width_of(title));
        self.file.text((x, y + font), font, 0, title);
        for piece in self.job.placements(batch) {
            self.outline(Layer::Pieces, [piece.x, piece.y, piece.length, piece.width]);
            self.name(&piece);
        }
        for own in self.job.order.sheets()[batch.size].defects() {
            self.outline(Layer::Defects, [own.x(), own.y(), own.length(), own.width()]);
        }
        for cut in cut_lines::of(self.job, batch) {
            self.file.line(cut.ends.map(|end| self.point(end)));
        }
    }

    fn point(&self, (x, y): (f64, f64)) -> (f64, f64) {
        ((self.left as f64 + x) * self.step, y * self.step)
    }

    fn outline(&mut self, layer: Layer, [x, y, length, width]: [u64; 4]) {
        let x = self.left + x;
        self.file
            .rectangle(layer, [x, y, x + length, y + width].map(|steps| size(self.job, steps)));
    }

    /// The name and the size, along the longer side.
    fn name(&mut self, piece: &Placement) {
        let name = self.job.label(piece.item, NAME_CHARACTERS);
        let lines = [name, self.job.size_of(piece.item)];
        let [length, width] = [piece.length, piece.width].map(|side| side as f64);
        let widest = lines.iter().map(|line| width_of(line)).fold(0.0, f64::max);
        let font =
            self.font.min(self.step * (length.max(width) / widest).min(length.min(width) / 4.0));
        let (x, y) = self.point((piece.x as f64 + length / 2.0, piece.y as f64 + width / 2.0));
        for (line, offset) in lines.iter().zip([0.8 * font, -0.8 * font]) {
            let (centre, angle) =
                if width > length { ((x - offset, y), 90) } else { ((x, y + offset), 0) };
            self.file.text(centre, font, angle, line);
        }
    }
}

fn width_of(text: &str) -> f64 {
    CHARACTER * (1 + text.chars().count()) as f64
}
