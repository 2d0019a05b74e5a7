//! The split-item relaxation and its beams against brute force. The tree closes small cases before the relaxation has
//! a say, so they are tried alone here.

use proptest::prelude::*;
use support::cases::{Case, any_case};
use support::{for_all, lattice, reached};
use twocut_problem::{FirstCut, Sizes, check};

use super::beam::{self, Target};
use super::multipliers;
use super::pieces::Pieces;
use super::shard::{Breadth, Overflow};
use super::table::SplitTable;
use crate::knapsack::Meter;
use crate::model::Problem;
use crate::search::{Incumbent, Keeping, SplitItemTuning, Tuning};

#[derive(Clone, Copy, Debug)]
struct Setup {
    cells: usize,
    size: usize,
    /// By how much the incumbent starts below the optimum.
    shortfall: u64,
    threads: usize,
    segments: usize,
    steps: usize,
    pools: bool,
}

prop_compose! {
    fn setup()(
        cells in 8..40_usize,
        size in prop_oneof![1..6_usize, Just(100_000)],
        shortfall in 1..40_u64,
        threads in prop_oneof![9 => Just(1), 1 => 2..4_usize],
        segments in 1..4_usize,
        steps in 1..60_usize,
        pools in any::<bool>(),
    ) -> Setup {
        Setup { cells, size, shortfall, threads, segments, steps, pools }
    }
}

#[test]
fn the_relaxation_and_its_beams_never_cut_off_the_optimum() {
    for_all(4000, (any_case(), setup()), |(case, setup)| {
        assert_keeps_the_optimum(&Case { first_cut: FirstCut::Length, ..case }, setup)
    });
    reached::assert_all(&["gaps are pooled", "a beam proves", "a beam proves with shared demands"]);
}

fn assert_keeps_the_optimum(case: &Case, setup: Setup) -> Result<(), TestCaseError> {
    let optimum = lattice::optimum(case);
    let items = case.instance.items();
    let sizes = Sizes::new(&case.instance, &case.options().rules).unwrap();
    let problem = Problem::new(&sizes, |item| {
        (items[item].value(), items[item].demand().unwrap_or(u64::MAX))
    });
    let in_caller_units = |bound: i64| problem.to_caller(bound.clamp(0, problem.ceiling));
    let tuning = SplitItemTuning { cells: setup.cells, ..Tuning::new(&case.options()).split_item };
    let Some(pieces) = Pieces::all(&problem, 0, &tuning) else {
        // Only a lack of pieces, or a grid coarser than one of them, is an excuse.
        let view = &problem.views[0];
        prop_assert!(optimum == 0 || view.length.max(view.width) as usize >= setup.cells);
        return Ok(());
    };
    let is_shared = pieces.share_a_demand();
    let meter = &mut Meter::new(1, &|_| false);
    let (priced_bound, multipliers) =
        multipliers::optimise(&problem, &pieces, setup.steps, meter).unwrap();
    prop_assert!(in_caller_units(priced_bound) >= optimum);

    let start = problem.to_fixed_point(optimum.saturating_sub(setup.shortfall));
    let incumbent = Incumbent::new(start, problem.unit, Keeping::Best);
    let mut table =
        SplitTable::new(&problem, pieces, &multipliers, incumbent.cutoff(), usize::MAX, meter)
            .unwrap();
    table.affordable_segments = setup.segments;
    prop_assert!(in_caller_units(table.fill(meter).unwrap()) >= optimum);

    let overflow = if setup.pools { Overflow::Pool } else { Overflow::Drop };
    let threads = if setup.pools { 1 } else { setup.threads };
    let target = Target { problem: &problem, view: 0, incumbent: &incumbent };
    let lost =
        beam::run(&table, target, Breadth { size: setup.size, threads, overflow }, meter).unwrap();
    prop_assert!(in_caller_units(lost.max(incumbent.value())) >= optimum);
    if lost < incumbent.cutoff() {
        reached::note(if is_shared {
            "a beam proves with shared demands"
        } else {
            "a beam proves"
        });
    }
    for found in incumbent.take_history() {
        let checked = check(&case.instance, &case.options(), &found.pattern.to_pattern(&problem));
        prop_assert_eq!(checked, Ok(problem.to_caller(found.value)));
    }
    Ok(())
}
