//! What is left after a plan, as a table of sheets: the unused stock, and the usable offcuts.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Report;
use super::csv::{cell, mark};
use crate::formats::materials::Grade;
use crate::formats::{DecimalMark, Entry, Job, Measure, Ratio, Refusal, refusal, sheet_size};
use crate::{Batch, MAX_SIZES};

const COLUMNS: &str = "name,length,width,quantity,cost,material,thickness\n";
/// By default, each side of an offcut is at least its sheet's shorter side over this.
const LEAST_PARTS: u64 = 10;

pub(super) fn table(report: &Report, min_offcut: Option<&str>) -> Result<String, Refusal> {
    let least = min_offcut.map(|text| least_sides(report.job, text)).transpose()?;
    let rows = [unused_stock(report), offcuts(report, least)].concat();
    match rows.len() {
        ..=MAX_SIZES => {
            Ok(mark(rows.iter().map(String::as_str)).to_owned() + COLUMNS + &rows.concat())
        }
        sizes => Err(refusal!(
            "{sizes} sizes are left, and an order takes at most {MAX_SIZES}; ask for larger offcuts"
        )),
    }
}

/// In whole steps, rounded up.
pub(crate) fn least_sides(job: &Job, text: &str) -> Result<[u128; 2], Refusal> {
    let steps = |side: Measure| {
        let steps = side.in_unit(job.unit)?.times(Ratio::whole(job.size(1_u64).denominator()))?;
        Some(steps.numerator().div_ceil(steps.denominator()))
    };
    let sides = sheet_size(text).map_err(|refusal| refusal.at("the least offcut"))?;
    if job.unit.is_none() && sides[0].unit.is_some() {
        return Err(refusal!("the least offcut has a unit, and the list has none"));
    }
    Ok(sides.map(|side| steps(side).unwrap_or(u128::MAX)))
}

fn unused_stock(report: &Report) -> Vec<String> {
    let (job, mut used) = (report.job, vec![0_u64; report.job.sheets.len()]);
    report
        .batches
        .iter()
        .for_each(|batch| used[batch.size] = used[batch.size].saturating_add(batch.sheets));
    let left = |(size, entry): (usize, &Entry)| {
        let count = entry.demand.map(|count| count.saturating_sub(used[size]));
        let cost = if job.has_costs {
            Some(job.cost(job.order.sheets()[size].cost()))
        } else {
            entry.value
        };
        let sides = entry.sides.map(|side| Measure { unit: side.unit.or(job.unit), ..side });
        let (name, grades) =
            (entry.name.as_deref().unwrap_or(""), grade_cells([&entry.material, &entry.thickness]));
        (count != Some(0)).then(|| row(name, sides, count, cost, &grades))
    };
    job.sheets.iter().enumerate().filter_map(left).collect()
}

/// Material by material, the largest first. A length is along its sheet's, and so along the grain.
fn offcuts(report: &Report, least: Option<[u128; 2]>) -> Vec<String> {
    let (job, mut counts) = (report.job, BTreeMap::<_, u64>::new());
    for batch @ Batch { size, pattern, sheets } in &report.batches {
        let (sheet, grades) = (job.sheet(*size), grade_cells(job.grades(batch)));
        let usual = sheet.length().min(sheet.width()).div_ceil(LEAST_PARTS).into();
        let [long, wide] = least.unwrap_or([usual; 2]);
        for (length, width, count) in pattern.remnants(sheet, job.order.items(), &job.options.rules)
        {
            if u128::from(length) >= long && u128::from(width) >= wide {
                let total = counts
                    .entry((grades.clone(), Reverse((length * width, length, width))))
                    .or_default();
                *total = total.saturating_add(count.saturating_mul(*sheets));
            }
        }
    }
    let offcuts = counts.into_iter().map(|((grades, Reverse((_, length, width))), count)| {
        let sides = [length, width].map(|side| Measure { amount: job.size(side), unit: job.unit });
        row("Offcut", sides, Some(count), Some(Ratio::ZERO), &grades)
    });
    offcuts.collect()
}

fn grade_cells([material, thickness]: [&Grade; 2]) -> String {
    format!(
        "{},{}",
        cell(&material.text),
        thickness.size.map_or_else(|| cell(&thickness.text), exact)
    )
}

fn row(
    name: &str,
    sides: [Measure; 2],
    count: Option<u64>,
    cost: Option<Ratio>,
    grades: &str,
) -> String {
    let ([length, width], count) =
        (sides.map(exact), count.map_or_else(String::new, |count| count.to_string()));
    let cost = cost.map_or_else(String::new, |cost| exact(Measure::bare(cost)));
    format!("{},{length},{width},{count},{cost},{grades}\n", cell(name))
}

/// With a further 0 where the point could be read as grouping thousands.
fn exact(size: Measure) -> String {
    let (number, text) = (Measure::bare(size.amount).to_string(), size.to_string());
    let is_in_doubt = number.contains('.') && DecimalMark::shown_by(&number).is_none();
    if is_in_doubt { text.replacen(&number, &format!("{number}0"), 1) } else { text }
}
