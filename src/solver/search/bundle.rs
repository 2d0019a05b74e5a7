//! Chooses the multipliers by a proximal bundle method (Lemaréchal, Kiwiel).
//!
//! A relaxed pattern has *components* that are chosen independently, such as the strips of one width. Each
//! evaluation yields a best choice for each, which is kept as a *column*. The best column of each
//! component underestimates the bound at any λ. The next λ minimises that model plus a penalty for leaving
//! the best λ so far, the *center*. It is found roughly, by shifting weight between two columns of a
//! component at a time.
//!
//! Where nearly every piece fits, the bound is least at λ = v, where all reduced profits are 0 and
//! say nothing. So the method does not minimise the bound itself. It maximises the *share* of the
//! strips that a target value needs, which must pass 1 for the bound to fall below the target. By
//! Dinkelbach's rule that is to minimise the bound with the demands divided by the share so far.
//!
//! Nothing here affects validity, as any λ ≥ 0 gives a bound. So it works in floats and rounds.

use std::ops::Range;

use crate::model::ItemType;

/// A column gets this value once it uses an item type that has been ruled out.
const WORTHLESS: f64 = -1e30;
/// The model is minimised until its error is this share of the decrease that it promises.
const MODEL_ERROR: f64 = 0.3;
/// The model gets at most this many passes for every four columns that a component may have.
const PASSES_PER_4_COLUMNS: usize = 5;
/// The first step aims at most this share below the bound, as the first incumbent is often poor.
const FIRST_AIM: f64 = 0.02;
/// No target is more than this share below the bound, for the same reason.
const MAX_AIM: f64 = 0.01;
/// The demands are multiplied by no more than this.
const MAX_INFLATION: f64 = 1.5;
/// A proposal stops lengthening its step beyond this size.
const MAX_STEP: f64 = 3.0;
/// A proposal tries at most this many step sizes.
const MAX_ATTEMPTS: usize = 20;

/// How hard to work on one node's multipliers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// The most evaluations.
    pub evaluations: usize,
    /// The share of the gap to the incumbent that a step must promise to close.
    pub worthwhile: f64,
}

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
struct Coordinate {
    /// The best multiplier so far.
    center: f64,
    /// The multiplier before it is clamped to `0..=limit`.
    unclamped: f64,
    multiplier: f64,
    limit: f64,
    demand: f64,
    /// The pieces in the weighted columns, less the inflated demand.
    excess: f64,
    /// How far one piece of excess moves the multiplier at step size 1.
    metric: f64,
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
pub(crate) struct Bundle {
    /// The columns of one component, beyond which those without weight make way.
    max_columns: usize,
    /// Where the terms of the column that is being added start, and its value so far.
    new_start: usize,
    new_value: f64,
    has_new_column: bool,
    /// By slot.
    coordinates: Vec<Coordinate>,
    /// The terms of all columns.
    terms: Vec<Term>,
    /// Scratch for the difference of two columns.
    difference: Vec<Term<f64>>,
    /// Only the first `component_count` are in use. The others keep their memory.
    components: Vec<Component>,
    component_count: usize,
    filled_value: f64,
    /// The filled value and that of all pieces that are still wanted.
    total_value: f64,
    /// 1 over the share.
    inflation: f64,
    /// The function that is being minimised, at the center.
    center_bound: f64,
    /// The reduced profit of the strips at the center.
    center_profit: f64,
    /// The decrease that the model promised for the last step.
    promised: f64,
    /// Whether a step at this node has failed to lower the bound.
    overshot: bool,
    /// Whether the last step also brought no new column, so that the next would repeat it.
    stalled: bool,
    /// The step size, or 0 before the first is chosen.
    pub step_size: f64,
    work: usize,
}

impl Bundle {
    pub fn with_columns(max_columns: usize) -> Self {
        Self { max_columns, ..Self::default() }
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Starts anew, with a component of each mass, beside a value that is fixed. The step size stays.
    pub fn reset(
        &mut self,
        demands: impl Iterator<Item = Demand>,
        filled_value: i64,
        masses: impl Iterator<Item = u32>,
    ) {
        self.filled_value = filled_value as f64;
        self.total_value = self.filled_value;
        self.coordinates.clear();
        self.coordinates.extend(demands.map(|Demand { value, pieces, multiplier, binds }| {
            let center = multiplier as f64;
            let demand = pieces as f64;
            let limit = if binds { value as f64 } else { 0.0 };
            self.total_value += value as f64 * demand;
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
        self.center_bound = f64::INFINITY;
        self.overshot = false;
        self.inflation = 1.0;
    }

    /// Takes in the bound at these multipliers, once its columns have been added.
    pub fn learn(&mut self, bound: i64, multipliers: impl Iterator<Item = i64> + Clone) {
        let priced = self.coordinates.iter().zip(multipliers.clone());
        let constant_term: f64 =
            priced.map(|(coordinate, multiplier)| coordinate.demand * multiplier as f64).sum();
        let profit = bound as f64 - self.filled_value - constant_term;
        let inflated_bound = profit + self.inflation * constant_term;
        let decrease = self.center_bound - inflated_bound;
        self.overshot |= decrease <= 0.0;
        self.stalled = !std::mem::take(&mut self.has_new_column) && decrease <= 0.0;
        // Steps get longer while the model keeps its promises, and shorter when it misleads.
        if decrease.is_finite() && decrease > 0.5 * self.promised {
            self.step_size *= 2.0;
        } else if decrease < -self.promised {
            self.step_size *= 0.7;
        }
        if decrease > 0.0 {
            self.center_bound = inflated_bound;
            self.center_profit = profit;
            for (coordinate, multiplier) in self.coordinates.iter_mut().zip(multipliers) {
                coordinate.center = multiplier as f64;
            }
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

    /// Finds the next multipliers to try. Returns false if the model cannot promise `worthwhile`
    /// of the way down to the target.
    pub fn propose(&mut self, cutoff: i64, worthwhile: f64) -> bool {
        let constant_term: f64 =
            self.coordinates.iter().map(|each| each.demand * each.center).sum();
        let profit = self.center_profit;
        let bound = self.filled_value + constant_term + profit;
        let target = (cutoff as f64).max((1.0 - MAX_AIM) * bound.min(self.total_value));
        let inflation = (profit / (profit - (bound - target)).max(1.0)).clamp(1.0, MAX_INFLATION);
        for coordinate in &mut self.coordinates {
            coordinate.excess -= (inflation - self.inflation) * coordinate.demand;
        }
        self.inflation = inflation;
        self.center_bound = profit + inflation * constant_term;

        let gap = (bound - target).max(1.0);
        if self.step_size == 0.0 {
            // This is Polyak's step size.
            let movable =
                self.coordinates.iter().filter(|each| each.excess > 0.0 || each.center > 0.0);
            let norm: f64 = movable.map(|each| each.metric * each.excess * each.excess).sum();
            let aim = gap.min(FIRST_AIM * bound);
            self.step_size = if norm > 0.0 { (aim / norm).min(1.0) } else { 0.01 };
        }
        // A short step promises little even far from the optimum, so longer ones are tried first:
        // one, or all until a step has proved too long. Else a subtree could inherit a useless step.
        let first_step = self.step_size;
        for attempt in 0..MAX_ATTEMPTS {
            if self.stalled || (attempt >= 2 && (self.overshot || self.step_size > MAX_STEP)) {
                break;
            }
            self.promised = self.minimise_model();
            if self.promised >= worthwhile * gap {
                return true;
            }
            self.step_size *= 3.0;
        }
        self.step_size = first_step;
        false
    }

    pub fn proposed(&self) -> impl Iterator<Item = i64> {
        self.coordinates.iter().map(|coordinate| (coordinate.multiplier + 0.5) as i64)
    }

    pub fn best(&self) -> impl Iterator<Item = i64> {
        self.coordinates.iter().map(|coordinate| coordinate.center as i64)
    }

    /// Drops the demands that are ruled out, and the columns that use them.
    pub fn forget(&mut self, are_ruled_out: impl Iterator<Item = bool>) {
        let mut has_dropped = false;
        for (coordinate, is_ruled_out) in self.coordinates.iter_mut().zip(are_ruled_out) {
            if is_ruled_out && coordinate.limit > 0.0 {
                self.total_value -= coordinate.limit * coordinate.demand;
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

    /// Returns the decrease of the bound that the weighted columns promise.
    fn minimise_model(&mut self) -> f64 {
        for coordinate in &mut self.coordinates {
            coordinate.move_to(
                coordinate.center + self.step_size * coordinate.metric * coordinate.excess,
            );
        }
        let mut promised = self.promise();
        for pass in 1..=PASSES_PER_4_COLUMNS * self.max_columns / 4 {
            let error: f64 = (0..self.component_count).map(|index| self.shift_weight(index)).sum();
            if pass % 2 == 0 || error <= MODEL_ERROR * promised {
                promised = self.promise();
                if error <= MODEL_ERROR * promised {
                    break;
                }
            }
        }
        promised
    }

    fn promise(&mut self) -> f64 {
        let components = self.components[..self.component_count].iter();
        let columns = components.flat_map(|component| &component.columns);
        let value: f64 = columns.map(|column| column.weight * column.value).sum();
        let penalty: f64 = self.coordinates.iter().map(|each| each.multiplier * each.excess).sum();
        self.work += self.coordinates.len();
        self.center_bound - (value - penalty)
    }

    /// Moves weight from a component's worst used column to its best. Returns by how much its
    /// weighted columns fell short of the best one before.
    #[inline(never)] // Inlined, its sums are kept in memory.
    fn shift_weight(&mut self, component: usize) -> f64 {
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
        let step = self.step_size;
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
