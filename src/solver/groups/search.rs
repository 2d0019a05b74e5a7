//! The methods for patterns of groups, and their shares of the work.

use twocut_problem::{Pattern, StoppedBy};

use super::first_fit::first_fit;
use super::tree::Tree;
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::{
    Claim, Goal, History, MethodEntry, Methods, OtherType, Outcome, SearchState, Tuning, Worker,
    run_search,
};
use crate::two_stage::search as two_stage;
use crate::two_stage::workspace::Workspace;

enum Method {
    /// Searches a view in two stages, which bounds several groups.
    TwoStages,
    Tree,
}

struct GroupMethods {
    groups: usize,
    tree: Tree,
    /// One for each side of the tree, unless there is only one group.
    two_stages: Vec<OtherType>,
}

/// Searches `problem`. However early it is stopped, it has a pattern to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let whole = problem.sizes;
    let groups = whole.pattern_type.groups().unwrap_or(1);
    run_search(&SearchState::new(problem, goal), tuning, space, |worker| {
        for &direction in whole.directions {
            let sizes = problem.sizes_of_types(
                (whole.length, whole.width),
                direction.alone(),
                whole.pattern_type,
            );
            worker
                .incumbent
                .offer(problem, first_fit(&sizes, &sizes.items, &mut problem.demands(), direction));
        }
        let mut tree = Tree::new(groups, worker);
        tree.start(worker);
        worker.state.lower_bound_to(tree.queue.bound());
        let directions = whole.directions.iter().filter(|_| groups > 1);
        let two_stages =
            |&direction| OtherType::new(two_stage::solver(direction), tuning.first_two_stage_work);
        worker.work_alone(&mut GroupMethods {
            groups,
            tree,
            two_stages: directions.map(two_stages).collect(),
        });
    })
}

impl Methods for GroupMethods {
    type Method = Method;

    const TABLE: &'static [MethodEntry<Method>] = &[
        MethodEntry { name: "groups/two-stages", method: Method::TwoStages, share: 0.25 },
        MethodEntry { name: "groups/tree", method: Method::Tree, share: 1.0 },
    ];

    fn claim(
        &self,
        &MethodEntry { ref method, share, .. }: &MethodEntry<Method>,
        worker: &Worker,
    ) -> Claim {
        match method {
            Method::TwoStages => OtherType::claim(&self.two_stages, share, worker),
            Method::Tree => Claim::share(share),
        }
    }

    fn run(&mut self, method: &Method, _: History, worker: &mut Worker) -> Result<(), Interrupted> {
        match method {
            Method::TwoStages => self.run_two_stages(worker),
            Method::Tree => self.tree.plunge(worker)?,
        }
        let cap = self.tree.sides.iter().map(|side| side.cap).fold(0, i64::max);
        worker.state.lower_bound_to(self.tree.queue.bound().min(cap));
        Ok(())
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        (self.tree.queue.bytes() > worker.tuning.queue_bytes).then_some(StoppedBy::Memory)
    }
}

impl GroupMethods {
    /// Its pattern counts with as many of its different strips as can each be a group.
    fn run_two_stages(&mut self, worker: &mut Worker) {
        let Some(side) = OtherType::next(&self.two_stages, worker) else { return };
        if let Some(pattern) = self.two_stages[side].run_wider(&worker.tuning.nested(), worker) {
            let strips = pattern
                .strips()
                .iter()
                .zip(0..)
                .map(|(strip, group)| strip.clone().in_group(group));
            worker
                .incumbent
                .offer(worker.problem, Pattern::new(pattern.first_cut(), strips.take(self.groups)));
        }
        self.tree.sides[side].cap = self.two_stages[side].bound;
    }
}
