//! What the steps of the searches count for on the meter, in about a nanosecond each.

/// A method's turn counts for at least this.
pub const LEAST_TURN: u64 = 1000;
/// A step of the bundle method counts for this, beside its tables and its model.
pub const BUNDLE_STEP: usize = 300;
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
/// An item type in the preparation of a search inside another.
pub const PREPARED_TYPE: u64 = 300;
/// A round of ruin and recreate.
pub const ROUND: usize = 150;
/// A piece that is taken out or put back.
pub const LOOSE_PIECE: usize = 60;
/// A piece on a sheet that changes.
pub const CHANGED_PIECE: usize = 8;
/// A piece on a sheet that is arranged on its site.
pub const ARRANGED_PIECE: usize = 40;
/// A place for a piece that is looked at.
pub const PLACE: usize = 3;
/// Looking at a sheet counts as so many places.
pub const PLACES_PER_SHEET: usize = 4;
/// An item type that is asked whether it is wanted and could fit.
pub const TYPE_TO_PLACE: usize = 10;
/// The cells of an inside or outside table that are raised for one unit, and that are transposed for one.
pub const CELLS_PER_UNIT: usize = 24;
pub const TRANSPOSED_PER_UNIT: usize = 2;
/// An item of such a table counts as so many cells more, and a cell that is not in the cache as so many.
pub const TABLE_ITEM: usize = 400;
pub const COLD_CELL: usize = 2;
/// A row of it, and how often a new one is gone through.
pub const TABLE_ROW: usize = 20;
pub const PASSES_PER_ROW: usize = 10;
/// A column in one band of rows, and each of its parts.
pub const TABLE_COLUMN: usize = 40;
pub const TABLE_PART: usize = 4;
/// A corner on the way back through the inside table.
pub const TRACED_CORNER: usize = 150;
/// A length or a width of listed blocks that is tested, a search among its sizes, and one of those.
pub const LINE: usize = 1;
pub const LINE_SEARCH: usize = 20;
pub const LINE_MEMBER: usize = 4;
/// Two widths whose blocks may be joined, and two sizes.
pub const ROW_PAIR: usize = 15;
pub const SIZE_PAIR: usize = 15;
/// A block that seeks partners, and one that it looks at.
pub const BLOCK: usize = 6;
pub const PARTNER: usize = 1;
/// Candidates or a step that are put aside until their turn.
pub const WAITING: usize = 60;
/// A candidate that is sorted, that goes through a selection, that is looked up, and that is stored.
pub const SORTED: usize = 20;
pub const SELECTED: usize = 8;
pub const LOOKUP: usize = 25;
pub const STORED: usize = 20;
/// A rectangle of the search top down, and an item type in the bound of a state.
pub const RECTANGLE: usize = 100;
pub const BOUNDED_TYPE: usize = 2;
/// A stack that is listed for a beam, and that is sorted into its guide.
pub const LISTED_STACK: usize = 400;
pub const GUIDED_STACK: usize = 120;
/// A strip that a state of that beam could open, or a length of stacks that it could add.
pub const OPENING: usize = 4;
/// A defect that one of its steps looks at.
pub const DEFECT: usize = 8;
