//! The edge banding that a result takes.

use std::collections::BTreeMap;

use super::report::Report;
use crate::banding::EDGE_NAMES;
use crate::text::shortened;
use crate::{Entry, Job, Measure, Ratio, Unit};

impl Report<'_> {
    /// Each band with the finished lengths of its edges, added up, in the order that the list first has them.
    pub fn edge_banding(&self) -> Vec<(&str, Ratio)> {
        let mut totals = BTreeMap::new();
        for (item, count) in self.pieces() {
            let [_, finished] = self.job.parts[item];
            let edges = self.job.items[item].edges.iter().enumerate();
            for (edge, band) in edges.filter(|(_, band)| !band.is_empty()) {
                let position = totals.len();
                let (_, total) = totals.entry(band.as_str()).or_insert((position, Ratio::ZERO));
                let more = finished[edge / 2].times(Ratio::whole(count));
                *total = more.and_then(|more| total.plus(more)).unwrap_or(Ratio::whole(u128::MAX));
            }
        }
        let mut totals = Vec::from_iter(totals);
        totals.sort_by_key(|&(_, (position, _))| position);
        totals.into_iter().map(|(band, (_, total))| (band, total)).collect()
    }
}

/// A long length in metres or feet, rounded up to a tenth.
pub(super) fn long_length(job: &Job, length: Ratio) -> String {
    let unit = job.unit.map(Unit::for_long_lengths);
    match unit.zip(Measure { amount: length, unit: job.unit }.in_unit(unit)) {
        Some((unit, own)) => {
            format!("{:.1} {}", (10.0 * own.approximate() - 1e-9).ceil() / 10.0, unit.symbol())
        }
        None => job.tape.reading(length),
    }
}

/// "L1, L2: Oak 2mm; W1: ABS", or nothing.
pub(super) fn of_item(item: &Entry) -> String {
    let edges = &item.edges;
    let firsts = edges
        .iter()
        .enumerate()
        .filter(|(at, band)| !band.is_empty() && !edges[..*at].contains(band));
    let text = |(_, band): (usize, &String)| {
        let names = EDGE_NAMES.iter().zip(edges).filter(|own| own.1 == band).map(|own| *own.0);
        format!("{}: {}", Vec::from_iter(names).join(", "), shortened(band, 40))
    };
    Vec::from_iter(firsts.map(text)).join("; ")
}
