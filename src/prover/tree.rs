//! Proves a sheet in two stages: closes the nodes of each view, depth first.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::NoCertificate;
use super::output::{Output, Pairs};
use super::preparation::{problem_of, sizes_of};
use super::ribbons::Ribbons;
use twocut_certificate::budget::Budget;
use twocut_certificate::model::{Knapsack, Model};
use twocut_certificate::node::{Child, Filling, Node};
use twocut_certificate::view::directions;
use twocut_solver::Tuning;
use twocut_solver::advisor::{Advisor, Start, Subproblem};

/// A child's multipliers are tried on its siblings once for this many of those.
const SIBLINGS_PER_TURN: usize = 48;

struct Level {
    node: Node,
    start: Start,
    /// Whether its multipliers are its own, and may tell its siblings something.
    has_moved: bool,
    /// The children that have ended since the last try on the others.
    ended: usize,
}

struct Prover<'a, 'p, 'o> {
    model: &'a Model,
    view: usize,
    advisor: &'a mut Advisor<'p>,
    output: &'a mut Output<'o>,
    budget: &'a mut Budget,
    /// From a state at level 2 to the best value and strips that reached it.
    memo: HashMap<Vec<u64>, (i128, Vec<Filling>)>,
    memo_bytes: usize,
}

pub(super) fn prove_sheet(
    sheet: &Knapsack,
    claim: u64,
    output: &mut Output,
    budget: &mut Budget,
) -> Result<(), NoCertificate> {
    let mut by_area =
        directions(sheet.options).map(|(direction, _)| Model::new(sheet, direction, claim, 1));
    if by_area.all(|model| model.is_ok_and(|model| model.falls_short_by_area())) {
        output.line(format_args!("claim {claim} scale 1"))?;
        return directions(sheet.options)
            .try_for_each(|(_, word)| output.line(format_args!("view {word}\narea")));
    }
    let (sizes, tuning) = (sizes_of(sheet), Tuning::new(sheet.options));
    let problem = problem_of(sheet, &sizes);
    let mut advisor = Advisor::new(&problem, &tuning, claim);
    output.line(format_args!("claim {claim} scale {}", problem.unit))?;
    for (view, (direction, word)) in directions(sheet.options).enumerate() {
        let model = Model::new(sheet, direction, claim, problem.unit as u64)?;
        // The format numbers kinds and shapes as the solver does.
        debug_assert!(
            model
                .shapes
                .iter()
                .map(|shape| shape.kind)
                .eq(problem.views[view].shapes.iter().map(|shape| shape.item_type as usize))
        );
        output.line(format_args!("view {word}"))?;
        prove_view(&model, view, &mut advisor, output, budget)?;
    }
    Ok(())
}

fn prove_view(
    model: &Model,
    view: usize,
    advisor: &mut Advisor,
    output: &mut Output,
    budget: &mut Budget,
) -> Result<(), NoCertificate> {
    let (beginning, start, mut ribbons) =
        (output.position(), advisor.first_start(), Ribbons::new(model));
    let mut prover =
        Prover { model, view, advisor, output, budget, memo: HashMap::new(), memo_bytes: 0 };
    let (mut tree_work, mut path) = (0, vec![prover.examine(Node::root(model), &start, true)?]);
    while let Some(level) = path.last_mut() {
        let before = prover.budget.work;
        match level.node.children.as_ref().and_then(|children| children.last().cloned()) {
            Some(child) => {
                let below = prover.enter(level, &child)?;
                prover.budget.hold(
                    path.len()
                        * (16 * model.shapes.len() + 16 * model.kinds.len() + 100 * path.len()),
                )?;
                path.push(below);
            }
            None => {
                prover.output.line(format_args!("end"))?;
                if let (Some(ended), Some(parent)) = (path.pop(), path.last_mut()) {
                    prover.bound_siblings(parent, &ended)?;
                }
            }
        }
        tree_work += prover.budget.work - before;
        if !path.is_empty()
            && let Some(step) =
                ribbons.step(model, view, prover.advisor, tree_work, prover.budget)?
        {
            prover.output.withdraw_to(beginning);
            return prover.output.line(format_args!("{step}"));
        }
    }
    Ok(())
}

fn lots(filling: &Filling) -> Pairs<impl Iterator<Item = (usize, u64)> + Clone> {
    Pairs(filling.iter().map(|&(Reverse(shape), count)| (shape, count)))
}

impl Prover<'_, '_, '_> {
    fn enter(&mut self, parent: &mut Level, child: &Child) -> Result<Level, NoCertificate> {
        let mut node = parent.node.take(self.model, child)?;
        match child {
            Child::Close => self.output.line(format_args!("close"))?,
            Child::Open(width) => {
                let shape = self.model.shapes.partition_point(|shape| shape.width > *width);
                self.output.line(format_args!("open {shape}"))?;
            }
            Child::Fill(filling) => {
                self.output.line(format_args!("fill{}", lots(filling)))?;
                if let Some(others) = self.better_way(&node) {
                    node.dominate(self.model, &others)?;
                    let strips: Vec<String> =
                        others.iter().map(|filling| lots(filling).to_string()).collect();
                    self.output.line(format_args!("dominated{}", strips.join(" /")))?;
                    return Ok(Level {
                        node,
                        start: parent.start.clone(),
                        has_moved: false,
                        ended: 0,
                    });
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
        if node.value >= self.model.needed {
            return Err(NoCertificate::NotOptimal);
        }
        let Node { shapes, left, value, profile, opens, open_width, .. } = &node;
        let subproblem = Subproblem {
            view: self.view,
            shapes,
            left,
            value: *value as i64,
            profile,
            opens,
            open_width: *open_width,
        };
        let advice = self.advisor.advise(&subproblem, start, is_root, &|_| self.budget.stop.poll());
        self.budget.spend(advice.work as usize)?;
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
        Ok(Level { node, start: advice.last, has_moved: advice.has_moved, ended: 0 })
    }

    fn bound_siblings(&mut self, parent: &mut Level, ended: &Level) -> Result<(), NoCertificate> {
        parent.ended += 1;
        let siblings = parent.node.children.as_ref().map_or(0, |children| children.len());
        if ended.has_moved && parent.ended * SIBLINGS_PER_TURN >= siblings {
            parent.ended = 0;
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
        let options = |node: &Node| {
            (
                node.children.as_ref().map(|children| children.len()),
                node.opens.len(),
                node.shapes.len(),
            )
        };
        let (before, mut shown) = (options(node), vec![0; multipliers.len()]);
        node.shapes
            .iter()
            .map(|&shape| self.model.shapes[shape].kind)
            .for_each(|kind| shown[kind] = multipliers[kind]);
        node.bound(self.model, &shown, lists, self.budget)?;
        if options(node) == before {
            return Ok(());
        }
        let word = if lists { "list" } else { "bound" };
        self.output.line(format_args!("{word}{}", Pairs(shown.iter().copied().enumerate())))
    }

    /// Records the node, and returns strips that reach its state and rank higher, if any are known.
    fn better_way(&mut self, node: &Node) -> Option<Vec<Filling>> {
        let widest = *node.profile.first().filter(|_| node.filled.len() > 1)?;
        if self.budget.hold(4 * self.memo_bytes).is_err() {
            (self.memo, self.memo_bytes) = (HashMap::new(), 0);
        }
        let shapes = &self.model.shapes;
        let width: u64 = node.filled.iter().map(|filling| shapes[filling[0].0.0].width).sum();
        let mut fits = vec![false; node.left.len()];
        shapes
            .iter()
            .filter(|shape| shape.width <= widest)
            .for_each(|shape| fits[shape.kind] = true);
        let used = (0..fits.len())
            .filter(|&kind| fits[kind] && node.left[kind] < self.model.kinds[kind].demand);
        let mut state = vec![node.filled.len() as u64, width, widest];
        state.extend(used.flat_map(|kind| [kind as u64, node.left[kind]]));
        self.memo_bytes += 100 + 8 * state.len() + 120 * node.filled.len();
        match self.memo.entry(state) {
            Entry::Occupied(known)
                if (known.get().0, &known.get().1) > (node.value, &node.filled) =>
            {
                return Some(known.get().1.clone());
            }
            entry => entry.insert_entry((node.value, node.filled.clone())),
        };
        None
    }
}
