//! A label for each piece and each kept offcut, in the order of cutting, on pages of two by seven.

use super::offcuts::{self, Kept, Offcuts};
use super::{Report, banding, capitalised, escape};
use crate::Job;
use crate::text::shortened;
use twocut_problem::{Form, Placement};

const PER_PAGE: usize = 14;
/// More than a label has room for.
const NAME_CHARACTERS: usize = 120;
const DETAIL_CHARACTERS: usize = 240;

/// The label before the number of its sheet, and after it.
type Label = (String, String);

pub(super) fn pages(report: &Report, offcuts: &Offcuts) -> String {
    let (job, mut labels, mut sheet) = (report.job, Vec::new(), 0_u64);
    for batch in report.batches.iter().filter(|batch| batch.pattern.uses().next().is_some()) {
        let (board, form) = (escape(&job.board(batch)), job.form(batch));
        let pieces = job.placements(batch).map(|piece| of_a_piece(job, &piece, (&board, form)));
        let kept = offcuts
            .on(batch)
            .filter(|_| report.is_plan())
            .map(|own| of_an_offcut(job, own.1, (&board, form)));
        let texts = Vec::from_iter(pieces.chain(kept));
        for _ in (0..batch.sheets).take_while(|_| !texts.is_empty()) {
            sheet += 1;
            labels.extend(texts.iter().map(|(before, after)| format!("{before}{sheet}{after}")));
        }
    }
    let page = |labels: &[String]| {
        format!("<section class=\"labels\"><div>\n{}</div></section>\n", labels.concat())
    };
    labels.chunks(PER_PAGE).map(page).collect()
}

/// `name` and `board` are escaped.
fn label(
    job: &Job,
    class: &str,
    [name, size]: [&str; 2],
    (board, form): (&str, Form),
    place: &str,
    details: &[String],
) -> Label {
    let details = job.title.iter().chain(details).filter(|own| !own.is_empty()).map(String::as_str);
    let (details, form) = (
        escape(&shortened(&Vec::from_iter(details).join("; "), DETAIL_CHARACTERS)),
        capitalised(&form.to_string()),
    );
    (
        format!(
            r#"<div class="{class}"><b>{name}</b><p><strong>{size}</strong> <bdi>{board}</bdi></p><p>{form} "#
        ),
        format!("{place}</p><small>{details}</small></div>\n"),
    )
}

fn of_a_piece(job: &Job, piece: &Placement, stock: (&str, Form)) -> Label {
    let entry = &job.items[piece.item];
    let name = match &entry.name {
        Some(name) => {
            format!("#{} <bdi>{}</bdi>", entry.number, escape(&shortened(name, NAME_CHARACTERS)))
        }
        None => format!("Part {}", entry.number),
    };
    let detail = |(heading, text): &(String, String)| {
        if heading.is_empty() { text.clone() } else { format!("{heading}: {text}") }
    };
    let own = [
        job.finished_size_of(piece.item)
            .map_or_else(String::new, |size| format!("Finished {size}")),
        banding::of_item(entry),
        entry.matching.as_ref().map_or_else(String::new, |word| format!("Match {word}")),
    ];
    // A sheet's grain runs along its length.
    let place = match stock.1 {
        Form::Bar => String::new(),
        _ => format!(
            ", strip {}. Grain along {}{}",
            piece.strip + 1,
            job.reading(piece.length),
            if piece.rotated { " (turned)" } else { "" }
        ),
    };
    let size = job.size_of(piece.item) + &job.unit_suffix();
    label(
        job,
        "label",
        [&name, &size],
        stock,
        &place,
        &Vec::from_iter(own.into_iter().chain(entry.details.iter().map(detail))),
    )
}

fn of_an_offcut(job: &Job, kept: &Kept, stock: (&str, Form)) -> Label {
    let ((length, width), defects) =
        (kept.sides, (!kept.defects.is_empty()).then(|| "It has a defect".to_owned()));
    let place = if stock.1 == Form::Bar {
        String::new()
    } else {
        format!(". Grain along {}", job.reading(length))
    };
    label(
        job,
        "label kept",
        [&offcuts::name(kept.number), &job.extent(stock.1, length, width)],
        stock,
        &place,
        defects.as_slice(),
    )
}
