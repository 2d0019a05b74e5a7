//! The pivots of the dual and the primal method. None of them allocates.
//!
//! Both ratio tests add a tolerance to each distance before they divide it, after Harris. Of near ties they then take
//! the largest pivot, and nothing else is overrun by more than that tolerance.

use super::{Column, DUAL_TOLERANCE, PIVOT_TOLERANCE, PRIMAL_TOLERANCE, Simplex, dot};

/// The dual ratio test may push a reduced cost this far past 0.
const DUAL_OVERRUN: f64 = 1e-12;
/// After this many primal pivots for each row, the dual method takes over.
const PRIMAL_PIVOTS_PER_ROW: usize = 3;

/// The candidate with the least ratio so far. Offers are compared without a division.
struct LeastRatio {
    candidate: Option<usize>,
    ratio: f64,
}

impl LeastRatio {
    const NONE: Self = Self { candidate: None, ratio: 1e100 };

    /// The numerator is positive. The offer counts only if the denominator is above `least`.
    #[inline(always)]
    fn offer(&mut self, candidate: usize, numerator: f64, denominator: f64, least: f64) {
        if numerator < self.ratio * denominator && denominator > least {
            *self = Self { candidate: Some(candidate), ratio: numerator / denominator };
        }
    }

    /// Offers a column by Harris's Devex rule: the largest squared gain for its weight wins.
    #[inline(always)]
    fn offer_to_primal(&mut self, number: usize, column: &Column) {
        let gain = -column.heading * column.reduced_cost;
        self.offer(number, column.scratch, gain * gain.abs(), DUAL_TOLERANCE * DUAL_TOLERANCE);
    }
}

impl Simplex {
    /// How far the value in a place is above its upper bound. It is negative below the lower one.
    fn excess(&self, place: usize) -> f64 {
        let bounds = self.columns[self.basis[place]].bounds;
        let value = self.values[place];
        (value - bounds.upper).max(0.0) + (value - bounds.lower).min(0.0)
    }

    /// Moves the column whose direction has been found by `change`, and the basis with it.
    fn shift_values(&mut self, change: f64) {
        for (value, entry) in self.values.iter_mut().zip(&self.direction) {
            *value -= change * entry;
        }
    }

    /// The place that is furthest outside its bounds for its steepest-edge weight.
    pub(super) fn most_infeasible(&self) -> Option<usize> {
        let mut best = LeastRatio::NONE;
        for (place, &weight) in self.inverse.weights.iter().enumerate() {
            best.offer(place, weight, self.excess(place).powi(2), PRIMAL_TOLERANCE.powi(2));
        }
        best.candidate
    }

    /// Takes the column in `place` to the bound that it breaks. Returns false if no column can enter.
    pub(super) fn dual_pivot(&mut self, place: usize) -> bool {
        let sign = self.excess(place).signum();
        let row = self.inverse.row(place);
        let mut first = LeastRatio::NONE;
        let mut work = 0;
        for &number in &self.free {
            let column = &mut self.columns[number];
            column.scratch = sign * dot(column.blocks(&self.entries), row);
            let distance = (column.heading * column.reduced_cost).max(0.0) + DUAL_OVERRUN;
            first.offer(number, distance, column.heading * column.scratch, PIVOT_TOLERANCE);
            work += 5 + column.span.len() / 2;
        }
        self.work += work;
        let Some(entering) = first.candidate else { return false };
        let step = (self.columns[entering].reduced_cost / self.columns[entering].scratch).max(0.0);
        for &number in &self.free {
            let column = &mut self.columns[number];
            column.reduced_cost -= step * column.scratch;
        }
        for (dual, entry) in self.duals.iter_mut().zip(self.inverse.row(place)) {
            *dual += sign * step * entry;
        }
        self.find_direction(entering);
        let change = self.excess(place) / self.direction[place];
        self.shift_values(change);
        self.values[place] = self.columns[entering].resting_value() + change;
        self.exchange(place, entering, -sign);
        true
    }

    /// Brings new columns into a basis that is still feasible, which takes fewer pivots than the dual method would.
    /// The duals are stale afterwards.
    pub(super) fn primal_pivots(&mut self, gives_up: &impl Fn(usize) -> bool) {
        self.price_columns();
        let mut best = LeastRatio::NONE;
        for &number in &self.free {
            self.columns[number].scratch = 1.0;
            best.offer_to_primal(number, &self.columns[number]);
        }
        let mut next = best.candidate;
        for _ in 0..PRIMAL_PIVOTS_PER_ROW * self.rows() {
            let Some(entering) = next.filter(|_| !gives_up(self.work)) else { return };
            next = self.primal_pivot(entering);
        }
    }

    /// Moves a column as far as it can go, and returns the next one to move.
    fn primal_pivot(&mut self, entering: usize) -> Option<usize> {
        self.find_direction(entering);
        let heading = self.columns[entering].heading;
        let distance = |place: usize| {
            let bounds = self.columns[self.basis[place]].bounds;
            let bound =
                if heading * self.direction[place] > 0.0 { bounds.lower } else { bounds.upper };
            ((self.values[place] - bound) * (heading * self.direction[place]).signum()).max(0.0)
        };
        let mut first = LeastRatio::NONE;
        for (place, entry) in self.direction.iter().enumerate() {
            first.offer(
                place,
                distance(place) + PRIMAL_TOLERANCE / 4.0,
                entry.abs(),
                PIVOT_TOLERANCE,
            );
        }
        // A column that would reach its other bound first is left to the dual method.
        let place = first.candidate.filter(|_| first.ratio < self.columns[entering].range())?;
        let pivot = self.direction[place];
        let change = heading * distance(place) / pivot.abs();
        self.shift_values(change);
        self.values[place] = self.columns[entering].resting_value() + change;

        let Column { reduced_cost, scratch: weight, .. } = self.columns[entering];
        self.columns[self.basis[place]].scratch = 1.0;
        self.exchange(place, entering, (heading * pivot).signum());
        let row = self.inverse.row(place);
        let mut best = LeastRatio::NONE;
        let mut work = 0;
        for &number in &self.free {
            let column = &mut self.columns[number];
            let entry = dot(column.blocks(&self.entries), row);
            column.reduced_cost -= reduced_cost * entry;
            column.scratch = column.scratch.max(entry * entry * weight);
            best.offer_to_primal(number, column);
            work += 4 + column.span.len() / 2;
        }
        self.work += work;
        best.candidate
    }
}
