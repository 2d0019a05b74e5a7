//! Tries the ribbon rule on a view, with as much work as the tree has had.

use super::NoCertificate;
use super::output::Pairs;
use crate::certificate::budget::Budget;
use crate::certificate::model::Model;
use crate::certificate::ribbon::{MAX_GAPS, falls_short};
use crate::solver::advisor::Advisor;

const MAX_CELLS: u64 = 6_000_000;
const MAX_PIECES: u64 = 4000;

pub(super) struct Ribbons {
    grid: (u64, u64),
    gaps: usize,
    multipliers: Option<Vec<u64>>,
    /// The work of the tables of one try.
    table_work: u64,
    /// The tree's work after which the next try comes.
    due: u64,
}

impl Ribbons {
    pub fn new(model: &Model) -> Self {
        let mut grid = (1, 1);
        while (model.length / grid.0) * (model.width / grid.1) > MAX_CELLS {
            grid = if model.length / grid.0 > model.width / grid.1 {
                (2 * grid.0, grid.1)
            } else {
                (grid.0, 2 * grid.1)
            };
        }
        let copies = model.shapes.iter().map(|shape| model.kinds[shape.kind].demand);
        let pieces = copies.fold(1, u64::saturating_add).min(MAX_PIECES);
        let table_work = (model.length / grid.0)
            * (model.width / grid.1)
            * pieces
            * u64::from(pieces.ilog2() + 2)
            / 2;
        let due = if pieces < MAX_PIECES { table_work + 20_000_000 } else { u64::MAX };
        Self { grid, gaps: 2, multipliers: None, table_work, due }
    }

    /// The step that ends the view, if a try is due and succeeds.
    pub fn step(
        &mut self,
        model: &Model,
        view: usize,
        advisor: &Advisor,
        tree_work: u64,
        budget: &mut Budget,
    ) -> Result<Option<String>, NoCertificate> {
        if tree_work < self.due {
            return Ok(None);
        }
        let multipliers = self
            .multipliers
            .get_or_insert_with(|| advisor.for_ribbon(view, &|_| budget.stop.poll()));
        let (before, most_work) = (budget.work, budget.most_work);
        budget.most_work = most_work.min(before + self.table_work + tree_work);
        let outcome = falls_short(model, self.grid, self.gaps, multipliers, budget);
        let (work, is_over_its_work) = (budget.work - before, budget.work > budget.most_work);
        budget.most_work = most_work;
        match outcome {
            Ok(true) => {
                let ((along, across), pairs) =
                    (self.grid, Pairs(multipliers.iter().copied().enumerate()));
                return Ok(Some(format!("ribbon {along} {across} {}{pairs}", self.gaps)));
            }
            Ok(false) if self.gaps < MAX_GAPS => {
                (self.gaps, self.due) = (self.gaps + 1, tree_work + work)
            }
            Err(_) if is_over_its_work => self.due = 3 * tree_work,
            _ => self.due = u64::MAX,
        }
        Ok(budget.spend(0).map(|()| None)?)
    }
}
