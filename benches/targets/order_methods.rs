//! The samples on which each method of the planner is switched off. Plans have the default effort.

use support::orders::{self, OrderCase};
use twocut::{PatternType, PlanOptions, Preference, Trial, check_plan, plan};

use crate::switches::{self, Case, Ending, Suite};

const SUITES: &[Suite] = &[
    Suite {
        name: "two-one-size",
        methods: &["order/correction", "order/generation", "order/dive", "order/branch-and-price"],
        cases: || plans(suites(&["class", "shop", "atp", "furniture"]), 4, "two-stage"),
    },
    Suite {
        name: "two-sizes",
        methods: &["order/dive", "order/listing", "order/recombination", "order/branch-and-price"],
        cases: || plans(suites(&["sizes"]), 1, "two-stage"),
    },
    Suite {
        name: "three-one-size",
        methods: &["order/recreate", "order/generation", "order/listing", "order/two-stages"],
        cases: || plans(suites(&["class", "joinery"]), 17, "three-stage"),
    },
    Suite {
        name: "three-repeats",
        methods: &["order/correction", "order/dive", "order/listing"],
        cases: || plans(suites(&["gcut", "atp", "furniture", "sizes"]), 7, "three-stage"),
    },
    Suite {
        name: "groups",
        methods: &["order/correction", "order/generation", "order/dive"],
        cases: || plans(suites(&["class", "gcut"]), 23, "2-group"),
    },
    Suite {
        name: "sizes-in-groups",
        methods: &["order/listing"],
        cases: || plans(suites(&["sizes"]), 8, "2-group"),
    },
    Suite {
        name: "saw-limits",
        methods: &["order/correction"],
        cases: || plans(orders::with_saw_limits(), 5, "three-stage"),
    },
    Suite {
        name: "rolls",
        methods: &["roll/strips", "roll/shorten"],
        cases: || plans(orders::rolls(), 7, "two-stage"),
    },
    Suite {
        name: "three-rolls",
        methods: &["roll/shorten"],
        cases: || plans(orders::rolls(), 11, "three-stage"),
    },
    Suite {
        name: "small-rolls",
        methods: &["roll/bisect"],
        cases: || plans(orders::small(true), 2, "two-stage"),
    },
];

pub fn measure(filter: Option<&str>) {
    switches::measure(SUITES, filter);
}

fn suites(names: &[&str]) -> Vec<OrderCase> {
    names.iter().flat_map(|name| orders::suite_in(PatternType::TwoStage, name)).collect()
}

/// Every `step`th of the orders, in this pattern type.
fn plans(all: Vec<OrderCase>, step: usize, pattern_type: &str) -> Vec<Case> {
    let case = |OrderCase { order, options, .. }| -> Case {
        let options = options
            .with_pattern_type(pattern_type.parse().unwrap())
            .with_preference(Preference::Speed);
        Box::new(move |trial: Trial| {
            let plan =
                plan(&order, &options.clone().with_trial(trial), &PlanOptions::new()).unwrap();
            assert_eq!(check_plan(&order, &options, plan.batches()), Ok(plan.cost()));
            Ending {
                score: -(plan.cost() as f64),
                sheets: plan.sheets(),
                is_proved: plan.is_optimal(),
            }
        })
    };
    all.into_iter().step_by(step).map(case).collect()
}
