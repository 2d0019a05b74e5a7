//! Branch and bound for the cheapest plan out of given patterns.
//!
//! It first fixes the number of sheets, then the mix, which is the number of each size, and then branches on patterns.
//! Every other round leaves the mix open, which finds plans sooner and proves less. It prunes only by
//! [`Master::room`], in integers, so an error of the LP costs time and never a plan.

use std::collections::{BTreeSet, VecDeque};

use crate::lp::{ColumnBounds, Master, Room, Simplex, WHOLE, is_fractional};
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Partial, Score};
use twocut_problem::Batch;

/// In the first round a mix gets this many nodes, beside those for its rows.
const FIRST_NODES: u64 = 20;
/// In the first round a mix gets this many nodes for each row of the LP.
const NODES_PER_ROW: u64 = 2;
/// After each round that fixes the mixes, the nodes grow by this factor.
const NODE_GROWTH: u64 = 3;
/// While the mix is open, chance adds up to this much to a pattern's fraction when one is chosen.
const NOISE: f64 = 0.5;

/// What is fixed before the patterns are.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Fixed {
    /// The number of all sheets.
    Total(u64),
    /// The number of each size.
    Mix(Vec<u64>),
}

pub(crate) struct Cover {
    /// The demand that is to be cut, and the stock for it.
    wanted: Partial,
    master: Master,
    /// What has no plan within the limit.
    refuted: BTreeSet<Fixed>,
    /// The nodes that one mix gets before the next has its turn.
    nodes: u64,
    is_mix_open: bool,
}

pub(crate) struct Covered {
    pub best: Option<Vec<Batch>>,
    /// No plan out of these patterns has a lower price.
    pub bound: u128,
}

/// The bounds that a column had, or is to get.
struct Restriction {
    column: usize,
    bounds: ColumnBounds,
}

/// The state of one call of [`Cover::search`].
struct CoverSearch<'a, 'c> {
    cover: &'a mut Cover,
    material: &'a Material,
    oracle: &'a mut Oracle<'c>,
    end: u64,
    /// Only plans of a lower price are of interest.
    cutoff: u128,
    best: Option<Vec<Batch>>,
    /// The least price that a part of the search which was left open could have.
    least_open: u128,
    /// Earlier bounds of columns, to go back to.
    trail: Vec<Restriction>,
}

impl Cover {
    /// For what is `wanted`, which has no batches yet.
    pub fn new<'a>(
        material: &Material,
        oracle: &mut Oracle,
        wanted: Partial,
        columns: impl Iterator<Item = &'a Batch>,
    ) -> Self {
        let master = Master::new(material, &wanted, columns);
        oracle.spend(800 * master.columns.len());
        let nodes = FIRST_NODES + NODES_PER_ROW * master.simplex.rows() as u64;
        Self {
            wanted,
            master,
            refuted: BTreeSet::new(),
            nodes,
            is_mix_open: material.sizes.len() > 1,
        }
    }

    /// Looks for plans of at most the price `limit`, until the work `end`. Each round gives every mix more nodes.
    pub fn search(
        &mut self,
        material: &Material,
        oracle: &mut Oracle,
        limit: u128,
        end: u64,
    ) -> Covered {
        if !self.master.counts_sheets() {
            return Covered { best: None, bound: 0 };
        }
        // A mix has its price, but what a total refutes depends on the limit.
        self.refuted.retain(|fixed| matches!(fixed, Fixed::Mix(_)));
        let mut search = CoverSearch {
            cover: self,
            material,
            oracle,
            end,
            cutoff: limit + 1,
            best: None,
            least_open: 0,
            trail: Vec::new(),
        };
        let mut bound = 0;
        while bound < search.cutoff && !search.oracle.is_past(end) {
            search.least_open = u128::MAX;
            search.fix_total();
            bound = bound.max(search.least_open.min(search.cutoff));
            let cover = &mut *search.cover;
            if !search.oracle.is_past(end) {
                cover.nodes =
                    cover.nodes.saturating_mul(if cover.is_mix_open { 1 } else { NODE_GROWTH });
                cover.is_mix_open = !cover.is_mix_open && material.sizes.len() > 1;
            }
        }
        Covered { best: search.best, bound }
    }
}

impl CoverSearch<'_, '_> {
    fn simplex(&mut self) -> &mut Simplex {
        &mut self.cover.master.simplex
    }

    fn restrict(&mut self, column: usize, lower: f64, upper: f64) {
        let bounds = self.simplex().bounds(column);
        self.trail.push(Restriction { column, bounds });
        self.simplex().set_bounds(column, ColumnBounds { lower, upper });
    }

    /// Goes back until the trail has this length.
    fn undo(&mut self, length: usize) {
        for Restriction { column, bounds } in self.trail.drain(length..).rev() {
            self.cover.master.simplex.set_bounds(column, bounds);
        }
    }

    /// Solves the LP. Returns `None` if it shows that no plan has a price under both `cutoff`s.
    fn room_below(&mut self, cutoff: u128) -> Option<Room> {
        let limit = cutoff.min(self.cutoff).checked_sub(1)?;
        let master = &mut self.cover.master;
        master.simplex.solve(self.oracle, self.end);
        self.oracle.spend(16 * master.simplex.free_columns().len());
        Some(master.room(self.material, limit)).filter(|room| room.amount >= 0)
    }

    fn fix_total(&mut self) {
        let sizes = self.material.sizes.len();
        if sizes == 1 {
            return self.fix_mix(&[]);
        }
        self.for_each_count(self.cover.master.sheets_column(sizes), |search, total| {
            match Fixed::Total(total) {
                fixed if search.cover.refuted.contains(&fixed) => {}
                fixed if search.cover.is_mix_open => search.decide(fixed, 0, u128::MAX),
                _ => search.fix_mix(&[]),
            }
        });
    }

    /// `mix` has the numbers of the first sizes.
    fn fix_mix(&mut self, mix: &[u64]) {
        if mix.len() < self.material.sizes.len() {
            let column = self.cover.master.sheets_column(mix.len());
            return self
                .for_each_count(column, |search, count| search.fix_mix(&[mix, &[count]].concat()));
        }
        let prices = mix.iter().zip(&self.material.sizes);
        let price: u128 =
            prices.map(|(&count, size)| u128::from(count) * u128::from(size.price)).sum();
        self.decide(Fixed::Mix(mix.to_vec()), price, price + 1);
    }

    /// Fixes the column at each value that can be within the limit, outwards from its value in the LP.
    fn for_each_count(&mut self, column: usize, mut visit: impl FnMut(&mut Self, u64)) {
        let most = self.simplex().bounds(column).upper;
        let trail_length = self.trail.len();
        if self.room_below(u128::MAX).is_none() {
            return;
        }
        let middle = (self.simplex().value(column) - WHOLE).ceil().clamp(0.0, most.floor());
        // The next values upwards and downwards take turns. A side ends once the LP refutes all that is left of it.
        let mut waiting = VecDeque::from([middle, middle - 1.0]);
        while let Some(count) = waiting.pop_front() {
            if !(0.0..=most).contains(&count) {
                continue;
            }
            if self.oracle.is_past(self.end) {
                self.least_open = 0;
                return;
            }
            let is_upwards = count >= middle;
            if is_upwards {
                self.restrict(column, count, most);
            } else {
                self.restrict(column, 0.0, count);
            }
            if self.room_below(u128::MAX).is_some() {
                waiting.push_back(if is_upwards { count + 1.0 } else { count - 1.0 });
                self.restrict(column, count, count);
                visit(self, count as u64);
            }
            self.undo(trail_length);
        }
    }

    /// Searches the plans with these numbers, whose prices are from `floor` to below `cutoff`.
    fn decide(&mut self, fixed: Fixed, floor: u128, cutoff: u128) {
        if floor >= self.cutoff || self.cover.refuted.contains(&fixed) {
            return;
        }
        let trail_length = self.trail.len();
        if self.branch_on_patterns(floor, cutoff) {
            self.cover.refuted.extend((floor < self.cutoff).then_some(fixed));
        } else {
            self.least_open = self.least_open.min(floor);
        }
        self.undo(trail_length);
    }

    /// Searches depth first, with more sheets of a pattern before fewer. Returns false if it was cut short.
    fn branch_on_patterns(&mut self, floor: u128, cutoff: u128) -> bool {
        // Each branch that waits has the length of the trail at its node.
        let mut waiting: Vec<(usize, Restriction)> = Vec::new();
        for _ in 0..self.cover.nodes {
            let room = self.room_below(cutoff);
            if self.oracle.is_past(self.end) {
                return false;
            }
            let Some(room) = room else {
                let Some((trail_length, Restriction { column, bounds })) = waiting.pop() else {
                    return true;
                };
                self.undo(trail_length);
                self.restrict(column, bounds.lower, bounds.upper);
                continue;
            };
            let Some(column) = self.fractional_column() else {
                let is_better = self.take_solution();
                if !is_better || self.cutoff <= floor {
                    return is_better;
                }
                continue;
            };
            let ColumnBounds { lower, upper } = self.simplex().bounds(column);
            let below = self.simplex().value(column).floor().clamp(lower, upper - 1.0);
            self.fix_by_reduced_cost(&room, column);
            let bounds = ColumnBounds { lower, upper: below };
            waiting.push((self.trail.len(), Restriction { column, bounds }));
            self.restrict(column, below + 1.0, upper);
        }
        false
    }

    /// Each further sheet of a pattern raises the bound by its reduced cost, so the room limits those sheets.
    fn fix_by_reduced_cost(&mut self, room: &Room, except: usize) {
        for (column, &reduced) in room.reduced_costs.iter().enumerate() {
            if reduced > 0 && column != except {
                let ColumnBounds { lower, upper } = self.simplex().bounds(column);
                if reduced.saturating_mul(((upper - lower) as i64).into()) > room.amount {
                    self.restrict(column, lower, lower + (room.amount / reduced) as f64);
                }
            }
        }
    }

    /// A pattern that is nearly whole, in a row that few patterns are left to cover.
    fn fractional_column(&mut self) -> Option<usize> {
        let simplex = &self.cover.master.simplex;
        let patterns = self.cover.master.pattern_columns();
        let mut coverers = vec![0.0_f64; simplex.rows()];
        for entry in simplex.free_columns().iter().flat_map(|&column| simplex.entries(column)) {
            coverers[entry.row] += 1.0;
        }
        self.oracle.spend(8 * simplex.free_columns().len());
        let noise = if self.cover.is_mix_open { NOISE } else { 0.0 };
        let mut best = None;
        let mut best_merit = 0.0;
        for &column in simplex.basis().iter().filter(|column| patterns.contains(column)) {
            let ColumnBounds { lower, upper } = simplex.bounds(column);
            if lower < upper && is_fractional(simplex.value(column)) {
                let tight =
                    simplex.entries(column).iter().filter(|entry| simplex.dual(entry.row) > 0.0);
                let fewest = tight.map(|entry| coverers[entry.row]).fold(1e9, f64::min);
                let merit = (simplex.value(column).fract() + noise * self.oracle.draws.share())
                    / fewest.sqrt();
                if merit >= best_merit {
                    best = Some(column);
                    best_merit = merit;
                }
            }
        }
        best
    }

    /// Keeps the LP's solution if it is a plan, and a better one.
    fn take_solution(&mut self) -> bool {
        let mut partial = self.cover.wanted.clone();
        for (column, sheets) in self.cover.master.usage() {
            partial.cut(column.size, &column.pattern, sheets.round() as u64);
        }
        let score = Score::of(self.material, &self.cover.wanted.stock, &partial.batches);
        let is_better = partial.is_complete() && score.overdraft == 0 && score.price < self.cutoff;
        if is_better {
            self.best = Some(partial.batches);
            self.cutoff = score.price;
        }
        is_better
    }
}
