//! The ribbon and its beam against brute force.

use proptest::prelude::*;

use super::Target;
use super::beam::{self, Breadth};
use super::table::{Limits, Ribbon};
use crate::knapsack::Meter;
use crate::problem::Sizes;
use crate::solver::model::Problem;
use crate::solver::tree::Incumbent;
use crate::support::cases::{Case, any_case};
use crate::support::{brute_force, seeded};
use crate::{FirstCut, check};

proptest! {
    #![proptest_config(seeded(1500))]

    /// The tree closes small cases before the ribbon has a say, so it is also tried alone.
    #[test]
    fn the_ribbon_and_its_beam_never_cut_off_the_optimum(
        case in any_case(),
        cells in 8..40_usize,
        size in prop_oneof![1..6_usize, Just(100_000)],
        shortfall in 1..40_u64,
        threads in prop_oneof![9 => Just(1), 1 => 2..4_usize],
        blocks in 1..4_usize,
    ) {
        let case = Case { first_cut: FirstCut::Length, ..case };
        let (optimum, items) = (brute_force::optimum(&case), case.instance.items());
        let sizes = Sizes::new(&case.instance, &case.options()).unwrap();
        let problem = Problem::new(&sizes, |item| {
            (items[item].value(), items[item].demand().unwrap_or(u64::MAX))
        });
        let incumbent =
            Incumbent::new(problem.to_fixed_point(optimum.saturating_sub(shortfall)), problem.unit);
        let Some(mut ribbon) = Ribbon::new(
            &problem,
            0,
            incumbent.needed(),
            Limits { max_cells: cells, max_bytes: usize::MAX },
            &mut Meter::new(1, &|_| false),
        )
        .unwrap() else {
            return Ok(());
        };
        ribbon.affordable_blocks = blocks;
        let meter = &mut Meter::new(1, &|_| false);
        let target = Target { problem: &problem, view: 0, incumbent: &incumbent };
        let checkpoints = beam::checkpoints(&ribbon, meter).unwrap();
        let bound = ribbon.bound(0, &checkpoints[0], problem.views[0].width, 0);
        let in_caller_units = |bound: i64| problem.to_caller(bound.min(problem.ceiling));
        prop_assert!(in_caller_units(ribbon.bound_on_view(bound)) >= optimum);
        let lost = beam::run(&ribbon, &checkpoints, target, Breadth { size, threads }, meter).unwrap();
        prop_assert!(in_caller_units(ribbon.bound_on_view(lost).max(incumbent.value())) >= optimum);
        for (value, layout) in incumbent.into_history() {
            let pattern = layout.to_pattern(&problem);
            prop_assert_eq!(
                check(&case.instance, &case.options(), &pattern),
                Ok(problem.to_caller(value))
            );
        }
    }
}
