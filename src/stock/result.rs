//! Makes a plan of the materials' standings, in the order's own numbers.

use std::cmp::Reverse;

use super::any_cut;
use super::bounds::DualBound;
use super::draft::{Partial, fill, merged};
use super::hand_out::hand_out;
use super::material::Material;
use super::record::{Record, Standing};
use super::shortage;
use twocut_problem::{Batch, Form, Matches, Options, Order, Plan, PlanProgress, check_plan};

/// An order as it was asked.
#[derive(Clone, Copy)]
pub(super) struct Asked<'a> {
    pub order: &'a Order,
    pub options: &'a Options,
    /// If it has any, the materials have their blocks.
    pub matches: Option<&'a Matches>,
}

/// The fewest sheets for any way of cutting. The standing's own bound is raised to it.
fn any_cut_bound(record: &Record, standing: &mut Standing) -> u64 {
    let by_area = DualBound::by_area(&record.material, &Partial::empty(&record.material)).sheets();
    if by_area >= standing.best.sheets() {
        return by_area;
    }
    let duals = record.any_cut_duals();
    standing.price_bound = standing.price_bound.max(duals.price());
    by_area.max(duals.sheets())
}

pub(super) fn add_to(totals: &mut PlanProgress, material: &Material, standing: &Standing) {
    let by_price = match material.form {
        Form::Roll => 1,
        Form::Sheet | Form::Bar => standing.least_price().div_ceil(material.highest_price().into()),
    };
    totals.sheets += standing.best.sheets();
    totals.bound += standing.duals.sheets().max(by_price as u64);
    totals.cost += standing.best.score.price * u128::from(material.unit);
    totals.cost_bound += standing.least_price() * u128::from(material.unit);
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
        let fewest = |material| any_cut::duals(material, any_cut::FEW_PRODUCTS).sheets();
        materials.iter().map(fewest).sum::<u64>() >= sheets
    }

    /// The records have no sites. `uncut` has the pieces of each type, for each material that is short.
    pub fn gather(
        self,
        records: &[Record],
        standings: &mut [Standing],
        uncut: &[Vec<u64>],
    ) -> Plan {
        let Self { order, options, .. } = self;
        let mut plan = Plan {
            book: options.book,
            is_optimal: true,
            lp_converged: true,
            duals: vec![0; order.items().len()],
            ..Plan::default()
        };
        for (at, (record, standing)) in records.iter().zip(standings).enumerate() {
            let material = &record.material;
            let uncut = uncut.get(at).map_or(&[][..], Vec::as_slice);
            plan.batches.append(&mut self.batches(material, standing, uncut));
            plan.uncut.append(&mut shortage::items_of(material, uncut));
            let any_cut = if uncut.is_empty() {
                any_cut_bound(record, standing)
            } else {
                standing.duals.sheets()
            };
            let least_bound = plan.totals.bound + any_cut;
            add_to(&mut plan.totals, material, standing);
            plan.totals.bound = plan.totals.bound.max(least_bound);
            plan.any_cut_bound += any_cut;
            plan.is_optimal &= uncut.is_empty() && standing.is_decided();
            plan.lp_bound += standing.duals.fractional_sheets();
            plan.lp_converged &= material.sizes.len() == 1 && standing.is_converged;
            if material.form == Form::Roll {
                let (length, bound) = plan.lengths.get_or_insert_default();
                *length += standing.best.score.price as u64;
                *bound += standing.least_price() as u64;
            }
            self.add_proof(&mut plan, material, standing);
        }
        plan.uncut.sort_unstable();
        plan.uncut = self.parts_of(plan.uncut);
        plan.offcut = order.offcut(&plan.batches, options);
        plan.has_fewest_sheets =
            plan.sheets() <= plan.any_cut_bound && self.needs_if_turned(plan.sheets());
        debug_assert_eq!(
            check_plan(&order.without(&plan.uncut), options, &plan.batches),
            Ok(plan.cost())
        );
        plan
    }

    /// Adds what a material's certificate is made from.
    fn add_proof(self, plan: &mut Plan, material: &Material, standing: &Standing) {
        for (members, &dual) in material.members.iter().zip(&standing.duals.duals) {
            members.iter().for_each(|&(item, _)| plan.duals[item] = dual);
        }
        let mut caps = vec![0; self.order.sheets().len()];
        for (size, &cap) in material.sizes.iter().zip(&standing.duals.caps) {
            caps[size.number] = cap;
        }
        plan.caps.push(caps);
        let bound = standing.least_price();
        plan.searched_bounds.push((bound > standing.duals.price()).then_some(bound));
    }
}
