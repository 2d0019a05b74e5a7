//! Three sizes as a drawing has them, of which any may be the thickness: width, height and depth.

use std::collections::BTreeMap;

use super::cells::magnitude;
use super::column::Column;
use crate::read::row::Row;

/// Most parts of a sheet are at least this many times as long as they are thick.
const FLATNESS: f64 = 6.0;
/// A size is no thickness if it is this many times the smallest size of the thickest part.
const TOO_THICK: f64 = 2.0;

fn sizes(columns: [Column; 3], row: &Row) -> Option<[f64; 3]> {
    let [length, width, third] = columns.map(|column| magnitude(column.of(row)));
    Some([length?, width?, third?])
}

fn least(sizes: [f64; 3]) -> f64 {
    sizes.into_iter().fold(f64::MAX, f64::min)
}

/// Whether the three sizes of most rows are those of a flat part.
pub(super) fn are_flat(columns: [Column; 3], rows: &[Row]) -> bool {
    let is_flat = |sizes: [f64; 3]| sizes.iter().any(|&size| size >= FLATNESS * least(sizes));
    let verdicts = Vec::from_iter(rows.iter().filter_map(|row| sizes(columns, row)).map(is_flat));
    2 * verdicts.iter().filter(|&&is_flat| is_flat).count() > verdicts.len()
}

/// The columns of the length, the width and the thickness, by number for each row whose third size is no thickness.
pub(super) fn reordered(columns: [Column; 3], rows: &[Row]) -> BTreeMap<u64, [Column; 3]> {
    let measured = || rows.iter().filter_map(|row| Some((row.number, sizes(columns, row)?)));
    let thickest = measured().map(|(_, sizes)| least(sizes)).fold(0.0, f64::max);
    let [length, width, third] = columns;
    let order = |sizes: [f64; 3]| {
        if sizes[0] < sizes[1] { [width, third, length] } else { [length, third, width] }
    };
    let others = measured().filter(|(_, sizes)| sizes[2] > TOO_THICK * thickest);
    others.map(|(number, sizes)| (number, order(sizes))).collect()
}
