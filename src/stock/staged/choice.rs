//! Chooses what a node is split by: sheets first, then strips by width, then single fillings.

use std::ops::Range;

use super::branch::{Branch, Count, Filling};
use super::tuning::{MAX_LOTS, WHOLE};
use super::view::View;
use crate::material::Material;

pub(super) type Usage<'a> = [(&'a Filling, f64)];

pub(super) type Choice = fn(&Material, &[View], &Usage, u128, Chance) -> Option<Branch>;
/// Gives a factor for a split's merit.
type Chance<'a> = &'a mut dyn FnMut() -> f64;

/// The side to try first. `None` if the solution is whole.
pub(super) fn choose(
    material: &Material,
    views: &[View],
    usage: &Usage,
    limit: u128,
    chance: Chance,
) -> Option<Branch> {
    by_sheets(material, views, usage, limit)
        .or_else(|| by_strips(views, usage, chance))
        .or_else(|| by_filling(usage))
}

fn split(count: Count, value: f64, above_from: f64) -> Option<Branch> {
    let is_fractional = (WHOLE..1.0 - WHOLE).contains(&value.fract());
    is_fractional.then(|| Branch {
        count,
        most: value as u64,
        is_above: value.fract() >= above_from,
    })
}

/// All sheets, then those of a size, the dearest first, then those of a view. There is no need where
/// every view's number can be rounded up within the limit.
fn by_sheets(material: &Material, views: &[View], usage: &Usage, limit: u128) -> Option<Branch> {
    let mut sheets = vec![0.0; views.len()];
    let used = usage.iter().filter(|used| used.0.class.is_none());
    used.for_each(|(filling, uses)| sheets[filling.view] += uses);
    let mut rounded = vec![0; material.sizes.len()];
    views
        .iter()
        .zip(&sheets)
        .for_each(|(view, own)| rounded[view.size] += (own - WHOLE).ceil() as u64);
    let price =
        |(size, &count): (usize, &u64)| u128::from(material.sizes[size].price) * u128::from(count);
    let is_in_stock = rounded.iter().zip(material.stock()).all(|(&count, stock)| count <= stock);
    if is_in_stock && rounded.iter().enumerate().map(price).sum::<u128>() <= limit {
        return None;
    }
    let each = views.len() / material.sizes.len();
    let mut sizes: Vec<usize> = (0..material.sizes.len()).collect();
    sizes.sort_by_key(|&size| std::cmp::Reverse(material.sizes[size].price));
    let sizes = sizes.into_iter().map(|size| size * each..(size + 1) * each);
    let ranges = std::iter::once(0..views.len()).chain(sizes).filter(|_| material.sizes.len() > 1);
    let by_range =
        |range: Range<usize>| split(Count::Sheets(range.clone()), sheets[range].iter().sum(), 0.5);
    ranges.chain((0..views.len()).map(|view| view..view + 1)).find_map(by_range)
}

/// A class for which no whole number lies between the strips at least so wide and the places for them.
/// With such a number, both sides would keep the LP's value. A split moves some strips across the step to
/// the next class, so it does more the wider that step is.
fn by_strips(views: &[View], usage: &Usage, chance: Chance) -> Option<Branch> {
    let mut ranked = Vec::new();
    for (number, view) in views.iter().enumerate() {
        let mut counts = vec![(0.0, 0.0); view.classes.len()];
        for (filling, uses) in usage.iter().filter(|used| used.0.view == number) {
            match filling.class {
                Some(class) => counts[class].0 += uses,
                None => {
                    filling.selection.iter().for_each(|lot| counts[lot.0].1 += uses * lot.1 as f64)
                }
            }
        }
        let size = |class: usize| view.classes.get(class).map_or(0, |class| class.entry.size);
        let (mut strips, mut places) = (0.0_f64, 0.0);
        for (class, own) in counts.into_iter().enumerate() {
            (strips, places) = (strips + own.0, places + own.1);
            let step = f64::from(size(class) - size(class + 1)) / f64::from(view.width);
            let distance = strips.fract().min(strips.ceil() - places);
            let branch = split(Count::Strips { view: number, class }, strips, 0.5);
            ranked.extend(
                branch
                    .filter(|_| distance > WHOLE)
                    .map(|branch| (step * distance * chance(), branch)),
            );
        }
    }
    ranked.into_iter().min_by(|a, b| b.0.total_cmp(&a.0)).map(|own| own.1)
}

/// The one that is nearest to a further use, which it gets first.
pub(super) fn by_filling(usage: &Usage) -> Option<Branch> {
    let is_open = |used: &&(&Filling, f64)| {
        (WHOLE..1.0 - WHOLE).contains(&used.1.fract()) && used.0.selection.len() <= MAX_LOTS
    };
    let nearest =
        usage.iter().filter(is_open).max_by(|a, b| a.1.fract().total_cmp(&b.1.fract()))?;
    split(Count::Uses(nearest.0.clone()), nearest.1, 0.0)
}
