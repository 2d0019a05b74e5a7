//! Runs the search: nodes by best bound, with plunges, and two stages as a bound beside them.

use std::rc::Rc;

use bitvec::vec::BitVec;

use super::branching::Branching;
use super::filling::Filling;
use super::first_fit::first_fit;
use super::node::{Grid, Node, Open};
use super::queue::Queue;
use super::relaxation::{Relaxation, Setting, Traced};
use super::strips::Crosswise;
use crate::knapsack::{Interrupted, Meter, Resolution};
use crate::model::{Problem, View, area_multipliers};
use crate::search::bundle::Bundle;
use crate::search::goal::Goal;
use crate::search::goal::Outcome;
use crate::search::shell::Shell;
use crate::search::subproblem::Subproblem;
use crate::search::tuning::Tuning;
use crate::search::work;
use crate::two_stage::tree::Workspace;
use twocut_problem::{Direction, Pattern, PatternType, Statistics, StoppedBy};

/// The tables that share the memory for two.
const TABLES: usize = 5;

/// A view, with what is kept for it.
struct Side {
    view: View,
    /// Its shapes by rising length.
    by_length: Vec<u32>,
    filling: Filling,
    /// No pattern of this view is worth more.
    cap: i64,
    /// The work for its next search in two stages, unless the last was complete.
    two_stage_work: Option<u64>,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    groups: usize,
    shell: &'a Shell<'a, Pattern>,
    tuning: &'a Tuning,
    sides: Vec<Side>,
    queue: Queue,
    relaxation: Relaxation,
    child_rows: Crosswise,
    traced: Traced,
    bundle: Bundle,
    statistics: Statistics,
}

/// Searches for the best pattern of at most so many groups. However early it is stopped, it has one to show.
pub(crate) fn search(
    problem: &Problem,
    groups: usize,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Pattern> {
    let shell = Shell::new(problem, goal, ());
    let stop = |work| shell.should_stop(work);
    let (mut meter, mut search) =
        (Meter::new(tuning.poll_work, &stop), Search::new(&shell, groups, tuning));
    if search.run(space, &mut meter).is_ok_and(|is_complete| !is_complete) {
        shell.limit.get_or_init(|| StoppedBy::Memory);
    }
    shell.outcome(search.open_bound(), meter.work(), search.statistics)
}

fn setting<'a>(problem: &'a Problem, view: &'a View, groups: usize) -> Setting<'a> {
    Setting { view, kinds: &problem.kinds, is_exact: problem.sizes.exact, groups }
}

impl<'a> Search<'a> {
    fn new(shell: &'a Shell<Pattern>, groups: usize, tuning: &'a Tuning) -> Self {
        let problem = shell.problem;
        let side = |&direction: &Direction| {
            let view = View::new(problem.sizes, &problem.kinds, direction);
            let mut by_length = Vec::from_iter(0..view.shapes.len() as u32);
            by_length.sort_by_key(|&at| view.shapes[at as usize].length);
            let filling = Filling::new(setting(problem, &view, groups));
            let two_stage_work = (groups > 1).then_some(tuning.stacks.first_two_stage_work);
            Side { view, by_length, filling, cap: problem.ceiling, two_stage_work }
        };
        // One grid can be cut either way, so each view has all such patterns.
        let directions = if groups == 1 {
            &[Direction::Length, Direction::Width]
        } else {
            problem.sizes.directions
        };
        let resolution =
            Resolution { max_bytes: tuning.resolution.max_bytes / TABLES, ..tuning.resolution };
        Self {
            problem,
            groups,
            shell,
            tuning,
            sides: directions.iter().map(side).collect(),
            queue: Queue::default(),
            relaxation: Relaxation::new(resolution),
            child_rows: Crosswise::new(resolution),
            traced: Traced::default(),
            bundle: Bundle::with_columns(tuning.stacks.columns),
            statistics: Statistics::default(),
        }
    }

    fn open_bound(&self) -> i64 {
        let caps = self.sides.iter().map(|side| side.cap);
        let cap = if self.groups == 1 { caps.min() } else { caps.max() }.unwrap_or(0);
        self.queue.bound().min(cap)
    }

    fn push(&mut self, node: Node) {
        self.queue.push(node, self.tuning.groups.heap_bytes);
    }

    /// Returns whether the memory sufficed.
    fn run(&mut self, space: &mut Workspace, meter: &mut Meter) -> Result<bool, Interrupted> {
        self.start(meter)?;
        let (mut children, mut two_stage_work) = (Vec::new(), 0);
        while self.shell.bound(self.open_bound()) >= self.shell.incumbent.needed() {
            if self.queue.bytes > self.tuning.queue_bytes {
                return Ok(false);
            }
            let before = meter.work();
            self.bound_by_two_stages(
                (before - two_stage_work) / self.tuning.stacks.two_stage_share,
                space,
                meter,
            );
            two_stage_work += meter.work() - before;
            let mut next = self.queue.pop();
            while let Some(mut node) = next {
                children.clear();
                if let Err(stop) = self.examine(&mut node, &mut children, meter) {
                    self.push(node);
                    return Err(stop);
                }
                children.sort_by_key(|child| child.bound);
                next = children.pop();
                children.drain(..).for_each(|child| self.push(child));
            }
            self.shell.report(|| self.open_bound());
        }
        Ok(true)
    }

    /// Makes a first pattern, and the roots. Of the two views of one grid, the one with the lower bound stays.
    fn start(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        let (problem, whole) = (self.problem, self.problem.sizes);
        for &direction in whole.directions {
            let sizes = problem.sizes_of_kinds(
                (whole.length, whole.width),
                direction.alone(),
                whole.pattern_type,
            );
            self.offer(first_fit(&sizes, &sizes.items, &mut problem.demands(), direction));
        }
        let root = |(view, side): (usize, &Side)| Node {
            view,
            bound: problem.ceiling,
            complete: Rc::new([]),
            grid: Grid::default(),
            open: Open::ANY_COLUMN,
            classes: Rc::new(BitVec::repeat(true, side.view.class_widths.len())),
            multipliers: area_multipliers(problem).into(),
            step: 0.0,
        };
        let mut roots = Vec::from_iter(self.sides.iter().enumerate().map(root));
        let (steps, worthwhile) =
            (self.tuning.groups.root_steps, self.tuning.groups.root_worthwhile);
        let outcome =
            roots.iter_mut().try_for_each(|root| self.tighten(root, steps, worthwhile, meter));
        roots.sort_by_key(|root| root.bound);
        roots.truncate(if self.groups == 1 { 1 } else { roots.len() });
        roots.into_iter().for_each(|root| self.push(root));
        self.shell.report(|| self.open_bound());
        outcome
    }

    fn offer(&self, pattern: Pattern) {
        self.shell.incumbent.keep(self.problem.value_of(&pattern), || pattern);
    }

    /// Gives each view's two-stage search its turn, if that takes no more than this work or is its first.
    /// Its pattern counts if it has so few different strips that each can be a group.
    fn bound_by_two_stages(&mut self, due: u64, space: &mut Workspace, meter: &mut Meter) {
        let (sizes, due) = (self.problem.sizes, due.max(self.tuning.stacks.first_two_stage_work));
        for at in 0..self.sides.len() {
            let Some(work) = self.sides[at].two_stage_work.filter(|&work| work <= due) else {
                continue;
            };
            let (direction, demands) = (self.sides[at].view.direction, self.problem.demands());
            let (sheet, above) = ((sizes.length, sizes.width), self.shell.incumbent.value());
            let part = Subproblem {
                sheet,
                directions: direction.alone(),
                pattern_type: PatternType::TwoStage,
                demands: &demands,
                above,
            };
            let goal = Goal { first_only: false, ..*self.shell.goal };
            let outcome =
                part.search(self.problem, &goal, work, &self.tuning.inside_stacks(), space, meter);
            self.statistics.add(outcome.statistics);
            for (_, pattern) in outcome.found {
                let strips = pattern
                    .strips()
                    .iter()
                    .zip(0..)
                    .map(|(strip, group)| strip.clone().in_group(group));
                self.offer(Pattern::new(direction, strips.take(self.groups)));
            }
            let (side, is_over) = (&mut self.sides[at], outcome.proved || outcome.limit.is_some());
            side.cap = side.cap.min(outcome.bound);
            side.two_stage_work =
                (!is_over).then_some(work.saturating_mul(self.tuning.stacks.retry_factor));
        }
    }

    fn examine(
        &mut self,
        node: &mut Node,
        children: &mut Vec<Node>,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        if node.bound.min(self.sides[node.view].cap) < self.shell.incumbent.needed() {
            return Ok(());
        }
        self.statistics.nodes += 1;
        self.tighten(node, self.tuning.groups.node_steps, self.tuning.groups.worthwhile, meter)?;
        let (side, needed) = (&self.sides[node.view], self.shell.incumbent.needed());
        if node.bound < needed {
            return Ok(());
        }
        let branching = Branching {
            setting: setting(self.problem, &side.view, self.groups),
            by_length: &side.by_length,
            node,
            relaxation: &self.relaxation,
            needed,
            single_lines: self.tuning.groups.single_lines,
            rows: &mut self.child_rows,
            children,
            meter,
        };
        if branching.run()? {
            self.traced.grids.clear();
            self.traced.grids.extend(node.complete.iter().chain([&node.grid]).cloned());
            self.fill_traced(node.view, meter)?;
        }
        Ok(())
    }

    fn fill_traced(&mut self, view: usize, meter: &mut Meter) -> Result<(), Interrupted> {
        let (Side { view, filling, .. }, grids) = (&mut self.sides[view], &self.traced.grids);
        let (setting, allowed) =
            (setting(self.problem, view, self.groups), self.problem.sizes.directions);
        let direction = if allowed.contains(&view.direction) { view.direction } else { allowed[0] };
        self.shell.incumbent.keep(filling.fill(setting, grids, meter)?, || {
            filling.take_pattern(setting, grids, direction)
        });
        Ok(())
    }

    /// Lowers the node's bound by the bundle method. If it stays open, the tables are those of its multipliers.
    fn tighten(
        &mut self,
        node: &mut Node,
        steps: usize,
        worthwhile: f64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (problem, groups, view) = (self.problem, self.groups, node.view);
        let (mut multipliers, mut least, mut is_at_best) =
            (node.multipliers.to_vec(), i64::MAX, true);
        self.relaxation.load(setting(problem, &self.sides[view].view, groups), node, meter)?;
        for step in 0..steps {
            let setting = setting(problem, &self.sides[view].view, groups);
            self.statistics.evaluations += 1;
            let bound = self.relaxation.evaluate(setting, node, &multipliers, meter)?;
            (node.bound, is_at_best, least) =
                (node.bound.min(bound), bound < least, bound.min(least));
            if node.bound < self.shell.incumbent.needed() {
                return Ok(());
            }
            if is_at_best && step > 0 {
                node.multipliers = multipliers[..].into();
            }
            self.relaxation.trace(setting, node, &mut self.traced, meter)?;
            if is_at_best && self.tuning.heuristics {
                self.fill_traced(view, meter)?;
            }
            if step + 1 == steps {
                break;
            }
            let (bundle, kinds, Relaxation { multipliers: used, is_live, .. }) =
                (&mut self.bundle, &problem.kinds, &self.relaxation);
            if step == 0 {
                bundle.start_by_kinds(kinds, used, |kind| is_live[kind], node.step);
            }
            bundle.learn_by_kinds(kinds, self.traced.uses.iter().copied(), bound, used);
            let goes_on = bundle.propose_by_kinds(
                kinds,
                self.shell.incumbent.needed(),
                worthwhile,
                &mut multipliers,
            );
            node.step = bundle.step();
            if !goes_on {
                break;
            }
            meter.spend(self.bundle.take_work() + work::GROUPS_STEP)?;
        }
        if !is_at_best {
            let setting = setting(problem, &self.sides[view].view, groups);
            self.relaxation.evaluate(setting, node, &node.multipliers, meter)?;
        }
        Ok(())
    }
}
