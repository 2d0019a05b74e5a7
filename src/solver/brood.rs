//! The states of a beam, and the children that one piece gives them.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use super::memo::FastMap;
use super::ribbon::{Layer, Ribbon};

/// A state tracks this many unfinished strips and gives up the fullest beyond that.
pub(super) const GAPS: usize = 7;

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
pub(super) struct State {
    room: Room,
    pub value: i64,
    pub bound: i64,
    /// The estimate that the beam is ranked by.
    pub promise: i64,
    pub link: Link,
}

impl State {
    pub fn uncut(width: u32) -> Self {
        let (room, link) = (Room { width, gaps: [0; GAPS] }, Link { parent: 0, gap: SKIPPED });
        Self { room, value: 0, bound: 0, promise: 0, link }
    }
}

/// How a state came from one of the previous piece.
#[derive(Clone, Copy)]
pub(super) struct Link {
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
    /// The number of broods that share the children.
    pub broods: u32,
}

impl Decision<'_> {
    /// Children of equal width go to one brood, so equal rooms always meet.
    fn brood_of(&self, width: u32) -> u32 {
        ((u64::from(width.wrapping_mul(0x9e37_79b9)) * u64::from(self.broods)) >> 32) as u32
    }
}

/// One thread's share of the children. Aligned so that two never share a cache line.
#[repr(align(128))]
pub(super) struct Brood {
    number: u32,
    pub children: Vec<State>,
    seen: FastMap<Room, u32>,
    /// The best bound of a child that had to give up a gap.
    pub lost_bound: i64,
}

impl Brood {
    pub fn new(number: u32) -> Self {
        Self { number, children: Vec::new(), seen: FastMap::default(), lost_bound: -1 }
    }

    /// Makes this brood's children of `states`. `poll` comes before each state and may end it.
    pub fn breed<Stop>(
        &mut self,
        decision: &Decision,
        states: &[State],
        mut poll: impl FnMut() -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.children.clear();
        self.seen.clear();
        for (state, parent) in states.iter().zip(0..) {
            poll()?;
            let Room { width, gaps } = state.room;
            let gaps: [u32; GAPS + 1] =
                std::array::from_fn(|position| gaps.get(position).copied().unwrap_or(0));
            let (link, with_piece) = (|gap| Link { parent, gap }, state.value + decision.value);
            if decision.brood_of(width) == self.number {
                self.consider(decision, width, gaps, state.value, link(SKIPPED));
                for position in (0..GAPS).take_while(|&position| gaps[position] >= decision.length)
                {
                    let mut shorter = gaps;
                    shorter[position] -= decision.length;
                    self.consider(decision, width, shorter, with_piece, link(gaps[position]));
                }
            }
            if let Some(narrower) = width.checked_sub(decision.width)
                && decision.brood_of(narrower) == self.number
            {
                let mut more = gaps;
                more[GAPS] = decision.strip_length - decision.length;
                self.consider(decision, narrower, more, with_piece, link(OPENED));
            }
        }
        Ok(())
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

        // Of two states with the same room, the more valuable can do all that the other can.
        let room = Room { width, gaps: std::array::from_fn(|position| gaps[position]) };
        let child = State { room, value, bound, promise, link };
        let position = *self.seen.entry(room).or_insert(self.children.len() as u32) as usize;
        match self.children.get_mut(position) {
            Some(twin) if twin.value >= value => {}
            Some(twin) => *twin = child,
            None => self.children.push(child),
        }
    }
}
