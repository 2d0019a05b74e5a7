//! Branch and bound for the cheapest plan out of given patterns. It first fixes the mix, which is the
//! number of sheets of each size, and then branches on patterns. It prunes only by
//! [`Simplex::bound`], so an error of the LP costs time and never a plan.

use std::collections::BTreeSet;

use crate::problem::Batch;
use crate::stock::cutter::Cutter;
use crate::stock::draft::Partial;
use crate::stock::group::Group;
use crate::stock::lp::{Master, Simplex};

const WHOLE: f64 = 1e-6;

pub(in crate::stock) struct Cover {
    master: Master,
    start: Partial,
    /// The mixes that have no plan.
    refuted: BTreeSet<Vec<u64>>,
    /// The nodes that one mix gets before the next has its turn.
    nodes: u64,
}

pub(in crate::stock) struct Covered {
    pub best: Option<Vec<Batch>>,
    /// No plan out of these patterns has a lower price.
    pub bound: u128,
}

/// One run's state.
struct Search<'a, 'c> {
    cover: &'a mut Cover,
    group: &'a Group,
    cutter: &'a mut Cutter<'c>,
    end: u64,
    /// The most that a plan of interest costs.
    limit: u128,
    best: Option<Vec<Batch>>,
    /// The least price that a part of the search which was left open could have.
    open: u128,
    /// Earlier bounds of columns, to go back to.
    trail: Vec<(usize, (f64, f64))>,
}

impl Cover {
    pub fn new<'a>(
        group: &Group,
        cutter: &mut Cutter,
        start: Partial,
        columns: impl Iterator<Item = &'a Batch>,
    ) -> Self {
        let mut master = Master::new(group, &start);
        columns.for_each(|column| _ = master.add(column.size, &column.pattern));
        cutter.spend(800 * master.columns().len());
        let nodes = 20 + 2 * master.simplex.basis().len() as u64;
        Self { master, start, refuted: BTreeSet::new(), nodes }
    }

    /// Looks for plans of at most the price `limit`, until the work `end`. Each round gives every mix
    /// more nodes.
    pub fn search(&mut self, group: &Group, cutter: &mut Cutter, limit: u128, end: u64) -> Covered {
        let mut search = Search {
            cover: self,
            group,
            cutter,
            end,
            limit,
            best: None,
            open: 0,
            trail: Vec::new(),
        };
        let mut bound = 0;
        while search.cover.master.counts_sheets()
            && bound <= search.limit
            && !search.cutter.is_past(end)
        {
            search.open = u128::MAX;
            search.mixes(&mut Vec::new(), 0);
            bound = bound.max(search.open.min(search.limit + 1));
            if !search.cutter.is_past(end) {
                search.cover.nodes = search.cover.nodes.saturating_mul(3);
            }
            if search.best.as_ref().is_some_and(|best| {
                Partial { batches: best.clone(), ..search.cover.start.clone() }.price(group) == 0
            }) {
                break;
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

    /// Solves the LP. Returns how far its bound is below `price`, in the LP's terms.
    fn room_below(&mut self, price: u128) -> f64 {
        self.cover.master.solve(self.cutter, self.end);
        price as f64 / self.cover.master.scale() * (1.0 + 1e-14) - self.simplex().bound()
    }

    /// Goes through the mixes that start with `mix`, which costs `price`, outwards from the LP's own.
    fn mixes(&mut self, mix: &mut Vec<u64>, price: u128) {
        let Some(size) = self.group.sizes.get(mix.len()) else { return self.decide(mix, price) };
        let (column, mark) = (self.cover.master.sheets_column(mix.len()), self.trail.len());
        let (_, most) = self.simplex().bounds(column);
        if self.room_below(self.limit) < 0.0 {
            return;
        }
        let middle = (self.simplex().value(column) - WHOLE).ceil().clamp(0.0, most) as i64;
        // For each side: its next count, until no count from there on can be within the limit.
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
            let (sheets, price) = (count as f64, price + count as u128 * u128::from(size.price));
            self.restrict(column, if turn == 0 { (sheets, most) } else { (0.0, sheets) });
            if (turn == 1 || price <= self.limit) && self.room_below(self.limit) >= 0.0 {
                sides[turn] = Some(if turn == 0 { count + 1 } else { count - 1 });
                self.restrict(column, (sheets, sheets));
                mix.push(count as u64);
                self.mixes(mix, price);
                mix.pop();
            }
            self.undo(mark);
        }
    }

    fn decide(&mut self, mix: &[u64], price: u128) {
        if price > self.limit || self.cover.refuted.contains(mix) {
            return;
        }
        let mark = self.trail.len();
        match self.branch_on_patterns(mix, price) {
            Some(Some(batches)) => {
                (self.best, self.limit, self.open) =
                    (Some(batches), price.saturating_sub(1), self.open.min(price))
            }
            Some(None) => _ = self.cover.refuted.insert(mix.to_vec()),
            None => self.open = self.open.min(price),
        }
        self.undo(mark);
    }

    /// A plan within the mix, or that there is none; `None` if the search was cut short.
    fn branch_on_patterns(&mut self, mix: &[u64], price: u128) -> Option<Option<Vec<Batch>>> {
        // `(trail length, column, most sheets)` of the branches that wait.
        let mut waiting: Vec<(usize, usize, f64)> = Vec::new();
        for _ in 0..self.cover.nodes {
            let room = self.room_below(price);
            if self.cutter.is_past(self.end) {
                return None;
            }
            if room < 0.0 {
                let Some((mark, column, most)) = waiting.pop() else { return Some(None) };
                self.undo(mark);
                let (least, _) = self.simplex().bounds(column);
                self.restrict(column, (least, most));
                continue;
            }
            let Some(column) = self.fractional_column() else { return self.rounded(mix).map(Some) };
            let below = self.simplex().value(column).floor();
            self.fix_by_reduced_cost(room, column);
            let (least, most) = self.simplex().bounds(column);
            let below = below.clamp(least, most - 1.0);
            waiting.push((self.trail.len(), column, below));
            self.restrict(column, (below + 1.0, most));
        }
        None
    }

    /// Each further sheet of a pattern raises the bound by its reduced cost.
    fn fix_by_reduced_cost(&mut self, room: f64, except: usize) {
        let patterns = self.cover.master.pattern_columns();
        for column in self.simplex().free_columns().to_vec() {
            let (reduced, (least, most)) =
                (self.simplex().reduced_cost(column) - 1e-11, self.simplex().bounds(column));
            let allowed = least + (room / reduced * (1.0 + 1e-9)).floor();
            if patterns.contains(&column) && column != except && reduced > 0.0 && allowed < most {
                self.restrict(column, (least, allowed));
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
        let merit = |&column: &usize| {
            let (part, (least, most)) = (simplex.value(column).fract(), simplex.bounds(column));
            let rows = simplex.rows_of(column).filter(|&row| simplex.dual(row) > 0.0);
            let fewest = rows.map(|row| coverers[row]).fold(1e9, f64::min);
            (patterns.contains(&column) && least < most && (WHOLE..1.0 - WHOLE).contains(&part))
                .then(|| (part / fewest.sqrt(), column))
        };
        simplex
            .basis()
            .iter()
            .filter_map(merit)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }

    /// The LP's solution, if it is a plan within the mix.
    fn rounded(&self, mix: &[u64]) -> Option<Vec<Batch>> {
        let (mut partial, mut used) = (self.cover.start.clone(), vec![0; mix.len()]);
        for (column, sheets) in self.cover.master.usage() {
            partial.cut(column.size, &column.pattern, sheets.round() as u64);
            used[column.size] += sheets.round() as u64;
        }
        (partial.is_complete() && used.iter().zip(mix).all(|(used, most)| used <= most))
            .then_some(partial.batches)
    }
}
