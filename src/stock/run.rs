//! Plans an order from start to end, in up to three phases.
//!
//! The first has at most three stages, and leaves out the rules of sites. Any number of stages go on from its plan,
//! so they are never dearer. Where sheets have sites, the last phase repairs the plan and goes on under all rules,
//! with the bounds so far.

use std::time::Duration;

use super::cutter::Cutter;
use super::record::Standing;
use super::repair::repaired;
use super::report::Reporter;
use super::result::Asked;
use super::search::{Planning, Search};
use super::tuning::{FINISH_SECONDS, FINISH_SHARE, LAST_SHARE, OUTPUT_RESERVE};
use super::{PlanOptions, finish, shortage};
use twocut_problem::{
    CutType, Error, FirstCut, Instant, Item, Matches, Options, Order, PatternType, Plan, Site,
    StockSheet, Stop, StoppedBy,
};

/// The plannings of an order, from the narrowest rules to those that were asked for.
struct Phases {
    /// Planned beside the first, if that is wider.
    two_stages: Option<Planning>,
    all: Vec<Planning>,
    /// The last without sites.
    relaxed: usize,
}

pub(super) fn run(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Plan, Error> {
    let (start, matches) = (Instant::now(), Matches::new(order.items(), &options.rules));
    let asked = Asked { order, options, matches: matches.as_ref() };
    let blocks = with_blocks(asked)?;
    let phases = Phases::new(blocks.as_ref().unwrap_or(order), options, effort)?;
    let (count, relaxed) = (phases.all.len(), &phases.all[phases.relaxed]);
    let (stops, last_stop) = stops(options, start.elapsed(), count);
    let is_signalled = || stops.iter().any(|own| own.reason() == Some(StoppedBy::Signal));
    let stop = || is_signalled() || last_stop.poll();
    let mut reporter = Reporter::new(asked, effort, &phases.all[count - 1], relaxed);

    let (mut standings, mut work, cutter) = (Vec::new(), 0, &mut Cutter::new(options, &stop, 0));
    for (phase, planning) in phases.all.iter().enumerate() {
        phases.start(phase, &standings);
        reporter.report(planning);
        let search = Search {
            asked: planning,
            two_stages: phases.two_stages.as_ref().filter(|_| phase == 0),
            options,
            prove: effort.prove && phase + 1 == count,
            converge_lp: effort.converge_lp && phase == phases.relaxed,
        };
        if !is_signalled() {
            work += search.run(&stops[phase], || reporter.report(planning));
        }
        standings = phases.finished(phase, standings, cutter);
    }

    let mut uncut = Vec::new();
    for (material, standing) in phases.all[count - 1].materials.iter().zip(&mut standings) {
        let kept = shortage::is_short(material, &standing.best)
            .then(|| shortage::within_stock(material, &standing.best, cutter));
        match &kept {
            Some(kept) if kept.is_complete() => {
                standing.best = shortage::standing_of(material, kept).best
            }
            Some(kept) if effort.partial => *standing = shortage::standing_of(material, kept),
            Some(kept) => {
                let mut own = shortage::shortage(order, material, standing, &kept.demands);
                own.items = asked.parts_of(own.items);
                return Err(Error::ShortOfStock(own.into()));
            }
            None => finish::take_smallest_sheets(material, cutter, &mut standing.best),
        }
        uncut.push(kept.filter(|own| !own.is_complete()).map_or(Vec::new(), |own| own.demands));
    }
    let plan = asked.gather(&relaxed.materials, &mut standings, &uncut);
    let exhausted = standings.iter().any(|own| own.is_exhausted).then_some(StoppedBy::Exhausted);
    let stopped_by = stops.iter().rev().find_map(Stop::reason).or(exhausted);
    Ok(Plan {
        stopped_by: stopped_by.filter(|_| !plan.is_optimal),
        work,
        may_be_partial: effort.partial,
        ..plan
    })
}

/// The order with blocks for its matches, if it has any.
fn with_blocks(Asked { order, options, matches }: Asked) -> Result<Option<Order>, Error> {
    let Some(matches) = matches else { return Ok(None) };
    let holds = |stock: &StockSheet, block: &Item| {
        let (length, width) = options.rules.on(stock).inside(stock.sheet());
        stock.serves(block.material()) && block.length() <= length && block.width() <= width
    };
    matches
        .validate(order.items(), |block| order.sheets().iter().any(|stock| holds(stock, block)))?;
    Ok(Some(order.with_items(matches.items.clone())))
}

/// When each phase's search must end, and when everything, if the first plans took so long.
fn stops(options: &Options, first_plan: Duration, phases: usize) -> (Vec<Stop>, Stop) {
    let left = options.time_limit.map(|limit| limit.saturating_sub(OUTPUT_RESERVE * first_plan));
    let within = |share: f64| {
        Stop::new(&Options { time_limit: left.map(|left| left.mul_f64(share)), ..options.clone() })
    };
    let finish = left.map_or(0.0, |left| (FINISH_SECONDS / left.as_secs_f64()).min(FINISH_SHARE));
    let each = (1.0 - finish).min(LAST_SHARE) / phases as f64;
    ((1..=phases).map(|phase| within(each * phase as f64)).collect(), within(LAST_SHARE))
}

impl Phases {
    fn new(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Self, Error> {
        let (rules, mut first) = (options.rules, options.clone());
        rules.validate_for(order)?;
        let has_sites = order
            .sheets()
            .iter()
            .any(|stock| Site::new(&rules.on(stock), stock.defects()).is_some());
        let last = has_sites.then(|| Planning::new(order, options, true)).transpose()?;
        let any_stages = (!rules.pattern_type.limits_stages())
            .then(|| Planning::new(order, options, false))
            .transpose()?;
        if any_stages.is_some() {
            first = first
                .with_pattern_type(PatternType::ThreeStage)
                .with_first_cut(FirstCut::Best)
                .with_cut_type(CutType::NonExact);
        }
        let mut all =
            Vec::from_iter([Planning::new(order, &first, false)?].into_iter().chain(any_stages));
        let relaxed = all.len() - 1;
        all.extend(last.filter(|own| own.materials.iter().any(|material| material.has_site())));
        let count = all.len();
        for phase in 1..count {
            for at in 0..all[0].materials.len() {
                let (own, has_site) =
                    (&all[phase].materials[at], all[count - 1].materials[at].has_site());
                let is_new = if phase > relaxed {
                    has_site
                } else {
                    !has_site && !own.rules.pattern_type.limits_stages()
                };
                let is_proved_here = effort.prove && phase + 1 == count;
                all[phase].skips[at] = !is_new && !is_proved_here;
            }
        }
        let has_stacks = first.rules.pattern_type.most_stages() > 2;
        // An exact least strip can rule out in two stages what a stack holds.
        let two_stages = has_stacks.then(|| {
            Planning::new(order, &first.with_pattern_type(PatternType::TwoStage), false).ok()
        });
        Ok(Self { two_stages: two_stages.flatten(), all, relaxed })
    }

    /// The plannings before a phase.
    fn narrower(&self, phase: usize) -> impl Iterator<Item = &Planning> {
        self.two_stages.iter().chain(&self.all[..phase])
    }

    /// Gives a phase the plans so far, and the bounds that still hold.
    fn start(&self, phase: usize, standings: &[Standing]) {
        let planning = &self.all[phase];
        for (at, standing) in standings.iter().enumerate() {
            let (material, mut own) = (&planning.materials[at], planning.records[at].lock());
            let first = own.best.clone();
            if material.rules == self.all[phase - 1].materials[at].rules {
                *own = standing.clone();
            }
            own.best = repaired(material, &standing.best.batches);
            let others = self.narrower(phase).filter(|_| material.has_site());
            for other in others
                .map(|other| repaired(material, &other.records[at].lock().best.batches))
                .chain([first])
            {
                if other.score < own.best.score {
                    own.best = other;
                }
            }
        }
    }

    /// Each material's standing after a phase, with its plan finished. `before` is from the phase before.
    fn finished(&self, phase: usize, before: Vec<Standing>, cutter: &mut Cutter) -> Vec<Standing> {
        let asked = &self.all[phase];
        let mut standings =
            Vec::from_iter(asked.records.iter().map(|record| record.lock().clone()));
        for (at, (material, standing)) in asked.materials.iter().zip(&mut standings).enumerate() {
            // Where fewer stages do as well, the plan is theirs.
            let fewer = match (before.get(at), &self.two_stages) {
                _ if material.has_site() => None,
                (Some(before), _) => Some(before.best.clone()),
                (None, Some(own)) if !own.is_beaten(asked, at) => {
                    let mut draft = own.records[at].lock().best.clone();
                    finish::finish(&own.materials[at], &[], cutter, &mut draft);
                    Some(draft)
                }
                (None, _) => None,
            };
            match fewer.filter(|own| own.score <= standing.best.score) {
                Some(draft) => standing.best = draft,
                None => {
                    let narrower =
                        Vec::from_iter(self.narrower(phase).map(|own| &own.materials[at]));
                    finish::finish(material, &narrower, cutter, &mut standing.best);
                }
            }
        }
        standings
    }
}
