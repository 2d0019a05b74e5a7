//! Tells the caller of better plans and bounds while the search goes on.

use super::draft::Score;
use super::record::Record;
use super::repair::repaired;
use super::result::{Asked, add_to};
use super::search::Planning;
use super::shortage::is_short;
use super::{PlanOptions, finish};
use twocut_problem::{PlanProgress, StoppedBy};

pub(super) struct Reporter<'a> {
    asked: Asked<'a>,
    effort: &'a PlanOptions,
    /// The last planning, and the last without sites.
    last: &'a Planning,
    relaxed: &'a Planning,
    /// What is shown while an earlier planning runs, whose bounds may not hold; and the plans that it came from.
    shown: Vec<(Record, Option<Score>)>,
    reported: PlanProgress,
    kept_price: u128,
}

impl<'a> Reporter<'a> {
    pub fn new(
        asked: Asked<'a>,
        effort: &'a PlanOptions,
        last: &'a Planning,
        relaxed: &'a Planning,
    ) -> Self {
        Self {
            asked,
            effort,
            last,
            relaxed,
            shown: Vec::new(),
            reported: PlanProgress::default(),
            kept_price: u128::MAX,
        }
    }

    pub fn report(&mut self, current: &Planning) {
        if self.effort.keeper.is_none() && self.effort.observer.is_none() {
            return;
        }
        let (is_last, mut shown) =
            (std::ptr::eq(current, self.last), std::mem::take(&mut self.shown));
        if shown.is_empty() && !is_last {
            shown
                .extend(self.last.records.iter().map(|own| (Record::of(own.lock().clone()), None)));
        }
        for (((record, from), own), material) in
            shown.iter_mut().zip(&current.records).zip(&self.last.materials).filter(|_| !is_last)
        {
            let best = &own.lock().best;
            if from.replace(best.score) != Some(best.score) {
                record.offer(material, &repaired(material, &best.batches));
            }
        }
        let records = if is_last {
            Vec::from_iter(&current.records)
        } else {
            shown.iter().map(|own| &own.0).collect()
        };
        self.keep(&records);
        let mut totals = PlanProgress::default();
        self.last
            .materials
            .iter()
            .zip(records)
            .for_each(|(material, record)| add_to(&mut totals, material, &record.lock()));
        if let Some(observer) = self.effort.observer.as_ref().filter(|_| totals != self.reported) {
            observer(totals);
        }
        (self.reported, self.shown) = (totals, shown);
    }

    /// Hands on the plan so far, if it is within the stock and cheaper than the last.
    fn keep(&mut self, records: &[&Record]) -> Option<()> {
        let (keeper, scores) =
            (self.effort.keeper.as_ref()?, records.iter().map(|record| record.lock().best.score));
        let price: Option<u128> =
            scores.map(|score| (score.overdraft == 0).then_some(score.price)).sum();
        self.kept_price = price.filter(|&own| own < self.kept_price)?;
        let mut standings = Vec::from_iter(records.iter().map(|record| record.lock().clone()));
        for (material, standing) in self.last.materials.iter().zip(&mut standings) {
            if is_short(material, &standing.best) {
                return None;
            }
            if !material.rules.pattern_type.has_plain_strips() {
                finish::tidy(material, &mut standing.best);
            }
        }
        let mut plan = self.asked.gather(&self.relaxed.materials, &mut standings, &[]);
        plan.stopped_by = (!plan.is_optimal).then_some(StoppedBy::Signal);
        keeper(&plan);
        Some(())
    }
}
