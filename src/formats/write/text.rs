//! The report as plain text: the result and its proof first, then the cuts.

use super::document::Document;
use super::layout::Section;
use super::offcuts::Offcuts;
use super::report::Report;
use super::steps;
use super::summary::Summary;
use super::words::rounding_remark;

impl Report<'_> {
    /// The first lines of [`text`](Self::text): the result, and what is proved.
    pub fn summary(&self) -> String {
        summary_text(Summary::of(self))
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
        sections_text(&steps::of(self.job, batch, &Offcuts::of(self)))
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
