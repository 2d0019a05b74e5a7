//! The most that a strip and a sheet are worth under a leaf's duals.

use std::collections::BTreeMap;

use super::material::View;
use super::selections::Solver;
use crate::budget::Budget;
use crate::fault::{Result, TOO_LARGE};
use crate::model::VALUE_LIMIT;
use crate::text::{Lot, sum_of};

/// Something that a plan has a whole number of.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Count {
    /// The sheets in a range of views.
    Sheets { first: usize, last: usize },
    /// The strips of this class and the wider ones.
    Strips { view: usize, narrowest: usize },
    /// The strips of a class with these pieces, or without a class, the sheets with these strips.
    Uses { view: usize, class: Option<usize>, selection: Vec<Lot> },
}

/// What a leaf's duals pay for.
pub(super) struct Duals<'a> {
    /// For a piece, by item type.
    pub pieces: &'a [u64],
    /// For each count: the duals of the branches above it, less those of the branches at or below it.
    pub rewards: BTreeMap<&'a Count, i128>,
}

impl Duals<'_> {
    /// The worth of a sheet in the view of this number.
    pub fn sheet_worth(&self, view: &View, number: usize, budget: &Budget) -> Result<u64> {
        let piece_worths = view.shapes.iter().map(|shape| self.pieces[shape.item_type]);
        let mut solver = Solver::new(piece_worths.collect());
        let mut strip_worths = vec![0; view.classes.len()];
        for (class, worth) in strip_worths.iter_mut().enumerate().rev() {
            *worth = self.worth(view, number, Some(class), &mut solver, budget)?;
        }
        self.worth(view, number, None, &mut Solver::new(strip_worths), budget)
    }

    /// The worth of a strip of the class, or without a class, of the sheet. It is at least 0, as it may stay empty.
    fn worth(
        &self,
        view: &View,
        number: usize,
        class: Option<usize>,
        solver: &mut Solver,
        budget: &Budget,
    ) -> Result<u64> {
        let mut common_reward = 0;
        let mut best_named = 0;
        let mut barred = Vec::new();
        for (&count, &reward) in &self.rewards {
            budget.spend(20)?;
            match *count {
                Count::Sheets { first, last }
                    if class.is_none() && (first..=last).contains(&number) =>
                {
                    common_reward += reward;
                }
                Count::Strips { view, narrowest }
                    if view == number && class.is_some_and(|class| class <= narrowest) =>
                {
                    common_reward += reward;
                }
                Count::Uses { view, class: named, ref selection }
                    if view == number && named == class =>
                {
                    let profit = sum_of(selection, |index| solver.profits[index]);
                    best_named = best_named.max(profit + reward);
                    if reward < 0 {
                        barred.push(&selection[..]);
                    }
                }
                _ => {}
            }
        }
        let best_other = solver.best(&view.knapsack(class), &barred, budget)?;
        let worth = (common_reward + best_other.max(best_named)).max(0);
        if worth < VALUE_LIMIT.into() { Ok(worth as u64) } else { Err(TOO_LARGE) }
    }
}
