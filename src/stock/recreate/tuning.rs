//! The numbers of ruin and recreate. They come from a random search for the least time to the best
//! known plans of the `class` and `joinery` orders, and none is critical.

/// A round takes out up to so many panels.
pub(super) const MOST_TAKEN: usize = 8;
/// The order of the loose pieces is by their weights, each raised by up to this share.
pub(super) const MOST_NOISE: f32 = 0.75;
/// The temperature, in mean areas of a piece.
pub(super) const TEMPERATURE: f32 = 0.027;
/// A round is given up once what stays out is this many temperatures above what could be accepted.
pub(super) const GIVE_UP: f32 = 1.5;
/// What the square of a sheet's free area is worth, where a whole sheet loose costs 1.
pub(super) const GATHERING: f32 = 0.4;
/// A piece's weight starts at its area to this power.
pub(super) const WEIGHT_EXPONENT: f32 = 1.01;
/// In each round that it stays out, it gains this share of its start and of the temperature.
pub(super) const GAIN_BY_AREA: f32 = 0.0011;
pub(super) const GAIN_BY_TEMPERATURE: f32 = 0.0005;
/// What is left of its gain after each poll.
pub(super) const GAIN_KEPT: f32 = 0.9993;
/// The rounds between two looks at the clock.
pub(super) const ROUNDS_PER_POLL: usize = 32;

/// The most pieces in a window.
pub(super) const WINDOW_PIECES: u64 = 1000;
/// The work for each piece after which an attempt starts again.
pub(super) const PATIENCE_PER_PIECE: u64 = 100_000;
/// Where there is no other window or mix of sizes to try, it is this for each piece squared, and grows
/// by as much with each failure.
pub(super) const PATIENCE_PER_PAIR: u64 = 10_000;

/// The least and the most pieces of a window on a roll, and an attempt's work for each.
pub(super) const ROLL_WINDOW_PIECES: (usize, usize) = (20, 120);
pub(super) const ROLL_PATIENCE_PER_PIECE: u64 = 50_000;
