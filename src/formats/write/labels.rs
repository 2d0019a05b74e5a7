//! Labels for the pieces or the parts, and for the kept offcuts, in the order of cutting, on pages of two by seven.

use twocut_problem::{Batch, Form};

use super::banding;
use super::choices::Labels;
use super::offcuts::{Kept, Offcuts};
use super::report::{Report, piece_count};
use super::tables::CutPart;
use super::words::{capitalised, escape, prefixed};
use crate::text::shortened;
use crate::{Job, counted};

/// A page has so many labels.
const PER_PAGE: usize = 14;
/// A name is cut short after so many characters, which is more than a label has room for.
const NAME_CHARACTERS: usize = 120;
/// The small print is cut short after so many characters, which is also more than fits.
const DETAIL_CHARACTERS: usize = 240;

/// What a label says of a part or an offcut, wherever that lies. All of it is HTML.
struct Label {
    class: &'static str,
    name: String,
    size: String,
    board: String,
    details: String,
}

impl Label {
    fn of_a_part(job: &Job, item: usize, batch: &Batch) -> Self {
        let entry = &job.items[item];
        let name = match entry.name.as_ref().map(|name| shortened(name, NAME_CHARACTERS)) {
            Some(name) => format!("#{} <bdi>{}</bdi>", entry.number, escape(&name)),
            None => format!("Part {}", entry.number),
        };
        let mut details = vec![
            prefixed("Finished ", job.finished_size_of(item)),
            banding::of_item(entry),
            prefixed("Match ", entry.matching.as_ref()),
        ];
        for (heading, text) in &entry.details {
            let colon = if heading.is_empty() { "" } else { ": " };
            details.push(format!("{heading}{colon}{text}"));
        }
        Self {
            class: "label",
            name,
            size: job.with_unit(job.size_of(item)),
            board: escape(&job.board(batch)),
            details: small_print(job, &details),
        }
    }

    fn of_an_offcut(job: &Job, kept: &Kept) -> Self {
        let defect = (!kept.defects.is_empty()).then(|| "It has a defect".to_owned());
        Self {
            class: "label kept",
            name: kept.name(),
            size: kept.size(job),
            board: escape(&job.board(kept.source.batch)),
            details: small_print(job, defect.as_slice()),
        }
    }

    /// `place` says where it is cut from.
    fn html(&self, place: &str) -> String {
        let Self { class, name, size, board, details } = self;
        format!(
            "<div class=\"{class}\"><b>{name}</b><p><strong>{size}</strong> <bdi>{board}</bdi></p>\
             <p>{place}</p><small>{details}</small></div>\n"
        )
    }
}

/// The job's title, and then the details.
fn small_print(job: &Job, details: &[String]) -> String {
    let texts = job.title.iter().chain(details).filter(|text| !text.is_empty());
    escape(&shortened(&Vec::from_iter(texts.map(String::as_str)).join("; "), DETAIL_CHARACTERS))
}

/// ". Grain along 720", if the batch's material has a grain. That runs along a sheet's length.
fn grain(report: &Report, batch: &Batch, length: u64) -> String {
    let is_said = report.has_grain(batch) && report.job.form(batch) != Form::Bar;
    prefixed(". Grain along ", is_said.then(|| report.job.reading(length)))
}

pub(super) fn pages(report: &Report, offcuts: &Offcuts, labels: Labels) -> String {
    let labels = match labels {
        Labels::Piece => for_each_piece(report, offcuts),
        Labels::Part => for_each_part(report, offcuts),
        Labels::None => Vec::new(),
    };
    let page = |labels: &[String]| {
        format!("<section class=\"labels\"><div>\n{}</div></section>\n", labels.concat())
    };
    labels.chunks(PER_PAGE).map(page).collect()
}

fn for_each_piece(report: &Report, offcuts: &Offcuts) -> Vec<String> {
    let job = report.job;
    let mut labels = Vec::new();
    for numbered in report.numbered_batches().filter(|numbered| piece_count(numbered.batch) > 0) {
        let batch = numbered.batch;
        let form = job.form(batch);
        // Each label of one sheet, with what follows the sheet's number.
        let mut on_a_sheet = Vec::new();
        for piece in job.placements(batch) {
            let strip = prefixed(", strip ", (form != Form::Bar).then_some(piece.strip + 1));
            let turned = if piece.rotated { " (turned)" } else { "" };
            let place = strip + &grain(report, batch, piece.length) + turned;
            on_a_sheet.push((Label::of_a_part(job, piece.item, batch), place));
        }
        for (_, kept) in offcuts.on(batch).take_while(|_| report.is_plan()) {
            on_a_sheet.push((Label::of_an_offcut(job, kept), grain(report, batch, kept.length)));
        }
        for sheet in numbered.first_sheet..=numbered.last_sheet {
            for (label, place) in &on_a_sheet {
                labels.push(label.html(&format!("{} {sheet}{place}", capitalised(form))));
            }
        }
    }
    labels
}

/// The parts come as their stacks are begun, and then the offcuts.
fn for_each_part(report: &Report, offcuts: &Offcuts) -> Vec<String> {
    let job = report.job;
    let mut parts = CutPart::all(report);
    parts.sort_by_key(|part| part.sources[0].first_sheet);
    let mut labels = Vec::new();
    for part in parts {
        let item = &job.order.items()[part.item];
        let mut place = counted(part.pieces, "piece");
        // The pieces of a part that may turn need not all lie the same way.
        if !job.options.rules.may_turn(item) {
            place += &grain(report, part.batch(), item.length());
        }
        let label = Label::of_a_part(job, part.item, part.batch());
        let form = job.form(part.batch());
        labels.push(label.html(&format!("{place}. On {form} {}", part.sheet_numbers())));
    }
    for kept in offcuts.all().take_while(|_| report.is_plan()) {
        let place = counted(kept.count, "piece") + &grain(report, kept.source.batch, kept.length);
        labels.push(Label::of_an_offcut(job, kept).html(&place));
    }
    labels
}
