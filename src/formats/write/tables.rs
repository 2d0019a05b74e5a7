//! The tables on the printout's first page: the stock to take, and the checklist of the parts.

use std::collections::{BTreeMap, BTreeSet};

use twocut_problem::{Batch, Form};

use super::banding;
use super::layout::{Table, table};
use super::names::{NAME_CHARACTERS, items_of};
use super::report::{NumberedBatch, Outcome, Purchase, Report};
use super::words::{detail, detail_headings, or_empty};
use crate::Entry;
use crate::text::shortened;

/// The checklist has room for so many of the list's other columns.
const MOST_TELLING_COLUMNS: usize = 2;
/// Only so many of the list's other columns are tried for that.
const MOST_TRIED_COLUMNS: usize = 24;

/// What to buy and what to take from the rack. A line without a size is a total.
pub(super) fn purchases(report: &Report) -> Table {
    let job = report.job;
    let purchases = report.purchases();
    let price = |cost: u128| or_empty(job.has_costs.then(|| job.cost_text(cost)));
    let total_line = |amount: String, board: String, cost: u128| {
        vec![amount, String::new(), board, String::new(), String::new(), price(cost)]
    };
    let material = |purchase: &Purchase| purchase.batch.material(&job.order);
    let mut rows = Vec::new();
    for of_a_material in purchases.chunk_by(|one, next| material(one) == material(next)) {
        let mut total = 0;
        for &Purchase { units, batch } in of_a_material {
            let stock = &job.order.sheets()[batch.size];
            let origin = if job.sheets[batch.size].is_offcut() { " from the rack" } else { "" };
            let cost = units * u128::from(stock.cost());
            let each = (stock.form() != Form::Roll).then(|| price(stock.cost().into()));
            rows.push(vec![
                job.amount(stock.form(), units) + origin,
                job.sheet_extent(batch.size),
                job.board(batch),
                shortened(stock.name().unwrap_or(""), NAME_CHARACTERS),
                or_empty(each),
                price(cost),
            ]);
            total += cost;
        }
        if job.has_costs && (2..purchases.len()).contains(&of_a_material.len()) {
            rows.push(total_line(String::new(), job.board(of_a_material[0].batch), total));
        }
    }
    if let (Outcome::Order { cost, .. }, 2..) = (report.outcome, purchases.len()) {
        rows.push(total_line(report.stock_count() + " in all", String::new(), cost));
    }
    table(&["Take", "Size", "Material", "Name", "Each", "Cost"], 2, rows)
}

/// An item that is cut, with where its pieces come from.
pub(super) struct CutPart<'a> {
    pub item: usize,
    pub pieces: u128,
    /// The batches that have it, in the order of cutting. There is at least one.
    pub sources: Vec<NumberedBatch<'a>>,
}

impl<'a> CutPart<'a> {
    /// In the list's order.
    pub fn all(report: &'a Report) -> Vec<Self> {
        let mut sources = BTreeMap::<usize, Vec<NumberedBatch>>::new();
        for numbered in report.numbered_batches() {
            for item in BTreeSet::from_iter(items_of(numbered.batch)) {
                sources.entry(item).or_default().push(numbered);
            }
        }
        let pieces = report.pieces();
        let part = |(item, sources)| Self { item, pieces: pieces[&item], sources };
        sources.into_iter().map(part).collect()
    }

    pub fn batch(&self) -> &'a Batch {
        self.sources[0].batch
    }

    /// The numbers of its sheets: "1-3, 5".
    pub fn sheet_numbers(&self) -> String {
        let series = (self.sources)
            .chunk_by(|one, next| one.last_sheet.saturating_add(1) == next.first_sheet);
        let numbers = series.map(|series| {
            let first = series[0].first_sheet;
            let last = series[series.len() - 1].last_sheet;
            if first == last { first.to_string() } else { format!("{first}-{last}") }
        });
        Vec::from_iter(numbers).join(", ")
    }
}

/// Each part that is cut, with a box to tick and the sheets that it is on.
pub(super) fn checklist(report: &Report) -> Table {
    let job = report.job;
    let parts = CutPart::all(report);
    let telling = telling_columns(&Vec::from_iter(parts.iter().map(|part| &job.items[part.item])));
    let boards = BTreeSet::from_iter(parts.iter().map(|part| job.board(part.batch())));
    let has_materials = boards.len() > 1;
    let forms = BTreeSet::from_iter(parts.iter().map(|part| job.form(part.batch()).to_string()));
    // A size stays on one line.
    let unbroken = |size: String| size.replace(' ', "\u{a0}");
    let row = |part: &CutPart| {
        let entry = &job.items[part.item];
        let mut cells = vec!["☐".to_owned(), job.numbered(part.item)];
        cells.extend(
            telling.iter().map(|heading| shortened(&detail(entry, heading), NAME_CHARACTERS)),
        );
        cells.extend([
            part.pieces.to_string(),
            unbroken(job.size_of(part.item)),
            unbroken(or_empty(job.finished_size_of(part.item))),
            or_empty(has_materials.then(|| job.board(part.batch()))),
            banding::of_item(entry),
            part.sheet_numbers(),
        ]);
        cells
    };
    let mut headings = vec![String::new(), "Part".to_owned()];
    headings.extend(telling.iter().map(|heading| shortened(heading, NAME_CHARACTERS)));
    headings.extend(["Pieces", "Cut size", "Finished", "Material", "Edges"].map(String::from));
    headings.push(format!("On {}", Vec::from_iter(forms).join(" or ")));
    table(&headings, 2, parts.iter().map(row).collect())
}

/// The headings of the columns that best tell parts of one name apart, such as "Cabinet". Of equals it is the first.
fn telling_columns<'a>(parts: &[&'a Entry]) -> Vec<&'a str> {
    let named = Vec::from_iter(parts.iter().copied().filter(|part| part.name.is_some()));
    let distinct_rows = |headings: &[&str]| {
        let cells = |part| Vec::from_iter(headings.iter().map(|heading| detail(part, heading)));
        BTreeSet::from_iter(named.iter().map(|part| (&part.name, cells(part)))).len()
    };
    let headings = Vec::from_iter(detail_headings(named.iter().copied()).take(MOST_TRIED_COLUMNS));
    let mut chosen = Vec::new();
    while chosen.len() < MOST_TELLING_COLUMNS {
        let extended = headings.iter().rev().map(|&heading| [&chosen[..], &[heading]].concat());
        match extended.max_by_key(|columns| distinct_rows(columns)) {
            Some(best) if distinct_rows(&best) > distinct_rows(&chosen) => chosen = best,
            _ => break,
        }
    }
    chosen
}
