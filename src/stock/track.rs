//! One thread's work on one material: its planner, and perhaps a second one under narrower rules beside it.

use twocut_problem::{Options, Preference};
use twocut_solver::portfolio::{Claim, Portfolio};

use crate::incumbent::{Gap, Incumbent};
use crate::methods::{Planner, share_of_effort};
use crate::oracle::Oracle;
use crate::tuning::{CHEAP_LP_SIZE, CHEAP_LP_WORK, PATIENCE};

/// What is to be searched for one material.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    /// The material's place among those of the order.
    pub position: usize,
    pub incumbent: &'a Incumbent,
    /// The same material under narrower rules, which is searched in turn with it and hands it its plans.
    pub beside: Option<&'a Incumbent>,
    pub rival: Option<Rival<'a>>,
    /// The work that the first thread has for each of the two.
    pub effort: u64,
}

/// A material under wider rules. A search under narrower ones is of use only while it could beat its plan.
#[derive(Clone, Copy)]
pub(super) struct Rival<'a> {
    pub incumbent: &'a Incumbent,
    /// Whether a narrower plan is also wanted at the same price.
    pub accepts_tie: bool,
}

impl Rival<'_> {
    /// Whether no narrower plan is wanted, if none has a price below `bound`.
    pub fn wins_against(&self, bound: u128) -> bool {
        let Gap { score, price_bound } = self.incumbent.gap();
        match self.accepts_tie {
            true => score.is_feasible() && score.price < bound,
            false => score.meets(bound.max(price_bound)),
        }
    }
}

/// The search under one rule set.
struct Lane<'a> {
    planner: Planner<'a>,
    oracle: Oracle<'a>,
    rival: Option<Rival<'a>>,
    /// Whether it is the lane beside the task's own.
    is_narrower: bool,
    /// The gap after its last gain, and the work that it had done by then.
    gap: Gap,
    gained_at: u64,
    /// Whether it has had a turn, or needs none. Even a plan that meets its bound gets one, as best fit's are untidy.
    has_started: bool,
}

impl Lane<'_> {
    /// Whether it has anything to do before the work `end`.
    fn is_open(&self, end: u64) -> bool {
        let incumbent = self.planner.common.incumbent;
        let Gap { score, mut price_bound } = incumbent.gap();
        if let Some(rival) = self.rival {
            if rival.wins_against(price_bound) {
                return false;
            }
            let wider = rival.incumbent.lock();
            if self.is_narrower && wider.is_exhausted {
                return false;
            }
            price_bound = price_bound.max(wider.price_bound);
        }
        let is_decided = self.has_started && score.meets(price_bound);
        let is_exhausted = incumbent.lock().is_exhausted;
        !(is_decided || is_exhausted || self.oracle.is_past(end))
    }

    /// Gives one method a turn, which ends by the work `end`. Returns whether the gap has shrunk since the last.
    fn take_turn(&mut self, end: u64) -> bool {
        let incumbent = self.planner.common.incumbent;
        self.planner.step(&mut self.oracle, end);
        self.has_started = true;
        let has_gained = std::mem::replace(&mut self.gap, incumbent.gap()) != self.gap;
        if has_gained {
            self.gained_at = self.oracle.work();
        }
        let is_stale = self.oracle.work() > self.gained_at + self.gained_at.max(PATIENCE);
        if is_stale && !self.planner.common.is_helper && !self.planner.can_prove() {
            incumbent.lock().is_exhausted = true;
        }
        if let Some(rival) = self.rival.filter(|_| self.is_narrower) {
            let narrower = incumbent.lock();
            let mut wider = rival.incumbent.lock();
            if narrower.best.score < wider.best.score {
                wider.best = narrower.best.clone();
            }
        }
        has_gained
    }
}

pub(super) struct Track<'a> {
    pub task: &'a Task<'a>,
    options: &'a Options,
    stop: &'a (dyn Fn() -> bool + Sync),
    thread: usize,
    /// Only as many tracks have lanes at a time as the memory allows.
    lanes: Option<Portfolio<'a, Lane<'a>>>,
    /// The work that each lane may do.
    effort: u64,
    /// The work of all its lanes so far, those that were dropped included.
    pub work: u64,
    pub is_over: bool,
}

impl<'a> Track<'a> {
    pub fn new(
        task: &'a Task<'a>,
        options: &'a Options,
        stop: &'a (dyn Fn() -> bool + Sync),
        thread: usize,
    ) -> Self {
        let effort = if thread > 0 && task.effort > 0 { u64::MAX } else { task.effort };
        Self { task, options, stop, thread, lanes: None, effort, work: 0, is_over: false }
    }

    fn lane_count(&self) -> u64 {
        1 + u64::from(self.task.beside.is_some())
    }

    pub fn most_work(&self) -> u64 {
        self.effort.saturating_mul(self.lane_count())
    }

    /// About the most that its planners hold.
    pub fn bytes(&self) -> u64 {
        self.task.incumbent.material.planner_bytes() * self.lane_count()
    }

    pub fn has_planners(&self) -> bool {
        self.lanes.is_some()
    }

    /// Frees their memory. New planners get the effort that these have left.
    pub fn drop_planners(&mut self) {
        let lanes = self.lanes.take();
        let lanes = lanes.iter().flat_map(Portfolio::methods);
        let work: u64 = lanes.map(|lane| lane.oracle.work()).sum();
        self.effort = self.effort.saturating_sub(work / self.lane_count());
    }

    fn lanes(&mut self) -> &mut Portfolio<'a, Lane<'a>> {
        let Self { task, options, stop, thread, .. } = *self;
        let lane = |incumbent, rival, is_narrower| Lane {
            planner: Planner::new(incumbent, &options.trial, thread > 0),
            oracle: Oracle::new(options, stop, thread),
            rival,
            is_narrower,
            gap: Gap::default(),
            gained_at: 0,
            has_started: thread > 0,
        };
        self.lanes.get_or_insert_with(|| {
            // A plan without stacks is the simpler one, so it is worth a search at the same price too.
            let accepts_tie = options.preference != Preference::Speed;
            let wider = Some(Rival { incumbent: task.incumbent, accepts_tie });
            let narrower =
                task.beside.map(|incumbent| ("order/two-stages", lane(incumbent, wider, true)));
            let asked = ("order", lane(task.incumbent, task.rival, false));
            Portfolio::new(narrower.into_iter().chain([asked]), &options.trial)
        })
    }

    /// Gives the lane that is furthest behind a turn, and returns its work. If none is open, the track is over.
    pub fn take_turn(&mut self) -> u64 {
        let effort = self.effort;
        let is_for_speed = self.options.preference == Preference::Speed;
        let lanes = self.lanes();
        // What the narrower lane leaves of its work goes to the other.
        let narrower = lanes.methods().find(|lane| lane.is_narrower);
        let spare = narrower.map_or(0, |lane| effort.saturating_sub(lane.oracle.work()));
        let end = |lane: &Lane| {
            let share =
                if is_for_speed { share_of_effort(lane.planner.common.material) } else { 1.0 };
            let effort = (effort as f64 * share) as u64;
            if lane.is_narrower { effort } else { effort.saturating_add(spare) }
        };
        let claim = |lane: &Lane| Claim::share(1.0).only_if(lane.is_open(end(lane)));
        let Some(mut turn) = lanes.next_turn(claim) else {
            self.is_over = true;
            return 0;
        };
        let lane = turn.method();
        let start = lane.oracle.work();
        let has_gained = lane.take_turn(end(lane));
        let work = lane.oracle.work() - start;
        turn.end(work, has_gained);
        self.work += work;
        work
    }

    /// Generates columns until the task's LP is solved, if that is wanted or cheap.
    pub fn converge_lp(&mut self, oracle: &mut Oracle, is_wanted: bool) {
        let material = &self.task.incumbent.material;
        let is_cheap = material.rules.pattern_type.has_plain_strips()
            && material.sizes.len() == 1
            && material.types.len() as f64 * material.pieces_per_sheet() <= CHEAP_LP_SIZE
            && self.task.rival.is_none()
            && self.options.preference != Preference::Speed;
        let end = if is_wanted { u64::MAX } else { u64::from(is_cheap) * CHEAP_LP_WORK };
        if oracle.is_past(end) {
            return;
        }
        let claim = |lane: &Lane| Claim::NOW.only_if(!lane.is_narrower);
        let Some(mut turn) = self.lanes().next_turn(claim) else { return };
        let common = &mut turn.method().planner.common;
        while common.can_generate() && !oracle.is_past(end) {
            common.generate(oracle, end);
        }
    }
}
