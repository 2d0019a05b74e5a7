//! How the work on an order is limited and shared. Work is in units of about a nanosecond. None of
//! these numbers affects what a bound proves.

/// The default effort, for up to `TYPES_PER_EFFORT` types.
pub(super) const EFFORT: u64 = 1_150_000_000;
pub(super) const TYPES_PER_EFFORT: f64 = 140.0;
/// The effort grows with the types up to this factor, and with several sizes is at least that one.
pub(super) const MOST_EFFORT: f64 = 4.6;
pub(super) const EFFORT_OF_SIZES: f64 = 1.3;
/// The effort of asking whether a third stage would help a two-stage plan.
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
/// The work of a method's first turn, where each turn gets twice that of the last.
pub(super) const FIRST_TURN_WORK: u64 = 1_000_000;

/// The methods' shares of the work, while they apply.
pub(super) mod weight {
    /// Value correction finds most in its first passes.
    pub const EARLY_CORRECTION: f64 = 1.0;
    pub const CORRECTION: f64 = 0.5;
    /// On sites its sheets come from beams, which see slivers and defects coming.
    pub const CORRECTION_ON_SITES: f64 = 6.0;
    /// Column generation while it may raise the bound, as the exact methods wait for it.
    pub const GENERATION: f64 = 4.0;
    /// The same once it cannot, or where it has too many rows to settle soon.
    pub const SLOW_GENERATION: f64 = 0.5;
    /// In a bulk order with stacks, its rounded solution is the plan.
    pub const BULK_GENERATION: f64 = 60.0;
    pub const REGROUPING: f64 = 0.7;
    pub const DIVE: f64 = 2.0;
    pub const COVER: f64 = 1.0;
    /// With stacks it also has the sheets that ruin and recreate has met.
    pub const COVER_OF_STACKS: f64 = 2.4;
    /// On long orders of large pieces it is the only method that still gains.
    pub const RECOMBINATION: f64 = 14.0;
    /// Lists are short with few pieces a sheet.
    pub const SHORT_LISTING: f64 = 3.0;
    pub const LISTING: f64 = 1.5;
    /// Where the search cannot list, each set of pieces takes one of its own.
    pub const LISTING_BY_FITTING: f64 = 0.6;
    /// Branch and price closes most of what the LP leaves open.
    pub const STAGED: f64 = 12.0;
    /// Beside it, dives find most of the plans that are still missing.
    pub const DIVE_BESIDE_STAGED: f64 = 9.0;
    /// With several sizes, the plans matter more than the bound.
    pub const STAGED_OF_SIZES: f64 = 3.0;
    pub const RUIN_AND_RECREATE: f64 = 10.0;
    /// With few pieces a sheet, the LP makes more of its sheets than it does itself.
    pub const RECREATE_FEW_PIECES: f64 = 4.0;
}

/// Ruin and recreate has so many turns before the LP gets any. With stacks, the LP is only worth its slow
/// pricing while the types times the pieces a sheet are below that size.
pub(super) const RECREATE_TURNS_ALONE: u32 = 10;
pub(super) const STACKS_LP_SIZE: f64 = 1000.0;
/// From so many sheets for each type, the LP is worth any pricing.
pub(super) const BULK_SHEETS_PER_TYPE: f64 = 5.0;
/// An order repeats if its types have so many pieces on average.
pub(super) const REPEATS_FROM: u64 = 5;

/// Branch and price starts after this much work, so that easy orders never pay for it, and has turns of that.
pub(super) const STAGED_AFTER: u64 = 25_000_000;
pub(super) const STAGED_TURN_WORK: u64 = 2_000_000;
/// Its first limit is above the bound by the highest price over this, and so at the bound with one size.
pub(super) const FIRST_STEP_PARTS: u64 = 200;

/// The passes of value correction that count as early.
pub(super) const EARLY_PASSES: u32 = 8;
/// A pass gets this much work a sheet. It doubles after so many passes, at most so often.
pub(super) const SHEET_WORK: u64 = 1_000_000;
pub(super) const PASSES_PER_DOUBLING: u32 = 4;
pub(super) const MOST_DOUBLINGS: u32 = 2;
/// Above so many types a sheet gets this work from the start.
pub(super) const MANY_TYPES: usize = 100;
pub(super) const SHEET_WORK_OF_MANY_TYPES: u64 = 5_000_000;
/// That on a site, where the exact search only gives a start.
pub(super) const SHEET_WORK_ON_SITES: u64 = 12_000_000;
/// Helper threads favour large pieces by this much more, so that they find other plans.
pub(super) const HELPER_EXPONENT: f64 = 0.03;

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

/// Below so many pieces a sheet, the known patterns are worth a search.
pub(super) const FEW_PIECES: f64 = 8.0;
/// Above so many sheets, that search does better on a part of the plan.
pub(super) const LONG_ORDER: u64 = 30;
pub(super) const MOST_COVER_WORK: u64 = 50_000_000;
/// Recombination walks through plans that are dearer than the best by its gap divided by this, and
/// accepts a dearer one in one turn of so many.
pub(super) const GAP_DIVISOR: u128 = 15;
pub(super) const TURNS_PER_DETOUR: usize = 3;
/// Regrouping has turns of this work, and goes back to the best plan in one of so many.
pub(super) const REGROUPING_WORK: u64 = 2_000_000;
pub(super) const TURNS_PER_RESTART: usize = 60;

/// With `prove`, a material that no method can prove is given up after this work without a gain, or as much as it
/// took to get there.
pub(super) const PATIENCE: u64 = 10 * EFFORT;

/// The shares of a roll's methods.
pub(super) mod roll {
    pub const BY_STRIPS: f64 = 1.0;
    pub const ANNEAL: f64 = 1.0;
    /// In the direction that the best plan does not have.
    pub const ANNEAL_BEHIND: f64 = 0.15;
    pub const BISECT: f64 = 0.15;
    /// The work for one length grows by this factor. Beyond that limit, a proof is not to be expected.
    pub const FIT_GROWTH: u64 = 4;
    pub const MOST_FIT_WORK: u64 = 2_000_000_000;
}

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
    /// For one recombination.
    pub const RECOMBINATION: u64 = 1_500_000;
    /// Of looking at a known pattern.
    pub const KNOWN_PATTERN: usize = 40;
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
    /// For fitting left-out types on one sheet.
    pub const INSERTION: u64 = 300_000;
    /// For the first list, and for its search.
    pub const FIRST_LIST: u64 = 2_000_000;
    /// A list that needs more is not expected to end.
    pub const MOST_LIST: u64 = 8_000_000_000;
}
