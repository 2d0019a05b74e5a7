//! Runs the planners of an order's groups in turn, on one thread or several, and gathers the result.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::cutter::Cutter;
use super::draft::{fill, merged};
use super::group::Group;
use super::hand_out::hand_out;
use super::planner::{Planner, Record, Standing};
use super::{Plan, PlanOptions, PlanProgress, finish};
use crate::problem::{Error, Instant, Options, Order, Shortage, Stop};
use crate::solver::Tuning;

/// The default effort, for up to `TYPES_PER_EFFORT` types. Larger orders get more, as do several sizes.
const EFFORT: u64 = 1_150_000_000;
const TYPES_PER_EFFORT: f64 = 140.0;
/// The work that one thread does alone, so that easy orders never start a second.
const SOLO_WORK: u64 = 30_000_000;
/// The LP of a proved plan is still solved if its types times its pieces a sheet are below this,
/// with this much work for the whole order.
const CHEAP_LP: (f64, u64) = (400.0, 60_000_000);

struct Run<'a> {
    groups: &'a [Group],
    records: &'a [Record],
    effort: &'a PlanOptions,
    reported: PlanProgress,
}

pub(super) fn run(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Plan, Error> {
    let start = Instant::now();
    let groups = Group::all(order, options)?;
    let records: Vec<Record> = groups.iter().map(Record::new).collect();
    // Completing a plan and writing it out take a few times as long as the first did, and must be on
    // time too.
    let time_left = options.time_limit.map(|limit| limit.saturating_sub(5 * start.elapsed()));
    let within = |share: f64| {
        Stop::new(&Options {
            time_limit: time_left.map(|left| left.mul_f64(share)),
            ..options.clone()
        })
    };
    let share_to_search =
        time_left.map_or(1.0, |left| (1.0 - 0.1 / left.as_secs_f64().max(1e-9)).max(0.9));
    let (search_stop, last_stop) = (within(share_to_search.min(0.999)), within(0.999));

    let mut run =
        Run { groups: &groups, records: &records, effort, reported: PlanProgress::default() };
    run.report();
    run.search(options, &search_stop);
    let stop = || search_stop.reason() == Some(crate::StoppedBy::Signal) || last_stop.poll();
    let mut cutter = Cutter::new(options, &stop, 0);
    let mut standings: Vec<Standing> = records.iter().map(|record| record.lock().clone()).collect();
    for (group, standing) in groups.iter().zip(&mut standings) {
        refuse_shortage(group, standing)?;
        finish::finish(group, &mut cutter, &mut standing.best);
    }
    let plan = gather(order, options, &groups, &standings);
    Ok(Plan { stopped_by: search_stop.reason().filter(|_| !plan.is_optimal), ..plan })
}

/// Tells the helpers to end, also when the first thread unwinds.
struct Over<'a>(&'a AtomicBool);

impl Drop for Over<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl<'a> Run<'a> {
    fn planners(&self, is_helper: bool) -> Vec<Planner<'a>> {
        self.groups
            .iter()
            .zip(self.records)
            .map(|(group, record)| Planner::new(group, record, is_helper))
            .collect()
    }

    fn search(&mut self, options: &Options, stop: &Stop) {
        let is_over = AtomicBool::new(false);
        let (ends_search, ends_run) = (|| is_over.load(Relaxed) || stop.poll(), || stop.poll());
        let types: usize = self.groups.iter().map(|group| group.types.len()).sum();
        let least = if self.groups.iter().any(|group| group.sizes.len() > 1) { 1.3 } else { 1.0 };
        let end = match self.effort.prove {
            true => u64::MAX,
            false => (EFFORT as f64 * (types as f64 / TYPES_PER_EFFORT).clamp(least, 4.6)) as u64,
        };
        let helpers = (Tuning::new(options).thread_count() - 1)
            .min((options.memory_limit / 64_000_000) as usize);
        let options =
            &options.clone().with_memory_limit(options.memory_limit / (1 + helpers as u64));
        let (mut planners, mut cutter) =
            (self.planners(false), Cutter::new(options, &ends_search, 0));
        if !take_turns(&mut planners, &mut cutter, (SOLO_WORK, end), || self.report()) {
            std::thread::scope(|scope| {
                let _over = Over(&is_over);
                for seed in 1..=helpers as u64 {
                    let (mut planners, is_over, ends_search) =
                        (self.planners(true), &is_over, &ends_search);
                    // Where no thread can be had, the first does the work alone.
                    let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                        let _over = Over(is_over);
                        take_turns(
                            &mut planners,
                            &mut Cutter::new(options, ends_search, seed),
                            (u64::MAX, u64::MAX),
                            || {},
                        )
                    });
                }
                take_turns(&mut planners, &mut cutter, (end, end), || self.report());
            });
        }
        let mut cutter = Cutter::new(options, &ends_run, 0);
        for (planner, group) in planners.iter_mut().zip(self.groups) {
            let is_cheap = group.sizes.len() == 1
                && group.types.len() as f64 * group.pieces_per_sheet() <= CHEAP_LP.0;
            let end =
                if self.effort.converge_lp { u64::MAX } else { u64::from(is_cheap) * CHEAP_LP.1 };
            while planner.can_generate() && !cutter.is_past(end) {
                planner.generate(&mut cutter, end);
            }
        }
        self.report();
    }

    fn report(&mut self) {
        let Some(observer) = &self.effort.observer else { return };
        let mut totals = PlanProgress::default();
        self.groups
            .iter()
            .zip(self.records)
            .for_each(|(group, record)| add_to(&mut totals, group, &record.lock()));
        if std::mem::replace(&mut self.reported, totals) != totals {
            observer(totals);
        }
    }
}

/// Starts no turn after the work `pause`, and ends each by `end`. Returns whether the run is over.
fn take_turns(
    planners: &mut [Planner],
    cutter: &mut Cutter,
    (pause, end): (u64, u64),
    mut report: impl FnMut(),
) -> bool {
    let mut spent = vec![0; planners.len()];
    while !cutter.is_past(pause) {
        let open = (0..planners.len()).filter(|&at| !planners[at].is_done());
        let Some(at) = open.min_by_key(|&at| spent[at]) else { return true };
        let before = cutter.work();
        planners[at].step(cutter, end);
        spent[at] += cutter.work() - before;
        report();
    }
    cutter.is_past(end)
}

fn add_to(totals: &mut PlanProgress, group: &Group, standing: &Standing) {
    let bound = standing.price_bound.min(standing.best.score.price);
    let by_price = bound.div_ceil(group.highest_price().into()) as u64;
    totals.sheets += standing.best.sheets();
    totals.bound += standing.duals.sheets().0.max(by_price);
    totals.cost += standing.best.score.price * u128::from(group.unit);
    totals.cost_bound += bound * u128::from(group.unit);
}

fn gather(order: &Order, options: &Options, groups: &[Group], standings: &[Standing]) -> Plan {
    let (mut batches, mut totals, mut duals) =
        (Vec::new(), PlanProgress::default(), vec![0; order.items().len()]);
    for (group, standing) in groups.iter().zip(standings) {
        let mut own = standing.best.batches.clone();
        own.sort_by(|a, b| b.sheets.cmp(&a.sheets).then(fill(group, b).total_cmp(&fill(group, a))));
        let mut own = merged(hand_out(group, &own));
        own.sort_by_key(|batch| Reverse(batch.sheets));
        batches.append(&mut own);
        add_to(&mut totals, group, standing);
        for (members, &dual) in group.members.iter().zip(&standing.duals.duals) {
            members.iter().for_each(|&(item, _)| duals[item] = dual);
        }
    }
    let caps = |(group, standing): (&Group, &Standing)| {
        let mut caps = vec![0; order.sheets().len()];
        group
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
        is_optimal: standings.iter().all(Standing::is_decided),
        lp_bound: standings.iter().fold(0.0, |sum, standing| sum + standing.duals.sheets().1),
        lp_converged: groups
            .iter()
            .zip(standings)
            .all(|(group, standing)| group.sizes.len() == 1 && standing.is_converged),
        stopped_by: None,
        duals,
        caps: groups.iter().zip(standings).map(caps).collect(),
    }
}

/// The pieces that are short are those on the emptiest sheets beyond the stock.
fn refuse_shortage(group: &Group, standing: &Standing) -> Result<(), Error> {
    if group.sizes.iter().all(|size| size.count >= standing.best.sheets()) {
        return Ok(());
    }
    let mut batches = standing.best.batches.clone();
    batches.sort_by(|a, b| fill(group, b).total_cmp(&fill(group, a)));
    let (mut stock, mut short) =
        (Vec::from_iter(group.sizes.iter().map(|size| size.count)), vec![0; group.types.len()]);
    for batch in &batches {
        let within = batch.sheets.min(stock[batch.size]);
        stock[batch.size] -= within;
        batch
            .pattern
            .uses()
            .for_each(|(kind, pieces)| short[kind] += pieces * (batch.sheets - within));
    }
    let mut items = Vec::new();
    for (members, mut pieces) in group.members.iter().zip(short) {
        for &(item, demand) in members.iter().rev() {
            items.extend((pieces > 0).then_some((item, demand.min(pieces))));
            pieces = pieces.saturating_sub(demand);
        }
    }
    if items.is_empty() {
        return Ok(());
    }
    items.sort_unstable();
    let (is_proved, sheets) = match group.sizes.as_slice() {
        [size] => {
            (standing.price_bound > size.count.into(), Some((standing.best.sheets(), size.count)))
        }
        _ => (standing.is_decided(), None),
    };
    Err(Error::ShortOfStock(Box::new(Shortage { items, is_proved, sheets })))
}
