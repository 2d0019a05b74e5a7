//! The tree, depth first, one round of column generation a step.

use std::collections::BTreeSet;

use super::assembly::assemble;
use super::branch::{Branch, Filling};
use super::choice::{Choice, choose};
use super::master::Master;
use super::pricing::{Duals, Priced, Pricer};
use super::tuning::*;
use super::view::View;
use crate::bounds::{DualBound, Fractional};
use crate::cutter::Cutter;
use crate::draft::{Draft, Partial};
use crate::material::Material;
use twocut_solver::draws::Draws;
use twocut_solver::knapsack::Interrupted;

/// A search for a plan within a limit on its price. The limit may fall from step to step.
pub(crate) struct Tree {
    views: Vec<View>,
    master: Master,
    pricer: Pricer,
    path: Vec<Branch>,
    /// For each branch of the path.
    sides: Vec<Side>,
    /// Since the last start from the root.
    leaves: u64,
    /// Depth first, a wrong early choice can hide a plan for long. So the tree starts again after ever more
    /// leaves, with chance in its choices.
    restarts: i32,
    draws: Draws,
    center: Center,
    /// The duals that prove most without any branch.
    root_bound: DualBound,
    /// Whether a node could neither be closed nor split.
    has_open_leaf: bool,
    is_over: bool,
    /// Tests also split in other orders, which small cases would seldom reach.
    pub(super) choose: Choice,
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

pub(crate) enum Step {
    Priced,
    /// With the side that comes first.
    Split(Branch),
    /// With the duals that close it.
    Leaf(Duals<u64>),
    Plan(Draft),
    /// The steps so far are void, and the next is at the root.
    Restart,
    /// No plan is within the limit.
    Refuted,
    /// The tree has ended without a proof.
    Failed,
}

impl Tree {
    /// `None` if the order is too large for the LP.
    pub fn new(material: &Material, cutter: &Cutter) -> Option<Self> {
        let is_small = material.types.len() <= MAX_ROWS
            && material.sizes.len() <= MAX_ROWS
            && material.demands.iter().sum::<u64>() <= MAX_PIECES;
        let views = is_small.then(|| View::all(material))?;
        let classes: usize = views.iter().map(|view| view.classes.len()).sum();
        let root_bound = DualBound::by_area(material, &Partial::empty(material));
        (material.types.len() + classes <= MAX_ROWS).then(|| Self {
            master: Master::new(material, &views),
            views,
            pricer: Pricer::new(cutter.resolution()),
            path: Vec::new(),
            sides: Vec::new(),
            leaves: 0,
            restarts: 0,
            draws: Draws::new(0),
            center: Center::new(material, &root_bound, &[]),
            root_bound,
            has_open_leaf: false,
            is_over: false,
            choose,
        })
    }

    pub fn root_bound(&self) -> &DualBound {
        &self.root_bound
    }

    /// Whether the root alone did not do.
    pub fn has_branched(&self) -> bool {
        self.leaves > 1 || self.restarts > 0
    }

    /// Starts again from the root, for any limit.
    pub fn restart(&mut self, material: &Material) {
        (self.path, self.sides, self.leaves) = Default::default();
        (self.has_open_leaf, self.is_over) = (false, false);
        self.enter(Center::new(material, &self.root_bound, &[]));
    }

    pub fn step(&mut self, material: &Material, cutter: &mut Cutter, limit: u128) -> Step {
        if self.is_over {
            return if self.has_open_leaf { Step::Failed } else { Step::Refuted };
        }
        if self.leaves as f64 >= FIRST_LEAVES * LEAF_GROWTH.powi(self.restarts) {
            self.restart(material);
            self.restarts += 1;
            return Step::Restart;
        }
        if !self.master.solve(cutter) {
            return self.leave_open();
        }
        let (objective, duals) = (self.master.objective(), self.master.duals(&self.path));
        let mut is_improved = false;
        for weight in [SMOOTHING, 0.0] {
            let point = self.center.mixed(weight, &duals);
            let Ok(priced) = self.price(material, cutter, &point) else {
                return self.leave_open();
            };
            if priced.bound.price() > limit {
                let depths = (0..self.path.len()).filter(|&depth| priced.duals.branches[depth] > 0);
                let reasons = Reasons::from_iter(depths);
                self.leaves += 1;
                self.backtrack(reasons);
                return Step::Leaf(priced.duals);
            }
            let room = limit as f64 / material.highest_price() as f64 - self.center.bound;
            if objective - self.center.bound <= SPLIT_GAP * room + WHOLE
                && !self.master.falls_short()
            {
                break;
            }
            is_improved = self.add_columns(priced.fillings);
            if is_improved {
                break;
            }
        }
        if is_improved { Step::Priced } else { self.split(material, cutter, limit) }
    }

    fn price(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        point: &Duals<f64>,
    ) -> Result<Priced, Interrupted> {
        let Self { views, pricer, path, .. } = self;
        let priced = cutter.metered(MOST_PRICING_WORK, |meter| {
            let priced = pricer.price(material, views, path, point, meter)?;
            meter.spend(300 * priced.fillings.len())?;
            Ok(priced)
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
    fn add_columns(&mut self, fillings: Vec<(Filling, bool)>) -> bool {
        let Self { views, master, .. } = self;
        let with_cost = |(filling, is_in_sheet): (Filling, bool)| {
            Some((master.reduced_cost(views, &filling)?, is_in_sheet, filling))
        };
        let mut new: Vec<_> = fillings.into_iter().filter_map(with_cost).collect();
        new.sort_by(|a, b| a.0.total_cmp(&b.0));
        if new.first().is_none_or(|best| best.0 > -IMPROVEMENT) {
            return false;
        }
        master.drop_idle_columns();
        for (rank, (cost, is_in_sheet, filling)) in new.iter().enumerate() {
            if *is_in_sheet || (rank < STRIPS_PER_ROUND && *cost < -IMPROVEMENT) {
                master.add(views, filling);
            }
        }
        true
    }

    fn split(&mut self, material: &Material, cutter: &mut Cutter, limit: u128) -> Step {
        if self.master.falls_short() {
            if self.master.penalty() >= MOST_PENALTY {
                return self.leave_open();
            }
            self.master.set_penalty(PENALTY_GROWTH * self.master.penalty());
            return Step::Priced;
        }
        let usage = self.master.usage();
        cutter.spend(200 * usage.len() + 100 * self.path.len());
        let noise = if self.restarts == 0 { 0.0 } else { NOISE };
        let chance = &mut || 1.0 + noise * self.draws.share();
        let Some(branch) = (self.choose)(material, &self.views, &usage, limit, chance) else {
            let draft = assemble(material, &self.views, &usage);
            let is_within = draft.score.overdraft == 0 && draft.score.price <= limit;
            return if is_within { Step::Plan(draft) } else { self.leave_open() };
        };
        self.path.push(branch.clone());
        self.sides.push(Side::First(self.center.clone()));
        self.enter(self.center.clone());
        Step::Split(branch)
    }

    fn leave_open(&mut self) -> Step {
        self.has_open_leaf = true;
        self.backtrack((0..self.path.len()).collect());
        Step::Priced
    }

    /// Goes up from a refuted node. A refutation that does not rest on its own branch holds for the node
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
        self.master.restrict(&self.views, &self.path);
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

    fn mixed(&self, weight: f64, other: &Duals<f64>) -> Duals<f64> {
        let mix = |own: &[f64], other: &[f64]| {
            own.iter()
                .zip(other)
                .map(|(own, other)| weight * own + (1.0 - weight) * other)
                .collect()
        };
        Duals {
            types: mix(&self.duals.types, &other.types),
            branches: mix(&self.duals.branches, &other.branches),
        }
    }
}
