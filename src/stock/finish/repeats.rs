//! Fewer cycles of the saw, or fewer distinct patterns, after Haessler.
//!
//! A few cycles are taken out of the plan and cut again. Each new pattern is the one that can be repeated most often
//! and is still so full that the rest fits the sheets that are left.

use std::collections::BTreeSet;

use twocut_problem::{Batch, cycles};

use crate::heuristics::correction::best_sheet;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::shortage::is_short;
use crate::solution::{Partial, Solution, counts, merged};

/// For each pattern of the plan, this many tries in a row may fail.
const PATIENCE: usize = 6;
/// Where cycles have a price, the patience is this many times as great.
const PATIENCE_FOR_BOOKS: usize = 10;
/// The first tries, this many, cut the whole plan again.
const WHOLE_TRIES: usize = 2;
/// A later try takes out at most this many cycles.
const MOST_TAKEN: usize = 16;
/// Each of them is the best of this many.
const CANDIDATES: usize = 4;
/// A cycle that has only item types which have been taken counts this many times as much as one of a single sheet.
const SHARING_WEIGHT: f64 = 1.25;
/// A try raises each value by up to this share at random.
const MOST_NOISE: f64 = 0.05;
/// A try keeps a reserve of up to this share.
const MOST_RESERVE: f64 = 0.7;
/// A try raises the values to a power of up to this much above 1.
const MOST_EXTRA_EXPONENT: f64 = 0.1;
/// Up to this many repeats are tried one by one.
const FEW_REPEATS: u64 = 8;
/// The search for one sheet gets this much work.
const SHEET_WORK: u64 = 150_000;
/// A try takes this much work for each pattern of the plan, beside its searches.
const PATTERN_WORK: usize = 500;

/// How many equal sheets the saw cuts at once, and what such a cycle costs in the material's prices.
#[derive(Clone, Copy)]
pub(crate) struct Book {
    pub height: u64,
    pub cycle_price: f64,
    /// Whether one sheet may be added for a single cycle. The room that it gives may then save more.
    pub ventures_a_sheet: bool,
}

impl Book {
    /// With this book each pattern is one cycle, and fewer patterns are worth no higher price.
    pub const OF_ANY_HEIGHT: Self =
        Self { height: u64::MAX, cycle_price: 0.0, ventures_a_sheet: false };

    fn cycles(self, batches: &[Batch]) -> u64 {
        cycles(batches, self.height)
    }

    /// Whether so many sheets cannot be cut in fewer cycles.
    pub fn is_full(self, batches: &[Batch]) -> bool {
        self.cycles(batches) == batches.iter().map(Batch::sheets).sum::<u64>().div_ceil(self.height)
    }

    /// Whether a plan costs no more than another, with the cycles.
    pub fn prefers(self, solution: &Solution, other: &Solution) -> bool {
        let saved = self.cycles(&other.batches) as f64 - self.cycles(&solution.batches) as f64;
        let dearer = solution.score.price.wrapping_sub(other.score.price) as i128;
        solution.score.missing == 0 && dearer as f64 <= saved * self.cycle_price
    }
}

/// What the pieces are worth, and what each size can hold. A pattern's fill is the ratio of the two.
pub(crate) struct Yardstick {
    pub values: Vec<f64>,
    pub capacities: Vec<f64>,
}

impl Yardstick {
    pub fn by_area(material: &Material) -> Self {
        let capacities = material.sizes.iter().map(|size| size.geometry.area() as f64).collect();
        Self { values: material.worth_by_area(), capacities }
    }

    fn value_of(&self, counts: impl Iterator<Item = (usize, u64)>) -> f64 {
        counts.map(|(item_type, pieces)| self.values[item_type] * pieces as f64).sum()
    }

    pub fn fill(&self, batch: &Batch) -> f64 {
        self.value_of(batch.pattern.uses()) / self.capacities[batch.size]
    }
}

/// The distinct item types of each pattern, added up. With fewer of them, fewer stacks are open at once.
fn variety(solution: &Solution) -> usize {
    solution.batches.iter().map(|batch| counts(&batch.pattern).len()).sum()
}

/// Improves a plan within the stock, with up to so much `work`. Each try takes one of the `yardsticks`.
pub(crate) fn reduce_cycles(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
    mut book: Book,
    yardsticks: &[Yardstick],
    work: u64,
) {
    let end = oracle.work() + work;
    let patience = if book.cycle_price > 0.0 { PATIENCE * PATIENCE_FOR_BOOKS } else { PATIENCE };
    let mut failures = 0;
    for tries in 0.. {
        let patterns = solution.batches.len();
        if book.is_full(&solution.batches) || failures > patience * patterns || oracle.is_past(end)
        {
            return;
        }
        oracle.spend(PATTERN_WORK * patterns);
        let mut kept = solution.batches.clone();
        let taken = match tries < WHOLE_TRIES {
            true => std::mem::take(&mut kept),
            false => take_cycles(&mut kept, book, oracle),
        };
        // One more sheet may pay, if it saves enough of these cycles.
        let saving = book.cycle_price * (book.cycles(&taken) - 1) as f64;
        let may_pay = saving >= material.highest_price() as f64 && oracle.draws.below(4) == 0;
        let adds_sheet = may_pay || book.ventures_a_sheet;
        let reserve = if tries == 0 { 0.0 } else { oracle.draws.share() * MOST_RESERVE };
        let yardstick = &yardsticks[tries % yardsticks.len()];
        let recut = Recut { material, book, yardstick, taken: &taken, adds_sheet, reserve, end };
        let partial = Partial::of_part(material, &kept, &taken);
        failures += 1;
        let Some(batches) = recut.run(partial, oracle) else { continue };
        let next = Solution::new(material, merged(kept.into_iter().chain(batches)));
        let saves_a_cycle = book.cycles(&next.batches) < book.cycles(&solution.batches);
        let is_ventured = book.ventures_a_sheet && saves_a_cycle;
        if !(is_ventured || book.prefers(&next, solution)) || is_short(material, &next) {
            continue;
        }
        if saves_a_cycle || !book.prefers(solution, &next) {
            book.ventures_a_sheet &= next.score <= solution.score;
            failures = 0;
            *solution = next;
        } else if book.cycle_price > 0.0 || variety(&next) <= variety(solution) {
            *solution = next;
        }
    }
}

/// Takes a few cycles out of the batches. Each is the best of some at random: it should have few sheets, and pieces of
/// the item types that have been taken, since only those can be joined to a higher book.
fn take_cycles(batches: &mut Vec<Batch>, book: Book, oracle: &mut Oracle) -> Vec<Batch> {
    let last_cycle = |batch: &Batch| (batch.sheets - 1) % book.height + 1;
    let mut taken = Vec::new();
    let mut taken_types = BTreeSet::new();
    // Most tries take only a few, as those are quick.
    let count = 2 + (oracle.draws.share().powi(2) * (MOST_TAKEN - 1) as f64) as usize;
    for _ in 0..count.min(batches.len()) {
        let merit = |place: usize| {
            let counts = counts(&batches[place].pattern);
            let shared = counts.iter().filter(|(item_type, _)| taken_types.contains(item_type));
            SHARING_WEIGHT * shared.count() as f64 / counts.len() as f64
                + 1.0 / last_cycle(&batches[place]) as f64
        };
        let candidates = (0..CANDIDATES).map(|_| oracle.draws.below(batches.len()));
        let Some(place) = candidates.max_by(|&a, &b| merit(a).total_cmp(&merit(b))) else { break };
        let sheets = last_cycle(&batches[place]);
        taken_types.extend(batches[place].pattern.uses().map(|(item_type, _)| item_type));
        taken.push(Batch { sheets, ..batches[place].clone() });
        batches[place].sheets -= sheets;
        if batches[place].sheets == 0 {
            batches.swap_remove(place);
        }
    }
    taken
}

/// One try to cut the pieces of some batches in no more cycles.
struct Recut<'a> {
    material: &'a Material,
    book: Book,
    yardstick: &'a Yardstick,
    taken: &'a [Batch],
    /// Whether it may use one sheet more.
    adds_sheet: bool,
    /// A pattern must be as full as the rest has to be on average, and fuller by this share of the way to the fullest
    /// of those that were taken.
    reserve: f64,
    /// The work at which it gives up.
    end: u64,
}

impl Recut<'_> {
    fn run(&self, mut partial: Partial, oracle: &mut Oracle) -> Option<Vec<Batch>> {
        let Self { book, yardstick, taken, .. } = *self;
        let exponent = 1.0 + MOST_EXTRA_EXPONENT * oracle.draws.share();
        let noise = MOST_NOISE * oracle.draws.share();
        let worth = |value: &f64| value.powf(exponent) * (1.0 + noise * oracle.draws.share());
        let worth = Vec::from_iter(yardstick.values.iter().map(worth));
        let capacity_of = |batch: &Batch| yardstick.capacities[batch.size] * batch.sheets as f64;
        let fullest = taken.iter().map(|batch| yardstick.fill(batch)).fold(0.0, f64::max);
        let mut sheets: u64 = taken.iter().map(Batch::sheets).sum();
        let mut room: f64 = taken.iter().map(capacity_of).sum();
        if self.adds_sheet {
            sheets += 1;
            room += yardstick.capacities[taken[0].size];
        }
        while !partial.is_complete() {
            let has_no_cycle = book.cycles(&partial.batches) >= book.cycles(taken);
            if has_no_cycle || sheets == 0 || oracle.is_past(self.end) {
                return None;
            }
            let average = yardstick.value_of(partial.demands.iter().copied().enumerate()) / room;
            let reserve = self.reserve * (fullest - average).max(0.0);
            // The pattern of all remaining sheets needs no reserve for later ones.
            let least_fill = |repeats: u64| {
                average - f64::from(f32::EPSILON) + if repeats < sheets { reserve } else { 0.0 }
            };
            let most = sheets.min(book.height);
            let mut batch = self.most_repeated(&partial, &worth, least_fill, most, oracle)?;
            batch.sheets = partial.repeats(batch.size, &batch.pattern).min(sheets);
            if batch.sheets > book.height {
                batch.sheets -= batch.sheets % book.height;
            }
            partial.cut(batch.size, &batch.pattern, batch.sheets);
            room -= capacity_of(&batch);
            sheets -= batch.sheets;
        }
        Some(partial.batches)
    }

    /// The pattern with `least_fill` that can be repeated most often, up to `most` times, or else the fullest. More
    /// repeats leave fewer pieces to choose from, so the fill tends to fall as they rise. Many are found by bisection.
    fn most_repeated(
        &self,
        partial: &Partial,
        worth: &[f64],
        least_fill: impl Fn(u64) -> f64,
        most: u64,
        oracle: &mut Oracle,
    ) -> Option<Batch> {
        let mut with_repeats = |repeats: u64| {
            let demands = Vec::from_iter(partial.demands.iter().map(|demand| demand / repeats));
            let stock = Vec::from_iter(partial.stock.iter().map(|stock| stock / repeats));
            best_sheet(self.material, oracle, &demands, &stock, worth, SHEET_WORK)
                .map(|(size, pattern)| Batch::new(size, pattern, 1))
        };
        let mut best = None;
        let mut low = 1;
        let mut high = most;
        while low < high {
            let repeats =
                if high == most || most <= FEW_REPEATS { high } else { (low + high).div_ceil(2) };
            match with_repeats(repeats)
                .filter(|batch| self.yardstick.fill(batch) >= least_fill(repeats))
            {
                Some(batch) => {
                    low = repeats;
                    best = Some(batch);
                }
                None => high = repeats - 1,
            }
        }
        best.or_else(|| with_repeats(1))
    }
}
