//! The pricer, which keeps its buffers and its recent patterns from call to call.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt;

use twocut_problem::{
    Column, Error, Instance, Item, Matches, Options, Priced, Sizes, Statistics, Status, StoppedBy,
};

use super::branching::under_rules;
use super::call::{Call, Findings};
use super::further::further_columns;
use super::options::PriceOptions;
use super::pace::Pace;
use super::pool::Pool;
use super::rounding::RoundedDuals;
use crate::search::{Goal, Tuning};
use crate::two_stage::workspace::Workspace;

/// Where any good columns will do, so many spares from the pool save the search.
const ENOUGH_SPARES: usize = 3;
/// A harvest for the pool also keeps the patterns that miss the threshold by up to its value divided by this.
const NEAR_MISS_DIVISOR: i64 = 100;

/// Finds the pattern whose pieces have the largest sum of duals.
///
/// It is built once for a sheet and its items, and keeps its buffers and recent patterns
/// between calls. The items' own values play no part.
///
/// ```
/// # mod twocut { pub use {twocut_problem::*, twocut_solver::*}; }
/// use twocut::{Instance, Item, Options, Pricer, Sheet};
///
/// let items = [Item::new(50, 50).with_demand(3), Item::new(100, 30).with_demand(9)];
/// let instance = Instance::new(Sheet::new(100, 100), items)?;
/// let mut pricer = Pricer::new(&instance, &Options::new())?;
///
/// let priced = pricer.improve(&[0.4, 0.3], 1.0)?;
/// assert_eq!(priced.best().unwrap().counts(), [3, 0]);
///
/// // No pattern is worth more than the sheet: the master LP is optimal.
/// assert!(pricer.improve(&[0.25, 0.25], 1.0)?.best().is_none());
/// # Ok::<(), twocut::Error>(())
/// ```
pub struct Pricer {
    options: Options,
    sizes: Sizes,
    tuning: Tuning,
    space: Workspace,
    demands: Vec<u64>,
    /// The items' own least counts, or none if all are 0.
    least: Vec<u64>,
    pool: Pool,
    pace: Pace,
}

impl Pricer {
    /// A pricer for the sheet, sizes and demands of `instance`. A time limit in `options` holds
    /// for each call.
    ///
    /// # Errors
    /// As for [`solve`](crate::solve), or items are matched.
    pub fn new(instance: &Instance, options: &Options) -> Result<Self, Error> {
        let tuning = Tuning::new(options);
        let items = instance.items();
        if Matches::new(items, &options.rules).is_some() {
            return Err(Error::NotServed { what: "matched grain", with: "pricing" });
        }
        let sizes = Sizes::new(instance, &options.rules)?;
        let has_least = instance.has_least_counts();
        Ok(Self {
            least: items.iter().filter(|_| has_least).map(Item::least).collect(),
            options: options.clone(),
            pool: Pool::new(&sizes, items.len(), &tuning),
            sizes,
            space: Workspace::new(&tuning),
            tuning,
            demands: items.iter().map(|item| item.demand().unwrap_or(u64::MAX)).collect(),
            pace: Pace::default(),
        })
    }

    /// The demands in force. `u64::MAX` means no limit.
    pub fn demands(&self) -> &[u64] {
        &self.demands
    }

    /// Replaces the demands for the calls that follow. `u64::MAX` means no limit.
    ///
    /// # Errors
    /// There is not exactly one demand per item. The demands then stay as they were.
    pub fn set_demands(&mut self, demands: &[u64]) -> Result<(), Error> {
        self.expect_one_per_item(demands.len())?;
        self.demands.copy_from_slice(demands);
        Ok(())
    }

    /// The call for column generation: several good columns that are worth more than `threshold`, soon, or the
    /// proof that there is none. It is [`price`](Self::price) with [`PriceOptions::improving`].
    ///
    /// # Errors
    /// As for `price`.
    pub fn improve(&mut self, duals: &[f64], threshold: f64) -> Result<Priced, Error> {
        self.price(duals, &PriceOptions::improving(threshold))
    }

    /// Prices one vector of duals, one per item. An item whose dual is zero or negative is left out,
    /// unless a rule asks for it. [`Priced`] says what each outcome means.
    ///
    /// # Errors
    /// A length is wrong, a dual is not finite or too large for the tolerance, or `options` has
    /// a bad tolerance, threshold or pair. The pricer stays usable.
    pub fn price(&mut self, duals: &[f64], options: &PriceOptions) -> Result<Priced, Error> {
        self.expect_one_per_item(duals.len())?;
        options.validate()?;
        options.validate_rules(duals.len())?;
        let mut options = Cow::Borrowed(options);
        if options.least.is_empty() && !self.least.is_empty() {
            options.to_mut().least.clone_from(&self.least);
        }
        let stop = options.stop(&self.options);
        let rounded = RoundedDuals::new(&self.sizes, &self.demands, duals, options.tolerance)?;
        let mut call = Call {
            sizes: &self.sizes,
            demands: &self.demands,
            tuning: &self.tuning,
            space: &mut self.space,
            duals,
            rounded: &rounded,
            options: &options,
            stop: &stop,
            is_stopped: &|| stop.poll(),
            statistics: Statistics::default(),
            work: 0,
        };
        let Findings { mut columns, bound, is_proved, limit } =
            best_columns(&mut call, &mut self.pool, &mut self.pace)?;
        let stopped_by = match stop.reason() {
            _ if is_proved => None,
            _ if options.stop_at_first && !columns.is_empty() => Some(StoppedBy::First),
            reason => reason.or(limit),
        };
        // In the tail, a short search beyond two stages finds nothing.
        let is_futile = options.stop_at_first
            && self.pace.is_in_tail
            && !self.sizes.pattern_type.has_plain_strips();
        if columns.is_empty() {
            columns.push(call.empty_column());
        } else if !is_futile {
            // Only a harvest's columns are returned. Otherwise those after the best are what it has replaced.
            let returned = if options.stop_at_first { options.max_columns } else { 1 };
            let further = further_columns(&mut call, &columns[..returned.min(columns.len())]);
            columns.splice(1..1, further);
        }
        let statistics = call.statistics;
        let chosen = take_chosen(&mut columns, &options);
        self.pool.keep_returned(&chosen);
        if options.stop_at_first {
            self.pool.keep_spares(columns.iter().map(Column::pattern).cloned());
        }
        let status = if is_proved { Status::Optimal } else { Status::Stopped };
        Ok(Priced { columns: chosen, bound, status, stopped_by, statistics })
    }

    fn expect_one_per_item(&self, found: usize) -> Result<(), Error> {
        let expected = self.demands.len();
        if found == expected { Ok(()) } else { Err(Error::WrongLength { expected, found }) }
    }
}

/// Searches for the columns that the call asks for, unless the pool has them.
fn best_columns(call: &mut Call, pool: &mut Pool, pace: &mut Pace) -> Result<Findings, Error> {
    let Call { rounded, options, stop, .. } = *call;
    let cutoff = call.cutoff();
    let spares = if options.stop_at_first { pool.take_spares(call) } else { Vec::new() };
    let has_enough_spares = spares.len() >= ENOUGH_SPARES.min(options.max_columns);
    let start = pool.best_recent(call).filter(|start| {
        rounded.value_of(start) > cutoff
            && (!options.stop_at_first || options.allows(start.counts()))
    });
    let is_satisfied = has_enough_spares || (options.stop_at_first && start.is_some());
    let is_stopped = || is_satisfied || stop.poll();
    let problem = call.problem(&rounded.values);
    let cutoff = start.as_ref().map_or(cutoff, |start| rounded.value_of(start));
    let mut goal =
        Goal { stop: &is_stopped, ..call.goal(&problem, problem.to_fixed_point(cutoff)) };
    let for_pool = pace.worthwhile_harvest().min(pool.largest_harvest());
    if goal.harvest.is_some_and(|columns| columns > 1 && columns < for_pool) {
        goal.harvest = Some(for_pool);
        goal.near_miss = goal.above / NEAR_MISS_DIVISOR;
    }
    let tuning =
        if options.stop_at_first { &pace.tuning(call.tuning, &problem) } else { call.tuning };
    let outcome = call.search(&problem, &goal, tuning);
    pool.keep_spares(outcome.near_misses.iter().map(|missed| missed.pattern.to_pattern(&problem)));
    let mut columns = call.columns_of(&outcome, &problem);
    columns.extend(start);
    if !spares.is_empty() {
        columns.extend(spares);
        columns.sort_by_cached_key(|column| Reverse(rounded.value_of(column)));
    }
    let top = problem.to_caller(outcome.bound);
    let bound = rounded.to_bound(top);
    let plain = Findings { columns, bound, is_proved: outcome.proved, limit: outcome.limit };
    let findings = under_rules(call, &problem, plain, top)?;
    if !has_enough_spares {
        pace.learn(call.work, findings.columns.first(), options);
    }
    Ok(findings)
}

/// Takes out the first distinct columns that the call may return, and sorts them by falling value.
fn take_chosen(columns: &mut Vec<Column>, options: &PriceOptions) -> Vec<Column> {
    let mut chosen: Vec<Column> = Vec::new();
    for column in std::mem::take(columns).into_iter().filter(|column| options.accepts(column)) {
        let is_new = chosen.iter().all(|other| other.counts() != column.counts());
        if is_new && chosen.len() < options.max_columns {
            chosen.push(column);
        } else if is_new {
            columns.push(column);
        }
    }
    chosen.sort_by(|a, b| b.value().total_cmp(&a.value()));
    chosen
}

impl fmt::Debug for Pricer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Pricer").field("options", &self.options).finish_non_exhaustive()
    }
}
