//! The cutting-plane model of the bound, which the bundle method minimises at each step.
//!
//! A relaxed pattern has *components* that are chosen independently, such as the strips of one width. Each
//! evaluation yields a best choice for each, which is kept as a *column*. The best column of each
//! component underestimates the bound at any λ. The least of that model plus a penalty for leaving the center is
//! found roughly, by shifting weight between two columns of a component at a time.

use std::ops::Range;

use crate::model::ItemType;

/// A column gets this value once it uses an item type that has been ruled out.
const WORTHLESS: f64 = -1e30;
/// The model is minimised until its error is this share of the decrease that it promises.
const MODEL_ERROR: f64 = 0.3;
/// The model gets at most this many passes for every four columns that a component may have.
const PASSES_PER_4_COLUMNS: usize = 5;

/// A demand that is priced.
pub(crate) struct Demand {
    pub value: i64,
    pub pieces: u64,
    pub multiplier: i64,
    /// Whether the relaxation could use more. If not, its multiplier stays 0.
    pub binds: bool,
}

/// One multiplier, with what the method knows of its demand.
#[derive(Clone, Copy)]
pub(super) struct Coordinate {
    /// The best multiplier so far.
    pub center: f64,
    /// The multiplier before it is clamped to `0..=limit`.
    unclamped: f64,
    pub multiplier: f64,
    limit: f64,
    pub demand: f64,
    /// The pieces in the weighted columns, less the inflated demand.
    pub excess: f64,
    /// How far one piece of excess moves the multiplier at step size 1.
    pub metric: f64,
    /// Scratch for the pieces of a new column, or for the difference of two columns. It is 0 between uses.
    change: f64,
}

impl Coordinate {
    /// Plain comparisons take one instruction each, which `max` and `min` do not.
    fn move_to(&mut self, unclamped: f64) {
        let positive = if unclamped > 0.0 { unclamped } else { 0.0 };
        self.unclamped = unclamped;
        self.multiplier = if positive < self.limit { positive } else { self.limit };
    }
}

/// So many pieces of the demand in a slot.
#[derive(Clone, Copy, Default, PartialEq)]
struct Term<Number = f32> {
    slot: u32,
    pieces: Number,
}

struct Column {
    terms: Range<u32>,
    value: f64,
    weight: f64,
    /// Its reduced profit at the latest multipliers.
    profit: f64,
}

impl Column {
    fn terms_in<'a>(&self, terms: &'a [Term]) -> &'a [Term] {
        &terms[self.terms.start as usize..self.terms.end as usize]
    }
}

#[derive(Default)]
struct Component {
    /// The sum of its columns' weights: the number of strips.
    mass: f64,
    columns: Vec<Column>,
}

#[derive(Default)]
pub(crate) struct CuttingPlanes {
    /// The columns of one component, beyond which those without weight make way.
    max_columns: usize,
    /// Where the terms of the column that is being added start, and its value so far.
    new_start: usize,
    new_value: f64,
    pub(super) has_new_column: bool,
    /// By slot.
    pub(super) coordinates: Vec<Coordinate>,
    /// The terms of all columns.
    terms: Vec<Term>,
    /// Scratch for the difference of two columns.
    difference: Vec<Term<f64>>,
    /// Only the first `component_count` are in use. The others keep their memory.
    components: Vec<Component>,
    component_count: usize,
    /// The value of all pieces that are still wanted.
    pub(super) wanted_value: f64,
    work: usize,
}

impl CuttingPlanes {
    pub fn with_columns(max_columns: usize) -> Self {
        Self { max_columns, ..Self::default() }
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Starts anew, with a component of each mass.
    pub(super) fn reset(
        &mut self,
        demands: impl Iterator<Item = Demand>,
        masses: impl Iterator<Item = u32>,
    ) {
        self.wanted_value = 0.0;
        self.coordinates.clear();
        self.coordinates.extend(demands.map(|Demand { value, pieces, multiplier, binds }| {
            let center = multiplier as f64;
            let demand = pieces as f64;
            let limit = if binds { value as f64 } else { 0.0 };
            self.wanted_value += value as f64 * demand;
            Coordinate {
                center,
                unclamped: center,
                multiplier: center,
                limit,
                demand,
                excess: -demand,
                metric: limit / demand,
                change: 0.0,
            }
        }));
        self.terms.clear();
        self.new_start = 0;
        self.component_count = 0;
        for mass in masses {
            if self.components.len() == self.component_count {
                self.components.push(Component::default());
            }
            let component = &mut self.components[self.component_count];
            component.mass = mass.into();
            component.columns.clear();
            self.component_count += 1;
        }
    }

    /// Adds pieces, each of this value, to the next column.
    #[inline]
    pub fn add_pieces(&mut self, slot: u32, pieces: f64, value: i64) {
        self.new_value += pieces * value as f64;
        let coordinate = &mut self.coordinates[slot as usize];
        if coordinate.limit > 0.0 {
            if coordinate.change == 0.0 {
                self.terms.push(Term { slot, pieces: 0.0 });
            }
            coordinate.change += pieces;
        }
    }

    /// Adds a whole relaxed pattern, as `(item type, pieces)`, where the slots are the item types and there is one component.
    pub fn add_pattern(
        &mut self,
        item_types: &[ItemType],
        uses: impl Iterator<Item = (usize, u64)>,
    ) {
        for (item_type, pieces) in uses {
            self.add_pieces(item_type as u32, pieces as f64, item_types[item_type].value);
        }
        self.end_column(0);
    }

    /// Gives a component the column that has been built, unless it has an equal one.
    pub fn end_column(&mut self, component: usize) {
        let start = self.new_start;
        let value = std::mem::take(&mut self.new_value);
        let Component { mass, columns } = &mut self.components[component];
        let weight = if columns.is_empty() { *mass } else { 0.0 };
        for term in &mut self.terms[start..] {
            let coordinate = &mut self.coordinates[term.slot as usize];
            term.pieces = std::mem::take(&mut coordinate.change) as f32;
            coordinate.excess += weight * f64::from(term.pieces);
        }
        let (earlier, new) = self.terms.split_at(start);
        if columns.iter().any(|column| column.value == value && column.terms_in(earlier) == new) {
            return self.terms.truncate(start);
        }
        self.has_new_column |= self.terms.len() > start;
        self.new_start = self.terms.len();
        if columns.len() >= self.max_columns {
            let idle = (0..columns.len()).filter(|&index| columns[index].weight == 0.0);
            if let Some(worst) =
                idle.min_by(|&a, &b| columns[a].profit.total_cmp(&columns[b].profit))
            {
                columns.swap_remove(worst);
            }
        }
        let terms = start as u32..self.terms.len() as u32;
        columns.push(Column { terms, value, weight, profit: f64::INFINITY });
    }

    /// Drops the demands that are ruled out, and the columns that use them.
    pub fn forget(&mut self, are_ruled_out: impl Iterator<Item = bool>) {
        let mut has_dropped = false;
        for (coordinate, is_ruled_out) in self.coordinates.iter_mut().zip(are_ruled_out) {
            if is_ruled_out && coordinate.limit > 0.0 {
                self.wanted_value -= coordinate.limit * coordinate.demand;
                *coordinate = Coordinate { limit: 0.0, center: 0.0, metric: 0.0, ..*coordinate };
                has_dropped = true;
            }
        }
        if has_dropped {
            let is_ruled_out = |term: &Term| self.coordinates[term.slot as usize].limit == 0.0;
            let components = self.components[..self.component_count].iter_mut();
            for column in components.flat_map(|component| &mut component.columns) {
                if column.terms_in(&self.terms).iter().any(is_ruled_out) {
                    column.value = WORTHLESS;
                }
            }
        }
    }

    /// Moves the multipliers for this step size. Returns the decrease from `center_bound` that the weighted columns promise.
    pub(super) fn minimise(&mut self, step: f64, center_bound: f64) -> f64 {
        for coordinate in &mut self.coordinates {
            coordinate.move_to(coordinate.center + step * coordinate.metric * coordinate.excess);
        }
        let mut promised = center_bound - self.estimate();
        for pass in 1..=PASSES_PER_4_COLUMNS * self.max_columns / 4 {
            let error: f64 =
                (0..self.component_count).map(|index| self.shift_weight(index, step)).sum();
            if pass % 2 == 0 || error <= MODEL_ERROR * promised {
                promised = center_bound - self.estimate();
                if error <= MODEL_ERROR * promised {
                    break;
                }
            }
        }
        promised
    }

    /// What the weighted columns make of the bound at the latest multipliers.
    fn estimate(&mut self) -> f64 {
        let components = self.components[..self.component_count].iter();
        let columns = components.flat_map(|component| &component.columns);
        let value: f64 = columns.map(|column| column.weight * column.value).sum();
        let penalty: f64 = self.coordinates.iter().map(|each| each.multiplier * each.excess).sum();
        self.work += self.coordinates.len();
        value - penalty
    }

    /// Moves weight from a component's worst used column to its best. Returns by how much its
    /// weighted columns fell short of the best one before.
    #[inline(never)] // Inlined, its sums are kept in memory.
    fn shift_weight(&mut self, component: usize, step: f64) -> f64 {
        let coordinates = &mut self.coordinates[..];
        let terms = &self.terms[..];
        let Component { mass, columns } = &mut self.components[component];
        if columns.len() < 2 {
            return 0.0;
        }
        let mut best = 0;
        let mut best_profit = f64::MIN;
        let mut worst = 0;
        let mut worst_profit = f64::MAX;
        let mut weighted = 0.0;
        for (index, column) in columns.iter_mut().enumerate() {
            let cost =
                |term: &Term| coordinates[term.slot as usize].multiplier * f64::from(term.pieces);
            self.work += column.terms.len() + 4;
            column.profit = column.value - column.terms_in(terms).iter().map(cost).sum::<f64>();
            weighted += column.weight * column.profit;
            if column.profit > best_profit {
                best = index;
                best_profit = column.profit;
            }
            if column.weight > 0.0 && column.profit < worst_profit {
                worst = index;
                worst_profit = column.profit;
            }
        }
        if best_profit <= worst_profit {
            return 0.0;
        }
        let rising = columns[best].terms_in(terms);
        let falling = columns[worst].terms_in(terms);
        for term in rising {
            coordinates[term.slot as usize].change = term.pieces.into();
        }
        for term in falling {
            coordinates[term.slot as usize].change -= f64::from(term.pieces);
        }
        // Each coordinate is visited once per column that has it; the second visit finds 0.
        let count = rising.len() + falling.len();
        self.difference.resize(count.max(self.difference.len()), Term::default());
        let (of_rising, of_falling) = self.difference[..count].split_at_mut(rising.len());
        let mut curvature = 0.0;
        for (terms, difference) in [(rising, of_rising), (falling, of_falling)] {
            for (&Term { slot, .. }, noted) in terms.iter().zip(difference) {
                let coordinate = &mut coordinates[slot as usize];
                let pieces = std::mem::take(&mut coordinate.change);
                let damping = if coordinate.unclamped < 0.0 { 0.5 } else { 1.0 };
                curvature += damping * coordinate.metric * pieces * pieces;
                *noted = Term { slot, pieces };
            }
        }
        let moved = ((best_profit - worst_profit) / (step * curvature)).min(columns[worst].weight);
        columns[best].weight += moved;
        columns[worst].weight -= moved;
        for &Term { slot, pieces } in &self.difference[..count] {
            let coordinate = &mut coordinates[slot as usize];
            coordinate.excess += moved * pieces;
            coordinate.move_to(coordinate.unclamped + step * coordinate.metric * moved * pieces);
        }
        *mass * best_profit - weighted
    }
}
