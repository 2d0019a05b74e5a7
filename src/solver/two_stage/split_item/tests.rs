//! The ribbon and its beams against brute force. The tree closes small cases before the ribbon has
//! a say, so they are tried alone here.

use proptest::prelude::*;

use super::beam::{self, Target};
use super::multipliers;
use super::pieces::{Limits, Pieces};
use super::shard::Breadth;
use super::shard::Overflow;
use super::table::Ribbon;
use crate::knapsack::Meter;
use crate::model::Problem;
use crate::search::{Incumbent, Keeping};
use support::cases::{Case, any_case};
use support::{for_all, lattice, reached};
use twocut_problem::{FirstCut, Sizes, check};

#[derive(Clone, Copy, Debug)]
struct Trial {
    max_cells: usize,
    size: usize,
    /// By how much the incumbent starts below the optimum.
    shortfall: u64,
    threads: usize,
    blocks: usize,
    steps: usize,
    pools: bool,
}

fn trial() -> impl Strategy<Value = Trial> {
    let size = prop_oneof![1..6_usize, Just(100_000)];
    let threads = prop_oneof![9 => Just(1), 1 => 2..4_usize];
    (8..40_usize, size, 1..40_u64, threads, 1..4_usize, 1..60_usize, any::<bool>()).prop_map(
        |(max_cells, size, shortfall, threads, blocks, steps, pools)| Trial {
            max_cells,
            size,
            shortfall,
            threads,
            blocks,
            steps,
            pools,
        },
    )
}

#[test]
fn the_ribbon_and_its_beams_never_cut_off_the_optimum() {
    for_all(4000, (any_case(), trial()), |(case, trial)| {
        assert_keeps_the_optimum(&Case { first_cut: FirstCut::Length, ..case }, trial)
    });
    reached::assert_all(&["gaps are pooled", "a beam proves", "a beam proves with shared demands"]);
}

fn assert_keeps_the_optimum(case: &Case, trial: Trial) -> Result<(), TestCaseError> {
    let (optimum, items) = (lattice::optimum(case), case.instance.items());
    let sizes = Sizes::new(&case.instance, &case.options().rules).unwrap();
    let problem = Problem::new(&sizes, |item| {
        (items[item].value(), items[item].demand().unwrap_or(u64::MAX))
    });
    let in_caller_units = |bound: i64| problem.to_caller(bound.clamp(0, problem.ceiling));
    let limits = Limits { max_cells: trial.max_cells, max_bytes: usize::MAX };
    let Some(pieces) = Pieces::new(&problem, 0, |_| true, limits) else {
        // Only a lack of pieces, or a grid coarser than one of them, is an excuse.
        let view = &problem.views[0];
        prop_assert!(optimum == 0 || view.length.max(view.width) as usize >= trial.max_cells);
        return Ok(());
    };
    let (is_shared, meter) = (pieces.share_a_demand(), &mut Meter::new(1, &|_| false));
    let (priced_bound, multipliers) =
        multipliers::optimise(&problem, &pieces, trial.steps, meter).unwrap();
    prop_assert!(in_caller_units(priced_bound) >= optimum);

    let start = problem.to_fixed_point(optimum.saturating_sub(trial.shortfall));
    let incumbent = Incumbent::new(start, problem.unit, Keeping::Best);
    let mut ribbon =
        Ribbon::new(&problem, pieces, &multipliers, incumbent.cutoff(), usize::MAX, meter).unwrap();
    ribbon.affordable_blocks = trial.blocks;
    let checkpoints = beam::checkpoints(&ribbon, meter).unwrap();
    let table_bound = ribbon.owed() + ribbon.bound(0, &checkpoints[0], problem.views[0].width, 0);
    prop_assert!(in_caller_units(table_bound) >= optimum);

    let (overflow, threads) =
        if trial.pools { (Overflow::Pool, 1) } else { (Overflow::Drop, trial.threads) };
    let target = Target { problem: &problem, view: 0, incumbent: &incumbent };
    let breadth = Breadth { size: trial.size, threads, overflow };
    let lost = beam::run(&ribbon, &checkpoints, target, breadth, meter).unwrap().unwrap();
    prop_assert!(in_caller_units(lost.max(incumbent.value())) >= optimum);
    if lost < incumbent.cutoff() {
        reached::note(if is_shared {
            "a beam proves with shared demands"
        } else {
            "a beam proves"
        });
    }
    for (value, layout) in incumbent.take_history() {
        let checked = check(&case.instance, &case.options(), &layout.to_pattern(&problem));
        prop_assert_eq!(checked, Ok(problem.to_caller(value)));
    }
    Ok(())
}
