//! Carries good multipliers from one pricing call to the next.
//!
//! The values change with each call. What a piece's room on the sheet is worth, its reduced profit v - λ,
//! changes little, so that is what is kept. Any multipliers give a valid bound, so a stale one only costs time.

use twocut_problem::FastMap;

use super::density::area_multipliers;
use super::presolve::Problem;

#[derive(Default)]
pub(crate) struct WarmStart {
    /// For each item's number, its reduced profit as a share of the area bound.
    profits: FastMap<u32, f64>,
}

impl WarmStart {
    pub fn learn(&mut self, problem: &Problem, multipliers: &[i64]) {
        for member in &problem.members {
            let item_type = member.item_type as usize;
            let profit = problem.item_types[item_type].value - multipliers[item_type];
            self.profits.insert(member.item, profit as f64 / problem.ceiling as f64);
        }
    }

    /// The multipliers that leave those profits. An item type that is new gets the one that goes by its area.
    pub fn multipliers(&self, problem: &Problem) -> Vec<i64> {
        let mut multipliers = area_multipliers(problem);
        for member in &problem.members {
            if let Some(share) = self.profits.get(&member.item) {
                let item_type = member.item_type as usize;
                let profit = (share * problem.ceiling as f64) as i64;
                multipliers[item_type] = (problem.item_types[item_type].value - profit).max(0);
            }
        }
        multipliers
    }
}
