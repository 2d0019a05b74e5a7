//! The strip table and the sheet table, with the item types and the classes of the node that they hold.

use std::ops::Range;

use fearless_simd::Level;

use crate::knapsack::{Pick, Resolution, Span, Table};

/// An item type that is live in the loaded node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub value: i64,
    pub demand: u64,
    /// From 0 to `value`.
    pub multiplier: i64,
    /// Whether the strips could hold more than the demand. If not, the best multiplier is 0.
    pub binds: bool,
    /// Its live shapes.
    pub shapes: u8,
    /// Whether a strip of the profile can hold it.
    pub held: bool,
    /// The narrowest loaded class with one of its shapes.
    pub last_class: u32,
    /// Its pieces in the relaxed pattern.
    pub used: u64,
    pub item_type: u32,
}

/// A class that has strips in the loaded node, or may get some. Entry `i` of the sheet table is
/// class `i`.
#[derive(Clone, Debug)]
pub(super) struct Class {
    pub number: u32,
    /// Its shapes in the strip table.
    pub entries: Range<usize>,
    /// Its strips in the profile.
    pub fixed: u32,
    /// Its strips in the open width of the relaxed pattern.
    pub stacked: u32,
    /// At least the reduced value of its best strip.
    pub gain: i64,
    /// Where that strip is in `picks`, once it has been traced.
    pub strip: Option<Range<usize>>,
    /// The least bound seen on the patterns whose next strip is of this class.
    pub next_bound: i64,
}

impl Class {
    /// A strip holds a piece of its own class, or a narrower strip would do.
    pub fn span(&self) -> Span {
        Span { first: self.entries.start, forced_end: Some(self.entries.end) }
    }
}

/// The relaxation of one node at a time, with buffers that outlive it. All work on it goes
/// through `Loaded` and `Evaluated`, which fix the order of the steps.
#[derive(Default)]
pub(crate) struct Relaxation {
    pub(super) strips: Table,
    pub(super) sheet: Table,
    pub(super) slots: Vec<Slot>,
    pub(super) classes: Vec<Class>,
    /// For each entry of the strip table: its slot, and its shape.
    pub(super) sources: Vec<(u32, u32)>,
    pub(super) picks: Vec<Pick>,
    pub(super) length: u32,
    pub(super) open_width: u32,
    pub(super) exact_cuts: bool,
    /// The last bound, without the open width and with it.
    pub(super) closed_total: i128,
    pub(super) total: i128,
    /// The least bound seen on the patterns with no further strip.
    pub(super) closed_bound: i64,
    pub(super) scratch: Vec<i128>,
    /// The classes in the open width of the relaxed pattern.
    pub(super) stack: Vec<Pick>,
    /// Whether the tables may round their gains up.
    pub(super) rounds: bool,
    /// By how much rounding overrates the traced pattern.
    pub(super) overrated: i64,
    pub(super) filled_value: i64,
    pub(super) slot_of_type: Vec<u32>,
}

/// Brings a sum of bounds back to 64 bits; no pattern is worth anything near the cap.
pub(super) fn capped(total: i128) -> i64 {
    total.clamp(-1, 1 << 61) as i64
}

impl Relaxation {
    pub fn new(resolution: Resolution) -> Self {
        // The sheet table's rows bound the children directly, so it is as fine as it may be.
        let finest = Resolution { cells_per_row: resolution.first_cells, ..resolution };
        let level = Level::new();
        Self {
            strips: Table::new(resolution, level),
            sheet: Table::new(finest, level),
            ..Self::default()
        }
    }
}
