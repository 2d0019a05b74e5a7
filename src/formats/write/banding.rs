//! The edge banding that a result takes.

use std::collections::BTreeMap;

use super::report::Report;
use super::words::rounded_up;
use crate::banding::EDGE_NAMES;
use crate::tape::Tape;
use crate::text::shortened;
use crate::{Entry, Job, Measure, Ratio, Unit};

/// Beside a part, a band's name is cut short after so many characters.
const BAND_CHARACTERS: usize = 40;

impl Report<'_> {
    /// Each band with the finished lengths of its edges, added up, in the order that the list first has them.
    pub fn edge_banding(&self) -> Vec<(&str, Ratio)> {
        let mut totals = Vec::new();
        let mut positions = BTreeMap::new();
        for (item, count) in self.pieces() {
            let [_, [length, width]] = self.job.parts[item];
            let edges = self.job.items[item].edges.iter().zip([length, length, width, width]);
            for (band, side) in edges.filter(|(band, _)| !band.is_empty()) {
                let position = *positions.entry(band).or_insert_with(|| {
                    totals.push((band.as_str(), Ratio::ZERO));
                    totals.len() - 1
                });
                let (_, total) = &mut totals[position];
                let more = side.times(Ratio::whole(count));
                *total = more.and_then(|more| total.plus(more)).unwrap_or(Ratio::whole(u128::MAX));
            }
        }
        totals
    }
}

/// A length in `unit` as metres or feet, rounded up to a tenth: "6.5 m".
pub(super) fn long_length(length: Ratio, unit: Unit) -> String {
    let long_unit = unit.for_long_lengths();
    let amount = Measure { amount: length, unit: Some(unit) }.in_unit(Some(long_unit));
    let tenths = amount.and_then(|amount| amount.times(Ratio::whole(10)));
    let tenths = tenths.map_or(u128::MAX, rounded_up);
    format!("{}.{} {}", tenths / 10, tenths % 10, long_unit.symbol())
}

/// A length of band to buy, rounded up. For a list without a unit, it is also given under the likeliest one.
pub(super) fn length_to_buy(job: &Job, length: Ratio) -> String {
    if let Some(unit) = job.unit {
        return long_length(length, unit);
    }
    let likeliest = if matches!(job.tape, Tape::Fractions) { Unit::Inch } else { Unit::Millimetre };
    let converted = long_length(length, likeliest);
    format!("{} ({converted} if in {})", rounded_up(length), likeliest.name())
}

/// "L1, L2: Oak 2mm; W1: ABS", or nothing.
pub(super) fn of_item(item: &Entry) -> String {
    let mut texts = Vec::new();
    for (position, band) in item.edges.iter().enumerate() {
        if !band.is_empty() && !item.edges[..position].contains(band) {
            let edges = EDGE_NAMES.iter().zip(&item.edges).filter(|&(_, other)| other == band);
            let names = Vec::from_iter(edges.map(|(&name, _)| name));
            texts.push(format!("{}: {}", names.join(", "), shortened(band, BAND_CHARACTERS)));
        }
    }
    texts.join("; ")
}
