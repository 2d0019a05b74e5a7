//! What duals prove about a node, in whole numbers, and the fillings that gain most under them.
//!
//! A strip is worth its pieces' duals and the signed duals of the branches that count it. A sheet is
//! worth its strips, and likewise its own branches. The sheets of a plan in the node then hold at least
//! Σ dual·demand + Σ dual·need of the branches, and the cheapest such mix of sheets is a bound.

use super::branch::{Branch, Count, Filling, Selection};
use super::selection::{Best, Selector};
use super::tuning::{MOST_BITS, VALUE_BITS};
use super::view::View;
use crate::bounds::DualBound;
use crate::material::Material;
use twocut_solver::knapsack::{Interrupted, Meter, Resolution};

/// By type, and by branch from the root down.
#[derive(Clone, Debug)]
pub struct Duals<T> {
    pub types: Vec<T>,
    pub branches: Vec<T>,
}

pub(super) struct Priced {
    pub duals: Duals<u64>,
    pub bound: DualBound,
    /// The best strip of each class and the best sheet of each view, each with whether it is in that sheet.
    pub fillings: Vec<(Filling, bool)>,
}

pub(super) struct Pricer {
    strips: Selector,
    sheets: Selector,
}

/// The signed duals of a node's branches.
struct Rewards<'a>(Vec<(&'a Count, i64)>);

impl<'a> Rewards<'a> {
    fn new(path: &'a [Branch], duals: &[u64]) -> Self {
        let mut rewards: Vec<(&Count, i64)> = Vec::new();
        for (branch, &dual) in path.iter().zip(duals).filter(|own| *own.1 > 0) {
            let reward = branch.as_row().0 * dual as i64;
            match rewards.iter_mut().find(|own| *own.0 == branch.count) {
                Some(own) => own.1 += reward,
                None => rewards.push((&branch.count, reward)),
            }
        }
        Self(rewards)
    }

    /// The most that a filling of this strip or sheet is worth, and the best one that is not barred.
    fn best(
        &self,
        (view, class): (usize, Option<usize>),
        gain_of: impl Fn(usize) -> i64,
        search: impl FnOnce(&[&Selection]) -> Result<Option<Best>, Interrupted>,
    ) -> Result<(i64, Option<Filling>), Interrupted> {
        let any = Filling { view, class, selection: Vec::new() };
        let (mut shared, mut named, mut barred) = (0, 0, Vec::new());
        for &(count, reward) in &self.0 {
            match count {
                Count::Uses(own) if (own.view, own.class) == (view, class) => {
                    let gains = own.selection.iter().map(|lot| gain_of(lot.0) * lot.1 as i64);
                    named = named.max(gains.sum::<i64>() + reward);
                    barred.extend((reward < 0).then_some(&own.selection));
                }
                _ if count.includes(&any) => shared += reward,
                _ => {}
            }
        }
        let best = search(&barred)?;
        let worth = shared + best.as_ref().map_or(named, |best| best.gain.max(named));
        Ok((worth.max(0), best.map(|best| Filling { selection: best.selection, ..any })))
    }
}

impl Pricer {
    pub fn new(resolution: Resolution) -> Self {
        Self { strips: Selector::new(resolution), sheets: Selector::new(resolution) }
    }

    pub fn price(
        &mut self,
        material: &Material,
        views: &[View],
        path: &[Branch],
        point: &Duals<f64>,
        meter: &mut Meter,
    ) -> Result<Priced, Interrupted> {
        let duals = whole(material, views, point);
        let rewards = Rewards::new(path, &duals.branches);
        let (mut caps, mut fillings) = (vec![0; material.sizes.len()], Vec::new());
        for (number, view) in views.iter().enumerate() {
            let gain_of = |shape: usize| duals.types[view.shapes[shape].kind] as i64;
            let mut ends = vec![0; view.shapes.len()];
            view.classes.iter().for_each(|class| ends[class.shapes.clone()].fill(class.shapes.end));
            let lots =
                view.shapes.iter().enumerate().map(|(at, own)| (own.lot, gain_of(at), ends[at]));
            self.strips.load(lots, view.length, meter)?;
            let mut strips = Vec::with_capacity(view.classes.len());
            for (class, own) in view.classes.iter().enumerate() {
                meter.spend(100 + 2 * own.shapes.len() + 5 * rewards.0.len())?;
                strips.push(rewards.best((number, Some(class)), gain_of, |barred| {
                    self.strips.best(own.shapes.clone(), barred, meter)
                })?);
            }
            let gain_of = |class: usize| strips[class].0;
            let (cap, sheet) = self.best_sheet(view, number, &rewards, gain_of, meter)?;
            caps[view.size] = caps[view.size].max(cap as u64);
            let is_used = |class| {
                sheet.iter().flat_map(|sheet| &sheet.selection).any(|lot| Some(lot.0) == class)
            };
            for strip in strips.into_iter().filter_map(|strip| strip.1) {
                let is_used = is_used(strip.class);
                fillings.push((strip, is_used));
            }
            fillings.extend(sheet.map(|sheet| (sheet, true)));
        }
        let owed =
            |(branch, &dual): (&Branch, &u64)| i128::from(branch.as_row().1) * i128::from(dual);
        let bound = DualBound::new(
            material,
            &material.demands,
            &material.stock(),
            duals.types.clone(),
            caps,
        )
        .with_more_need(path.iter().zip(&duals.branches).map(owed).sum());
        Ok(Priced { duals, bound, fillings })
    }

    fn best_sheet(
        &mut self,
        view: &View,
        number: usize,
        rewards: &Rewards,
        gain_of: impl Fn(usize) -> i64,
        meter: &mut Meter,
    ) -> Result<(i64, Option<Filling>), Interrupted> {
        let end = view.classes.len();
        let lots = view.classes.iter().enumerate().map(|(at, own)| (own.lot, gain_of(at), end));
        self.sheets.load(lots, view.width, meter)?;
        rewards.best((number, None), &gain_of, |barred| self.sheets.best(0..end, barred, meter))
    }

    /// The best sheet under the LP's own duals of the classes.
    pub fn sheet_for(
        &mut self,
        view: &View,
        number: usize,
        path: &[Branch],
        (classes, branches): (&[f64], &[f64]),
        meter: &mut Meter,
    ) -> Result<Option<Filling>, Interrupted> {
        let strips = view.classes.iter().map(|class| f64::from(class.lot.most));
        let top = strips.zip(classes).map(|(most, dual)| most * dual).sum::<f64>();
        let factor = 2_f64.powi(VALUE_BITS) / (1.0 + top + branches.iter().sum::<f64>());
        let branches: Vec<u64> = branches.iter().map(|dual| (dual * factor) as u64).collect();
        let gain_of = |class: usize| (classes[class] * factor) as i64;
        Ok(self.best_sheet(view, number, &Rewards::new(path, &branches), gain_of, meter)?.1)
    }
}

/// Rounded down, at a scale that keeps every sum within 64 bits.
fn whole(material: &Material, views: &[View], point: &Duals<f64>) -> Duals<u64> {
    let densities = point.types.iter().zip(&material.areas).map(|(dual, &area)| dual / area as f64);
    let pieces = densities.fold(0.0, f64::max) * material.largest_area() as f64;
    let strips = |view: &View| view.width / view.classes[view.classes.len() - 1].lot.size;
    let strips = 1.0 + f64::from(views.iter().map(strips).fold(0, u32::max));
    let top = pieces + strips * point.branches.iter().sum::<f64>();
    let factor = 2_f64.powi(VALUE_BITS).min(2_f64.powi(MOST_BITS) / top);
    let scaled = |duals: &[f64]| duals.iter().map(|dual| (dual * factor) as u64).collect();
    Duals { types: scaled(&point.types), branches: scaled(&point.branches) }
}
