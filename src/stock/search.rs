//! Runs the planners of an order's materials in turn, on one thread or several.
//!
//! Each material has its own work and its own random numbers, so it takes the path that it takes when planned alone.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use twocut_problem::Options;
use twocut_solver::Tuning;
use twocut_solver::threads::{Shift, alone_then_together};

use crate::material::Material;
use crate::oracle::Oracle;
use crate::track::{Task, Track};
use crate::tuning::*;

/// All materials together get at most this many times the work of the largest.
const MOST_HARD_MATERIALS: u64 = 10;

pub(super) struct OrderSearch<'a> {
    pub tasks: &'a [Task<'a>],
    pub options: &'a Options,
}

/// The work for a material under one rule set, unless the plan is to be proved.
pub(super) fn default_effort(material: &Material) -> u64 {
    let least = if material.sizes.len() > 1 { EFFORT_OF_SIZES } else { 1.0 };
    let factor = (material.types.len() as f64 / TYPES_PER_EFFORT).clamp(least, MOST_EFFORT);
    (EFFORT as f64 * factor) as u64
}

/// One thread's tracks, one for each task.
struct Tracks<'a> {
    tracks: Vec<Track<'a>>,
    /// The bytes that their planners may take together.
    memory: u64,
    /// The work that they have done, and the most that they may do.
    work: u64,
    most_work: u64,
}

impl Tracks<'_> {
    /// Gives the materials equal turns, but starts none after the work `pause`. Returns whether the search is over.
    fn take_turns(&mut self, pause: u64, report: &mut impl FnMut(&Task)) -> bool {
        while self.work < self.most_work
            && let Some(next) = self.next_track()
        {
            if self.work >= pause {
                return false;
            }
            self.work += self.tracks[next].take_turn();
            report(self.tracks[next].task);
        }
        true
    }

    /// The open track that is furthest behind. Without room for its planners, the others go on until one is far enough
    /// ahead to be dropped. That lead doubles, so at most half of the work is done twice.
    fn next_track(&mut self) -> Option<usize> {
        let tracks = &mut self.tracks;
        let open = (0..tracks.len()).filter(|&track| !tracks[track].is_over);
        let due = open.min_by_key(|&track| tracks[track].work)?;
        while !tracks[due].has_planners() {
            let live = Vec::from_iter((0..tracks.len()).filter(|&at| tracks[at].has_planners()));
            let needed: u64 = live.iter().chain([&due]).map(|&track| tracks[track].bytes()).sum();
            if needed <= self.memory {
                break;
            }
            let ahead = 2 * tracks[due].work + LEAST_LEAD_WORK;
            match live.iter().find(|&&track| tracks[track].is_over || tracks[track].work >= ahead) {
                Some(&track) => tracks[track].drop_planners(),
                None => return live.into_iter().min_by_key(|&at| tracks[at].work).or(Some(due)),
            }
        }
        Some(due)
    }
}

impl<'a> OrderSearch<'a> {
    /// The tracks of the thread with this number, which is 0 for the first.
    fn tracks(&self, stop: &'a (dyn Fn() -> bool + Sync), thread: usize) -> Tracks<'a> {
        let track = |task| Track::new(task, self.options, stop, thread);
        let tracks = Vec::from_iter(self.tasks.iter().map(track));
        let largest = tracks.iter().map(Track::most_work).max().unwrap_or(0);
        Tracks {
            tracks,
            memory: self.options.memory_limit / PLANNERS_PARTS,
            work: 0,
            most_work: largest.saturating_mul(MOST_HARD_MATERIALS),
        }
    }

    /// Returns the work of the first thread, which calls `report` after each turn. With `converge_lp`, each LP is then
    /// solved to its end.
    pub fn run(
        &self,
        stop: &(dyn Fn() -> bool + Sync),
        converge_lp: bool,
        mut report: impl FnMut(&Task),
    ) -> u64 {
        let is_over = AtomicBool::new(false);
        let ends_search = || is_over.load(Relaxed) || stop();
        let memory = self.options.memory_limit;
        let threads = Tuning::new(self.options).thread_count() as u64;
        let helpers = (threads - 1).min(memory / HELPER_BYTES);
        let options = &self.options.clone().with_memory_limit(memory / (1 + helpers));
        let search = OrderSearch { options, tasks: self.tasks };

        let mut tracks = search.tracks(&ends_search, 0);
        let lead = |shift: Shift| tracks.take_turns(shift.pause, &mut report);
        let help = |shift: Shift| {
            search.tracks(&ends_search, shift.thread).take_turns(shift.pause, &mut |_| {})
        };
        let end = || is_over.store(true, Relaxed);
        alone_then_together(SOLO_WORK, || helpers as usize, lead, help, end);

        let oracle = &mut Oracle::new(options, stop, 0);
        for mut track in tracks.tracks {
            track.converge_lp(oracle, converge_lp);
            report(track.task);
        }
        tracks.work
    }
}
