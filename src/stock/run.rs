//! Plans an order from start to end, in up to three phases.
//!
//! The first has at most three stages, and leaves out the rules of sites. Any number of stages go on from its plan,
//! so they are never dearer. Where sheets have sites, the last phase repairs the plan and goes on under all rules,
//! with the bounds so far.

use std::time::Duration;

use twocut_problem::{
    CutType, Error, FirstCut, Instant, Item, Matches, Options, Order, PatternType, Plan, Site,
    StockSheet, Stop, StoppedBy, Trial,
};

use crate::cutter::Cutter;
use crate::draft::Draft;
use crate::options::PlanOptions;
use crate::record::{Record, Standing};
use crate::repair::repaired;
use crate::report::Reporter;
use crate::result::Asked;
use crate::search::{Search, default_effort};
use crate::tuning::{FINISH_SECONDS, FINISH_SHARE, LAST_SHARE, OUTPUT_RESERVE};
use crate::{finish, shortage};

/// The materials' records in each phase, from the narrowest rules to those that were asked for.
struct Phases {
    /// Planned beside the first, if that is wider.
    two_stages: Option<Vec<Record>>,
    all: Vec<Vec<Record>>,
    /// The last without sites.
    relaxed: usize,
}

pub(super) fn run(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Plan, Error> {
    let start = Instant::now();
    let matches = Matches::new(order.items(), &options.rules);
    let asked = Asked { order, options, matches: matches.as_ref() };
    let blocks = with_blocks(asked)?;
    let phases = Phases::new(blocks.as_ref().unwrap_or(order), options, effort)?;
    let last = phases.all.len() - 1;
    let relaxed = &phases.all[phases.relaxed];
    let (stops, last_stop) = stops(options, start.elapsed(), phases.all.len());
    let is_signalled = || stops.iter().any(|stop| stop.reason() == Some(StoppedBy::Signal));
    let stop = || is_signalled() || last_stop.poll();
    let cutter = &mut Cutter::new(options, &stop, 0);
    let mut reporter = Reporter::new(asked, effort, &phases.all[last], relaxed);

    let mut standings = Vec::new();
    let mut work = 0;
    for (phase, records) in phases.all.iter().enumerate() {
        phases.start(phase, &standings);
        reporter.report(records);
        let search = Search {
            asked: records,
            two_stages: phases.two_stages.as_deref().filter(|_| phase == 0),
            options,
            effort: if effort.prove && phase == last { u64::MAX } else { default_effort(records) },
        };
        if !is_signalled() {
            let converge_lp = effort.converge_lp && phase == phases.relaxed;
            work += search.run(&stops[phase], converge_lp, || reporter.report(records));
        }
        standings = phases.finished(phase, standings, cutter);
    }

    let mut uncut = vec![Vec::new(); standings.len()];
    for ((Record { material, .. }, standing), uncut) in
        phases.all[last].iter().zip(&mut standings).zip(&mut uncut)
    {
        if !shortage::is_short(material, &standing.best) {
            finish::take_smallest_sheets(material, cutter, &mut standing.best);
            continue;
        }
        let kept = shortage::within_stock(material, &standing.best, cutter);
        if kept.is_complete() {
            standing.best = Draft::new(material, kept.batches);
        } else if effort.partial {
            *standing = Standing::new(material, Draft::new(material, kept.batches));
            *uncut = kept.demands;
        } else {
            let mut shortage = shortage::shortage(order, material, standing, &kept.demands);
            shortage.items = asked.parts_of(shortage.items);
            return Err(Error::ShortOfStock(shortage.into()));
        }
    }
    options.trial.count(Trial::WHOLE_RUN, work + cutter.work(), true);
    let plan = asked.gather(relaxed, &mut standings, &uncut);
    let is_exhausted = standings.iter().any(|standing| standing.is_exhausted);
    let stopped_by =
        stops.iter().rev().find_map(Stop::reason).or(is_exhausted.then_some(StoppedBy::Exhausted));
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
        let rules = options.rules;
        rules.validate_for(order)?;
        let has_site = |stock: &StockSheet| Site::new(&rules.on(stock), stock.defects()).is_some();
        let has_sites = order.sheets().iter().any(has_site);
        let on_sites = has_sites.then(|| Record::all(order, options, true)).transpose()?;
        let mut all = vec![Record::all(order, options, false)?];
        let mut first = options.clone();
        if !rules.pattern_type.limits_stages() {
            first = first
                .with_pattern_type(PatternType::ThreeStage)
                .with_first_cut(FirstCut::Best)
                .with_cut_type(CutType::NonExact);
            all.insert(0, Record::all(order, &first, false)?);
        }
        let relaxed = all.len() - 1;
        all.extend(
            on_sites.filter(|records| records.iter().any(|record| record.material.has_site())),
        );
        let last = all.len() - 1;
        let sites = Vec::from_iter(all[last].iter().map(|record| record.material.has_site()));
        for (phase, records) in all.iter_mut().enumerate().skip(1) {
            for (record, &has_site) in records.iter_mut().zip(&sites) {
                let has_any_stages = !record.material.rules.pattern_type.limits_stages();
                let is_new = if phase > relaxed { has_site } else { !has_site && has_any_stages };
                record.is_skipped = !(is_new || (effort.prove && phase == last));
            }
        }
        let has_stacks = first.rules.pattern_type.most_stages() > 2;
        let first = first.with_pattern_type(PatternType::TwoStage);
        // An exact least strip can rule out in two stages what a stack holds.
        let two_stages = has_stacks.then(|| Record::all(order, &first, false).ok()).flatten();
        Ok(Self { two_stages, all, relaxed })
    }

    /// A material's records before a phase.
    fn narrower(&self, phase: usize, material: usize) -> impl Iterator<Item = &Record> {
        self.two_stages.iter().chain(&self.all[..phase]).map(move |records| &records[material])
    }

    /// Gives a phase the plans so far, and the bounds that still hold.
    fn start(&self, phase: usize, standings: &[Standing]) {
        for (at, (record, before)) in self.all[phase].iter().zip(standings).enumerate() {
            let material = &record.material;
            let mut standing = record.lock();
            let first = standing.best.clone();
            if material.rules == self.all[phase - 1][at].material.rules {
                *standing = before.clone();
            }
            standing.best = repaired(material, before.best.batches.clone());
            let others = self.narrower(phase, at).filter(|_| material.has_site());
            let others = others.map(|other| repaired(material, other.lock().best.batches.clone()));
            for other in others.chain([first]) {
                if other.score < standing.best.score {
                    standing.best = other;
                }
            }
        }
    }

    /// Each material's standing after a phase, with its plan finished. `before` is from the phase before.
    fn finished(&self, phase: usize, before: Vec<Standing>, cutter: &mut Cutter) -> Vec<Standing> {
        let finished = |(at, record): (usize, &Record)| {
            let mut standing = record.lock().clone();
            // Where fewer stages do as well, the plan is theirs.
            let fewer = match (before.get(at), &self.two_stages) {
                _ if record.material.has_site() => None,
                (Some(before), _) => Some(before.best.clone()),
                (None, Some(two_stages)) if !two_stages[at].is_beaten_by(record) => {
                    let mut draft = two_stages[at].lock().best.clone();
                    finish::finish(&two_stages[at].material, &[], cutter, &mut draft);
                    Some(draft)
                }
                (None, _) => None,
            };
            if let Some(draft) = fewer.filter(|draft| draft.score <= standing.best.score) {
                standing.best = draft;
            } else {
                let narrower =
                    Vec::from_iter(self.narrower(phase, at).map(|other| &other.material));
                finish::finish(&record.material, &narrower, cutter, &mut standing.best);
            }
            standing
        };
        self.all[phase].iter().enumerate().map(finished).collect()
    }
}
