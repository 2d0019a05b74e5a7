//! The best column under the rules of a branch: least counts, pairs that are apart or together, and excluded columns.
//!
//! The search itself knows none of them. Where the best column of a range of counts breaks a rule, the range is
//! divided, and the part with the highest bound is searched next. So a rule costs nothing until a column breaks it.

use std::collections::BTreeMap;

use ordered_float::OrderedFloat;
use twocut_problem::{Column, Error, StoppedBy};

use super::call::{Call, Findings};
use super::ranges::{Part, divide};
use super::shortlist::Shortlist;
use crate::forcing::{CountRange, Forcing};
use crate::model::Problem;

struct Branching<'c, 'a> {
    call: &'c mut Call<'a>,
    forcing: Forcing,
    shortlist: Option<Shortlist>,
    /// No pattern at all is worth more quanta.
    top: u64,
    /// The parts that are still to be searched, by their bound and then by their number. The last comes next.
    waiting: BTreeMap<(OrderedFloat<f64>, usize), Part>,
    /// How many parts there have been.
    parts: usize,
    /// The allowed columns so far, by falling value.
    allowed: Vec<Column>,
}

/// Turns the findings of a search on `problem` without the rules into findings under them. No pattern at all is worth
/// more than `top` quanta.
pub(super) fn under_rules(
    call: &mut Call,
    problem: &Problem,
    plain: Findings,
    top: u64,
) -> Result<Findings, Error> {
    let Call { options, duals, rounded, .. } = *call;
    let first = plain.columns.first().cloned().unwrap_or_else(|| call.empty_column());
    let may_have_columns = !plain.columns.is_empty() || options.is_above_threshold(0.0);
    if !may_have_columns || options.allows(first.counts()) {
        return Ok(plain);
    }
    let mut branching = Branching {
        forcing: Forcing::new(call.sizes, duals.len()),
        call,
        shortlist: None,
        top,
        waiting: BTreeMap::new(),
        parts: 0,
        allowed: Vec::new(),
    };
    branching.keep_allowed(plain.columns);
    // An excluded column leaves a part for each of its items, where another rule leaves two at most.
    if options.excludes(first.counts()) && !branching.is_satisfied() {
        let floor = branching.to_beat().map_or(0, |value| rounded.surely_above(value));
        branching.shortlist =
            Shortlist::new(branching.call, problem, rounded.value_of(&first), floor);
        let listed = branching.shortlist.iter().flat_map(|list| list.columns.clone());
        branching.keep_allowed(listed.collect());
    }
    let least = if options.least.is_empty() { vec![0; duals.len()] } else { options.least.clone() };
    let everything = CountRange { least, most: branching.call.demands.to_vec() };
    branching.divide(everything, &first, plain.bound);
    branching.run()
}

impl Branching<'_, '_> {
    fn run(mut self) -> Result<Findings, Error> {
        let options = self.call.options;
        let mut closed_bound = f64::NEG_INFINITY;
        let mut is_proved = true;
        while let Some((_, part)) = self.waiting.pop_last() {
            let bound = part.bound;
            if self.is_closed(bound) || self.is_satisfied() || self.call.stop.poll() {
                closed_bound = closed_bound.max(bound);
                is_proved &= self.is_closed(bound);
                break;
            }
            let range = part.range();
            if range.is_plainly_empty(self.call.sizes) {
                continue;
            }
            let found = self.best_in(&range)?;
            let bound = bound.min(found.bound);
            match found.columns.first().filter(|best| !options.allows(best.counts())) {
                Some(best) => self.divide(range, best, bound),
                None => {
                    closed_bound = closed_bound.max(bound);
                    is_proved &= found.is_proved;
                }
            }
            self.keep_allowed(found.columns);
        }
        let bound = self.allowed.iter().map(Column::value).fold(closed_bound, f64::max);
        let limit = if self.call.sizes.constraints.is_some() {
            StoppedBy::Exhausted
        } else {
            StoppedBy::Memory
        };
        Ok(Findings {
            columns: self.allowed,
            bound: if bound.is_finite() { bound } else { 0.0 },
            is_proved,
            limit: (!is_proved).then_some(limit),
        })
    }

    fn divide(&mut self, range: CountRange, column: &Column, bound: f64) {
        for part in divide(range, column, bound, self.call.duals, self.call.options) {
            self.parts += 1;
            self.waiting.insert((OrderedFloat(part.bound), self.parts), part);
        }
    }

    fn keep_allowed(&mut self, columns: Vec<Column>) {
        let options = self.call.options;
        self.allowed.extend(columns.into_iter().filter(|column| options.accepts(column)));
        self.allowed.sort_by(|a, b| b.value().total_cmp(&a.value()));
    }

    /// The value that a further column must exceed.
    fn to_beat(&self) -> Option<f64> {
        self.allowed.first().map(Column::value).or(self.call.options.threshold)
    }

    fn is_closed(&self, bound: f64) -> bool {
        self.to_beat().is_some_and(|value| bound <= value + self.call.options.tolerance)
    }

    fn is_satisfied(&self) -> bool {
        self.call.options.stop_at_first && !self.allowed.is_empty()
    }

    /// The best columns of a range that beat what is known, whatever rules they break.
    fn best_in(&mut self, range: &CountRange) -> Result<Findings, Error> {
        let Call { duals, rounded, tuning, .. } = *self.call;
        // The search takes negative duals for 0, and so takes no more such pieces than it must.
        let loss: f64 =
            duals.iter().zip(&range.least).map(|(dual, &least)| dual.min(0.0) * least as f64).sum();
        if let Some(list) = &self.shortlist {
            let listed = list.best_in(range, self.call);
            let bound = listed.bound + loss;
            if !listed.columns.is_empty() || self.is_closed(bound) {
                return Ok(Findings { bound, ..listed });
            }
        }
        let least_value = match self.to_beat().map(|value| value - loss) {
            Some(value) if value >= 0.0 => rounded.surely_above(value).min(self.top) + 1,
            _ => 0,
        };
        let Some(forced) = self.forcing.force(range, &rounded.values, least_value, self.top) else {
            let item = (0..duals.len()).max_by_key(|&item| rounded.values[item]).unwrap_or(0);
            return Err(Error::DualTooLarge { item });
        };
        let mut goal = self.call.goal(&forced.problem, forced.cutoff);
        if least_value == 0 {
            // Without a value to spare, a slack could hide the only pattern that has all forced pieces.
            goal.slack = 0;
        }
        let outcome = self.call.search(&forced.problem, &goal, tuning);
        let mut columns = Vec::new();
        for pattern in outcome.patterns(&forced.problem) {
            columns.push(self.call.column(self.forcing.restored(&pattern)));
        }
        if columns.is_empty() && range.least.iter().all(|&least| least == 0) {
            columns.push(self.call.empty_column());
        }
        let bound = forced
            .to_caller(outcome.bound)
            .map_or(f64::NEG_INFINITY, |bound| rounded.to_bound(bound) + loss);
        Ok(Findings { columns, bound, is_proved: outcome.proved, limit: outcome.limit })
    }
}
