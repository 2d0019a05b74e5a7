//! The strip table and the sheet table, with the item types and the classes of the node that they hold.

use std::ops::Range;

use fearless_simd::Level;

use crate::knapsack::{MOST_PROFIT, Pick, Resolution, Span, Table};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Precision {
    /// The tables may round their profits up. That is faster, and the bound a little higher.
    Rounded,
    #[default]
    Exact,
}

/// An item type that is live in the loaded node.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub item_type: u32,
    pub value: i64,
    pub demand: u64,
    /// From 0 to `value`.
    pub multiplier: i64,
    /// Whether the strips could hold more than the demand. If not, the best multiplier is 0.
    pub binds: bool,
    /// The number of its live shapes.
    pub shapes: u8,
    /// Whether a strip of the profile can hold it.
    pub fits_profile: bool,
    /// The narrowest loaded class with one of its shapes.
    pub last_class: u32,
    /// Its pieces in the relaxed pattern.
    pub used: u64,
}

impl Slot {
    /// Its part λ·b of the constant term.
    pub fn constant_term(&self) -> i128 {
        i128::from(self.multiplier) * i128::from(self.demand)
    }
}

/// What an entry of the strip table stands for.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub slot: u32,
    pub shape: u32,
}

/// A class that has strips in the loaded node, or may get some.
#[derive(Default)]
pub(super) struct Class {
    pub number: u32,
    /// Its shapes in the strip table.
    pub entries: Range<usize>,
    /// The number of its strips in the profile.
    pub fixed: u32,
    /// The number of its strips in the open width of the relaxed pattern.
    pub opened: u32,
    /// At least the reduced profit of its best strip.
    pub profit: i64,
    /// Where that strip is in `picks`. It is empty until the strip has been traced.
    pub strip: Range<usize>,
    /// The least bound seen on the patterns whose next strip is of this class.
    pub next_bound: i64,
}

impl Class {
    /// A strip holds a piece of its own class, or a narrower strip would do.
    pub fn span(&self) -> Span {
        Span { first: self.entries.start, forced_end: Some(self.entries.end) }
    }
}

/// The relaxation of one node at a time, with buffers that outlive it. A node is loaded first. Whatever reads
/// a bound needs an evaluation under the present multipliers.
#[derive(Default)]
pub(crate) struct Lagrangian {
    /// The strip table. Entry `i` is the node's shape `i`.
    pub(super) strips: Table,
    pub(super) sources: Vec<Source>,
    /// The sheet table, over the open width. Entry `i` is `classes[i]`.
    pub(super) sheet: Table,
    pub(super) classes: Vec<Class>,
    pub(super) slots: Vec<Slot>,
    pub(super) slot_of_type: Vec<Option<u32>>,
    /// The pieces of the strips that have been traced.
    pub(super) picks: Vec<Pick>,
    /// The strips in the open width of the relaxed pattern.
    pub(super) open_strips: Vec<Pick>,
    pub(super) length: u32,
    pub(super) open_width: u32,
    pub(super) exact_cuts: bool,
    pub(super) filled_value: i64,
    pub(super) precision: Precision,
    /// The last bound.
    pub(super) total: i128,
    /// The last bound without the open width.
    pub(super) closed_total: i128,
    /// The least bound seen on the patterns with no further strip.
    pub bound_if_closed: i64,
    /// By how much rounding overrates the traced pattern. Exact tables would lower the bound by no more.
    pub overrated: i64,
    /// A number for each class.
    pub(super) scratch: Vec<i128>,
}

/// Brings a sum of bounds back to 64 bits.
pub(super) fn capped(total: i128) -> i64 {
    total.clamp(-1, MOST_PROFIT.into()) as i64
}

impl Lagrangian {
    pub fn new(resolution: Resolution) -> Self {
        // The sheet table's rows bound the children directly, so it is as fine as it may be.
        let finest = Resolution { cells_per_row: resolution.first_cells, ..resolution };
        let level = Level::new();
        let strips = Table::new(resolution, level);
        Self { strips, sheet: Table::new(finest, level), ..Self::default() }
    }
}
