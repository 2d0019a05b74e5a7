//! Anneals a packing within its budget until the loose pieces have found room.
//!
//! A round is judged by the weight of the loose pieces, less a reward for the squares of the sheets' free areas, which
//! gathers free space in one place. A piece gets heavier while it stays loose, as in guided local search.

use std::mem::take;

use super::budgeted::BudgetedPacking;
use super::tuning::*;
use crate::material::Material;
use crate::oracle::Oracle;
use twocut_solver::annealing::{PackedSheet, Packing, allowance};
use twocut_solver::draws::Draws;

pub(super) struct Refit {
    pub budgeted: BudgetedPacking,
    /// The weight of a loose piece of each item type, with its penalties and without them.
    weights: Vec<f32>,
    first_weights: Vec<f32>,
    temperature: f32,
    /// The packing with the least loose area so far.
    closest: Packing,
    /// The work that is left.
    patience: u64,
    /// Each new closest packing raises the patience to at least this much.
    pub renewed_patience: u64,
    pub guidance: Guidance,
}

fn loose_area(material: &Material, packing: &Packing) -> u64 {
    let areas = packing.loose.iter().map(|&item_type| material.areas[item_type as usize]);
    areas.fold(0, u64::saturating_add)
}

fn loose_weight(weights: &[f32], packing: &Packing) -> f32 {
    packing.loose.iter().map(|&item_type| weights[item_type as usize]).sum()
}

impl Refit {
    pub fn new(material: &Material, budgeted: BudgetedPacking, patience: u64) -> Self {
        let placed_area: f32 = budgeted.used_sheets().map(|sheet| sheet.used_area() as f32).sum();
        let total_area = loose_area(material, &budgeted.packing) as f32 + placed_area;
        let sheet_area = material.largest_area() as f32;
        let weight = |&area: &u64| sheet_area * (area as f32 / sheet_area).powf(WEIGHT_EXPONENT);
        let weights: Vec<f32> = material.areas.iter().map(weight).collect();
        Self {
            first_weights: weights.clone(),
            weights,
            temperature: TEMPERATURE * total_area / budgeted.piece_count() as f32,
            closest: budgeted.packing.clone(),
            budgeted,
            patience,
            renewed_patience: 0,
            guidance: STRONG_GUIDANCE,
        }
    }

    pub fn has_succeeded(&self) -> bool {
        self.budgeted.packing.loose.is_empty()
    }

    /// Anneals until the work `end`. Returns whether it has ended, by success or at the end of its patience.
    pub fn run(&mut self, material: &Material, oracle: &mut Oracle, end: u64) -> bool {
        while !self.has_succeeded() && self.patience > 0 {
            if oracle.is_past(end) {
                return false;
            }
            self.anneal(material, &mut oracle.draws);
            for (weight, first) in self.weights.iter_mut().zip(&self.first_weights) {
                *weight = first + PENALTY_KEPT * (*weight - first);
            }
            let work = take(&mut self.budgeted.packing.work) + self.weights.len() / 2;
            self.patience = self.patience.saturating_sub(work as u64);
            oracle.spend(work);
        }
        true
    }

    /// Plays the rounds between two polls.
    fn anneal(&mut self, material: &Material, draws: &mut Draws) {
        let Self { budgeted, weights, first_weights, closest, .. } = self;
        let factor = self.guidance.gathering / material.largest_area() as f32;
        let reward = |sheet: &PackedSheet| {
            if sheet.is_empty() { 0.0 } else { factor * (sheet.free_area as f32).powi(2) }
        };
        for _ in 0..ROUNDS_PER_POLL {
            let acceptable =
                loose_weight(weights, &budgeted.packing) + allowance(self.temperature, draws);
            let hopeless = acceptable + GIVE_UP * self.temperature;
            let outcome = budgeted.round(material, draws, weights, 0.0, hopeless);
            let packing = &mut budgeted.packing;
            match outcome {
                Some(_) if packing.loose.is_empty() => return,
                Some(weight) if weight - packing.rise(reward) <= acceptable => {
                    if loose_area(material, packing) < loose_area(material, closest) {
                        closest.sheets.clone_from(&packing.sheets);
                        closest.loose.clone_from(&packing.loose);
                        self.patience = self.patience.max(self.renewed_patience);
                    }
                }
                _ => packing.undo(),
            }
            for &item_type in &packing.loose {
                weights[item_type as usize] += self.guidance.penalty
                    * first_weights[item_type as usize]
                    + PENALTY_BY_TEMPERATURE * self.temperature;
            }
        }
    }

    /// After a failure, goes back to the closest packing and completes it within the budget `price`. Returns whether
    /// that has succeeded.
    pub fn settle_for(&mut self, price: u128, material: &Material, oracle: &mut Oracle) -> bool {
        self.budgeted.packing = take(&mut self.closest);
        self.budgeted.limit = price;
        let Self { budgeted, first_weights, .. } = self;
        (0..LAST_ROUNDS).any(|_| {
            let before = loose_weight(first_weights, &budgeted.packing);
            if budgeted.round(material, &mut oracle.draws, first_weights, 0.0, before).is_none() {
                budgeted.packing.undo();
            }
            oracle.spend(take(&mut budgeted.packing.work));
            budgeted.packing.loose.is_empty()
        })
    }
}
