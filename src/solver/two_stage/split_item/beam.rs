//! A beam search on the split-item bound: piece by piece, skip it, put it in a strip with room, or
//! open a strip for it. The best bound that falls off the beam is a bound on the whole view.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError, RwLock};

use super::shard::{BeamState, Breadth, Decision, GAPS, Link, OPENED, Overflow, SKIPPED, Shard};
use super::table::{Layer, SplitTable};
use super::tally::{self, Counter, WORDS};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{FilledStrip, Layout, Lot, Lots, Problem, density_at};
use crate::search::Incumbent;
use crate::search::threads::{self, Teammate, lock};

/// The view that a table is for, and where its patterns go.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub problem: &'a Problem<'a>,
    pub view: usize,
    pub incumbent: &'a Incumbent,
}

/// The bytes for one state of a beam: its children, and its trail if it keeps one.
pub(super) fn bytes_per_state(table: &SplitTable, overflow: Overflow) -> usize {
    let words = if table.pieces.share_a_demand() { WORDS } else { 0 };
    let child = size_of::<BeamState<0>>() + 8 * words + 72;
    match overflow {
        Overflow::Drop => (GAPS + 2) * child + table.pieces.list.len() * size_of::<Link>(),
        Overflow::Pool => 3 * child,
    }
}

/// What the threads of one beam share. Each has a shard, and they pass a barrier once a piece.
struct Beam<'a, const N: usize> {
    target: Target<'a>,
    table: &'a SplitTable,
    breadth: Breadth,
    counters: Vec<Option<Counter>>,
    /// For each piece: what a small gap is worth to the pieces after it, by length in cells.
    gap_worth: Vec<Vec<i64>>,
    /// The layers between checkpoints, for as many segments as are computed side by side.
    segments: Vec<RwLock<Vec<Layer>>>,
    /// Children on their way to another shard, by sender and receiver. Even and odd pieces take
    /// turns, so that a fast sender never overwrites what is still to be read.
    transfers: [Vec<Mutex<Vec<BeamState<N>>>>; 2],
    /// The number of pieces after which some state was left.
    survived: AtomicUsize,
}

/// Runs one beam, offers its best pattern, and returns a bound on the other patterns of the table's pieces
/// that reach the cutoff.
pub(super) fn run(
    table: &SplitTable,
    target: Target,
    breadth: Breadth,
    meter: &mut Meter,
) -> Result<i64, Interrupted> {
    let Some(counters) = tally::counters(target.problem, &table.pieces.list) else {
        return Ok(i64::MAX);
    };
    let run = if table.pieces.share_a_demand() { run_with::<WORDS> } else { run_with::<0> };
    run(table, counters, target, breadth, meter)
}

fn run_with<const N: usize>(
    table: &SplitTable,
    counters: Vec<Option<Counter>>,
    target: Target,
    breadth: Breadth,
    meter: &mut Meter,
) -> Result<i64, Interrupted> {
    let threads = breadth.threads;
    let beam = Beam::<N> {
        target,
        table,
        breadth,
        counters,
        gap_worth: gap_worth(table, target, meter)?,
        segments: (0..threads.min(table.affordable_segments)).map(|_| RwLock::default()).collect(),
        transfers: std::array::from_fn(|_| {
            (0..threads * threads).map(|_| Mutex::default()).collect()
        }),
        survived: AtomicUsize::new(0),
    };
    // A helper learns of a stop at the next barrier.
    let shards = threads::run(
        threads - 1,
        |mate| beam.run_shard(mate, meter),
        |mate| beam.run_shard(mate, &mut Meter::new(1 << 40, &|_| false)),
    );
    let shards: Vec<Shard<N>> = shards.into_iter().collect::<Result<_, _>>()?;
    let ends = shards
        .iter()
        .enumerate()
        .flat_map(|(number, shard)| shard.values().zip((number..).step_by(shards.len())));
    let lost = shards.iter().map(|shard| shard.lost_bound).fold(-1, i64::max);
    let Some((value, place)) = ends.max_by_key(|&(value, _)| value) else { return Ok(lost) };
    if breadth.overflow == Overflow::Pool {
        return Ok(lost.max(value));
    }
    target.incumbent.keep(value, || beam.replay(&shards, place));
    Ok(lost)
}

/// The table adds up all free length, and so overrates small gaps. A fairer price for a gap is the
/// room that its best pieces would otherwise take.
fn gap_worth(
    table: &SplitTable,
    Target { problem, view, .. }: Target,
    meter: &mut Meter,
) -> Result<Vec<Vec<i64>>, Interrupted> {
    let view = &problem.views[view];
    // The last tenth of the sheet sets the price of room. The discount allows for gaps that
    // compete for the same pieces.
    let price = 0.5 * density_at(problem, 0.9);
    let density =
        price * problem.sizes.area() as f64 / f64::from(view.length) / f64::from(view.width);
    let mut row = vec![0; table.pieces.length + 1];
    let mut rows = Vec::with_capacity(table.pieces.list.len());
    for piece in table.pieces.list.iter().rev() {
        if piece.ends_strips {
            row.fill(0);
        }
        meter.spend(4 * row.len())?;
        rows.push(row.clone());
        let shape = &view.shapes[piece.shape as usize];
        let room = (density * f64::from(shape.length) * f64::from(shape.width)) as i64;
        let worth = room.min(problem.type_of(shape).value - table.multipliers[piece.item_type]);
        for free in (piece.length..row.len()).rev() {
            row[free] = row[free].max(row[free - piece.length] + worth).min(problem.ceiling);
        }
    }
    rows.reverse();
    Ok(rows)
}

impl<const N: usize> Beam<'_, N> {
    /// Takes one thread's shard through all the pieces.
    fn run_shard(&self, mut mate: Teammate, meter: &mut Meter) -> Result<Shard<N>, Interrupted> {
        let table = self.table;
        let mut shard = Shard::new(&mate, self.breadth, table);
        let builders = self.segments.len().min(mate.team_size);
        for segment in 0..table.segments() {
            if segment % builders == 0 {
                if mate.number < builders && segment + mate.number < table.segments() {
                    let mut layers =
                        self.segments[mate.number].write().unwrap_or_else(PoisonError::into_inner);
                    let before = meter.work();
                    table.compute_segment(segment + mate.number, &mut layers, meter)?;
                    // Only one thread's meter is read, so it counts for all.
                    meter.spend((meter.work() - before) as usize * (builders - 1))?;
                }
                mate.barrier()?;
            }
            let layers =
                self.segments[segment % builders].read().unwrap_or_else(PoisonError::into_inner);
            let layers = layers.iter().chain([table.layer_after(segment)]);
            for (index, layer) in table.pieces_of(segment).zip(layers) {
                self.advance(index, layer, &mut shard, &mut mate, meter)?;
                if self.survived.load(Relaxed) <= index {
                    return Ok(shard);
                }
            }
        }
        Ok(shard)
    }

    /// Decides piece `index` in every state of a shard. `layer` is for the pieces after it.
    fn advance(
        &self,
        index: usize,
        layer: &Layer,
        shard: &mut Shard<N>,
        mate: &mut Teammate,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Target { problem, view, incumbent } = self.target;
        let table = self.table;
        let shape = problem.views[view].shapes[table.pieces.list[index].shape as usize];
        let decision = Decision {
            table,
            index,
            shape,
            value: problem.type_of(&shape).value,
            counter: self.counters[index],
            layer,
            usable: &table.usable_lengths(index + 1).collect::<Vec<_>>(),
            gap_worth: &self.gap_worth[index],
            cutoff: incumbent.cutoff(),
        };
        if shard.expand(&decision, meter)? {
            self.survived.fetch_max(index + 1, Relaxed);
        }
        let shards = mate.team_size;
        let transfers =
            |sender: usize, receiver| lock(&self.transfers[index % 2][sender * shards + receiver]);
        for (receiver, outgoing) in shard.outgoing.iter_mut().enumerate() {
            std::mem::swap(outgoing, &mut transfers(mate.number, receiver));
        }
        mate.barrier()?;
        for sender in 0..shards {
            transfers(sender, mate.number).iter().for_each(|&child| shard.insert(child));
        }
        shard.select();
        Ok(())
    }

    /// The layout of the final state at `place`, which is coded as a link's parent is.
    fn replay(&self, shards: &[Shard<N>], mut place: usize) -> Layout {
        struct Unfinished {
            free: u32,
            lots: Lots,
        }
        let view = &self.target.problem.views[self.target.view];
        let pieces = &self.table.pieces.list;
        let mut gaps = vec![SKIPPED; pieces.len()];
        for (index, gap) in gaps.iter_mut().enumerate().rev() {
            let link = shards[place % shards.len()].trail[index][place / shards.len()];
            *gap = link.gap;
            place = link.parent as usize;
        }
        let mut strips = Vec::new();
        for (piece, gap) in pieces.iter().zip(gaps) {
            if gap == OPENED {
                strips.push(Unfinished { free: view.length, lots: Lots::new() });
            }
            // States round their gaps down. The tightest strip with enough room leaves the other
            // strips enough for theirs.
            let roomy = strips
                .iter_mut()
                .filter(|strip| gap != SKIPPED && strip.free >= gap.min(view.length));
            if let Some(strip) = roomy.min_by_key(|strip| strip.free) {
                strip.free -= view.shapes[piece.shape as usize].length;
                match strip.lots.last_mut() {
                    Some(lot) if lot.shape == piece.shape => lot.count += 1,
                    _ => strip.lots.push(Lot { shape: piece.shape, count: 1 }),
                }
            }
            if piece.ends_strips {
                strips.iter_mut().for_each(|strip| strip.free = 0);
            }
        }
        let strips = strips.into_iter().map(|strip| FilledStrip { lots: strip.lots, repeat: 1 });
        Layout { view: self.target.view, strips: strips.collect() }
    }
}
