//! Tells the caller of better plans and bounds while the search goes on.

use twocut_problem::{PlanProgress, StoppedBy};

use crate::draft::Score;
use crate::finish;
use crate::options::PlanOptions;
use crate::record::{Record, Standing};
use crate::repair::repaired;
use crate::result::{Asked, add_to};
use crate::shortage::is_short;

pub(super) struct Reporter<'a> {
    asked: Asked<'a>,
    effort: &'a PlanOptions,
    /// The records of the last phase, and of the last without sites.
    last: &'a [Record],
    relaxed: &'a [Record],
    /// What is shown while an earlier phase runs, whose bounds may not hold; and the plans that it came from.
    shown: Vec<(Standing, Option<Score>)>,
    reported: PlanProgress,
    kept_price: u128,
}

impl<'a> Reporter<'a> {
    pub fn new(
        asked: Asked<'a>,
        effort: &'a PlanOptions,
        last: &'a [Record],
        relaxed: &'a [Record],
    ) -> Self {
        let reported = PlanProgress::default();
        Self { asked, effort, last, relaxed, shown: Vec::new(), reported, kept_price: u128::MAX }
    }

    pub fn report(&mut self, current: &[Record]) {
        if self.effort.keeper.is_none() && self.effort.observer.is_none() {
            return;
        }
        if std::ptr::eq(current, self.last) {
            self.shown.clear();
        } else if self.shown.is_empty() {
            self.shown.extend(self.last.iter().map(|record| (record.lock().clone(), None)));
        }
        for (((shown, source), record), last) in self.shown.iter_mut().zip(current).zip(self.last) {
            let best = &record.lock().best;
            if source.replace(best.score) != Some(best.score) {
                shown.offer(&last.material, &repaired(&last.material, best.batches.clone()));
            }
        }
        self.keep();
        let mut totals = PlanProgress::default();
        for (at, record) in self.last.iter().enumerate() {
            self.look_at(at, |standing| add_to(&mut totals, &record.material, standing));
        }
        if let Some(observer) = self.effort.observer.as_ref().filter(|_| totals != self.reported) {
            observer(totals);
        }
        self.reported = totals;
    }

    /// Looks at what is shown of a material.
    fn look_at<T>(&self, material: usize, look: impl FnOnce(&Standing) -> T) -> T {
        match self.shown.get(material) {
            Some((standing, _)) => look(standing),
            None => look(&self.last[material].lock()),
        }
    }

    /// Hands on the plan so far, if it is within the stock and cheaper than the last.
    fn keep(&mut self) -> Option<()> {
        let keeper = self.effort.keeper.as_ref()?;
        let materials = 0..self.last.len();
        let scores = materials.clone().map(|at| self.look_at(at, |standing| standing.best.score));
        let price: Option<u128> =
            scores.map(|score| (score.overdraft == 0).then_some(score.price)).sum();
        self.kept_price = price.filter(|&price| price < self.kept_price)?;
        let mut standings = Vec::from_iter(materials.map(|at| self.look_at(at, Standing::clone)));
        for (Record { material, .. }, standing) in self.last.iter().zip(&mut standings) {
            if is_short(material, &standing.best) {
                return None;
            }
            if !material.rules.pattern_type.has_plain_strips() {
                finish::tidy(material, &mut standing.best);
            }
        }
        let mut plan = self.asked.gather(self.relaxed, &mut standings, &[]);
        plan.stopped_by = (!plan.is_optimal).then_some(StoppedBy::Signal);
        keeper(&plan);
        Some(())
    }
}
