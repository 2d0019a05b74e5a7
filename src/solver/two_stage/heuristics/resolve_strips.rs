//! Improves the incumbent by large neighbourhood search: take a few strips out, and solve for their
//! width and the unused width, with their pieces and the unused ones.

use super::Band;
use crate::model::{FilledStrip, Layout, Problem};
use crate::search::draws::Draws;
use crate::search::incumbent::Incumbent;

/// Its share of the work is half after so many failures in a row, and falls no further after that many.
const FAILURES_TO_HALVE: u64 = 8;
const MOST_FAILURES: u64 = 200;
/// Its share is so many times larger where the ribbon has the better bound.
const SHARE_OF_WEAK_TREE: u64 = 16;

/// One thread's walk from layout to layout. It takes equal ones too, to get off plateaus.
pub(crate) struct StripResolver {
    draws: Draws,
    current: Option<(i64, Layout)>,
    /// The searches since the incumbent last rose.
    failures: u64,
    /// The tree's work after which the next search is due.
    due: u64,
}

impl StripResolver {
    pub fn new(seed: u64, due: u64) -> Self {
        Self { draws: Draws::new(seed), current: None, failures: 0, due }
    }

    pub fn is_due(&self, tree_work: u64) -> bool {
        self.due <= tree_work
    }

    /// Re-solves some strips once. `solve` searches a part, and returns its best layout above the
    /// part's mark, if it finds one, and its work. `tree_leads` says whether the tree has the
    /// better bound; if not, it is far from a proof and gets less of the work.
    pub fn step(
        &mut self,
        problem: &Problem,
        incumbent: &Incumbent,
        tree_leads: bool,
        solve: impl FnOnce(&Band) -> (Option<(i64, Layout)>, u64),
    ) {
        if self.current.as_ref().is_none_or(|(value, _)| *value < incumbent.value()) {
            (self.current, self.failures) = (incumbent.best(), self.failures / 2);
        }
        let Some((value, layout)) = &mut self.current else {
            return self.due = self.due.saturating_mul(2).max(1);
        };
        let (mut kept, left) = layout.trimmed(problem);
        let removed = take_strips(&mut kept, &mut self.draws);
        let (part, removed_value) = freed_part(problem, layout.view, &kept, &removed, left);
        let (found, work) = solve(&part);
        self.failures += 1;
        if let Some((part_value, part_layout)) = found {
            kept.extend(part_layout.strips);
            (*value, layout.strips) = (*value - removed_value + part_value, kept);
            if *value > incumbent.value() {
                #[cfg(test)]
                support::reached::note("re-solved strips improve");
                incumbent.offer(problem, *value, || layout.clone());
                self.failures = 0;
            }
        }
        // It gets as much work as the tree while it succeeds, and ever less while it does not.
        let work = work + 20 * problem.kinds.len() as u64 + 1000;
        let turn = work + work * self.failures.min(MOST_FAILURES) / FAILURES_TO_HALVE;
        self.due = self.due.saturating_add(turn / if tree_leads { 1 } else { SHARE_OF_WEAK_TREE });
    }
}

/// Takes out two to five strips. Those of similar width exchange pieces best, so most are neighbours.
fn take_strips(strips: &mut Vec<FilledStrip>, draws: &mut Draws) -> Vec<FilledStrip> {
    let (mut removed, mut place) = (Vec::new(), draws.below(strips.len()));
    for _ in 0..2 + draws.below(4) {
        let Some(strip) = strips.get_mut(place) else { break };
        removed.push(FilledStrip { lots: strip.lots.clone(), repeat: 1 });
        strip.repeat -= 1;
        if strip.repeat == 0 {
            strips.remove(place);
        }
        place = match draws.below(3) {
            0 => draws.below(strips.len()),
            _ => (place + draws.below(2)).saturating_sub(1).min(strips.len().saturating_sub(1)),
        };
    }
    removed
}

/// What the `kept` strips leave of the sheet and the demands, and the value of the `removed` ones.
fn freed_part(
    problem: &Problem,
    view: usize,
    kept: &[FilledStrip],
    removed: &[FilledStrip],
    mut demands: Vec<u64>,
) -> (Band, i64) {
    let shapes = &problem.views[view].shapes;
    let mut value = 0;
    for lot in removed.iter().flat_map(|strip| &strip.lots) {
        let kind = shapes[lot.shape as usize].kind as usize;
        demands[kind] += u64::from(lot.count);
        value += problem.kinds[kind].value * i64::from(lot.count);
    }
    let used: u32 = kept.iter().map(|s| shapes[s.lots[0].shape as usize].width * s.repeat).sum();
    let (width, above) = (problem.views[view].width - used, (value - problem.unit).max(0));
    (Band { view, demands, width, above }, value)
}
