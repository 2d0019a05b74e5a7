//! All that a person reads of a result, as one value, and its plain text. The printout and the page render it too.

use serde::Serialize;

use super::layout::Section;
use super::offcuts::Offcuts;
use super::report::{NumberedBatch, Report};
use super::summary::Summary;
use super::words::{capitalised, rounding_remark};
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
    /// The heading in the text: "Pattern 2: 3 sheets, 91.20% used (sheets 4 to 6)". A single sheet has none.
    pub title: Option<String>,
    /// The heading above a diagram: "Sheets 4 to 6, 3 alike: 2440 x 1220 mm".
    pub sheets: String,
    pub steps: Vec<Section>,
}

impl Document {
    pub fn of(report: &Report, offcuts: &Offcuts) -> Self {
        let job = report.job;
        let is_mixed = job.is_mixed();
        let pattern = |numbered: NumberedBatch| {
            let NumberedBatch { batch, pattern_number, .. } = numbered;
            let stock = job.sheet_title(batch);
            let units = job.units(batch);
            let amount = if is_mixed {
                job.titled_amount(batch, units)
            } else {
                job.amount(job.form(batch), units)
            };
            let share = job.used_share([batch]);
            let sheets = numbered.sheets(job);
            let title = format!("Pattern {pattern_number}: {amount}, {share:.2}% used ({sheets})");
            let alike =
                if batch.sheets > 1 { format!(", {} alike", batch.sheets) } else { String::new() };
            PatternSteps {
                title: report.is_plan().then_some(title),
                sheets: format!("{}{alike}: {stock}", capitalised(sheets)),
                steps: steps::of(report, batch, offcuts),
            }
        };
        Self {
            summary: Summary::of(report, offcuts),
            patterns: report.numbered_batches().map(pattern).collect(),
            left_uncut: uncut::left_uncut(report),
            not_cut: uncut::not_cut(job),
        }
    }
}

impl Report<'_> {
    /// The first lines of [`text`](Self::text): the result, and what is proved.
    pub fn summary(&self) -> String {
        summary_text(Summary::of(self, &Offcuts::of(self)))
    }

    /// The summary, and each pattern's cuts in the order that they are made.
    pub fn text(&self) -> String {
        let document = Document::of(self, &Offcuts::of(self));
        let mut paragraphs = vec![summary_text(document.summary)];
        for pattern in document.patterns {
            let title = pattern.title.map_or_else(String::new, |title| title + "\n");
            paragraphs.push(title + &sections_text(&pattern.steps));
        }
        let left_out = document.left_uncut.iter().chain(&document.not_cut);
        paragraphs.extend(left_out.map(Section::to_string));
        let remark = paragraphs.iter().find_map(|paragraph| rounding_remark(paragraph));
        paragraphs.extend(remark.map(|remark| format!("{remark}\n")));
        paragraphs.join("\n")
    }

    /// The cuts of one batch, in the order that they are made.
    #[doc(hidden)]
    pub fn cuts_of(&self, batch: usize) -> String {
        let Some(batch) = self.batches.get(batch) else { return String::new() };
        sections_text(&steps::of(self, batch, &Offcuts::of(self)))
    }

    /// The report as JSON, for the page to render. Its keys may change with any release.
    #[doc(hidden)]
    pub fn document(&self) -> String {
        crate::json::line(&Document::of(self, &Offcuts::of(self)))
    }
}

fn summary_text(summary: Summary) -> String {
    let mut lines = Vec::from_iter(summary.headline.text);
    lines.extend(summary.title.map(|title| format!("Job: {title}")));
    lines.extend(summary.rack.map(|rack| rack + ":"));
    lines.extend(summary.stock.into_iter().filter_map(|fact| Some(format!("  {}", fact.text?))));
    lines.extend(summary.facts.into_iter().filter_map(|fact| fact.text));
    lines.join("\n") + "\n"
}

fn sections_text(sections: &[Section]) -> String {
    sections.iter().map(Section::to_string).collect()
}
