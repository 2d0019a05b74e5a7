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

struct GroupMethods<'a> {
    groups: usize,
    tree: Tree<'a>,
    /// One for each view of the tree, unless there is only one group.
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
            let pattern = first_fit(&sizes, &sizes.items, &mut problem.demands(), direction);
            worker.incumbent.offer(problem, pattern);
        }
        let mut tree = Tree::new(problem, groups, tuning);
        tree.start(worker);
        worker.state.lower_bound_to(tree.queue.bound());
        let in_two_stages =
            |&direction| OtherType::new(two_stage::solver(direction), tuning.first_two_stage_work);
        let two_stages =
            whole.directions.iter().filter(|_| groups > 1).map(in_two_stages).collect();
        worker.work_alone(&mut GroupMethods { groups, tree, two_stages });
    })
}

impl Methods for GroupMethods<'_> {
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
        let by_views = self.tree.views.iter().map(|view| view.bound).fold(0, i64::max);
        worker.state.lower_bound_to(self.tree.queue.bound().min(by_views));
        Ok(())
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        (self.tree.queue.bytes() > worker.tuning.queue_bytes).then_some(StoppedBy::Memory)
    }
}

impl GroupMethods<'_> {
    /// Groups are two-stage patterns, so that search gives a bound. Its pattern counts with as many of its different
    /// strips as can each be a group.
    fn run_two_stages(&mut self, worker: &mut Worker) {
        let Some(view) = OtherType::next(&self.two_stages, worker) else { return };
        if let Some(pattern) = self.two_stages[view].run_wider(&worker.tuning.nested(), worker) {
            let strips = pattern.strips().iter().take(self.groups).zip(0..);
            let groups = strips.map(|(strip, group)| strip.clone().in_group(group));
            worker.incumbent.offer(worker.problem, Pattern::new(pattern.first_cut(), groups));
        }
        self.tree.views[view].bound = self.two_stages[view].bound;
    }
}
