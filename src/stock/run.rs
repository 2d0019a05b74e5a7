//! Plans an order from start to end: the search, the finish, and the result.

use std::cmp::Reverse;
use std::time::Duration;

use super::bounds::DualBound;
use super::cutter::Cutter;
use super::draft::{fill, merged};
use super::hand_out::hand_out;
use super::material::Material;
use super::record::Standing;
use super::search::{Planning, Search};
use super::shortage::refuse_shortage;
use super::tuning::{FINISH_SECONDS, FINISH_SHARE, LAST_SHARE, OUTPUT_RESERVE};
use super::{Plan, PlanOptions, PlanProgress, finish};
use crate::problem::{Error, Instant, Options, Order, PatternType, Stop, StoppedBy};

pub(super) fn run(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Plan, Error> {
    let start = Instant::now();
    let asked = Planning::new(order, options)?;
    let two_stages = match options.rules.pattern_type {
        PatternType::TwoStage | PatternType::Groups(_) => None,
        PatternType::ThreeStage | PatternType::TShape | PatternType::Guillotine => {
            Some(Planning::new(order, &options.clone().with_pattern_type(PatternType::TwoStage))?)
        }
    };
    let (search_stop, last_stop) = stops(options, start.elapsed());

    let (mut reported, mut kept) = (PlanProgress::default(), u128::MAX);
    let mut report = || {
        if let Some(keeper) = &effort.keeper {
            cheaper_plan(order, options, &asked, &mut kept).inspect(|plan| keeper(plan));
        }
        let Some(observer) = &effort.observer else { return };
        let mut totals = PlanProgress::default();
        for (material, record) in asked.materials.iter().zip(&asked.records) {
            add_to(&mut totals, material, &record.lock());
        }
        if std::mem::replace(&mut reported, totals) != totals {
            observer(totals);
        }
    };
    report();
    let work = Search { asked: &asked, two_stages: two_stages.as_ref(), options, effort }
        .run(&search_stop, report);

    let stop = || search_stop.reason() == Some(StoppedBy::Signal) || last_stop.poll();
    let mut standings = finished(&asked, two_stages.as_ref(), &mut Cutter::new(options, &stop, 0))?;
    let plan = gather(order, options, &asked.materials, &mut standings);
    Ok(Plan { stopped_by: search_stop.reason().filter(|_| !plan.is_optimal), work, ..plan })
}

/// The plan so far, if it is within the stock and its price is below `price`, which it then becomes.
fn cheaper_plan(
    order: &Order,
    options: &Options,
    asked: &Planning,
    price: &mut u128,
) -> Option<Plan> {
    let scores = asked.records.iter().map(|record| record.lock().best.score);
    let own: Option<u128> = scores.map(|score| (score.overdraft == 0).then_some(score.price)).sum();
    *price = own.filter(|own| own < price)?;
    let mut standings = Vec::from_iter(asked.records.iter().map(|record| record.lock().clone()));
    for (material, standing) in asked.materials.iter().zip(&mut standings) {
        refuse_shortage(material, standing).ok()?;
        if options.rules.pattern_type != PatternType::TwoStage {
            finish::tidy(material, &mut standing.best);
        }
    }
    let plan = gather(order, options, &asked.materials, &mut standings);
    Some(Plan { stopped_by: (!plan.is_optimal).then_some(StoppedBy::Signal), ..plan })
}

/// When the search and the finish must end, if the first plan took so long.
fn stops(options: &Options, first_plan: Duration) -> (Stop, Stop) {
    let left = options.time_limit.map(|limit| limit.saturating_sub(OUTPUT_RESERVE * first_plan));
    let within = |share: f64| {
        Stop::new(&Options { time_limit: left.map(|left| left.mul_f64(share)), ..options.clone() })
    };
    let finish = left.map_or(0.0, |left| (FINISH_SECONDS / left.as_secs_f64()).min(FINISH_SHARE));
    (within((1.0 - finish).min(LAST_SHARE)), within(LAST_SHARE))
}

/// Each material's standing with its plan finished. Where two stages do as well, the plan is theirs.
fn finished(
    asked: &Planning,
    two_stages: Option<&Planning>,
    cutter: &mut Cutter,
) -> Result<Vec<Standing>, Error> {
    let mut standings = Vec::from_iter(asked.records.iter().map(|record| record.lock().clone()));
    for (material, standing) in asked.materials.iter().zip(&standings) {
        refuse_shortage(material, standing)?;
    }
    let mut is_finished = vec![false; standings.len()];
    let may_do_as_well = |own: &&Planning| (0..standings.len()).any(|at| !own.is_beaten(asked, at));
    if let Some(own) = two_stages.filter(may_do_as_well) {
        for (at, (material, record)) in own.materials.iter().zip(&own.records).enumerate() {
            let mut draft = record.lock().best.clone();
            finish::finish(material, cutter, &mut draft);
            if draft.score <= standings[at].best.score {
                (standings[at].best, is_finished[at]) = (draft, true);
            }
        }
    }
    for at in (0..standings.len()).filter(|&at| !is_finished[at]) {
        let (material, draft) = (&asked.materials[at], &mut standings[at].best);
        match two_stages {
            Some(own) => finish::with_few_stacks(material, &own.materials[at], cutter, draft),
            None => finish::finish(material, cutter, draft),
        }
    }
    Ok(standings)
}

/// The sheets and the cost of a three-stage plan, if a short search finds one that is cheaper.
#[cfg(feature = "cli")]
pub(crate) fn try_three_stages(
    order: &Order,
    options: &Options,
    plan: &Plan,
) -> Option<(u64, u128)> {
    let options = options.clone().with_pattern_type(PatternType::ThreeStage);
    if Stop::new(&options).poll() {
        return None;
    }
    let planning = Planning::new(order, &options).ok()?;
    let materials = || planning.materials.iter().zip(&planning.records);
    for (material, record) in materials() {
        record.offer(
            material,
            &super::draft::Draft::new(
                material,
                super::hand_out::take_back(material, plan.batches()),
            ),
        );
    }
    super::search::briefly(&planning, &options);
    let mut totals = PlanProgress::default();
    materials().for_each(|(material, record)| add_to(&mut totals, material, &record.lock()));
    let is_cheaper = match order.sheets().len() {
        1 => totals.sheets < plan.sheets(),
        _ => totals.cost < plan.cost(),
    };
    is_cheaper.then_some((totals.sheets, totals.cost))
}

/// The fewest sheets for any way of cutting. The standing's own bound is raised to it.
fn any_cut_bound(material: &Material, standing: &mut Standing) -> u64 {
    let by_area = DualBound::by_area(material, &material.demands, &material.stock()).sheets().0;
    if by_area >= standing.best.sheets() {
        return by_area;
    }
    let duals = material.any_cut_duals();
    standing.price_bound = standing.price_bound.max(duals.price());
    by_area.max(duals.sheets().0)
}

fn add_to(totals: &mut PlanProgress, material: &Material, standing: &Standing) {
    let bound = standing.price_bound.min(standing.best.score.price);
    let by_price = bound.div_ceil(material.highest_price().into()) as u64;
    totals.sheets += standing.best.sheets();
    totals.bound += standing.duals.sheets().0.max(by_price);
    totals.cost += standing.best.score.price * u128::from(material.unit);
    totals.cost_bound += bound * u128::from(material.unit);
}

fn gather(
    order: &Order,
    options: &Options,
    materials: &[Material],
    standings: &mut [Standing],
) -> Plan {
    let mut any_cut = 0;
    let (mut batches, mut totals, mut duals) =
        (Vec::new(), PlanProgress::default(), vec![0; order.items().len()]);
    for (material, standing) in materials.iter().zip(standings.iter_mut()) {
        let mut own = standing.best.batches.clone();
        own.sort_by(|a, b| {
            b.sheets.cmp(&a.sheets).then(fill(material, b).total_cmp(&fill(material, a)))
        });
        let mut own = merged(hand_out(material, &own));
        own.sort_by_key(|batch| Reverse(batch.sheets));
        batches.append(&mut own);
        let (own, before) = (any_cut_bound(material, standing), totals.bound);
        add_to(&mut totals, material, standing);
        (any_cut, totals.bound) = (any_cut + own, totals.bound.max(before + own));
        for (members, &dual) in material.members.iter().zip(&standing.duals.duals) {
            members.iter().for_each(|&(item, _)| duals[item] = dual);
        }
    }
    let standings = &*standings;
    let caps = |(material, standing): (&Material, &Standing)| {
        let mut caps = vec![0; order.sheets().len()];
        material
            .sizes
            .iter()
            .zip(&standing.duals.caps)
            .for_each(|(size, &cap)| caps[size.number] = cap);
        caps
    };
    debug_assert_eq!(crate::check_plan(order, options, &batches), Ok(totals.cost));
    Plan {
        offcut: order.offcut(&batches, options),
        batches,
        totals,
        any_cut_bound: any_cut,
        is_optimal: standings.iter().all(Standing::is_decided),
        lp_bound: standings.iter().fold(0.0, |sum, standing| sum + standing.duals.sheets().1),
        lp_converged: materials
            .iter()
            .zip(standings)
            .all(|(material, standing)| material.sizes.len() == 1 && standing.is_converged),
        stopped_by: None,
        duals,
        caps: materials.iter().zip(standings).map(caps).collect(),
        searched_bounds: standings.iter().map(Standing::searched_bound).collect(),
        work: 0,
    }
}
