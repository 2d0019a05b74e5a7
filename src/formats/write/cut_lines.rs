//! A pattern's cuts as lines along the middle of the kerf, for the drawings.

use crate::formats::Job;
use crate::problem::{Crosscut, Run, StripRun};
use crate::{Batch, Direction};

#[derive(Clone, Copy)]
pub(super) enum Stage {
    First,
    Second,
    Third,
}

/// From and to `(x, y)`, in the job's steps.
pub(super) struct CutLine {
    pub stage: Stage,
    pub ends: [(f64, f64); 2],
}

struct Lines<'a> {
    job: &'a Job,
    direction: Direction,
    all: Vec<CutLine>,
}

/// The first cuts come last. There is none at the sheet's edge, nor one that only trims a piece.
pub(super) fn of(job: &Job, Batch { size, pattern, .. }: &Batch) -> Vec<CutLine> {
    let (items, direction) = (job.order.items(), pattern.first_cut());
    let (origin, ends) = (job.options.origin(), job.options.ends(job.sheet(*size), direction));
    let mut lines = Lines { job, direction, all: Vec::new() };
    for Crosscut { panels, strips } in pattern.crosscuts(items, &job.options) {
        for (_, across) in panels.parts() {
            lines.of_a_panel(strips[0], (across as f64, panels.size), ends.0);
        }
    }
    let start = direction.orient(origin.0, origin.1).0 as f64;
    for across in
        pattern.runs(items, &job.options).flat_map(|strips| blades(job, strips.run, ends.1))
    {
        lines.add(Stage::First, [(start, across), (ends.0 as f64, across)]);
    }
    lines.all
}

fn blades(job: &Job, run: Run, end: u64) -> impl Iterator<Item = f64> + use<> {
    let kerf = job.options.kerf;
    let cuts = (0..run.cuts(end)).map(move |index| run.cut(index));
    cuts.map(move |at| at as f64 + kerf.min(end - at) as f64 / 2.0)
}

impl Lines<'_> {
    /// A strip, or a group that starts with these strips.
    fn of_a_panel(&mut self, strips: StripRun, (near, width): (f64, u64), end: u64) {
        let job = self.job;
        let has_third_cuts = !strips.strip.stacks().is_empty() && strips.group.is_none();
        for stacks in strips.stacks() {
            let pieces = stacks.pieces().filter(|_| has_third_cuts);
            for across in pieces.flat_map(|pieces| blades(job, pieces.run, width)) {
                for (_, start) in stacks.run.parts() {
                    self.add(
                        Stage::Third,
                        [start, start + stacks.run.size].map(|at| (at as f64, near + across)),
                    );
                }
            }
            for along in blades(job, stacks.run, end) {
                self.add(Stage::Second, [(along, near), (along, near + width as f64)]);
            }
        }
    }

    /// From and to `(along the strips, across them)`.
    fn add(&mut self, stage: Stage, ends: [(f64, f64); 2]) {
        let ends = ends.map(|(along, across)| self.direction.orient(along, across));
        self.all.push(CutLine { stage, ends });
    }
}
