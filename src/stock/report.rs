//! Tells the caller of better plans and bounds while the search goes on.

use std::ptr;

use twocut_problem::{Plan, PlanProgress, StoppedBy};

use crate::finish;
use crate::link::Link;
use crate::options::PlanOptions;
use crate::record::{Gap, Record, Standing};
use crate::repair::repaired;
use crate::result::{Asked, add_to, gather};
use crate::shortage::is_short;

pub(super) struct Reporter<'a> {
    asked: Asked<'a>,
    effort: &'a PlanOptions,
    /// The materials under the rules that were asked for.
    links: &'a [Link],
    /// The plan of the order's other materials, which is final.
    settled: &'a Plan,
    /// For each material, the best plan and the bounds so far. They are kept apart from the search, so that it takes
    /// the same path whether or not anyone watches. The list is empty if nobody does.
    shown: Vec<Standing>,
    /// For each material, the gap of the search that was looked at last.
    seen: Vec<Gap>,
    reported: PlanProgress,
    /// The price of the last plan that was handed over.
    kept_price: u128,
}

impl<'a> Reporter<'a> {
    /// Reports the first plans at once.
    pub fn new(
        asked: Asked<'a>,
        effort: &'a PlanOptions,
        links: &'a [Link],
        settled: &'a Plan,
    ) -> Self {
        let mut reporter = Self {
            asked,
            effort,
            links,
            settled,
            shown: Vec::new(),
            seen: vec![Gap::default(); links.len()],
            reported: PlanProgress::default(),
            kept_price: u128::MAX,
        };
        if effort.keeper.is_some() || effort.observer.is_some() {
            reporter.shown.extend(links.iter().map(|link| link.record().lock().clone()));
            reporter.report();
        }
        reporter
    }

    /// Whether a material has the rules that were asked for, with or without its placement constraints.
    pub fn is_asked(&self, position: usize, record: &Record) -> bool {
        let link = &self.links[position];
        ptr::eq(record, &link.relaxed) || ptr::eq(record, link.record())
    }

    /// Looks at a material under any of the chain's rule sets, and reports what is new.
    pub fn update(&mut self, position: usize, record: &Record) {
        let is_asked = self.is_asked(position, record);
        let Some(shown) = self.shown.get_mut(position) else { return };
        let gap = record.gap();
        let before = std::mem::replace(&mut self.seen[position], gap);
        let material = &self.links[position].record().material;
        let standing = record.lock();
        if gap.score != before.score && gap.score < shown.best.score {
            match material.has_site() && !record.material.has_site() {
                true => shown.offer(material, &repaired(material, standing.best.batches.clone())),
                false => shown.offer(material, &standing.best),
            }
        }
        if is_asked && gap.price_bound > shown.price_bound {
            shown.take_bounds_of(&standing);
        }
        drop(standing);
        if gap != before {
            self.report();
        }
    }

    fn report(&mut self) {
        self.keep();
        let mut totals = self.settled.totals;
        for (link, standing) in self.links.iter().zip(&self.shown) {
            add_to(&mut totals, &link.record().material, standing);
        }
        if let Some(observer) = self.effort.observer.as_ref().filter(|_| totals != self.reported) {
            observer(totals);
        }
        self.reported = totals;
    }

    /// Hands over the plan so far, if it is within the stock and cheaper than the last.
    fn keep(&mut self) {
        let Some(keeper) = &self.effort.keeper else { return };
        let materials = || self.links.iter().map(|link| &link.record().material);
        let price: u128 = self.shown.iter().map(|standing| standing.best.score.price).sum();
        let mut shown = materials().zip(&self.shown);
        if price >= self.kept_price
            || shown.any(|(material, shown)| is_short(material, &shown.best))
        {
            return;
        }
        self.kept_price = price;
        let mut standings = self.shown.clone();
        for (material, standing) in materials().zip(&mut standings) {
            if !material.rules.pattern_type.has_plain_strips() {
                finish::tidy(material, &mut standing.best);
            }
        }
        let mut plan = gather(self.asked.order, self.links, &mut standings, &[]);
        plan.append(self.settled.clone());
        plan.stopped_by = (!plan.is_optimal).then_some(StoppedBy::Signal);
        keeper(&self.asked.present(plan));
    }
}
