//! Anneals a purchase until its loose pieces have found room.

use super::purchase::{Purchase, used};
use super::tuning::*;
use crate::cutter::Cutter;
use crate::material::Material;
use twocut_solver::annealing::{PackedSheet, Packing, allowance};
use twocut_solver::draws::Draws;

pub(super) struct Refit {
    pub purchase: Purchase,
    /// For each type: its area, and more while its pieces stay out.
    weights: Vec<f32>,
    pub base: Vec<f32>,
    temperature: f32,
    /// The least loose area so far, with its packing.
    pub closest: (u64, Packing),
    /// The work left.
    patience: u64,
}

fn loose_area(material: &Material, packing: &Packing) -> u64 {
    packing.loose.iter().map(|&kind| material.areas[kind as usize]).fold(0, u64::saturating_add)
}

impl Refit {
    pub fn new(material: &Material, purchase: Purchase, patience: u64) -> Self {
        let (packing, sheet) = (&purchase.packing, material.largest_area() as f32);
        let pieces =
            packing.loose.len() + used(packing).map(PackedSheet::piece_count).sum::<usize>();
        let area = loose_area(material, packing) as f32
            + used(packing).map(|own| own.used_area() as f32).sum::<f32>();
        let base = Vec::from_iter(
            material.areas.iter().map(|&area| sheet * (area as f32 / sheet).powf(WEIGHT_EXPONENT)),
        );
        let (closest, temperature) =
            ((loose_area(material, packing), packing.clone()), TEMPERATURE * area / pieces as f32);
        Self { purchase, weights: base.clone(), base, temperature, closest, patience }
    }

    /// Anneals until the work `end`. Returns whether all pieces are in, or its patience is over.
    pub fn run(&mut self, material: &Material, cutter: &mut Cutter, end: u64) -> bool {
        while !self.purchase.packing.loose.is_empty() && self.patience > 0 {
            if cutter.is_past(end) {
                return false;
            }
            let work = self.anneal(material, &mut cutter.draws);
            cutter.spend(work);
        }
        true
    }

    /// A few rounds, and their work. A round is judged by the weight that stays out, less the squares
    /// of the sheets' free areas, so that free space gathers.
    fn anneal(&mut self, material: &Material, draws: &mut Draws) -> usize {
        let Self { purchase, weights, base, closest, .. } = self;
        let factor = GATHERING / material.largest_area() as f32;
        let gathered = |sheet: &PackedSheet| {
            if sheet.is_empty() { 0.0 } else { factor * (sheet.free_area as f32).powi(2) }
        };
        for _ in 0..ROUNDS_PER_POLL {
            let before: f32 =
                purchase.packing.loose.iter().map(|&kind| weights[kind as usize]).sum();
            let most = before + allowance(self.temperature, draws);
            let after =
                purchase.round(material, draws, weights, 0.0, most + GIVE_UP * self.temperature);
            let packing = &mut purchase.packing;
            match after {
                Some(_) if packing.loose.is_empty() => break,
                Some(after) if after - packing.rise(gathered) <= most => {
                    if loose_area(material, packing) < closest.0 {
                        closest.0 = loose_area(material, packing);
                        closest.1.sheets.clone_from(&packing.sheets);
                        closest.1.loose.clone_from(&packing.loose);
                    }
                }
                _ => packing.undo(),
            }
            packing.loose.iter().for_each(|&kind| {
                weights[kind as usize] +=
                    GAIN_BY_AREA * base[kind as usize] + GAIN_BY_TEMPERATURE * self.temperature
            });
        }
        weights
            .iter_mut()
            .zip(base.iter())
            .for_each(|(weight, base)| *weight = base + GAIN_KEPT * (*weight - base));
        let work = std::mem::take(&mut purchase.packing.work) + weights.len() / 2;
        self.patience = self.patience.saturating_sub(work as u64);
        work
    }
}
