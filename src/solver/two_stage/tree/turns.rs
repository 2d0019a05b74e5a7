//! One thread's turns at the tree: it takes the best branching, and plunges from there while the bound holds up.

use std::sync::Mutex;

use super::branching::Branching;
use super::dive::dive;
use super::examination::Examiner;
use crate::knapsack::Interrupted;
use crate::model::{Problem, area_multipliers};
use crate::search::threads::lock;
use crate::search::{Queue, Tuning, Worker};
use crate::two_stage::node::StripNode;
use crate::two_stage::split_item::SplitItemBounds;

/// A turn goes on to further nodes until it has done this work, so that choosing turns costs next to nothing.
const TURN_WORK: u64 = 50_000;
/// Dives get one part in this many of the tree's work.
const TREE_WORK_PER_DIVE_WORK: u64 = 20;

type NodeQueue = Queue<Box<Branching>>;

/// A queue with the root of each view.
pub(crate) fn queue_of_roots(problem: &Problem, tuning: &Tuning) -> Mutex<NodeQueue> {
    let mut queue = Queue::new(tuning.heap_bytes);
    let multipliers = area_multipliers(problem);
    for view in (0..problem.views.len()).rev() {
        push(
            &mut queue,
            Box::new(Branching::of_root(StripNode::root(problem, view, &multipliers))),
        );
    }
    Mutex::new(queue)
}

fn push(queue: &mut NodeQueue, branching: Box<Branching>) {
    queue.push(branching.bound(), branching.bytes(), branching);
}

pub(crate) struct Tree<'a> {
    queue: &'a Mutex<NodeQueue>,
    split_item: &'a SplitItemBounds,
    /// The branching that this thread goes on with. The queue counts it as lent.
    plunge: Option<Box<Branching>>,
    examiner: Examiner,
    work: u64,
    /// The queue's bound after this thread's latest node.
    pub bound: i64,
    pub is_out_of_memory: bool,
}

impl<'a> Tree<'a> {
    pub fn new(queue: &'a Mutex<NodeQueue>, split_item: &'a SplitItemBounds) -> Self {
        let examiner = Examiner::default();
        Self {
            queue,
            split_item,
            plunge: None,
            examiner,
            work: 0,
            bound: 0,
            is_out_of_memory: false,
        }
    }

    pub fn is_plunging(&self) -> bool {
        self.plunge.is_some()
    }

    /// Whether it has anything to do. Other threads may hold all open nodes.
    pub fn has_node(&self, worker: &Worker) -> bool {
        worker.threads == 1
            || self.is_plunging()
            || lock(self.queue).best_waiting() >= worker.incumbent.cutoff()
    }

    pub fn turn(&mut self, worker: &mut Worker) -> Result<(), Interrupted> {
        self.split_item.wait_for_cores(worker);
        let end = self.work + TURN_WORK;
        while self.work < end && !self.is_out_of_memory {
            let lend = || lock(self.queue).lend(worker.incumbent.cutoff());
            let Some(branching) = self.plunge.take().or_else(lend) else {
                worker.state.lower_bound_to(lock(self.queue).bound());
                break;
            };
            self.examine(branching, worker)?;
        }
        Ok(())
    }

    /// Examines the best child of a lent branching, and gives the branching back.
    fn examine(
        &mut self,
        mut branching: Box<Branching>,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let lent = branching.bound();
        let start = worker.meter.work();
        if self.split_item.of_view(branching.parent.view) < worker.incumbent.cutoff() {
            branching.children.clear();
        }
        let may_dive =
            branching.is_root() || self.examiner.dive_work * TREE_WORK_PER_DIVE_WORK < self.work;
        let outcome = self.examiner.examine_best(&mut branching, worker);
        if let Ok(Some(below)) = &outcome
            && may_dive
            && worker.tuning.heuristics
        {
            // If it is interrupted, so is the next node.
            let _ = dive(worker, &below.parent, &mut self.examiner.dive_work);
        }
        self.work += worker.meter.work() - start;
        let cutoff = worker.incumbent.cutoff();
        let mut queue = lock(self.queue);
        if branching.bound() >= cutoff {
            push(&mut queue, branching);
        }
        let is_interrupted = outcome.is_err();
        if let Ok(Some(below)) = outcome {
            // Staying on one path finds patterns, and the parent's tables are still warm.
            let is_good = below.bound() >= cutoff.midpoint(queue.best_waiting()).max(cutoff);
            if is_good && queue.bytes() < worker.tuning.heap_bytes {
                queue.hold(below.bound());
                self.plunge = Some(Box::new(below));
            } else {
                push(&mut queue, Box::new(below));
            }
        }
        queue.release(lent);
        self.is_out_of_memory = queue.bytes() > worker.tuning.queue_bytes;
        self.bound = queue.bound();
        worker.state.lower_bound_to(self.bound);
        if is_interrupted { Err(Interrupted) } else { Ok(()) }
    }
}
