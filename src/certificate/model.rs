//! Prepares an instance: the saw, kinds, shapes, common divisors and the needed value.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::fault::{Fault, TOO_LARGE, ensure};
use twocut_problem::{CutType, Direction, Item, Options};

/// A sheet, and items with the given values in place of their own.
pub struct Knapsack<'a> {
    pub size: twocut_problem::Sheet,
    pub items: &'a [Item],
    pub values: &'a [u64],
    pub options: &'a Options,
}

pub struct Kind {
    /// Below 2^62, and below 2^100 times the demand. So no sum over kinds overflows 128 bits.
    pub value: u64,
    pub demand: u64,
    /// Whether the demand is below its cap.
    pub is_scarce: bool,
}

/// A kind in one orientation: its length along the strip, and its width across.
pub struct Shape {
    pub length: u64,
    pub width: u64,
    pub kind: usize,
}

/// The problem for one direction of the first cut. Every size is below 2^31.
pub struct Model {
    pub length: u64,
    pub width: u64,
    pub is_exact: bool,
    pub kinds: Vec<Kind>,
    pub shapes: Vec<Shape>,
    /// The least value above the claim that a pattern can have.
    pub needed: i128,
}

fn gcd(numbers: impl Iterator<Item = u64>) -> u64 {
    fn of_two(a: u64, b: u64) -> u64 {
        if b == 0 { a } else { of_two(b, a % b) }
    }
    numbers.fold(0, of_two).max(1)
}

/// A sheet's sides inside the margins, with the kerf added.
pub(super) fn room(size: twocut_problem::Sheet, options: &Options) -> Result<(u64, u64), Fault> {
    let kerf = options.rules.kerf;
    ensure(kerf <= twocut_problem::MAX_SIDE, "the kerf is out of range")?;
    let inside =
        |side: u64, edges: &[u64]| side.saturating_sub(edges[0]).saturating_sub(edges[1]) + kerf;
    Ok((
        inside(size.length(), &options.rules.margins[..2]),
        inside(size.width(), &options.rules.margins[2..]),
    ))
}

impl Model {
    pub fn new(
        sheet: &Knapsack,
        direction: Direction,
        claim: u64,
        scale: u64,
    ) -> Result<Self, Fault> {
        let (options, kerf) = (sheet.options, sheet.options.rules.kerf);
        ensure(scale > 0, "the scale is out of range")?;
        let (length, width) = room(sheet.size, options)?;
        let mut demands = BTreeMap::new();
        for (item, &value) in sheet.items.iter().zip(sheet.values) {
            let (l, w, demand) =
                (item.length() + kerf, item.width() + kerf, item.demand().unwrap_or(u64::MAX));
            let may_turn = item.rotation().unwrap_or(options.rules.rotation) && l != w;
            let (upright, turned) =
                (l <= length && w <= width, may_turn && w <= length && l <= width);
            if value > 0 && demand > 0 && (upright || turned) {
                let total: &mut u64 = demands.entry((l, w, upright, turned, value)).or_default();
                *total = total.saturating_add(demand);
            }
        }
        let (divisor, mut kinds, mut shapes) =
            (gcd(demands.keys().map(|key| key.4)), Vec::new(), Vec::new());
        let along_strips = |l, w| if direction == Direction::Length { (l, w) } else { (w, l) };
        for ((l, w, upright, turned, value), demand) in demands {
            let ways = [(upright, l, w), (turned, w, l)].into_iter().filter(|way| way.0);
            let in_a_grid: u64 = ways.clone().map(|(_, l, w)| (length / l) * (width / w)).sum();
            let cap = if upright && turned { length * width / (l * w) } else { in_a_grid };
            let (demand, is_scarce) = (demand.min(cap), demand < cap);
            let is_small =
                |&value: &u64| value < 1 << 62 && u128::from(value) * u128::from(demand) < 1 << 100;
            let value = (value / divisor).checked_mul(scale).filter(is_small).ok_or(TOO_LARGE)?;
            shapes.extend(ways.map(|(_, l, w)| along_strips(l, w)).map(|(length, width)| Shape {
                length,
                width,
                kind: kinds.len(),
            }));
            kinds.push(Kind { value, demand, is_scarce });
        }
        shapes.sort_by_key(|shape| (Reverse((shape.width, shape.length)), shape.kind));
        let (along, across) = (
            gcd(shapes.iter().map(|shape| shape.length)),
            gcd(shapes.iter().map(|shape| shape.width)),
        );
        shapes.iter_mut().for_each(|shape| {
            (shape.length, shape.width) = (shape.length / along, shape.width / across)
        });
        let needed = (i128::from(claim / divisor) + 1)
            .checked_mul(scale.into())
            .filter(|&needed| needed < 1 << 120)
            .ok_or(TOO_LARGE)?;
        let ((length, width), is_exact) =
            (along_strips(length, width), options.rules.cut_type == CutType::Exact);
        Ok(Self { length: length / along, width: width / across, is_exact, kinds, shapes, needed })
    }

    /// Whether a strip of this width can hold the shape.
    pub fn holds(&self, strip: u64, shape: usize) -> bool {
        self.shapes[shape].width == strip || (self.shapes[shape].width < strip && !self.is_exact)
    }

    /// Whether the pieces fall short even if they may be cut up to fill the sheet's area.
    pub fn falls_short_by_area(&self) -> bool {
        let mut areas = vec![u128::MAX; self.kinds.len()];
        self.shapes.iter().for_each(|shape| {
            areas[shape.kind] = areas[shape.kind].min((shape.length * shape.width).into())
        });
        let mut lots: Vec<_> = self
            .kinds
            .iter()
            .zip(areas)
            .map(|(kind, area)| (u128::from(kind.value), area, kind.demand))
            .collect();
        lots.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
        let (mut room, mut total) = (u128::from(self.length * self.width), 0);
        for (value, area, demand) in lots {
            let used = room.min(area * u128::from(demand));
            (room, total) = (room - used, total + value * used / area);
        }
        (total as i128) < self.needed
    }
}
