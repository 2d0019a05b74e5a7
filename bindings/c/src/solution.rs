//! Solving one sheet.

use twocut::{Solution, Status, StoppedBy};

use crate::boundary::{free, guarded, handle, put, read, twocut_status};
use crate::context::{Context, first_cut, twocut_placement};
use crate::instance::twocut_instance;
use crate::options::{or_default, twocut_options};
use crate::progress::twocut_progress;
use crate::tree::twocut_panel;

/// What ended a run before its proof.
#[repr(C)]
pub enum twocut_stopped_by {
    TWOCUT_NOT_STOPPED = 0,
    TWOCUT_STOPPED_BY_TIME = 1,
    TWOCUT_STOPPED_BY_SIGNAL = 2,
    TWOCUT_STOPPED_BY_MEMORY = 3,
    TWOCUT_STOPPED_BY_FIRST = 4,
    TWOCUT_STOPPED_BY_DEPTH = 5,
    TWOCUT_STOPPED_BY_WORK = 6,
    /// No method was left that could prove more.
    TWOCUT_STOPPED_BY_EXHAUSTION = 7,
}

impl From<Option<StoppedBy>> for twocut_stopped_by {
    fn from(reason: Option<StoppedBy>) -> Self {
        match reason {
            None => Self::TWOCUT_NOT_STOPPED,
            Some(StoppedBy::Time) => Self::TWOCUT_STOPPED_BY_TIME,
            Some(StoppedBy::Memory) => Self::TWOCUT_STOPPED_BY_MEMORY,
            Some(StoppedBy::First) => Self::TWOCUT_STOPPED_BY_FIRST,
            Some(StoppedBy::Depth) => Self::TWOCUT_STOPPED_BY_DEPTH,
            Some(StoppedBy::Work) => Self::TWOCUT_STOPPED_BY_WORK,
            Some(StoppedBy::Exhausted) => Self::TWOCUT_STOPPED_BY_EXHAUSTION,
            Some(_) => Self::TWOCUT_STOPPED_BY_SIGNAL,
        }
    }
}

/// What a solve has shown. Only least counts lead to the last two, whose pattern is empty.
#[repr(C)]
pub enum twocut_outcome {
    /// The pattern is the best.
    TWOCUT_OPTIMAL = 0,
    /// The pattern is valid, and the run was stopped before a proof.
    TWOCUT_FEASIBLE = 1,
    /// No pattern has the least counts.
    TWOCUT_INFEASIBLE = 2,
    /// The run was stopped before it found a pattern with the least counts.
    TWOCUT_UNDECIDED = 3,
}

/// The facts of a solution.
#[repr(C)]
pub struct twocut_solution_summary {
    pub value: u64,
    /// No pattern is worth more.
    pub bound: u64,
    pub pieces: u64,
    /// `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
    pub first_cut: i32,
    pub is_optimal: bool,
    pub stopped_by: twocut_stopped_by,
}

/// The best pattern found for one sheet.
pub struct twocut_solution {
    pub(crate) solution: Solution,
    pub(crate) context: Context,
}

/// Finds the most valuable pattern for an instance with one sheet or bar. The caller frees the solution with
/// `twocut_solution_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solve(
    instance: *const twocut_instance,
    options: *const twocut_options,
    solution: *mut *mut twocut_solution,
) -> twocut_status {
    guarded(|| unsafe {
        let context = read(instance, "instance")?.one_sheet(&or_default(options))?;
        let mut followed = context.options.clone();
        if let Some(callback) = options.as_ref().and_then(|options| options.progress.as_ref()) {
            followed = followed.with_progress(callback.observer(twocut_progress::from));
        }
        put(solution, "solution", || {
            let solution = twocut::solve(&context.instance, &followed)?;
            Ok(handle(twocut_solution { solution, context }))
        })
    })
}

/// Fills the caller's summary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_summarize(
    solution: *const twocut_solution,
    summary: *mut twocut_solution_summary,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_solution { solution, context } = read(solution, "solution")?;
        let facts = twocut_solution_summary {
            value: solution.value(),
            bound: solution.bound(),
            pieces: context.pieces(solution.pattern()),
            first_cut: first_cut(solution.pattern()),
            is_optimal: solution.status() == Status::Optimal,
            stopped_by: solution.stopped_by().into(),
        };
        put(summary, "summary", || Ok(facts))
    })
}

/// Gives the solution's outcome.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_outcome(
    solution: *const twocut_solution,
    outcome: *mut twocut_outcome,
) -> twocut_status {
    guarded(|| unsafe {
        let solution = &read(solution, "solution")?.solution;
        let shown = match solution.status() {
            Status::Optimal => twocut_outcome::TWOCUT_OPTIMAL,
            Status::Infeasible => twocut_outcome::TWOCUT_INFEASIBLE,
            _ if solution.is_found() => twocut_outcome::TWOCUT_FEASIBLE,
            _ => twocut_outcome::TWOCUT_UNDECIDED,
        };
        put(outcome, "outcome", || Ok(shown))
    })
}

/// Fills the caller's array, one entry per item, with the pieces of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_counts(
    solution: *const twocut_solution,
    counts: *mut u64,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_solution { solution, context } = read(solution, "solution")?;
        context.fill_counts(solution.pattern(), counts, length)
    })
}

/// Fills the caller's array, whose length is the summary's `pieces`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_placements(
    solution: *const twocut_solution,
    placements: *mut twocut_placement,
    length: usize,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_solution { solution, context } = read(solution, "solution")?;
        context.place(solution.pattern(), placements, length)
    })
}

/// Gives the cut tree, each panel before those inside it. With null for `panels` it sets `length`, and
/// otherwise it fills the caller's array of that length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_tree(
    solution: *const twocut_solution,
    panels: *mut twocut_panel,
    length: *mut usize,
) -> twocut_status {
    guarded(|| unsafe {
        let twocut_solution { solution, context } = read(solution, "solution")?;
        context.fill_tree(solution.pattern(), panels, length)
    })
}

/// Frees a solution. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_solution_free(solution: *mut twocut_solution) {
    unsafe { free(solution) }
}
