//! The search tree, depth first. A step is one round of column generation.
//!
//! The duals are smoothed as Wentges proposed. A refutation keeps the branches that it rests on, and the search jumps
//! back over the others.

use std::collections::BTreeSet;

use super::assembly::assemble;
use super::branch::Branch;
use super::choice::BranchingRule;
use super::master::StagedLp;
use super::pricing::{Duals, PricedNode, Tables};
use super::view::View;
use crate::dual_bound::{DualBound, Fractional};
use crate::lp::{WHOLE, smoothed};
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Partial, Solution};
use twocut_solver::knapsack::Interrupted;

/// The LP's inverse is dense, so it starts with no more rows than this.
const MAX_ROWS: usize = 900;
/// Beyond this many pieces, the LP's tolerances cannot tell single sheets apart.
const MAX_PIECES: u64 = 10_000_000;
/// A column improves the LP if its reduced cost is this far below 0, in sheets.
const IMPROVEMENT: f64 = 1e-8;
/// A node's best duals have this weight in the point that is priced.
const SMOOTHING: f64 = 0.7;
/// The weight rises up to this where the best duals almost close the node. In an order without waste, only fillings
/// without waste are then found.
const MOST_SMOOTHING: f64 = 0.98;
/// The best duals get a weight at which this share of the step towards the LP's would just reach the limit.
const LIMIT_AT: f64 = 0.9;
/// In smoothed duals a sheet's value has this many bits, which keeps the tables in their fast lanes.
const SMOOTHED_BITS: i32 = 28;
/// In the LP's own duals a sheet's value has this many bits.
const EXACT_BITS: i32 = 38;
/// Beside the strips of the best sheets, one round adds at most this many for their reduced cost.
const STRIPS_PER_ROUND: usize = 12;
/// A node that cannot be closed is split once its LP's gap is this share of its room below the limit.
const SPLIT_GAP: f64 = 0.15;
/// Where strips have several widths, the tree first starts again after this many leaves, with other numbers of those.
const FIRST_LEAVES: f64 = 60.0;
/// With one width, as on bars, a new start would mostly lose a refutation, so it waits for this many leaves.
const FIRST_LEAVES_OF_ONE_WIDTH: f64 = 600.0;
/// A path with this many second sides shows that the tree is stuck: it only bars one filling after another at one place.
const STUCK_SIDES: f64 = 20.0;
/// Each further start allows this many times the second sides of the one before.
const STUCK_GROWTH: f64 = 1.1;
/// Each further start gets this many times the leaves of the one before.
const LEAF_GROWTH: f64 = 1.3;
/// A node is left open if pricing one round takes more work than this.
const MOST_PRICING_WORK: u64 = 300_000_000;

/// A search for a plan within a limit on its price. The limit may fall from step to step.
pub(crate) struct Tree {
    lp: StagedLp,
    tables: Tables,
    /// The branches from the root to the current node.
    path: Vec<Branch>,
    /// For each branch of the path: which side of its split it is.
    sides: Vec<Side>,
    /// The leaves since the last start from the root.
    leaves: u64,
    rule: BranchingRule,
    center: Center,
    /// The duals that prove most without any branch.
    pub root_bound: DualBound,
    /// Whether a node could neither be closed nor split.
    has_open_leaf: bool,
    is_over: bool,
    /// Tests set this, as small cases seldom reach a split by fillings.
    pub(super) splits_fillings_first: bool,
}

/// A node's best duals, scaled as the LP's are, and their bound.
#[derive(Clone)]
struct Center {
    duals: Duals<f64>,
    bound: f64,
}

/// The depths of the branches that a refutation rests on.
type Reasons = BTreeSet<usize>;

enum Side {
    /// With the best duals of the node above, for the other side to start from.
    First(Center),
    /// With the reasons of the first side.
    Second(Reasons),
}

/// What a step has led to.
pub(crate) enum Event {
    /// The search goes on, with nothing to record.
    Priced,
    /// With the side that comes first.
    Split(Branch),
    /// With the duals that close it.
    Leaf(Duals<u64>),
    Plan(Solution),
    /// The steps so far are void, and the next is at the root.
    Restart,
    /// No plan is within the limit.
    Refuted,
    /// The tree has ended without a proof.
    Failed,
}

impl Tree {
    /// `None` if the order is too large for the LP.
    pub fn new(material: &Material, oracle: &Oracle) -> Option<Self> {
        let is_small = material.types.len() <= MAX_ROWS
            && material.sizes.len() <= MAX_ROWS
            && material.demands.iter().sum::<u64>() <= MAX_PIECES;
        let views = is_small.then(|| View::all(material))?;
        let classes: usize = views.iter().map(|view| view.classes.len()).sum();
        let root_bound = DualBound::by_area(material, &Partial::empty(material));
        (material.types.len() + classes <= MAX_ROWS).then(|| Self {
            lp: StagedLp::new(material, views),
            tables: Tables::new(oracle.resolution()),
            path: Vec::new(),
            sides: Vec::new(),
            leaves: 0,
            rule: BranchingRule::new(material),
            center: Center::new(material, &root_bound, &[]),
            root_bound,
            has_open_leaf: false,
            is_over: false,
            splits_fillings_first: false,
        })
    }

    /// Whether the root alone did not do.
    pub fn has_branched(&self) -> bool {
        self.leaves > 1 || self.rule.restarts > 0
    }

    /// Starts again from the root, for any limit.
    pub fn restart(&mut self, material: &Material) {
        self.path.clear();
        self.sides.clear();
        self.leaves = 0;
        self.has_open_leaf = false;
        self.is_over = false;
        self.enter(Center::new(material, &self.root_bound, &[]));
    }

    /// Both allowances grow with each start, so some start reaches the end of the tree.
    fn is_due_to_restart(&self) -> bool {
        let restarts = self.rule.restarts;
        let has_one_width = self.lp.views.iter().all(|view| view.classes.len() == 1);
        let first_leaves = if has_one_width { FIRST_LEAVES_OF_ONE_WIDTH } else { FIRST_LEAVES };
        let second_sides = self.sides.iter().filter(|side| matches!(side, Side::Second(_))).count();
        self.leaves as f64 >= first_leaves * LEAF_GROWTH.powi(restarts)
            || (has_one_width && second_sides as f64 >= STUCK_SIDES * STUCK_GROWTH.powi(restarts))
    }

    pub fn step(&mut self, material: &Material, oracle: &mut Oracle, limit: u128) -> Event {
        if self.is_over {
            return if self.has_open_leaf { Event::Failed } else { Event::Refuted };
        }
        if self.is_due_to_restart() {
            self.restart(material);
            self.rule.restarts += 1;
            return Event::Restart;
        }
        let Some(objective) = self.lp.solve(oracle) else { return self.leave_open() };
        let duals = self.lp.duals(&self.path);
        let scaled_limit = limit as f64 / material.highest_price() as f64;
        let share_to_limit =
            (scaled_limit - self.center.bound) / (objective - self.center.bound).max(1e-12);
        let weight = (1.0 - share_to_limit / LIMIT_AT).clamp(SMOOTHING, MOST_SMOOTHING);
        for (weight, bits) in [(weight, SMOOTHED_BITS), (0.0, EXACT_BITS)] {
            let point = Duals {
                types: smoothed(&self.center.duals.types, weight, &duals.types),
                branches: smoothed(&self.center.duals.branches, weight, &duals.branches),
            };
            let Ok(priced) =
                self.price(material, oracle, point.in_integers(material, &self.lp.views, bits))
            else {
                return self.leave_open();
            };
            if priced.bound.price() > limit {
                let reasons =
                    (0..self.path.len()).filter(|&depth| priced.duals.branches[depth] > 0);
                let reasons = Reasons::from_iter(reasons);
                self.rule.learn(&self.lp.views, reasons.iter().map(|&depth| &self.path[depth]));
                self.leaves += 1;
                self.backtrack(reasons);
                return Event::Leaf(priced.duals);
            }
            let room = scaled_limit - self.center.bound;
            if objective - self.center.bound <= SPLIT_GAP * room + WHOLE && !self.lp.falls_short() {
                break;
            }
            if self.add_columns(&priced) {
                return Event::Priced;
            }
        }
        self.split(material, oracle, limit)
    }

    /// Prices the node at `point`, which becomes its center if it proves more.
    fn price(
        &mut self,
        material: &Material,
        oracle: &mut Oracle,
        point: Duals<u64>,
    ) -> Result<PricedNode, Interrupted> {
        let Self { lp, tables, path, .. } = self;
        let priced = oracle.metered(MOST_PRICING_WORK, |meter| {
            tables.price(material, &lp.views, path, point, meter)
        })?;
        let center = Center::new(material, &priced.bound, &priced.duals.branches);
        if center.bound > self.center.bound && center.bound.is_finite() {
            self.center = center;
        }
        if path.is_empty() && priced.bound.fractional().price > self.root_bound.fractional().price {
            self.root_bound = priced.bound.clone();
        }
        Ok(priced)
    }

    /// Adds the best sheets with their strips, and the strips of least reduced cost, if any of them
    /// improves the LP.
    fn add_columns(&mut self, priced: &PricedNode) -> bool {
        let improving = |filling| {
            Some((self.lp.reduced_cost(filling).filter(|&cost| cost < -IMPROVEMENT)?, filling))
        };
        let mut strips = Vec::from_iter(priced.others.iter().filter_map(improving));
        if strips.is_empty() && priced.of_sheets.iter().find_map(improving).is_none() {
            return false;
        }
        strips.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        self.lp.drop_idle_columns();
        let strips = strips.into_iter().take(STRIPS_PER_ROUND).map(|(_, strip)| strip);
        for filling in strips.chain(&priced.of_sheets) {
            self.lp.add(filling);
        }
        true
    }

    fn split(&mut self, material: &Material, oracle: &mut Oracle, limit: u128) -> Event {
        if self.lp.falls_short() {
            return if self.lp.raise_penalty() { Event::Priced } else { self.leave_open() };
        }
        let usage = self.lp.usage();
        oracle.spend(200 * usage.len() + 100 * self.path.len());
        let branch = if self.splits_fillings_first {
            self.rule.by_filling(&self.lp.views, &usage)
        } else {
            self.rule.choose(material, &self.lp.views, &usage, limit)
        };
        let Some(branch) = branch else {
            let solution = assemble(material, &self.lp.views, &usage);
            let is_within = solution.score.overdraft == 0 && solution.score.price <= limit;
            return if is_within { Event::Plan(solution) } else { self.leave_open() };
        };
        self.path.push(branch.clone());
        self.sides.push(Side::First(self.center.clone()));
        self.enter(self.center.clone());
        Event::Split(branch)
    }

    fn leave_open(&mut self) -> Event {
        self.has_open_leaf = true;
        self.backtrack((0..self.path.len()).collect());
        Event::Priced
    }

    /// Goes up from a refuted node. A refutation that does not rest on the last branch holds for the node
    /// above, whose other side then needs none.
    fn backtrack(&mut self, mut reasons: Reasons) {
        while let (Some(mut branch), Some(side)) = (self.path.pop(), self.sides.pop()) {
            match (reasons.remove(&self.path.len()), side) {
                (false, _) => {}
                (true, Side::Second(mut others)) => reasons.append(&mut others),
                (true, Side::First(center)) => {
                    branch.is_above = !branch.is_above;
                    self.path.push(branch);
                    self.sides.push(Side::Second(reasons));
                    return self.enter(center);
                }
            }
        }
        self.is_over = true;
    }

    fn enter(&mut self, center: Center) {
        self.center = center;
        self.center.duals.branches.resize(self.path.len(), 0.0);
        self.lp.restrict(&self.path);
    }
}

impl Center {
    fn new(material: &Material, bound: &DualBound, branches: &[u64]) -> Self {
        let Fractional { price, rate } = bound.fractional();
        let highest = material.highest_price() as f64;
        let rate = if rate.is_finite() { rate / highest } else { 0.0 };
        let scaled = |duals: &[u64]| duals.iter().map(|&dual| dual as f64 * rate).collect();
        let duals = Duals { types: scaled(&bound.duals), branches: scaled(branches) };
        Self { duals, bound: price / highest }
    }
}
