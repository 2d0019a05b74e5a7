//! All that a person reads of a result, as one value. The text, the printout and the page render it.

use serde::Serialize;

use super::layout::Section;
use super::offcuts::Offcuts;
use super::report::Report;
use super::summary::Summary;
use super::words::capitalised;
use super::{steps, uncut};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Document {
    pub summary: Summary,
    /// One for each batch.
    pub patterns: Vec<PatternSteps>,
    pub left_uncut: Option<Section>,
    pub not_cut: Option<Section>,
}

#[derive(Serialize)]
pub(super) struct PatternSteps {
    /// "Pattern 2: 3 sheets, 91.20% used". A single sheet has none.
    pub title: Option<String>,
    /// "Sheets 4 to 6, 3 alike: 2440 x 1220 mm".
    pub sheets: String,
    pub steps: Vec<Section>,
}

impl Document {
    pub fn of(report: &Report, offcuts: &Offcuts) -> Self {
        let job = report.job;
        let is_mixed = job.is_mixed();
        let mut patterns = Vec::new();
        for ((batch, numbers), pattern) in report.numbered_batches(" to ").zip(1..) {
            let stock = job.sheet_title(batch);
            let amount = job.amount(batch.sheets.into(), batch);
            let size = if is_mixed { format!(" of {stock}") } else { String::new() };
            let share = job.used_share(std::slice::from_ref(batch));
            let title = format!("Pattern {pattern}: {amount}{size}, {share:.2}% used");
            let form = capitalised(job.form(batch));
            let sheets = match batch.sheets {
                1 => format!("{form} {numbers}: {stock}"),
                count => format!("{form}s {numbers}, {count} alike: {stock}"),
            };
            let steps = steps::of(job, batch, offcuts);
            patterns.push(PatternSteps { title: report.is_plan().then_some(title), sheets, steps });
        }
        Self {
            summary: Summary::of(report),
            patterns,
            left_uncut: uncut::left_uncut(report),
            not_cut: uncut::not_cut(report),
        }
    }
}

impl Report<'_> {
    /// The report as JSON, for the page to render. Its keys may change with any release.
    #[doc(hidden)]
    pub fn document(&self) -> String {
        crate::json::line(&Document::of(self, &Offcuts::of(self)))
    }
}
