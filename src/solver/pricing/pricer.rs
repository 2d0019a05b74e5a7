//! The pricer, which keeps its buffers and its recent patterns from call to call.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt;

use twocut_problem::{
    Column, Error, Instance, Item, Matches, Options, Pattern, Priced, Sizes, Statistics, Status,
    StoppedBy,
};

use super::branching::under_rules;
use super::call::{Call, Findings};
use super::further::further_columns;
use super::options::PriceOptions;
use super::pace::Pace;
use super::rounding::RoundedDuals;
use crate::search::{Goal, Tuning};
use crate::two_stage::workspace::Workspace;

/// So many patterns are kept from earlier calls, to start from.
const RECENT: usize = 64;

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
    /// The patterns of earlier calls, the latest first.
    recent: VecDeque<Pattern>,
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
        let has_least = instance.has_least_counts();
        Ok(Self {
            least: items.iter().filter(|_| has_least).map(Item::least).collect(),
            options: options.clone(),
            sizes: Sizes::new(instance, &options.rules)?,
            space: Workspace::new(&tuning),
            tuning,
            demands: items.iter().map(|item| item.demand().unwrap_or(u64::MAX)).collect(),
            recent: VecDeque::new(),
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
        let start = self.best_recent(&rounded.values).map(|pattern| Column::new(pattern, duals));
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
            best_columns(&mut call, start, &self.pace)?;
        self.pace.learn(call.work, columns.first(), &options);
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
            // Only a harvest's columns are all returned. Otherwise those after the best are what it has replaced.
            let known = if options.stop_at_first { &columns[..] } else { &columns[..1] };
            let further = further_columns(&mut call, known);
            columns.splice(1..1, further);
        }
        let statistics = call.statistics;
        let columns = chosen(columns, &options);
        self.remember(&columns);
        let status = if is_proved { Status::Optimal } else { Status::Stopped };
        Ok(Priced { columns, bound, status, stopped_by, statistics })
    }

    fn expect_one_per_item(&self, found: usize) -> Result<(), Error> {
        let expected = self.demands.len();
        if found == expected { Ok(()) } else { Err(Error::WrongLength { expected, found }) }
    }

    /// The most valuable recent pattern, cut down to the items and demands that count now.
    fn best_recent(&self, values: &[u64]) -> Option<Pattern> {
        let wanted = |item: usize| if values[item] > 0 { self.demands[item] } else { 0 };
        // Trimming can only lower this, so it ranks well enough.
        let estimate = |pattern: &&Pattern| -> u128 {
            let worth = |(item, count): (usize, u64)| {
                u128::from(values[item]) * u128::from(count.min(wanted(item)))
            };
            pattern.uses().map(worth).sum()
        };
        // Under placement constraints, what is left of a pattern may have slivers.
        let best =
            self.recent.iter().max_by_key(estimate).filter(|_| self.sizes.constraints.is_none())?;
        let mut left: Vec<u64> = (0..values.len()).map(wanted).collect();
        Some(best.trimmed(&mut left))
    }

    fn remember(&mut self, columns: &[Column]) {
        for pattern in columns.iter().take(RECENT).rev().map(Column::pattern) {
            if !self.recent.contains(pattern) {
                self.recent.push_front(pattern.clone());
            }
        }
        self.recent.truncate(RECENT);
    }
}

/// Searches for the columns that the call asks for. `start` is a column of an earlier call.
fn best_columns(call: &mut Call, start: Option<Column>, pace: &Pace) -> Result<Findings, Error> {
    let Call { rounded, options, stop, .. } = *call;
    let cutoff = call.cutoff();
    let start = start.filter(|start| {
        rounded.value_of(start) > cutoff
            && (!options.stop_at_first || options.allows(start.counts()))
    });
    let is_satisfied = options.stop_at_first && start.is_some();
    let is_stopped = || is_satisfied || stop.poll();
    let problem = call.problem(&rounded.values);
    let cutoff = start.as_ref().map_or(cutoff, |start| rounded.value_of(start));
    let goal = Goal { stop: &is_stopped, ..call.goal(&problem, problem.to_fixed_point(cutoff)) };
    let tuning =
        if options.stop_at_first { &pace.tuning(call.tuning, &problem) } else { call.tuning };
    let outcome = call.search(&problem, &goal, tuning);
    let mut columns = call.columns_of(&outcome, &problem);
    columns.extend(start);
    let top = problem.to_caller(outcome.bound);
    let bound = rounded.to_bound(top);
    let plain = Findings { columns, bound, is_proved: outcome.proved, limit: outcome.limit };
    under_rules(call, &problem, plain, top)
}

/// Takes the first distinct columns that the call may return, and sorts them by falling value.
fn chosen(columns: Vec<Column>, options: &PriceOptions) -> Vec<Column> {
    let mut chosen: Vec<Column> = Vec::new();
    for column in columns.into_iter().filter(|column| options.accepts(column)) {
        if chosen.len() < options.max_columns
            && chosen.iter().all(|other| other.counts() != column.counts())
        {
            chosen.push(column);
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
