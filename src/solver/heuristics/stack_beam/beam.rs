//! One beam. A move starts a strip, adds a stack to the open strip, or ends that strip.
//!
//! A move **promises** its profit so far and the guide's for the rest. Moves that leave about the same area compete in
//! one band, and only the most promising become states.

use std::cmp::Reverse;
use std::ops::Range;

use twocut_problem::{FastMap, Pattern};

use super::guide::{Defect, Guide};
use super::list::{StackList, add_counts};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Size, Words};
use crate::search::{BANDS, Bands, work};

/// A band holds so many moves for each state that it keeps, as some lead to equal states.
const MOVES_PER_STATE: usize = 3;
/// This number stands for no stack, or for no strip. An `Option` would make moves larger, and the beam slower.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Move {
    parent: u32,
    stack: u32,
    /// The number of the open strip's width in the guide.
    strip: u32,
    /// What the open strip has left.
    length: u32,
    /// What the sheet has left beside the open strip.
    width: u32,
}

#[derive(Clone, Copy)]
struct BeamState {
    last: Move,
    profit: i32,
    value: i64,
}

#[derive(Clone, Copy)]
pub(super) struct BeamLimits {
    /// Each band keeps up to so many states.
    pub breadth: usize,
    pub bytes: usize,
    /// The beam hands over up to so many patterns.
    pub patterns: usize,
    /// A pattern is worth handing over from this value on.
    pub least_value: i64,
    /// A move must promise this profit.
    pub cutoff: i32,
}

pub(super) struct Beam<'a> {
    list: &'a StackList<'a>,
    guide: &'a mut Guide,
    limits: BeamLimits,
    most_states: usize,
    states: Vec<BeamState>,
    /// The counts of the states, one after the other.
    words: Vec<u64>,
    bands: Bands<Move>,
    /// The numbers of the best states, by rising value. No two have the same value.
    best: Vec<usize>,
}

impl<'a> Beam<'a> {
    pub fn new(list: &'a StackList, guide: &'a mut Guide, mut limits: BeamLimits) -> Self {
        let most_states = limits.bytes / 4 / (size_of::<BeamState>() + size_of_val(&list.kept[..]));
        let affordable = limits.bytes / 2 / Bands::<Move>::bytes(MOVES_PER_STATE);
        limits.breadth = limits.breadth.min(affordable).min(most_states / BANDS / 2).max(1);
        let start = Move { parent: 0, stack: NONE, strip: NONE, length: 0, width: list.room };
        Self {
            list,
            guide,
            limits,
            most_states,
            states: vec![BeamState { last: start, profit: 0, value: 0 }],
            words: list.kept.to_vec(),
            bands: Bands::new(Size::new(list.sheet.length, list.room).area()),
            best: Vec::new(),
        }
    }

    pub fn run(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        meter.spend(self.open_strips(0))?;
        while self.states.len() < self.most_states
            && let Some(band) = self.bands.first_waiting()
        {
            for state in self.select(band, meter)? {
                let is_closed = self.states[state as usize].last.strip == NONE;
                let work = if is_closed { self.open_strips(state) } else { self.add_stacks(state) };
                meter.spend(work)?;
            }
        }
        Ok(())
    }

    /// The patterns of the best states, with item types in place of items. Under placement constraints they are still
    /// to be arranged.
    pub fn patterns(&self) -> impl Iterator<Item = Pattern> {
        let fit = self.list.problem.fit();
        let direction = self.list.direction;
        self.best.iter().map(move |&(mut state)| {
            let mut stacks = Vec::new();
            while state > 0 {
                stacks.push(self.states[state].last.stack);
                state = self.states[state].last.parent as usize;
            }
            stacks.reverse();
            let strips = stacks.split(|&stack| stack == NONE).filter(|strip| !strip.is_empty());
            let to_panel = |&stack: &u32| self.list.to_panel(stack);
            Pattern::of(
                direction,
                strips.map(|strip| fit.of(direction, 1, strip.iter().map(to_panel))),
            )
        })
    }

    #[inline(always)]
    fn counts_of(&self, state: u32) -> &[u64] {
        &self.words[state as usize * self.list.counts.words()..][..self.list.counts.words()]
    }

    /// Makes states of the best moves of a band, and returns their numbers.
    fn select(&mut self, band: usize, meter: &mut Meter) -> Result<Range<u32>, Interrupted> {
        let start = self.states.len();
        let mut moves = self.bands.all[band].take(MOVES_PER_STATE * self.limits.breadth);
        moves.sort_unstable_by_key(|&(promise, _)| Reverse(promise));
        meter.spend(work::SORTED * moves.len())?;
        let mut counts = self.list.kept.clone();
        let mut seen = FastMap::with_capacity_and_hasher(moves.len(), Default::default());
        for (_, last) in moves {
            let mut state = BeamState { last, ..self.states[last.parent as usize] };
            counts.copy_from_slice(self.counts_of(last.parent));
            if let Some(stack) = self.list.stacks.get(last.stack as usize) {
                add_counts(&mut counts, self.list.counts_of(last.stack));
                state.profit += stack.profit;
                state.value += stack.value;
            }
            // This drops other orders of the same stacks. A digest will do, as a beam proves nothing.
            let key = (&counts[..], state.value, last.length, last.width, last.strip);
            if seen.insert(fxhash::hash64(&key), ()).is_none() {
                self.store(state, &counts);
            }
            meter.spend(work::LOOKUP + work::STORED)?;
            if seen.len() == self.limits.breadth {
                break;
            }
        }
        Ok(start as u32..self.states.len() as u32)
    }

    fn store(&mut self, state: BeamState, counts: &[u64]) {
        let value_of = |&best: &usize| self.states[best].value;
        if state.value >= self.limits.least_value
            && let Err(place) = self.best.binary_search_by_key(&state.value, value_of)
        {
            self.best.insert(place, self.states.len());
            self.best.drain(..self.best.len().saturating_sub(self.limits.patterns));
        }
        self.states.push(state);
        self.words.extend_from_slice(counts);
    }

    /// The length that a strip at `edge` has left after a stack, which starts in a room of this length and moves on
    /// behind the defects in its way. It is `None` if the stack then no longer fits.
    #[inline]
    fn room_after_defects(&self, stack: Size, room: u32, edge: u32) -> Option<u32> {
        let last_end = self.list.sheet.length - room;
        let mut start = last_end;
        loop {
            let left = self.list.sheet.length.checked_sub(start)?.checked_sub(stack.length)?;
            let is_hit = |defect: &&Defect| {
                defect.along.end > start
                    && defect.along.start < start + stack.length
                    && defect.crosses(edge, stack.width)
            };
            let ends = self.guide.defects.iter().filter(is_hit).map(|defect| defect.along.end);
            let Some(end) = ends.min() else { return Some(left) };
            start = end.max(last_end.saturating_add(self.list.constraints?.least_gap as u32));
        }
    }

    /// The band of a move, whose open strip has this width.
    #[inline(always)]
    fn band_of(&self, next: &Move, strip_width: u32) -> usize {
        let beside = Size::new(self.list.sheet.length, next.width).area();
        self.bands.of(beside + Size::new(next.length, strip_width).area())
    }

    /// The least promise that a move must have, before any defect is counted.
    #[inline(always)]
    fn least_promise(&self, next: &Move, strip_width: u32) -> i32 {
        self.bands.all[self.band_of(next, strip_width)].floor.max(self.limits.cutoff)
    }

    /// Hands a move to its band if the placement constraints allow it, and returns the work. The move and its promise
    /// do not yet count the defects in its strip.
    #[inline(always)]
    fn push(&mut self, mut next: Move, strip_width: u32, mut promise: i32) -> usize {
        let Self { list, ref guide, .. } = *self;
        if !guide.defects.is_empty() && next.stack != NONE {
            let size = list.stacks[next.stack as usize].size;
            let edge = list.sheet.width - next.width - strip_width;
            let Some(room) = self.room_after_defects(size, next.length + size.length, edge) else {
                return work::DEFECT;
            };
            let strip = &guide.strips[next.strip as usize];
            promise +=
                guide.between_defects(strip, edge, list.sheet.length - room..list.sheet.length);
            promise -= guide.rest_of_strip(strip, next.length);
            next.length = room;
        }
        if promise < self.limits.cutoff {
            return work::PARTNER;
        }
        if !list.allows_slack(next.length) {
            // Only a loose stack can take in the sliver at the strip's end.
            if !list.stacks.get(next.stack as usize).is_some_and(|stack| stack.is_loose) {
                return work::PARTNER;
            }
            next.length = 0;
        }
        let band = self.band_of(&next, strip_width);
        let band = &mut self.bands.all[band];
        if promise >= band.floor {
            band.children.push((promise, next));
        }
        let thinning = band.thin(MOVES_PER_STATE * self.limits.breadth);
        work::STORED + work::DEFECT * self.guide.defects.len() + thinning
    }

    /// Tries each way to start a strip, and returns the work.
    fn open_strips(&mut self, parent: u32) -> usize {
        let list = self.list;
        let BeamState { last, profit, .. } = self.states[parent as usize];
        let counts = Words::from_slice(self.counts_of(parent));
        let fitting = self.guide.openings.partition_point(|opening| opening.width <= last.width);
        let mut work = work::OPENING * fitting;
        for opening in 0..fitting {
            let opening = self.guide.openings[opening];
            let width = last.width - opening.width;
            let next = Move {
                parent,
                stack: opening.stack,
                strip: opening.strip,
                length: opening.room,
                width,
            };
            let promise = profit + opening.profit + self.guide.rest_of_sheet(width);
            if promise < self.least_promise(&next, opening.width)
                || !list.counts.allows(&counts, list.counts_of(opening.stack))
            {
                continue;
            }
            let is_loose = || opening.width > list.stacks[opening.stack as usize].size.width;
            if list.allows_slack(width) {
                work += self.push(next, opening.width, promise);
            } else if is_loose() && last.width <= list.widest_strip {
                // A strip that is wider than its stacks can take in the sliver at the sheet's edge.
                work += self.push(Move { width: 0, ..next }, opening.width, promise);
            }
        }
        if !self.guide.defects.is_empty() {
            work += self.open_empty_strips(parent);
        }
        work
    }

    /// Where a defect is in its way, a strip's widest stack may have to come later. Returns the work.
    fn open_empty_strips(&mut self, parent: u32) -> usize {
        let BeamState { last, profit, .. } = self.states[parent as usize];
        let length = self.list.sheet.length;
        let edge = self.list.sheet.width - last.width;
        let mut work = 0;
        for number in 0..self.guide.strips.len() {
            let guide = &*self.guide;
            let strip = &guide.strips[number];
            let Some(width) = last.width.checked_sub(strip.width) else { break };
            let is_hit = guide.defects.iter().any(|defect| defect.crosses(edge, strip.width));
            work += work::OPENING + work::DEFECT * guide.defects.len();
            if is_hit && self.list.allows_slack(width) {
                let rest =
                    guide.between_defects(strip, edge, 0..length) + guide.rest_of_sheet(width);
                let next = Move { parent, stack: NONE, strip: number as u32, length, width };
                work += self.push(next, strip.width, profit + rest);
            }
        }
        work
    }

    /// Tries to end the open strip, and each stack that it could get. Returns the work.
    fn add_stacks(&mut self, parent: u32) -> usize {
        let list = self.list;
        let is_level = list.is_level();
        let BeamState { last, profit, .. } = self.states[parent as usize];
        let counts = Words::from_slice(self.counts_of(parent));
        let strip_width = self.guide.strips[last.strip as usize].width;
        let if_ended = profit + self.guide.rest_of_sheet(last.width);
        let mut work = self.guide.prepare(last.strip);
        if last.stack != NONE {
            work += self.push(
                Move { parent, stack: NONE, strip: NONE, length: 0, ..last },
                0,
                if_ended,
            );
        }
        for class in 0..self.guide.strips[last.strip as usize].classes.len() {
            let strip = &self.guide.strips[last.strip as usize];
            let class = strip.classes[class];
            let Some(length) = last.length.checked_sub(class.length) else { break };
            let next = Move { parent, length, ..last };
            let without_stack = if_ended + self.guide.rest_of_strip(strip, length);
            let least_profit = self.least_promise(&next, strip_width) - without_stack;
            work += work::OPENING;
            if class.best < least_profit {
                continue;
            }
            for member in (class.start..class.end).rev() {
                let member = self.guide.members[member as usize];
                if member.best < least_profit || (is_level && member.width < strip_width) {
                    break;
                }
                if member.profit >= least_profit
                    && list.counts.allows(&counts, list.counts_of(member.stack))
                    && list.allows_slack(strip_width - member.width)
                {
                    let promise = without_stack + member.profit;
                    work += self.push(Move { stack: member.stack, ..next }, strip_width, promise);
                }
                work += work::LINE_MEMBER;
            }
        }
        work
    }
}
