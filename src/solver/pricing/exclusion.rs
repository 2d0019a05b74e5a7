//! The best column that is not in a list, by Lawler's method. Columns lie in boxes of counts. Where a
//! box's best column is excluded, the rest of that box is divided into further boxes, so each excluded
//! column is met once.

use std::collections::BinaryHeap;
use std::rc::Rc;

use ordered_float::OrderedFloat;
use twocut_problem::{
    Column, Error, ItemSize, Lots, MAX_VALUE, Pattern, Pieces, Sizes, Statistics, Stop, StoppedBy,
    Supply,
};

use super::options::PriceOptions;
use super::rounding::Rounded;
use crate::model::Problem;
use crate::search::{Goal, Tuning};
use crate::solve::search;
use crate::two_stage::workspace::Workspace;

/// The columns from `least` to `most`, item by item.
struct Counts {
    least: Vec<u64>,
    most: Vec<u64>,
}

/// A box and its excluded column.
struct Divided {
    counts: Counts,
    column: Vec<u64>,
}

/// The columns that have fewer of an item, and no fewer of those before it. Or those that have more of
/// it, no more of those before it, and no fewer of any.
struct Subbox {
    of: Rc<Divided>,
    item: usize,
    has_more: bool,
}

impl Subbox {
    fn counts(&self) -> Counts {
        let (Divided { counts, column }, item) = (&*self.of, self.item);
        let (mut least, mut most) = (counts.least.clone(), counts.most.clone());
        if self.has_more {
            least.copy_from_slice(column);
            most[..item].copy_from_slice(&column[..item]);
            least[item] += 1;
        } else {
            least[..item].copy_from_slice(&column[..item]);
            most[item] = column[item] - 1;
        }
        Counts { least, most }
    }
}

/// One search's result, in whole quanta.
pub(super) struct Round {
    /// The best first.
    pub patterns: Vec<Pattern>,
    pub bound: u64,
    pub proved: bool,
    pub limit: Option<StoppedBy>,
}

pub(super) struct Exclusion<'a> {
    pub sizes: &'a Sizes,
    pub demands: &'a [u64],
    pub tuning: &'a Tuning,
    pub space: &'a mut Workspace,
    pub duals: &'a [f64],
    pub rounded: &'a Rounded,
    pub options: &'a PriceOptions,
    pub stop: &'a Stop,
    pub statistics: &'a mut Statistics,
}

struct Allowed {
    pub best: Option<Column>,
    /// No column outside the list is worth more.
    pub bound: f64,
    pub is_proved: bool,
}

/// The parts that wait, by their bounds.
#[derive(Default)]
struct Parts {
    all: Vec<Subbox>,
    waiting: BinaryHeap<(OrderedFloat<f64>, usize)>,
}

impl Exclusion<'_> {
    /// Leaves the round with allowed patterns, and returns their bound.
    pub fn apply(&mut self, round: &mut Round) -> Result<f64, Error> {
        let Self { duals, options, .. } = *self;
        let column = |pattern: &Pattern| Column::new(pattern.clone(), duals);
        let first =
            column(round.patterns.first().unwrap_or(&Pattern::new(self.sizes.directions[0], [])));
        let is_wanted =
            !round.patterns.is_empty() || options.threshold.is_none_or(|threshold| threshold < 0.0);
        if !is_wanted || !options.excludes(first.counts()) {
            return Ok(self.rounded.to_bound(round.bound));
        }
        round.patterns.retain(|pattern| !options.excludes(column(pattern).counts()));
        let allowed = self.search((&first, round.bound), round.patterns.first().map(column))?;
        let limit =
            if self.sizes.site.is_some() { StoppedBy::Exhausted } else { StoppedBy::Memory };
        round.patterns.splice(..0, allowed.best.map(|best| best.pattern().clone()));
        (round.proved, round.limit) = (allowed.is_proved, (!allowed.is_proved).then_some(limit));
        Ok(allowed.bound)
    }

    /// `first` is excluded, and no pattern is worth more than `top` quanta. `known` is an allowed column.
    fn search(
        &mut self,
        (first, top): (&Column, u64),
        known: Option<Column>,
    ) -> Result<Allowed, Error> {
        let (doubled, mut parts, mut best) =
            (doubled(self.sizes, self.duals.len()), Parts::default(), known);
        let everything = Counts { least: vec![0; self.duals.len()], most: self.demands.to_vec() };
        self.divide(&mut parts, everything, first, self.rounded.to_bound(top));
        let (mut closed, mut is_proved) = (f64::NEG_INFINITY, true);
        while let Some((OrderedFloat(bound), part)) = parts.waiting.pop() {
            let to_beat = best.as_ref().map(Column::value).or(self.options.threshold);
            let is_closed = to_beat.is_some_and(|value| bound <= value + self.options.tolerance);
            if is_closed || self.stop.poll() || (self.options.stop_at_first && best.is_some()) {
                (closed, is_proved) = (closed.max(bound), is_proved && is_closed);
                break;
            }
            let counts = parts.all[part].counts();
            let found = self.best_in(&doubled, &counts, to_beat, top)?;
            let bound = bound.min(found.bound);
            match found.best {
                Some(column) if self.options.excludes(column.counts()) => {
                    self.divide(&mut parts, counts, &column, bound);
                }
                column => {
                    (closed, is_proved) = (closed.max(bound), is_proved && found.is_proved);
                    best = column
                        .filter(|own| to_beat.is_none_or(|value| own.value() > value))
                        .or(best);
                }
            }
        }
        let bound = best.iter().map(Column::value).fold(closed, f64::max);
        Ok(Allowed { best, bound: if bound.is_finite() { bound } else { 0.0 }, is_proved })
    }

    /// Queues the box without its column.
    fn divide(&self, parts: &mut Parts, counts: Counts, column: &Column, bound: f64) {
        let of = Rc::new(Divided { counts, column: column.counts().to_vec() });
        for (item, &count) in of.column.iter().enumerate() {
            let mut add = |has_more: bool, bound: f64| {
                parts.waiting.push((OrderedFloat(bound), parts.all.len()));
                parts.all.push(Subbox { of: Rc::clone(&of), item, has_more });
            };
            if count > of.counts.least[item] {
                add(false, bound);
            }
            // A column with a further piece is in the box without it, and `column` is with only that
            // piece. Both are thus within the bound.
            let dual = self.duals[item];
            if count < of.counts.most[item]
                && column.value() + dual <= bound + self.options.tolerance
            {
                add(true, bound + dual.min(0.0));
            }
        }
    }

    /// The pieces that a box must have become items of their own, with a bonus so large that no pattern
    /// without all of them reaches the mark.
    fn best_in(
        &mut self,
        doubled: &Sizes,
        Counts { least, most }: &Counts,
        to_beat: Option<f64>,
        top: u64,
    ) -> Result<Allowed, Error> {
        let (items, values) = (self.duals.len(), &self.rounded.values);
        let loss: f64 =
            self.duals.iter().zip(least).map(|(dual, &count)| dual.min(0.0) * count as f64).sum();
        // The least quanta that matter.
        let least_value = match to_beat.map(|value| value - loss) {
            Some(value) if value >= 0.0 => self.rounded.surely_above(value).min(top) + 1,
            _ => 0,
        };
        let bonus = (top + 1 - least_value).max(1);
        let bonuses =
            least.iter().try_fold(0_u64, |sum, &count| sum.checked_add(count.checked_mul(bonus)?));
        let item = (0..items).max_by_key(|&item| values[item]).unwrap_or(0);
        let bonuses =
            bonuses.filter(|&sum| sum <= MAX_VALUE / 2).ok_or(Error::DualTooLarge { item })?;
        let problem = Problem::new(doubled, |item| match item.checked_sub(items) {
            Some(item) => (values[item] + bonus, least[item]),
            None => (values[item], most[item] - least[item]),
        });
        let (stop, above) = (|| self.stop.poll(), (bonuses + least_value).saturating_sub(1));
        let goal = Goal {
            slack: if least_value > 0 { problem.to_fixed_point(self.rounded.slack) } else { 0 },
            ..Goal::above(problem.to_fixed_point(above), self.stop.work_left(), &stop)
        };
        let mut outcome = search(&problem, &goal, self.tuning, self.space);
        self.statistics.add(outcome.statistics);
        self.stop.spend(outcome.work);
        let pattern = outcome
            .found
            .pop()
            .map(|found| found.1.to_pattern(&problem).drawn_from(&mut Halved(items)));
        let empty = || (bonuses == 0).then(|| Pattern::new(doubled.directions[0], []));
        let bound = problem.to_caller(outcome.bound).checked_sub(bonuses);
        Ok(Allowed {
            best: pattern.or_else(empty).map(|pattern| Column::new(pattern, self.duals)),
            bound: bound.map_or(f64::NEG_INFINITY, |bound| self.rounded.to_bound(bound) + loss),
            is_proved: outcome.proved,
        })
    }
}

/// Each item a second time, numbered after all of them.
fn doubled(sizes: &Sizes, items: usize) -> Sizes {
    let twice = |&size: &ItemSize| [size, ItemSize { item: size.item + items as u32, ..size }];
    Sizes { items: sizes.items.iter().flat_map(twice).collect(), ..sizes.clone() }
}

/// Undoes [`doubled`] for so many items.
struct Halved(usize);

impl Supply for Halved {
    fn alike(&self, _: usize) -> u64 {
        u64::MAX
    }

    fn draw(&mut self, lot: Pieces, _: u64, drawn: &mut Lots) {
        drawn.push(Pieces::new(lot.item() % self.0, lot.count(), lot.rotated()));
    }
}
