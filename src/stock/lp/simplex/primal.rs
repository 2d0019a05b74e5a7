//! Primal pivots with Devex pricing, for new columns beside a basis that is still feasible. They take
//! fewer steps there than dual ones, which then only check the result.

use super::{PIVOT_TOLERANCE, PRIMAL_TOLERANCE, Simplex};

/// A column enters only if its reduced cost is this far on the wrong side.
const ENTERING_TOLERANCE: f64 = 1e-10;
/// After so many pivots for each row, the dual method takes over.
const PIVOTS_PER_ROW: usize = 3;

impl Simplex {
    pub(super) fn improve(&mut self, gives_up: &mut impl FnMut(usize) -> bool) {
        self.free.clear();
        for (number, column) in
            self.columns.iter_mut().enumerate().filter(|own| own.1.upper > own.1.lower)
        {
            column.reduced = column.cost + column.shift - column.dot(&self.duals);
            self.free.push(number);
            self.work += 6 + 2 * column.entries.len();
        }
        let (rows, mut norms) = (self.rows(), vec![1.0; self.columns.len()]);
        for _ in 0..PIVOTS_PER_ROW * rows {
            let Some(entering) = self.most_promising(&norms).filter(|_| !gives_up(self.work))
            else {
                return;
            };
            let (direction, own) = (self.direction(entering), &self.columns[entering]);
            let (sign, range) = (if own.is_at_upper { -1.0 } else { 1.0 }, own.upper - own.lower);
            let blocking =
                self.first_to_block(&direction, sign).filter(|blocking| blocking.1 < range);
            let step = blocking.map_or(range, |blocking| blocking.1);
            if step.is_infinite() {
                return;
            }
            self.values
                .iter_mut()
                .zip(&direction)
                .for_each(|(value, entry)| *value -= sign * step * entry);
            let Some((place, _)) = blocking else {
                self.columns[entering].is_at_upper ^= true;
                continue;
            };
            self.values[place] = self.columns[entering].resting_value() + sign * step;
            self.columns[self.basis[place]].is_at_upper = sign * direction[place] < 0.0;
            self.reprice(place, entering, direction[place], &mut norms);
            self.exchange(place, entering, &direction);
            self.pivots_since_inversion += 1;
        }
    }

    fn most_promising(&mut self, norms: &[f64]) -> Option<usize> {
        self.work += 2 * self.free.len();
        let mut best = (0.0, None);
        for &number in &self.free {
            let column = &self.columns[number];
            let gain = if column.is_at_upper { column.reduced } else { -column.reduced };
            if gain > ENTERING_TOLERANCE
                && column.place.is_none()
                && gain * gain > best.0 * norms[number]
            {
                best = (gain * gain / norms[number], Some(number));
            }
        }
        best.1
    }

    /// Harris's ratio test: of the places that reach a bound about first, the steepest, with its step.
    fn first_to_block(&self, direction: &[f64], sign: f64) -> Option<(usize, f64)> {
        let moving =
            || (0..direction.len()).filter(|&place| direction[place].abs() > PIVOT_TOLERANCE);
        let step = |place: usize, slack: f64| {
            let (column, value) = (&self.columns[self.basis[place]], self.values[place]);
            let room = if sign * direction[place] > 0.0 {
                value - column.lower
            } else {
                column.upper - value
            };
            (room.max(0.0) + slack) / direction[place].abs()
        };
        let limit =
            moving().map(|place| step(place, PRIMAL_TOLERANCE / 4.0)).fold(f64::MAX, f64::min);
        let near = moving().filter(|&place| step(place, 0.0) <= limit);
        let place = near.max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()))?;
        Some((place, step(place, 0.0)))
    }

    /// The reduced costs and their norms once `entering` has taken `place`.
    fn reprice(&mut self, place: usize, entering: usize, pivot: f64, norms: &mut [f64]) {
        let row = &self.inverse[place * self.demands.len()..][..self.demands.len()];
        let (reduced, norm) = (self.columns[entering].reduced, norms[entering]);
        for &number in &self.free {
            let column = &mut self.columns[number];
            if column.place.is_none() || number == self.basis[place] {
                let ratio = column.dot(row) / pivot;
                column.reduced -= reduced * ratio;
                norms[number] = norms[number].max(ratio * ratio * norm);
                self.work += 4 + column.entries.len();
            }
        }
    }
}
