//! The numbers of ruin and recreate. They come from a random search for the least time to the best
//! known plans of the `class` and `joinery` orders, and none is critical.

/// A round takes out up to so many parts.
pub(super) const MOST_PARTS: usize = 8;
/// The chance that the next part is from the same sheet.
pub(super) const SAME_SHEET: f32 = 0.2;
/// The chances that a part is a whole sheet, a strip or a stack. Otherwise it is a piece.
pub(super) const SHEET_CHANCE: f32 = 0.025;
pub(super) const STRIP_CHANCE: f32 = 0.38;
pub(super) const STACK_CHANCE: f32 = 0.22;
/// The order of the loose pieces is by their weights, each raised by up to this share.
pub(super) const MOST_NOISE: f32 = 1.3;
/// One place in so many is overlooked.
pub(super) const PLACES_PER_BLINK: usize = 32;

/// What an area counts for when a place is chosen, where trimmings count 1.
pub(super) mod waste {
    /// Beside the other stacks of a strip that gets wider, and in its free length.
    pub const BESIDE_STACKS: f32 = 1.3;
    pub const IN_FREE_LENGTH: f32 = 0.05;
    /// Above a stack that gets a piece, and above a new one.
    pub const ABOVE_STACK: f32 = 0.015;
    pub const ABOVE_NEW_STACK: f32 = 0.55;
    /// In the rest of the strip, after a new stack and in a new strip.
    pub const AFTER_NEW_STACK: f32 = 0.03;
    pub const IN_NEW_STRIP: f32 = 0.24;
    /// Anywhere on the sheet, so that fuller sheets come first.
    pub const ON_SHEET: f32 = 0.003;
}

/// The temperature, in mean areas of a piece.
pub(super) const TEMPERATURE: f32 = 0.022;
/// A round is given up once what stays out is this many temperatures above what could be accepted.
pub(super) const GIVE_UP: f32 = 0.9;
/// What the square of a sheet's free area is worth, where a whole sheet loose costs 1.
pub(super) const GATHERING: f32 = 0.45;
/// A piece's weight starts at its area to this power.
pub(super) const WEIGHT_EXPONENT: f32 = 1.02;
/// In each round that it stays out, it gains this share of its start and of the temperature.
pub(super) const GAIN_BY_AREA: f32 = 0.00035;
pub(super) const GAIN_BY_TEMPERATURE: f32 = 0.0008;
/// What is left of its gain after each poll.
pub(super) const GAIN_KEPT: f32 = 0.9995;
/// The rounds between two looks at the clock.
pub(super) const ROUNDS_PER_POLL: usize = 32;

/// The most pieces in a window.
pub(super) const WINDOW_PIECES: u64 = 1000;
/// The work after which an attempt starts again: where there is no other window or mix of sizes to
/// try, and otherwise for each piece.
pub(super) const LONG_PATIENCE: u64 = 500_000_000;
pub(super) const PATIENCE_PER_PIECE: u64 = 100_000;
