//! A beam search on the ribbon bound: piece by piece, skip it, put it in a strip with room, or
//! open a strip for it. The best bound that falls off the beam is a bound on the whole view.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError, RwLock};

use super::shard::{Breadth, Decision, GAPS, Link, OPENED, Overflow, SKIPPED, Shard, State};
use super::table::{Layer, Ribbon};
use super::tally::{self, Counter, WORDS};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{FilledStrip, Layout, Lot, Lots, Problem, density_at};
use crate::search::Incumbent;
use crate::search::threads::{self, Member, lock};

/// The view that a ribbon is for, and where its layouts go.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub problem: &'a Problem<'a>,
    pub view: usize,
    pub incumbent: &'a Incumbent,
}

/// The bytes for one state of a beam: its children, and its trail if it keeps one.
pub(super) fn bytes_per_state(ribbon: &Ribbon, overflow: Overflow) -> usize {
    let words = if ribbon.pieces().iter().any(|piece| piece.shares_demand) { WORDS } else { 0 };
    let child = size_of::<State<0>>() + 8 * words + 72;
    match overflow {
        Overflow::Drop => (GAPS + 2) * child + ribbon.pieces().len() * size_of::<Link>(),
        Overflow::Pool => 3 * child,
    }
}

/// Every `ribbon.block()`-th layer, counted from the first piece, and the one past the last.
pub(super) fn checkpoints(ribbon: &Ribbon, meter: &mut Meter) -> Result<Vec<Layer>, Interrupted> {
    let mut kept = vec![Layer::default()];
    let (mut next, mut layer) = (Layer::default(), Layer::default());
    for index in (0..ribbon.pieces().len()).rev() {
        ribbon.step(index, &next, &mut layer, meter)?;
        std::mem::swap(&mut next, &mut layer);
        if index % ribbon.block() == 0 {
            kept.push(next.clone());
        }
    }
    kept.reverse();
    Ok(kept)
}

/// What the threads of one beam share. Each has a shard, and they pass a barrier once a piece.
struct Beam<'a, const N: usize> {
    problem: &'a Problem<'a>,
    incumbent: &'a Incumbent,
    ribbon: &'a Ribbon,
    checkpoints: &'a [Layer],
    view: usize,
    breadth: Breadth,
    counters: Vec<Option<Counter>>,
    /// For each piece: what a small gap is worth to the pieces after it, by length in cells.
    gap_worth: Vec<Vec<i64>>,
    /// The layers between checkpoints, for as many blocks as are computed side by side.
    blocks: Vec<RwLock<Vec<Layer>>>,
    /// Children on their way to another shard, by sender and receiver. Even and odd pieces take
    /// turns, so that a fast sender never overwrites what is still to be read.
    transfers: [Vec<Mutex<Vec<State<N>>>>; 2],
    /// The pieces after which some state was left.
    survived: AtomicUsize,
}

/// Runs one beam, offers its best layout, and returns a bound on the layouts of the ribbon's pieces
/// that reach the incumbent's needed value. `None` if too many item types share their demand.
pub(super) fn run(
    ribbon: &Ribbon,
    checkpoints: &[Layer],
    target: Target,
    breadth: Breadth,
    meter: &mut Meter,
) -> Result<Option<i64>, Interrupted> {
    let Some(counters) = tally::counters(target.problem, ribbon.pieces()) else { return Ok(None) };
    let run = if counters.iter().any(Option::is_some) { run_with::<WORDS> } else { run_with::<0> };
    run(ribbon, checkpoints, counters, target, breadth, meter).map(Some)
}

fn run_with<const N: usize>(
    ribbon: &Ribbon,
    checkpoints: &[Layer],
    counters: Vec<Option<Counter>>,
    Target { problem, view, incumbent }: Target,
    breadth: Breadth,
    meter: &mut Meter,
) -> Result<i64, Interrupted> {
    let threads = breadth.threads;
    let block = || RwLock::new(vec![Layer::default(); ribbon.block()]);
    let beam = Beam::<N> {
        problem,
        incumbent,
        ribbon,
        checkpoints,
        view,
        breadth,
        counters,
        gap_worth: gap_worth(ribbon, problem, view, meter)?,
        blocks: (0..threads.min(ribbon.affordable_blocks)).map(|_| block()).collect(),
        transfers: [(); 2].map(|()| (0..threads * threads).map(|_| Mutex::default()).collect()),
        survived: AtomicUsize::new(0),
    };
    // A helper learns of a stop at the next barrier.
    let (own, others) = threads::run(
        threads - 1,
        |member| beam.run_shard(member, meter),
        |member| beam.run_shard(member, &mut Meter::new(1 << 40, &|_| false)),
    );
    let shards: Vec<Shard<N>> = [own].into_iter().chain(others).collect::<Result<_, _>>()?;
    let ends = shards
        .iter()
        .enumerate()
        .flat_map(|(number, shard)| shard.states.iter().zip((number..).step_by(shards.len())));
    let lost = shards.iter().map(|shard| shard.lost_bound).fold(-1, i64::max);
    match (ends.max_by_key(|(state, _)| state.value), breadth.overflow) {
        (Some((best, _)), Overflow::Pool) => return Ok(lost.max(best.value)),
        (Some((best, place)), Overflow::Drop) => {
            incumbent.keep(best.value, || beam.replay(&shards, place))
        }
        (None, _) => {}
    }
    Ok(lost)
}

/// The ribbon pools all free length, and so overrates small gaps. A fairer price for a gap is the
/// room that its best pieces would otherwise take.
fn gap_worth(
    ribbon: &Ribbon,
    problem: &Problem,
    view: usize,
    meter: &mut Meter,
) -> Result<Vec<Vec<i64>>, Interrupted> {
    let view = &problem.views[view];
    // The last tenth of the sheet sets the price of room. The discount allows for gaps that
    // compete for the same pieces.
    let price = 0.5 * density_at(problem, 0.9);
    let density =
        price * problem.sizes.area() as f64 / f64::from(view.length) / f64::from(view.width);
    let mut row = vec![0; (view.length >> ribbon.length_grid()) as usize + 1];
    let mut rows = Vec::with_capacity(ribbon.pieces().len());
    for piece in ribbon.pieces().iter().rev() {
        if piece.ends_strips {
            row.fill(0);
        }
        meter.spend(4 * row.len())?;
        rows.push(row.clone());
        let shape = &view.shapes[piece.shape as usize];
        let room = (density * f64::from(shape.length) * f64::from(shape.width)) as i64;
        let (size, worth) = (
            (shape.length >> ribbon.length_grid()) as usize,
            room.min(
                problem.item_types[piece.item_type].value - ribbon.multiplier(piece.item_type),
            ),
        );
        for free in (size..row.len()).rev() {
            row[free] = row[free].max(row[free - size] + worth).min(problem.ceiling);
        }
    }
    rows.reverse();
    Ok(rows)
}

impl<const N: usize> Beam<'_, N> {
    /// Takes one member's shard through all the pieces.
    fn run_shard(&self, mut member: Member, meter: &mut Meter) -> Result<Shard<N>, Interrupted> {
        let width = self.problem.views[self.view].width;
        let mut shard = Shard::new(&member, self.breadth, width, self.ribbon.owed());
        let builders = self.blocks.len().min(member.team_size);
        for (block, last) in self.checkpoints[1..].iter().enumerate() {
            if block % builders == 0 {
                if let Some(layers) = self.blocks.get(member.number) {
                    let mut layers = layers.write().unwrap_or_else(PoisonError::into_inner);
                    let before = meter.work();
                    self.build(block + member.number, &mut layers, meter)?;
                    // Only one member's meter is read, so it counts for all.
                    meter.spend((meter.work() - before) as usize * (builders - 1))?;
                }
                member.barrier()?;
            }
            let layers =
                self.blocks[block % builders].read().unwrap_or_else(PoisonError::into_inner);
            let pieces = self.pieces_of(block);
            for (index, layer) in
                pieces.clone().zip(layers[..pieces.len() - 1].iter().chain([last]))
            {
                self.advance(index, layer, &mut shard, &mut member, meter)?;
                if self.survived.load(Relaxed) <= index {
                    return Ok(shard);
                }
            }
        }
        Ok(shard)
    }

    fn pieces_of(&self, block: usize) -> Range<usize> {
        block * self.ribbon.block()
            ..self.ribbon.pieces().len().min((block + 1) * self.ribbon.block())
    }

    /// Makes `layers[i]` the layer after the block's piece `i`. That of its last is a checkpoint.
    fn build(
        &self,
        block: usize,
        layers: &mut [Layer],
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Some(last) = self.checkpoints.get(block + 1) else { return Ok(()) };
        let pieces = self.pieces_of(block);
        for offset in (0..pieces.len() - 1).rev() {
            let (own, later) = layers[offset..pieces.len() - 1].split_at_mut(1);
            let next = later.first().unwrap_or(last);
            self.ribbon.step(pieces.start + offset + 1, next, &mut own[0], meter)?;
        }
        Ok(())
    }

    /// Decides piece `index` in every state of a shard. `layer` is for the pieces after it.
    fn advance(
        &self,
        index: usize,
        layer: &Layer,
        shard: &mut Shard<N>,
        member: &mut Member,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (ribbon, view) = (self.ribbon, &self.problem.views[self.view]);
        let shape = &view.shapes[ribbon.pieces()[index].shape as usize];
        let decision = Decision {
            ribbon,
            index,
            length: shape.length,
            width: shape.width,
            value: self.problem.item_types[shape.item_type as usize].value,
            multiplier: ribbon.multiplier(shape.item_type as usize),
            counter: self.counters[index],
            strip_length: view.length,
            layer,
            usable: &ribbon.usable_lengths(index + 1).collect::<Vec<_>>(),
            gap_worth: &self.gap_worth[index],
            needed: self.incumbent.cutoff(),
        };
        if shard.expand(&decision, meter)? {
            self.survived.fetch_max(index + 1, Relaxed);
        }
        let (own, shards) = (member.number, member.team_size);
        let transfers =
            |sender: usize, receiver| lock(&self.transfers[index % 2][sender * shards + receiver]);
        for (receiver, outgoing) in shard.outgoing.iter_mut().enumerate() {
            std::mem::swap(outgoing, &mut transfers(own, receiver));
        }
        member.barrier()?;
        for sender in 0..shards {
            transfers(sender, own).iter().for_each(|&child| shard.insert(child));
        }
        shard.select();
        Ok(())
    }

    /// The layout of the final state at `place`, which is coded as a link's parent is.
    fn replay(&self, shards: &[Shard<N>], mut place: usize) -> Layout {
        let view = &self.problem.views[self.view];
        let mut gaps = vec![SKIPPED; self.ribbon.pieces().len()];
        for (index, gap) in gaps.iter_mut().enumerate().rev() {
            let link = shards[place % shards.len()].trail[index][place / shards.len()];
            (*gap, place) = (link.gap, link.parent as usize);
        }
        let mut strips: Vec<(u32, Lots)> = Vec::new();
        for (piece, gap) in self.ribbon.pieces().iter().zip(gaps) {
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
