//! The pricer, which keeps its buffers and its recent patterns from call to call.

use std::collections::VecDeque;
use std::fmt;

use ordered_float::OrderedFloat;
use twocut_problem::{
    Column, Error, Instance, Matches, Options, Pattern, Priced, Sizes, Statistics, Status, Stop,
    StoppedBy, Trial,
};

use super::exclusion::{Exclusion, Round};
use super::options::PriceOptions;
use super::rounding::Rounded;
use crate::model::Problem;
use crate::search::{Goal, Tuning};
use crate::solve::search;
use crate::two_stage::workspace::Workspace;

/// The patterns kept from earlier calls, to start from.
const RECENT: usize = 64;
/// The work allowed for each column beyond the first: about a millisecond.
const EXTRA_COLUMN_WORK: u64 = 1_000_000;
/// Where any column will do, beams on stacks get so many tries. Theirs are far better than the search's first.
const FIRST_BEAMS: usize = 4;
/// With fewer kinds, the search is done before a beam would be.
const BEAMS_FROM_KINDS: usize = 12;

/// Finds the pattern whose pieces have the largest sum of duals.
///
/// It is built once for a sheet and its items, and keeps its buffers and recent patterns
/// between calls. The items' own values play no part.
///
/// ```
/// # mod twocut { pub use {twocut_problem::*, twocut_solver::*}; }
/// use twocut::{Instance, Item, Options, PriceOptions, Pricer, Sheet};
///
/// let items = [Item::new(50, 50).with_demand(3), Item::new(100, 30).with_demand(9)];
/// let instance = Instance::new(Sheet::new(100, 100), items)?;
/// let mut pricer = Pricer::new(&instance, &Options::new())?;
///
/// let improving = PriceOptions::new().with_threshold(1.0);
/// let priced = pricer.price(&[0.4, 0.3], &improving)?;
/// assert_eq!(priced.best().unwrap().counts(), [3, 0]);
///
/// // No pattern is worth more than the sheet: the master LP is optimal.
/// assert!(pricer.price(&[0.25, 0.25], &improving)?.best().is_none());
/// # Ok::<(), twocut::Error>(())
/// ```
pub struct Pricer {
    options: Options,
    sizes: Sizes,
    tuning: Tuning,
    space: Workspace,
    demands: Vec<u64>,
    /// The latest first.
    recent: VecDeque<Pattern>,
}

/// One search's aim, in whole quanta.
#[derive(Clone, Copy)]
struct Aim {
    above: u64,
    slack: u64,
    first_only: bool,
    /// Whether this is a search for one more column, which is short.
    extra: bool,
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
        Ok(Self {
            options: options.clone(),
            sizes: Sizes::new(instance, &options.rules)?,
            space: Workspace::new(&tuning),
            tuning,
            demands: items.iter().map(|item| item.demand().unwrap_or(u64::MAX)).collect(),
            recent: VecDeque::new(),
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

    /// Prices one vector of duals, one per item. An item whose dual is zero or negative is left out.
    /// [`Priced`] says what each outcome means.
    ///
    /// # Errors
    /// A length is wrong, a dual is not finite or too large for the tolerance, or `options` has
    /// a bad tolerance or threshold. The pricer stays usable.
    pub fn price(&mut self, duals: &[f64], options: &PriceOptions) -> Result<Priced, Error> {
        self.expect_one_per_item(duals.len())?;
        options.validate()?;
        if let Some(column) = options.excluded.iter().find(|column| column.len() != duals.len()) {
            return Err(Error::WrongExclusion { expected: duals.len(), found: column.len() });
        }
        let stop = Stop::new(&self.options).with_work_limit(options.work_limit);
        #[cfg(feature = "clock")]
        let stop = options.time_limit.into_iter().fold(stop, Stop::with_time_limit);
        let mut rounded = Rounded::new(&self.sizes, &self.demands, duals, options.tolerance)?;
        let mark = options.threshold.map_or(0, |threshold| rounded.surely_above(threshold));
        let mut statistics = Statistics::default();

        let known = self.best_recent(&rounded.values).filter(|&(value, _)| value > mark);
        let above = known.as_ref().map_or(mark, |(value, _)| *value);
        let first_only = options.stop_at_first;
        let aim = Aim { above, slack: rounded.slack, first_only, extra: false };
        let is_satisfied = first_only && above > mark;
        let mut round = self.search(&rounded.values, aim, (&stop, is_satisfied), &mut statistics);
        round.patterns.extend(known.map(|(_, pattern)| pattern));
        let mut bound = rounded.to_bound(round.bound);
        if !options.excluded.is_empty() {
            let mut exclusion = Exclusion {
                sizes: &self.sizes,
                demands: &self.demands,
                tuning: &self.tuning,
                space: &mut self.space,
                duals,
                rounded: &rounded,
                options,
                stop: &stop,
                statistics: &mut statistics,
            };
            bound = exclusion.apply(&mut round)?;
        }
        let stopped_by = match stop.reason() {
            _ if round.proved => None,
            _ if first_only && !round.patterns.is_empty() => Some(StoppedBy::First),
            reason => reason.or(round.limit),
        };

        // Columns on items that the others lack help a master LP more than near copies do.
        let mut latest = round.patterns.first().cloned();
        let mut disjoint = Vec::new();
        while let Some(pattern) = latest.take().filter(|_| disjoint.len() + 1 < options.max_columns)
        {
            pattern.uses().for_each(|(item, _)| rounded.values[item] = 0);
            let aim = Aim { above: mark, extra: true, ..aim };
            latest = self
                .search(&rounded.values, aim, (&stop, false), &mut statistics)
                .patterns
                .into_iter()
                .next();
            disjoint.extend(latest.clone());
        }
        let after_best = round.patterns.len().min(1);
        round.patterns.splice(after_best..after_best, disjoint);

        let columns = self.columns(round.patterns, duals, options);
        let status = if round.proved { Status::Optimal } else { Status::Stopped };
        Ok(Priced { columns, bound, status, stopped_by, statistics })
    }

    fn expect_one_per_item(&self, found: usize) -> Result<(), Error> {
        let expected = self.demands.len();
        if found == expected { Ok(()) } else { Err(Error::WrongLength { expected, found }) }
    }

    /// The most valuable recent pattern, cut down to the items and demands that count now.
    fn best_recent(&self, values: &[u64]) -> Option<(u64, Pattern)> {
        let wanted = |item: usize| if values[item] > 0 { self.demands[item] } else { 0 };
        // Trimming can only lower this, so it ranks well enough.
        let estimate = |pattern: &&Pattern| -> u128 {
            let worth = |(item, count): (usize, u64)| {
                u128::from(values[item]) * u128::from(count.min(wanted(item)))
            };
            pattern.uses().map(worth).sum()
        };
        // On a site, what is left of a pattern may have slivers.
        let best = self.recent.iter().max_by_key(estimate).filter(|_| self.sizes.site.is_none())?;
        let mut left: Vec<u64> = (0..values.len()).map(wanted).collect();
        let pattern = best.trimmed(&mut left);
        Some((pattern.uses().map(|(item, count)| values[item] * count).sum(), pattern))
    }

    fn search(
        &mut self,
        values: &[u64],
        aim: Aim,
        (stop, is_satisfied): (&Stop, bool),
        statistics: &mut Statistics,
    ) -> Round {
        let problem = Problem::new(&self.sizes, |item| (values[item], self.demands[item]));
        let goal = Goal {
            above: problem.to_fixed_point(aim.above),
            slack: problem.to_fixed_point(aim.slack),
            first_only: aim.first_only,
            work_limit: if aim.extra {
                EXTRA_COLUMN_WORK.min(stop.work_left())
            } else {
                stop.work_left()
            },
            stop: &|| is_satisfied || stop.poll(),
            report: None,
            list: None,
        };
        let wants_beams = aim.first_only && !aim.extra && problem.kinds.len() >= BEAMS_FROM_KINDS;
        self.tuning.stacks.first_beams = if wants_beams { FIRST_BEAMS } else { 0 };
        let outcome = search(&problem, &goal, &self.tuning, &mut self.space);
        statistics.add(outcome.statistics);
        stop.spend(outcome.work);
        self.tuning.trial.count(Trial::WHOLE_RUN, outcome.work, !outcome.found.is_empty());
        let patterns = outcome.found.iter().rev().map(|(_, layout)| layout.to_pattern(&problem));
        Round {
            patterns: patterns.collect(),
            bound: problem.to_caller(outcome.bound),
            proved: outcome.proved,
            limit: outcome.limit,
        }
    }

    /// Turns the patterns, most wanted first, into distinct columns by falling value.
    fn columns(
        &mut self,
        patterns: Vec<Pattern>,
        duals: &[f64],
        options: &PriceOptions,
    ) -> Vec<Column> {
        for pattern in patterns.iter().rev() {
            if !self.recent.contains(pattern) {
                self.recent.push_front(pattern.clone());
            }
        }
        self.recent.truncate(RECENT);
        let mut columns: Vec<Column> = Vec::new();
        for pattern in patterns {
            if columns.len() == options.max_columns {
                break;
            }
            let column = Column::new(pattern, duals);
            let improves = options.threshold.is_none_or(|threshold| column.value() > threshold);
            if improves
                && !options.excludes(column.counts())
                && columns.iter().all(|other| other.counts() != column.counts())
            {
                columns.push(column);
            }
        }
        if columns.is_empty() && options.threshold.is_none_or(|threshold| threshold < 0.0) {
            let empty = Column::new(Pattern::new(self.sizes.directions[0], []), duals);
            columns.extend(Some(empty).filter(|empty| !options.excludes(empty.counts())));
        }
        columns.sort_by_key(|column| std::cmp::Reverse(OrderedFloat(column.value())));
        columns
    }
}

impl fmt::Debug for Pricer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Pricer").field("options", &self.options).finish_non_exhaustive()
    }
}
