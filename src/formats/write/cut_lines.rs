//! A pattern's cuts as lines along the middle of the blade, for the drawings.

use crate::Job;
use twocut_problem::{Batch, Copies, PanelRun};

/// A point on a sheet or in a drawing.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) struct CutLine {
    /// Stages count from 1.
    pub stage: usize,
    /// The ends are in the job's steps.
    pub ends: [Point; 2],
}

/// The first cuts come last, so that they are drawn on top. There is no cut at the sheet's edge, nor one that only
/// trims a piece. Where less than a kerf is left, the blade runs over the edge.
pub(super) fn of<'a>(job: &'a Job, batch: &'a Batch) -> impl Iterator<Item = CutLine> {
    let whole = job.panels(batch);
    let half_kerf = job.options.rules.kerf as f64 / 2.0;
    let later = whole.walk(Copies::All).filter(|panels| {
        let times_sawn = panels.saw.times;
        let trims_a_cell = panels.group.is_some() && panels.stage > 2;
        panels.stage > 1 && times_sawn > 0 && !trims_a_cell
    });
    later.chain(whole.inside()).flat_map(move |panels| {
        let PanelRun { run, stage, direction, saw, .. } = panels;
        let start = saw.span.start;
        let length = saw.span.size();
        (0..panels.cuts()).map(move |index| {
            let ends = [start, start + length].map(|along| {
                let (x, y) = direction.orient(along as f64, run.cut(index) as f64 + half_kerf);
                Point { x, y }
            });
            CutLine { stage, ends }
        })
    })
}
