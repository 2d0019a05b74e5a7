//! Random small cases in every variant.

use proptest::prelude::*;
use twocut::{CutType, FirstCut, Instance, Item, Options, PatternType, Sheet};

#[derive(Clone, Debug)]
pub struct Case {
    pub instance: Instance,
    pub pattern_type: PatternType,
    pub first_cut: FirstCut,
    pub exact: bool,
    pub rotate: bool,
    pub kerf: u64,
    pub margin: u64,
}

impl Case {
    pub fn options(&self) -> Options {
        Options::new()
            .with_pattern_type(self.pattern_type)
            .with_first_cut(self.first_cut)
            .with_cut_type(if self.exact { CutType::Exact } else { CutType::NonExact })
            .with_rotation(self.rotate)
            .with_kerf(self.kerf)
            .with_margin(self.margin)
    }

    /// The same case with other items.
    pub fn with_items(&self, items: impl IntoIterator<Item = Item>) -> Self {
        Self { instance: Instance::new(self.instance.sheet(), items).unwrap(), ..self.clone() }
    }
}

/// Oversize, square, worthless and unwanted items come up regularly.
fn item() -> impl Strategy<Value = Item> {
    let side = || prop_oneof![10 => 4..13_u64, 3 => 2..19_u64, 1 => 20..40_u64];
    let value = prop_oneof![5 => Just(None), 5 => (1..60_u64).prop_map(Some), 1 => Just(Some(0))];
    let demand = prop_oneof![12 => (1..4_u64).prop_map(Some), 1 => Just(Some(0)), 1 => Just(None)];
    let rotation = prop::option::weighted(0.15, any::<bool>());
    (side(), side(), value, demand, rotation).prop_map(
        |(length, width, value, demand, rotation)| {
            // Tiny unlimited items would be too much for the brute force.
            let demand = demand.or((length * width < 30).then_some(5));
            let item = Item::new(length, width);
            let item = value.into_iter().fold(item, Item::with_value);
            let item = demand.into_iter().fold(item, Item::with_demand);
            rotation.into_iter().fold(item, Item::with_rotation)
        },
    )
}

/// A case that the brute force solves in about a millisecond.
pub fn small_case() -> impl Strategy<Value = Case> {
    let first_cut = prop::sample::select(vec![FirstCut::Length, FirstCut::Width, FirstCut::Best]);
    let saw = prop_oneof![3 => Just((0, 0)), 1 => (0..3_u64, 0..3_u64)];
    let rules = (first_cut, prop::bool::weighted(0.3), prop::bool::weighted(0.4), saw);
    let items = (prop::collection::vec(item(), 0..8), prop::bool::weighted(0.2));
    (12..30_u64, 12..30_u64, items, rules).prop_map(|(length, width, (mut items, twice), rules)| {
        if twice && let Some(first) = items.first() {
            items.push(first.clone());
        }
        let (first_cut, exact, rotate, (kerf, margin)) = rules;
        let instance = Instance::new(Sheet::new(length, width), items).unwrap();
        Case {
            instance,
            pattern_type: PatternType::TwoStage,
            first_cut,
            exact,
            rotate,
            kerf,
            margin,
        }
    })
}

/// A copy of `item` with another size, value and demand.
pub fn remade(item: &Item, (length, width): (u64, u64), value: u64, demand: Option<u64>) -> Item {
    let remade =
        demand.into_iter().fold(Item::new(length, width).with_value(value), Item::with_demand);
    item.rotation().into_iter().fold(remade, Item::with_rotation)
}

/// Many scarce items of a few widths, so that the strips compete for pieces and the search has to
/// branch on their contents.
pub fn crowded_case() -> impl Strategy<Value = Case> {
    let item = (5..14_u64, 5..9_u64, 1..3_u64, prop::option::of(0..12_u64)).prop_map(
        |(length, width, demand, bonus)| {
            Item::new(length, width)
                .with_demand(demand)
                .with_value(length * width + bonus.unwrap_or(0))
        },
    );
    let rules = (prop::bool::weighted(0.15), prop::bool::weighted(0.25));
    (17..27_u64, 18..34_u64, prop::collection::vec(item, 5..9), rules).prop_map(
        |(length, width, items, (exact, rotate))| {
            let instance = Instance::new(Sheet::new(length, width), items).unwrap();
            Case {
                instance,
                pattern_type: PatternType::TwoStage,
                first_cut: FirstCut::Length,
                exact,
                rotate,
                kerf: 0,
                margin: 0,
            }
        },
    )
}

/// Up to nine pieces that fill one sheet or two, which the brute force of every pattern type can solve.
pub fn few_pieces_case() -> impl Strategy<Value = Case> {
    let side = || prop_oneof![2..7_u64, 3..13_u64];
    let rotation = prop::option::weighted(0.15, any::<bool>());
    let item = (side(), side(), 1..4_u64, prop::option::weighted(0.4, 1..60_u64), rotation);
    let items = prop::collection::vec(item, 2..9);
    (small_case(), 10..19_u64, 10..19_u64, items).prop_map(|(case, length, width, items)| {
        let mut left = 9;
        let items = items.into_iter().map(|(length, width, demand, value, rotation)| {
            let demand = demand.min(left);
            left -= demand;
            let item = value.into_iter().fold(Item::new(length, width), Item::with_value);
            rotation.into_iter().fold(item.with_demand(demand), Item::with_rotation)
        });
        let sheet = Sheet::new(length + 2 * case.margin, width + 2 * case.margin);
        Case { instance: Instance::new(sheet, items).unwrap(), ..case }
    })
}

/// Such a case in one of the named pattern types.
pub fn case_of(names: &'static [&'static str]) -> impl Strategy<Value = Case> {
    (few_pieces_case(), prop::sample::select(names))
        .prop_map(|(case, name)| Case { pattern_type: name.parse().unwrap(), ..case })
}

pub const OF_STACKS: &[&str] = &["three-stage", "t-shape"];
pub const OTHER_TYPES: &[&str] =
    &["three-stage", "t-shape", "1-group", "2-group", "3-group", "guillotine"];

pub fn any_case() -> impl Strategy<Value = Case> {
    prop_oneof![small_case(), crowded_case()]
}

fn plain_case(sheet: Sheet, items: impl IntoIterator<Item = Item>, rotate: bool) -> Case {
    let instance = Instance::new(sheet, items).unwrap();
    Case {
        instance,
        pattern_type: PatternType::TwoStage,
        first_cut: FirstCut::Length,
        exact: false,
        rotate,
        kerf: 0,
        margin: 0,
    }
}

/// Two items so short that a strip takes over 32 of one, and two ordinary ones.
pub fn short_pieces_case() -> impl Strategy<Value = Case> {
    let item = |lengths, demands| {
        (lengths, 3..8_u64, demands, 0..9_u64).prop_map(|(length, width, demand, bonus)| {
            Item::new(length, width).with_demand(demand).with_value(length * width + bonus)
        })
    };
    let items =
        [item(1..3_u64, 34..50_u64), item(2..4, 5..20), item(20..45, 1..3), item(9..30, 1..3)];
    (70..100_u64, 8..15_u64, items)
        .prop_map(|(length, width, items)| plain_case(Sheet::new(length, width), items, false))
}

/// Three hundred widths, of which the sheet takes two or three, and two short items to fill up with.
pub fn many_widths_case() -> impl Strategy<Value = Case> {
    (prop::collection::vec((51..100_u64, 0..3000_u64), 300), 100..140_u64).prop_map(
        |(long, width)| {
            let long = long.into_iter().zip(140..).map(|((length, bonus), width)| {
                Item::new(length, width).with_value(length * width + bonus).with_demand(1)
            });
            let short = [20, 33]
                .map(|length| Item::new(length, width).with_value(200 * length).with_demand(1));
            plain_case(Sheet::new(100, 450), long.chain(short), false)
        },
    )
}
