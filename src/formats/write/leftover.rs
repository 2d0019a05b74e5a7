//! What is left after a plan, as a table of sheets: the unused stock, and the usable offcuts.

use super::csv::{self, exact, optional};
use super::offcuts::{self, Kept, Offcuts};
use super::report::Report;
use super::words::{margins, or_empty};
use crate::text::guarded;
use crate::{Entry, Job, Measure, Ratio, Refusal, refusal};
use twocut_problem::{Form, MAX_SIZES};

/// Its first columns. The others follow where a row needs them.
pub(crate) const COLUMNS: &[&str] =
    &["name", "length", "width", "quantity", "cost", "material", "thickness"];
const FURTHER_COLUMNS: [&str; 3] = ["margin", "defects", "section"];

impl Report<'_> {
    /// The stock that is not used and every usable offcut, as a table of sheets for the next job.
    /// [`with_min_offcut`](Self::with_min_offcut) says which are usable.
    ///
    /// # Errors
    /// The table would have more sizes than an order can.
    pub fn leftover(&self) -> Result<String, Refusal> {
        let kept = Vec::from_iter(Offcuts::of(self).all().map(|kept| offcut(self.job, kept)));
        let entries = [unused_stock(self, kept.is_empty()), kept].concat();
        let sizes = entries.len();
        if sizes > MAX_SIZES {
            return Err(refusal!(
                "{sizes} sizes are left, and an order takes at most {MAX_SIZES}; ask for larger offcuts"
            ));
        }
        let headings = [COLUMNS, &FURTHER_COLUMNS].concat();
        Ok(csv::file(&headings, COLUMNS.len(), entries.iter().map(row).collect()))
    }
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
