//! The restricted master problem: the pattern LP on the columns known so far.
//!
//! A variable N covers the patterns of each size. It carries most of the price and can be branched on. The patterns
//! carry the rest, so that with N fixed the LP still looks for the most room to spare. Every row can also be covered
//! at a penalty, so the LP always has a solution.
//!
//! | rows, in this order | what they ask |
//! |---|---|
//! | One for each size. | Its N covers its patterns. |
//! | One for each item type that is wanted. | The patterns cover its demand. |
//! | Two, with several sizes. | A further variable is the sum of all N, to be branched on too. |
//!
//! The columns are the surpluses, each N, their sum, the penalties, and then the patterns.

use std::ops::Range;

use super::{Entry, Simplex, WHOLE};
use crate::material::Material;
use crate::solution::{Counts, Partial, counts};
use twocut_problem::{Batch, FastMap, Pattern};

/// A pattern carries one part in this many of its sheet's price.
const PATTERN_PARTS: u64 = 64;
/// A sheet beyond N costs this many times the highest price, and a missing piece twice as much.
const PENALTY: f64 = 8.0;
/// With several sizes the penalty is this, since fixed numbers can make a sheet worth far more than its price.
const PENALTY_OF_SIZES: f64 = 200.0;
/// In the integers of a proof, the highest price is this.
const INTEGER_PRICE: u128 = 1 << 50;
/// In the integers of a proof, no dual is above this.
const MOST_DUAL: f64 = (1_u64 << 62) as f64;
/// Beyond this many sheets the LP counts in larger lots, to keep within its tolerances.
const MOST_SHEETS: f64 = 1e5;

pub(crate) struct Master {
    pub simplex: Simplex,
    /// Batches of one sheet, from the simplex column `first_pattern` on.
    pub columns: Vec<Batch>,
    first_pattern: usize,
    /// The size and the pieces of each of those.
    known: FastMap<(usize, Counts), ()>,
    demands: Vec<u64>,
    /// For each item type: its row, if it is wanted.
    rows: Vec<Option<usize>>,
    /// For each size: what one of its patterns costs, in units of the highest price.
    pattern_costs: Vec<f64>,
    highest_price: f64,
    /// The sheets that 1 stands for.
    lot: f64,
}

/// How far a bound is below a limit.
pub(crate) struct Room {
    /// It is negative if no plan is within the limit.
    pub amount: i128,
    /// For each simplex column: how much of the room each further sheet of its pattern takes, or else 0.
    pub reduced_costs: Vec<i128>,
}

impl Master {
    /// For the demand and the stock that `partial` leaves, with the patterns of these batches.
    pub fn new<'a>(
        material: &Material,
        partial: &Partial,
        batches: impl Iterator<Item = &'a Batch>,
    ) -> Self {
        let sizes = material.sizes.len();
        let smallest = material.sizes.iter().map(|size| size.geometry.area()).min().unwrap_or(1);
        let lot = (material.area_of(&partial.demands) / smallest as f64 / MOST_SHEETS).max(1.0);
        let mut needs = vec![0.0; sizes];
        let mut rows = Vec::new();
        for &demand in &partial.demands {
            rows.push((demand > 0).then_some(needs.len()));
            needs.extend((demand > 0).then_some(demand as f64 / lot));
        }
        let sum_row = needs.len();
        if sizes > 1 {
            needs.extend([0.0; 2]);
        }
        let in_sum = |sign: f64| {
            let entries = [Entry::new(sum_row, sign), Entry::new(sum_row + 1, -sign)];
            entries.into_iter().filter(|_| sizes > 1)
        };
        let ceiling = (needs.iter().sum::<f64>() + 1.0).ceil();
        let highest_price = material.highest_price() as f64;
        let mut simplex = Simplex::new(needs.clone());
        let mut pattern_costs = Vec::new();
        for (number, size) in material.sizes.iter().enumerate() {
            let price = size.price as f64 / highest_price;
            let pattern_cost = price / PATTERN_PARTS as f64;
            let most = ceiling.min(partial.stock[number] as f64 / lot);
            simplex.add(in_sum(-1.0).chain([Entry::new(number, 1.0)]), price - pattern_cost, most);
            pattern_costs.push(pattern_cost);
        }
        let sum_column = simplex.add(in_sum(1.0), 0.0, ceiling);
        let penalty = if sizes > 1 { PENALTY_OF_SIZES } else { PENALTY };
        for (row, need) in needs.iter().enumerate() {
            if (sizes..sum_row).contains(&row) {
                simplex.add([Entry::new(row, 1.0)], 2.0 * penalty, need + 1.0);
            } else {
                simplex.add([Entry::new(row, 1.0)], penalty, ceiling);
            }
        }
        let mut master = Self {
            simplex,
            columns: Vec::new(),
            first_pattern: sum_column + 1 + needs.len(),
            known: FastMap::default(),
            demands: partial.demands.clone(),
            rows,
            pattern_costs,
            highest_price,
            lot,
        };
        for batch in batches {
            master.add(batch.size, &batch.pattern);
        }
        master
    }

    /// Adds the pattern, cut down to the demand. Returns false if that is nothing new.
    pub fn add(&mut self, size: usize, pattern: &Pattern) -> bool {
        let pattern = pattern.trimmed(&mut self.demands.clone());
        let counts = counts(&pattern);
        let mut entries = vec![Entry::new(size, -1.0)];
        // With more sheets than this, it would cover its item types twice over.
        let mut most = 0;
        for &(item_type, count) in &counts {
            entries.extend(self.rows[item_type].map(|row| Entry::new(row, count as f64)));
            most = most.max(self.demands[item_type].div_ceil(count));
        }
        let is_new = most > 0 && self.known.insert((size, counts), ()).is_none();
        if is_new {
            self.simplex.add(entries, self.pattern_costs[size], most as f64 / self.lot + 1.0);
            self.columns.push(Batch::new(size, pattern, 1));
        }
        is_new
    }

    /// The value of the last solution, as a price.
    pub fn price(&self) -> f64 {
        self.simplex.objective() * self.highest_price * self.lot
    }

    /// What the last duals prove about the plans of at most the price `limit`, in integers, however wrong the solve
    /// went. For any duals y ≥ 0, c·x ≥ y·b + Σ (c - y·A)·x, and each term of the sum is least at one of its bounds.
    /// A plan pays no penalty. It needs [`counts_sheets`](Self::counts_sheets).
    pub fn room(&self, material: &Material, limit: u128) -> Room {
        let simplex = &self.simplex;
        let highest = u128::from(material.highest_price());
        let integer_dual = |row| (simplex.dual(row) * INTEGER_PRICE as f64).min(MOST_DUAL) as i64;
        let duals = Vec::from_iter((0..simplex.rows()).map(integer_dual));
        let times_dual = |row: usize, value: f64| i128::from(duals[row]) * i128::from(value as i64);
        let constant_term: i128 =
            (0..duals.len()).map(|row| times_dual(row, simplex.demand(row))).sum();
        // Rounding a price down only weakens the bound.
        let integer_price = |price: u128| {
            let whole = (price / highest).checked_mul(INTEGER_PRICE)?;
            i128::try_from(whole + price % highest * INTEGER_PRICE / highest).ok()
        };
        let prices =
            material.sizes.iter().map(|size| integer_price(size.price.into()).unwrap_or(0));
        let prices = Vec::from_iter(prices);
        let pattern_costs =
            Vec::from_iter(prices.iter().map(|price| price / i128::from(PATTERN_PARTS)));
        let sheet_costs = prices.iter().zip(&pattern_costs).map(|(price, part)| price - part);
        let sheets = (self.sheets_column(0)..).zip(sheet_costs.chain([0]));
        let patterns = self.columns.iter().map(|batch| pattern_costs[batch.size]);

        let mut room = integer_price(limit).and_then(|allowed| allowed.checked_sub(constant_term));
        let mut reduced_costs = vec![0; self.pattern_columns().end];
        for (column, cost) in sheets.chain(self.pattern_columns().zip(patterns)) {
            let bounds = simplex.bounds(column);
            if bounds.upper == 0.0 {
                continue;
            }
            let worth =
                simplex.entries(column).iter().map(|entry| times_dual(entry.row, entry.value));
            let reduced = cost - worth.sum::<i128>();
            let count = if reduced > 0 { bounds.lower } else { bounds.upper } as i64;
            if count > 0 {
                room = room.and_then(|room| room.checked_sub(reduced.checked_mul(count.into())?));
            }
            if column >= self.first_pattern {
                reduced_costs[column] = reduced.max(0);
            }
        }
        Room { amount: room.unwrap_or(i128::MAX), reduced_costs }
    }

    /// Whether its variables count single sheets.
    pub fn counts_sheets(&self) -> bool {
        self.lot == 1.0
    }

    /// The item types' duals, as prices.
    pub fn duals(&self) -> Vec<f64> {
        let dual = |row: usize| self.simplex.dual(row) * self.highest_price;
        self.rows.iter().map(|row| row.map_or(0.0, dual)).collect()
    }

    /// A pattern of this size improves the LP if the duals value it above this price.
    pub fn threshold(&self, size: usize) -> f64 {
        (self.simplex.dual(size) + self.pattern_costs[size]) * self.highest_price
    }

    /// The simplex column of a size's N. Past the last size, it is that of their sum.
    pub fn sheets_column(&self, size: usize) -> usize {
        self.simplex.rows() + size
    }

    /// The simplex columns that are patterns.
    pub fn pattern_columns(&self) -> Range<usize> {
        self.first_pattern..self.first_pattern + self.columns.len()
    }

    /// The patterns of the last solution, with their sheets.
    pub fn usage(&self) -> impl Iterator<Item = (&Batch, f64)> {
        let sheets = self.pattern_columns().map(|column| self.simplex.value(column) * self.lot);
        self.columns.iter().zip(sheets).filter(|&(_, sheets)| sheets > WHOLE)
    }

    pub fn is_crowded(&self) -> bool {
        self.columns.len() > 400 + 12 * self.simplex.rows()
    }

    /// The columns of least reduced cost, a few for each row. Those of the solution come first.
    pub fn best_columns(&self) -> impl Iterator<Item = &Batch> {
        let rank = |column: usize| self.simplex.reduced_cost(column) - self.simplex.value(column);
        let mut ranked = Vec::from_iter(self.pattern_columns().map(rank).zip(&self.columns));
        ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        ranked.into_iter().take(100 + 5 * self.simplex.rows()).map(|(_, column)| column)
    }
}
