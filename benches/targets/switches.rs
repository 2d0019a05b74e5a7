//! Switches each method off in turn, with two seeds, and prints what is lost.
//!
//! Runs end at a limit on their work, so every figure but the processor time repeats exactly.

use std::time::Instant;

use twocut::Trial;

/// Each run is made with both of these seeds, so that the figures show their own spread.
const SEEDS: [u64; 2] = [0, 1];

/// How one case has ended.
#[derive(Clone, Copy)]
pub struct Ending {
    /// The value of a pattern, or the negated cost of a plan.
    pub score: f64,
    /// The sheets of a plan, or 0.
    pub sheets: u64,
    pub is_proved: bool,
}

/// Runs one case. It must count its work as [`Trial::WHOLE_RUN`].
pub type Case = Box<dyn Fn(Trial) -> Ending>;

/// Cases, and the methods that serve them.
pub struct Suite {
    pub name: &'static str,
    /// Names that are joined by `+` are switched off together.
    pub methods: &'static [&'static str],
    pub cases: fn() -> Vec<Case>,
}

#[derive(Clone)]
struct Run {
    ending: Ending,
    trial: Trial,
    seconds: f64,
}

impl Run {
    fn new(case: &Case, without: Vec<&'static str>, seed: u64) -> Self {
        let trial = Trial::counted(without, seed);
        let (ending, seconds) = processor_timed(|| case(trial.clone()));
        Self { ending, trial, seconds }
    }

    fn work(&self) -> f64 {
        self.trial.count_of(Trial::WHOLE_RUN).work.max(1) as f64
    }
}

/// The result of `job`, and its seconds on the processor. Only Linux tells those, so elsewhere the clock does.
fn processor_timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let seconds = || {
        // The kernel brings its figure up to date when a thread yields.
        std::thread::yield_now();
        let text = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
        let nanoseconds = text.split(' ').next().and_then(|word| word.parse::<f64>().ok());
        nanoseconds.map_or(start.elapsed().as_secs_f64(), |nanoseconds| nanoseconds / 1e9)
    };
    let before = seconds();
    (job(), seconds() - before)
}

/// `filter` is a part of a suite's name, which may be followed by a comma and a part of a method's name.
pub fn measure(suites: &[Suite], filter: Option<&str>) {
    let filter = filter.unwrap_or("");
    let (suite_filter, method_filter) = filter.split_once(',').unwrap_or((filter, ""));
    for suite in suites.iter().filter(|suite| suite.name.contains(suite_filter)) {
        let methods = suite.methods.iter().filter(|names| names.contains(method_filter));
        measure_suite(suite, &Vec::from_iter(methods.copied()));
    }
}

fn measure_suite(suite: &Suite, methods: &[&'static str]) {
    if methods.is_empty() {
        return;
    }
    let cases = (suite.cases)();
    let with_all =
        SEEDS.map(|seed| Vec::from_iter(cases.iter().map(|case| Run::new(case, Vec::new(), seed))));
    let seconds: f64 = with_all[0].iter().map(|run| run.seconds).sum();
    println!("{}: {} cases in {seconds:.2} s", suite.name, cases.len());
    println!("  {:44} {}", "the other seed", changes(&with_all[0], &with_all[1]));
    for names in methods {
        let without = Vec::from_iter(names.split('+'));
        for (seed, before) in SEEDS.into_iter().zip(&with_all) {
            let counts =
                |run: &Run| Vec::from_iter(without.iter().map(|method| run.trial.count_of(method)));
            // A case in which the method had no turn would only repeat itself.
            let rerun = |(case, run): (&Case, &Run)| {
                if counts(run).iter().all(|count| count.turns == 0) {
                    run.clone()
                } else {
                    Run::new(case, without.clone(), seed)
                }
            };
            let after = Vec::from_iter(cases.iter().zip(before).map(rerun));
            let work: u64 = before.iter().flat_map(counts).map(|count| count.work).sum();
            let finds: u64 = before.iter().flat_map(counts).map(|count| count.finds).sum();
            let share = 100.0 * work as f64 / before.iter().map(Run::work).sum::<f64>();
            println!(
                "  {:44} {}; it had {share:.0}% of the work and {finds} finds",
                format!("without {names}, seed {seed}"),
                changes(before, &after)
            );
        }
    }
}

/// How the runs `after` differ from those `before`.
fn changes(before: &[Run], after: &[Run]) -> String {
    let pairs = || before.iter().zip(after);
    let total = |runs: &[Run], figure: fn(&Run) -> f64| runs.iter().map(figure).sum::<f64>();
    let difference = |figure: fn(&Run) -> f64| total(after, figure) - total(before, figure);
    let ratio = |figure: fn(&Run) -> f64| total(after, figure) / total(before, figure);
    let percents = Vec::from_iter(pairs().map(|(old, new)| {
        100.0 * (new.ending.score - old.ending.score) / old.ending.score.abs().max(1.0)
    }));
    let cases = before.len() as f64;
    let logarithms: f64 = pairs().map(|(old, new)| (new.work() / old.work()).ln()).sum();
    format!(
        "proofs {:+} of {}, sheets {:+}, value {:+.2}% (worst {:+.2}%), work x{:.2} (mean case x{:.2}), time x{:.2}",
        difference(|run| f64::from(run.ending.is_proved)),
        total(before, |run| f64::from(run.ending.is_proved)),
        difference(|run| run.ending.sheets as f64),
        percents.iter().sum::<f64>() / cases,
        percents.iter().copied().fold(0.0, f64::min),
        ratio(Run::work),
        (logarithms / cases).exp(),
        ratio(|run| run.seconds),
    )
}
