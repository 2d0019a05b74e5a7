//! Prepares an instance for one view: the saw, item types, shapes, common divisors and the cutoff.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::budget::Budget;
use crate::fault::{Fault, Result, TOO_LARGE, ensure};
use crate::size::Size;
use twocut_problem::{CutType, Direction, Instance, Item, MAX_SIDE, Options, Sheet};

/// Values, duals and multipliers are below this limit, so that no sum of their products leaves 128 bits.
pub(crate) const VALUE_LIMIT: u64 = 1 << 62;

/// A sheet, and items with the given values in place of their own, with the limits of the whole check.
#[derive(Clone)]
pub struct SheetProblem<'a> {
    pub sheet: Sheet,
    pub items: &'a [Item],
    pub values: Vec<u64>,
    pub options: Options,
    pub budget: &'a Budget,
}

impl<'a> SheetProblem<'a> {
    pub fn new(instance: &'a Instance, options: &Options, budget: &'a Budget) -> Self {
        let values = instance.items().iter().map(Item::value).collect();
        Self {
            sheet: instance.sheet(),
            items: instance.items(),
            values,
            options: options.clone(),
            budget,
        }
    }
}

/// A sheet's size inside the margins, with the kerf added.
pub(crate) fn room(sheet: Sheet, options: &Options) -> Result<Size> {
    let kerf = options.rules.kerf;
    ensure(kerf <= MAX_SIDE, "the kerf is out of range")?;
    let [left, right, bottom, top] = options.rules.margins;
    let inside = |side: u64, start, end| side.saturating_sub(start).saturating_sub(end) + kerf;
    Ok(Size::new(inside(sheet.length(), left, right), inside(sheet.width(), bottom, top)))
}

/// An item's size with the kerf added, and whether turning it is allowed and makes a difference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Outline {
    pub size: Size,
    pub may_turn: bool,
}

impl Outline {
    pub fn of(item: &Item, options: &Options) -> Self {
        let kerf = options.rules.kerf;
        let size = Size::new(item.length() + kerf, item.width() + kerf);
        let is_free = item.rotation().unwrap_or(options.rules.rotation);
        Self { size, may_turn: is_free && size != size.turned() }
    }

    /// Its orientations that fit the room.
    pub fn orientations(self, room: Size) -> impl Iterator<Item = Size> {
        let both = [Some(self.size), self.may_turn.then_some(self.size.turned())];
        both.into_iter().flatten().filter(move |size| size.fits(room))
    }
}

/// What the items of one type share. The types are numbered in the order of this key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TypeKey {
    length: u64,
    width: u64,
    fits_upright: bool,
    fits_turned: bool,
    value: u64,
}

pub struct ItemType {
    /// It is below `VALUE_LIMIT`, and its product with the demand is below 2^100.
    pub value: u64,
    pub demand: u64,
    /// Whether the demand is below the most pieces that a sheet could hold.
    pub is_scarce: bool,
}

/// An item type in one orientation: its length along the strips, and its width across.
#[derive(Clone, Copy)]
pub struct Shape {
    pub length: u64,
    pub width: u64,
    pub item_type: usize,
}

impl Shape {
    pub(crate) fn size(&self) -> Size {
        Size::new(self.length, self.width)
    }
}

/// The problem for one direction of the first cut. Every size is below 2^31.
pub struct Model<'a> {
    pub sheet: Size,
    pub is_exact: bool,
    pub item_types: Vec<ItemType>,
    /// By falling width, then falling length, then rising item type.
    pub shapes: Vec<Shape>,
    /// The least value above the claim that a pattern can have.
    pub cutoff: i128,
    pub budget: &'a Budget,
}

/// The greatest common divisor, or 1 if there is none.
fn gcd(numbers: impl Iterator<Item = u64>) -> u64 {
    fn euclid(one: u64, other: u64) -> u64 {
        if other == 0 { one } else { euclid(other, one % other) }
    }
    numbers.fold(0, euclid).max(1)
}

/// Merges the items that can be cut and are wanted into types, and adds up their demands.
fn demands_by_type(problem: &SheetProblem, room: Size) -> BTreeMap<TypeKey, u64> {
    let mut demands = BTreeMap::new();
    for (item, &value) in problem.items.iter().zip(&problem.values) {
        let Outline { size, may_turn } = Outline::of(item, &problem.options);
        let demand = item.demand().unwrap_or(u64::MAX);
        let fits_upright = size.fits(room);
        let fits_turned = may_turn && size.turned().fits(room);
        if value > 0 && demand > 0 && (fits_upright || fits_turned) {
            let Size { length, width } = size;
            let key = TypeKey { length, width, fits_upright, fits_turned, value };
            let total: &mut u64 = demands.entry(key).or_default();
            *total = total.saturating_add(demand);
        }
    }
    demands
}

impl<'a> Model<'a> {
    pub fn new(
        problem: &SheetProblem<'a>,
        direction: Direction,
        claim: u64,
        scale: u64,
    ) -> Result<Self> {
        ensure(scale > 0, "the scale is out of range")?;
        let room = room(problem.sheet, &problem.options)?;
        let demands = demands_by_type(problem, room);
        let divisor = gcd(demands.keys().map(|key| key.value));
        let mut item_types = Vec::new();
        let mut shapes = Vec::new();
        for (key, demand) in demands {
            let size = Size::new(key.length, key.width);
            let mut in_a_grid = 0;
            for way in (Outline { size, may_turn: key.fits_turned }).orientations(room) {
                in_a_grid += room.in_cells(way).area();
                let Size { length, width } = way.in_view(direction);
                shapes.push(Shape { length, width, item_type: item_types.len() });
            }
            let fits_both_ways = key.fits_upright && key.fits_turned;
            let cap = if fits_both_ways { room.area() / size.area() } else { in_a_grid };
            let value = (key.value / divisor).saturating_mul(scale);
            if value >= VALUE_LIMIT || u128::from(value) * u128::from(demand.min(cap)) >= 1 << 100 {
                return Err(TOO_LARGE);
            }
            item_types.push(ItemType { value, demand: demand.min(cap), is_scarce: demand < cap });
        }
        shapes.sort_by_key(|shape| (Reverse(shape.size()), shape.item_type));
        let length_unit = gcd(shapes.iter().map(|shape| shape.length));
        let width_unit = gcd(shapes.iter().map(|shape| shape.width));
        for shape in &mut shapes {
            shape.length /= length_unit;
            shape.width /= width_unit;
        }
        let cutoff = (i128::from(claim / divisor) + 1).saturating_mul(scale.into());
        if cutoff >= 1 << 120 {
            return Err(TOO_LARGE);
        }
        let sheet = room.in_view(direction).in_cells(Size::new(length_unit, width_unit));
        let is_exact = problem.options.rules.cut_type == CutType::Exact;
        Ok(Self { sheet, is_exact, item_types, shapes, cutoff, budget: problem.budget })
    }

    /// Whether a strip of this width can hold the shape.
    pub fn holds(&self, strip: u64, shape: usize) -> bool {
        self.shapes[shape].width == strip || (self.shapes[shape].width < strip && !self.is_exact)
    }

    pub(crate) fn demands(&self) -> Vec<u64> {
        self.item_types.iter().map(|item_type| item_type.demand).collect()
    }

    /// Each item type's value less its multiplier.
    pub(crate) fn reduced_profits(&self, multipliers: &[u64]) -> Result<Vec<u64>> {
        let reduced =
            |(item_type, &multiplier): (&ItemType, _)| item_type.value.checked_sub(multiplier);
        let profits: Option<_> = self.item_types.iter().zip(multipliers).map(reduced).collect();
        profits.ok_or(Fault::Wrong("a multiplier is above its value"))
    }

    /// The least reduced profit of a pattern of these shapes that reaches the cutoff. The multipliers must be valid.
    pub(crate) fn profit_cutoff(&self, multipliers: &[u64], shapes: &[Shape]) -> i128 {
        let mut terms = vec![0; self.item_types.len()];
        for &Shape { item_type, .. } in shapes {
            let demand = self.item_types[item_type].demand;
            terms[item_type] = i128::from(multipliers[item_type]) * i128::from(demand);
        }
        self.cutoff - terms.iter().sum::<i128>()
    }
}
