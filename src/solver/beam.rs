//! A beam search on the ribbon bound: piece by piece, skip it, put it in a strip with room, or
//! open a strip for it. The best bound that falls off the beam is a bound on the whole view.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::brood::{Brood, Decision, GAPS, Link, OPENED, SKIPPED, State};
use super::crew;
use super::layout::{FilledStrip, Layout, Lot, Lots};
use super::ribbon::{Layer, Ribbon};
use super::shelves::density_at;
use super::worker::Worker;
use crate::knapsack::Interrupted;

/// The bytes for one state of the beam, and for its trail through one piece.
pub(super) fn bytes_per_state(ribbon: &Ribbon) -> usize {
    (GAPS + 2) * (size_of::<State>() + 80) + ribbon.pieces.len() * size_of::<Link>()
}

/// Every `ribbon.block()`-th layer, counted from the first piece, and the one past the last.
pub(super) fn checkpoints(ribbon: &Ribbon, worker: &mut Worker) -> Result<Vec<Layer>, Interrupted> {
    let mut kept = vec![Layer::default()];
    let (mut next, mut layer) = (Layer::default(), Layer::default());
    for index in (0..ribbon.pieces.len()).rev() {
        ribbon.step(index, &next, &mut layer, &mut worker.meter)?;
        std::mem::swap(&mut next, &mut layer);
        if index % ribbon.block() == 0 {
            kept.push(next.clone());
        }
    }
    kept.reverse();
    Ok(kept)
}

struct Beam<'a> {
    ribbon: &'a Ribbon,
    view: usize,
    size: usize,
    states: Vec<State>,
    /// One for each thread.
    broods: Vec<Brood>,
    ranks: Vec<Reverse<(i64, i64)>>,
    trail: Vec<Vec<Link>>,
    /// For each piece: what a small gap is worth to the pieces after it, by length in cells.
    gap_worth: Vec<Vec<i64>>,
    lost_bound: i64,
}

/// Runs one beam of `size` states on up to `threads` threads, offers its best layout, and returns
/// a bound on the layouts of the ribbon's pieces that reach the incumbent's needed value.
pub(super) fn run(
    ribbon: &Ribbon,
    checkpoints: &[Layer],
    (view, size, threads): (usize, usize, usize),
    worker: &mut Worker,
) -> Result<i64, Interrupted> {
    let mut beam = Beam {
        ribbon,
        view,
        size,
        states: vec![State::uncut(worker.problem.views[view].width)],
        broods: (0..threads as u32).map(Brood::new).collect(),
        ranks: Vec::new(),
        trail: Vec::new(),
        gap_worth: gap_worth(ribbon, view, worker)?,
        lost_bound: -1,
    };
    let mut layers = vec![Layer::default(); ribbon.block()];
    for (block, last) in checkpoints[1..].iter().enumerate() {
        let start = block * ribbon.block();
        let count = ribbon.block().min(ribbon.pieces.len() - start);
        // `layers[i]` is for the pieces after piece `start + i`; the block's last is a checkpoint.
        for offset in (0..count - 1).rev() {
            let (own, later) = layers[offset..count - 1].split_at_mut(1);
            let next = later.first().unwrap_or(last);
            ribbon.step(start + offset + 1, next, &mut own[0], &mut worker.meter)?;
        }
        for (offset, layer) in layers[..count - 1].iter().chain([last]).enumerate() {
            beam.advance(start + offset, layer, worker)?;
        }
        if beam.states.is_empty() {
            return Ok(beam.lost_bound);
        }
    }
    if let Some(best) = (0..beam.states.len()).max_by_key(|&index| beam.states[index].value) {
        worker.incumbent.offer(beam.states[best].value, || beam.replay(best, worker));
    }
    Ok(beam.lost_bound)
}

/// The ribbon pools all free length, and so overrates small gaps. A fairer price for a gap is the
/// room that its best pieces would otherwise take.
fn gap_worth(
    ribbon: &Ribbon,
    view: usize,
    worker: &mut Worker,
) -> Result<Vec<Vec<i64>>, Interrupted> {
    let (problem, view) = (worker.problem, &worker.problem.views[view]);
    // The last tenth of the sheet sets the price of room. The discount allows for gaps that
    // compete for the same pieces.
    let price = 0.5 * density_at(problem, 0.9);
    let density =
        price * problem.geometry.area() as f64 / f64::from(view.length) / f64::from(view.width);
    let mut row = vec![0; (view.length >> ribbon.grid.0) as usize + 1];
    let mut rows = Vec::with_capacity(ribbon.pieces.len());
    for piece in ribbon.pieces.iter().rev() {
        if piece.ends_strips {
            row.fill(0);
        }
        worker.meter.spend(4 * row.len())?;
        rows.push(row.clone());
        let shape = &view.shapes[piece.shape as usize];
        let room = (density * f64::from(shape.length) * f64::from(shape.width)) as i64;
        let (size, worth) = (
            (shape.length >> ribbon.grid.0) as usize,
            room.min(problem.kinds[shape.kind as usize].value),
        );
        for free in (size..row.len()).rev() {
            row[free] = row[free].max(row[free - size] + worth).min(problem.ceiling);
        }
    }
    rows.reverse();
    Ok(rows)
}

impl Beam<'_> {
    /// Decides piece `index` in every state. `layer` is for the pieces after it.
    fn advance(
        &mut self,
        index: usize,
        layer: &Layer,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let (ribbon, view) = (self.ribbon, &worker.problem.views[self.view]);
        let shape = &view.shapes[ribbon.pieces[index].shape as usize];
        let threads = worker.tuning.threads_for_beam(self.states.len()).min(self.broods.len());
        let decision = Decision {
            ribbon,
            index,
            length: shape.length,
            width: shape.width,
            value: worker.problem.kinds[shape.kind as usize].value,
            strip_length: view.length,
            layer,
            usable: &ribbon.usable_lengths(index + 1).collect::<Vec<_>>(),
            gap_worth: &self.gap_worth[index],
            needed: worker.incumbent.needed(),
            broods: threads as u32,
        };
        let (own, others) = self.broods[..threads].split_at_mut(1);
        let (states, interrupted) = (&self.states, AtomicBool::new(false));
        let help = |brood: &mut Brood| {
            let poll = || if interrupted.load(Relaxed) { Err(Interrupted) } else { Ok(()) };
            // This thread's own error reports it.
            let _ = brood.breed(&decision, states, poll);
        };
        crew::share(others, help, || {
            let outcome = own[0].breed(&decision, states, || worker.meter.spend(150));
            outcome.inspect_err(|_| interrupted.store(true, Relaxed))
        })?;
        self.select(threads);
        self.trail.push(self.states.iter().map(|state| state.link).collect());
        Ok(())
    }

    /// Keeps the most promising children of the first `broods` broods.
    fn select(&mut self, broods: usize) {
        let (broods, rank) = (&self.broods[..broods], |s: &State| Reverse((s.promise, s.value)));
        let (mut last, mut ties) = (Reverse((i64::MIN, 0)), 0);
        if broods.iter().map(|brood| brood.children.len()).sum::<usize>() > self.size {
            self.ranks.clear();
            broods.iter().for_each(|brood| self.ranks.extend(brood.children.iter().map(rank)));
            let (better, cut, _) = self.ranks.select_nth_unstable(self.size);
            (last, ties) = (*cut, better.iter().filter(|&rank| rank == cut).count());
        }
        self.states.clear();
        for brood in broods {
            self.lost_bound = self.lost_bound.max(brood.lost_bound);
            for child in &brood.children {
                let is_kept_tie = ties > 0 && rank(child) == last;
                ties -= usize::from(is_kept_tie);
                if is_kept_tie || rank(child) < last {
                    self.states.push(*child);
                } else {
                    self.lost_bound = self.lost_bound.max(child.bound);
                }
            }
        }
    }

    fn replay(&self, mut state: usize, worker: &Worker) -> Layout {
        let view = &worker.problem.views[self.view];
        let mut gaps = vec![SKIPPED; self.trail.len()];
        for (gap, links) in gaps.iter_mut().zip(&self.trail).rev() {
            (*gap, state) = (links[state].gap, links[state].parent as usize);
        }
        let mut strips: Vec<(u32, Lots)> = Vec::new();
        for (piece, gap) in self.ribbon.pieces.iter().zip(gaps) {
            if gap == OPENED {
                strips.push((view.length, Lots::new()));
            }
            // States round their gaps down. The tightest strip with enough room leaves the other
            // strips enough for theirs.
            let roomy =
                strips.iter_mut().filter(|strip| gap != SKIPPED && strip.0 >= gap.min(view.length));
            if let Some((free, lots)) = roomy.min_by_key(|strip| strip.0) {
                *free -= view.shapes[piece.shape as usize].length;
                match lots.last_mut() {
                    Some(lot) if lot.shape == piece.shape => lot.count += 1,
                    _ => lots.push(Lot { shape: piece.shape, count: 1 }),
                }
            }
            if piece.ends_strips {
                strips.iter_mut().for_each(|strip| strip.0 = 0);
            }
        }
        let strips = strips.into_iter().map(|(_, lots)| FilledStrip { lots, repeat: 1 });
        Layout { view: self.view, strips: strips.collect() }
    }
}
