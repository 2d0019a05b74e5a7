//! Optima under saw limits and defects, by trying every cut at every position, for up to six pieces.

use std::collections::HashMap;

use proptest::prelude::*;
use twocut::{Defect, FirstCut, Instance, Item, Options, PatternType, Sheet};

use super::cases::{Case, small_case};

#[derive(Clone, Debug)]
pub struct Restricted {
    pub case: Case,
    pub min_strip: u64,
    pub max_strip: Option<u64>,
    pub min_waste: u64,
}

impl Restricted {
    pub fn options(&self) -> Options {
        let options =
            self.case.options().with_min_strip(self.min_strip).with_min_waste(self.min_waste);
        options.with_max_strip(self.max_strip)
    }
}

/// Each of the three restrictions comes in about half of the cases.
pub fn restricted_case(types: &'static [&'static str]) -> impl Strategy<Value = Restricted> {
    let item = (2..8_u64, 2..8_u64, 1..4_u64, prop::option::weighted(0.3, 1..40_u64));
    let strips = (prop_oneof![2 => Just(0), 1 => 2..7_u64], prop::option::weighted(0.3, 0..5_u64));
    let defects = prop_oneof![
        Just(vec![]),
        prop::collection::vec((0..8_u64, 0..8_u64, 1..3_u64, 1..3_u64), 1..3)
    ];
    let rules = (prop::sample::select(types), strips, prop_oneof![Just(0), 1..4_u64], defects);
    (small_case(), (9..14_u64, 9..14_u64), prop::collection::vec(item, 1..5), rules).prop_map(
        |(case, sheet, items, rules)| {
            let ((name, (least, more), min_waste, defects), mut left) = (rules, 6);
            let items = items.into_iter().map(|(length, width, demand, value)| {
                let demand = demand.min(left);
                left -= demand;
                value
                    .into_iter()
                    .fold(Item::new(length, width), Item::with_value)
                    .with_demand(demand)
            });
            let instance = Instance::new(
                Sheet::new(sheet.0 + 2 * case.margin, sheet.1 + 2 * case.margin),
                items,
            )
            .unwrap();
            let instance = instance
                .with_defects(defects.into_iter().map(|(x, y, l, w)| Defect::new(x, y, l, w)))
                .unwrap();
            Restricted {
                case: Case { instance, pattern_type: name.parse().unwrap(), ..case },
                min_strip: least,
                max_strip: more.map(|more| least.max(3) + more),
                min_waste,
            }
        },
    )
}

/// A bit for each subset of the pieces.
pub type Subsets = u64;
/// A start and a size.
type Span = (u64, u64);

struct Trial<'a> {
    restricted: &'a Restricted,
    pieces: Vec<&'a Item>,
    stages: usize,
    known: HashMap<(Span, Span, usize, bool), Subsets>,
}

/// Each piece of an instance with limited demands.
pub fn pieces_of(instance: &Instance) -> Vec<&Item> {
    let copies = |item| vec![item; Item::demand(item).unwrap() as usize];
    instance.items().iter().flat_map(copies).collect()
}

/// The subsets of the [pieces](pieces_of) that the sheet can give. A T-shape counts as any three-stage pattern.
pub fn subsets_that_fit(restricted: &Restricted) -> Subsets {
    let case = &restricted.case;
    let sheet = case.instance.sheet();
    let stages = match case.pattern_type {
        PatternType::TwoStage => 2,
        PatternType::Guillotine => 7,
        _ => 3,
    };
    let [length, width] =
        [sheet.length(), sheet.width()].map(|side| (case.margin, side - 2 * case.margin));
    let pieces = pieces_of(&case.instance);
    let mut trial = Trial { restricted, pieces, stages, known: HashMap::new() };
    let mut subsets = 1;
    if case.first_cut != FirstCut::Width || stages > 3 {
        subsets |= trial.contents(width, length, 1, false);
    }
    if case.first_cut != FirstCut::Length || stages > 3 {
        subsets |= trial.contents(length, width, 1, true);
    }
    subsets
}

pub fn optimum(restricted: &Restricted) -> u64 {
    let pieces = pieces_of(&restricted.case.instance);
    let value = |subset: u64| members(subset).map(|piece| pieces[piece as usize].value()).sum();
    members(subsets_that_fit(restricted)).map(value).max().unwrap()
}

/// The positions of the bits that are set.
pub fn members(bits: u64) -> impl Iterator<Item = u64> {
    let without_lowest = |rest: &u64| Some(rest & rest.wrapping_sub(1));
    let rests = std::iter::successors(Some(bits), without_lowest).take_while(|&rest| rest != 0);
    rests.map(|rest| rest.trailing_zeros().into())
}

impl Trial<'_> {
    fn allows(&self, slack: u64) -> bool {
        slack == 0
            || self.restricted.min_waste == 0
            || slack >= self.restricted.min_waste + self.restricted.case.kerf
    }

    /// What the parts of a stage can hold, if the first starts where `along` does. `is_length` is whether they
    /// follow each other along the sheet's length.
    fn contents(&mut self, along: Span, across: Span, stage: usize, is_length: bool) -> Subsets {
        if let Some(&known) = self.known.get(&(along, across, stage, is_length)) {
            return known;
        }
        let mut all = 0;
        for size in 1..=along.1 {
            let (first, taken) = (
                self.part((along.0, size), across, stage, is_length),
                size + self.restricted.case.kerf,
            );
            let mut rest = Subsets::from(self.allows(along.1 - size));
            if first != 0 && taken < along.1 {
                rest |= self.contents((along.0 + taken, along.1 - taken), across, stage, is_length);
            }
            for (a, b) in members(first).flat_map(|a| members(rest).map(move |b| (a, b))) {
                all |= Subsets::from(a & b == 0) << (a | b);
            }
        }
        self.known.insert((along, across, stage, is_length), all);
        all
    }

    /// One part is a gap, a piece, or a panel that is cut again.
    fn part(&mut self, along: Span, across: Span, stage: usize, is_length: bool) -> Subsets {
        let Restricted { case, min_strip, max_strip, min_waste } = self.restricted;
        let mut all = Subsets::from(along.1 >= *min_waste && (stage <= 2 || self.stages > 3));
        if stage == 1 && (along.1 < *min_strip || max_strip.is_some_and(|most| along.1 > most)) {
            return all;
        }
        for (number, item) in self.pieces.iter().enumerate().filter(|_| stage > 1) {
            let ways = [(item.length(), item.width()), (item.width(), item.length())];
            for (length, width) in ways.into_iter().take(1 + usize::from(case.rotate)) {
                let (own, other) = if is_length { (length, width) } else { (width, length) };
                let (x, y) = if is_length { (along.0, across.0) } else { (across.0, along.0) };
                let overlaps = |d: &Defect| {
                    d.x() < x + length
                        && x < d.x() + d.length()
                        && d.y() < y + width
                        && y < d.y() + d.width()
                };
                let must_fill = case.exact && stage == self.stages && self.stages <= 3;
                let fits = own == along.1
                    && other <= across.1
                    && self.allows(across.1 - other)
                    && (!must_fill || other == across.1);
                all |= Subsets::from(fits && !case.instance.defects().iter().any(overlaps))
                    << (1 << number);
            }
        }
        if stage < self.stages {
            all |= self.contents(across, along, stage + 1, !is_length) & !1;
        }
        all
    }
}
