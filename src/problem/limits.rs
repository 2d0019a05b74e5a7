//! The largest input that twocut takes.

/// The longest side of a sheet or an item, and the thickest kerf.
pub const MAX_SIDE: u64 = 1_000_000_000;
/// The most that a piece, or everything on one sheet, may be worth.
pub const MAX_VALUE: u64 = MAX_SIDE * MAX_SIDE;
/// The most item types in an instance.
pub const MAX_ITEMS: usize = 50_000;
/// The most sheet sizes in an order.
pub const MAX_SIZES: usize = 1000;
/// The most defects on one sheet.
pub const MAX_DEFECTS: usize = 1000;
/// The most stages of cuts in a pattern. Whatever goes through a tree may recurse so deep.
pub const MAX_STAGES: usize = 256;
/// A block's parts are listed one by one, so their number has a limit.
pub(super) const MAX_BLOCKS: u64 = 10_000;
