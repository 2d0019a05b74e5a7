//! A result with its job: what every writer starts from.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::{Job, Note, Ratio, Refusal, counted, refusal};
use twocut_problem::{Batch, Form, PanelRun, Pattern, Placement, Solution, StoppedBy};

/// A pattern or a plan with its job, ready to be written in any format.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    pub(crate) job: &'a Job,
    /// One for a single sheet.
    pub(crate) batches: Vec<Batch>,
    pub(crate) outcome: Outcome,
    pub(crate) stopped_by: Option<StoppedBy>,
    /// Whether no pattern with the least counts has been found, so that the sheet is empty.
    pub(crate) lacks_pattern: bool,
    pub(crate) elapsed: Duration,
    pub(crate) notes: Vec<Note>,
    /// Further lines for the summary.
    #[doc(hidden)]
    pub remarks: Vec<String>,
    /// `(item, pieces)` that a partial plan leaves out.
    pub(crate) uncut: Vec<(usize, u64)>,
    /// Whether a partial plan was allowed.
    pub(crate) may_be_partial: bool,
    /// The least length and width of an offcut that is kept, in steps, unless they are the usual ones.
    pub(crate) least_offcut: Option<[u128; 2]>,
}

/// What is known of a result, in steps. One that was only checked has no bounds.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Outcome {
    Sheet { value: u64, bound: Option<u64> },
    Order { cost: u128, bounds: Option<PlanBounds> },
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct PlanBounds {
    pub sheets: u64,
    pub any_cut: u64,
    /// Whether no way of cutting takes fewer sheets, even with rotation.
    pub has_fewest_sheets: bool,
    pub cost: u128,
    /// On the length of rolls.
    pub length: Option<u64>,
    pub lp: f64,
    pub lp_converged: bool,
    pub is_optimal: bool,
}

/// So many sheets of one size and material, with one of their batches.
pub(super) struct Purchase<'a> {
    pub count: u128,
    pub batch: &'a Batch,
}

impl Job {
    /// So many of a batch's stock: "3 sheets", "1 bar", or "19200 mm of roll".
    pub(super) fn amount(&self, count: u128, batch: &Batch) -> String {
        let length = count * u128::from(self.sheet(batch).length());
        match self.form(batch) {
            Form::Roll => format!("{}{} of roll", self.reading(length), self.unit_suffix()),
            form => counted(count, &form.to_string()),
        }
    }

    /// A batch's sheet, to be walked through.
    pub(super) fn panels<'a>(&'a self, batch: &'a Batch) -> PanelRun<'a> {
        batch.pattern.on(self.sheet(batch), self.order.items(), &self.rules(batch.size))
    }

    pub(super) fn placements<'a>(
        &'a self,
        batch: &'a Batch,
    ) -> impl Iterator<Item = Placement> + use<'a> {
        self.order.placements(batch, &self.options)
    }

    pub(super) fn has_defects(&self, batch: &Batch) -> bool {
        !self.order.sheets()[batch.size].defects().is_empty()
    }

    /// A pattern's stages, unless its type tells them.
    pub(super) fn stages(&self, pattern: &Pattern) -> Option<usize> {
        (!self.options.rules.pattern_type.limits_stages()).then(|| pattern.stages())
    }

    /// The report of a solution of this job that took so long.
    pub fn solved(&self, solution: &Solution, elapsed: Duration) -> Report<'_> {
        let batches = vec![Batch::new(0, solution.pattern().clone(), 1)];
        let outcome = Outcome::Sheet { value: solution.value(), bound: Some(solution.bound()) };
        Report {
            stopped_by: solution.stopped_by(),
            lacks_pattern: !solution.is_found(),
            ..Report::new(self, batches, outcome, elapsed)
        }
    }

    /// The report of a plan for this job that took so long.
    pub fn planned(&self, plan: &twocut_problem::Plan, elapsed: Duration) -> Report<'_> {
        let bounds = PlanBounds {
            sheets: plan.bound(),
            any_cut: plan.any_cut_bound(),
            has_fewest_sheets: plan.has_fewest_sheets,
            cost: plan.cost_bound(),
            length: plan.length_bound(),
            lp: plan.lp_bound(),
            lp_converged: plan.lp_converged(),
            is_optimal: plan.is_optimal(),
        };
        let outcome = Outcome::Order { cost: plan.cost(), bounds: Some(bounds) };
        let report = Report::new(self, plan.batches().to_vec(), outcome, elapsed);
        Report {
            stopped_by: plan.stopped_by(),
            uncut: plan.uncut().to_vec(),
            may_be_partial: plan.may_be_partial,
            ..report
        }
    }
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        job: &'a Job,
        batches: Vec<Batch>,
        outcome: Outcome,
        elapsed: Duration,
    ) -> Self {
        Self {
            job,
            batches,
            outcome,
            elapsed,
            stopped_by: None,
            lacks_pattern: false,
            notes: Vec::new(),
            remarks: Vec::new(),
            uncut: Vec::new(),
            may_be_partial: false,
            least_offcut: None,
        }
    }

    /// The patterns, in the job's steps. A single sheet is one batch.
    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// Warnings on a result that was checked, such as pieces that it leaves uncut.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The value of a pattern, or the cost of a plan.
    pub fn worth(&self) -> Ratio {
        match self.outcome {
            Outcome::Sheet { value, .. } => self.job.value(value),
            Outcome::Order { cost, .. } => self.job.cost(cost),
        }
    }

    #[doc(hidden)]
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The sheets that it takes.
    pub fn sheets(&self) -> u64 {
        self.batches.iter().map(Batch::sheets).fold(0, u64::saturating_add)
    }

    /// The sheets of each material and size.
    pub(super) fn purchases(&self) -> Vec<Purchase<'_>> {
        let mut all = BTreeMap::new();
        for batch in &self.batches {
            let key = (batch.material(&self.job.order), batch.size);
            all.entry(key).or_insert(Purchase { count: 0, batch }).count +=
                u128::from(batch.sheets);
        }
        all.into_values().collect()
    }

    /// The pieces of each item that is cut, on all sheets together.
    pub(crate) fn pieces(&self) -> BTreeMap<usize, u128> {
        let mut pieces = BTreeMap::<usize, u128>::new();
        for batch in &self.batches {
            for (item, count) in batch.pattern.uses().filter(|&(_, count)| count > 0) {
                let total = pieces.entry(item).or_default();
                *total = total.saturating_add(u128::from(count) * u128::from(batch.sheets));
            }
        }
        pieces
    }

    /// Each batch with the numbers of its sheets: "3", or the first and the last with `to` between them.
    pub(super) fn numbered_batches(&self, to: &str) -> impl Iterator<Item = (&Batch, String)> {
        self.batches.iter().scan(0_u64, move |last, batch| {
            let first = last.saturating_add(1);
            *last = last.saturating_add(batch.sheets);
            Some((
                batch,
                if batch.sheets == 1 { first.to_string() } else { format!("{first}{to}{last}") },
            ))
        })
    }

    /// `output` is what takes no more than `most` pieces.
    pub(super) fn refuse_more_pieces(&self, most: u128, output: &str) -> Result<(), Refusal> {
        let pieces = self.pieces().into_values().fold(0, u128::saturating_add);
        if pieces > most {
            return Err(refusal!("there are {pieces} pieces, and {output} takes at most {most}"));
        }
        Ok(())
    }

    /// The length that it takes of rolls, if it has any.
    pub(super) fn length(&self) -> Option<u64> {
        let rolls = self.batches.iter().filter(|batch| self.job.form(batch) == Form::Roll);
        rolls
            .map(|batch| self.job.sheet(batch).length().saturating_mul(batch.sheets))
            .reduce(u64::saturating_add)
    }

    /// "3 sheets", "1 bar", or "8 sheets and 6 bars".
    pub(super) fn stock_count(&self) -> String {
        let count = |form: Form| {
            let batches = self.batches.iter().filter(|batch| self.job.form(batch) == form);
            let count = batches.map(|batch| u128::from(batch.sheets)).sum::<u128>();
            (count > 0).then(|| counted(count, &form.to_string()))
        };
        let all = [Form::Sheet, Form::Bar, Form::Roll].into_iter().filter_map(count);
        let text = all.reduce(|text, more| format!("{text} and {more}"));
        text.unwrap_or_else(|| counted(0_u64, &self.job.sheets[0].form.to_string()))
    }

    pub(crate) fn is_plan(&self) -> bool {
        matches!(self.outcome, Outcome::Order { .. })
    }
}

pub(super) fn piece_count(pattern: &Pattern) -> u128 {
    pattern.uses().map(|(_, count)| u128::from(count)).sum()
}
