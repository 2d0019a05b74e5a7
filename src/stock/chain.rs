//! Plans materials through one chain of rule sets: exact cuts, two stages, three stages, and any number.
//!
//! A plan under narrower rules is also one under wider rules. Wherever narrower rules could still give a cheaper plan,
//! they take exactly the path that they take when they are asked for. So wider rules are never dearer.
//!
//! - Any number of stages start from the plan in three.
//! - Two stages are searched beside three stages or T-shapes, as each proves some orders at once.
//! - Other narrower rules run afterwards, and only while their bound is below the price so far.
//!
//! Each rule set is first planned without its placement constraints. That gives the bound, and a plan to repair.

use twocut_problem::{Options, Order, Preference, Rules};

use crate::clock::{Clock, Period, take_share};
use crate::finish::{self, cuts_and_trims};
use crate::incumbent::Incumbent;
use crate::link::{Link, link_at};
use crate::options::PlanOptions;
use crate::oracle::Oracle;
use crate::repair::repaired;
use crate::report::Reporter;
use crate::search::{OrderSearch, default_effort};
use crate::track::{Rival, Task};

/// Any number of stages leave this share of a time limit to three stages.
const FIRST_SHARE: f64 = 0.4;
/// Under placement constraints, the search without them has this share of the time.
const RELAXED_SHARE: f64 = 0.35;
/// Where narrower rules are likely to matter afterwards, the search before them has this share of the time.
const MAIN_SHARE: f64 = 0.75;

pub(super) struct Chain<'a> {
    pub order: &'a Order,
    pub options: &'a Options,
    pub effort: &'a PlanOptions,
    pub clock: &'a Clock,
    pub reporter: Reporter<'a>,
    /// The work of the first thread so far.
    pub work: u64,
}

impl Chain<'_> {
    /// Plans links that have these `rules`. Each stops once it cannot beat its link among the `rivals`.
    pub fn plan(&mut self, links: &[Link], rules: Rules, rivals: &[Link], mut period: Period) {
        let is_speed = self.options.preference == Preference::Speed;
        let narrower_rules = rules.narrower().filter(|narrower| {
            // For speed, only a narrower pattern type is worth a try.
            !is_speed || narrower.pattern_type != rules.pattern_type
        });
        let Some(narrower_rules) = narrower_rules.filter(|_| !links.is_empty()) else {
            return self.search(links, &[], rivals, period);
        };

        if !rules.pattern_type.limits_stages() {
            let before = self.narrower_links(links.iter(), narrower_rules);
            self.plan(&before, narrower_rules, &[], take_share(&mut period, FIRST_SHARE));
            self.hand_on(&before, links);
            self.search(links, &[], rivals, period.clone());
            return self.conclude(&before, links, &period);
        }

        let mut beside = Vec::new();
        if narrower_rules.pattern_type != rules.pattern_type {
            beside = self.narrower_links(links.iter(), narrower_rules);
        }
        let has_constraints = links.iter().any(|link| link.constrained.is_some());
        let may_matter = self.prefers_cuts() || (has_constraints && !beside.is_empty());
        let main = take_share(&mut period, if may_matter { MAIN_SHARE } else { 1.0 });
        self.search(links, &beside, rivals, main);
        let afterwards = self.links_for_afterwards(links, beside, narrower_rules, &period);
        self.plan(&afterwards, narrower_rules, links, period.clone());
        self.conclude(&afterwards, links, &period);
    }

    fn prefers_cuts(&self) -> bool {
        self.options.preference == Preference::Cuts
    }

    /// Links under narrower rules, for those materials on which they differ and can cut every item.
    fn narrower_links<'l>(&self, wider: impl Iterator<Item = &'l Link>, rules: Rules) -> Vec<Link> {
        let options = Options { rules, ..self.options.clone() };
        let narrower = |link: &Link| {
            let material = &link.incumbent().material;
            let differs =
                rules.on(&self.order.sheets()[material.sizes[0].number]) != material.rules;
            differs
                .then(|| Link::new(self.order, &options, &material.items(), link.position).ok())?
        };
        wider.filter_map(narrower).collect()
    }

    /// The narrower links that could still give the preferred plan, once `links` have been searched.
    fn links_for_afterwards(
        &self,
        links: &[Link],
        mut beside: Vec<Link>,
        rules: Rules,
        period: &Period,
    ) -> Vec<Link> {
        let is_open = |link: &&Link| {
            let known = link_at(&beside, link.position);
            let bound = known.map_or(0, |known| known.relaxed.gap().price_bound);
            let rival = Rival { incumbent: link.incumbent(), accepts_tie: self.prefers_cuts() };
            // Under placement constraints, a link that was searched beside may have stopped too early.
            (known.is_none() || link.constrained.is_some()) && !rival.wins_against(bound)
        };
        let open = links.iter().filter(is_open).filter(|_| !self.clock.is_past(period));
        let mut afterwards = self.narrower_links(open, rules);
        beside.retain(|narrower| {
            link_at(links, narrower.position).is_some_and(|link| link.constrained.is_none())
        });
        afterwards.extend(beside.into_iter().map(|link| Link { is_searched: true, ..link }));
        afterwards.sort_by_key(|link| link.position);
        afterwards
    }

    /// Searches the links under their own rules, each with its link of `beside`.
    fn search(&mut self, links: &[Link], beside: &[Link], rivals: &[Link], mut period: Period) {
        let links = Vec::from_iter(links.iter().filter(|link| !link.is_searched));
        let accepts_tie = self.prefers_cuts();
        let effort = self.effort;
        let relaxed_task = |link| {
            let &Link { position, ref relaxed, .. } = link;
            Task {
                position,
                incumbent: relaxed,
                beside: link_at(beside, position).map(|narrower| &narrower.relaxed),
                rival: link_at(rivals, position)
                    .map(|wider| Rival { incumbent: wider.incumbent(), accepts_tie }),
                effort: effort.work.unwrap_or_else(|| default_effort(&relaxed.material)),
            }
        };

        let mut relaxations = Vec::new();
        for &link in links.iter().filter(|link| link.constrained.is_some()) {
            // The bound of any number of stages is seldom above the one that takes no search.
            let limits_stages = link.relaxed.material.rules.pattern_type.limits_stages();
            let task = relaxed_task(link);
            relaxations.push(if limits_stages { task } else { Task { effort: 0, ..task } });
        }
        if !relaxations.is_empty() {
            self.run(&relaxations, take_share(&mut period, RELAXED_SHARE));
        }

        let mut tasks = Vec::new();
        for &link in &links {
            let mut task = relaxed_task(link);
            if let Some(incumbent) = &link.constrained {
                incumbent.lock().take_bounds_of(&link.relaxed.lock());
                for relaxed in [&link.relaxed].into_iter().chain(task.beside.take()) {
                    let solution =
                        repaired(&incumbent.material, relaxed.lock().best.batches.clone());
                    incumbent.lock().offer(&incumbent.material, &solution);
                }
                task.incumbent = incumbent;
            }
            if effort.prove && self.reporter.is_asked(link.position, task.incumbent) {
                task.effort = u64::MAX;
            }
            tasks.push(task);
        }
        self.run(&tasks, period);
    }

    fn run(&mut self, tasks: &[Task], period: Period) {
        let Self { options, effort, clock, reporter, .. } = self;
        let is_asked = |task: &Task| reporter.is_asked(task.position, task.incumbent);
        let converge_lp = effort.converge_lp && tasks.iter().any(is_asked);
        let stop = || clock.ends_search(&period);
        let report = |task: &Task| reporter.update(task.position, task.incumbent);
        self.work += OrderSearch { tasks, options }.run(&stop, converge_lp, report);
    }

    /// Finishes those narrower plans for which that could change the outcome, and hands all of them on.
    fn conclude(&mut self, narrower: &[Link], wider: &[Link], period: &Period) {
        for link in narrower {
            let Some(rival) = link_at(wider, link.position) else { continue };
            let rival = Rival { incumbent: rival.incumbent(), accepts_tie: self.prefers_cuts() };
            if !rival.wins_against(link.incumbent().gap().price_bound) {
                self.finish(link.incumbent(), 1, period);
            }
        }
        self.hand_on(narrower, wider);
    }

    /// Gives wider links the narrower plans that are better. Of two with one price the narrower is the simpler.
    fn hand_on(&mut self, narrower: &[Link], wider: &[Link]) {
        for link in narrower {
            let Some(wider) = link_at(wider, link.position) else { continue };
            let incumbent = wider.incumbent();
            let solution = link.incumbent().lock().best.clone();
            let mut bounds = incumbent.lock();
            let effort = |solution| {
                self.prefers_cuts().then(|| cuts_and_trims(&incumbent.material, solution))
            };
            if (solution.score, effort(&solution)) <= (bounds.best.score, effort(&bounds.best)) {
                bounds.best = solution;
            }
            drop(bounds);
            self.reporter.update(link.position, incumbent);
        }
    }

    /// Chooses among the plans that cost no more than the best. So many `materials` share the work for the offcut.
    pub fn finish(&mut self, incumbent: &Incumbent, materials: usize, period: &Period) {
        let stop = || self.clock.is_past(period);
        let oracle = &mut Oracle::new(self.options, &stop, 0);
        let mut bounds = incumbent.lock();
        // Finishing may lower the price of an unproved plan, which must not depend on the other materials.
        let sharers = if bounds.is_decided() { materials as u64 } else { 1 };
        let work = self.effort.work.unwrap_or(u64::MAX).min(finish::OFFCUT_WORK / sharers);
        finish::finish(&incumbent.material, self.options, oracle, &mut bounds, work);
        self.work += oracle.work();
    }
}
