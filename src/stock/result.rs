//! Makes a plan of the materials' standings, in the order's own numbers.

use std::cmp::Reverse;

use super::any_cut;
use super::bounds::DualBound;
use super::draft::{fill, merged};
use super::hand_out::hand_out;
use super::material::Material;
use super::record::Standing;
use super::shortage;
use twocut_problem::{Batch, Form, Matches, Options, Order, Plan, PlanProgress};

/// An order as it was asked.
#[derive(Clone, Copy)]
pub(super) struct Asked<'a> {
    pub order: &'a Order,
    pub options: &'a Options,
    /// If it has any, the materials have their blocks.
    pub matches: Option<&'a Matches>,
}

/// The fewest sheets for any way of cutting. The standing's own bound is raised to it.
fn any_cut_bound(material: &Material, standing: &mut Standing) -> u64 {
    let by_area = DualBound::by_area(material, &material.demands, &material.stock()).sheets().0;
    if by_area >= standing.best.sheets() {
        return by_area;
    }
    let duals = material.any_cut_duals();
    standing.price_bound = standing.price_bound.max(duals.price());
    by_area.max(duals.sheets().0)
}

pub(super) fn add_to(totals: &mut PlanProgress, material: &Material, standing: &Standing) {
    let bound = standing.price_bound.min(standing.best.score.price);
    let by_price = if material.form == Form::Roll {
        1
    } else {
        bound.div_ceil(material.highest_price().into()) as u64
    };
    totals.sheets += standing.best.sheets();
    totals.bound += standing.duals.sheets().0.max(by_price);
    totals.cost += standing.best.score.price * u128::from(material.unit);
    totals.cost_bound += bound * u128::from(material.unit);
}

impl Asked<'_> {
    /// `(item, pieces)`, with blocks as their parts.
    pub fn parts_of(self, pieces: Vec<(usize, u64)>) -> Vec<(usize, u64)> {
        self.matches.map(|own| own.parts_of(&pieces)).unwrap_or(pieces)
    }

    fn batches(self, material: &Material, standing: &Standing, uncut: &[u64]) -> Vec<Batch> {
        let mut own = standing.best.batches.clone();
        own.sort_by(|a, b| {
            b.sheets.cmp(&a.sheets).then(fill(material, b).total_cmp(&fill(material, a)))
        });
        let mut own = merged(hand_out(material, &own, uncut));
        own.sort_by_key(|batch| Reverse(batch.sheets));
        if let Some(matches) = self.matches {
            own.iter_mut().for_each(|batch| batch.pattern = matches.expanded(&batch.pattern));
        }
        own
    }

    /// Whether so many sheets, which the order needs as it is, are also needed with rotation.
    fn needs_if_turned(self, sheets: u64) -> bool {
        if !self.options.rules.holds_any(self.order.items()) {
            return true;
        }
        let turning = self.options.clone().with_rotation(true);
        let Ok(materials) = Material::all(self.order, &turning, false) else { return false };
        let fewest = |material| any_cut::duals(material, any_cut::FEW_PRODUCTS).sheets().0;
        materials.iter().map(fewest).sum::<u64>() >= sheets
    }

    /// The materials have no sites. `uncut` has the pieces of each type, for each material that is short.
    pub fn gather(
        self,
        materials: &[Material],
        standings: &mut [Standing],
        uncut: &[Vec<u64>],
    ) -> Plan {
        let Self { order, options, .. } = self;
        let (mut batches, mut totals, mut duals) =
            (Vec::new(), PlanProgress::default(), vec![0; order.items().len()]);
        let (mut any_cut, mut lengths, mut left_out) = (0, None, Vec::new());
        for (at, (material, standing)) in materials.iter().zip(standings.iter_mut()).enumerate() {
            let uncut = uncut.get(at).map_or(&[][..], Vec::as_slice);
            batches.append(&mut self.batches(material, standing, uncut));
            left_out.append(&mut shortage::items_of(material, uncut));
            let own = if uncut.is_empty() {
                any_cut_bound(material, standing)
            } else {
                standing.duals.sheets().0
            };
            let before = totals.bound;
            add_to(&mut totals, material, standing);
            (any_cut, totals.bound) = (any_cut + own, totals.bound.max(before + own));
            for (members, &dual) in material.members.iter().zip(&standing.duals.duals) {
                members.iter().for_each(|&(item, _)| duals[item] = dual);
            }
            if material.form == Form::Roll {
                let ((length, bound), price) =
                    (lengths.unwrap_or((0, 0)), standing.best.score.price);
                lengths =
                    Some((length + price as u64, bound + standing.price_bound.min(price) as u64));
            }
        }
        left_out.sort_unstable();
        let (standings, uncut) = (&*standings, self.parts_of(left_out));
        let caps = |(material, standing): (&Material, &Standing)| {
            let mut caps = vec![0; order.sheets().len()];
            material
                .sizes
                .iter()
                .zip(&standing.duals.caps)
                .for_each(|(size, &cap)| caps[size.number] = cap);
            caps
        };
        debug_assert_eq!(
            twocut_problem::check_plan(&order.without(&uncut), options, &batches),
            Ok(totals.cost)
        );
        Plan {
            offcut: order.offcut(&batches, options),
            batches,
            totals,
            any_cut_bound: any_cut,
            has_fewest_sheets: totals.sheets <= any_cut && self.needs_if_turned(totals.sheets),
            is_optimal: uncut.is_empty() && standings.iter().all(Standing::is_decided),
            lp_bound: standings.iter().fold(0.0, |sum, standing| sum + standing.duals.sheets().1),
            lp_converged: materials
                .iter()
                .zip(standings)
                .all(|(material, standing)| material.sizes.len() == 1 && standing.is_converged),
            lengths,
            uncut,
            may_be_partial: false,
            stopped_by: None,
            duals,
            caps: materials.iter().zip(standings).map(caps).collect(),
            searched_bounds: standings.iter().map(Standing::searched_bound).collect(),
            work: 0,
        }
    }
}
