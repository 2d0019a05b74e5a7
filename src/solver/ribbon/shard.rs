//! One thread's share of a beam: its states, and the children that one piece gives them.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use super::table::{Layer, Ribbon};
use crate::fast_map::FastMap;
use crate::knapsack::{Interrupted, Meter};

/// A state tracks this many unfinished strips and gives up the fullest beyond that.
pub(super) const GAPS: usize = 7;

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

#[derive(Clone, Copy)]
pub(super) struct State {
    room: Room,
    pub value: i64,
    bound: i64,
    /// The estimate that the beam is ranked by.
    promise: i64,
    link: Link,
}

/// How a state came from one of the previous piece.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// Its position in its shard, times the number of shards, plus that shard's number.
    pub parent: u32,
    /// The free length that the piece went into, [`SKIPPED`] or [`OPENED`].
    pub gap: u32,
}

pub(super) const SKIPPED: u32 = 0;
pub(super) const OPENED: u32 = u32::MAX;

/// One piece to decide, in true sizes, and what is known of the pieces after it.
pub(super) struct Decision<'a> {
    pub ribbon: &'a Ribbon,
    pub index: usize,
    pub length: u32,
    pub width: u32,
    pub value: i64,
    pub strip_length: u32,
    pub layer: &'a Layer,
    /// By free length in cells: how much of it can be used, and what it is worth.
    pub usable: &'a [usize],
    pub gap_worth: &'a [i64],
    pub needed: i64,
}

/// The states whose rooms hash to one number. So equal rooms always meet, and each shard is a fair
/// sample of the beam.
pub(super) struct Shard {
    number: usize,
    pub states: Vec<State>,
    /// The links of its states after each piece.
    pub trail: Vec<Vec<Link>>,
    /// The children that belong to each of the other shards.
    pub outgoing: Vec<Vec<State>>,
    /// The best bound of a child that was dropped, or had to give up a gap.
    pub lost_bound: i64,
    children: Vec<State>,
    seen: FastMap<Room, u32>,
}

impl Shard {
    /// The first shard starts with the uncut `width`.
    pub fn new(number: usize, shards: usize, width: u32) -> Self {
        let (room, link) = (Room { width, gaps: [0; GAPS] }, Link { parent: 0, gap: SKIPPED });
        let uncut = State { room, value: 0, bound: 0, promise: 0, link };
        Self {
            number,
            states: Vec::from_iter((number == 0).then_some(uncut)),
            trail: Vec::new(),
            outgoing: vec![Vec::new(); shards],
            lost_bound: -1,
            children: Vec::new(),
            seen: FastMap::default(),
        }
    }

    /// Makes the children of its states, and returns whether there are any.
    pub fn expand(&mut self, decision: &Decision, meter: &mut Meter) -> Result<bool, Interrupted> {
        self.children.clear();
        self.seen.clear();
        self.outgoing.iter_mut().for_each(Vec::clear);
        let shards = self.outgoing.len();
        for position in 0..self.states.len() {
            // Only one shard's meter is read, so it counts for all.
            meter.spend(150 * shards)?;
            let State { room: Room { width, gaps }, value, .. } = self.states[position];
            let gaps: [u32; GAPS + 1] =
                std::array::from_fn(|position| gaps.get(position).copied().unwrap_or(0));
            let parent = (position * shards + self.number) as u32;
            let (link, with_piece) = (|gap| Link { parent, gap }, value + decision.value);
            self.consider(decision, width, gaps, value, link(SKIPPED));
            for position in (0..GAPS).take_while(|&position| gaps[position] >= decision.length) {
                let mut shorter = gaps;
                shorter[position] -= decision.length;
                self.consider(decision, width, shorter, with_piece, link(gaps[position]));
            }
            if let Some(narrower) = width.checked_sub(decision.width) {
                let mut more = gaps;
                more[GAPS] = decision.strip_length - decision.length;
                self.consider(decision, narrower, more, with_piece, link(OPENED));
            }
        }
        Ok(self.outgoing.iter().chain([&self.children]).any(|children| !children.is_empty()))
    }

    #[inline]
    fn consider(
        &mut self,
        decision: &Decision,
        width: u32,
        mut gaps: [u32; GAPS + 1],
        value: i64,
        link: Link,
    ) {
        let Decision { ribbon, index, layer, usable, gap_worth, needed, .. } = *decision;
        let (grid, ends_strips) = (ribbon.grid.0, ribbon.pieces[index].ends_strips);
        let mut free = 0;
        for gap in gaps.iter_mut().filter(|gap| **gap > 0) {
            let cells = if ends_strips { 0 } else { usable[(*gap >> grid) as usize] };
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
        let small = gaps[1..GAPS].iter().map(|&gap| gap_worth[(gap >> grid) as usize]);
        let largest = ribbon.bound(index + 1, layer, width, (gaps[0] >> grid) as usize);
        let promise = bound.min(small.fold(value + largest, i64::saturating_add));

        let room = Room { width, gaps: std::array::from_fn(|position| gaps[position]) };
        let child = State { room, value, bound, promise, link };
        match self.outgoing.len() as u64 {
            1 => self.insert(child),
            shards => match (((room.digest() >> 32) * shards) >> 32) as usize {
                home if home == self.number => self.insert(child),
                home => self.outgoing[home].push(child),
            },
        }
    }

    /// Of two states with the same room, the more valuable can do all that the other can.
    #[inline]
    pub fn insert(&mut self, child: State) {
        let position = *self.seen.entry(child.room).or_insert(self.children.len() as u32) as usize;
        match self.children.get_mut(position) {
            Some(equal) if equal.value >= child.value => {}
            Some(equal) => *equal = child,
            None => self.children.push(child),
        }
    }

    /// Makes the `size` most promising children its states.
    pub fn select(&mut self, size: usize) {
        if self.children.len() > size {
            let rank = |state: &State| Reverse((state.promise, state.value));
            self.children.select_nth_unstable_by_key(size, rank);
            let dropped = self.children.drain(size..).map(|child| child.bound);
            self.lost_bound = dropped.fold(self.lost_bound, i64::max);
        }
        std::mem::swap(&mut self.states, &mut self.children);
        self.trail.push(self.states.iter().map(|state| state.link).collect());
    }
}
