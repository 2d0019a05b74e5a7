//! Tries the ribbon rule on a view, with as much work as the tree has had.

use super::NoCertificate;
use super::output::Pairs;
use twocut_certificate::budget::Budget;
use twocut_certificate::model::Model;
use twocut_certificate::ribbon::{MAX_GAPS, falls_short};
use twocut_solver::advisor::Advisor;

const MAX_CELLS: u64 = 6_000_000;
const MAX_PIECES: u64 = 4000;
/// The tree's work before the first try, and its growth before the next after one that ran out of work.
const FIRST_WAIT: u64 = 20_000_000;
const WAIT_GROWTH: u64 = 3;

pub(super) struct Ribbons {
    grid: (u64, u64),
    gaps: usize,
    multipliers: Option<Vec<u64>>,
    /// The work of the tables of one try.
    table_work: u64,
    /// The tree's work after which the next try comes, if one does.
    due: Option<u64>,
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
        let due = (pieces < MAX_PIECES).then_some(table_work + FIRST_WAIT);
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
        if self.due.is_none_or(|due| tree_work < due) {
            return Ok(None);
        }
        let multipliers = self
            .multipliers
            .get_or_insert_with(|| advisor.for_split_item(view, &|_| budget.stop.poll()));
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
                (self.gaps, self.due) = (self.gaps + 1, Some(tree_work + work))
            }
            Err(_) if is_over_its_work => self.due = Some(WAIT_GROWTH * tree_work),
            _ => self.due = None,
        }
        Ok(budget.spend(0).map(|()| None)?)
    }
}
