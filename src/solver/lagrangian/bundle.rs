//! Chooses the multipliers by a proximal bundle method (Lemaréchal, Kiwiel).
//!
//! Each evaluation yields a best strip for every class of the profile and a best stack for the
//! open width. They are kept as *columns*, one block of them per class and one for the stack, and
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

use super::{Class, Evaluated, Loaded, Relaxation, Slot};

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
    coordinates: Vec<Coordinate>,
    /// `(slot, pieces)` of all columns.
    terms: Vec<(u32, f32)>,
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
    step: f64,
    work: usize,
}

/// The value of a column that uses a kind that has been ruled out.
const WORTHLESS: f64 = -1e30;
/// In one block. Beyond that, idle columns make way.
const MAX_COLUMNS: usize = 16;
/// The model is minimised until its error is this share of its promise, or for so many passes.
const MODEL_ERROR: f64 = 0.3;
const MAX_PASSES: usize = 20;
/// The first step aims at most this share below the bound, as the first incumbent is often poor.
const FIRST_AIM: f64 = 0.02;
/// No target is more than this share below the bound, for the same reason.
const MAX_AIM: f64 = 0.01;
const MAX_INFLATION: f64 = 1.5;
/// No longer step is tried.
const MAX_STEP: f64 = 3.0;
const MAX_ATTEMPTS: usize = 20;

impl Bundle {
    pub fn step(&self) -> f64 {
        self.step
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Starts on a node, after its first evaluation.
    pub fn reset(&mut self, evaluated: &Evaluated, step: f64) {
        let relaxation = &*evaluated.0;
        self.coordinates.clear();
        self.total_value = relaxation.filled_value as f64;
        self.coordinates.extend(relaxation.slots.iter().map(|slot| {
            let (center, demand) = (slot.multiplier as f64, slot.demand as f64);
            let limit = if slot.binds { slot.value as f64 } else { 0.0 };
            let metric = limit / demand;
            let (free, multiplier, excess) = (center, center, -demand);
            self.total_value += slot.value as f64 * demand;
            Coordinate { center, free, multiplier, limit, demand, excess, metric, change: 0.0 }
        }));
        self.terms.clear();
        let fixed = relaxation.classes.iter().map(|class| class.fixed).filter(|&count| count > 0);
        self.block_count = 0;
        for mass in fixed.chain((relaxation.open_width > 0).then_some(1)) {
            if self.blocks.len() == self.block_count {
                self.blocks.push(Block::default());
            }
            let block = &mut self.blocks[self.block_count];
            block.mass = mass.into();
            block.columns.clear();
            self.block_count += 1;
        }
        (self.filled_value, self.center_bound) = (relaxation.filled_value as f64, f64::INFINITY);
        (self.step, self.overshot, self.inflation) = (step, false, 1.0);
    }

    /// Takes in an evaluation whose pattern has been traced.
    pub fn learn(&mut self, evaluated: &Evaluated) {
        let (relaxation, bound) = (&*evaluated.0, evaluated.bound() - evaluated.overrated());
        let (mut block, known_terms) = (0, self.terms.len());
        for class in relaxation.classes.iter().filter(|class| class.fixed > 0) {
            self.add_column(block, relaxation, [(class, 1)].into_iter());
            block += 1;
        }
        if block < self.block_count {
            let stacked = relaxation.classes.iter().filter(|class| class.stacked > 0);
            self.add_column(block, relaxation, stacked.map(|class| (class, class.stacked)));
        }
        let owed = |(c, slot): (&Coordinate, &Slot)| c.demand * slot.multiplier as f64;
        let owed: f64 = self.coordinates.iter().zip(&relaxation.slots).map(owed).sum();
        let gain = (bound - relaxation.filled_value) as f64 - owed;
        let gained = self.center_bound - (gain + self.inflation * owed);
        self.overshot |= gained <= 0.0;
        self.stalled = gained <= 0.0 && self.terms.len() == known_terms;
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
            for (coordinate, slot) in self.coordinates.iter_mut().zip(&relaxation.slots) {
                coordinate.center = slot.multiplier as f64;
            }
        }
    }

    fn add_column<'a>(
        &mut self,
        block: usize,
        relaxation: &Relaxation,
        strips: impl Iterator<Item = (&'a Class, u32)>,
    ) {
        let (start, mut value) = (self.terms.len(), 0.0);
        for (class, repeat) in strips {
            for pick in relaxation.strip_of(class) {
                let slot = relaxation.sources[pick.entry as usize].0;
                let pieces = f64::from(pick.count) * f64::from(repeat);
                value += pieces * relaxation.slots[slot as usize].value as f64;
                let coordinate = &mut self.coordinates[slot as usize];
                if coordinate.limit > 0.0 {
                    if coordinate.change == 0.0 {
                        self.terms.push((slot, 0.0));
                    }
                    coordinate.change += pieces;
                }
            }
        }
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
        if columns.len() >= MAX_COLUMNS {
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
    pub fn propose(&mut self, evaluated: &Evaluated, needed: i64, worthwhile: f64) -> bool {
        self.forget_ruled_out(evaluated.0);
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

    /// Sets the multipliers that were proposed.
    pub fn take_step(&self, loaded: &mut Loaded) {
        for (slot, coordinate) in loaded.0.slots.iter_mut().zip(&self.coordinates) {
            slot.multiplier = ((coordinate.multiplier + 0.5) as i64).min(slot.value);
        }
    }

    /// Sets the best multipliers so far.
    pub fn recall_best(&self, loaded: &mut Loaded) {
        for (slot, coordinate) in loaded.0.slots.iter_mut().zip(&self.coordinates) {
            slot.multiplier =
                if slot.shapes > 0 { (coordinate.center as i64).min(slot.value) } else { 0 };
        }
    }

    fn forget_ruled_out(&mut self, relaxation: &Relaxation) {
        let mut any = false;
        for (coordinate, slot) in self.coordinates.iter_mut().zip(&relaxation.slots) {
            if slot.shapes == 0 && coordinate.limit > 0.0 {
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
            coordinate.free = coordinate.center + self.step * coordinate.metric * coordinate.excess;
            coordinate.multiplier = coordinate.free.max(0.0).min(coordinate.limit);
        }
        let mut promised = self.promise();
        for pass in 1..=MAX_PASSES {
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
    fn shift_weight(&mut self, block: usize) -> f64 {
        let Self { coordinates, terms, blocks, step, work, .. } = self;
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
        let mut changes: smallvec::SmallVec<[(u32, f64); 64]> = smallvec::SmallVec::new();
        for &(slot, _) in gaining.iter().chain(losing) {
            let coordinate = &mut coordinates[slot as usize];
            let change = std::mem::take(&mut coordinate.change);
            let damping = if coordinate.free < 0.0 { 0.5 } else { 1.0 };
            curvature += damping * coordinate.metric * change * change;
            changes.push((slot, change));
        }
        let moved = ((best.0 - worst.0) / (*step * curvature)).min(columns[worst.1].weight);
        columns[best.1].weight += moved;
        columns[worst.1].weight -= moved;
        for (slot, change) in changes {
            let coordinate = &mut coordinates[slot as usize];
            coordinate.excess += moved * change;
            coordinate.free += *step * coordinate.metric * moved * change;
            coordinate.multiplier = coordinate.free.max(0.0).min(coordinate.limit);
        }
        *mass * best.0 - weighted
    }
}

fn terms_of<'a>(terms: &'a [(u32, f32)], column: &Column) -> &'a [(u32, f32)] {
    &terms[column.terms.start as usize..column.terms.end as usize]
}
