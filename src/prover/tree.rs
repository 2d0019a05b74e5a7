//! Proves a sheet in two stages: a depth-first search on the checker's nodes, which asks the solver only for multipliers,
//! and writes the steps that change something.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::Display;

use super::NoCertificate;
use super::output::{List, Output, vector};
use super::preparation::{problem_of, prove_by_area, sizes_of};
use super::split_item::SplitItemTries;
use twocut_certificate::model::{Model, SheetProblem};
use twocut_certificate::sheet::{directions, word_of};
use twocut_certificate::two_stage::{Child, Filling, Node, width_of};
use twocut_solver::Tuning;
use twocut_solver::advisor::{Advisor, Start, Subproblem};

/// A child's multipliers are tried on its siblings once for this many of those.
const SIBLINGS_PER_TURN: usize = 48;

/// A node on the path from the root.
struct Level {
    node: Node,
    start: Start,
    /// Whether its multipliers differ from its parent's, and so may tell its siblings something.
    has_moved: bool,
    /// The children that have ended since the last try on the others.
    ended_children: usize,
}

/// Filled strips, in the order in which the dominance rule ranks them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Ranked {
    value: i128,
    strips: Vec<Filling>,
}

struct ViewProver<'a, 'problem, 'out> {
    model: &'a Model<'a>,
    view: usize,
    advisor: &'a mut Advisor<'problem>,
    output: &'a mut Output<'out>,
    /// For what some filled strips leave of the sheet and the demands: the best strips that have left that.
    memo: HashMap<Vec<u64>, Ranked>,
    memo_bytes: usize,
}

pub(super) fn prove_sheet(
    sheet: &SheetProblem,
    claim: u64,
    output: &mut Output,
) -> Result<(), NoCertificate> {
    let views = directions(&sheet.options);
    if prove_by_area(sheet, views, claim, output)? {
        return Ok(());
    }
    let sizes = sizes_of(sheet);
    let tuning = Tuning::new(&sheet.options);
    let problem = problem_of(sheet, &sizes);
    let advisor = &mut Advisor::new(&problem, &tuning, claim);
    writeln!(output, "claim {claim} scale {}", problem.unit)?;
    for (view, &direction) in views.iter().enumerate() {
        let model = &Model::new(sheet, direction, claim, problem.unit as u64)?;
        // The format numbers item types and shapes as the solver does.
        let solver_types = problem.views[view].shapes.iter().map(|shape| shape.item_type as usize);
        debug_assert!(solver_types.eq(model.shapes.iter().map(|shape| shape.item_type)));
        writeln!(output, "view {}", word_of(direction))?;
        let memo = HashMap::new();
        ViewProver { model, view, advisor, output, memo, memo_bytes: 0 }.run()?;
    }
    Ok(())
}

fn list_of(filling: &Filling) -> impl Display {
    List { lots: filling.iter().copied() }
}

impl ViewProver<'_, '_, '_> {
    fn run(&mut self) -> Result<(), NoCertificate> {
        let model = self.model;
        let beginning = self.output.position();
        let mut tries = SplitItemTries::new(model);
        let mut tree_work = 0;
        let first_start = self.advisor.first_start();
        let mut path = vec![self.examine(Node::root(model), &first_start, true)?];
        while let Some(level) = path.last_mut() {
            let work_before = model.budget.work.get();
            let next_child = level.node.children.as_ref().and_then(|children| children.last());
            if let Some(child) = next_child.cloned() {
                let below = self.enter(level, &child)?;
                let level_bytes =
                    16 * (model.shapes.len() + model.item_types.len()) + 100 * path.len();
                model.budget.hold(path.len() * level_bytes)?;
                path.push(below);
            } else {
                writeln!(self.output, "end")?;
                let (Some(ended), Some(parent)) = (path.pop(), path.last_mut()) else { break };
                self.bound_siblings(parent, &ended)?;
            }
            tree_work += model.budget.work.get() - work_before;
            if let Some(step) = tries.step(model, self.view, self.advisor, tree_work)? {
                self.output.withdraw_to(beginning);
                return writeln!(self.output, "{step}");
            }
        }
        Ok(())
    }

    fn enter(&mut self, parent: &mut Level, child: &Child) -> Result<Level, NoCertificate> {
        let mut node = parent.node.take(self.model, child)?;
        match child {
            Child::Close => writeln!(self.output, "close")?,
            Child::Open(width) => {
                let shape = self.model.shapes.partition_point(|shape| shape.width > *width);
                writeln!(self.output, "open {shape}")?;
            }
            Child::Fill(filling) => {
                writeln!(self.output, "fill{}", list_of(filling))?;
                if let Some(others) = self.dominating_strips(&node) {
                    node.dominate(self.model, &others)?;
                    let lists =
                        Vec::from_iter(others.iter().map(|other| list_of(other).to_string()));
                    writeln!(self.output, "dominated{}", lists.join(" /"))?;
                    let start = parent.start.clone();
                    return Ok(Level { node, start, has_moved: false, ended_children: 0 });
                }
            }
        }
        self.examine(node, &parent.start, false)
    }

    /// Bounds a new node until it is closed or has its children.
    fn examine(
        &mut self,
        mut node: Node,
        start: &Start,
        is_root: bool,
    ) -> Result<Level, NoCertificate> {
        if node.value >= self.model.cutoff {
            return Err(NoCertificate::NotOptimal);
        }
        let subproblem = Subproblem {
            view: self.view,
            shapes: &node.shapes,
            left: &node.left,
            value: node.value as i64,
            profile: &node.profile,
            opens: &node.opens,
            open_width: node.open_width,
        };
        let advice =
            self.advisor.advise(&subproblem, start, is_root, &|_| self.model.budget.stop.poll());
        self.model.budget.spend(advice.work as usize)?;
        let last = &advice.last.multipliers;
        if !advice.earlier.is_empty() && advice.is_closed {
            // The last multipliers often do without the earlier ones.
            self.bound(&mut node, last, false)?;
        }
        for multipliers in &advice.earlier {
            self.bound(&mut node, multipliers, false)?;
        }
        let lists = node.children.is_none();
        self.bound(&mut node, last, lists)?;
        Ok(Level { node, start: advice.last, has_moved: advice.has_moved, ended_children: 0 })
    }

    fn bound_siblings(&mut self, parent: &mut Level, ended: &Level) -> Result<(), NoCertificate> {
        parent.ended_children += 1;
        let siblings = parent.node.children.as_ref().map_or(0, |children| children.len());
        if ended.has_moved && parent.ended_children * SIBLINGS_PER_TURN >= siblings {
            parent.ended_children = 0;
            self.bound(&mut parent.node, &ended.start.multipliers, false)?;
        }
        Ok(())
    }

    /// Applies multipliers to a node that is open, and writes the step if it changed anything.
    fn bound(
        &mut self,
        node: &mut Node,
        multipliers: &[u64],
        lists: bool,
    ) -> Result<(), NoCertificate> {
        if node.is_closed() {
            return Ok(());
        }
        let mut of_live_types = vec![0; multipliers.len()];
        for &shape in &node.shapes {
            let item_type = self.model.shapes[shape].item_type;
            of_live_types[item_type] = multipliers[item_type];
        }
        let choices = |node: &Node| {
            let children = node.children.as_ref().map_or(usize::MAX, |children| children.len());
            [children, node.opens.len(), node.shapes.len()]
        };
        let before = choices(node);
        node.bound(self.model, &of_live_types, lists)?;
        if choices(node) == before {
            return Ok(());
        }
        let word = if lists { "list" } else { "bound" };
        writeln!(self.output, "{word}{}", vector(&of_live_types))
    }

    /// Records the node's filled strips, and returns others that leave the same and rank higher, if any are known.
    fn dominating_strips(&mut self, node: &Node) -> Option<Vec<Filling>> {
        let model = self.model;
        let widest = *node.profile.first().filter(|_| node.filled.len() > 1)?;
        if model.budget.hold(4 * self.memo_bytes).is_err() {
            self.memo = HashMap::new();
            self.memo_bytes = 0;
        }
        let mut fits = vec![false; node.left.len()];
        for shape in model.shapes.iter().filter(|shape| shape.width <= widest) {
            fits[shape.item_type] = true;
        }
        let mut key = vec![node.filled.len() as u64, width_of(model, &node.filled), widest];
        for (item_type, &left) in node.left.iter().enumerate() {
            if fits[item_type] && left < model.item_types[item_type].demand {
                key.extend([item_type as u64, left]);
            }
        }
        self.memo_bytes += 100 + 8 * key.len() + 120 * node.filled.len();
        let ranked = Ranked { value: node.value, strips: node.filled.clone() };
        match self.memo.entry(key) {
            Entry::Occupied(known) if *known.get() > ranked => Some(known.get().strips.clone()),
            entry => {
                entry.insert_entry(ranked);
                None
            }
        }
    }
}
