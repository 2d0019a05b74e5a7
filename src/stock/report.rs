//! Tells the caller of better plans and bounds while the search goes on.

use std::ptr;

use twocut_problem::{Plan, PlanProgress, StoppedBy};

use crate::finish;
use crate::incumbent::{Bounds, Gap, Incumbent};
use crate::link::Link;
use crate::options::PlanOptions;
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
    shown: Vec<Bounds>,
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
            reporter.shown.extend(links.iter().map(|link| link.incumbent().lock().clone()));
            reporter.report();
        }
        reporter
    }

    /// Whether a material has the rules that were asked for, with or without its placement constraints.
    pub fn is_asked(&self, position: usize, incumbent: &Incumbent) -> bool {
        let link = &self.links[position];
        ptr::eq(incumbent, &link.relaxed) || ptr::eq(incumbent, link.incumbent())
    }

    /// Looks at a material under any of the chain's rule sets, and reports what is new.
    pub fn update(&mut self, position: usize, incumbent: &Incumbent) {
        let is_asked = self.is_asked(position, incumbent);
        let Some(shown) = self.shown.get_mut(position) else { return };
        let gap = incumbent.gap();
        let before = std::mem::replace(&mut self.seen[position], gap);
        let material = &self.links[position].incumbent().material;
        let bounds = incumbent.lock();
        if gap.score != before.score && gap.score < shown.best.score {
            match material.has_constraints() && !incumbent.material.has_constraints() {
                true => shown.offer(material, &repaired(material, bounds.best.batches.clone())),
                false => shown.offer(material, &bounds.best),
            }
        }
        if is_asked && gap.price_bound > shown.price_bound {
            shown.take_bounds_of(&bounds);
        }
        drop(bounds);
        if gap != before {
            self.report();
        }
    }

    fn report(&mut self) {
        self.keep();
        let mut totals = self.settled.totals;
        for (link, bounds) in self.links.iter().zip(&self.shown) {
            add_to(&mut totals, &link.incumbent().material, bounds);
        }
        if let Some(observer) = self.effort.observer.as_ref().filter(|_| totals != self.reported) {
            observer(totals);
        }
        self.reported = totals;
    }

    /// Hands over the plan so far, if it is within the stock and cheaper than the last.
    fn keep(&mut self) {
        let Some(keeper) = &self.effort.keeper else { return };
        let materials = || self.links.iter().map(|link| &link.incumbent().material);
        let price: u128 = self.shown.iter().map(|bounds| bounds.best.score.price).sum();
        let mut shown = materials().zip(&self.shown);
        if price >= self.kept_price
            || shown.any(|(material, shown)| is_short(material, &shown.best))
        {
            return;
        }
        self.kept_price = price;
        let mut all_bounds = self.shown.clone();
        for (material, bounds) in materials().zip(&mut all_bounds) {
            if !material.rules.pattern_type.has_plain_strips() {
                finish::tidy(material, &mut bounds.best);
            }
        }
        let mut plan = gather(self.asked.order, self.links, &mut all_bounds, &[]);
        plan.append(self.settled.clone());
        plan.stopped_by = (!plan.is_optimal).then_some(StoppedBy::Signal);
        keeper(&self.asked.present(plan));
    }
}
