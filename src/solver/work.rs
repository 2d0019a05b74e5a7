//! What the steps of the searches count for on the meter, in about a nanosecond each.

/// A heuristic's turn, beside its own work.
pub const HEURISTIC_TURN: u64 = 1000;
/// A step of the multipliers for stacks, beside its tables.
pub const STACKS_STEP: usize = 1000;
/// The same for groups.
pub const GROUPS_STEP: usize = 300;
/// A node of the walk through strips.
pub const WALK_NODE: usize = 30;
/// A shape that it looks at.
pub const WALK_SHAPE: usize = 3;
/// A strip that is added to a list.
pub const LISTED_STRIP: usize = 100;
/// A pattern that is handed to a list.
pub const LISTED_PATTERN: u64 = 10_000;
/// A node of a combination of strips.
pub const COMBINATION_NODE: usize = 40;
/// A strip that it looks at.
pub const CANDIDATE: usize = 8;
/// A lot of that strip's pieces.
pub const CANDIDATE_LOT: usize = 5;
/// A child of a grid.
pub const GRID_CHILD: usize = 150;
/// A row that it could get.
pub const GRID_ROW: usize = 8;
/// A shape in one pass of a grid's bound.
pub const GRID_SHAPE: usize = 4;
/// A kind in the preparation of a search inside another.
pub const PREPARED_KIND: u64 = 300;
/// A round of ruin and recreate.
pub const ROUND: usize = 150;
/// A piece that is taken out or put back.
pub const LOOSE_PIECE: usize = 60;
/// A piece on a sheet that changes.
pub const CHANGED_PIECE: usize = 8;
/// A place for a piece that is looked at.
pub const PLACE: usize = 3;
/// Looking at a sheet counts as so many places.
pub const PLACES_PER_SHEET: usize = 4;
/// A kind that is asked whether it is wanted and could fit.
pub const KIND_TO_PLACE: usize = 10;
