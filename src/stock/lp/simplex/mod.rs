//! A revised simplex for small covering LPs: minimise c·x with A·x ≥ b and every x between finite bounds.
//!
//! With finite bounds, any basis is dual feasible once each other column rests at the bound that suits its reduced
//! cost. So the dual method serves any change, though new columns alone get primal pivots first. The inverse of the
//! basis is kept whole, which gives exact steepest-edge weights for the price of its update.
//!
//! `microlp` cannot add a column to a solved LP, which column generation does all the time.

mod inverse;
mod pivots;
mod reshaping;
mod sparse;

use std::ops::Range;

use crate::oracle::Oracle;
use inverse::Inverse;
pub(crate) use sparse::Entry;
use sparse::{BLOCK, Block, dot, padded};

/// A value may be this far outside its bounds.
const PRIMAL_TOLERANCE: f64 = 1e-8;
/// A column moves for its reduced cost only if that is this far on the wrong side of 0.
const DUAL_TOLERANCE: f64 = 1e-10;
/// No smaller entry is pivoted on.
const PIVOT_TOLERANCE: f64 = 1e-8;
/// Costs are raised by up to this much, each differently, so that ties do not stall the method.
const PERTURBATION: f64 = 2e-9;
/// The inverse is built anew once it gives a basic column a reduced cost above this share of the largest dual.
const MOST_ERROR: f64 = 1e-11;

#[derive(Clone, Copy)]
pub(crate) struct ColumnBounds {
    pub lower: f64,
    pub upper: f64,
}

struct Column {
    /// Where its entries are in the simplex's list.
    span: Range<usize>,
    cost: f64,
    perturbation: f64,
    bounds: ColumnBounds,
    /// Its place in the basis.
    place: Option<usize>,
    /// The way that it can move: 1 from its lower bound, -1 from its upper one, and 0 in the basis.
    heading: f64,
    /// It is stale while the column is fixed.
    reduced_cost: f64,
    /// Its entry in the pivot row during dual pivots, and its reference weight during primal ones.
    scratch: f64,
}

impl Column {
    /// Its value outside the basis.
    fn resting_value(&self) -> f64 {
        if self.heading < 0.0 { self.bounds.upper } else { self.bounds.lower }
    }

    fn blocks<'a>(&self, entries: &'a [Entry]) -> &'a [Block] {
        let (blocks, _) = entries.as_chunks();
        &blocks[self.span.start / BLOCK..self.span.end.div_ceil(BLOCK)]
    }

    fn range(&self) -> f64 {
        self.bounds.upper - self.bounds.lower
    }
}

/// The first columns are the rows' surpluses.
pub(crate) struct Simplex {
    demands: Vec<f64>,
    columns: Vec<Column>,
    /// The entries of all columns, one column after the other. Each is padded with zeros to whole blocks.
    entries: Vec<Entry>,
    /// The column in each place, and its value.
    basis: Vec<usize>,
    values: Vec<f64>,
    inverse: Inverse,
    duals: Vec<f64>,
    /// The columns that are not fixed.
    free: Vec<usize>,
    /// The inverse times the column that is moving.
    direction: Vec<f64>,
    /// Whether the inverse has had a pivot since it was built.
    is_updated: bool,
    /// Whether nothing but columns has been added since a solve that reached the optimum.
    is_feasible: bool,
    work: usize,
}

impl Simplex {
    pub fn new(demands: Vec<f64>) -> Self {
        let rows = demands.len();
        let mut simplex = Self {
            demands,
            columns: Vec::new(),
            entries: Vec::new(),
            basis: Vec::new(),
            values: vec![0.0; rows],
            inverse: Inverse::new(1, |_, _| {}),
            duals: vec![0.0; rows],
            free: Vec::new(),
            direction: Vec::new(),
            is_updated: false,
            is_feasible: false,
            work: 0,
        };
        for row in 0..rows {
            simplex.add([Entry::new(row, -1.0)], 0.0, f64::INFINITY);
        }
        simplex.invert();
        simplex
    }

    /// Adds a column from 0 to `upper`, and returns its number.
    pub fn add(
        &mut self,
        entries: impl IntoIterator<Item = Entry>,
        cost: f64,
        upper: f64,
    ) -> usize {
        let start = self.entries.len();
        self.entries.extend(entries);
        let span = padded(&mut self.entries, start);
        // Multiples of the golden ratio spread evenly.
        let spread = (self.columns.len() as f64 * 0.618_033_988_749_895).fract();
        self.columns.push(Column {
            span,
            cost,
            perturbation: if upper.is_finite() { PERTURBATION * (0.1 + 0.9 * spread) } else { 0.0 },
            bounds: ColumnBounds { lower: 0.0, upper },
            place: None,
            heading: 1.0,
            reduced_cost: 0.0,
            scratch: 0.0,
        });
        self.columns.len() - 1
    }

    pub fn rows(&self) -> usize {
        self.demands.len()
    }

    pub fn demand(&self, row: usize) -> f64 {
        self.demands[row]
    }

    pub fn set_demand(&mut self, row: usize, demand: f64) {
        self.demands[row] = demand;
        self.is_feasible = false;
    }

    pub fn set_cost(&mut self, column: usize, cost: f64) {
        self.columns[column].cost = cost;
        self.is_feasible = false;
    }

    pub fn bounds(&self, column: usize) -> ColumnBounds {
        self.columns[column].bounds
    }

    pub fn set_bounds(&mut self, column: usize, bounds: ColumnBounds) {
        self.columns[column].bounds = bounds;
        self.is_feasible = false;
    }

    pub fn is_basic(&self, column: usize) -> bool {
        self.columns[column].place.is_some()
    }

    pub fn value(&self, column: usize) -> f64 {
        let column = &self.columns[column];
        column.place.map_or(column.resting_value(), |place| self.values[place])
    }

    pub fn dual(&self, row: usize) -> f64 {
        self.duals[row].max(0.0)
    }

    pub fn basis(&self) -> &[usize] {
        &self.basis
    }

    /// The columns that were not fixed at the last solve.
    pub fn free_columns(&self) -> &[usize] {
        &self.free
    }

    pub fn entries(&self, column: usize) -> &[Entry] {
        &self.entries[self.columns[column].span.clone()]
    }

    pub fn reduced_cost(&self, column: usize) -> f64 {
        let column = &self.columns[column];
        column.cost - dot(column.blocks(&self.entries), &self.duals)
    }

    pub fn objective(&self) -> f64 {
        (0..self.columns.len()).map(|column| self.columns[column].cost * self.value(column)).sum()
    }

    /// Pivots until the optimum, and returns true, or until the oracle's work has reached `end`.
    pub fn solve(&mut self, oracle: &mut Oracle, end: u64) -> bool {
        let is_solved = self.pivot_until(|work| oracle.is_past(end.saturating_sub(work as u64)));
        oracle.spend(std::mem::take(&mut self.work));
        is_solved
    }

    fn pivot_until(&mut self, gives_up: impl Fn(usize) -> bool) -> bool {
        if std::mem::take(&mut self.is_feasible) {
            self.primal_pivots(&gives_up);
        }
        self.refresh();
        for pivots in 1..200 + 50 * self.rows() {
            let Some(place) = self.most_infeasible() else {
                self.is_feasible = true;
                return true;
            };
            if gives_up(self.work) {
                return false;
            }
            if !self.dual_pivot(place) {
                // Every LP here has a solution, so rounding errors are to blame.
                if !self.is_updated {
                    return false;
                }
                self.invert();
                self.refresh();
            } else if pivots % (100 + self.rows()) == 0 {
                self.refresh();
            }
        }
        false
    }

    /// Builds the inverse anew. A column that has become dependent gives way to a surplus.
    fn invert(&mut self) {
        let rows = self.rows();
        let mut wanted = std::mem::replace(&mut self.basis, (0..rows).collect());
        let mut is_taken = Vec::from_iter((0..rows).map(|surplus| self.is_basic(surplus)));
        wanted.retain(|&column| column >= rows);
        // Short columns first keep the inverse sparse for longer.
        wanted.sort_by_key(|&column| self.columns[column].span.len());
        for &column in &wanted {
            self.columns[column].place = None;
            self.columns[column].heading = 1.0;
        }
        for (place, surplus) in self.columns[..rows].iter_mut().enumerate() {
            surplus.place = Some(place);
            surplus.heading = 0.0;
        }
        self.inverse = Inverse::new(rows, |place, row| row[place] = -1.0);
        for column in wanted {
            self.find_direction(column);
            let size = |place: usize| self.direction[place].abs();
            let open = (0..rows).filter(|&place| !is_taken[place] && size(place) > PIVOT_TOLERANCE);
            if let Some(place) = open.max_by(|&a, &b| size(a).total_cmp(&size(b))) {
                self.exchange(place, column, 1.0);
                is_taken[place] = true;
            }
        }
        self.is_updated = false;
    }

    /// Recomputes the duals and the values, with each column at the bound that suits its reduced cost.
    fn refresh(&mut self) {
        let cost = |column: &Column| column.cost + column.perturbation;
        self.inverse.combine_rows(|place| cost(&self.columns[self.basis[place]]), &mut self.duals);
        self.price_columns();
        let largest =
            |numbers: &mut dyn Iterator<Item = f64>| numbers.map(f64::abs).fold(0.0, f64::max);
        let error = |&column: &usize| self.reduced_cost(column) + self.columns[column].perturbation;
        let scale = largest(&mut self.duals.iter().copied()).max(1.0);
        if self.is_updated && largest(&mut self.basis.iter().map(error)) > MOST_ERROR * scale {
            self.invert();
            return self.refresh();
        }
        // The direction is idle, so it holds the demands that the basis must cover.
        let uncovered = &mut self.direction;
        uncovered.clone_from(&self.demands);
        uncovered.resize(self.inverse.stride(), 0.0);
        for column in self.columns.iter_mut().filter(|column| column.place.is_none()) {
            if column.heading * column.reduced_cost < -DUAL_TOLERANCE && column.range().is_finite()
            {
                column.heading = -column.heading;
            }
            let value = column.resting_value();
            if value != 0.0 {
                for entry in &self.entries[column.span.clone()] {
                    uncovered[entry.row] -= entry.value * value;
                }
            }
        }
        self.inverse.times_dense(uncovered, &mut self.values);
        self.work += self.basis.len() * (2 * self.inverse.row_work() + 10) + 3 * self.columns.len();
    }

    /// Lists the free columns, and gives them their reduced costs.
    fn price_columns(&mut self) {
        self.free.clear();
        for (number, column) in self.columns.iter_mut().enumerate() {
            if column.range() > 0.0 {
                let worth = dot(column.blocks(&self.entries), &self.duals);
                column.reduced_cost = column.cost + column.perturbation - worth;
                self.free.push(number);
                self.work += 3 + column.span.len();
            }
        }
    }

    fn find_direction(&mut self, column: usize) {
        let blocks = self.columns[column].blocks(&self.entries);
        self.inverse.times_sparse(blocks, &mut self.direction);
        self.work += self.basis.len() * (4 + 3 * blocks.len());
    }

    /// Gives `place` to the column whose direction has been found. The column that leaves gets `heading`.
    fn exchange(&mut self, place: usize, entering: usize, heading: f64) {
        self.work += self.inverse.pivot(place, &self.direction);
        self.is_updated = true;
        let leaving = std::mem::replace(&mut self.basis[place], entering);
        self.columns[leaving].place = None;
        self.columns[leaving].heading = heading;
        self.columns[entering].place = Some(place);
        self.columns[entering].heading = 0.0;
    }
}
