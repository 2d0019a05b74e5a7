//! One thread's planners for an order's materials under one pattern type.

use twocut_problem::Trial;

use crate::common::Common;
use crate::cutter::Cutter;
use crate::methods::Planner;
use crate::record::{Gap, Record};
use crate::tuning::{LEAST_LEAD_WORK, PATIENCE, PLANNERS_PARTS};

pub(super) struct Track<'a> {
    slots: Vec<Slot<'a>>,
    /// The records of the pattern type that this one is only a start for.
    pub wider: Option<&'a [Record]>,
    cutter: Cutter<'a>,
    trial: &'a Trial,
    is_helper: bool,
}

/// One material's part of a track.
struct Slot<'a> {
    record: &'a Record,
    /// Only as many materials have one at a time as the memory allows.
    planner: Option<Planner<'a>>,
    /// The work that it has had.
    spent: u64,
    /// Its gap after its last gain, and the work that it had had by then.
    gap: Gap,
    gained_at: u64,
    /// Whether it has a plan better than best fit's, or need not.
    has_started: bool,
}

impl Slot<'_> {
    fn is_decided(&self) -> bool {
        let standing = self.record.lock();
        self.record.is_skipped
            || standing.is_exhausted
            || (self.has_started && standing.is_decided())
    }

    /// Whether more work could not change what the `wider` record ends with.
    fn is_idle(&self, wider: &Record) -> bool {
        let bound = wider.lock().price_bound;
        let is_exhausted = wider.lock().is_exhausted;
        is_exhausted
            || self.record.is_beaten_by(wider)
            || self.is_decided()
            || (self.has_started && self.record.lock().is_decided_by(bound))
    }
}

impl<'a> Track<'a> {
    pub fn new(
        records: &'a [Record],
        wider: Option<&'a [Record]>,
        cutter: Cutter<'a>,
        trial: &'a Trial,
        is_helper: bool,
    ) -> Self {
        let slot = |record| Slot {
            record,
            planner: None,
            spent: 0,
            gap: Gap::default(),
            gained_at: 0,
            has_started: is_helper,
        };
        Self { slots: records.iter().map(slot).collect(), wider, cutter, trial, is_helper }
    }

    pub fn work(&self) -> u64 {
        self.cutter.work()
    }

    /// Whether it has anything to do before the work `end`.
    pub fn is_open(&self, end: u64) -> bool {
        let is_idle = match self.wider {
            Some(wider) => self.slots.iter().zip(wider).all(|(slot, wider)| slot.is_idle(wider)),
            None => self.slots.iter().all(Slot::is_decided),
        };
        !is_idle && !self.cutter.is_past(end)
    }

    /// The open material that is furthest behind. Without room for its planner, the others go on until one is
    /// far enough ahead to be dropped. The lead doubles, so at most half of the work is done twice.
    fn next_material(&mut self) -> Option<usize> {
        let slots = &mut self.slots;
        let open = (0..slots.len()).filter(|&at| !slots[at].is_decided());
        let due = open.min_by_key(|&at| slots[at].spent)?;
        while slots[due].planner.is_none() {
            let live = Vec::from_iter((0..slots.len()).filter(|&at| slots[at].planner.is_some()));
            let bytes = |&at: &usize| slots[at].record.material.planner_bytes();
            let needed: u64 = live.iter().chain([&due]).map(bytes).sum();
            let ahead = 2 * slots[due].spent + LEAST_LEAD_WORK;
            match live.iter().find(|&&at| slots[at].is_decided() || slots[at].spent >= ahead) {
                _ if needed <= self.cutter.memory() / PLANNERS_PARTS => break,
                Some(&at) => slots[at].planner = None,
                None => return live.into_iter().min_by_key(|&at| slots[at].spent).or(Some(due)),
            }
        }
        Some(due)
    }

    /// Gives one material a turn, which ends by the work `end`. Returns whether it has gained since its last.
    pub fn step(&mut self, end: u64) -> bool {
        let Some(at) = self.next_material() else { return false };
        let slot = &mut self.slots[at];
        let record = slot.record;
        let planner =
            slot.planner.get_or_insert_with(|| Planner::new(record, self.trial, self.is_helper));
        let start = self.cutter.work();
        planner.step(&mut self.cutter, end);
        slot.has_started = true;
        slot.spent += self.cutter.work() - start;
        let has_gained = std::mem::replace(&mut slot.gap, record.gap()) != slot.gap;
        if has_gained {
            slot.gained_at = slot.spent;
        }
        let is_stale = slot.spent > slot.gained_at + slot.gained_at.max(PATIENCE);
        if is_stale && !self.is_helper && !planner.can_prove() {
            record.lock().is_exhausted = true;
        }
        if let Some(wider) = self.wider {
            let narrower = record.lock();
            let mut wider = wider[at].lock();
            if narrower.best.score < wider.best.score {
                wider.best = narrower.best.clone();
            }
        }
        has_gained
    }

    /// Ends each material's planner, and hands on its LP.
    pub fn take_lps(&mut self) -> impl Iterator<Item = Common<'a>> {
        self.slots.drain(..).map(|slot| match slot.planner {
            Some(planner) => planner.common,
            None => Common::new(slot.record, false),
        })
    }
}
