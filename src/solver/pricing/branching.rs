//! The best column under the rules of a branch: least counts, pairs that are apart or together, and excluded columns.
//!
//! The search itself knows none of them. Where the best column of a range of counts breaks a rule, the range is
//! divided, and the part with the highest bound is searched next. So a rule costs nothing until a column breaks it.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use twocut_problem::{Column, Error, StoppedBy};

use super::call::{Call, Round};
use super::ranges::{Part, divide};
use super::shortlist::Shortlist;
use crate::forcing::{CountRange, Forcing};
use crate::search::Goal;

struct Branching<'c, 'a> {
    call: &'c mut Call<'a>,
    forcing: Forcing,
    shortlist: Option<Shortlist>,
    /// No pattern at all is worth more quanta.
    top: u64,
    parts: Vec<Part>,
    /// The bounds and the places of the parts that are still to be searched.
    waiting: BinaryHeap<(OrderedFloat<f64>, usize)>,
    /// The allowed columns so far, by falling value.
    allowed: Vec<Column>,
}

/// Turns a round without the rules, in which no pattern is worth more than `top` quanta, into one under them.
pub(super) fn under_rules(call: &mut Call, plain: Round, top: u64) -> Result<Round, Error> {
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
        parts: Vec::new(),
        waiting: BinaryHeap::new(),
        allowed: Vec::new(),
    };
    branching.keep_allowed(plain.columns);
    // An excluded column leaves a part for each of its items, where another rule leaves two at most.
    if options.excludes(first.counts()) && !branching.is_satisfied() {
        let floor = branching.to_beat().map_or(0, |value| rounded.surely_above(value));
        branching.shortlist = Shortlist::new(branching.call, rounded.value_of(&first), floor);
        let listed = branching.shortlist.iter().flat_map(|list| list.columns.clone());
        branching.keep_allowed(listed.collect());
    }
    let least = if options.least.is_empty() { vec![0; duals.len()] } else { options.least.clone() };
    let everything = CountRange { least, most: branching.call.demands.to_vec() };
    branching.divide(everything, &first, plain.bound);
    branching.run()
}

impl Branching<'_, '_> {
    fn run(mut self) -> Result<Round, Error> {
        let options = self.call.options;
        let mut closed_bound = f64::NEG_INFINITY;
        let mut is_proved = true;
        while let Some((OrderedFloat(bound), part)) = self.waiting.pop() {
            if self.is_closed(bound) || self.is_satisfied() || self.call.stop.poll() {
                closed_bound = closed_bound.max(bound);
                is_proved &= self.is_closed(bound);
                break;
            }
            let range = self.parts[part].range();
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
        let limit =
            if self.call.sizes.site.is_some() { StoppedBy::Exhausted } else { StoppedBy::Memory };
        Ok(Round {
            columns: self.allowed,
            bound: if bound.is_finite() { bound } else { 0.0 },
            is_proved,
            limit: (!is_proved).then_some(limit),
        })
    }

    fn divide(&mut self, range: CountRange, column: &Column, bound: f64) {
        for part in divide(range, column, bound, self.call.duals, self.call.options) {
            self.waiting.push((OrderedFloat(part.bound), self.parts.len()));
            self.parts.push(part);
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
    fn best_in(&mut self, range: &CountRange) -> Result<Round, Error> {
        let Call { duals, rounded, options, stop, tuning, .. } = *self.call;
        // The search takes negative duals for 0, and so takes no more such pieces than it must.
        let loss: f64 =
            duals.iter().zip(&range.least).map(|(dual, &least)| dual.min(0.0) * least as f64).sum();
        if let Some(looked) = self.shortlist.as_ref().map(|list| list.look_up(range, self.call)) {
            let bound = rounded.to_bound(looked.bound) + loss;
            if looked.best.is_some() || self.is_closed(bound) {
                return Ok(Round {
                    columns: Vec::from_iter(looked.best),
                    bound,
                    is_proved: true,
                    limit: None,
                });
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
        let is_stopped = || stop.poll();
        let goal = Goal {
            // Without a mark to spare, a slack could hide the only pattern that has all forced pieces.
            slack: if least_value > 0 { forced.problem.to_fixed_point(rounded.slack) } else { 0 },
            harvest: options.harvest(),
            ..Goal::above(forced.mark, u64::MAX, &is_stopped)
        };
        let outcome = self.call.search(&forced.problem, &goal, tuning);
        let patterns =
            outcome.found.iter().rev().map(|(_, found)| found.to_pattern(&forced.problem));
        let mut columns = Vec::from_iter(
            patterns.map(|pattern| self.call.column(self.forcing.restored(&pattern))),
        );
        if columns.is_empty() && range.least.iter().all(|&least| least == 0) {
            columns.push(self.call.empty_column());
        }
        let bound = forced
            .to_caller(outcome.bound)
            .map_or(f64::NEG_INFINITY, |bound| rounded.to_bound(bound) + loss);
        Ok(Round { columns, bound, is_proved: outcome.proved, limit: outcome.limit })
    }
}
