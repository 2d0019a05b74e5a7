//! Branch and bound for the cheapest plan out of given patterns. It first fixes the number of sheets,
//! then the mix, which is the number of each size, and then branches on patterns. Every other round
//! leaves the mix open, which finds plans sooner and proves less. It prunes only by
//! [`Master::room`], in whole numbers, so an error of the LP costs time and never a plan.

use std::collections::BTreeSet;

use crate::cutter::Cutter;
use crate::draft::{Partial, Score};
use crate::lp::{Master, Room, Simplex};
use crate::material::Material;
use twocut_problem::Batch;

/// A value this close to a whole number counts as one.
const WHOLE: f64 = 1e-6;
/// A mix first gets so many nodes and that many for each row, and then that many times more.
const FIRST_NODES: u64 = 20;
const NODES_PER_ROW: u64 = 2;
const NODE_GROWTH: u64 = 3;
/// The chance that goes into choosing a pattern while the mix is open.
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

/// One run's state.
struct Search<'a, 'c> {
    cover: &'a mut Cover,
    material: &'a Material,
    cutter: &'a mut Cutter<'c>,
    end: u64,
    /// Only plans of a lower price are of interest.
    cutoff: u128,
    best: Option<Vec<Batch>>,
    /// The least price that a part of the search which was left open could have.
    open: u128,
    /// Earlier bounds of columns, to go back to.
    trail: Vec<(usize, (f64, f64))>,
}

impl Cover {
    pub fn new<'a>(
        material: &Material,
        cutter: &mut Cutter,
        columns: impl Iterator<Item = &'a Batch>,
    ) -> Self {
        let master = Master::new(material, &Partial::empty(material), columns);
        cutter.spend(800 * master.columns().len());
        let nodes = FIRST_NODES + NODES_PER_ROW * master.simplex.rows() as u64;
        Self { master, refuted: BTreeSet::new(), nodes, is_mix_open: material.sizes.len() > 1 }
    }

    /// Looks for plans of at most the price `limit`, until the work `end`. Each round gives every mix
    /// more nodes.
    pub fn search(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        limit: u128,
        end: u64,
    ) -> Covered {
        // A mix has its price, but what a total refutes depends on the limit.
        self.refuted.retain(|fixed| matches!(fixed, Fixed::Mix(_)));
        let mut search = Search {
            cover: self,
            material,
            cutter,
            end,
            cutoff: limit + 1,
            best: None,
            open: 0,
            trail: Vec::new(),
        };
        let mut bound = 0;
        while search.cover.master.counts_sheets()
            && bound < search.cutoff
            && !search.cutter.is_past(end)
        {
            search.open = u128::MAX;
            search.fix_total();
            bound = bound.max(search.open.min(search.cutoff));
            let cover = &mut *search.cover;
            if !search.cutter.is_past(end) {
                cover.nodes =
                    cover.nodes.saturating_mul(if cover.is_mix_open { 1 } else { NODE_GROWTH });
                cover.is_mix_open = !cover.is_mix_open && material.sizes.len() > 1;
            }
        }
        Covered { best: search.best, bound }
    }
}

impl Search<'_, '_> {
    fn simplex(&mut self) -> &mut Simplex {
        &mut self.cover.master.simplex
    }

    fn restrict(&mut self, column: usize, bounds: (f64, f64)) {
        let before = self.simplex().bounds(column);
        self.trail.push((column, before));
        self.simplex().set_bounds(column, bounds);
    }

    fn undo(&mut self, length: usize) {
        for (column, bounds) in self.trail.split_off(length).into_iter().rev() {
            self.simplex().set_bounds(column, bounds);
        }
    }

    /// Solves the LP. `None` if it shows that no plan has a price under both `cutoff`s.
    fn room_below(&mut self, cutoff: u128) -> Option<Room> {
        let (limit, master) = (cutoff.min(self.cutoff).checked_sub(1)?, &mut self.cover.master);
        master.solve(self.cutter, self.end);
        self.cutter.spend(16 * master.simplex.free_columns().len());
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

    /// Fixes the column at each value that can be within the limit, outwards from the LP's own.
    fn for_each_count(&mut self, column: usize, mut visit: impl FnMut(&mut Self, u64)) {
        let ((_, most), mark) = (self.simplex().bounds(column), self.trail.len());
        if self.room_below(u128::MAX).is_none() {
            return;
        }
        let middle = (self.simplex().value(column) - WHOLE).ceil().clamp(0.0, most) as i64;
        // For each side: its next value, until none from there on can be within the limit.
        let (mut sides, mut turn) = ([Some(middle), Some(middle - 1)], 1);
        while sides != [None; 2] {
            turn = 1 - turn;
            let Some(count) =
                sides[turn].take().filter(|&count| count >= 0 && count as f64 <= most)
            else {
                continue;
            };
            if self.cutter.is_past(self.end) {
                return self.open = 0;
            }
            let sheets = count as f64;
            self.restrict(column, if turn == 0 { (sheets, most) } else { (0.0, sheets) });
            if self.room_below(u128::MAX).is_some() {
                sides[turn] = Some(if turn == 0 { count + 1 } else { count - 1 });
                self.restrict(column, (sheets, sheets));
                visit(self, count as u64);
            }
            self.undo(mark);
        }
    }

    /// Searches the plans with these numbers, whose prices are from `floor` to below `cutoff`.
    fn decide(&mut self, fixed: Fixed, floor: u128, cutoff: u128) {
        if floor >= self.cutoff || self.cover.refuted.contains(&fixed) {
            return;
        }
        let mark = self.trail.len();
        if self.branch_on_patterns(floor, cutoff) {
            self.cover.refuted.extend((floor < self.cutoff).then_some(fixed));
        } else {
            self.open = self.open.min(floor);
        }
        self.undo(mark);
    }

    /// False if it was cut short.
    fn branch_on_patterns(&mut self, floor: u128, cutoff: u128) -> bool {
        // `(trail length, column, most sheets)` of the branches that wait.
        let mut waiting: Vec<(usize, usize, f64)> = Vec::new();
        for _ in 0..self.cover.nodes {
            let room = self.room_below(cutoff);
            if self.cutter.is_past(self.end) {
                return false;
            }
            let Some(room) = room else {
                let Some((mark, column, most)) = waiting.pop() else { return true };
                self.undo(mark);
                let (least, _) = self.simplex().bounds(column);
                self.restrict(column, (least, most));
                continue;
            };
            let Some(column) = self.fractional_column() else {
                let is_better = self.take_solution();
                if !is_better || self.cutoff <= floor {
                    return is_better;
                }
                continue;
            };
            let below = self.simplex().value(column).floor();
            self.fix_by_reduced_cost(room, column);
            let (least, most) = self.simplex().bounds(column);
            let below = below.clamp(least, most - 1.0);
            waiting.push((self.trail.len(), column, below));
            self.restrict(column, (below + 1.0, most));
        }
        false
    }

    /// Each further sheet of a pattern raises the bound by its reduced cost.
    fn fix_by_reduced_cost(&mut self, room: Room, except: usize) {
        for (column, reduced) in room.reduced_costs.into_iter().filter(|own| own.0 != except) {
            let (least, most) = self.simplex().bounds(column);
            if reduced.saturating_mul(((most - least) as i64).into()) > room.amount {
                self.restrict(column, (least, least + (room.amount / reduced) as f64));
            }
        }
    }

    /// One that is nearly whole, in a row that few patterns are left to cover.
    fn fractional_column(&mut self) -> Option<usize> {
        let (simplex, patterns) = (&self.cover.master.simplex, self.cover.master.pattern_columns());
        let mut coverers = vec![0.0_f64; simplex.basis().len()];
        simplex
            .free_columns()
            .iter()
            .flat_map(|&column| simplex.rows_of(column))
            .for_each(|row| coverers[row] += 1.0);
        self.cutter.spend(20 * simplex.free_columns().len());
        let (draws, noise) =
            (&mut self.cutter.draws, if self.cover.is_mix_open { NOISE } else { 0.0 });
        let merit = |&column: &usize| {
            let (part, (least, most)) = (simplex.value(column).fract(), simplex.bounds(column));
            let rows = simplex.rows_of(column).filter(|&row| simplex.dual(row) > 0.0);
            let fewest = rows.map(|row| coverers[row]).fold(1e9, f64::min);
            (patterns.contains(&column) && least < most && (WHOLE..1.0 - WHOLE).contains(&part))
                .then(|| ((part + noise * draws.share()) / fewest.sqrt(), column))
        };
        simplex
            .basis()
            .iter()
            .filter_map(merit)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }

    /// Keeps the LP's solution if it is a plan, and a better one.
    fn take_solution(&mut self) -> bool {
        let mut partial = Partial::empty(self.material);
        for (column, sheets) in self.cover.master.usage() {
            partial.cut(column.size, &column.pattern, sheets.round() as u64);
        }
        let score = Score::of(self.material, &self.material.stock(), &partial.batches);
        let is_better = partial.is_complete() && score.overdraft == 0 && score.price < self.cutoff;
        if is_better {
            (self.best, self.cutoff) = (Some(partial.batches), score.price);
        }
        is_better
    }
}
