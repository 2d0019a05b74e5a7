//! The master LP, on `microlp`. That crate gives no duals but can add a row to a solved problem,
//! so columns are generated on the dual LP: max Σ demand·π, with every pattern worth at most 1.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOutcome, Variable};

use crate::problem::Pattern;

/// `microlp` looks at its deadline only every thousand pivots, so a large LP gets an earlier one.
const OVERRUN_PER_TERM: Duration = Duration::from_micros(25);
const HARMLESS_OVERRUN: Duration = Duration::from_millis(20);

/// `(item, pieces)`, by rising item.
pub(super) type Counts = Vec<(usize, u64)>;

pub(super) fn sparse_counts(pattern: &Pattern) -> Counts {
    let mut counts: Counts = pattern.uses().collect();
    counts.sort_unstable();
    counts.dedup_by(|later, earlier| {
        earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
        later.0 == earlier.0
    });
    counts
}

/// Every method gives `None` if the LP solver fails or runs out of time. No bound rests on it.
pub(super) struct Master {
    solution: Solution,
    prices: Vec<Variable>,
}

impl Master {
    /// `ceilings` are the most that each dual may be.
    pub fn new<'a>(
        demands: &[u64],
        ceilings: &[f64],
        columns: impl Iterator<Item = &'a Counts>,
        time: Option<Duration>,
    ) -> Option<Self> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let largest = demands.iter().copied().max().unwrap_or(1).max(1) as f64;
        let price = |(&demand, &ceiling): (&u64, &f64)| {
            problem.add_var(demand as f64 / largest.sqrt(), (0.0, ceiling))
        };
        let prices: Vec<Variable> = demands.iter().zip(ceilings).map(price).collect();
        let mut terms = 0;
        for counts in columns {
            terms += counts.len();
            problem.add_constraint(row(&prices, counts), ComparisonOp::Le, 1.0);
        }
        Some(Self { solution: solve(problem, terms, time)?, prices })
    }

    pub fn with_column(self, counts: &Counts) -> Option<Self> {
        let outcome =
            self.solution.add_constraint(row(&self.prices, counts), ComparisonOp::Le, 1.0);
        Some(Self { solution: optimum(outcome.ok()?)?, prices: self.prices })
    }

    pub fn duals(&self) -> Vec<f64> {
        self.prices.iter().map(|&price| self.solution.var_value(price).max(0.0)).collect()
    }
}

/// The primal solution: the sheets to cut by each column.
pub(super) fn usage(
    demands: &[u64],
    columns: &[&Counts],
    time: Option<Duration>,
) -> Option<Vec<f64>> {
    let mut uses = vec![0_usize; demands.len()];
    columns.iter().copied().flatten().for_each(|&(item, _)| uses[item] += 1);
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut rows = vec![Vec::new(); demands.len()];
    // An item whose only column holds nothing else needs no LP. In a long order that is most.
    let add_column = |counts: &&Counts| match counts[..] {
        [(item, count)] if uses[item] == 1 => Err(demands[item] as f64 / count as f64),
        _ => {
            let sheets = problem.add_var(1.0, (0.0, f64::INFINITY));
            counts.iter().for_each(|&(item, count)| rows[item].push((sheets, count as f64)));
            Ok(sheets)
        }
    };
    let sheets: Vec<Result<Variable, f64>> = columns.iter().map(add_column).collect();
    let terms = rows.iter().map(Vec::len).sum();
    for (row, &demand) in rows.into_iter().zip(demands).filter(|(row, _)| !row.is_empty()) {
        problem.add_constraint(row, ComparisonOp::Ge, demand as f64);
    }
    let solution = solve(problem, terms, time)?;
    let value =
        |sheets: Result<_, f64>| sheets.map_or_else(|known| known, |v| solution.var_value(v));
    Some(sheets.into_iter().map(value).collect())
}

fn row(prices: &[Variable], counts: &Counts) -> Vec<(Variable, f64)> {
    counts.iter().map(|&(item, count)| (prices[item], count as f64)).collect()
}

fn solve(mut problem: Problem, terms: usize, time: Option<Duration>) -> Option<Solution> {
    if let Some(time) = time {
        let overrun = OVERRUN_PER_TERM.mul_f64(terms as f64).saturating_sub(HARMLESS_OVERRUN);
        problem.set_time_limit(time.checked_sub(overrun)?);
    }
    optimum(problem.solve().ok()?)
}

fn optimum(outcome: SolveOutcome) -> Option<Solution> {
    outcome.is_optimal().then(|| outcome.into_solution().ok())?
}
