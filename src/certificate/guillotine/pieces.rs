//! Counts of the scarce kinds, packed into words, and what the pieces that they leave can be worth.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::tables::{Pricing, TOO_MUCH};
use crate::model::{Model, Shape};

pub(super) type Counts = SmallVec<[u64; 4]>;

/// The least gain of a pattern of these shapes that reaches the needed value.
pub(super) fn need(model: &Model, pricing: &Pricing, shapes: &[&Shape]) -> i32 {
    let owed =
        |kind: usize| i128::from(pricing.multipliers[kind]) * i128::from(model.kinds[kind].demand);
    let owed: i128 = least_areas(shapes).into_keys().map(owed).sum();
    ((model.needed - owed).max(0) as u128).div_ceil(pricing.quantum.into()).min(TOO_MUCH as u128)
        as i32
}

fn least_areas(shapes: &[&Shape]) -> BTreeMap<usize, u64> {
    let mut areas = BTreeMap::new();
    for shape in shapes {
        let area = areas.entry(shape.kind).or_insert(u64::MAX);
        *area = (shape.length * shape.width).min(*area);
    }
    areas
}

struct Kind {
    number: usize,
    value: u64,
    area: u64,
    demand: u64,
    /// Its count is these bits of a word, and stays 0 if it is not scarce.
    word: usize,
    shift: u32,
    mask: u64,
}

pub(super) struct Pieces {
    /// By falling value for their area.
    kinds: Vec<Kind>,
    /// For each word: what makes a count above its demand carry into the bit after its own, and those bits.
    tests: Vec<(u64, u64)>,
}

impl Pieces {
    pub fn new(model: &Model, shapes: &[&Shape]) -> Self {
        let kinds = least_areas(shapes).into_iter().map(|(number, area)| {
            let kind = &model.kinds[number];
            Kind {
                number,
                value: kind.value,
                area,
                demand: kind.demand,
                word: 0,
                shift: 0,
                mask: 0,
            }
        });
        let (mut kinds, mut tests, mut shift) = (Vec::from_iter(kinds), vec![(0, 0)], 0);
        kinds.sort_by(|a, b| {
            (u128::from(b.value) * u128::from(a.area))
                .cmp(&(u128::from(a.value) * u128::from(b.area)))
        });
        for kind in kinds.iter_mut().filter(|kind| model.kinds[kind.number].is_scarce) {
            let bits = kind.demand.ilog2() + 1;
            if shift + bits >= 64 {
                tests.push((0, 0));
                shift = 0;
            }
            (kind.word, kind.shift, kind.mask) = (tests.len() - 1, shift, (1 << bits) - 1);
            tests[kind.word].0 |= (kind.mask - kind.demand) << shift;
            tests[kind.word].1 |= 1 << (shift + bits);
            shift += bits + 1;
        }
        Self { kinds, tests }
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Those of one piece of a kind, or of none.
    pub fn counts_of(&self, kind: Option<usize>) -> Counts {
        let mut counts = Counts::from_elem(0, self.tests.len());
        let found = self.kinds.iter().find(|known| Some(known.number) == kind);
        found.inspect(|found| counts[found.word] = (found.mask & 1) << found.shift);
        counts
    }

    pub fn keep_demands(&self, one: &[u64], other: &[u64]) -> bool {
        one.iter()
            .zip(other)
            .zip(&self.tests)
            .all(|((one, other), (bias, carries))| (one + other + bias) & carries == 0)
    }

    /// Whether the pieces that `counts` leaves are worth less than `lacking` in an area, even if they may be cut up.
    pub fn fall_short(&self, counts: &[u64], mut area: u64, mut lacking: i128) -> bool {
        for kind in &self.kinds {
            let left = kind.demand - (counts[kind.word] >> kind.shift & kind.mask);
            if left.saturating_mul(kind.area) > area {
                return i128::from(kind.value) * i128::from(area) / i128::from(kind.area) < lacking;
            }
            (area, lacking) =
                (area - left * kind.area, lacking - i128::from(kind.value) * i128::from(left));
        }
        lacking > 0
    }
}
