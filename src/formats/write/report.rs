//! A result with its job: what every writer starts from.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use twocut_problem::{Batch, Form, PanelRun, Placement, Plan, Solution, StoppedBy};

use super::angles::Angles;
use super::choices::{Labels, LeastOffcut};
use crate::{Job, Note, Ratio, Refusal, counted};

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
    /// The least offcut that is kept, unless it is the usual one.
    pub(crate) least_offcut: Option<LeastOffcut>,
    pub(crate) labels: Labels,
    /// The materials in which some part has a grain.
    pub(crate) grained_materials: BTreeSet<Option<&'a str>>,
    pub(crate) angles: Angles<'a>,
}

/// What is known of a result, in steps. One that was only checked has no bounds.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Outcome {
    Sheet { value: u64, bound: Option<u64> },
    Order { cost: u128, bounds: Option<PlanBounds> },
}

/// The lower bounds of a [`Plan`].
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct PlanBounds {
    pub sheets: u64,
    /// The bound on the sheets under any way of cutting.
    pub any_cut: u64,
    /// Whether no way of cutting takes fewer sheets, even with rotation.
    pub has_fewest_sheets: bool,
    pub cost: u128,
    /// The bound on the length of rolls.
    pub length: Option<u64>,
    pub lp: f64,
    pub lp_converged: bool,
    pub is_optimal: bool,
}

/// A batch with the numbers that it has in every output. They count from 1, in the order of cutting.
#[derive(Clone, Copy)]
pub(super) struct NumberedBatch<'a> {
    pub batch: &'a Batch,
    pub pattern_number: usize,
    pub first_sheet: u64,
    pub last_sheet: u64,
}

/// All that is taken of one size of stock for one material.
pub(super) struct Purchase<'a> {
    /// The number of sheets or bars, or the length of roll.
    pub units: u128,
    /// One of the batches that take it.
    pub batch: &'a Batch,
}

impl Job {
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
    pub fn planned(&self, plan: &Plan, elapsed: Duration) -> Report<'_> {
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
        Report {
            stopped_by: plan.stopped_by(),
            uncut: plan.uncut().to_vec(),
            may_be_partial: plan.may_be_partial,
            ..Report::new(self, plan.batches().to_vec(), outcome, elapsed)
        }
    }

    /// A batch's sheet, to be walked through.
    pub(super) fn panels<'a>(&'a self, batch: &'a Batch) -> PanelRun<'a> {
        batch.pattern.on(self.sheet(batch), self.order.items(), &self.rules(batch.size))
    }

    pub(super) fn placements<'a>(&'a self, batch: &'a Batch) -> impl Iterator<Item = Placement> {
        self.order.placements(batch, &self.options)
    }

    /// What a batch takes of the unit that its stock is priced by: sheets, bars, or length of roll.
    pub(super) fn units(&self, batch: &Batch) -> u128 {
        let each = if self.form(batch) == Form::Roll { self.sheet(batch).length() } else { 1 };
        u128::from(each) * u128::from(batch.sheets)
    }

    /// Whether its sheets differ, in size or in material.
    pub(super) fn is_mixed(&self) -> bool {
        let items = self.order.items();
        self.order.sheets().len() > 1
            || items.iter().any(|item| item.material() != items[0].material())
    }

    /// The percentage of the batches' whole sheets that pieces cover, by their true sizes.
    pub(super) fn used_share<'a>(&self, batches: impl IntoIterator<Item = &'a Batch>) -> f64 {
        let mut used = 0.0;
        let mut whole = 0.0;
        for batch in batches {
            let area = |length: u64, width: u64| (length * width) as f64 * batch.sheets as f64;
            let sheet = self.sheet(batch);
            whole += area(sheet.length(), sheet.width());
            for (item, pieces) in batch.pattern.uses() {
                let item = &self.order.items()[item];
                used += area(item.length(), item.width()) * pieces as f64;
            }
        }
        100.0 * used / f64::max(whole, 1.0)
    }
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        job: &'a Job,
        batches: Vec<Batch>,
        outcome: Outcome,
        elapsed: Duration,
    ) -> Self {
        // That parts do not turn by default says nothing of a grain. A part's own entry does.
        let grained = (job.order.items().iter())
            .filter(|item| item.rotation() == Some(false) || item.match_word().is_some());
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
            labels: Labels::Piece,
            grained_materials: grained.map(|item| item.material()).collect(),
            angles: Angles::of(job),
        }
    }

    /// Sets the least offcut that is kept, for all outputs. `text` is its length and width, as in `300x100`.
    /// By default each side is at least a tenth of the shorter side of the material's largest sheet, and the end
    /// of a bar a tenth of the longest bar.
    ///
    /// # Errors
    /// It is no size.
    pub fn with_min_offcut(self, text: &str) -> Result<Self, Refusal> {
        Ok(Self { least_offcut: Some(LeastOffcut::parse(self.job, text)?), ..self })
    }

    /// Sets what gets a label in the [printout](Self::html): each `piece`, which is the default, each `part`, or `none`.
    ///
    /// # Errors
    /// It is none of those words.
    pub fn with_labels(self, text: &str) -> Result<Self, Refusal> {
        Ok(Self { labels: text.parse()?, ..self })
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

    pub(crate) fn is_plan(&self) -> bool {
        matches!(self.outcome, Outcome::Order { .. })
    }

    pub(super) fn has_grain(&self, batch: &Batch) -> bool {
        self.grained_materials.contains(&batch.material(&self.job.order))
    }

    /// What is taken of each material and size.
    pub(super) fn purchases(&self) -> Vec<Purchase<'_>> {
        let mut purchases = BTreeMap::new();
        for batch in &self.batches {
            let stock = (batch.material(&self.job.order), batch.size);
            purchases.entry(stock).or_insert(Purchase { units: 0, batch }).units +=
                self.job.units(batch);
        }
        purchases.into_values().collect()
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

    pub(super) fn numbered_batches(&self) -> impl Iterator<Item = NumberedBatch<'_>> {
        let mut last_sheet = 0_u64;
        self.batches.iter().zip(1..).map(move |(batch, pattern_number)| {
            let first_sheet = last_sheet.saturating_add(1);
            last_sheet = last_sheet.saturating_add(batch.sheets);
            NumberedBatch { batch, pattern_number, first_sheet, last_sheet }
        })
    }

    pub(super) fn batches_of(&self, form: Form) -> impl Iterator<Item = &Batch> {
        self.batches.iter().filter(move |batch| self.job.form(batch) == form)
    }

    /// The length that it takes of rolls, if it has any.
    pub(super) fn length(&self) -> Option<u128> {
        self.batches_of(Form::Roll).map(|batch| self.job.units(batch)).reduce(u128::saturating_add)
    }

    /// "3 sheets", "1 bar", or "8 sheets and 6 bars".
    pub(super) fn stock_count(&self) -> String {
        let mut counts = Vec::new();
        for form in [Form::Sheet, Form::Bar, Form::Roll] {
            let count: u128 = self.batches_of(form).map(|batch| u128::from(batch.sheets)).sum();
            if count > 0 {
                counts.push(counted(count, &form.to_string()));
            }
        }
        if counts.is_empty() {
            return counted(0_u64, &self.job.sheets[0].form.to_string());
        }
        counts.join(" and ")
    }
}

impl NumberedBatch<'_> {
    /// "sheet 3", or "bars 4 to 6".
    pub fn sheets(self, job: &Job) -> String {
        let form = job.form(self.batch);
        match self.batch.sheets {
            1 => format!("{form} {}", self.first_sheet),
            _ => format!("{form}s {} to {}", self.first_sheet, self.last_sheet),
        }
    }
}

/// The pieces on one sheet of a batch.
pub(super) fn piece_count(batch: &Batch) -> u128 {
    batch.pattern.uses().map(|(_, count)| u128::from(count)).sum()
}
