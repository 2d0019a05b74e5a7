//! A beam search on the ribbon bound: piece by piece, skip it, put it in a strip with room, or
//! open a strip for it. The best bound that falls off the beam is a bound on the whole view.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use super::layout::{FilledStrip, Layout, Lot, Lots};
use super::memo::FastMap;
use super::ribbon::{Layer, Ribbon};
use super::shelves::density_at;
use super::worker::Worker;
use crate::knapsack::Interrupted;

/// A state tracks this many unfinished strips and gives up the fullest beyond that.
const GAPS: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Room {
    width: u32,
    /// The free lengths of the unfinished strips, falling.
    gaps: [u32; GAPS],
}

impl Hash for Room {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let hash = self.gaps.iter().fold(u64::from(self.width), |hash, &gap| {
            (hash.rotate_left(23) ^ u64::from(gap)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        hasher.write_u64(hash ^ hash >> 32);
    }
}

#[derive(Clone, Copy)]
struct State {
    room: Room,
    value: i64,
    bound: i64,
    /// The estimate that the beam is ranked by.
    promise: i64,
    link: Link,
}

/// How a state came from one of the previous piece.
#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    /// The free length that the piece went into, [`SKIPPED`] or [`OPENED`].
    gap: u32,
}

const SKIPPED: u32 = 0;
const OPENED: u32 = u32::MAX;

/// The bytes for one state of the beam, and for its trail through one piece.
pub(super) fn bytes_per_state(ribbon: &Ribbon) -> usize {
    (GAPS + 2) * (size_of::<State>() + 64) + ribbon.pieces.len() * size_of::<Link>()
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
    children: Vec<State>,
    seen: FastMap<Room, u32>,
    trail: Vec<Vec<Link>>,
    /// For each piece: what a small gap is worth to the pieces after it, by length in cells.
    gap_worth: Vec<Vec<i64>>,
    lost_bound: i64,
}

/// Runs one beam of `size` states, offers its best layout, and returns a bound on the layouts of
/// the view that reach the incumbent's needed value.
pub(super) fn run(
    ribbon: &Ribbon,
    checkpoints: &[Layer],
    (view, size): (usize, usize),
    worker: &mut Worker,
) -> Result<i64, Interrupted> {
    let room = Room { width: worker.problem.views[view].width, gaps: [0; GAPS] };
    let link = Link { parent: 0, gap: SKIPPED };
    let mut beam = Beam {
        ribbon,
        view,
        size,
        states: vec![State { room, value: 0, bound: 0, promise: 0, link }],
        children: Vec::new(),
        seen: FastMap::default(),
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
        let piece = ribbon.pieces[index];
        let shape = &view.shapes[piece.shape as usize];
        let piece_value = worker.problem.kinds[shape.kind as usize].value;
        let usable: Vec<usize> = ribbon.usable_lengths(index + 1).collect();
        let needed = worker.incumbent.needed();
        let grid = ribbon.grid.0;
        self.children.clear();
        self.seen.clear();
        for (state, parent) in self.states.iter().zip(0..) {
            worker.meter.spend(150)?;
            let mut consider = |width: u32, mut gaps: [u32; GAPS + 1], gap: u32| {
                let value = state.value + if gap == SKIPPED { 0 } else { piece_value };
                let mut free = 0;
                for gap in gaps.iter_mut().filter(|gap| **gap > 0) {
                    let cells = if piece.ends_strips { 0 } else { usable[(*gap >> grid) as usize] };
                    *gap = if grid == 0 || cells == 0 { cells as u32 } else { *gap };
                    free += cells;
                }
                let bound = value + ribbon.bound(index + 1, layer, width, free);
                if bound < needed {
                    return;
                }
                gaps.sort_unstable_by_key(|&gap| Reverse(gap));
                if gaps[GAPS] > 0 {
                    self.lost_bound = self.lost_bound.max(bound);
                }
                let small =
                    gaps[1..GAPS].iter().map(|&gap| self.gap_worth[index][(gap >> grid) as usize]);
                let largest = ribbon.bound(index + 1, layer, width, (gaps[0] >> grid) as usize);
                let promise = bound.min(small.fold(value + largest, i64::saturating_add));

                let room = Room { width, gaps: std::array::from_fn(|position| gaps[position]) };
                let child = State { room, value, bound, promise, link: Link { parent, gap } };
                let position =
                    *self.seen.entry(room).or_insert(self.children.len() as u32) as usize;
                match self.children.get_mut(position) {
                    Some(twin) if twin.value >= value => {}
                    Some(twin) => *twin = child,
                    None => self.children.push(child),
                }
            };
            let Room { width, gaps } = state.room;
            let gaps: [u32; GAPS + 1] =
                std::array::from_fn(|position| gaps.get(position).copied().unwrap_or(0));
            consider(width, gaps, SKIPPED);
            for position in (0..GAPS).take_while(|&position| gaps[position] >= shape.length) {
                let mut shorter = gaps;
                shorter[position] -= shape.length;
                consider(width, shorter, gaps[position]);
            }
            if let Some(narrower) = width.checked_sub(shape.width) {
                let mut more = gaps;
                more[GAPS] = view.length - shape.length;
                consider(narrower, more, OPENED);
            }
        }
        if self.children.len() > self.size {
            self.children.select_nth_unstable_by_key(self.size, |state| {
                Reverse((state.promise, state.value))
            });
            let dropped = self.children.drain(self.size..).map(|state| state.bound);
            self.lost_bound = dropped.fold(self.lost_bound, i64::max);
        }
        std::mem::swap(&mut self.states, &mut self.children);
        self.trail.push(self.states.iter().map(|state| state.link).collect());
        Ok(())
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
