//! How the work on an order is limited. Work is in units of about a nanosecond. None of
//! these numbers affects what a bound proves.

/// The default effort, for up to `TYPES_PER_EFFORT` types.
pub(super) const EFFORT: u64 = 1_150_000_000;
pub(super) const TYPES_PER_EFFORT: f64 = 140.0;
/// The effort grows with the types up to this factor, and with several sizes is at least that one.
pub(super) const MOST_EFFORT: f64 = 4.6;
pub(super) const EFFORT_OF_SIZES: f64 = 1.3;
/// The effort of asking whether wider rules would give a cheaper plan.
pub(super) const BRIEF_EFFORT: u64 = 400_000_000;
/// The work that one thread does alone, so that easy orders never start a second.
pub(super) const SOLO_WORK: u64 = 30_000_000;
/// The memory that a helper thread needs.
pub(super) const HELPER_BYTES: u64 = 64_000_000;
/// The LP of a proved plan is still solved if its types times its pieces a sheet are below
/// `CHEAP_LP_SIZE`, with this much work for the whole order.
pub(super) const CHEAP_LP_WORK: u64 = 60_000_000;
pub(super) const CHEAP_LP_SIZE: f64 = 400.0;

/// Completing a plan and writing it out take this many times as long as the first plan did.
pub(super) const OUTPUT_RESERVE: u32 = 5;
/// Of a time limit, the finish gets so many seconds, but no more than this share.
pub(super) const FINISH_SECONDS: f64 = 0.1;
pub(super) const FINISH_SHARE: f64 = 0.1;
/// The share of a time limit by which everything has ended.
pub(super) const LAST_SHARE: f64 = 0.999;

/// What a turn costs beside its method's own work.
pub(super) const TURN_WORK: usize = 5000;

/// Ruin and recreate has so many turns before the LP gets any. With stacks, the LP is only worth its slow
/// pricing while the types times the pieces a sheet are below that size.
pub(super) const RECREATE_TURNS_ALONE: u32 = 10;
pub(super) const STACKS_LP_SIZE: f64 = 1000.0;
/// From so many sheets for each type, the LP is worth any pricing.
pub(super) const BULK_SHEETS_PER_TYPE: f64 = 5.0;
/// An order repeats if its types have so many pieces on average.
pub(super) const REPEATS_FROM: u64 = 5;

/// Branch and price starts after this much work, so that easy orders never pay for it.
pub(super) const STAGED_AFTER: u64 = 25_000_000;
/// So many passes of value correction count as early.
pub(super) const EARLY_PASSES: u32 = 8;

/// The LP's inverse is dense, so it takes no more rows than this.
pub(super) const MAX_ROWS: u64 = 1500;
/// The planners of one thread and pattern type have one part in so many of its memory. Each takes about these
/// bytes for a type, and those for a cell of the LP's inverse, with its copies.
pub(super) const PLANNERS_PARTS: u64 = 3;
pub(super) const TYPE_BYTES: u64 = 12_000;
pub(super) const LP_CELL_BYTES: u64 = 48;
/// A planner makes way for another only after at least this much more work than that has had.
pub(super) const LEAST_LEAD_WORK: u64 = 10_000_000;
/// Above so many types column generation is slow to settle.
pub(super) const SLOW_LP_TYPES: usize = 200;
/// The LP's price must be this far above a bound to promise a better one.
pub(super) const PRICE_TOLERANCE: f64 = 1e-6;
/// The LP's gap, as a share, at which its duals serve a listing, and at which they are its optimum.
pub(super) const LISTING_GAP: f64 = 2e-3;
pub(super) const CONVERGED_GAP: f64 = 1e-7;

/// Below so many pieces a sheet, lists of patterns are short and the LP is quick.
pub(super) const FEW_PIECES: f64 = 8.0;

/// With `prove`, a material that no method can prove is given up after this work without a gain, or as much as it
/// took to get there.
pub(super) const PATIENCE: u64 = 10 * EFFORT;

/// Column generation.
pub(super) mod generation {
    /// The work for one pricing call, until a call ends with neither a column nor a proof.
    pub const FIRST_EFFORT: u64 = 400_000;
    /// The weight of the best duals.
    pub const SMOOTHING: f64 = 0.8;
    /// Duals that aim at a number of sheets get this share of the weight at which they would just reach it.
    pub const AIM: f64 = 0.9;
    /// The share of their margin over that number that pricing may give away.
    pub const AIM_SLACK: f64 = 0.99;
    /// A pattern from elsewhere is promising if the LP's duals value it above this share of its sheet.
    pub const PROMISING: f64 = 0.975;
    /// The weight rises by this after a call with a column, and falls by that after one without.
    pub const SMOOTHING_RISE: f64 = 0.1;
    pub const SMOOTHING_FALL: f64 = 0.25;
    /// The LP's gap, as a share, at which it counts as settled, and at which the duals are no longer smoothed.
    pub const SETTLED_GAP: f64 = 2e-4;
    pub const UNSMOOTHED_GAP: f64 = 1e-5;
    /// Pricing may give away this share of the gap, of which no more than that counts.
    pub const SLACK_OF_GAP: f64 = 0.05;
    pub const MOST_GAP: f64 = 0.05;
    /// A column must beat its sheet by this share, which is above the LP's error.
    pub const LEAST_GAIN: f64 = 4e-9;
    /// The patterns that one call adds.
    pub const COLUMNS_PER_CALL: usize = 4;
    /// A price below this counts as 0.
    pub const LEAST_PRICE: f64 = 1e-9;
}

/// The work of a step, or the most for one.
pub(super) mod work {
    /// For a sheet that is cut again.
    pub const REGROUPED_SHEET: u64 = 500_000;
    /// Of a batch when a window is opened.
    pub const WINDOW_BATCH: usize = 500;
    /// Of a piece in that window.
    pub const WINDOW_PIECE: usize = 300;
    /// For a turn of ruin and recreate.
    pub const ANNEALING_TURN: u64 = 2_000_000;
    /// Of turning one of its sheets into a pattern.
    pub const ANNEALED_PATTERN: usize = 1500;
    /// For a sheet when patterns are reduced.
    pub const REPEATED_SHEET: u64 = 150_000;
    /// For filling the sheets of a stock that is too small.
    pub const PARTIAL: u64 = 100_000_000;
    /// For each step of the finish.
    pub const FINISH_STEP: u64 = 8_000_000;
    /// For one question of whether pieces fit a sheet.
    pub const FIT: u64 = 1_000_000;
    /// Of a listed pattern.
    pub const LISTED_PATTERN: usize = 3000;
    /// For the first list, and for its search.
    pub const FIRST_LIST: u64 = 2_000_000;
    /// A list that needs more is not expected to end.
    pub const MOST_LIST: u64 = 8_000_000_000;
}
