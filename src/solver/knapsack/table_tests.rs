//! The table against the textbook's recursion, on every vector path.

use proptest::prelude::*;

use super::super::{Pick, Span, machine_levels};
use super::*;
use support::seeded;

/// This resolution keeps the tests' tables exact.
const FINE: Resolution = Resolution {
    first_cells: 4096,
    cells_per_row: 16,
    max_bytes: 1 << 26,
    min_steps: 1 << 30,
    rounds_from: 0,
};

fn filled(level: Level, resolution: Resolution, lots: &[Entry], capacity: u32) -> Table {
    let mut table = Table::new(resolution, level);
    for lot in lots {
        table.push(lot.size, lot.count.min(capacity / lot.size), lot.profit);
    }
    table.fill(capacity, &mut Meter::new(1, &|_| false)).unwrap();
    table
}

fn lot(size: u32, count: u32, profit: i64) -> Entry {
    Entry { size, count, profit, chain_end: 0 }
}

fn rows(table: &Table, capacity: u32) -> Vec<Vec<i64>> {
    let row = |first| (0..=capacity).map(|room| table.bound(first, room)).collect();
    (0..=table.entries.len()).map(row).collect()
}

fn textbook_rows(entries: &[Entry], capacity: u32) -> Vec<Vec<i64>> {
    let mut rows = vec![vec![0; capacity as usize + 1]];
    for entry in entries.iter().rev() {
        let best = |room: u32| {
            let with =
                |n: u32| entry.profit * i64::from(n) + rows[0][(room - n * entry.size) as usize];
            (0..=entry.count.min(room / entry.size)).map(with).max().unwrap()
        };
        let row = (0..=capacity).map(best).collect();
        rows.insert(0, row);
    }
    rows
}

/// Lots whose profits need 16, 32 or 64 bits.
fn either_lane() -> impl Strategy<Value = Vec<Entry>> {
    let lots = |scale: i64| {
        let scaled = move |(size, count, profit)| lot(size, count, profit * scale);
        prop::collection::vec((1..120_u32, 0..12_u32, 0..50_i64).prop_map(scaled), 1..8)
    };
    prop_oneof![lots(1), lots(3_000_000), lots(1 << 40)]
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn every_vector_path_gives_the_portable_tables(lots in either_lane(), capacity in 0..300_u32) {
        let portable = filled(Level::fallback(), FINE, &lots, capacity);
        prop_assert_eq!(rows(&portable, capacity), textbook_rows(&portable.entries, capacity));
        for (_, level) in machine_levels() {
            prop_assert_eq!(
                rows(&filled(level, FINE, &lots, capacity), capacity),
                rows(&portable, capacity)
            );
        }
    }

    #[test]
    fn a_rounded_table_is_exact_for_profits_no_lower(lots in either_lane(), capacity in 120..300_u32) {
        for (_, level) in machine_levels() {
            let mut table = filled(level, FINE, &lots, capacity);
            table.fill_rounded(capacity, &mut Meter::new(1, &|_| false)).unwrap();
            prop_assert!(table.entries.iter().zip(&lots).all(|(entry, lot)| entry.profit >= lot.profit));
            prop_assert_eq!(rows(&table, capacity), textbook_rows(&table.entries, capacity));
        }
    }

    #[test]
    fn a_coarse_table_bounds_every_cell_and_finds_the_same_optimum(
        lots in either_lane(),
        capacity in 120..300_u32,
        first_cells in 1..40_usize,
        forced: bool,
    ) {
        let mut fine = filled(Level::new(), FINE, &lots, capacity);
        let mut coarse = filled(Level::new(), Resolution { first_cells, ..FINE }, &lots, capacity);
        prop_assert!(!coarse.is_exact());
        let upper = rows(&coarse, capacity).concat();
        let truth = rows(&fine, capacity).concat();
        prop_assert!(upper.iter().zip(&truth).all(|(upper, truth)| upper >= truth));

        let span = Span { first: 0, forced_end: (forced && lots[0].count > 0).then_some(1) };
        let optimum = fine.span_bound(span, capacity).unwrap();
        for table in [&mut fine, &mut coarse] {
            let mut picks = Vec::new();
            let profit =
                table.best(span, capacity, -1, &mut picks, &mut Meter::new(1, &|_| false)).unwrap();
            let entry = |pick: &Pick| table.entries[pick.entry as usize];
            prop_assert_eq!(profit, optimum);
            prop_assert_eq!(picks.iter().map(|p| entry(p).profit_of(p.count)).sum::<i64>(), profit);
            prop_assert!(picks.iter().map(|p| entry(p).size * p.count).sum::<u32>() <= capacity);
            prop_assert!(span.forced_end.is_none() || picks[0].entry == 0);
        }
    }
}

#[test]
fn values_past_64_bits_are_capped_and_the_table_says_so() {
    let table = filled(Level::new(), FINE, &[lot(1, 100, 1 << 60), lot(2, 50, 1 << 60)], 100);
    assert!(!table.is_exact());
    assert_eq!((table.bound(0, 1), table.bound(0, 100)), (1 << 60, 1 << 61));
}

/// Else the tests above would pass on ARM without its vector path.
#[cfg(target_arch = "aarch64")]
#[test]
fn arm_uses_neon() {
    assert!(Level::new().as_neon().is_some());
}
