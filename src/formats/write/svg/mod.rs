//! A cutting diagram to scale, for print: one panel per pattern, each with its legend.

mod canvas;
mod sheet;

use std::ops::Range;

use canvas::{Canvas, LINE, PAGE, SIDE};
use sheet::{BAND, CUTS, DEFECT, FILLS, OFFCUT, OUTLINE, SheetDrawing};

use super::offcuts::Offcuts;
use super::{Report, capitalised, cut_lines, direction_name, piece_count, text};
use crate::{Refusal, counted, refusal};
use twocut_problem::{Batch, Form};

const MAX_PIECES: u128 = 50_000;
/// Only someone else's pattern, with empty strips or stacks, can have more.
const MAX_CUTS: u128 = 10 * MAX_PIECES;
/// The most height for a sheet.
const MAX_HEIGHT: f64 = 1100.0;
/// A roll is drawn in rows that are so many times as long as it is wide, but in no more than that many.
const ROW_WIDTHS: u64 = 3;
const MOST_ROWS: u64 = 400;

/// The sheets of all batches have one scale, whichever of them are drawn, and so have the bars.
pub(super) struct Drawing<'a> {
    report: &'a Report<'a>,
    /// For sheets, and for bars.
    scales: [f64; 2],
}

fn scale(length: u64, width: u64) -> f64 {
    ((PAGE - 2.0 * SIDE) / length as f64).min(MAX_HEIGHT / width as f64)
}

impl<'a> Drawing<'a> {
    pub fn new(report: &'a Report) -> Self {
        let least = |form: Form| {
            let sheets = report
                .batches
                .iter()
                .filter(|own| report.job.form(own) == form)
                .map(|own| report.job.sheet(own));
            sheets
                .map(|own| scale(own.length(), if form == Form::Bar { 0 } else { own.width() }))
                .fold(f64::MAX, f64::min)
        };
        Self { report, scales: [Form::Sheet, Form::Bar].map(least) }
    }

    pub fn file(&self, batches: Range<usize>) -> Result<String, Refusal> {
        let (report, drawn, offcuts) =
            (self.report, &self.report.batches[batches.clone()], &Offcuts::of(self.report));
        self.refuse_too_many(drawn)?;
        let mut canvas = Canvas::new("waste".to_owned(), SIDE);
        self.key(&mut canvas, drawn, offcuts);
        for (index, batch) in batches.zip(drawn) {
            let title = match report.is_plan() {
                true => format!(
                    "Pattern {}: {} of ",
                    index + 1,
                    text::amount(report, batch.sheets.into(), batch)
                ),
                false => capitalised(&report.job.form(batch).to_string()) + " ",
            };
            canvas.text(
                (SIDE, canvas.top),
                17.0,
                r#"font-weight="bold""#,
                &(title + &report.job.sheet_title(batch)),
            );
            canvas.top += LINE;
            self.facts(&mut canvas, batch);
            let (mut sheet, rows) = self.of(batch, offcuts);
            rows.for_each(|row| sheet.draw(&mut canvas, row));
            sheet.legend(&mut canvas);
            canvas.top += LINE;
        }
        Ok(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", canvas.into_element()))
    }

    /// One batch for a printout, which has its heading. Each row of a roll is an element, so that pages can break.
    pub fn inline(&self, index: usize, offcuts: &Offcuts) -> Result<String, Refusal> {
        let (drawn, mut out) = (&self.report.batches[index..=index], String::new());
        self.refuse_too_many(drawn)?;
        let ((mut sheet, rows), mut canvas) =
            (self.of(&drawn[0], offcuts), Canvas::new(format!("waste-{index}"), LINE));
        if self.report.job.form(&drawn[0]) != Form::Bar {
            self.key(&mut canvas, drawn, offcuts);
        }
        self.facts(&mut canvas, &drawn[0]);
        for (number, row) in rows.enumerate() {
            if number > 0 {
                out += &std::mem::replace(
                    &mut canvas,
                    Canvas::new(format!("waste-{index}-{number}"), 0.0),
                )
                .into_element();
            }
            sheet.draw(&mut canvas, row);
        }
        sheet.legend(&mut canvas);
        Ok(out + &canvas.into_element())
    }

    /// A batch's drawing, and the spans of its length that each row has.
    fn of<'s>(
        &'s self,
        batch: &'s Batch,
        offcuts: &'s Offcuts,
    ) -> (SheetDrawing<'s>, impl Iterator<Item = Range<u64>> + use<>) {
        let (job, sheet) = (self.report.job, self.report.job.sheet(batch));
        let (row, scale) = match job.form(batch) {
            Form::Sheet => (sheet.length(), self.scales[0]),
            Form::Bar => (sheet.length(), self.scales[1]),
            Form::Roll => {
                let row = (ROW_WIDTHS * sheet.width()).max(sheet.length().div_ceil(MOST_ROWS));
                (row, scale(row, sheet.width()))
            }
        };
        let rows = (0..sheet.length().div_ceil(row.max(1)))
            .map(move |own| own * row..sheet.length().min((own + 1) * row));
        (
            SheetDrawing::new(job, batch, Some(offcuts).filter(|_| self.report.is_plan()), scale),
            rows,
        )
    }

    fn refuse_too_many(&self, drawn: &[Batch]) -> Result<(), Refusal> {
        let (job, pieces) =
            (self.report.job, drawn.iter().map(|batch| piece_count(&batch.pattern)).sum::<u128>());
        if pieces > MAX_PIECES {
            return Err(refusal!(
                "there are {pieces} pieces to draw, and the limit is {MAX_PIECES}"
            ));
        }
        let cuts = |batch: &Batch| {
            batch
                .pattern
                .cuts_under(job.sheet(batch), job.order.items(), &job.rules(batch.size))
                .count
        };
        match drawn.iter().map(cuts).sum() {
            cuts @ MAX_CUTS.. => {
                Err(refusal!("there are {cuts} cuts to draw, and the limit is {MAX_CUTS}"))
            }
            _ => Ok(()),
        }
    }

    /// What the lines and the fills mean, as far as these batches have them.
    fn key(&self, canvas: &mut Canvas, drawn: &[Batch], offcuts: &Offcuts) {
        const WIDTH: f64 = 104.0;
        let job = self.report.job;
        let stages = drawn
            .iter()
            .flat_map(|batch| cut_lines::of(job, batch))
            .map(|cut| cut.stage)
            .fold(2, usize::max);
        let has_bands = drawn
            .iter()
            .flat_map(|own| own.pattern.uses())
            .any(|own| job.items[own.0].edges.iter().any(|band| !band.is_empty()));
        let has_offcuts =
            self.report.is_plan() && drawn.iter().any(|own| offcuts.on(own).next().is_some());
        let has_defects =
            drawn.iter().any(|own| !job.order.sheets()[own.size].defects().is_empty());
        let mut lefts = (0..).map(|entry| SIDE + WIDTH * f64::from(entry));
        let mut entry = |canvas: &mut Canvas, meaning: &str| {
            let x = lefts.next().unwrap_or(SIDE);
            canvas.text((x + 25.0, canvas.top), 12.0, "", meaning);
            [x, canvas.top - 12.0, 20.0, 16.0]
        };
        let in_key = |style: &str| {
            style
                .split_once("\" ")
                .filter(|own| own.0.starts_with("class"))
                .map_or(style, |own| own.1)
                .to_owned()
        };
        for (meaning, style) in CUTS[..stages.min(CUTS.len())]
            .iter()
            .copied()
            .chain(has_bands.then_some(("banded edge", BAND)))
        {
            let [x, y, width, height] = entry(canvas, meaning);
            canvas.line((x, y + height / 2.0), (x + width, y + height / 2.0), style);
        }
        let (waste, piece) = (canvas.waste(), format!(r#"fill="{}" {OUTLINE}"#, FILLS[0]));
        let fills = [
            (true, "waste", waste),
            (has_offcuts, "offcut", in_key(OFFCUT)),
            (has_defects, "defect", in_key(DEFECT)),
            (true, "turned", piece),
        ];
        let mut last = [0.0; 4];
        for (_, meaning, style) in fills.into_iter().filter(|own| own.0) {
            last = entry(canvas, meaning);
            canvas.rectangle(last, &style, "");
        }
        canvas.corner([last[0], last[1], 24.0, 24.0]);
        canvas.top += 1.4 * LINE;
    }

    fn facts(&self, canvas: &mut Canvas, batch: &Batch) {
        let (job, pattern) = (self.report.job, &batch.pattern);
        let share = job.used_share(std::slice::from_ref(batch));
        let mut facts = format!("{}, {share:.2}% used", counted(piece_count(pattern), "piece"));
        facts
            .extend((job.form(batch) != Form::Bar).then(|| {
                format!(", first cuts along the {}", direction_name(pattern.first_cut()))
            }));
        facts.extend(
            Some(job.options.rules.kerf)
                .filter(|&own| own > 0)
                .map(|own| format!(", kerf {}", job.reading(own))),
        );
        facts.extend(job.margins(batch.size).map(|margins| format!(", margin {margins}")));
        canvas.text((SIDE, canvas.top), 13.0, "", &facts);
        canvas.top += 0.5 * LINE;
    }
}
