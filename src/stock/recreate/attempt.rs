//! One attempt to make a window of a plan cheaper: how its goal is set, and what is kept if it fails.

use std::cmp::Reverse;

use super::budgeted::BudgetedPacking;
use super::refit::Refit;
use super::tuning::*;
use super::window::Window;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Solution, free_area};
use twocut_problem::Batch;
use twocut_solver::draws::Draws;

pub(super) struct Attempt {
    window: Window,
    pub refit: Refit,
    /// What the window's sheets cost at the start.
    old_price: u128,
    /// The largest free area that one of them had.
    old_most_free: u64,
}

impl Attempt {
    /// Starts an attempt on a plan that has withstood so many `failures`.
    pub fn new(
        material: &Material,
        oracle: &mut Oracle,
        solution: &Solution,
        failures: u64,
    ) -> Option<Self> {
        // The window is built around the batch with the most waste, on one sheet or on all of its sheets.
        let is_by_sheet = oracle.draws.below(2) == 0;
        let waste = |batch: &Batch| {
            free_area(material, batch) * if is_by_sheet { 1.0 } else { batch.sheets as f64 }
        };
        let (window, mut budgeted) = Window::open(material, oracle, solution, waste)?;
        let old_price = budgeted.limit;
        let old_most_free = budgeted.most_free_area();
        let pieces = budgeted.piece_count() as u64;
        set_goal(material, &mut oracle.draws, &mut budgeted)?;

        let mut patience = pieces * PATIENCE_PER_PIECE;
        let is_only_choice = window.is_whole() && material.sizes.len() == 1;
        if is_only_choice {
            patience = (1 + failures) * pieces * pieces * PATIENCE_PER_PAIR;
        }
        if is_only_choice && failures > 0 {
            // Annealing seldom changes the direction of a full sheet, so one sheet starts afresh.
            budgeted.empty_sheet(oracle.draws.below(budgeted.packing.sheets.len()));
        }
        let mut refit = Refit::new(material, budgeted, patience);
        if window.is_whole() && !is_only_choice {
            // A new mix of sizes starts with whole sheets loose, and is not given up while it still gets closer.
            refit.renewed_patience = patience;
            refit.guidance = MILD_GUIDANCE;
        }
        Some(Self { window, refit, old_price, old_most_free })
    }

    /// Returns the cheaper plan. After a failure it returns one at the old price, if its emptiest sheet is emptier.
    pub fn end(mut self, material: &Material, oracle: &mut Oracle) -> Option<Solution> {
        let is_progress = self.refit.has_succeeded()
            || (self.refit.settle_for(self.old_price, material, oracle)
                && self.refit.budgeted.most_free_area() > self.old_most_free);
        is_progress.then(|| self.window.close(material, &self.refit.budgeted))
    }
}

/// Empties sheets and lowers the budget. The goal is to do without a sheet that the stock lacks, or else a lower price.
/// Returns `None` if the window costs nothing.
fn set_goal(material: &Material, draws: &mut Draws, budgeted: &mut BudgetedPacking) -> Option<()> {
    let sheets = &budgeted.packing.sheets;
    let mut emptiest_first = Vec::from_iter(0..sheets.len());
    emptiest_first.sort_by_key(|&sheet| Reverse(sheets[sheet].free_area));
    let is_lacking = |&&sheet: &&usize| budgeted.overdraws(sheets[sheet].size);
    if let Some(&sheet) = emptiest_first.iter().find(is_lacking) {
        budgeted.limit = u128::MAX;
        budgeted.empty_sheet(sheet);
        return Some(());
    }
    budgeted.limit = budgeted.limit.checked_sub(1)?;
    let mut count = 1;
    if material.sizes.len() > 1 {
        // Taking out more sheets, one of them at random, lets other sizes take their place.
        count += draws.below(MOST_SHEETS_TAKEN);
        let random = draws.below(emptiest_first.len());
        let replaced = draws.below(count.min(emptiest_first.len()));
        emptiest_first.swap(replaced, random);
    }
    for (taken, sheet) in emptiest_first.into_iter().enumerate() {
        let is_free = material.sizes[budgeted.packing.sheets[sheet].size].price == 0;
        if taken < count || (!is_free && budgeted.price(material) > budgeted.limit) {
            budgeted.empty_sheet(sheet);
        }
    }
    Some(())
}
