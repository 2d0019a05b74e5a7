//! The branching rule: a node is split by sheets first, then by strips of a width, and then by single fillings.

use std::cmp::Reverse;
use std::ops::Range;

use super::branch::{Branch, Count};
use super::master::Used;
use super::view::View;
use crate::lp::{WHOLE, is_fractional};
use crate::material::Material;

/// A filling that is branched on has at most this many shapes, as the checker of certificates takes no more.
const MOST_SHAPES: usize = 500;

pub(super) type BranchingRule = fn(&Material, &[View], &[Used], u128, Chance) -> Option<Branch>;
/// Gives a random factor for a split's merit.
type Chance<'a> = &'a mut dyn FnMut() -> f64;

/// The side to try first. It is `None` if the solution is whole.
pub(super) fn choose(
    material: &Material,
    views: &[View],
    usage: &[Used],
    limit: u128,
    chance: Chance,
) -> Option<Branch> {
    by_sheets(material, views, usage, limit)
        .or_else(|| by_strips(views, usage, chance))
        .or_else(|| by_filling(usage))
}

/// The nearer side of a fractional count.
fn split(count: Count, value: f64) -> Option<Branch> {
    is_fractional(value).then(|| Branch {
        count,
        most: value as u64,
        is_above: value.fract() >= 0.5,
    })
}

/// All sheets, then those of a size, the dearest first, then those of a view. There is no need where every view's
/// number can be rounded up within the limit.
fn by_sheets(material: &Material, views: &[View], usage: &[Used], limit: u128) -> Option<Branch> {
    let mut sheets = vec![0.0; views.len()];
    for used in usage.iter().filter(|used| used.filling.class.is_none()) {
        sheets[used.filling.view] += used.uses;
    }
    let mut rounded = vec![0; material.sizes.len()];
    let mut price = 0;
    for (view, count) in views.iter().zip(&sheets) {
        let count = (count - WHOLE).ceil() as u64;
        rounded[view.size] += count;
        price += u128::from(material.sizes[view.size].price) * u128::from(count);
    }
    if price <= limit && rounded.iter().zip(material.stock()).all(|(&count, stock)| count <= stock)
    {
        return None;
    }
    let per_size = views.len() / material.sizes.len();
    let mut sizes = Vec::from_iter(0..material.sizes.len());
    sizes.sort_by_key(|&size| Reverse(material.sizes[size].price));
    let sizes = sizes.into_iter().map(|size| size * per_size..(size + 1) * per_size);
    let ranges = std::iter::once(0..views.len()).chain(sizes).filter(|_| material.sizes.len() > 1);
    let by_range =
        |range: Range<usize>| split(Count::Sheets(range.clone()), sheets[range].iter().sum());
    ranges.chain((0..views.len()).map(|view| view..view + 1)).find_map(by_range)
}

/// A class for which no whole number lies between the strips at least so wide and the places for them. With such a
/// number, both sides would keep the LP's value. A split moves some strips across the step to the next class, so it
/// does more the wider that step is.
fn by_strips(views: &[View], usage: &[Used], chance: Chance) -> Option<Branch> {
    let mut best = None;
    let mut best_merit = 0.0;
    for (number, view) in views.iter().enumerate() {
        let mut strips_by_class = vec![0.0; view.classes.len()];
        let mut places_by_class = vec![0.0; view.classes.len()];
        for &Used { filling, uses } in usage.iter().filter(|used| used.filling.view == number) {
            if let Some(class) = filling.class {
                strips_by_class[class] += uses;
            } else {
                for &(class, count) in &filling.selection {
                    places_by_class[class] += uses * count as f64;
                }
            }
        }
        let width = |class: usize| view.classes.get(class).map_or(0, |class| class.entry.size);
        let mut strips = 0.0_f64;
        let mut places = 0.0;
        for class in 0..view.classes.len() {
            strips += strips_by_class[class];
            places += places_by_class[class];
            let distance = strips.fract().min(strips.ceil() - places);
            if distance > WHOLE && is_fractional(strips) {
                let step = f64::from(width(class) - width(class + 1)) / f64::from(view.width);
                let merit = step * distance * chance();
                if merit > best_merit {
                    best = split(Count::Strips { view: number, class }, strips);
                    best_merit = merit;
                }
            }
        }
    }
    best
}

/// The filling that is nearest to a further use, which it gets first.
pub(super) fn by_filling(usage: &[Used]) -> Option<Branch> {
    let open = usage
        .iter()
        .filter(|used| is_fractional(used.uses) && used.filling.selection.len() <= MOST_SHAPES);
    let nearest = open.max_by(|a, b| a.uses.fract().total_cmp(&b.uses.fract()))?;
    Some(Branch {
        count: Count::Uses(nearest.filling.clone()),
        most: nearest.uses as u64,
        is_above: true,
    })
}
