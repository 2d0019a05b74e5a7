//! One call of the library on one thread, checked and timed.

use rustix::time::{ClockId, clock_gettime};
use twocut::{Instance, Options, Order, PlanOptions, PriceOptions, Pricer, Status};

use crate::support::data::PricingRun;

pub enum Job {
    Sheet(Instance, Options),
    Pricing(PricingRun),
    Order(Order, Options),
}

pub struct Outcome {
    pub seconds: f64,
    pub is_proved: bool,
    /// A pattern's value, the sum of a run's best columns, or a plan's sheets, cost or length.
    pub result: f64,
}

impl Job {
    pub fn run(&self, seed: usize) -> Outcome {
        match self {
            Self::Sheet(instance, options) => solve(instance, options, seed),
            Self::Pricing(run) => replay(run, seed),
            Self::Order(order, options) => plan(order, options, seed),
        }
    }
}

/// The items in another order for each seed. That sends the heuristics down other paths, and needs no
/// switch in the library.
fn reordered<T: Clone>(items: &[T], seed: usize) -> Vec<T> {
    let mut items = items.to_vec();
    if seed % 2 == 1 {
        items.reverse();
    }
    let shift = seed / 2 % items.len();
    items.rotate_left(shift);
    items
}

/// The result of `work`, and the processor seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = clock_gettime(ClockId::ThreadCPUTime);
    let result = work();
    let spent = clock_gettime(ClockId::ThreadCPUTime) - start;
    (result, spent.tv_sec as f64 + 1e-9 * spent.tv_nsec as f64)
}

fn solve(instance: &Instance, options: &Options, seed: usize) -> Outcome {
    let instance = Instance::new(instance.sheet(), reordered(instance.items(), seed)).unwrap();
    let (solution, seconds) = timed(|| twocut::solve(&instance, options).unwrap());
    assert_eq!(twocut::check(&instance, options, solution.pattern()), Ok(solution.value()));
    let is_proved = solution.status() == Status::Optimal;
    Outcome { seconds, is_proved, result: solution.value() as f64 }
}

fn replay(run: &PricingRun, seed: usize) -> Outcome {
    let items = reordered(run.instance.items(), seed);
    let instance = Instance::new(run.instance.sheet(), items).unwrap();
    let mut pricer = Pricer::new(&instance, &run.options).unwrap();
    let mut outcome = Outcome { seconds: 0.0, is_proved: true, result: 0.0 };
    for (two_stage_optimum, duals) in &run.calls {
        let duals = reordered(duals, seed);
        let (priced, seconds) = timed(|| pricer.price(&duals, &PriceOptions::new()).unwrap());
        assert!(priced.bound() > two_stage_optimum - 1e-6);
        outcome.seconds += seconds;
        outcome.is_proved &= priced.status() == Status::Optimal;
        outcome.result += priced.best().unwrap().value();
    }
    outcome
}

fn plan(order: &Order, options: &Options, seed: usize) -> Outcome {
    let order = Order::new(order.sheets().to_vec(), reordered(order.items(), seed)).unwrap();
    #[cfg(feature = "preferences")]
    let options = &options.clone().with_preference(twocut::Preference::Speed);
    let (plan, seconds) = timed(|| twocut::plan(&order, options, &PlanOptions::new()).unwrap());
    assert_eq!(twocut::check_plan(&order, options, plan.batches()), Ok(plan.cost()));
    let result = match plan.length() {
        Some(length) => length as f64,
        None if order.sheets().len() > 1 => plan.cost() as f64,
        None => plan.sheets() as f64,
    };
    Outcome { seconds, is_proved: plan.is_optimal(), result }
}
