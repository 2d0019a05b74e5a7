//! Chooses the multipliers by a proximal bundle method (Lemaréchal, Kiwiel).
//!
//! A relaxed pattern has parts that are chosen independently, such as the strips of one width. Each
//! evaluation yields a best one of each. They are kept as *columns*, one block of them per part, and
//! the best column of each block underestimates the bound at any λ. The next λ minimises that
//! model plus a penalty for leaving the best λ so far. It is found roughly, by shifting weight
//! between two columns of a block at a time.
//!
//! Where nearly every piece fits, the bound is least at λ = v, where all reduced values are 0 and
//! say nothing. So the method does not minimise the bound itself. It maximises the *share* of the
//! strips that a target value needs, which must pass 1 for the bound to fall below the target. By
//! Dinkelbach's rule that is to minimise the bound with the demands divided by the share so far.
//!
//! Nothing here affects validity, as any λ ≥ 0 gives a bound. So it works in floats and rounds.

use std::ops::Range;

use crate::model::ItemType;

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

#[derive(Clone, Copy)]
struct Coordinate {
    /// The best multiplier so far.
    center: f64,
    /// The multiplier before it is clamped to `0..=limit`.
    free: f64,
    multiplier: f64,
    limit: f64,
    demand: f64,
    /// The pieces in the weighted columns, less the inflated demand.
    excess: f64,
    /// How far one piece of excess moves the multiplier at step size 1.
    metric: f64,
    /// Scratch for the difference of two columns.
    change: f64,
}

impl Coordinate {
    /// Plain comparisons take one instruction each, which `max` and `min` do not.
    fn move_to(&mut self, free: f64) {
        let positive = if free > 0.0 { free } else { 0.0 };
        (self.free, self.multiplier) =
            (free, if positive < self.limit { positive } else { self.limit });
    }
}

#[derive(Clone)]
struct Column {
    terms: Range<u32>,
    value: f64,
    weight: f64,
    score: f64,
}

#[derive(Default)]
struct Block {
    /// The sum of its columns' weights: the number of strips.
    mass: f64,
    columns: Vec<Column>,
}

#[derive(Default)]
pub(crate) struct Bundle {
    /// In one block. Beyond that, idle columns make way.
    max_columns: usize,
    /// The column that is being added: where its terms start, and its value.
    pending: (usize, f64),
    has_new_column: bool,
    coordinates: Vec<Coordinate>,
    /// `(slot, pieces)` of all columns.
    terms: Vec<(u32, f32)>,
    /// Scratch: the difference of two columns, by slot.
    changes: Vec<(u32, f64)>,
    blocks: Vec<Block>,
    block_count: usize,
    filled_value: f64,
    /// The filled value and all that is still wanted.
    total_value: f64,
    /// 1 over the share.
    inflation: f64,
    /// What is being minimised, at the best multipliers.
    center_bound: f64,
    /// What the strips gain there.
    center_gain: f64,
    /// What the model promised for the last step.
    promised: f64,
    /// Whether a step at this node has failed to lower the bound.
    overshot: bool,
    /// Whether the last one also brought no new column, so that the next would repeat it.
    stalled: bool,
    /// The step size.
    pub step: f64,
    work: usize,
}

/// The value of a column that uses an item type that has been ruled out.
const WORTHLESS: f64 = -1e30;
/// The model is minimised until its error is this share of its promise, or for so many passes.
const MODEL_ERROR: f64 = 0.3;
const PASSES_PER_4_COLUMNS: usize = 5;
/// The first step aims at most this share below the bound, as the first incumbent is often poor.
const FIRST_AIM: f64 = 0.02;
/// No target is more than this share below the bound, for the same reason.
const MAX_AIM: f64 = 0.01;
const MAX_INFLATION: f64 = 1.5;
/// No longer step is tried.
const MAX_STEP: f64 = 3.0;
const MAX_ATTEMPTS: usize = 20;

impl Bundle {
    pub fn with_columns(max_columns: usize) -> Self {
        Self { max_columns, ..Self::default() }
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Starts anew, with a block of each mass, beside a value that is fixed.
    pub fn reset(
        &mut self,
        demands: impl Iterator<Item = Demand>,
        filled_value: i64,
        masses: impl Iterator<Item = u32>,
        step: f64,
    ) {
        self.coordinates.clear();
        self.total_value = filled_value as f64;
        self.coordinates.extend(demands.map(|own| {
            let (center, demand) = (own.multiplier as f64, own.pieces as f64);
            let limit = if own.binds { own.value as f64 } else { 0.0 };
            let metric = limit / demand;
            let (free, multiplier, excess) = (center, center, -demand);
            self.total_value += own.value as f64 * demand;
            Coordinate { center, free, multiplier, limit, demand, excess, metric, change: 0.0 }
        }));
        self.terms.clear();
        self.pending = (0, 0.0);
        self.block_count = 0;
        for mass in masses {
            if self.blocks.len() == self.block_count {
                self.blocks.push(Block::default());
            }
            let block = &mut self.blocks[self.block_count];
            block.mass = mass.into();
            block.columns.clear();
            self.block_count += 1;
        }
        (self.filled_value, self.center_bound) = (filled_value as f64, f64::INFINITY);
        (self.step, self.overshot, self.inflation) = (step, false, 1.0);
    }

    /// Takes in the bound at these multipliers, once its columns have been added.
    pub fn learn(&mut self, bound: i64, multipliers: impl Iterator<Item = i64> + Clone) {
        let owed = |(c, multiplier): (&Coordinate, i64)| c.demand * multiplier as f64;
        let owed: f64 = self.coordinates.iter().zip(multipliers.clone()).map(owed).sum();
        let gain = bound as f64 - self.filled_value - owed;
        let gained = self.center_bound - (gain + self.inflation * owed);
        self.overshot |= gained <= 0.0;
        self.stalled = !std::mem::take(&mut self.has_new_column) && gained <= 0.0;
        // Longer steps while the model keeps its promises, shorter ones when it misleads.
        if gained.is_finite() {
            if gained > 0.5 * self.promised {
                self.step *= 2.0;
            } else if gained < -self.promised {
                self.step *= 0.7;
            }
        }
        if gained > 0.0 {
            (self.center_bound, self.center_gain) = (gain + self.inflation * owed, gain);
            for (coordinate, multiplier) in self.coordinates.iter_mut().zip(multipliers) {
                coordinate.center = multiplier as f64;
            }
        }
    }

    /// Adds pieces, each of this value, to the next column.
    #[inline]
    pub fn add_pieces(&mut self, slot: u32, pieces: f64, value: i64) {
        self.pending.1 += pieces * value as f64;
        let coordinate = &mut self.coordinates[slot as usize];
        if coordinate.limit > 0.0 {
            if coordinate.change == 0.0 {
                self.terms.push((slot, 0.0));
            }
            coordinate.change += pieces;
        }
    }

    /// Adds a whole relaxed pattern, as `(item type, pieces)`, where the slots are the item types and there is one block.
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

    pub fn end_column(&mut self, block: usize) {
        let (start, value) = self.pending;
        self.pending.1 = 0.0;
        let Block { mass, columns, .. } = &mut self.blocks[block];
        let weight = if columns.is_empty() { *mass } else { 0.0 };
        for (slot, pieces) in &mut self.terms[start..] {
            let coordinate = &mut self.coordinates[*slot as usize];
            *pieces = std::mem::take(&mut coordinate.change) as f32;
            coordinate.excess += weight * f64::from(*pieces);
        }
        let (earlier, own) = self.terms.split_at(start);
        if columns.iter().any(|column| column.value == value && terms_of(earlier, column) == own) {
            return self.terms.truncate(start);
        }
        self.has_new_column |= self.terms.len() > start;
        self.pending.0 = self.terms.len();
        if columns.len() >= self.max_columns {
            let idle = (0..columns.len()).filter(|&index| columns[index].weight == 0.0);
            if let Some(worst) = idle.min_by(|&a, &b| columns[a].score.total_cmp(&columns[b].score))
            {
                columns.swap_remove(worst);
            }
        }
        let terms = start as u32..self.terms.len() as u32;
        columns.push(Column { terms, value, weight, score: f64::INFINITY });
    }

    /// Finds the next multipliers to try. Returns false if the model cannot promise `worthwhile`
    /// of the way down to the target.
    pub fn propose(&mut self, needed: i64, worthwhile: f64) -> bool {
        let (bound, target) = self.aim(needed);
        let gap = (bound - target).max(1.0);
        if self.step == 0.0 {
            let movable = self.coordinates.iter().filter(|c| c.excess > 0.0 || c.center > 0.0);
            let norm: f64 = movable.map(|c| c.metric * c.excess * c.excess).sum();
            let aim = gap.min(FIRST_AIM * bound);
            self.step = if norm > 0.0 { (aim / norm).min(1.0) } else { 0.01 };
        }
        // A short step promises little even far from the optimum, so longer ones are tried first:
        // one, or all until a step has proved too long. Else a subtree could inherit a useless step.
        let step = self.step;
        for attempt in 0..MAX_ATTEMPTS {
            if self.stalled || (attempt >= 2 && (self.overshot || self.step > MAX_STEP)) {
                break;
            }
            self.promised = self.minimise_model();
            if self.promised >= worthwhile * gap {
                return true;
            }
            self.step *= 3.0;
        }
        self.step = step;
        false
    }

    /// Inflates the demands for the next target. Returns the bound at the best multipliers, and
    /// that target.
    fn aim(&mut self, needed: i64) -> (f64, f64) {
        let gain = self.center_gain;
        let owed: f64 = self.coordinates.iter().map(|c| c.demand * c.center).sum();
        let bound = self.filled_value + owed + gain;
        let target = (needed as f64).max((1.0 - MAX_AIM) * bound.min(self.total_value));
        let inflation = (gain / (gain - (bound - target)).max(1.0)).clamp(1.0, MAX_INFLATION);
        for coordinate in &mut self.coordinates {
            coordinate.excess -= (inflation - self.inflation) * coordinate.demand;
        }
        (self.inflation, self.center_bound) = (inflation, gain + inflation * owed);
        (bound, target)
    }

    pub fn proposed(&self) -> impl Iterator<Item = i64> {
        self.coordinates.iter().map(|coordinate| (coordinate.multiplier + 0.5) as i64)
    }

    pub fn best(&self) -> impl Iterator<Item = i64> {
        self.coordinates.iter().map(|coordinate| coordinate.center as i64)
    }

    /// Drops the demands that are ruled out, and the columns that use them.
    pub fn forget(&mut self, are_ruled_out: impl Iterator<Item = bool>) {
        let mut any = false;
        for (coordinate, is_ruled_out) in self.coordinates.iter_mut().zip(are_ruled_out) {
            if is_ruled_out && coordinate.limit > 0.0 {
                self.total_value -= coordinate.limit * coordinate.demand;
                (coordinate.limit, coordinate.center, coordinate.metric) = (0.0, 0.0, 0.0);
                any = true;
            }
        }
        if any {
            let ruled_out = |term: &(u32, f32)| self.coordinates[term.0 as usize].limit == 0.0;
            for column in self.blocks[..self.block_count].iter_mut().flat_map(|b| &mut b.columns) {
                if terms_of(&self.terms, column).iter().any(ruled_out) {
                    column.value = WORTHLESS;
                }
            }
        }
    }

    /// Returns the decrease of the bound that the weighted columns promise.
    fn minimise_model(&mut self) -> f64 {
        for coordinate in &mut self.coordinates {
            coordinate
                .move_to(coordinate.center + self.step * coordinate.metric * coordinate.excess);
        }
        let mut promised = self.promise();
        for pass in 1..=PASSES_PER_4_COLUMNS * self.max_columns / 4 {
            let error: f64 = (0..self.block_count).map(|block| self.shift_weight(block)).sum();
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
        let columns = self.blocks[..self.block_count].iter().flat_map(|block| &block.columns);
        let value: f64 = columns.map(|column| column.weight * column.value).sum();
        let penalty: f64 = self.coordinates.iter().map(|c| c.multiplier * c.excess).sum();
        self.work += self.coordinates.len();
        self.center_bound - (value - penalty)
    }

    /// Moves weight from a block's worst used column to its best. Returns by how much the block's
    /// weights fell short of its best column before.
    #[inline(never)] // Inlined, its sums are kept in memory.
    fn shift_weight(&mut self, block: usize) -> f64 {
        let Self { coordinates, terms, changes, blocks, step, work, .. } = self;
        let (coordinates, terms, step) = (&mut coordinates[..], &terms[..], *step);
        let Block { mass, columns, .. } = &mut blocks[block];
        if columns.len() < 2 {
            return 0.0;
        }
        let (mut best, mut worst, mut weighted) = ((f64::MIN, 0), (f64::MAX, 0), 0.0);
        for (index, column) in columns.iter_mut().enumerate() {
            let cost = |&(slot, pieces): &(u32, f32)| {
                coordinates[slot as usize].multiplier * f64::from(pieces)
            };
            *work += column.terms.len() + 4;
            column.score = column.value - terms_of(terms, column).iter().map(cost).sum::<f64>();
            weighted += column.weight * column.score;
            if column.score > best.0 {
                best = (column.score, index);
            }
            if column.weight > 0.0 && column.score < worst.0 {
                worst = (column.score, index);
            }
        }
        if best.0 <= worst.0 {
            return 0.0;
        }
        let (gaining, losing) =
            (terms_of(terms, &columns[best.1]), terms_of(terms, &columns[worst.1]));
        for &(slot, pieces) in gaining {
            coordinates[slot as usize].change = pieces.into();
        }
        let mut curvature = 0.0;
        for &(slot, pieces) in losing {
            coordinates[slot as usize].change -= f64::from(pieces);
        }
        // Each coordinate is visited once per column that has it; the second visit finds 0.
        let count = gaining.len() + losing.len();
        changes.resize(count.max(changes.len()), (0, 0.0));
        let (gains, losses) = changes[..count].split_at_mut(gaining.len());
        for (terms, changes) in [(gaining, gains), (losing, losses)] {
            for (&(slot, _), noted) in terms.iter().zip(changes) {
                let coordinate = &mut coordinates[slot as usize];
                let change = std::mem::take(&mut coordinate.change);
                let damping = if coordinate.free < 0.0 { 0.5 } else { 1.0 };
                curvature += damping * coordinate.metric * change * change;
                *noted = (slot, change);
            }
        }
        let moved = ((best.0 - worst.0) / (step * curvature)).min(columns[worst.1].weight);
        columns[best.1].weight += moved;
        columns[worst.1].weight -= moved;
        for &(slot, change) in &changes[..count] {
            let coordinate = &mut coordinates[slot as usize];
            coordinate.excess += moved * change;
            coordinate.move_to(coordinate.free + step * coordinate.metric * moved * change);
        }
        *mass * best.0 - weighted
    }
}

fn terms_of<'a>(terms: &'a [(u32, f32)], column: &Column) -> &'a [(u32, f32)] {
    &terms[column.terms.start as usize..column.terms.end as usize]
}
