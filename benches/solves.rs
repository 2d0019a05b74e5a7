//! Whole solves and pricing calls, on instances that need no outside data.

// For the function that `criterion_group!` writes.
#![allow(missing_docs)]

use support::workloads;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use twocut::{Options, PriceOptions, Pricer};
use workloads::{Draws, shop_list};

fn solves(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solve");
    let options = Options::new().with_rotation(true);
    for (types, units_per_mm) in [(10, 1), (30, 1), (70, 1), (70, 10), (700, 1)] {
        let lists: Vec<_> = (0..5).map(|seed| shop_list(seed, types, units_per_mm)).collect();
        let id = BenchmarkId::new(format!("5 lists, {units_per_mm} units a mm"), types);
        let value = |list| twocut::solve(list, &options).unwrap().value();
        group.bench_function(id, |bencher| bencher.iter(|| lists.iter().map(value).sum::<u64>()));
    }
    group.finish();
}

fn pricing(criterion: &mut Criterion) {
    let (instance, mut draws) = (shop_list(0, 30, 1), Draws(1));
    let mut dual = |area: u64| (area * draws.between(98, 102)) as f64 / 5.8e8;
    let mut duals = |_| instance.items().iter().map(|item| dual(item.value())).collect();
    let calls: Vec<Vec<f64>> = (0..20).map(&mut duals).collect();
    let fresh = || Pricer::new(&instance, &Options::new()).unwrap();
    let price = |pricer: &mut Pricer, duals: &[f64]| {
        pricer.price(duals, &PriceOptions::new()).unwrap().bound()
    };
    let mut group = criterion.benchmark_group("20 pricing calls");
    group.bench_function("warm", |bencher| {
        bencher.iter(|| {
            let mut pricer = fresh();
            calls.iter().map(|duals| price(&mut pricer, duals)).sum::<f64>()
        });
    });
    group.bench_function("cold", |bencher| {
        bencher.iter(|| calls.iter().map(|duals| price(&mut fresh(), duals)).sum::<f64>());
    });
    group.finish();
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = solves, pricing
}
criterion_main!(benches);
