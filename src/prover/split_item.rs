//! Tries the step `ribbon` on a view now and then, each time with as much work as the tree has had.

use super::NoCertificate;
use super::output::vector;
use twocut_certificate::model::Model;
use twocut_certificate::size::Size;
use twocut_certificate::two_stage::split_item::{MAX_GAPS, falls_short};
use twocut_solver::advisor::Advisor;

/// The cells are made coarser until the sheet has at most this many.
const MAX_CELLS: u64 = 6_000_000;
/// A view with this many pieces gets no try.
const MAX_PIECES: u64 = 4000;
/// The first try comes when the tree has had this much more work than the try's tables will take.
const FIRST_WAIT: u64 = 20_000_000;
/// After a try that ran out of work, the tree's work must grow by this factor before the next.
const WAIT_GROWTH: u64 = 3;

pub(super) struct SplitItemTries {
    cell: Size,
    gaps: usize,
    multipliers: Option<Vec<u64>>,
    /// The work of the tables of one try.
    table_work: u64,
    /// The tree's work after which the next try comes, if one does.
    due: Option<u64>,
}

impl SplitItemTries {
    pub fn new(model: &Model) -> Self {
        let mut cell = Size::new(1, 1);
        let mut cells = model.sheet;
        while cells.area() > MAX_CELLS {
            if cells.length > cells.width {
                cell.length *= 2;
            } else {
                cell.width *= 2;
            }
            cells = model.sheet.in_cells(cell);
        }
        let copies = model.shapes.iter().map(|shape| model.item_types[shape.item_type].demand);
        let pieces = copies.fold(1, u64::saturating_add).min(MAX_PIECES);
        let table_work = cells.area() * pieces * u64::from(pieces.ilog2() + 2) / 2;
        let due = (pieces < MAX_PIECES).then_some(table_work + FIRST_WAIT);
        Self { cell, gaps: 2, multipliers: None, table_work, due }
    }

    /// Returns the step that ends the view, if a try is due and succeeds.
    pub fn step(
        &mut self,
        model: &Model,
        view: usize,
        advisor: &Advisor,
        tree_work: u64,
    ) -> Result<Option<String>, NoCertificate> {
        if self.due.is_none_or(|due| tree_work < due) {
            return Ok(None);
        }
        let budget = model.budget;
        let multipliers = self
            .multipliers
            .get_or_insert_with(|| advisor.for_split_item(view, &|_| budget.stop.poll()));
        let work_before = budget.work.get();
        let overall_limit = budget.most_work.get();
        budget.most_work.set(overall_limit.min(work_before + self.table_work + tree_work));
        let outcome = falls_short(model, self.cell, self.gaps, multipliers);
        let is_out_of_work = budget.work.get() > budget.most_work.get();
        budget.most_work.set(overall_limit);
        self.due = match outcome {
            Ok(true) => {
                let Size { length, width } = self.cell;
                let list = vector(multipliers);
                return Ok(Some(format!("ribbon {length} {width} {}{list}", self.gaps)));
            }
            Ok(false) if self.gaps < MAX_GAPS => {
                self.gaps += 1;
                Some(tree_work + budget.work.get() - work_before)
            }
            Err(_) if is_out_of_work => Some(WAIT_GROWTH * tree_work),
            _ => None,
        };
        // The try may have ended at a limit of the whole proof.
        budget.spend(0)?;
        Ok(None)
    }
}
