//! The parameters of ruin and recreate on orders. They come from a random search for the least time to the best
//! known plans of the `class` and `joinery` orders, and none is critical.

/// What steers the annealing, beside the area of the loose pieces.
#[derive(Clone, Copy)]
pub(super) struct Guidance {
    /// The square of a sheet's free share earns this reward, where a sheet's area of loose pieces costs 1.
    pub gathering: f32,
    /// In each round that a piece stays loose, its weight rises by this share of its first weight.
    pub penalty: f32,
}

/// A lost sheet leaves large pieces loose, for which free space must be gathered.
pub(super) const STRONG_GUIDANCE: Guidance = Guidance { gathering: 0.4, penalty: 0.0011 };
/// A cheaper mix of sizes has only a little less room, so every sheet must be well filled.
pub(super) const MILD_GUIDANCE: Guidance = Guidance { gathering: 0.1, penalty: 0.0003 };

/// A round makes up to this many removals.
pub(super) const MOST_REMOVALS: usize = 8;
/// Loose pieces go back in the order of their weights, each raised by up to this share.
pub(super) const MOST_NOISE: f32 = 0.75;
/// The temperature is this share of the mean area of a piece.
pub(super) const TEMPERATURE: f32 = 0.027;
/// A round is given up once its loose weight is this many temperatures above what could be accepted.
pub(super) const GIVE_UP: f32 = 1.5;
/// The weight of a loose piece starts at its area to this power, so that large pieces are placed first.
pub(super) const WEIGHT_EXPONENT: f32 = 1.01;
/// In each round that a piece stays loose, its weight rises by this share of the temperature, beside
/// [`Guidance::penalty`]. That matters for small pieces.
pub(super) const PENALTY_BY_TEMPERATURE: f32 = 0.0005;
/// This share of those penalties is kept at each poll.
pub(super) const PENALTY_KEPT: f32 = 0.9993;
/// The limits on work and time are polled after this many rounds.
pub(super) const ROUNDS_PER_POLL: usize = 32;
/// The loose pieces of a failed attempt get this many rounds to find a sheet at the old price.
pub(super) const LAST_ROUNDS: usize = 200;

/// With several sizes, an attempt empties up to this many sheets.
pub(super) const MOST_SHEETS_TAKEN: usize = 3;
/// A window has at most this many pieces.
pub(super) const WINDOW_PIECES: u64 = 1000;
/// An attempt fails after this much work for each piece.
pub(super) const PATIENCE_PER_PIECE: u64 = 100_000;
/// Where there is no other window or mix of sizes to try, an attempt gets this much work for each pair of pieces, and
/// as much again for each failure.
pub(super) const PATIENCE_PER_PAIR: u64 = 10_000;

/// A window on a roll has between these numbers of pieces.
pub(super) const ROLL_WINDOW_PIECES: (usize, usize) = (20, 120);
/// An attempt on a roll fails after this much work for each piece.
pub(super) const ROLL_PATIENCE_PER_PIECE: u64 = 50_000;
