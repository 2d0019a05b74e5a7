//! Results as JSON, text, CSV, SVG, HTML and DXF, in the user's units.

mod banding;
pub(super) mod clean_list;
mod csv;
mod cut_lines;
pub mod dxf;
mod html;
mod instance_json;
pub mod json;
mod labels;
pub(crate) mod leftover;
pub mod offcuts;
pub mod pieces_csv;
mod steps;
mod svg;
pub mod text;
mod uncut;
mod view;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use super::{Job, Note, Refusal, counted, refusal};
use twocut_problem::{Batch, Direction, Form, PanelRun, Pattern, Placement, Solution, StoppedBy};

/// A pattern or a plan with its job, ready to be written in any format.
#[derive(Clone, Debug)]
pub struct Report<'a> {
    pub(super) job: &'a Job,
    /// One for a single sheet.
    pub(super) batches: Vec<Batch>,
    pub(super) outcome: Outcome,
    pub(super) stopped_by: Option<StoppedBy>,
    pub(super) elapsed: Duration,
    pub(super) notes: Vec<Note>,
    /// Further lines for the summary.
    #[doc(hidden)]
    pub remarks: Vec<String>,
    /// `(item, pieces)` that a partial plan leaves out.
    pub(super) uncut: Vec<(usize, u64)>,
    /// Whether a partial plan was allowed.
    pub(super) may_be_partial: bool,
    /// The least length and width of an offcut that is kept, in steps, unless they are the usual ones.
    pub(super) least_offcut: Option<[u128; 2]>,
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
    pub cost: u128,
    /// On the length of rolls.
    pub length: Option<u64>,
    pub lp: f64,
    pub lp_converged: bool,
    pub is_optimal: bool,
}

impl Job {
    /// A batch's sheet, to be walked through.
    fn panels<'a>(&'a self, batch: &'a Batch) -> PanelRun<'a> {
        batch.pattern.on(self.sheet(batch), self.order.items(), &self.rules(batch.size))
    }

    fn placements<'a>(&'a self, batch: &'a Batch) -> impl Iterator<Item = Placement> + use<'a> {
        self.order.placements(batch, &self.options)
    }

    /// A pattern's stages, unless its type tells them.
    fn stages(&self, pattern: &Pattern) -> Option<usize> {
        (!self.options.rules.pattern_type.limits_stages()).then(|| pattern.stages())
    }

    /// The report of a solution of this job that took so long.
    pub fn solved(&self, solution: &Solution, elapsed: Duration) -> Report<'_> {
        let batches = vec![Batch::new(0, solution.pattern().clone(), 1)];
        let outcome = Outcome::Sheet { value: solution.value(), bound: Some(solution.bound()) };
        Report { stopped_by: solution.stopped_by(), ..Report::new(self, batches, outcome, elapsed) }
    }

    /// The report of a plan for this job that took so long.
    pub fn planned(&self, plan: &twocut_problem::Plan, elapsed: Duration) -> Report<'_> {
        let bounds = PlanBounds {
            sheets: plan.bound(),
            any_cut: plan.any_cut_bound(),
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
    pub(super) fn new(
        job: &'a Job,
        batches: Vec<Batch>,
        outcome: Outcome,
        elapsed: Duration,
    ) -> Self {
        let (stopped_by, notes, remarks, uncut, may_be_partial, least_offcut) = Default::default();
        Self {
            job,
            batches,
            outcome,
            stopped_by,
            elapsed,
            notes,
            remarks,
            uncut,
            may_be_partial,
            least_offcut,
        }
    }

    /// Sets the least offcut that is kept, for all outputs: see [`leftover`](Self::leftover).
    ///
    /// # Errors
    /// It is no size.
    pub fn with_min_offcut(self, text: &str) -> Result<Self, Refusal> {
        Ok(Self { least_offcut: Some(offcuts::least_sides(self.job, text)?), ..self })
    }

    /// One line of JSON, with every number exact.
    pub fn json(&self) -> String {
        json::result(self)
    }

    /// The first lines of [`text`](Self::text): the result, and what is proved.
    pub fn summary(&self) -> String {
        text::summary(self)
    }

    /// The summary, and each pattern's cuts in the order that they are made.
    pub fn text(&self) -> String {
        text::whole(self)
    }

    /// A cutting diagram of every pattern.
    ///
    /// # Errors
    /// There are over 50,000 pieces to draw.
    pub fn svg(&self) -> Result<String, Refusal> {
        svg::Drawing::new(self).file(0..self.batches.len())
    }

    /// Every piece with its sheet, position and size.
    ///
    /// # Errors
    /// There are over a million pieces.
    pub fn csv(&self) -> Result<String, Refusal> {
        pieces_csv::list(self).map(collected)
    }

    /// One self-contained page to print: what to buy, each pattern with its cuts, and a label for each piece.
    ///
    /// # Errors
    /// There are over 50,000 pieces.
    pub fn html(&self) -> Result<String, Refusal> {
        html::document(self)
    }

    /// Every sheet, side by side, for CAD and CNC programs.
    ///
    /// # Errors
    /// There are over 200,000 pieces.
    pub fn dxf(&self) -> Result<String, Refusal> {
        dxf::drawing(self).map(collected)
    }

    /// The stock that is not used and every usable offcut, as a table of sheets for the next job.
    /// `min_offcut` is the least length and width, as in `300x100`; by default each side is at least a
    /// tenth of its sheet's shorter one, and the end of a bar a tenth of the bar.
    ///
    /// # Errors
    /// `min_offcut` is no size, or the table would have more sizes than an order can.
    pub fn leftover(&self, min_offcut: Option<&str>) -> Result<String, Refusal> {
        match min_offcut {
            Some(text) => leftover::table(&self.clone().with_min_offcut(text)?),
            None => leftover::table(self),
        }
    }

    /// What a user of the [`dxf`](Self::dxf) file should know about its unit.
    pub fn dxf_note(&self) -> Option<Note> {
        dxf::note_on_unit(self.job)
    }

    /// The patterns, in the job's steps. A single sheet is one batch.
    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// The diagram of one batch.
    ///
    /// # Errors
    /// As for [`svg`](Self::svg).
    pub fn svg_of(&self, batch: usize) -> Result<String, Refusal> {
        svg::Drawing::new(self)
            .file(batch.min(self.batches.len())..batch.saturating_add(1).min(self.batches.len()))
    }

    /// The cuts of one batch, in the order that they are made.
    pub fn cuts_of(&self, batch: usize) -> String {
        self.batches.get(batch).map_or_else(String::new, |batch| {
            steps::text(self.job, batch, &offcuts::Offcuts::of(self))
        })
    }

    /// The edge banding: each band with the finished lengths of its edges, added up.
    pub fn edge_banding(&self) -> Vec<(&str, super::Ratio)> {
        banding::lengths(self)
    }

    /// Warnings on a result that was checked, such as a value that it claims wrongly.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The value of a pattern, or the cost of a plan.
    pub fn worth(&self) -> super::Ratio {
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

    /// The sheets of each material and size, each with one of their batches.
    fn purchases(&self) -> Vec<(u128, &Batch)> {
        let mut sheets = BTreeMap::new();
        for batch in &self.batches {
            let own =
                sheets.entry((batch.material(&self.job.order), batch.size)).or_insert((0, batch));
            own.0 += u128::from(batch.sheets);
        }
        sheets.into_values().collect()
    }

    /// The length that it takes of rolls, if it has any.
    fn length(&self) -> Option<u64> {
        let rolls = self.batches.iter().filter(|batch| self.job.form(batch) == Form::Roll);
        rolls
            .map(|batch| self.job.sheet(batch).length().saturating_mul(batch.sheets))
            .reduce(u64::saturating_add)
    }

    /// "3 sheets", "1 bar", or "8 sheets and 6 bars".
    fn stock_count(&self) -> String {
        let count = |form: Form| {
            let own = self
                .batches
                .iter()
                .filter(|batch| self.job.form(batch) == form)
                .map(|batch| u128::from(batch.sheets))
                .sum::<u128>();
            (own > 0).then(|| counted(own, &form.to_string()))
        };
        let all =
            Vec::from_iter([Form::Sheet, Form::Bar, Form::Roll].into_iter().filter_map(count));
        if all.is_empty() {
            counted(0_u64, &self.job.sheets[0].form.to_string())
        } else {
            all.join(" and ")
        }
    }

    pub(super) fn is_plan(&self) -> bool {
        matches!(self.outcome, Outcome::Order { .. })
    }
}

/// Writes an output that may be too large to hold, once it is known to be within its limits.
pub type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn collected(content: Content) -> String {
    let mut bytes = Vec::new();
    // Only text is written, and writing to memory cannot fail.
    let _ = content(&mut bytes);
    String::from_utf8(bytes).unwrap_or_default()
}

#[doc(hidden)]
pub fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Length => "length",
        Direction::Width => "width",
    }
}

/// `output` is what takes no more than `most` pieces, on all sheets together.
fn refuse_more_pieces(batches: &[Batch], most: u128, output: &str) -> Result<(), Refusal> {
    let pieces = |batch: &Batch| piece_count(&batch.pattern).saturating_mul(batch.sheets.into());
    match batches.iter().map(pieces).fold(0, u128::saturating_add) {
        pieces if pieces > most => {
            Err(refusal!("there are {pieces} pieces, and {output} takes at most {most}"))
        }
        _ => Ok(()),
    }
}

/// For SVG and HTML.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn piece_count(pattern: &Pattern) -> u128 {
    pattern.uses().map(|(_, count)| u128::from(count)).sum()
}

/// With a capital first letter, which must be ASCII.
fn capitalised(text: &str) -> String {
    text.get(..1).map_or_else(String::new, |first| first.to_ascii_uppercase() + &text[1..])
}
