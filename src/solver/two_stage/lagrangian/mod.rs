//! The Lagrangian bound: with the demands priced by multipliers λ ≥ 0,
//!
//! ```text
//! bound = filled value + Σ λ·demand + the best stack of strips under the values v - λ.
//! ```
//!
//! A pattern within the demands loses at most Σ λ·demand by the lower values, so any λ gives a
//! valid bound. All of it is integer arithmetic.

mod evaluation;
mod fixing;
mod refinement;
mod relaxation;
mod snapshot;
mod steps;
mod strips;

use std::ops::Range;

pub(crate) use evaluation::{Evaluated, Precision};
use fearless_simd::Level;
pub(crate) use relaxation::Loaded;
pub(crate) use snapshot::Snapshot;

use crate::knapsack::{Pick, Resolution, Span, Table};

/// A kind that is live in the loaded node.
#[derive(Clone, Copy, Debug)]
struct Slot {
    value: i64,
    demand: u64,
    /// From 0 to `value`.
    multiplier: i64,
    /// Whether the strips could hold more than the demand. If not, the best multiplier is 0.
    binds: bool,
    /// Its live shapes.
    shapes: u8,
    /// Whether a strip of the profile can hold it.
    held: bool,
    /// The narrowest loaded class with one of its shapes.
    last_class: u32,
    /// Its pieces in the relaxed pattern.
    used: u64,
    kind: u32,
}

/// A class that has strips in the loaded node, or may get some. Entry `i` of the sheet table is
/// class `i`.
#[derive(Clone, Debug)]
struct Class {
    number: u32,
    /// Its shapes in the strip table.
    entries: Range<usize>,
    /// Its strips in the profile.
    fixed: u32,
    /// Its strips in the open width of the relaxed pattern.
    stacked: u32,
    /// At least the reduced value of its best strip.
    gain: i64,
    /// Where that strip is in `picks`, once it has been traced.
    strip: Option<Range<usize>>,
    /// The least bound seen on the patterns whose next strip is of this class.
    next_bound: i64,
}

impl Class {
    /// A strip holds a piece of its own class, or a narrower strip would do.
    fn span(&self) -> Span {
        Span { first: self.entries.start, forced_end: Some(self.entries.end) }
    }
}

/// The relaxation of one node at a time, with buffers that outlive it. All work on it goes
/// through [`Loaded`] and [`Evaluated`], which fix the order of the steps.
pub(crate) struct Relaxation {
    strips: Table,
    sheet: Table,
    slots: Vec<Slot>,
    classes: Vec<Class>,
    /// For each entry of the strip table: its slot, and its shape.
    sources: Vec<(u32, u32)>,
    picks: Vec<Pick>,
    length: u32,
    open_width: u32,
    exact_cuts: bool,
    /// The last bound, without the open width and with it.
    closed_total: i128,
    total: i128,
    /// The least bound seen on the patterns with no further strip.
    closed_bound: i64,
    scratch: Vec<i128>,
    /// The classes in the open width of the relaxed pattern.
    stack: Vec<Pick>,
    /// Whether the tables may round their gains up.
    rounds: bool,
    /// By how much rounding overrates the traced pattern.
    overrated: i64,
    filled_value: i64,
    slot_of_kind: Vec<u32>,
}

/// Brings a sum of bounds back to 64 bits; no pattern is worth anything near the cap.
fn capped(total: i128) -> i64 {
    total.clamp(-1, 1 << 61) as i64
}

impl Relaxation {
    pub fn new(resolution: Resolution) -> Self {
        let level = Level::new();
        Self {
            strips: Table::new(resolution, level),
            // Its rows bound the children directly, so it is as fine as it may be.
            sheet: Table::new(
                Resolution { cells_per_row: resolution.first_cells, ..resolution },
                level,
            ),
            slots: Vec::new(),
            classes: Vec::new(),
            sources: Vec::new(),
            picks: Vec::new(),
            length: 0,
            open_width: 0,
            exact_cuts: false,
            closed_total: 0,
            total: 0,
            closed_bound: 0,
            scratch: Vec::new(),
            rounds: false,
            overrated: 0,
            filled_value: 0,
            stack: Vec::new(),
            slot_of_kind: Vec::new(),
        }
    }
}
