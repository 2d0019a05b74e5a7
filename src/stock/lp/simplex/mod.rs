//! A simplex for small covering LPs: minimise c·x with A·x ≥ b and every x between finite bounds.
//!
//! With finite bounds any basis is dual feasible once each other column sits at the right one. So
//! the dual method serves any change, though new columns alone get primal pivots first. The basis
//! inverse is kept whole, which gives exact steepest-edge weights for the price of its update.
//!
//! `microlp` cannot add a column to a solved LP, which column generation does all the time.

mod primal;
mod reshaping;

use smallvec::SmallVec;

const PRIMAL_TOLERANCE: f64 = 1e-8;
const DUAL_TOLERANCE: f64 = 1e-12;
const PIVOT_TOLERANCE: f64 = 1e-8;
/// Costs are raised by up to this, each differently, so that ties do not stall the method.
const PERTURBATION: f64 = 2e-9;

#[derive(Clone)]
struct Column {
    entries: SmallVec<[(u32, f64); 4]>,
    cost: f64,
    shift: f64,
    lower: f64,
    upper: f64,
    /// Stale while the column is fixed.
    reduced: f64,
    is_at_upper: bool,
    /// Its place in the basis.
    place: Option<u32>,
}

impl Column {
    fn dot(&self, vector: &[f64]) -> f64 {
        self.entries.iter().map(|&(row, entry)| entry * vector[row as usize]).sum()
    }

    fn resting_value(&self) -> f64 {
        if self.is_at_upper { self.upper } else { self.lower }
    }
}

/// The first columns are the rows' surpluses.
#[derive(Clone)]
pub(crate) struct Simplex {
    demands: Vec<f64>,
    columns: Vec<Column>,
    basis: Vec<usize>,
    /// Row by row.
    inverse: Vec<f64>,
    /// The squared length of each row of the inverse.
    weights: Vec<f64>,
    values: Vec<f64>,
    duals: Vec<f64>,
    /// The columns that are not fixed.
    free: Vec<usize>,
    pivots_since_inversion: usize,
    /// Whether nothing but columns has been added since a solve that reached the optimum.
    is_feasible: bool,
    work: usize,
}

impl Simplex {
    pub fn new(demands: Vec<f64>) -> Self {
        let rows = demands.len();
        let (columns, basis, inverse, weights, free) = Default::default();
        let (values, duals) = (vec![0.0; rows], vec![0.0; rows]);
        let mut simplex = Self {
            demands,
            columns,
            basis,
            inverse,
            weights,
            values,
            duals,
            free,
            pivots_since_inversion: 0,
            is_feasible: false,
            work: 0,
        };
        for row in 0..rows {
            simplex.add([(row, -1.0)], 0.0, f64::INFINITY);
        }
        simplex.reset_basis();
        simplex
    }

    /// Adds a column from 0 to `upper`, and returns its number.
    pub fn add(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
        cost: f64,
        upper: f64,
    ) -> usize {
        let entries = entries.into_iter().map(|(row, entry)| (row as u32, entry)).collect();
        let spread = (self.columns.len() as f64 * 0.618_033_988_749_895).fract();
        let shift = if upper.is_finite() { PERTURBATION * (0.1 + 0.9 * spread) } else { 0.0 };
        self.columns.push(Column {
            entries,
            cost,
            shift,
            lower: 0.0,
            upper,
            reduced: 0.0,
            is_at_upper: false,
            place: None,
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
        (self.demands[row], self.is_feasible) = (demand, false);
    }

    pub fn set_cost(&mut self, column: usize, cost: f64) {
        (self.columns[column].cost, self.is_feasible) = (cost, false);
    }

    pub fn is_basic(&self, column: usize) -> bool {
        self.columns[column].place.is_some()
    }

    pub fn bounds(&self, column: usize) -> (f64, f64) {
        (self.columns[column].lower, self.columns[column].upper)
    }

    pub fn set_bounds(&mut self, column: usize, (lower, upper): (f64, f64)) {
        (self.columns[column].lower, self.columns[column].upper) = (lower, upper);
        self.is_feasible = false;
    }

    pub fn value(&self, column: usize) -> f64 {
        let column = &self.columns[column];
        column.place.map_or(column.resting_value(), |place| self.values[place as usize])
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

    pub fn entries(&self, column: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.columns[column].entries.iter().map(|&(row, entry)| (row as usize, entry))
    }

    pub fn rows_of(&self, column: usize) -> impl Iterator<Item = usize> + '_ {
        self.columns[column].entries.iter().map(|entry| entry.0 as usize)
    }

    pub fn reduced_cost(&self, column: usize) -> f64 {
        self.columns[column].cost - self.columns[column].dot(&self.duals)
    }

    pub fn objective(&self) -> f64 {
        (0..self.columns.len()).map(|column| self.columns[column].cost * self.value(column)).sum()
    }

    /// The work since this was last asked.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Pivots until the optimum, and returns true, or until `gives_up` on seeing the work.
    pub fn solve(&mut self, mut gives_up: impl FnMut(usize) -> bool) -> bool {
        if std::mem::take(&mut self.is_feasible) {
            self.improve(&mut gives_up);
            if self.is_worn() {
                self.invert();
            }
        }
        self.refresh();
        let mut candidates = Vec::new();
        for _ in 0..200 + 50 * self.demands.len() {
            let Some((place, excess)) = self.most_infeasible() else {
                self.is_feasible = true;
                return true;
            };
            if gives_up(self.work) {
                return false;
            }
            if !self.pivot_on(place, excess, &mut candidates) {
                if self.pivots_since_inversion == 0 {
                    return false;
                }
                self.pivots_since_inversion = usize::MAX;
            }
            if self.is_worn() {
                self.invert();
                self.refresh();
            }
        }
        false
    }

    /// Whether the inverse has gathered enough error to be built anew.
    fn is_worn(&self) -> bool {
        self.pivots_since_inversion > 100 + 3 * self.demands.len()
    }

    fn reset_basis(&mut self) {
        let rows = self.demands.len();
        self.columns
            .iter_mut()
            .zip(0..)
            .for_each(|(column, at)| column.place = (at < rows as u32).then_some(at));
        (self.basis, self.weights, self.inverse) =
            ((0..rows).collect(), vec![1.0; rows], vec![0.0; rows * rows]);
        (0..rows).for_each(|row| self.inverse[row * rows + row] = -1.0);
    }

    /// Builds the inverse anew. A column that has become dependent gives way to a surplus.
    fn invert(&mut self) {
        let (rows, wanted) = (self.demands.len(), std::mem::take(&mut self.basis));
        let mut stays = vec![false; rows];
        wanted.iter().filter(|&&column| column < rows).for_each(|&row| stays[row] = true);
        self.reset_basis();
        for column in wanted.into_iter().filter(|&column| column >= rows) {
            let direction = self.direction(column);
            let best = (0..rows)
                .filter(|&place| !stays[place])
                .max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()));
            if let Some(place) = best.filter(|&place| direction[place].abs() > PIVOT_TOLERANCE) {
                self.exchange(place, column, &direction);
                stays[place] = true;
            }
        }
        self.pivots_since_inversion = 0;
    }

    /// Recomputes the duals and the values, with each column at the bound that suits its cost.
    fn refresh(&mut self) {
        let rows = self.demands.len();
        self.duals.fill(0.0);
        for (row, &column) in self.inverse.chunks_exact(rows).zip(&self.basis) {
            let cost = self.columns[column].cost + self.columns[column].shift;
            self.duals.iter_mut().zip(row).for_each(|(dual, entry)| *dual += cost * entry);
        }
        let mut left = self.demands.clone();
        self.free.clear();
        for (number, column) in self.columns.iter_mut().enumerate() {
            if column.upper > column.lower {
                self.free.push(number);
                column.reduced = column.cost + column.shift - column.dot(&self.duals);
                if column.reduced.abs() > 1e-10 {
                    column.is_at_upper = column.reduced < 0.0 && column.upper.is_finite();
                }
                self.work += 2 * column.entries.len();
            }
            if column.place.is_none() && column.resting_value() != 0.0 {
                let value = column.resting_value();
                column.entries.iter().for_each(|&(row, entry)| left[row as usize] -= entry * value);
            }
        }
        for (value, row) in self.values.iter_mut().zip(self.inverse.chunks_exact(rows)) {
            *value = dot(row, &left);
        }
        self.work += rows * rows + 8 * self.columns.len();
    }

    /// The place that is furthest outside its bounds for its weight, and by how much it is above them.
    fn most_infeasible(&self) -> Option<(usize, f64)> {
        let excess = |place: usize| {
            let (column, value) = (&self.columns[self.basis[place]], self.values[place]);
            (value - column.upper).max(0.0) + (value - column.lower).min(0.0)
        };
        let outside = (0..self.basis.len())
            .map(|place| (place, excess(place)))
            .filter(|entry| entry.1.abs() > PRIMAL_TOLERANCE);
        let merit = |&(place, excess): &(usize, f64)| excess * excess / self.weights[place];
        outside.max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }

    fn direction(&mut self, column: usize) -> Vec<f64> {
        self.work += self.basis.len() * self.columns[column].entries.len();
        self.inverse
            .chunks_exact(self.basis.len())
            .map(|row| self.columns[column].dot(row))
            .collect()
    }

    /// One step that moves the column at `place` to its bound. False if no column can enter.
    fn pivot_on(&mut self, place: usize, excess: f64, slopes: &mut Vec<(usize, f64)>) -> bool {
        let (rows, sign) = (self.basis.len(), excess.signum());
        let row = self.inverse[place * rows..][..rows].to_vec();
        slopes.clear();
        for &number in &self.free {
            let column = &self.columns[number];
            let slope = if column.place.is_none() { sign * column.dot(&row) } else { 0.0 };
            slopes.extend((slope.abs() > 1e-13).then_some((number, slope)));
            self.work += 6 + column.entries.len();
        }
        let Some((entering, slope, flips)) = self.choose_entering(slopes, excess.abs()) else {
            return false;
        };
        let step = (self.columns[entering].reduced / slope).max(0.0);
        slopes.iter().for_each(|&(number, slope)| self.columns[number].reduced -= step * slope);
        self.duals.iter_mut().zip(&row).for_each(|(dual, entry)| *dual += sign * step * entry);
        for number in flips {
            let column = &mut self.columns[number];
            let change =
                (column.upper - column.lower) * if column.is_at_upper { -1.0 } else { 1.0 };
            column.is_at_upper = !column.is_at_upper;
            let direction = self.direction(number);
            self.values
                .iter_mut()
                .zip(direction)
                .for_each(|(value, entry)| *value -= change * entry);
        }
        let direction = self.direction(entering);
        let leaving = &mut self.columns[self.basis[place]];
        (leaving.is_at_upper, leaving.reduced) = (sign > 0.0, -sign * step);
        let change = (self.values[place] - leaving.resting_value()) / direction[place];
        self.values.iter_mut().zip(&direction).for_each(|(value, entry)| *value -= change * entry);
        self.values[place] = self.columns[entering].resting_value() + change;
        self.exchange(place, entering, &direction);
        self.pivots_since_inversion += 1;
        true
    }

    /// The ratio test: the entering column with its slope, and the columns that go to their other
    /// bound because even that does not remove the `excess`. Of near ties it takes the steepest.
    fn choose_entering(
        &self,
        slopes: &[(usize, f64)],
        mut excess: f64,
    ) -> Option<(usize, f64, Vec<usize>)> {
        let blocks = |&&(number, slope): &&(usize, f64)| {
            slope * if self.columns[number].is_at_upper { -1.0 } else { 1.0 } > PIVOT_TOLERANCE
        };
        let ratio = |&(number, slope): &(usize, f64)| {
            ((self.columns[number].reduced / slope).max(0.0), number, slope)
        };
        let (mut blocking, mut flips): (Vec<_>, _) =
            (slopes.iter().filter(blocks).map(ratio).collect(), Vec::new());
        loop {
            let limit = blocking
                .iter()
                .map(|entry| entry.0 + DUAL_TOLERANCE / entry.2.abs())
                .fold(f64::MAX, f64::min);
            let near = blocking.iter().enumerate().filter(|(_, entry)| entry.0 <= limit);
            let (at, &(_, number, slope)) =
                near.max_by(|a, b| a.1.2.abs().total_cmp(&b.1.2.abs()))?;
            excess -= slope.abs() * (self.columns[number].upper - self.columns[number].lower);
            if excess <= PRIMAL_TOLERANCE || blocking.len() == 1 || flips.len() == 32 {
                return Some((number, slope, flips));
            }
            flips.push(number);
            blocking.swap_remove(at);
        }
    }

    fn exchange(&mut self, place: usize, entering: usize, direction: &[f64]) {
        let rows = self.basis.len();
        let pivot_row: Vec<f64> = self.inverse[place * rows..][..rows]
            .iter()
            .map(|entry| entry / direction[place])
            .collect();
        for (at, row) in self
            .inverse
            .chunks_exact_mut(rows)
            .enumerate()
            .filter(|(at, _)| direction[*at].abs() > 1e-14)
        {
            if at == place {
                row.copy_from_slice(&pivot_row);
            } else {
                row.iter_mut()
                    .zip(&pivot_row)
                    .for_each(|(entry, pivot)| *entry -= direction[at] * pivot);
            }
            self.weights[at] = dot(row, row).max(1e-12);
            self.work += 10 + rows * 2 / 3;
        }
        self.columns[self.basis[place]].place = None;
        (self.basis[place], self.columns[entering].place) = (entering, Some(place as u32));
    }
}

/// In four sums, which the compiler can keep in one vector.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a
        .iter()
        .zip(b)
        .fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
