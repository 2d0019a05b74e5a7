//! The numbers of the branch and price. None of them affects what a leaf proves.

/// The tree has turns of this much work.
pub(super) const TURN_WORK: u64 = 2_000_000;
/// The first limit is above the bound by the highest price over this, and so at the bound with one size.
pub(super) const FIRST_STEP_PARTS: u64 = 200;

/// The LP's inverse is dense, so it starts with no more rows than this.
pub(super) const MAX_ROWS: usize = 900;
/// Beyond this many pieces, the LP's tolerances cannot tell single sheets apart.
pub(super) const MAX_PIECES: u64 = 10_000_000;
/// A value this close to a whole number counts as one.
pub(super) const WHOLE: f64 = 1e-6;
/// A column improves the LP if its reduced cost is this far below 0, in sheets.
pub(super) const IMPROVEMENT: f64 = 1e-8;

/// The cost of a shortfall in any row, in sheets. It grows by this factor, up to that cost, while a
/// node has a shortfall and is not closed.
pub(super) const FIRST_PENALTY: f64 = 3.0;
pub(super) const PENALTY_GROWTH: f64 = 8.0;
pub(super) const MOST_PENALTY: f64 = 1e6;

/// The bits of a sheet's value in whole-number duals, and the most that any selection may have.
pub(super) const VALUE_BITS: i32 = 38;
pub(super) const MOST_BITS: i32 = 56;
/// The weight of a node's best duals in the point that is priced.
pub(super) const SMOOTHING: f64 = 0.7;
/// The strips that one round adds for their reduced cost.
pub(super) const STRIPS_PER_ROUND: usize = 12;
/// A node that cannot be closed is split once its LP's gap is this share of its room below the limit.
pub(super) const SPLIT_GAP: f64 = 0.15;
/// The tree starts again after so many leaves, and then after that many times more. A split's merit is then
/// raised by up to this many times itself.
pub(super) const FIRST_LEAVES: f64 = 60.0;
pub(super) const LEAF_GROWTH: f64 = 1.3;
pub(super) const NOISE: f64 = 3.0;
/// The work of pricing one round, beyond which a node is left open.
pub(super) const MOST_PRICING_WORK: u64 = 300_000_000;
/// A filling that is branched on has no more shapes than the checker of proofs takes.
pub(super) const MAX_LOTS: usize = 500;

/// Columns are dropped above so many for each row, down to that many.
pub(super) const CROWDED: usize = 5;
pub(super) const KEPT: usize = 2;
