//! A pattern's cuts as lines along the middle of the blade, for the drawings.

use crate::Job;
use twocut_problem::{Batch, Copies, PanelRun};

pub(super) struct CutLine {
    /// From 1.
    pub stage: usize,
    /// From and to `(x, y)`, in the job's steps.
    pub ends: [(f64, f64); 2],
}

/// The first cuts come last. There is none at the sheet's edge, nor one that only trims a piece. Where less
/// than a kerf is left, the blade runs over the edge.
pub(super) fn of<'a>(job: &'a Job, batch: &'a Batch) -> impl Iterator<Item = CutLine> + use<'a> {
    let (whole, kerf) = (job.panels(batch), job.options.rules.kerf);
    let trims_cell = |panels: &PanelRun| panels.group.is_some() && panels.stage > 2;
    let later = whole
        .walk(Copies::All)
        .filter(move |own| own.stage > 1 && own.saw.1 > 0 && !trims_cell(own));
    later.chain(whole.inside()).flat_map(move |panels| {
        let PanelRun { run, stage, direction, saw: ((start, length), _), .. } = panels;
        (0..panels.cuts()).map(move |index| {
            let across = run.cut(index) as f64 + kerf as f64 / 2.0;
            CutLine {
                stage,
                ends: [start, start + length].map(|along| direction.orient(along as f64, across)),
            }
        })
    })
}
