//! What the steps of the searches count for on the meter, in units of about a nanosecond.

/// A method's turn counts for at least this work.
pub const LEAST_TURN: u64 = 1000;
/// A step of the bundle method counts for this work, beside its tables and its model.
pub const BUNDLE_STEP: usize = 300;
/// Each item type counts for this work in the preparation of a search inside another.
pub const PREPARED_TYPE: u64 = 300;

/// A node of the walk through strips counts for this work.
pub const WALK_NODE: usize = 30;
/// A shape that the walk through strips looks at counts for this work.
pub const WALK_SHAPE: usize = 3;
/// A strip that is added to a list counts for this work.
pub const LISTED_STRIP: usize = 100;
/// A pattern that is handed to a list counts for this work.
pub const LISTED_PATTERN: u64 = 10_000;

/// A round of ruin and recreate counts for this work.
pub const ROUND: usize = 150;
/// A piece that is taken out or put back counts for this work.
pub const LOOSE_PIECE: usize = 60;
/// Each piece on a sheet that changes counts for this work.
pub const CHANGED_PIECE: usize = 8;
/// Each piece on a sheet that is arranged under placement constraints counts for this work.
pub const ARRANGED_PIECE: usize = 40;
/// Looking at a place for a piece counts for this work.
pub const PLACE: usize = 3;
/// Looking at a sheet counts as this many places.
pub const PLACES_PER_SHEET: usize = 4;
/// Asking whether an item type is wanted and could fit counts for this work.
pub const TYPE_TO_PLACE: usize = 10;

/// Raising this many cells of an inside or outside table is one unit of work.
pub const CELLS_PER_UNIT: usize = 24;
/// Transposing this many cells of such a table is one unit of work.
pub const TRANSPOSED_PER_UNIT: usize = 2;
/// An item of such a table counts as this many cells more.
pub const TABLE_ITEM: usize = 400;
/// A cell that is not in the cache counts as this many cells.
pub const COLD_CELL: usize = 2;
/// A row of such a table counts for this work.
pub const TABLE_ROW: usize = 20;
/// A new row of such a table is gone through this many times.
pub const PASSES_PER_ROW: usize = 10;
/// A column in one band of rows counts for this work.
pub const TABLE_COLUMN: usize = 40;
/// Each part of such a column counts for this work.
pub const TABLE_PART: usize = 4;
/// A corner on the way back through the inside table counts for this work.
pub const TRACED_CORNER: usize = 150;
/// Testing a line, which is the listed blocks of one length or one width, counts for this work.
pub const LINE: usize = 1;
/// A search among the sizes of a line counts for this work.
pub const LINE_SEARCH: usize = 20;
/// Looking at one size of a line counts for this work.
pub const LINE_MEMBER: usize = 4;
/// Two widths whose blocks may be joined count for this work.
pub const ROW_PAIR: usize = 15;
/// Two sizes whose blocks may be joined count for this work.
pub const SIZE_PAIR: usize = 15;
/// A block that seeks partners counts for this work.
pub const BLOCK: usize = 6;
/// Looking at one partner of a block counts for this work.
pub const PARTNER: usize = 1;
/// Putting candidates or a cut aside until their turn counts for this work.
pub const WAITING: usize = 60;
/// Sorting counts for this work for each candidate.
pub const SORTED: usize = 20;
/// Selecting the best candidates counts for this work for each candidate.
pub const SELECTED: usize = 8;
/// Looking a candidate up counts for this work.
pub const LOOKUP: usize = 25;
/// Storing a candidate counts for this work.
pub const STORED: usize = 20;
/// A rectangle of the search top down counts for this work.
pub const RECTANGLE: usize = 100;
/// Each item type in the bound of a state counts for this work.
pub const BOUNDED_TYPE: usize = 2;

/// A stack that is listed for a beam counts for this work.
pub const LISTED_STACK: usize = 400;
/// Sorting a stack into that beam's guide counts for this work.
pub const GUIDED_STACK: usize = 120;
/// A strip that a state of that beam could open, or a length of stacks that it could add, counts for this work.
pub const OPENING: usize = 4;
/// A defect that a step of that beam looks at counts for this work.
pub const DEFECT: usize = 8;
