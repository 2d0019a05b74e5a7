//! Makes a plan in the order's own numbers from what is known of each material.

use std::cmp::Reverse;

use twocut_problem::{Batch, Form, Matches, Options, Order, Plan, PlanProgress, check_plan};

use crate::dual_bound::DualBound;
use crate::hand_out::hand_out;
use crate::incumbent::{Bounds, Incumbent};
use crate::link::Link;
use crate::material::Material;
use crate::solution::{Partial, fill, merged};
use crate::{any_cut, sequence, shortage};

/// An order as it was asked.
#[derive(Clone, Copy)]
pub(super) struct Asked<'a> {
    pub order: &'a Order,
    pub options: &'a Options,
    /// If the order has any matches, the search sees each as one item, its block.
    pub matches: Option<&'a Matches>,
}

impl Asked<'_> {
    /// Turns pairs of an item and its pieces into the same with blocks as their parts.
    pub fn parts_of(self, pieces: Vec<(usize, u64)>) -> Vec<(usize, u64)> {
        self.matches.map(|matches| matches.parts_of(&pieces)).unwrap_or(pieces)
    }

    /// Cuts a plan's blocks into their parts, puts its patterns in their order, and adds what follows from them.
    pub fn present(self, mut plan: Plan) -> Plan {
        let Self { order, options, matches } = self;
        if let Some(matches) = matches {
            for batch in &mut plan.batches {
                batch.pattern = matches.expanded(&batch.pattern);
            }
        }
        for batches in plan.batches.chunk_by_mut(|a, b| a.material(order) == b.material(order)) {
            batches.sort_by_key(|batch| Reverse(batch.sheets));
            sequence::keep_few_stacks_open(batches, options.preference);
        }
        plan.book = options.book;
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
}

/// The plan of these materials. If any is short of stock, `uncut` has the pieces of each type that each leaves out.
pub(super) fn gather(
    order: &Order,
    links: &[Link],
    all_bounds: &mut [Bounds],
    uncut: &[Vec<u64>],
) -> Plan {
    let mut plan = Plan { duals: vec![0; order.items().len()], ..Plan::of_nothing() };
    for (link, bounds) in links.iter().zip(all_bounds) {
        let material = &link.relaxed.material;
        let uncut = uncut.get(link.position).map_or(&[][..], Vec::as_slice);
        let any_cut_bound = match uncut {
            [] => raise_to_any_cut_bound(&link.relaxed, bounds),
            _ => bounds.duals.sheets(),
        };
        let mut totals = PlanProgress::default();
        add_to(&mut totals, material, bounds);
        totals.bound = totals.bound.max(any_cut_bound);
        let lengths = (bounds.best.score.price as u64, bounds.least_price() as u64);
        plan.append(Plan {
            batches: batches_of_items(material, &bounds.best.batches, uncut),
            uncut: shortage::items_of(material, uncut),
            totals,
            any_cut_bound,
            is_optimal: uncut.is_empty() && bounds.is_decided(),
            lp_bound: bounds.duals.fractional_sheets(),
            lp_converged: material.sizes.len() == 1 && bounds.is_converged,
            lengths: (material.form == Form::Roll).then_some(lengths),
            ..Plan::default()
        });
        add_proof(&mut plan, order, material, bounds);
    }
    plan
}

/// Adds a material's sheets and cost, with their bounds.
pub(super) fn add_to(totals: &mut PlanProgress, material: &Material, bounds: &Bounds) {
    let sheets_by_price = match material.form {
        Form::Roll => 1,
        Form::Sheet | Form::Bar => bounds.least_price().div_ceil(material.highest_price().into()),
    };
    totals.sheets += bounds.best.sheets();
    totals.bound += bounds.duals.sheets().max(sheets_by_price as u64);
    totals.cost += bounds.best.score.price * u128::from(material.unit);
    totals.cost_bound += bounds.least_price() * u128::from(material.unit);
}

/// A material's batches in the order's numbers, the most used and then the fullest first.
pub(super) fn batches_of_items(
    material: &Material,
    batches: &[Batch],
    uncut: &[u64],
) -> Vec<Batch> {
    let mut batches = batches.to_vec();
    batches.sort_by(|a, b| {
        b.sheets.cmp(&a.sheets).then(fill(material, b).total_cmp(&fill(material, a)))
    });
    merged(hand_out(material, &batches, uncut))
}

/// Returns the fewest sheets for any way of cutting, and raises the bound on the price to match.
fn raise_to_any_cut_bound(incumbent: &Incumbent, bounds: &mut Bounds) -> u64 {
    let by_area =
        DualBound::by_area(&incumbent.material, &Partial::empty(&incumbent.material)).sheets();
    if by_area >= bounds.best.sheets() {
        return by_area;
    }
    let duals = incumbent.any_cut_duals();
    bounds.price_bound = bounds.price_bound.max(duals.price());
    by_area.max(duals.sheets())
}

/// Adds what a material's certificate is made from.
fn add_proof(plan: &mut Plan, order: &Order, material: &Material, bounds: &Bounds) {
    for (members, &dual) in material.members.iter().zip(&bounds.duals.duals) {
        for member in members {
            plan.duals[member.item] = dual;
        }
    }
    let mut caps = vec![0; order.sheets().len()];
    for (size, &cap) in material.sizes.iter().zip(&bounds.duals.caps) {
        caps[size.number] = cap;
    }
    plan.caps.push(caps);
    let bound = bounds.least_price();
    plan.searched_bounds.push((bound > bounds.duals.price()).then_some(bound));
}
