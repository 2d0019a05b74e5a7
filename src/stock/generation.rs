//! Column generation for one vector of demands.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use super::best_fit;
use super::master::{self, Counts, Master, sparse_counts};
use crate::pricing::{PriceOptions, Pricer};
use crate::problem::{Error, Instance, Options, Pattern};
use crate::problem::{Sizes, Stop};

/// The work for one pricing call, about a fifth of a second. A call that is cut short still gives
/// a valid bound.
const CALL_WORK: u64 = 200_000_000;
/// Bound evaluations after which work that can only polish the result is left out.
const EVALUATION_BUDGET: u64 = 300_000;
/// The share of a time limit that the first LP may take; the rest is for rounding.
const ROOT_SHARE: f64 = 0.6;
/// The weight of the feasible duals in the point that is priced.
const CAUTION: f64 = 0.5;
/// Columns worth this much under an LP's last duals start the next LP.
const NEARLY_TIGHT: f64 = 0.97;

/// When column generation may end. Each holds the sheets of the plan to beat.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    /// At the LP optimum, since users want its value.
    Converge(u64),
    /// As soon as the LP value rounded up is known.
    Decide(u64),
}

#[derive(Clone)]
pub(super) struct Relaxed {
    /// At most the LP value.
    pub bound: f64,
    /// The LP solution, by falling number of sheets. Empty if there is none, or no use for one.
    pub usage: Vec<(Pattern, f64)>,
}

impl Relaxed {
    pub fn sheets_needed(&self) -> u64 {
        self.bound.ceil() as u64
    }
}

pub(super) struct Generator {
    pricer: Pricer,
    stop: Box<dyn Fn() -> bool>,
    limit: Option<(Instant, Duration)>,
    /// The columns that earlier LPs used, or nearly did.
    pool: Vec<Pattern>,
    evaluations: u64,
}

/// The columns of one LP, without repeats.
#[derive(Default)]
struct Columns {
    list: Vec<(Pattern, Counts)>,
    known: HashSet<Counts>,
}

impl Columns {
    fn add(&mut self, pattern: Pattern) -> Option<&Counts> {
        let counts = sparse_counts(&pattern);
        if counts.is_empty() || !self.known.insert(counts.clone()) {
            return None;
        }
        self.list.push((pattern, counts));
        self.list.last().map(|(_, counts)| counts)
    }
}

fn worth(counts: &Counts, duals: &[f64]) -> f64 {
    counts.iter().map(|&(item, count)| duals[item] * count as f64).sum()
}

/// Σ demand·dual, lowered by more than the error of its `f64` sum.
fn objective(demands: &[u64], duals: &[f64]) -> f64 {
    let sum: f64 = demands.iter().zip(duals).map(|(&demand, dual)| demand as f64 * dual).sum();
    sum * (1.0 - (demands.len() + 8) as f64 * f64::EPSILON)
}

impl Generator {
    pub fn new(instance: &Instance, options: &Options) -> Result<Self, Error> {
        let limit = options.time_limit.map(|limit| (Instant::now(), limit));
        let shared = std::sync::Arc::new(Stop::new(options));
        let stop = move || shared.poll();
        let for_calls =
            Options { time_limit: None, ..options.clone() }.with_stop_signal(stop.clone());
        let pricer = Pricer::new(instance, &for_calls)?.with_work_limit(CALL_WORK);
        Ok(Self { pricer, stop: Box::new(stop), limit, pool: Vec::new(), evaluations: 0 })
    }

    pub fn is_stopped(&self) -> bool {
        (self.stop)()
    }

    pub fn is_over_budget(&self) -> bool {
        self.evaluations > EVALUATION_BUDGET
    }

    fn time_left(&self, share: f64) -> Option<Duration> {
        self.limit.map(|(start, limit)| limit.mul_f64(share).saturating_sub(start.elapsed()))
    }

    pub fn relax(&mut self, sizes: &Sizes, demands: &[u64], patience: Patience) -> Relaxed {
        // No pattern is worth more than 1 under `feasible`, so its objective bounds the LP.
        let mut feasible = vec![0.0; demands.len()];
        for size in &sizes.items {
            feasible[size.item as usize] = size.area() as f64 / sizes.area() as f64;
        }
        let (to_beat, share) = match patience {
            Patience::Converge(sheets) => (sheets, ROOT_SHARE),
            Patience::Decide(sheets) => (sheets, 0.99),
        };
        let mut relaxed = Relaxed { bound: objective(demands, &feasible), usage: Vec::new() };
        let (mut columns, mut ceilings) = (Columns::default(), vec![0.0; demands.len()]);
        if self.is_stopped() || self.pricer.set_demands(demands).is_err() {
            return relaxed;
        }
        // A pattern of one item is a bound on its dual, which costs the LP no row.
        for size in sizes.items.iter().filter(|size| demands[size.item as usize] > 0) {
            if columns.list.len() % 1024 == 1023 && self.is_stopped() {
                return relaxed;
            }
            let alone = best_fit::one_item(sizes, size, demands[size.item as usize]);
            if let Some(&[(item, count)]) = columns.add(alone).map(Vec::as_slice) {
                ceilings[item] = 1.0 / count as f64;
            }
        }
        let singles = columns.list.len();
        let mut left = demands.to_vec();
        for pattern in &self.pool {
            columns.add(pattern.trimmed(&mut left));
            pattern.uses().for_each(|(item, _)| left[item] = demands[item]);
        }
        let rows = columns.list[singles..].iter().map(|(_, counts)| counts);
        let mut master = Master::new(demands, &ceilings, rows, self.time_left(1.0));
        let (mut duals, mut caution, mut slowest_row) = (ceilings.clone(), CAUTION, Duration::ZERO);
        while let Some(current) = master.take() {
            duals = current.duals();
            let upper = objective(demands, &duals);
            let decided = relaxed.sheets_needed() >= ((upper - 1e-7).ceil() as u64).min(to_beat);
            let hurried = matches!(patience, Patience::Decide(_)) || self.is_over_budget();
            if (decided && hurried)
                || self.is_stopped()
                || self.time_left(share) == Some(Duration::ZERO)
            {
                break;
            }
            // Pricing between the LP's duals and feasible ones damps their swings (Ben-Ameur and
            // Neto). A column that cuts that point off cuts the LP's duals off too.
            let mix = |(lp, safe): (&f64, &f64)| caution * safe + (1.0 - caution) * lp;
            let point: Vec<f64> = duals.iter().zip(&feasible).map(mix).collect();
            let largest: f64 =
                point.iter().zip(&ceilings).filter(|p| *p.1 > 0.0).map(|(p, c)| p / c).sum();
            let tolerance = if caution > 0.0 { 1e-6 } else { 1e-9_f64 }.max(largest * 1e-10);
            let wanted = PriceOptions::new().with_threshold(1.0).with_tolerance(tolerance);
            let Ok(priced) = self.pricer.price(&point, &wanted) else { break };
            self.evaluations += priced.statistics().evaluations;
            // Farley's bound: duals divided by their best pattern are feasible.
            let scaled: Vec<f64> =
                point.iter().map(|dual| dual / priced.bound().max(1.0)).collect();
            if objective(demands, &scaled) > relaxed.bound {
                (relaxed.bound, feasible) = (objective(demands, &scaled), scaled);
            }
            // A new row gets the LP's first time limit again, so none is added late.
            if self.is_stopped() || self.time_left(1.0).is_some_and(|left| left < 2 * slowest_row) {
                break;
            }
            let (known, start) = (columns.list.len(), Instant::now());
            master = priced.columns().iter().try_fold(current, |master, column| {
                match columns.add(column.pattern().clone()) {
                    Some(counts) => master.with_column(counts),
                    None => Some(master),
                }
            });
            slowest_row = slowest_row.max(start.elapsed());
            caution = match columns.list.len() > known {
                true => CAUTION,
                false if caution > 0.0 => 0.0,
                false => break,
            };
        }
        if relaxed.sheets_needed() < to_beat && !self.is_stopped() {
            relaxed.usage = self.primal(demands, &columns, &duals);
        }
        let generated = columns.list.drain(singles..);
        self.pool = generated
            .filter(|(_, counts)| worth(counts, &duals) > NEARLY_TIGHT)
            .map(|c| c.0)
            .collect();
        relaxed
    }

    /// Only columns that are tight under the duals can be in use. An item's own pattern stays too,
    /// so that the demand can be met whatever the duals' accuracy.
    fn primal(&self, demands: &[u64], columns: &Columns, duals: &[f64]) -> Vec<(Pattern, f64)> {
        let useful =
            |(_, counts): &&(Pattern, Counts)| counts.len() == 1 || worth(counts, duals) > 0.9999;
        let (patterns, counts): (Vec<_>, Vec<_>) =
            columns.list.iter().filter(useful).map(|(p, c)| (p, c)).unzip();
        let sheets = master::usage(demands, &counts, self.time_left(1.0)).unwrap_or_default();
        let used = patterns.into_iter().zip(sheets).filter(|&(_, sheets)| sheets > 1e-7);
        let mut usage: Vec<(Pattern, f64)> =
            used.map(|(pattern, sheets)| (pattern.clone(), sheets)).collect();
        usage.sort_by(|a, b| b.1.total_cmp(&a.1));
        usage
    }
}
