//! A cutting diagram to scale, for print: one panel per pattern, each with its legend.

mod canvas;
mod sheet;

use std::ops::Range;

use canvas::{Canvas, LINE, PAGE, SIDE};
use sheet::{BAND, CUTS, DEFECT, FILLS, OFFCUT, OUTLINE, SheetDrawing};

use super::cut_lines;
use super::offcuts::Offcuts;
use super::report::{Report, piece_count};
use super::words::{capitalised, direction_name};
use crate::{Refusal, counted, refusal};
use twocut_problem::{Batch, Form, Sheet};

const MAX_PIECES: u128 = 50_000;
/// Only someone else's pattern, with empty strips or stacks, can have more.
const MAX_CUTS: u128 = 10 * MAX_PIECES;
/// The most height for a sheet.
const MAX_HEIGHT: f64 = 1100.0;
/// A roll is drawn in rows that are so many times as long as it is wide, but in no more than that many.
const ROW_WIDTHS: u64 = 3;
const MOST_ROWS: u64 = 400;
/// Each entry of the key is so wide.
const KEY_ENTRY: f64 = 104.0;

impl Report<'_> {
    /// A cutting diagram of every pattern.
    ///
    /// # Errors
    /// There are over 50,000 pieces to draw.
    pub fn svg(&self) -> Result<String, Refusal> {
        Drawing::new(self, &Offcuts::of(self)).file(0..self.batches.len())
    }

    /// The diagram of one batch.
    ///
    /// # Errors
    /// As for [`svg`](Self::svg).
    #[doc(hidden)]
    pub fn svg_of(&self, batch: usize) -> Result<String, Refusal> {
        let [start, end] = [batch, batch.saturating_add(1)].map(|at| at.min(self.batches.len()));
        Drawing::new(self, &Offcuts::of(self)).file(start..end)
    }
}

/// The sheets of all batches have one scale, whichever of them are drawn, and so have the bars.
pub(super) struct Drawing<'a> {
    report: &'a Report<'a>,
    /// Those of a plan. A single sheet keeps none.
    offcuts: Option<&'a Offcuts<'a>>,
    /// For sheets, and for bars.
    scales: [f64; 2],
}

fn scale(length: u64, width: u64) -> f64 {
    ((PAGE - 2.0 * SIDE) / length as f64).min(MAX_HEIGHT / width as f64)
}

impl<'a> Drawing<'a> {
    pub fn new(report: &'a Report, offcuts: &'a Offcuts) -> Self {
        let job = report.job;
        let least = |form: Form| {
            let batches = report.batches.iter().filter(|batch| job.form(batch) == form);
            let width = |sheet: Sheet| if form == Form::Bar { 0 } else { sheet.width() };
            let sheets = batches.map(|batch| job.sheet(batch));
            sheets.map(|sheet| scale(sheet.length(), width(sheet))).fold(f64::MAX, f64::min)
        };
        let offcuts = report.is_plan().then_some(offcuts);
        Self { report, offcuts, scales: [Form::Sheet, Form::Bar].map(least) }
    }

    fn file(&self, batches: Range<usize>) -> Result<String, Refusal> {
        let job = self.report.job;
        let drawn = &self.report.batches[batches.clone()];
        self.refuse_too_many(drawn)?;
        let mut canvas = Canvas::new("waste".to_owned(), SIDE);
        self.key(&mut canvas, drawn);
        for (index, batch) in batches.zip(drawn) {
            let what = match self.report.is_plan() {
                true => {
                    format!("Pattern {}: {} of", index + 1, job.amount(batch.sheets.into(), batch))
                }
                false => capitalised(job.form(batch)),
            };
            let title = format!("{what} {}", job.sheet_title(batch));
            canvas.text((SIDE, canvas.top), 17.0, r#"font-weight="bold""#, &title);
            canvas.top += LINE;
            self.draw(&mut canvas, batch, |_, _| ());
            canvas.top += LINE;
        }
        Ok(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", canvas.into_element()))
    }

    /// One batch for a printout, which has its heading. Each row of a roll is an element, so that pages can break.
    pub fn inline(&self, index: usize) -> Result<String, Refusal> {
        let drawn = &self.report.batches[index..=index];
        self.refuse_too_many(drawn)?;
        let mut elements = String::new();
        let mut canvas = Canvas::new(format!("waste-{index}"), LINE);
        if self.report.job.form(&drawn[0]) != Form::Bar {
            self.key(&mut canvas, drawn);
        }
        self.draw(&mut canvas, &drawn[0], |canvas, row| {
            let next = Canvas::new(format!("waste-{index}-{row}"), 0.0);
            elements += &std::mem::replace(canvas, next).into_element();
        });
        Ok(elements + &canvas.into_element())
    }

    /// Draws a batch with its facts and its legend. `between` is called before each further row of a roll.
    fn draw(&self, canvas: &mut Canvas, batch: &Batch, mut between: impl FnMut(&mut Canvas, u64)) {
        let job = self.report.job;
        let sheet = job.sheet(batch);
        let (span, scale) = match job.form(batch) {
            Form::Sheet => (sheet.length(), self.scales[0]),
            Form::Bar => (sheet.length(), self.scales[1]),
            Form::Roll => {
                let span = (ROW_WIDTHS * sheet.width()).max(sheet.length().div_ceil(MOST_ROWS));
                (span, scale(span, sheet.width()))
            }
        };
        self.facts(canvas, batch);
        let mut drawing = SheetDrawing::new(job, batch, self.offcuts, scale);
        for row in 0..sheet.length().div_ceil(span.max(1)) {
            if row > 0 {
                between(canvas, row);
            }
            drawing.draw(canvas, row * span..sheet.length().min((row + 1) * span));
        }
        drawing.legend(canvas);
    }

    fn refuse_too_many(&self, drawn: &[Batch]) -> Result<(), Refusal> {
        let job = self.report.job;
        let pieces = drawn.iter().map(|batch| piece_count(&batch.pattern)).sum::<u128>();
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
        Ok(())
    }

    /// What the lines and the fills mean, as far as these batches have them.
    fn key(&self, canvas: &mut Canvas, drawn: &[Batch]) {
        let job = self.report.job;
        let mut left = SIDE;
        let mut entry = |canvas: &mut Canvas, meaning: &str| {
            canvas.text((left + 25.0, canvas.top), 12.0, "", meaning);
            let frame = [left, canvas.top - 12.0, 20.0, 16.0];
            left += KEY_ENTRY;
            frame
        };
        let cuts = drawn.iter().flat_map(|batch| cut_lines::of(job, batch));
        let stages = cuts.map(|cut| cut.stage).fold(2, usize::max);
        let mut lines = CUTS[..stages.min(CUTS.len())].to_vec();
        let mut items = drawn.iter().flat_map(|batch| batch.pattern.uses());
        if items.any(|(item, _)| job.items[item].edges.iter().any(|band| !band.is_empty())) {
            lines.push(("banded edge", BAND));
        }
        for (meaning, style) in lines {
            let [x, y, width, height] = entry(canvas, meaning);
            canvas.line((x, y + height / 2.0), (x + width, y + height / 2.0), style);
        }
        let mut fill = |canvas: &mut Canvas, meaning: &str, style: &str| {
            let frame = entry(canvas, meaning);
            canvas.rectangle(frame, style, "");
            frame
        };
        fill(canvas, "waste", &canvas.waste());
        if drawn.iter().any(|batch| self.offcuts.is_some_and(|all| all.on(batch).next().is_some()))
        {
            fill(canvas, "offcut", OFFCUT);
        }
        if drawn.iter().any(|batch| job.has_defects(batch)) {
            fill(canvas, "defect", DEFECT);
        }
        let [x, y, ..] = fill(canvas, "turned", &format!(r#"fill="{}" {OUTLINE}"#, FILLS[0]));
        canvas.corner([x, y, 24.0, 24.0]);
        canvas.top += 1.4 * LINE;
    }

    fn facts(&self, canvas: &mut Canvas, batch: &Batch) {
        let job = self.report.job;
        let pieces = counted(piece_count(&batch.pattern), "piece");
        let mut facts =
            format!("{pieces}, {:.2}% used", job.used_share(std::slice::from_ref(batch)));
        if job.form(batch) != Form::Bar {
            let side = direction_name(batch.pattern.first_cut());
            facts += &format!(", first cuts along the {side}");
        }
        if let kerf @ 1.. = job.options.rules.kerf {
            facts += &format!(", kerf {}", job.reading(kerf));
        }
        facts.extend(job.margins(batch.size).map(|margins| format!(", margin {margins}")));
        canvas.text((SIDE, canvas.top), 13.0, "", &facts);
        canvas.top += 0.5 * LINE;
    }
}
