//! One beam. A step adds a stack to the open strip, starts a strip, or ends the open strip.

use std::cmp::Reverse;
use std::ops::Range;

use twocut_problem::{FastMap, Pattern};

use super::guide::Guide;
use super::list::StackList;
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Size, Words};
use crate::search::{BANDS, Bands, work};

/// The best patterns that a beam hands over.
const MOST_PATTERNS: usize = 10;
/// For each state that it keeps, a band holds so many, as some are equal.
const COMPARED: usize = 3;
/// No stack, or no strip.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Step {
    parent: u32,
    stack: u32,
    /// The open strip among the guide's, and the length that it has left.
    strip: u32,
    length: u32,
    /// What the sheet has left beside that strip.
    width: u32,
}

#[derive(Clone, Copy)]
struct State {
    step: Step,
    gain: i32,
    value: i64,
}

pub(super) struct Beam<'a> {
    list: &'a StackList<'a>,
    guide: &'a mut Guide,
    breadth: usize,
    most_states: usize,
    most_patterns: usize,
    /// The value that is worth offering, and the gain that it takes.
    needed: i64,
    need: i32,
    states: Vec<State>,
    words: Vec<u64>,
    bands: Bands<Step>,
    /// `(value, state)` of the best.
    best: Vec<(i64, u32)>,
}

impl<'a> Beam<'a> {
    pub fn new(
        list: &'a StackList,
        guide: &'a mut Guide,
        (breadth, bytes): (usize, usize),
        (needed, need): (i64, i32),
    ) -> Self {
        let step = Step { parent: 0, stack: NONE, strip: NONE, length: 0, width: list.room };
        let most_states = bytes / 4 / (size_of::<State>() + size_of_val(&list.taken[..]));
        Self {
            list,
            guide,
            breadth: breadth
                .min(bytes / 2 / Bands::<Step>::bytes(COMPARED))
                .min(most_states / BANDS / 2)
                .max(1),
            most_states,
            needed,
            need,
            states: vec![State { step, gain: 0, value: 0 }],
            words: list.taken.to_vec(),
            bands: Bands::new(Size::new(list.sheet.length, list.room).area()),
            best: Vec::new(),
            most_patterns: MOST_PATTERNS,
        }
    }

    /// Makes room for so many of its best patterns.
    pub fn keep_at_least(&mut self, patterns: usize) {
        self.most_patterns = self.most_patterns.max(patterns);
    }

    pub fn run(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        meter.spend(self.open_strips(0))?;
        while self.states.len() < self.most_states
            && let Some(band) = self.bands.first_waiting()
        {
            for state in self.select(band, meter)? {
                let is_closed = self.states[state as usize].step.strip == NONE;
                let work = if is_closed { self.open_strips(state) } else { self.add_stacks(state) };
                meter.spend(work)?;
            }
        }
        Ok(())
    }

    /// With item types, the best last. On a site they are still to be arranged.
    pub fn patterns(&self) -> impl Iterator<Item = Pattern> {
        let state = |at: u32| &self.states[at as usize].step;
        self.best.iter().map(move |&(_, last)| {
            let path = std::iter::successors(Some(state(last)), |own| {
                Some(state(own.parent)).filter(|_| own.parent > 0)
            });
            let mut stacks = Vec::from_iter(path.map(|own| own.stack));
            stacks.reverse();
            let (fit, direction) = (self.list.problem.fit(), self.list.direction);
            let strips = stacks.split(|&own| own == NONE).filter(|own| !own.is_empty());
            let strip =
                |own: &[u32]| fit.of(direction, 1, own.iter().map(|&at| self.list.to_panel(at)));
            Pattern::of(direction, strips.map(strip))
        })
    }

    #[inline(always)]
    fn counts(&self, state: u32) -> &[u64] {
        &self.words[state as usize * self.list.counts.words()..][..self.list.counts.words()]
    }

    fn strip_width(&self, step: &Step) -> u32 {
        self.guide.strips.get(step.strip as usize).map_or(0, |own| own.width)
    }

    #[inline(always)]
    fn area_left(&self, step: &Step, strip: u32) -> u64 {
        Size::new(self.list.sheet.length, step.width).area() + Size::new(step.length, strip).area()
    }

    /// The state that a step leads to. `counts` gets its counts.
    fn taken(&self, step: Step, counts: &mut [u64]) -> State {
        let parent = self.states[step.parent as usize];
        counts.copy_from_slice(self.counts(step.parent));
        let Some(stack) = self.list.stacks.get(step.stack as usize) else {
            return State { step, ..parent };
        };
        counts.iter_mut().zip(self.list.counts_of(step.stack)).for_each(|(own, more)| *own += more);
        State { step, gain: parent.gain + stack.gain, value: parent.value + stack.value }
    }

    /// Stores the best of a band's children, and returns their numbers.
    fn select(&mut self, band: usize, meter: &mut Meter) -> Result<Range<u32>, Interrupted> {
        let (start, mut children) =
            (self.states.len(), self.bands.all[band].take(COMPARED * self.breadth));
        children.sort_unstable_by_key(|own| Reverse(own.0));
        meter.spend(work::SORTED * children.len())?;
        let (mut counts, mut seen) = (self.list.taken.clone(), FastMap::default());
        for (_, step) in children {
            let state = self.taken(step, &mut counts);
            // Other orders of the same stacks. A digest will do, as a beam proves nothing.
            let key = (&counts[..], state.value, step.length, step.width, step.strip);
            if seen.insert(fxhash::hash64(&key), ()).is_none() {
                self.note(state.value);
                self.states.push(state);
                self.words.extend_from_slice(&counts);
            }
            meter.spend(work::LOOKUP + work::STORED)?;
            if seen.len() == self.breadth {
                break;
            }
        }
        Ok(start as u32..self.states.len() as u32)
    }

    /// Keeps the next state among the best if it is one.
    fn note(&mut self, value: i64) {
        if value >= self.needed && self.best.iter().all(|own| own.0 != value) {
            let at = self.best.partition_point(|own| own.0 < value);
            self.best.insert(at, (value, self.states.len() as u32));
            self.best.drain(..self.best.len().saturating_sub(self.most_patterns));
        }
    }

    /// The length that is left after a stack, which moves on behind the defects in its way.
    #[inline]
    fn after(&self, stack: u32, length: u32, edge: u32) -> Option<u32> {
        let (size, end) = (self.list.stacks[stack as usize].size, self.list.sheet.length - length);
        let mut start = end;
        loop {
            let left = (self.list.sheet.length.checked_sub(start)?).checked_sub(size.length)?;
            let is_hit = |(along, across): &&(Range<u32>, Range<u32>)| {
                along.end > start
                    && along.start < start + size.length
                    && across.end > edge
                    && across.start < edge + size.width
            };
            let Some(past) = self.guide.defects.iter().filter(is_hit).map(|own| own.0.end).min()
            else {
                return Some(left);
            };
            start = past.max(end.saturating_add(self.list.site()?.least_gap as u32));
        }
    }

    /// Hands a step to its band, if the site allows it. `promise` is without the defects in its strip.
    #[inline(always)]
    fn push(&mut self, mut step: Step, strip: u32, mut promise: i32) -> usize {
        if !self.guide.defects.is_empty() && step.stack != NONE {
            let before = step.length + self.list.stacks[step.stack as usize].size.length;
            let edge = self.list.sheet.width - step.width - strip;
            let Some(length) = self.after(step.stack, before, edge) else { return work::DEFECT };
            let own = &self.guide.strips[step.strip as usize];
            let rest = self.list.sheet.length - length..self.list.sheet.length;
            promise += self.guide.between_defects(own, edge, rest)
                - self.guide.rest_of_strip(own, step.length);
            step.length = length;
        }
        let is_loose = || self.list.stacks.get(step.stack as usize).is_some_and(|own| own.is_loose);
        match self.list.allows_slack(step.length) {
            true if promise >= self.need => {}
            false if promise >= self.need && is_loose() => step.length = 0,
            _ => return work::PARTNER,
        }
        let at = self.bands.of(self.area_left(&step, strip));
        let band = &mut self.bands.all[at];
        if promise >= band.floor {
            band.children.push((promise, step));
        }
        work::STORED + work::DEFECT * self.guide.defects.len() + band.thin(COMPARED * self.breadth)
    }

    /// The least promise that a step must have, before any defect is counted.
    #[inline(always)]
    fn floor(&self, step: &Step, strip: u32) -> i32 {
        self.bands.all[self.bands.of(self.area_left(step, strip))].floor.max(self.need)
    }

    fn open_strips(&mut self, parent: u32) -> usize {
        let (list, State { step: Step { width, .. }, gain, .. }) =
            (self.list, self.states[parent as usize]);
        let (counts, mut work) = (Words::from_slice(self.counts(parent)), 0);
        for at in 0..self.guide.openings.partition_point(|own| own.width <= width) {
            let own = self.guide.openings[at];
            let (length, width) = (list.sheet.length - own.length, width - own.width);
            let step = Step { parent, stack: own.stack, strip: own.strip, length, width };
            let promise = gain + own.gain + self.guide.rest_of_sheet(width);
            if promise >= self.floor(&step, own.width)
                && list.counts.allows(&counts, list.counts_of(own.stack))
            {
                // A strip that is wider than its stacks can take in a sliver at the edge.
                let is_loose = own.width > list.stacks[own.stack as usize].size.width;
                match list.allows_slack(width) {
                    true => work += self.push(step, own.width, promise),
                    false if is_loose && own.width + width <= list.strips.1 => {
                        work += self.push(Step { width: 0, ..step }, own.width, promise)
                    }
                    false => {}
                }
            }
            work += work::OPENING;
        }
        work + if list.has_defects() { self.open_empty_strips(parent) } else { 0 }
    }

    /// Where a defect is in its way, a strip's widest stack may have to come later.
    fn open_empty_strips(&mut self, parent: u32) -> usize {
        let (list, State { step: Step { width, .. }, gain, .. }) =
            (self.list, self.states[parent as usize]);
        let mut work = 0;
        for strip in 0..self.guide.strips.len() {
            let own = &self.guide.strips[strip];
            let Some(rest) = width.checked_sub(own.width) else { break };
            let (edge, length) = (list.sheet.width - width, list.sheet.length);
            let promise = gain
                + self.guide.between_defects(own, edge, 0..length)
                + self.guide.rest_of_sheet(rest);
            let step = Step { parent, stack: NONE, strip: strip as u32, length, width: rest };
            if list.allows_slack(rest) && self.guide.is_hit(edge..edge + own.width) {
                work += self.push(step, own.width, promise);
            }
            work += work::OPENING + work::DEFECT * self.guide.defects.len();
        }
        work
    }

    fn add_stacks(&mut self, parent: u32) -> usize {
        let (list, State { step, gain, .. }) = (self.list, self.states[parent as usize]);
        let (counts, strip) = (Words::from_slice(self.counts(parent)), self.strip_width(&step));
        let (gain, is_level) = (gain + self.guide.rest_of_sheet(step.width), list.is_level());
        let mut work = self.guide.prepare(step.strip);
        if step.stack != NONE {
            work +=
                self.push(Step { parent, stack: NONE, strip: NONE, length: 0, ..step }, 0, gain);
        }
        for at in 0..self.guide.strips[step.strip as usize].lines.len() {
            let own = &self.guide.strips[step.strip as usize];
            let line = own.lines[at];
            let Some(length) = step.length.checked_sub(line.length) else { break };
            let (step, gain) =
                (Step { parent, length, ..step }, gain + self.guide.rest_of_strip(own, length));
            let floor = self.floor(&step, strip) - gain;
            work += work::OPENING;
            if line.best < floor {
                continue;
            }
            for at in (line.start..line.end).rev() {
                let own = self.guide.members[at as usize];
                if own.best < floor || (is_level && own.width < strip) {
                    break;
                }
                if own.gain >= floor
                    && list.counts.allows(&counts, list.counts_of(own.stack))
                    && list.allows_slack(strip - own.width)
                {
                    work += self.push(Step { stack: own.stack, ..step }, strip, gain + own.gain);
                }
                work += work::LINE_MEMBER;
            }
        }
        work
    }
}
