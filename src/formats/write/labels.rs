//! A label for each piece and each kept offcut, in the order of cutting, on pages of two by seven.

use super::banding;
use super::offcuts::{self, Kept, Offcuts};
use super::report::Report;
use super::words::{capitalised, escape};
use crate::Job;
use crate::text::shortened;
use twocut_problem::{Form, Placement};

const PER_PAGE: usize = 14;
/// More than a label has room for.
const NAME_CHARACTERS: usize = 120;
const DETAIL_CHARACTERS: usize = 240;

/// What a label says wherever its piece lies.
struct Label {
    class: &'static str,
    /// In HTML.
    name: String,
    size: String,
    /// What follows the number of its sheet. On a bar that is left out.
    place: String,
    details: Vec<String>,
}

pub(super) fn pages(report: &Report, offcuts: &Offcuts) -> String {
    let job = report.job;
    let mut labels = Vec::new();
    let mut sheet = 0_u64;
    for batch in report.batches.iter().filter(|batch| batch.pattern.uses().next().is_some()) {
        let board = escape(&job.board(batch));
        let form = job.form(batch);
        let mut on_a_sheet =
            Vec::from_iter(job.placements(batch).map(|piece| of_a_piece(job, &piece)));
        if report.is_plan() {
            on_a_sheet.extend(offcuts.on(batch).map(|(_, kept)| of_an_offcut(job, kept, form)));
        }
        for _ in (0..batch.sheets).take_while(|_| !on_a_sheet.is_empty()) {
            sheet += 1;
            for Label { class, name, size, place, details } in &on_a_sheet {
                let details = job.title.iter().chain(details).filter(|text| !text.is_empty());
                let details = Vec::from_iter(details.map(String::as_str)).join("; ");
                let details = escape(&shortened(&details, DETAIL_CHARACTERS));
                let place = if form == Form::Bar { "" } else { place };
                let form = capitalised(form);
                labels.push(format!(
                    "<div class=\"{class}\"><b>{name}</b><p><strong>{size}</strong> <bdi>{board}</bdi></p>\
                     <p>{form} {sheet}{place}</p><small>{details}</small></div>\n"
                ));
            }
        }
    }
    let page = |labels: &[String]| {
        format!("<section class=\"labels\"><div>\n{}</div></section>\n", labels.concat())
    };
    labels.chunks(PER_PAGE).map(page).collect()
}

fn of_a_piece(job: &Job, piece: &Placement) -> Label {
    let entry = &job.items[piece.item];
    let name = match &entry.name {
        Some(name) => {
            format!("#{} <bdi>{}</bdi>", entry.number, escape(&shortened(name, NAME_CHARACTERS)))
        }
        None => format!("Part {}", entry.number),
    };
    let mut details = Vec::new();
    details.extend(job.finished_size_of(piece.item).map(|size| format!("Finished {size}")));
    details.push(banding::of_item(entry));
    details.extend(entry.matching.as_ref().map(|word| format!("Match {word}")));
    for (heading, text) in &entry.details {
        details.push(if heading.is_empty() { text.clone() } else { format!("{heading}: {text}") });
    }
    // A sheet's grain runs along its length.
    let grain = job.reading(piece.length);
    let turned = if piece.rotated { " (turned)" } else { "" };
    let place = format!(", strip {}. Grain along {grain}{turned}", piece.strip + 1);
    let size = job.size_of(piece.item) + &job.unit_suffix();
    Label { class: "label", name, size, place, details }
}

fn of_an_offcut(job: &Job, kept: &Kept, form: Form) -> Label {
    let (length, width) = kept.sides;
    Label {
        class: "label kept",
        name: offcuts::name(kept.number),
        size: job.extent(form, length, width),
        place: format!(". Grain along {}", job.reading(length)),
        details: Vec::from_iter((!kept.defects.is_empty()).then(|| "It has a defect".to_owned())),
    }
}
