//! What is left after a plan, as a table of sheets: the unused stock, and the usable offcuts.

use twocut_problem::{Form, MAX_SIZES};

use super::csv::{self, exact, optional};
use super::offcuts::{self, Kept, Offcuts, Rectangle};
use super::report::Report;
use super::words::{margins, or_empty};
use crate::text::guarded;
use crate::{Entry, Job, Measure, Ratio, Refusal, refusal};

/// The table always starts with these columns.
pub(crate) const COLUMNS: &[&str] =
    &["name", "length", "width", "quantity", "cost", "material", "thickness"];
/// These columns follow where a row needs them.
const FURTHER_COLUMNS: [&str; 3] = ["margin", "defects", "section"];

pub(super) fn table(report: &Report) -> Result<String, Refusal> {
    let kept = Vec::from_iter(Offcuts::of(report).all().map(|kept| offcut(report.job, kept)));
    let entries = [unused_stock(report, kept.is_empty()), kept].concat();
    let sizes = entries.len();
    if sizes > MAX_SIZES {
        return Err(refusal!(
            "{sizes} sizes are left, and an order takes at most {MAX_SIZES}; ask for larger offcuts"
        ));
    }
    let headings = [COLUMNS, &FURTHER_COLUMNS].concat();
    Ok(csv::file(&headings, COLUMNS.len(), entries.iter().map(row).collect()))
}

/// The next job may have another unit, so a bare size gets that of this one.
fn with_unit(job: &Job, size: Measure) -> Measure {
    Measure { unit: size.unit.or(job.unit), ..size }
}

/// With `keeps_highest`, the offcut with the highest number stays even if it is used up, so that no number comes twice.
fn unused_stock(report: &Report, keeps_highest: bool) -> Vec<Entry> {
    let job = report.job;
    let mut stock = job.sheets.clone();
    for batch in report.batches.iter().filter(|batch| job.form(batch) != Form::Roll) {
        if let Some(count) = &mut stock[batch.size].demand {
            *count = count.saturating_sub(batch.sheets);
        }
    }
    for (entry, planned) in stock.iter_mut().zip(job.order.sheets()) {
        if job.has_costs && entry.form != Form::Roll {
            entry.value = Some(job.cost(planned.cost()));
        }
        let margins = entry.margins.iter_mut().flatten();
        for size in entry.sides.iter_mut().chain(margins).chain(entry.defects.as_flattened_mut()) {
            *size = with_unit(job, *size);
        }
    }
    let highest = stock.iter().filter_map(offcuts::number_of).max().filter(|_| keeps_highest);
    let is_highest = |entry: &Entry| highest.is_some() && offcuts::number_of(entry) == highest;
    stock.retain(|entry| entry.demand != Some(0) || is_highest(entry));
    stock
}

/// A length is along its sheet's, and so along the grain. It has been trimmed, so it has no margin.
fn offcut(job: &Job, kept: &Kept) -> Entry {
    let batch = kept.source.batch;
    let size = |steps: u64| Measure { amount: job.size(steps), unit: job.unit };
    let defect = |&Rectangle { x, y, length, width }| [x, y, length, width].map(size);
    let [material, thickness] = job.grades(batch).map(Clone::clone);
    Entry {
        name: Some(kept.name()),
        // What is left of a roll is a sheet.
        form: if job.form(batch) == Form::Bar { Form::Bar } else { Form::Sheet },
        demand: Some(kept.count),
        value: Some(Ratio::ZERO),
        material,
        thickness,
        margins: Some([Measure::bare(Ratio::ZERO); 4]),
        defects: kept.defects.iter().map(defect).collect(),
        section: job.section(batch).map(|width| with_unit(job, width)),
        ..Entry::new("", [kept.length, kept.width].map(size))
    }
}

fn row(entry: &Entry) -> Vec<String> {
    let defect = |sizes: &[Measure; 4]| match sizes.map(exact) {
        [x, _, length, _] if entry.form == Form::Bar => format!("{x},{length}"),
        [x, y, length, width] => format!("{x},{y},{length}x{width}"),
    };
    let cost = optional(entry.value.map(Measure::bare));
    let mut cells = csv::first_cells(entry, or_empty(entry.demand), cost);
    cells.push(Vec::from_iter(margins(entry).iter().copied().map(exact)).join(";"));
    cells.push(guarded(&Vec::from_iter(entry.defects.iter().map(defect)).join(";")));
    cells.push(optional(entry.section));
    cells
}
