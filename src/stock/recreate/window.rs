//! A window is the part of a plan that is cut again piece by piece. Each of its sheets may stand for many equal
//! ones, so that large demands take no more work.

use super::budgeted::BudgetedPacking;
use super::tuning::WINDOW_PIECES;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Partial, Solution, merged};
use crate::tuning::work;
use twocut_problem::Batch;
use twocut_solver::annealing::{PackedSheet, Packing};

/// The first batch of a window is divided into up to this many equal parts, each of which becomes one sheet.
const MOST_COPIES: usize = 4;

pub(super) struct Window {
    /// The rest of the plan.
    kept: Vec<Batch>,
    /// The number of the plan's sheets that one sheet of the window stands for.
    multiplicity: u64,
}

impl Window {
    /// Opens a window with the batch of the greatest `urgency` and others at random. Returns it with the packing of its
    /// sheets, whose budget is their price.
    ///
    /// Returns `None` if a sheet of that batch has too many pieces, or meets its placement constraints in a way that
    /// the annealer does not find again.
    pub fn open(
        material: &Material,
        oracle: &mut Oracle,
        solution: &Solution,
        urgency: impl Fn(&Batch) -> f64,
    ) -> Option<(Self, BudgetedPacking)> {
        let mut kept = solution.batches.clone();
        let first =
            (0..kept.len()).max_by(|&a, &b| urgency(&kept[a]).total_cmp(&urgency(&kept[b])))?;
        oracle.spend(work::WINDOW_BATCH * kept.len());
        let fits_whole = material.demands.iter().sum::<u64>() <= WINDOW_PIECES;
        let copies = 1 + oracle.draws.below(MOST_COPIES) as u64;
        let multiplicity = if fits_whole { 1 } else { (kept[first].sheets / copies).max(1) };
        let mut room = WINDOW_PIECES.checked_sub(kept[first].pattern.piece_count())?;
        let mut candidates = Vec::from_iter(0..kept.len());
        candidates.retain(|&batch| kept[batch].sheets >= multiplicity);

        let mut sheets = Vec::new();
        let mut next = Some(first);
        while let Some(batch) = next.take() {
            let Batch { size, ref pattern, .. } = kept[batch];
            let mut sheet =
                PackedSheet::new(size, &material.sizes[size].geometry, pattern.first_cut());
            sheet.load(pattern, material.fit());
            if sheet.is_sound() {
                sheets.push(sheet);
                kept[batch].sheets -= multiplicity;
            } else if sheets.is_empty() {
                return None;
            } else {
                candidates.retain(|&other| other != batch);
            }
            while next.is_none() && !candidates.is_empty() {
                let place = oracle.draws.below(candidates.len());
                let candidate = &kept[candidates[place]];
                let pieces = candidate.pattern.piece_count();
                if pieces <= room && candidate.sheets >= multiplicity {
                    room -= pieces;
                    next = Some(candidates[place]);
                } else {
                    candidates.swap_remove(place);
                }
            }
        }
        oracle.spend(work::WINDOW_PIECE * (WINDOW_PIECES - room) as usize);

        kept.retain(|batch| batch.sheets > 0);
        let mut stock = Partial::of_part(material, &kept, &[]).stock;
        stock.iter_mut().for_each(|sheets| *sheets /= multiplicity);
        let mut budgeted = BudgetedPacking {
            packing: Packing::new(sheets),
            limit: 0,
            stock,
            keeps_its_sheets: false,
        };
        budgeted.limit = budgeted.price(material);
        Some((Self { kept, multiplicity }, budgeted))
    }

    pub fn is_whole(&self) -> bool {
        self.kept.is_empty()
    }

    /// The plan with the sheets of a packing that has no loose piece.
    pub fn close(self, material: &Material, budgeted: &BudgetedPacking) -> Solution {
        let batches = budgeted.to_batches(material, self.multiplicity);
        Solution::new(material, merged(self.kept.into_iter().chain(batches)))
    }
}
