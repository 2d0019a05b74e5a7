//! The four literature suites on one thread.

use twocut::Status;

use crate::measure::{cases, median, solved};

pub fn suites(filter: Option<&str>) {
    for suite in ["paper", "classic", "atp", "large"] {
        let mut times = Vec::new();
        for case in cases(suite, filter) {
            let runs = [(); 3].map(|()| solved(&case.instance, &case.options));
            let (solution, seconds) = (&runs[0].0, median(&runs.each_ref().map(|run| run.1)));
            assert_eq!((solution.status(), solution.value()), (Status::Optimal, case.best));
            if filter.is_some() {
                println!("{:18} {:9.3} ms {:?}", case.name, 1e3 * seconds, solution.statistics());
            }
            times.push(seconds);
        }
        if !times.is_empty() {
            let total: f64 = times.iter().sum();
            println!(
                "{suite:8} {:3} proved in {total:.4} s, median {:.3} ms",
                times.len(),
                1e3 * median(&times)
            );
        }
    }
}
