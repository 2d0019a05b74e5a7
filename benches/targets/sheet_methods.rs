//! The samples on which each method of the one-sheet searches is switched off.

use twocut::{
    Instance, Item, Options, PatternType, PriceOptions, Pricer, Status, Trial, check, solve,
};

use crate::switches::{self, Case, Ending, Suite};
use support::data::{self, Benchmark};
use support::workloads::shop_list;

/// Most runs end after this work, which takes about half a second.
const WORK: u64 = 500_000_000;
/// The hardest sheets in two stages get this work, as the ribbon starts late.
const LONG_WORK: u64 = 1_500_000_000;
/// A call that an order's planner or a pricing loop cuts short gets about this work.
const SHORT_WORK: u64 = 3_000_000;

const TREE: &[&str] = &["two/dive", "two/listing", "two/memo", "two/siblings"];
const HARD_TREE: &[&str] = &[
    "two/resolve",
    "two/ribbon",
    "two/ribbon-rotation",
    "two/pooling",
    "two/core",
    "two/memo",
    "two/rounds",
];
const STACKS: &[&str] =
    &["three/anneal", "three/resolve", "three/beam", "three/anneal+three/resolve"];
const BLOCKS: &[&str] = &[
    "any/beam",
    "any/large-first",
    "any/anneal+any/three-stages+any/stack-beam",
    "any/parts",
    "any/caps",
];

const SUITES: &[Suite] = &[
    Suite {
        name: "two-literature",
        methods: TREE,
        cases: || sheets(suites(&["classic", "atp", "large"]), 1, "two-stage", WORK),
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
        name: "two-many",
        methods: &["two/core"],
        cases: || sheets(many_types(), 1, "two-stage", WORK / 5),
    },
    Suite {
        name: "two-near-full",
        methods: HARD_TREE,
        cases: || sheets(suites(&["brim", "labels"]), 2, "two-stage", WORK),
    },
    Suite {
        name: "two-frontier",
        methods: &["two/resolve", "two/pooling", "two/core", "two/shareable"],
        cases: || sheets(suites(&["frontier"]), 3, "two-stage", LONG_WORK),
    },
    Suite {
        name: "two-rotated",
        methods: &["two/resolve", "two/ribbon-rotation"],
        cases: || sheets(suites(&["rotated"]), 3, "two-stage", LONG_WORK),
    },
    Suite {
        name: "three-shop",
        methods: STACKS,
        cases: || sheets(shop_lists(), 2, "three-stage", WORK),
    },
    Suite {
        name: "three-brim",
        methods: STACKS,
        cases: || sheets(suites(&["brim"]), 12, "three-stage", WORK),
    },
    Suite {
        name: "three-labels",
        methods: STACKS,
        cases: || sheets(suites(&["labels"]), 4, "three-stage", WORK),
    },
    Suite {
        name: "three-t-shape",
        methods: STACKS,
        cases: || sheets(suites(&["brim", "labels"]), 14, "t-shape", WORK),
    },
    Suite {
        name: "groups",
        methods: &["groups/two-stages"],
        cases: || sheets(suites(&["classic", "atp"]), 3, "2-group", WORK),
    },
    Suite {
        name: "any-literature",
        methods: BLOCKS,
        cases: || sheets(any_stages(&["literature", "ngcutfs"]), 12, "guillotine", WORK),
    },
    Suite {
        name: "any-hard",
        methods: BLOCKS,
        cases: || sheets(any_stages(&["ab", "velasco"]), 11, "guillotine", WORK),
    },
    Suite {
        name: "any-hopper",
        methods: BLOCKS,
        cases: || sheets(any_stages(&["hopper"]), 3, "guillotine", WORK),
    },
    Suite {
        name: "any-shop",
        methods: BLOCKS,
        cases: || sheets(shop_lists(), 4, "guillotine", WORK),
    },
    Suite {
        name: "any-near-full",
        methods: &[
            "any/anneal+any/three-stages+any/stack-beam",
            "any/anneal+any/three-stages",
            "any/beam",
        ],
        cases: || sheets(suites(&["brim", "labels"]), 13, "guillotine", WORK),
    },
    Suite {
        name: "site",
        methods: &["site/anneal", "site/beam"],
        cases: || sheets(sites(), 5, "three-stage", WORK),
    },
    Suite {
        name: "site-two",
        methods: &["site/anneal"],
        cases: || sheets(sites(), 7, "two-stage", WORK / 2),
    },
    Suite {
        name: "site-any",
        methods: &["site/anneal"],
        cases: || sheets(sites(), 7, "guillotine", WORK / 2),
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

fn shop_lists() -> Vec<Benchmark> {
    let lists = (0..20).map(|number| data::at(&format!("generated/shop{number}.json")));
    lists.map(|instance| unnamed(instance, Options::new().with_rotation(true))).collect()
}

/// Lists of hundreds of types, with values that favour large pieces as an LP's duals do.
fn many_types() -> Vec<Benchmark> {
    let orders = ["order300", "order700"].map(|name| data::at(&format!("generated/{name}.json")));
    let seeded = (0..3).map(|seed| shop_list(seed, 700, 1));
    let valued = |item: &Item| {
        let area = (item.length() * item.width()) as f64;
        item.clone().with_value(area.powf(1.05) as u64)
    };
    let both_ways = |list: Instance| {
        let instance = Instance::new(list.sheet(), list.items().iter().map(valued)).unwrap();
        [false, true].map(|rotate| unnamed(instance.clone(), data::along_the_length(rotate)))
    };
    orders.into_iter().chain(seeded).flat_map(both_ways).collect()
}

/// Sheets with defects, and sheets under the limits of a saw.
fn sites() -> Vec<Benchmark> {
    let rows = data::table("saw.csv").into_iter();
    rows.map(|row| data::on_its_site(&row["path"], row["rotate"] == "yes")).collect()
}
