//! The numbers of ruin and recreate. They come from a random search for the least time to the best
//! known plans of the `class` and `joinery` orders, and none is critical.

/// A round takes out up to so many parts.
pub(super) const MOST_PARTS: usize = 8;
/// The chance that the next part is from the same sheet.
pub(super) const SAME_SHEET: f32 = 0.14;
/// The chances that a part is a whole sheet, a strip or a stack. Otherwise it is a piece.
pub(super) const SHEET_CHANCE: f32 = 0.02;
pub(super) const STRIP_CHANCE: f32 = 0.39;
pub(super) const STACK_CHANCE: f32 = 0.4;
/// The order of the loose pieces is by their weights, each raised by up to this share.
pub(super) const MOST_NOISE: f32 = 0.75;
/// One place in so many is overlooked.
pub(super) const PLACES_PER_BLINK: usize = 70;

/// What an area counts for when a place is chosen, where trimmings count 1.
pub(super) mod waste {
    /// Beside the other stacks of a strip that gets wider, and in its free length.
    pub const BESIDE_STACKS: f32 = 2.7;
    pub const IN_FREE_LENGTH: f32 = 0.07;
    /// Above a stack that gets a piece, and above a new one.
    pub const ABOVE_STACK: f32 = 0.05;
    pub const ABOVE_NEW_STACK: f32 = 3.0;
    /// In the rest of the strip, after a new stack and in a new strip.
    pub const AFTER_NEW_STACK: f32 = 0.026;
    pub const IN_NEW_STRIP: f32 = 0.36;
    /// Anywhere on the sheet, so that fuller sheets come first.
    pub const ON_SHEET: f32 = 0.0013;
}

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
