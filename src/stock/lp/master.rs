//! The pattern LP on the columns known so far.
//!
//! A variable N covers the patterns of each size. It carries most of the price and can be branched
//! on. The patterns carry the rest, so that with N fixed the LP still looks for the most room to spare.
//! Every row can also be covered at a penalty, so the LP always has a solution.
//!
//! | rows, in this order | what they ask |
//! |---|---|
//! | One for each size. | Its N covers its patterns. |
//! | One for each type that is wanted. | The patterns cover its demand. |
//! | Two, with several sizes. | A further variable is the sum of all N, to be branched on too. |
//!
//! The columns are the surpluses, each N, their sum, the penalties, and then the patterns.

use super::simplex::Simplex;
use crate::cutter::Cutter;
use crate::draft::{Counts, Partial, counts};
use crate::material::Material;
use twocut_problem::{Batch, FastMap, Pattern};

/// A pattern carries one part in so many of its sheet's price.
const PATTERN_PARTS: u64 = 64;
const PATTERN_SHARE: f64 = 1.0 / PATTERN_PARTS as f64;
/// The cost of a sheet beyond N, in the highest price; a missing piece costs twice that. With several
/// sizes, fixed numbers can make a sheet worth far more than its price.
const PENALTY: f64 = 8.0;
const PENALTY_OF_SIZES: f64 = 200.0;
/// The highest price in the whole numbers of a proof, and the largest dual in them.
const WHOLE_PRICE: u128 = 1 << 50;
const MOST_DUAL: f64 = (1_u64 << 62) as f64;
/// Beyond this many sheets the LP counts in larger lots, to keep within its tolerances.
const MOST_SHEETS: f64 = 1e5;

#[derive(Clone)]
pub(crate) struct Master {
    pub simplex: Simplex,
    /// Batches of one sheet, from the simplex column `first` on.
    columns: Vec<Batch>,
    first: usize,
    known: FastMap<(usize, Counts), ()>,
    demands: Vec<u64>,
    /// For each type: its row. Those of the sizes come first.
    rows: Vec<Option<usize>>,
    /// For each size, in units of the highest price.
    prices: Vec<f64>,
    highest_price: f64,
    /// For each size: what its N and one of its patterns cost in a proof, rounded down.
    whole_costs: Vec<(i128, i128)>,
    /// The sheets that 1 stands for.
    lot: f64,
}

/// How far a bound is below a limit.
pub(crate) struct Room {
    /// Negative if no plan is within the limit.
    pub amount: i128,
    /// The patterns of which each further sheet takes some of it, and how much.
    pub reduced_costs: Vec<(usize, i128)>,
}

impl Master {
    /// For the demand and the stock that `partial` leaves, with the patterns of these batches.
    pub fn new<'a>(
        material: &Material,
        partial: &Partial,
        batches: impl Iterator<Item = &'a Batch>,
    ) -> Self {
        let smallest = material.sizes.iter().map(|size| size.geometry.area()).min().unwrap_or(1);
        let lot = (material.area_of(&partial.demands) / smallest as f64 / MOST_SHEETS).max(1.0);
        let mut needs = vec![0.0; material.sizes.len()];
        let mut row_for = |&demand: &u64| {
            needs.extend((demand > 0).then_some(demand as f64 / lot));
            (demand > 0).then(|| needs.len() - 1)
        };
        let rows = partial.demands.iter().map(&mut row_for).collect();
        let (sum_row, has_sum) = (needs.len(), material.sizes.len() > 1);
        needs.resize(sum_row + 2 * usize::from(has_sum), 0.0);
        let in_sum = |sign: f64| {
            [(sum_row, sign), (sum_row + 1, -sign)].into_iter().filter(move |_| has_sum)
        };
        let highest_price = material.highest_price() as f64;
        let prices: Vec<f64> =
            material.sizes.iter().map(|size| size.price as f64 / highest_price).collect();
        let (all, penalty) =
            (needs.iter().sum::<f64>() + 1.0, if has_sum { PENALTY_OF_SIZES } else { PENALTY });
        let mut simplex = Simplex::new(needs.clone());
        for (size, (&price, &stock)) in prices.iter().zip(&partial.stock).enumerate() {
            simplex.add(
                in_sum(-1.0).chain([(size, 1.0)]),
                price * (1.0 - PATTERN_SHARE),
                all.ceil().min(stock as f64 / lot),
            );
        }
        let mut first = simplex.add(in_sum(1.0), 0.0, all.ceil());
        for (row, need) in needs.iter().enumerate() {
            let is_size = row < prices.len() || row >= sum_row;
            first = 1 + simplex.add(
                [(row, 1.0)],
                if is_size { penalty } else { 2.0 * penalty },
                if is_size { all } else { need + 1.0 },
            );
        }
        let whole_costs = material.sizes.iter().map(|size| {
            let price = u128::from(size.price) * WHOLE_PRICE / u128::from(material.highest_price());
            let share = price / u128::from(PATTERN_PARTS);
            ((price - share) as i128, share as i128)
        });
        let mut master = Self {
            simplex,
            columns: Vec::new(),
            first,
            known: FastMap::default(),
            demands: partial.demands.clone(),
            rows,
            prices,
            highest_price,
            whole_costs: whole_costs.collect(),
            lot,
        };
        batches.for_each(|batch| _ = master.add(batch.size, &batch.pattern));
        master
    }

    /// Adds the pattern, cut down to the demand. False if that is nothing new.
    pub fn add(&mut self, size: usize, pattern: &Pattern) -> bool {
        let pattern = pattern.trimmed(&mut self.demands.clone());
        let counts = counts(&pattern);
        // With more sheets than this, it would cover its types twice over.
        let Some(most) =
            counts.iter().map(|&(kind, count)| self.demands[kind].div_ceil(count)).max()
        else {
            return false;
        };
        let entries =
            counts.iter().filter_map(|&(kind, count)| Some((self.rows[kind]?, count as f64)));
        let entries: Vec<(usize, f64)> = entries.chain([(size, -1.0)]).collect();
        let is_new = self.known.insert((size, counts), ()).is_none();
        if is_new {
            self.simplex.add(
                entries,
                self.prices[size] * PATTERN_SHARE,
                most as f64 / self.lot + 1.0,
            );
            self.columns.push(Batch::new(size, pattern, 1));
        }
        is_new
    }

    /// Whether it reached the optimum before the work `end`.
    pub fn solve(&mut self, cutter: &mut Cutter, end: u64) -> bool {
        let is_solved = self.simplex.solve(|work| cutter.is_past(end.saturating_sub(work as u64)));
        cutter.spend(self.simplex.take_work());
        is_solved
    }

    /// The value of the last solution, as a price.
    pub fn price(&self) -> f64 {
        self.simplex.objective() * self.highest_price * self.lot
    }

    /// What the last duals prove about the plans of at most the price `limit`, in whole numbers, however
    /// wrong the solve went. For any duals y ≥ 0, c·x ≥ y·b + Σ (c - y·A)·x, and each term of the sum is
    /// least at one of its bounds. A plan pays no penalty. It needs [`counts_sheets`](Self::counts_sheets).
    pub fn room(&self, material: &Material, limit: u128) -> Room {
        let (simplex, highest) = (&self.simplex, u128::from(material.highest_price()));
        let whole = |row| (simplex.dual(row) * WHOLE_PRICE as f64).min(MOST_DUAL) as i64;
        let duals: Vec<i64> = (0..simplex.rows()).map(whole).collect();
        let times = |row: usize, entry: f64| i128::from(duals[row]) * i128::from(entry as i64);
        let allowed = (limit / highest).checked_mul(WHOLE_PRICE).and_then(|sheets| {
            i128::try_from(sheets + limit % highest * WHOLE_PRICE / highest).ok()
        });
        let owed = (0..duals.len()).map(|row| times(row, simplex.demand(row))).sum::<i128>();
        let sheets = self.whole_costs.iter().map(|costs| costs.0).chain([0]);
        let patterns = self.columns.iter().map(|batch| self.whole_costs[batch.size].1);
        let columns =
            (self.sheets_column(0)..).zip(sheets).chain(self.pattern_columns().zip(patterns));
        let (mut room, mut reduced_costs) =
            (allowed.and_then(|own| own.checked_sub(owed)), Vec::new());
        for (column, cost) in columns.filter(|own| simplex.bounds(own.0).1 > 0.0) {
            let worth = simplex.entries(column).map(|(row, entry)| times(row, entry));
            let (reduced, (least, most)) = (cost - worth.sum::<i128>(), simplex.bounds(column));
            let count = if reduced > 0 { least } else { most } as i64;
            if count > 0 {
                room = room.and_then(|room| room.checked_sub(reduced.checked_mul(count.into())?));
            }
            reduced_costs
                .extend((reduced > 0 && column >= self.first).then_some((column, reduced)));
        }
        Room { amount: room.unwrap_or(i128::MAX), reduced_costs }
    }

    /// Whether its variables count single sheets.
    pub fn counts_sheets(&self) -> bool {
        self.lot == 1.0
    }

    /// The types' duals, and for each size the value above which a pattern improves, all as prices.
    pub fn duals(&self) -> (Vec<f64>, Vec<f64>) {
        let dual = |row: usize| self.simplex.dual(row) * self.highest_price;
        let threshold =
            |(size, price): (usize, &f64)| dual(size) + price * PATTERN_SHARE * self.highest_price;
        (
            self.rows.iter().map(|row| row.map_or(0.0, dual)).collect(),
            self.prices.iter().enumerate().map(threshold).collect(),
        )
    }

    /// The simplex column of a size's N; past the last size, that of their sum.
    pub fn sheets_column(&self, size: usize) -> usize {
        self.simplex.basis().len() + size
    }

    /// The simplex columns that are patterns.
    pub fn pattern_columns(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.columns.len()
    }

    /// The patterns of the last solution, with their sheets.
    pub fn usage(&self) -> Vec<(Batch, f64)> {
        let sheets = self.pattern_columns().map(|column| self.simplex.value(column) * self.lot);
        let used = self.columns.iter().zip(sheets).filter(|used| used.1 > 1e-6);
        used.map(|(column, sheets)| (column.clone(), sheets)).collect()
    }

    pub fn columns(&self) -> &[Batch] {
        &self.columns
    }

    pub fn is_crowded(&self) -> bool {
        self.columns.len() > 400 + 12 * self.simplex.basis().len()
    }

    /// The columns of least reduced cost, a few for each row.
    pub fn best_columns(&self) -> impl Iterator<Item = &Batch> {
        let cost = |column: usize| self.simplex.reduced_cost(column) - self.simplex.value(column);
        let mut ranked: Vec<(f64, &Batch)> =
            self.pattern_columns().map(cost).zip(&self.columns).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().take(100 + 5 * self.simplex.basis().len()).map(|ranked| ranked.1)
    }
}
