//! The samples on which each method of the one-sheet searches is switched off.

use twocut::{
    Defect, Instance, Item, Options, PatternType, PriceOptions, Pricer, Status, Trial, check, solve,
};

use crate::switches::{self, Case, Ending, Suite};
use support::data::{self, Benchmark};
use support::workloads::shop_list;

/// Most runs end after this work, which takes about half a second.
const WORK: u64 = 500_000_000;
/// The hardest sheets in two stages get this work, as the split-item relaxation starts late.
const LONG_WORK: u64 = 1_500_000_000;
/// A call that an order's planner or a pricing loop cuts short gets about this work.
const SHORT_WORK: u64 = 3_000_000;

/// These methods have a fixed place in the two-stage tree.
const TREE: &[&str] = &["two/dive", "two/listing", "two/memo", "two/siblings"];

const SUITES: &[Suite] = &[
    Suite {
        name: "two-literature",
        methods: TREE,
        cases: || sheets(suites(&["classic", "atp", "large"]), 1, "two-stage", WORK),
    },
    Suite {
        name: "two-atp",
        methods: &["two/listing"],
        cases: || sheets(suites(&["atp"]), 1, "two-stage", WORK),
    },
    Suite {
        name: "two-pricing",
        methods: TREE,
        cases: || ["CHL7", "ATP31", "ATP42", "shop7"].map(recorded_calls).into(),
    },
    Suite {
        name: "two-short",
        methods: &["two/core"],
        cases: || sheets(many_types(), 1, "two-stage", SHORT_WORK),
    },
    Suite {
        name: "two-frontier",
        methods: &["two/ribbon", "two/pooling"],
        cases: || sheets(suites(&["frontier"]), 4, "two-stage", LONG_WORK),
    },
    Suite {
        name: "two-rotated",
        methods: &["two/resolve", "two/ribbon-rotation"],
        cases: || sheets(suites(&["rotated"]), 3, "two-stage", LONG_WORK),
    },
    Suite {
        name: "three-brim",
        methods: &["three/beam"],
        cases: || sheets(suites(&["brim"]), 12, "three-stage", WORK),
    },
    Suite {
        name: "three-frontier",
        methods: &["three/anneal"],
        cases: || sheets(suites(&["frontier"]), 4, "three-stage", WORK),
    },
    Suite {
        name: "three-pricing",
        methods: &["three/first-beams"],
        cases: || ["ATP30", "shop7"].map(first_columns).into(),
    },
    Suite {
        name: "groups",
        methods: &["groups/two-stages"],
        cases: || sheets(suites(&["classic", "atp"]), 5, "5-group", WORK / 2),
    },
    Suite {
        name: "any-hard",
        methods: &["any/caps"],
        cases: || sheets(any_stages(&["ab"]), 5, "guillotine", LONG_WORK),
    },
    Suite {
        name: "any-velasco",
        methods: &["any/beam"],
        cases: || sheets(any_stages(&["velasco"]), 7, "guillotine", 4 * LONG_WORK),
    },
    Suite {
        name: "any-ngcutfs",
        methods: &["any/three-stages"],
        cases: || sheets(any_stages(&["ngcutfs"]), 1, "guillotine", WORK),
    },
    Suite {
        name: "any-brim",
        methods: &["any/large-first"],
        cases: || sheets(suites(&["brim"]), 12, "guillotine", WORK),
    },
    Suite {
        name: "any-hopper",
        methods: &["any/parts"],
        cases: || sheets(any_stages(&["hopper"]), 3, "guillotine", WORK),
    },
    Suite {
        name: "any-frontier",
        methods: &["any/anneal", "any/stack-beam"],
        cases: || sheets(suites(&["frontier"]), 5, "guillotine", WORK),
    },
    Suite {
        name: "site",
        methods: &["site/beam", "site/anneal"],
        cases: || sheets(sites(), 5, "three-stage", WORK / 2),
    },
    Suite {
        name: "site-frontier",
        methods: &["site/anneal"],
        cases: || sheets(crowded_sites(), 5, "three-stage", WORK / 2),
    },
];

pub fn measure(filter: Option<&str>) {
    switches::measure(SUITES, filter);
}

/// Every so many of these sheets, in a pattern type and with a limit on the work.
fn sheets(all: Vec<Benchmark>, every: usize, pattern_type: &str, work: u64) -> Vec<Case> {
    let pattern_type: PatternType = pattern_type.parse().unwrap();
    let case = |Benchmark { instance, options, .. }| -> Case {
        Box::new(move |mut trial: Trial| {
            trial.work_limit = Some(work);
            let options = options.clone().with_pattern_type(pattern_type).with_trial(trial);
            let solution = solve(&instance, &options).unwrap();
            assert_eq!(check(&instance, &options, solution.pattern()), Ok(solution.value()));
            let is_proved = solution.status() == Status::Optimal;
            Ending { score: solution.value() as f64, sheets: 0, is_proved }
        })
    };
    all.into_iter().step_by(every).map(case).collect()
}

/// All calls of a recorded column generation, as one case.
fn recorded_calls(name: &str) -> Case {
    let run = data::pricing_run(name);
    Box::new(move |trial| {
        let options = run.options.clone().with_trial(trial);
        let mut pricer = Pricer::new(&run.instance, &options).unwrap();
        for (optimum, duals) in &run.calls {
            let priced = pricer.price(duals, &PriceOptions::new()).unwrap();
            assert!((priced.best().unwrap().value() - optimum).abs() < 1e-6);
        }
        Ending { score: 0.0, sheets: 0, is_proved: true }
    })
}

/// Every tenth call of such a run in three stages, where any column will do that is worth nine tenths of the recorded one.
fn first_columns(name: &str) -> Case {
    let data::PricingRun { instance, calls, .. } = data::pricing_run(name);
    Box::new(move |trial| {
        let options = Options::new().with_pattern_type(PatternType::ThreeStage).with_trial(trial);
        let mut score = 0.0;
        for (optimum, duals) in calls.iter().step_by(10) {
            let any_column =
                PriceOptions::new().with_threshold(0.9 * optimum).with_stop_at_first(true);
            let priced =
                Pricer::new(&instance, &options).unwrap().price(duals, &any_column).unwrap();
            score += priced.best().map_or(0.0, |column| column.value());
        }
        Ending { score, sheets: 0, is_proved: false }
    })
}

fn unnamed(instance: Instance, options: Options) -> Benchmark {
    Benchmark { name: String::new(), instance, options, best: 0 }
}

fn suites(names: &[&str]) -> Vec<Benchmark> {
    names.iter().flat_map(|name| data::suite(name)).collect()
}

fn any_stages(suites: &[&str]) -> Vec<Benchmark> {
    let rows = data::table("guillotine.csv").into_iter();
    rows.filter(|row| suites.contains(&row["suite"].as_str()))
        .map(|row| {
            unnamed(data::at(&row["path"]), Options::new().with_rotation(row["rotate"] == "yes"))
        })
        .collect()
}

/// Lists of hundreds of types, with values near their areas as an LP's duals are, and the largest of `frontier`.
fn many_types() -> Vec<Benchmark> {
    let orders = ["order300", "order700"].map(|name| data::at(&format!("generated/{name}.json")));
    let seeded = (0..3).map(|seed| shop_list(seed, 700, 1));
    let valued = |item: &Item| {
        let area = (item.length() * item.width()) as f64;
        item.clone().with_value(area.powf(1.005) as u64)
    };
    let both_ways = |list: Instance| {
        let instance = Instance::new(list.sheet(), list.items().iter().map(valued)).unwrap();
        [false, true].map(|rotate| unnamed(instance.clone(), data::along_the_length(rotate)))
    };
    let large =
        data::suite("frontier").into_iter().filter(|case| case.instance.items().len() >= 250);
    orders.into_iter().chain(seeded).flat_map(both_ways).chain(large).collect()
}

/// Sheets with defects, and sheets under the limits of a saw.
fn sites() -> Vec<Benchmark> {
    let rows = data::table("saw.csv").into_iter();
    rows.map(|row| data::on_its_site(&row["path"], row["rotate"] == "yes")).collect()
}

/// Sheets that hold hundreds of pieces, each with one defect.
fn crowded_sites() -> Vec<Benchmark> {
    let with_defect = |Benchmark { instance, options, .. }| {
        let defect = Defect::new(instance.sheet().length() / 2, instance.sheet().width() / 3, 5, 5);
        unnamed(instance.with_defects([defect]).unwrap(), options)
    };
    data::suite("frontier").into_iter().map(with_defect).collect()
}
