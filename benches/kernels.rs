//! One fill of a knapsack table, on each instruction set of this machine and in both lane widths.

// For the function that `criterion_group!` writes.
#![allow(missing_docs)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use twocut_solver::knapsack::{Entry, Meter, Resolution, Table, machine_levels};

const ROWS: u32 = 64;

fn fills(criterion: &mut Criterion) {
    let resolution = Resolution {
        first_cells: 4096,
        cells_per_row: 0,
        max_bytes: 1 << 30,
        min_steps: 0,
        rounds_from: 0,
    };
    for (lanes, gain_per_unit) in [("32-bit", 1_000), ("64-bit", 1_000_000_000)] {
        let mut group = criterion.benchmark_group(format!("fill, {lanes}"));
        for capacity in [250, 2800] {
            group.throughput(Throughput::Elements((ROWS * capacity).into()));
            for (name, level) in machine_levels() {
                let mut table = Table::new(resolution, level);
                table.entries.extend((0..ROWS).map(|row| {
                    let size = capacity / 20 + row * capacity / 250;
                    let gain = i64::from(size) * gain_per_unit + i64::from(row);
                    Entry { size, count: 1 + row % 3, profit: gain, chain_end: ROWS }
                }));
                group.bench_function(BenchmarkId::new(name, capacity), |bencher| {
                    bencher.iter(|| {
                        table.fill(capacity, &mut Meter::new(u64::MAX / 2, &|_| false)).unwrap();
                        table.bound(0, capacity)
                    });
                });
            }
        }
        group.finish();
    }
}

criterion_group!(benches, fills);
criterion_main!(benches);
