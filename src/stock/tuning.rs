//! How the work on an order is limited. Work is in units of about a nanosecond. None of these numbers affects what a
//! bound proves. A number that serves only one method is in that method's file.

/// This is the default effort for an order of up to [`TYPES_PER_EFFORT`] item types.
pub(super) const EFFORT: u64 = 1_150_000_000;
/// Above this many item types, the default effort grows in proportion to them.
pub(super) const TYPES_PER_EFFORT: f64 = 140.0;
/// The default effort grows by at most this factor.
pub(super) const MOST_EFFORT: f64 = 4.6;
/// With several sizes of sheet, the default effort grows by at least this factor.
pub(super) const EFFORT_OF_SIZES: f64 = 1.3;
/// This much work goes into asking whether wider rules would give a cheaper plan.
pub(super) const BRIEF_EFFORT: u64 = 400_000_000;
/// For speed, sheets and bars in two stages get this share of the default effort, as their LPs gain little from more.
pub(super) const EFFORT_OF_TWO_STAGES: f64 = 0.5;
/// One thread does this much work alone, so that easy orders never start a second.
pub(super) const SOLO_WORK: u64 = 30_000_000;
/// A helper thread needs this much memory.
pub(super) const HELPER_BYTES: u64 = 64_000_000;
/// The LP of a proved plan is still solved if its item types times its pieces a sheet are at most this.
pub(super) const CHEAP_LP_SIZE: f64 = 400.0;
/// The LPs of proved plans get this much work for the whole order.
pub(super) const CHEAP_LP_WORK: u64 = 60_000_000;

/// From this many sheets for each item type, the LP is worth any pricing.
pub(super) const BULK_SHEETS_PER_TYPE: f64 = 5.0;
/// An order repeats if its item types have this many pieces on average.
pub(super) const REPEATS_FROM: u64 = 5;

/// The LP's inverse is dense, so it takes no more rows than this.
pub(super) const MAX_ROWS: u64 = 1500;
/// The planners of one thread and pattern type have one part in this many of its memory.
pub(super) const PLANNERS_PARTS: u64 = 3;
/// A planner takes about this many bytes for each item type.
pub(super) const TYPE_BYTES: u64 = 12_000;
/// A cell of the LP's inverse takes about this many bytes, with its copies.
pub(super) const LP_CELL_BYTES: u64 = 48;
/// A planner makes way for another only once it is ahead of that one by at least this much work.
pub(super) const LEAST_LEAD_WORK: u64 = 10_000_000;
/// The LP's price must be this far above a bound to promise a better one.
pub(super) const PRICE_TOLERANCE: f64 = 1e-6;
/// Once the LP's gap is below this share, its duals serve a listing.
pub(super) const LISTING_GAP: f64 = 2e-3;
/// Once the LP's gap is below this share, its bound counts as its optimum.
pub(super) const CONVERGED_GAP: f64 = 1e-7;

/// Below this many pieces a sheet, lists of patterns are short and the LP is quick.
pub(super) const FEW_PIECES: f64 = 8.0;

/// An order is long if its pieces have the area of more than this many sheets.
pub(super) const LONG_ORDER_SHEETS: f64 = 25.0;

/// With `prove`, a material that no method can prove is given up after this work without a gain, or after as much as
/// it took to get there.
pub(super) const PATIENCE: u64 = 10 * EFFORT;

/// The work of a step, or the most for one.
pub(super) mod work {
    /// Opening a window costs this much for each batch.
    pub const WINDOW_BATCH: usize = 500;
    /// Opening a window costs this much for each piece in it.
    pub const WINDOW_PIECE: usize = 300;
    /// A turn of ruin and recreate gets this much.
    pub const ANNEALING_TURN: u64 = 2_000_000;
    /// Turning an annealed sheet into a pattern costs this much.
    pub const ANNEALED_PATTERN: usize = 1500;
    /// Filling the sheets of a stock that is too small gets this much.
    pub const PARTIAL: u64 = 100_000_000;
    /// Each step of the finish gets this much.
    pub const FINISH_STEP: u64 = 8_000_000;
    /// One question of whether pieces fit a sheet gets this much.
    pub const FIT: u64 = 1_000_000;
}
