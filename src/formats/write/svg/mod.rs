//! A cutting diagram to scale, for print: one drawing for each pattern, with its key and its legend.

mod canvas;
mod rows;
mod sheet;

use std::ops::Range;

use twocut_problem::{Batch, Form};

use canvas::{Canvas, LINE, ROOM, SIDE, entry_width};
use sheet::{BAND, CUTS, DEFECT, OFFCUT, SheetDrawing, piece_style};

use super::cut_lines::{self, Point};
use super::names::items_of;
use super::offcuts::Offcuts;
use super::report::{NumberedBatch, Report, piece_count};
use super::words::{capitalised, direction_name, prefixed};
use crate::{Refusal, counted, refusal};

/// The diagrams of one output have at most so many pieces, with each pattern counted once.
const MAX_PIECES: u128 = 50_000;
/// Only someone else's pattern, with empty strips or stacks, can have more cuts than this.
const MAX_CUTS: u128 = 10 * MAX_PIECES;
/// A sheet is drawn at most so high.
const MAX_HEIGHT: f64 = 1100.0;

impl Report<'_> {
    /// The diagram of one batch.
    ///
    /// # Errors
    /// As for [`svg`](Self::svg).
    #[doc(hidden)]
    pub fn svg_of(&self, batch: usize) -> Result<String, Refusal> {
        let [start, end] = [batch, batch.saturating_add(1)].map(|at| at.min(self.batches.len()));
        file(self, start..end)
    }
}

/// An SVG file of the batches at these positions.
pub(super) fn file(report: &Report, positions: Range<usize>) -> Result<String, Refusal> {
    let job = report.job;
    let drawn = &report.batches[positions.clone()];
    let offcuts = Offcuts::of(report);
    let drawing = Drawing::new(report, &offcuts, drawn)?;
    let mut canvas = Canvas::new("waste".to_owned(), SIDE);
    drawing.key(&mut canvas, drawn);
    for numbered in report.numbered_batches().take(positions.end).skip(positions.start) {
        let NumberedBatch { batch, pattern_number, .. } = numbered;
        let title = if report.is_plan() {
            let amount = job.titled_amount(batch, job.units(batch));
            format!("Pattern {pattern_number}: {amount}, {}", numbered.sheets(job))
        } else {
            format!("{} {}", capitalised(job.form(batch)), job.sheet_title(batch))
        };
        canvas.text(Point { x: SIDE, y: canvas.top }, 17.0, r#"font-weight="bold""#, &title);
        canvas.top += LINE;
        drawing.draw(&mut canvas, batch, |_, _| ());
        canvas.top += LINE;
    }
    Ok(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", canvas.into_element()))
}

/// The sheets of all batches have one scale, whichever of them are drawn, and so have the bars.
pub(super) struct Drawing<'a> {
    report: &'a Report<'a>,
    /// Those of a plan. A single sheet keeps none.
    offcuts: Option<&'a Offcuts<'a>>,
    sheet_scale: f64,
    bar_scale: f64,
}

/// The largest scale at which a rectangle fits the page.
fn scale(length: u64, width: u64) -> f64 {
    (ROOM / length as f64).min(MAX_HEIGHT / width as f64)
}

impl<'a> Drawing<'a> {
    /// It is a refusal if the batches that will be `drawn` have too many pieces or cuts.
    pub fn new(report: &'a Report, offcuts: &'a Offcuts, drawn: &[Batch]) -> Result<Self, Refusal> {
        let job = report.job;
        let pieces: u128 = drawn.iter().map(piece_count).sum();
        if pieces > MAX_PIECES {
            return Err(refusal!(
                "there are {pieces} pieces to draw, and the limit is {MAX_PIECES}"
            ));
        }
        let cuts = |batch: &Batch| {
            let rules = job.rules(batch.size);
            batch.pattern.cuts_under(job.sheet(batch), job.order.items(), &rules).count
        };
        let cuts: u128 = drawn.iter().map(cuts).sum();
        if cuts >= MAX_CUTS {
            return Err(refusal!("there are {cuts} cuts to draw, and the limit is {MAX_CUTS}"));
        }
        let sheets = |form| report.batches_of(form).map(|batch| job.sheet(batch));
        let sheet_scales = sheets(Form::Sheet).map(|sheet| scale(sheet.length(), sheet.width()));
        let bar_scales = sheets(Form::Bar).map(|bar| scale(bar.length(), 0));
        Ok(Self {
            report,
            offcuts: report.is_plan().then_some(offcuts),
            sheet_scale: sheet_scales.fold(f64::MAX, f64::min),
            bar_scale: bar_scales.fold(f64::MAX, f64::min),
        })
    }

    /// One batch for a printout, which has its heading. Each row of a roll is an element, so that pages can break.
    pub fn inline(&self, NumberedBatch { batch, pattern_number, .. }: NumberedBatch<'a>) -> String {
        let mut elements = String::new();
        let mut canvas = Canvas::new(format!("waste-{pattern_number}"), LINE);
        if self.report.job.form(batch) != Form::Bar {
            self.key(&mut canvas, std::slice::from_ref(batch));
        }
        self.draw(&mut canvas, batch, |canvas, row| {
            let next = Canvas::new(format!("waste-{pattern_number}-{row}"), 0.0);
            elements += &std::mem::replace(canvas, next).into_element();
        });
        elements + &canvas.into_element()
    }

    /// Draws a batch with its facts and its legend. `between` is called before each further row of a roll.
    fn draw(
        &self,
        canvas: &mut Canvas,
        batch: &'a Batch,
        mut between: impl FnMut(&mut Canvas, usize),
    ) {
        let sheet = self.report.job.sheet(batch);
        self.facts(canvas, batch);
        let mut drawing = SheetDrawing::new(self.report, batch, self.offcuts);
        for (number, row) in drawing.rows().into_iter().enumerate() {
            if number > 0 {
                between(canvas, number);
            }
            let scale = match self.report.job.form(batch) {
                Form::Sheet => self.sheet_scale,
                Form::Bar => self.bar_scale,
                Form::Roll => {
                    scale(rows::usual_length(sheet).max(row.end - row.starts.start), sheet.width())
                }
            };
            drawing.draw(canvas, &row, scale);
        }
        drawing.legend(canvas);
    }

    /// What the lines and the fills mean, as far as these batches have them.
    fn key(&self, canvas: &mut Canvas, drawn: &'a [Batch]) {
        let job = self.report.job;
        let mut left = SIDE;
        let mut entry = |canvas: &mut Canvas, meaning: &str| {
            let sample = canvas.entry(left, meaning);
            left += entry_width(meaning);
            sample
        };
        let cuts = drawn.iter().flat_map(|batch| cut_lines::of(job, batch));
        let stages = cuts.map(|cut| cut.stage).fold(2, usize::max);
        let mut lines = CUTS[..stages.min(CUTS.len())].to_vec();
        let mut edges = drawn.iter().flat_map(items_of).flat_map(|item| &job.items[item].edges);
        if edges.any(|band| !band.is_empty()) {
            lines.push(BAND);
        }
        for line in lines {
            let sample = entry(canvas, line.meaning);
            canvas.line([sample.at(0.0, 0.5), sample.at(1.0, 0.5)], line.style);
        }
        let mut fill = |canvas: &mut Canvas, meaning: &str, style: &str| {
            let sample = entry(canvas, meaning);
            canvas.rectangle(sample, style, "");
            sample
        };
        fill(canvas, "waste", &canvas.waste());
        if self.offcuts.is_some_and(|all| drawn.iter().any(|batch| all.on(batch).next().is_some()))
        {
            fill(canvas, "offcut", OFFCUT);
        }
        if drawn.iter().any(|batch| !job.order.sheets()[batch.size].defects().is_empty()) {
            fill(canvas, "defect", DEFECT);
        }
        if drawn.iter().flat_map(|batch| job.placements(batch)).any(|piece| piece.rotated) {
            let sample = fill(canvas, "turned", &piece_style(0));
            canvas.corner(sample);
        }
        canvas.top += 1.4 * LINE;
    }

    fn facts(&self, canvas: &mut Canvas, batch: &Batch) {
        let job = self.report.job;
        let pieces = counted(piece_count(batch), "piece");
        let mut facts = format!("{pieces}, {:.2}% used", job.used_share([batch]));
        if job.form(batch) != Form::Bar {
            facts +=
                &format!(", first cuts along the {}", direction_name(batch.pattern.first_cut()));
        }
        if let kerf @ 1.. = job.options.rules.kerf {
            facts += &format!(", kerf {}", job.reading(kerf));
        }
        facts += &prefixed(", margin ", job.margins(batch.size));
        canvas.text(Point { x: SIDE, y: canvas.top }, 13.0, "", &facts);
        canvas.top += 0.5 * LINE;
    }
}
