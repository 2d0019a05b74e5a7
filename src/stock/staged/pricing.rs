//! What duals prove about a node, in whole numbers, and the fillings that gain most under them.
//!
//! A strip is worth its pieces' duals and the signed duals of the branches that count it. A sheet is
//! worth its strips, and likewise its own branches. The sheets of a plan in the node then hold at least
//! Σ dual·demand + Σ dual·need of the branches, and the cheapest such mix of sheets is a bound.

use super::branch::{Branch, Count, Filling};
use super::selection;
use super::tuning::{MOST_BITS, VALUE_BITS};
use super::view::{Class, Shape, View};
use crate::bounds::DualBound;
use crate::draft::Partial;
use crate::material::Material;
use twocut_solver::knapsack::{Entry, Interrupted, Meter, Resolution, Table};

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
    strips: Table,
    sheets: Table,
}

/// The signed duals of a node's branches.
struct Rewards<'a>(Vec<(&'a Count, i64)>);

impl<'a> Rewards<'a> {
    fn new(path: &'a [Branch], duals: &[u64]) -> Self {
        let mut rewards: Vec<(&Count, i64)> = Vec::new();
        for (branch, &dual) in path.iter().zip(duals).filter(|&(_, &dual)| dual > 0) {
            let reward = branch.sign() * dual as i64;
            match rewards.iter_mut().find(|(count, _)| **count == branch.count) {
                Some((_, sum)) => *sum += reward,
                None => rewards.push((&branch.count, reward)),
            }
        }
        Self(rewards)
    }

    /// The most that a filling of a strip of this class, or else of a sheet, is worth by its `table`; and the
    /// best one that is not barred.
    fn best(
        &self,
        views: &[View],
        view: usize,
        class: Option<usize>,
        table: &mut Table,
        meter: &mut Meter,
    ) -> Result<(i64, Option<Filling>), Interrupted> {
        let any = Filling { view, class, selection: Vec::new() };
        let mut shared = 0;
        let mut named = 0;
        let mut barred = Vec::new();
        for &(count, reward) in &self.0 {
            match count {
                Count::Uses(filling) if (filling.view, filling.class) == (view, class) => {
                    let gain =
                        |&(at, count): &(usize, u64)| table.entries[at].profit * count as i64;
                    named = named.max(filling.selection.iter().map(gain).sum::<i64>() + reward);
                    barred.extend((reward < 0).then_some(&filling.selection));
                }
                _ if count.includes(&any) => shared += reward,
                _ => {}
            }
        }
        let View { classes, length, width, .. } = &views[view];
        let best = match class {
            Some(class) => {
                selection::best(table, classes[class].shapes.clone(), *length, &barred, meter)?
            }
            None => selection::best(table, 0..classes.len(), *width, &barred, meter)?,
        };
        let worth = shared + best.as_ref().map_or(named, |best| best.gain.max(named));
        Ok((worth.max(0), best.map(|best| Filling { selection: best.selection, ..any })))
    }
}

impl Pricer {
    pub fn new(resolution: Resolution) -> Self {
        let table = || Table::new(resolution, fearless_simd::Level::new());
        Self { strips: table(), sheets: table() }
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
        let mut caps = vec![0; material.sizes.len()];
        let mut fillings = Vec::new();
        for (number, view) in views.iter().enumerate() {
            let entry =
                |shape: &Shape| Entry { profit: duals.types[shape.kind] as i64, ..shape.entry };
            self.strips.entries = view.shapes.iter().map(entry).collect();
            self.strips.fill(view.length, meter)?;
            let mut strips = Vec::with_capacity(view.classes.len());
            for (class, Class { shapes, .. }) in view.classes.iter().enumerate() {
                meter.spend(100 + 2 * shapes.len() + 5 * rewards.0.len())?;
                strips.push(rewards.best(views, number, Some(class), &mut self.strips, meter)?);
            }
            let entry =
                |(class, &(gain, _)): (&Class, &(i64, _))| Entry { profit: gain, ..class.entry };
            self.sheets.entries = view.classes.iter().zip(&strips).map(entry).collect();
            self.sheets.fill(view.width, meter)?;
            let (cap, sheet) = rewards.best(views, number, None, &mut self.sheets, meter)?;
            caps[view.size] = caps[view.size].max(cap as u64);
            for strip in strips.into_iter().filter_map(|(_, strip)| strip) {
                let mut places = sheet.iter().flat_map(|sheet| &sheet.selection);
                let is_used = places.any(|&(class, _)| Some(class) == strip.class);
                fillings.push((strip, is_used));
            }
            fillings.extend(sheet.map(|sheet| (sheet, true)));
        }
        let need = |(branch, &dual): (&Branch, &u64)| i128::from(branch.need()) * i128::from(dual);
        let bound = DualBound::new(material, &Partial::empty(material), duals.types.clone(), caps)
            .with_more_need(path.iter().zip(&duals.branches).map(need).sum());
        Ok(Priced { duals, bound, fillings })
    }
}

/// Rounded down, at a scale that keeps every sum within 64 bits.
fn whole(material: &Material, views: &[View], point: &Duals<f64>) -> Duals<u64> {
    let densities = point.types.iter().zip(&material.areas).map(|(dual, &area)| dual / area as f64);
    let pieces = densities.fold(0.0, f64::max) * material.largest_area() as f64;
    let strips = |view: &View| view.width / view.classes[view.classes.len() - 1].entry.size;
    let strips = 1.0 + f64::from(views.iter().map(strips).fold(0, u32::max));
    let top = pieces + strips * point.branches.iter().sum::<f64>();
    let factor = 2_f64.powi(VALUE_BITS).min(2_f64.powi(MOST_BITS) / top);
    let scaled = |duals: &[f64]| duals.iter().map(|dual| (dual * factor) as u64).collect();
    Duals { types: scaled(&point.types), branches: scaled(&point.branches) }
}
