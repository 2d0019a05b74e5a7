//! What is left after a plan, as a table of sheets: the unused stock, and the usable offcuts.

use super::Report;
use super::csv::{cell, exact, mark};
use super::offcuts::{self, Kept, Offcuts};
use crate::materials::Grade;
use crate::{Entry, Job, Measure, Ratio, Refusal, refusal};
use twocut_problem::{Form, MAX_SIZES};

/// Its first columns. The others follow where a row needs them.
pub(crate) const COLUMNS: &[&str] =
    &["name", "length", "width", "quantity", "cost", "material", "thickness"];
const FURTHER_COLUMNS: [&str; 3] = ["margin", "defects", "section"];

pub(super) fn table(report: &Report) -> Result<String, Refusal> {
    let kept = Vec::from_iter(Offcuts::of(report).all().map(|own| offcut(report.job, own)));
    let entries = [unused_stock(report, kept.is_empty()), kept].concat();
    if entries.len() > MAX_SIZES {
        return Err(refusal!(
            "{} sizes are left, and an order takes at most {MAX_SIZES}; ask for larger offcuts",
            entries.len()
        ));
    }
    let rows = Vec::from_iter(entries.iter().map(row));
    let is_used = |&at: &usize| at < COLUMNS.len() || rows.iter().any(|row| !row[at].is_empty());
    let used = Vec::from_iter((0..COLUMNS.len() + FURTHER_COLUMNS.len()).filter(is_used));
    let line = |cells: Vec<&str>| Vec::from_iter(used.iter().map(|&at| cells[at])).join(",") + "\n";
    let body: String =
        rows.iter().map(|row| line(row.iter().map(String::as_str).collect())).collect();
    Ok(mark([body.as_str()].into_iter()).to_owned()
        + &line([COLUMNS, &FURTHER_COLUMNS].concat())
        + &body)
}

/// Without a new offcut, the one with the highest number stays even if it is used up, so that no number comes twice.
fn unused_stock(report: &Report, keeps_highest: bool) -> Vec<Entry> {
    let (job, mut used) = (report.job, vec![0_u64; report.job.sheets.len()]);
    report
        .batches
        .iter()
        .for_each(|batch| used[batch.size] = used[batch.size].saturating_add(batch.sheets));
    let number = |entry: &Entry| offcuts::number_in(entry.name.as_deref());
    let highest = job.sheets.iter().filter_map(number).max().filter(|_| keeps_highest);
    let left = |(size, entry): (usize, &Entry)| {
        let demand = entry.demand.map(|count| {
            count.saturating_sub(if entry.form == Form::Roll { 0 } else { used[size] })
        });
        let has_cost = job.has_costs && entry.form != Form::Roll;
        let value =
            if has_cost { Some(job.cost(job.order.sheets()[size].cost())) } else { entry.value };
        let with_unit = |own: Measure| Measure { unit: own.unit.or(job.unit), ..own };
        let (sides, margins) =
            (entry.sides.map(with_unit), entry.margins.map(|own| own.map(with_unit)));
        let defects = entry.defects.iter().map(|own| own.map(with_unit)).collect();
        let stays = demand != Some(0) || (highest.is_some() && number(entry) == highest);
        stays.then(|| Entry { demand, value, sides, margins, defects, ..entry.clone() })
    };
    job.sheets.iter().enumerate().filter_map(left).collect()
}

/// A length is along its sheet's, and so along the grain. It has been trimmed, so it has no margin.
fn offcut(job: &Job, kept: &Kept) -> Entry {
    let (size, [material, thickness]) =
        (|steps: u64| Measure { amount: job.size(steps), unit: job.unit }, job.grades(kept.batch));
    Entry {
        name: Some(offcuts::name(kept.number)),
        form: job.form(kept.batch),
        demand: Some(kept.count),
        value: Some(Ratio::ZERO),
        material: material.clone(),
        thickness: thickness.clone(),
        margins: Some([Measure::bare(Ratio::ZERO); 4]),
        defects: kept.defects.iter().map(|own| own.map(size)).collect(),
        section: job.section(kept.batch),
        ..Entry::new("", [kept.sides.0, kept.sides.1].map(size))
    }
}

fn row(entry: &Entry) -> [String; 10] {
    let optional = |own: Option<Measure>| own.map_or_else(String::new, exact);
    let ([length, width], Grade { size, text }) =
        (entry.given_sides().map(optional), &entry.thickness);
    let margin = |own: [Measure; 4]| {
        if own == [own[0]; 4] { exact(own[0]) } else { own.map(exact).join(";") }
    };
    let defect = |own: &[Measure; 4]| {
        let [x, y, length, width] = own.map(exact);
        if entry.form == Form::Bar {
            format!("{x},{length}")
        } else {
            format!("{x},{y},{length}x{width}")
        }
    };
    [
        cell(entry.name.as_deref().unwrap_or("")),
        length,
        width,
        entry.demand.map_or_else(String::new, |count| count.to_string()),
        optional(entry.value.map(Measure::bare)),
        cell(&entry.material.text),
        size.map_or_else(|| cell(text), exact),
        entry.margins.map_or_else(String::new, margin),
        cell(&Vec::from_iter(entry.defects.iter().map(defect)).join(";")),
        optional(entry.section),
    ]
}
