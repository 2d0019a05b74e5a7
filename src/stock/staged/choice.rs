//! The branching rule: a node is split by sheets first, then by strips of a width, and then by single fillings.
//!
//! As in a SAT solver, item types gain *activity* when their fillings take part in refutations.

use std::cmp::Reverse;
use std::ops::Range;

use super::branch::{Branch, Count, Filling};
use super::master::Used;
use super::view::View;
use crate::lp::{WHOLE, is_fractional};
use crate::material::Material;
use twocut_solver::draws::Draws;

/// A filling that is branched on has at most this many shapes, as the checker of certificates takes no more.
const MOST_SHAPES: usize = 500;
/// After the first start, chance raises the merit of a split by strips by up to this many times itself.
const NOISE: f64 = 3.0;
/// Each refutation leaves this share of all activity.
const ACTIVITY_DECAY: f64 = 0.98;
/// The most active item type counts this many times more than one without activity.
const ACTIVITY_WEIGHT: f64 = 4.0;
/// A filling's merit goes with its largest part to this power, or on every other start to its negative. Large parts
/// first lead to plans sooner, and small ones to refutations.
const SIZE_EXPONENT: i32 = 4;

pub(super) struct BranchingRule {
    /// For each item type.
    activity: Vec<f64>,
    draws: Draws,
    /// Depth first, a wrong early choice can hide a plan for long. So the tree starts again after ever more leaves,
    /// with other choices. This counts how often it has.
    pub restarts: i32,
}

impl BranchingRule {
    pub fn new(material: &Material) -> Self {
        Self { activity: vec![0.0; material.types.len()], draws: Draws::new(0), restarts: 0 }
    }

    /// Takes note of the branches that a refutation rests on.
    pub fn learn<'a>(&mut self, views: &[View], reasons: impl Iterator<Item = &'a Branch>) {
        for activity in &mut self.activity {
            *activity *= ACTIVITY_DECAY;
        }
        for branch in reasons {
            if let Count::Uses(Filling { view, class: Some(_), selection }) = &branch.count {
                for &(shape, _) in selection {
                    self.activity[views[*view].shapes[shape].item_type] += 1.0;
                }
            }
        }
    }

    /// The side to try first. It is `None` if the solution is whole.
    pub fn choose(
        &mut self,
        material: &Material,
        views: &[View],
        usage: &[Used],
        limit: u128,
    ) -> Option<Branch> {
        let noise = if self.restarts > 0 { NOISE } else { 0.0 };
        by_sheets(material, views, usage, limit)
            .or_else(|| by_strips(views, usage, || 1.0 + noise * self.draws.share()))
            .or_else(|| self.by_filling(views, usage))
    }

    /// A filling that is near to a further use, which it gets first, and has active item types.
    pub fn by_filling(&self, views: &[View], usage: &[Used]) -> Option<Branch> {
        let most_activity = self.activity.iter().copied().fold(1e-9, f64::max);
        let exponent = if self.restarts % 2 == 0 { SIZE_EXPONENT } else { -SIZE_EXPONENT };
        let merit = |&Used { filling, uses }: &Used| {
            let view = &views[filling.view];
            let mut largest = 0.0_f64;
            let mut weight = 0.0;
            for &(part, _) in &filling.selection {
                weight += 1.0;
                if filling.class.is_some() {
                    let shape = &view.shapes[part];
                    largest = largest.max(f64::from(shape.entry.size) / f64::from(view.length));
                    weight += ACTIVITY_WEIGHT * self.activity[shape.item_type] / most_activity;
                } else {
                    largest = largest
                        .max(f64::from(view.classes[part].entry.size) / f64::from(view.width));
                }
            }
            uses.fract() * weight * largest.powi(exponent)
        };
        let open = usage
            .iter()
            .filter(|used| is_fractional(used.uses) && used.filling.selection.len() <= MOST_SHAPES);
        let best = open.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        Some(Branch {
            count: Count::Uses(best.filling.clone()),
            most: best.uses as u64,
            is_above: true,
        })
    }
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
fn by_strips(views: &[View], usage: &[Used], mut chance: impl FnMut() -> f64) -> Option<Branch> {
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
