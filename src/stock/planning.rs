//! Plans materials that need no sharing between rolls: through the chain, then the finish, then into the stock.

use twocut_problem::{Error, Form, Options, Order, Plan, Preference, StoppedBy};

use crate::chain::Chain;
use crate::clock::{Clock, Period, take_share};
use crate::incumbent::Bounds;
use crate::link::{Link, links_of};
use crate::options::PlanOptions;
use crate::oracle::Oracle;
use crate::report::Reporter;
use crate::result::{Asked, gather};
use crate::shortage;
use crate::solution::{Partial, Solution};

/// With a time limit, the finish gets this many seconds.
const FINISH_SECONDS: f64 = 0.1;
/// It gets no more than this share of the time.
const FINISH_SHARE: f64 = 0.1;

/// The settings and the time of one step of a run.
pub(super) struct Planning<'a> {
    pub options: &'a Options,
    pub effort: &'a PlanOptions,
    pub clock: &'a Clock,
    pub period: Period,
}

impl Planning<'_> {
    /// Plans a part of the order with so much `work` for each rule set, unwatched. The plan may be `partial`.
    pub fn plan_part(
        &self,
        order: &Order,
        preference: Preference,
        work: u64,
        partial: bool,
    ) -> Result<Plan, Error> {
        let options = &Options { preference, book: 1, ..self.options.clone() };
        let effort = &PlanOptions { work: Some(work), partial, ..PlanOptions::new() };
        let links = links_of(order, options, &order.materials())?;
        let nothing = Plan::of_nothing();
        let reporter =
            Reporter::new(Asked { order, options, matches: None }, effort, &links, &nothing);
        let planning = Planning { options, effort, clock: self.clock, period: self.period.clone() };
        planning.plan_links(order, &links, reporter)
    }

    pub fn plan_links(
        &self,
        order: &Order,
        links: &[Link],
        reporter: Reporter,
    ) -> Result<Plan, Error> {
        let Self { options, effort, clock, .. } = *self;
        let mut period = self.period.clone();
        let finish_share = clock.share_of(FINISH_SECONDS, &period).min(FINISH_SHARE);
        let mut chain = Chain { order, options, effort, clock, reporter, work: 0 };
        chain.plan(links, options.rules, &[], take_share(&mut period, 1.0 - finish_share));

        let mut all_bounds = Vec::new();
        let mut uncut = Vec::new();
        for link in links {
            chain.finish(link.incumbent(), links.len(), &period);
            let mut bounds = link.incumbent().lock().clone();
            uncut.push(self.fit_into_stock(order, link, &mut bounds)?);
            all_bounds.push(bounds);
        }
        let is_exhausted = all_bounds.iter().any(|bounds| bounds.is_exhausted);
        Ok(Plan {
            stopped_by: is_exhausted.then_some(StoppedBy::Exhausted),
            work: chain.work,
            ..gather(order, links, &mut all_bounds, &uncut)
        })
    }

    /// Makes a plan that needs more than the stock into one that does not. Returns the pieces of each type that it then
    /// leaves out, if it may leave out any.
    fn fit_into_stock(
        &self,
        order: &Order,
        link: &Link,
        bounds: &mut Bounds,
    ) -> Result<Vec<u64>, Error> {
        let material = &link.incumbent().material;
        if !shortage::is_short(material, &bounds.best) {
            return Ok(Vec::new());
        }
        if material.form == Form::Roll {
            return Err(Error::DoesNotFitRoll);
        }
        let stop = || self.clock.is_past(&self.period);
        let oracle = &mut Oracle::new(self.options, &stop, 0);
        let Partial { batches, demands, .. } =
            shortage::within_stock(material, &bounds.best, oracle);
        if demands.iter().all(|&pieces| pieces == 0) {
            bounds.best = Solution::new(material, batches);
            Ok(Vec::new())
        } else if self.effort.partial {
            *bounds = Bounds::new(material, Solution::new(material, batches));
            Ok(demands)
        } else {
            Err(shortage::refusal(order, material, bounds, &demands))
        }
    }
}
