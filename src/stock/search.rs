//! Runs the planners of an order's materials in turn, on one thread or several.
//!
//! A pattern type that is wider than two stages is planned beside two stages. Those take the path that
//! they take alone, so the wider plan is never dearer, and has no stacks where they do as well.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use twocut_problem::{Options, Stop};
use twocut_solver::Tuning;
use twocut_solver::portfolio::{Claim, Portfolio};
use twocut_solver::threads::{Shift, alone_then_together};

use crate::common::Common;
use crate::cutter::Cutter;
use crate::record::Record;
use crate::track::Track;
use crate::tuning::*;

pub(super) struct Search<'a> {
    pub asked: &'a [Record],
    pub two_stages: Option<&'a [Record]>,
    pub options: &'a Options,
    /// The work that the first thread has for each pattern type.
    pub effort: u64,
}

/// The work for each pattern type, unless the plan is to be proved.
pub(super) fn default_effort(records: &[Record]) -> u64 {
    let types: usize = records.iter().map(|record| record.material.types.len()).sum();
    let has_sizes = records.iter().any(|record| record.material.sizes.len() > 1);
    let least = if has_sizes { EFFORT_OF_SIZES } else { 1.0 };
    (EFFORT as f64 * (types as f64 / TYPES_PER_EFFORT).clamp(least, MOST_EFFORT)) as u64
}

/// Gives the tracks equal turns, but starts none after the work `pause`. Returns whether the search is over.
fn take_turns(
    tracks: &mut Portfolio<Track>,
    effort: u64,
    pause: u64,
    report: &mut impl FnMut(),
) -> bool {
    loop {
        // What two stages leave of their work goes to the wider type.
        let two_stages = tracks.methods().find(|track| track.wider.is_some());
        let spare = two_stages.map_or(0, |track| effort.saturating_sub(track.work()));
        let end = |track: &Track| track.wider.map_or(effort.saturating_add(spare), |_| effort);
        let claim = |track: &Track| Claim::share(1.0).only_if(track.is_open(end(track)));
        let Some(mut turn) = tracks.next_turn(claim) else { return true };
        let start = turn.history().work;
        if start >= pause {
            return false;
        }
        let track = turn.method();
        let has_gained = track.step(end(track));
        let work = track.work() - start;
        turn.end(work, has_gained);
        report();
    }
}

impl<'a> Search<'a> {
    /// Those of the thread with this number, which is 0 for the first.
    fn tracks(
        &self,
        stop: &'a (dyn Fn() -> bool + Sync),
        thread: usize,
    ) -> Portfolio<'a, Track<'a>> {
        let trial = &self.options.trial;
        let track = |records, wider| {
            Track::new(records, wider, Cutter::new(self.options, stop, thread), trial, thread > 0)
        };
        let two_stages =
            self.two_stages.map(|records| ("order/two-stages", track(records, Some(self.asked))));
        Portfolio::new(two_stages.into_iter().chain([("order", track(self.asked, None))]), trial)
    }

    /// Returns the work of the first thread. With `converge_lp`, each LP is then solved to its end.
    pub fn run(&self, stop: &Stop, converge_lp: bool, mut report: impl FnMut()) -> u64 {
        let is_over = AtomicBool::new(false);
        let ends_run = || stop.poll();
        let ends_search = || is_over.load(Relaxed) || ends_run();
        let memory = self.options.memory_limit;
        let helpers =
            (Tuning::new(self.options).thread_count() as u64 - 1).min(memory / HELPER_BYTES);
        let options = &self.options.clone().with_memory_limit(memory / (1 + helpers));
        let search = Search { options, ..*self };
        let mut tracks = search.tracks(&ends_search, 0);
        let lead = |shift: Shift| take_turns(&mut tracks, self.effort, shift.pause, &mut report);
        let help = |Shift { thread, pause, .. }| {
            take_turns(&mut search.tracks(&ends_search, thread), u64::MAX, pause, &mut || {})
        };
        alone_then_together(
            SOLO_WORK,
            || helpers as usize,
            lead,
            help,
            || is_over.store(true, Relaxed),
        );
        let work = tracks.methods().map(Track::work).sum();
        if let Some(mut turn) = tracks.next_turn(|track| Claim::NOW.only_if(track.wider.is_none()))
        {
            let cutter = &mut Cutter::new(options, &ends_run, 0);
            turn.method().take_lps().for_each(|common| converge(common, cutter, converge_lp));
        }
        report();
        work
    }

    /// The same on one thread, and without solving any LP for its own sake.
    pub fn run_alone(&self, stop: &Stop) {
        take_turns(&mut self.tracks(&|| stop.poll(), 0), self.effort, u64::MAX, &mut || {});
    }
}

/// Generates columns until the LP is solved, if that is wanted or cheap.
fn converge(mut common: Common, cutter: &mut Cutter, is_wanted: bool) {
    let material = common.material;
    let is_cheap = material.rules.pattern_type.has_plain_strips()
        && material.sizes.len() == 1
        && material.types.len() as f64 * material.pieces_per_sheet() <= CHEAP_LP_SIZE;
    let end = if is_wanted { u64::MAX } else { u64::from(is_cheap) * CHEAP_LP_WORK };
    while common.can_generate() && !cutter.is_past(end) {
        common.generate(cutter, end);
    }
}
