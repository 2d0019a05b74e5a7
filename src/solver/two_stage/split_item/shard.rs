//! One thread's share of a beam: its states, and the children that one piece gives them.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use twocut_problem::FastMap;

use super::table::{Layer, SplitTable};
use super::tally::{Counter, Tally};
use crate::knapsack::{Interrupted, Meter};
use crate::model::Shape;
use crate::search::threads::Teammate;

/// The states of a beam, and the most threads to share them.
#[derive(Clone, Copy)]
pub(super) struct Breadth {
    pub size: usize,
    pub threads: usize,
    pub overflow: Overflow,
}

/// A state tracks this many unfinished strips.
pub(super) const GAPS: usize = 7;

/// What a beam does with more states, or more gaps, than it has space for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overflow {
    /// Drops the least promising, so every state is a layout.
    Drop,
    /// Pools the longest gaps of each state into one, after which many states are equal. What fitted
    /// the gaps fits their sum, so nothing is lost, but a state is then only a bound.
    Pool,
}

/// Pools the longest of falling `gaps` until at most `most` are left.
#[inline]
fn pool(gaps: &mut [u32], most: usize) {
    while gaps[most] > 0 {
        gaps[1] = gaps[1].saturating_add(gaps[0]);
        gaps[0] = 0;
        gaps.rotate_left(1);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Room {
    width: u32,
    /// The free lengths of the unfinished strips, falling.
    gaps: [u32; GAPS],
}

impl Room {
    fn digest(&self) -> u64 {
        self.gaps.iter().fold(u64::from(self.width), |hash, &gap| {
            (hash.rotate_left(23) ^ u64::from(gap)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }
}

impl Hash for Room {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let digest = self.digest();
        hasher.write_u64(digest ^ digest >> 32);
    }
}

/// A part of a pattern, after some of the pieces have been decided. `N` is the words of its tally.
#[derive(Clone, Copy)]
pub(super) struct BeamState<const N: usize> {
    room: Room,
    account: Account<N>,
    bound: i64,
    /// The estimate that the beam is ranked by.
    promise: i64,
    link: Link,
}

/// What a state has earned and used, apart from room on the sheet.
#[derive(Clone, Copy)]
struct Account<const N: usize> {
    value: i64,
    /// Σ λ·b over the demand left of the item types with pieces still to come.
    constant_term: i64,
    tally: Tally<N>,
}

impl<const N: usize> Account<N> {
    /// The account after taking the piece `taken` times, 0 or 1. `None` if the demand forbids it.
    #[inline]
    fn after(mut self, decision: &Decision, taken: u64) -> Option<Self> {
        if N > 0
            && let Some(counter) = &decision.counter
        {
            let count = self.tally.count(counter) + taken;
            let left = counter.demand.checked_sub(count)?;
            // What is left after an item type's last piece can never be cut, and leaves the constant term.
            let settled = if counter.is_last { taken + left } else { taken };
            self.constant_term -=
                decision.table.multipliers[decision.shape.item_type as usize] * settled as i64;
            self.tally.set(counter, if counter.is_last { 0 } else { count });
        }
        self.value += decision.value * taken as i64;
        Some(self)
    }

    /// Its part of a bound.
    fn total(&self) -> i64 {
        self.value + self.constant_term
    }
}

/// How a state came from one of the previous piece.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// Its position in its shard, times the number of shards, plus that shard's number.
    pub parent: u32,
    /// The free length that the piece went into, [`SKIPPED`] or [`OPENED`].
    pub gap: u32,
}

/// A link has this as its gap if the piece was left out.
pub(super) const SKIPPED: u32 = 0;
/// A link has this as its gap if the piece opened a strip.
pub(super) const OPENED: u32 = u32::MAX;

/// One piece to decide, in true sizes, and what is known of the pieces after it.
pub(super) struct Decision<'a> {
    pub table: &'a SplitTable,
    pub index: usize,
    pub shape: Shape,
    pub value: i64,
    pub counter: Option<Counter>,
    pub layer: &'a Layer,
    /// By free length in cells: how much of it can be used, and what it is worth.
    pub usable: &'a [usize],
    pub gap_worth: &'a [i64],
    pub cutoff: i64,
}

/// The states whose rooms hash to one number. So equal rooms always meet, and each shard is a fair
/// sample of the beam.
pub(super) struct Shard<const N: usize> {
    number: usize,
    size: usize,
    overflow: Overflow,
    /// The gaps that a child of this piece may keep apart.
    most_gaps: usize,
    states: Vec<BeamState<N>>,
    /// The links of its states after each piece.
    pub trail: Vec<Vec<Link>>,
    /// The children that belong to each of the other shards.
    pub outgoing: Vec<Vec<BeamState<N>>>,
    /// The best bound of a child that was dropped, or had to give up a gap.
    pub lost_bound: i64,
    children: Vec<BeamState<N>>,
    seen: FastMap<Room, u32>,
}

impl<const N: usize> Shard<N> {
    /// The first shard starts with the uncut sheet.
    pub fn new(mate: &Teammate, breadth: Breadth, table: &SplitTable) -> Self {
        let Teammate { number, team_size: shards, .. } = *mate;
        let uncut = BeamState {
            room: Room { width: table.pieces.grid.sheet.width, gaps: [0; GAPS] },
            account: Account {
                value: 0,
                constant_term: table.constant_term,
                tally: Tally { words: [0; N] },
            },
            bound: 0,
            promise: 0,
            link: Link { parent: 0, gap: SKIPPED },
        };
        Self {
            number,
            size: breadth.size.div_ceil(shards),
            overflow: breadth.overflow,
            most_gaps: GAPS,
            states: Vec::from_iter((number == 0).then_some(uncut)),
            trail: Vec::new(),
            outgoing: vec![Vec::new(); shards],
            lost_bound: -1,
            children: Vec::new(),
            seen: FastMap::default(),
        }
    }

    /// The values of its states.
    pub fn values(&self) -> impl Iterator<Item = i64> {
        self.states.iter().map(|state| state.account.value)
    }

    /// Makes the children of its states, and returns whether there are any.
    pub fn expand(&mut self, decision: &Decision, meter: &mut Meter) -> Result<bool, Interrupted> {
        self.children.clear();
        self.seen.clear();
        self.most_gaps = GAPS;
        self.outgoing.iter_mut().for_each(Vec::clear);
        let shards = self.outgoing.len();
        for position in 0..self.states.len() {
            // Only one shard's meter is read, so it counts for all.
            meter.spend((150 + 6 * N) * shards)?;
            while self.overflow == Overflow::Pool
                && self.children.len() > self.size
                && self.most_gaps > 1
            {
                meter.spend(50 * self.children.len())?;
                self.pool_further();
            }
            let BeamState { room: Room { width, gaps }, account, .. } = self.states[position];
            let gaps: [u32; GAPS + 1] =
                std::array::from_fn(|position| gaps.get(position).copied().unwrap_or(0));
            let parent = (position * shards + self.number) as u32;
            let link = |gap| Link { parent, gap };
            if let Some(without) = account.after(decision, 0) {
                self.consider(decision, width, gaps, without, link(SKIPPED));
            }
            let Some(with_piece) = account.after(decision, 1) else { continue };
            for position in
                (0..GAPS).take_while(|&position| gaps[position] >= decision.shape.length)
            {
                let mut shorter = gaps;
                shorter[position] -= decision.shape.length;
                self.consider(decision, width, shorter, with_piece, link(gaps[position]));
            }
            if let Some(narrower) = width.checked_sub(decision.shape.width) {
                let mut more = gaps;
                more[GAPS] = decision.table.pieces.grid.sheet.length - decision.shape.length;
                self.consider(decision, narrower, more, with_piece, link(OPENED));
            }
        }
        Ok(self.outgoing.iter().chain([&self.children]).any(|children| !children.is_empty()))
    }

    /// Bounds a child, and sends it to its shard unless it falls short.
    #[inline]
    fn consider(
        &mut self,
        decision: &Decision,
        width: u32,
        mut gaps: [u32; GAPS + 1],
        account: Account<N>,
        link: Link,
    ) {
        let Decision { table, index, layer, usable, gap_worth, cutoff, .. } = *decision;
        let shift = table.pieces.grid.length_shift;
        let ends_strips = table.pieces.list[index].ends_strips;
        let mut free = 0;
        for gap in gaps.iter_mut().filter(|gap| **gap > 0) {
            // Only a pooled gap is longer than a strip.
            let cells = (*gap >> shift) as usize;
            let cells = if ends_strips { 0 } else { usable.get(cells).copied().unwrap_or(cells) };
            *gap = if shift == 0 || cells == 0 { cells as u32 } else { *gap };
            free += cells;
        }
        let bound = account.total() + table.bound(index + 1, layer, width, free);
        if bound < cutoff {
            return;
        }
        gaps.sort_unstable_by_key(|&gap| Reverse(gap));
        let promise = if self.overflow == Overflow::Pool {
            pool(&mut gaps, self.most_gaps);
            bound
        } else {
            if gaps[GAPS] > 0 {
                self.lost_bound = self.lost_bound.max(bound);
            }
            let small = gaps[1..GAPS].iter().map(|&gap| gap_worth[(gap >> shift) as usize]);
            let largest = table.bound(index + 1, layer, width, (gaps[0] >> shift) as usize);
            bound.min(small.fold(account.total() + largest, i64::saturating_add))
        };

        let room = Room { width, gaps: std::array::from_fn(|position| gaps[position]) };
        let child = BeamState { room, account, bound, promise, link };
        match self.outgoing.len() as u64 {
            1 => self.insert(child),
            shards => match (((room.digest() >> 32) * shards) >> 32) as usize {
                home if home == self.number => self.insert(child),
                home => self.outgoing[home].push(child),
            },
        }
    }

    /// Of two states with the same room and tally, the more valuable can do all that the other can.
    /// If their tallies differ, the worse is dropped too, or such near copies would fill the beam.
    #[inline]
    pub fn insert(&mut self, child: BeamState<N>) {
        let position = *self.seen.entry(child.room).or_insert(self.children.len() as u32) as usize;
        let Some(rival) = self.children.get_mut(position) else { return self.children.push(child) };
        if rival.account.tally != child.account.tally {
            self.lost_bound = self.lost_bound.max(rival.bound.min(child.bound));
        }
        if rival.account.total() < child.account.total() {
            *rival = child;
        }
    }

    fn pool_further(&mut self) {
        #[cfg(test)]
        support::reached::note("gaps are pooled");
        self.most_gaps -= 1;
        self.seen.clear();
        for mut child in std::mem::take(&mut self.children) {
            pool(&mut child.room.gaps, self.most_gaps);
            self.insert(child);
        }
    }

    /// Makes the most promising children its states.
    pub fn select(&mut self) {
        let size = self.size + if self.overflow == Overflow::Pool { GAPS + 2 } else { 0 };
        if self.children.len() > size {
            let rank = |state: &BeamState<N>| Reverse((state.promise, state.account.value));
            self.children.select_nth_unstable_by_key(size, rank);
            let dropped = self.children.drain(size..).map(|child| child.bound);
            self.lost_bound = dropped.fold(self.lost_bound, i64::max);
        }
        std::mem::swap(&mut self.states, &mut self.children);
        if self.overflow == Overflow::Drop {
            self.trail.push(self.states.iter().map(|state| state.link).collect());
        }
    }
}
