//! The constants that decide the order of the search of a pair.
//!
//! No count depends on them. But a stored unit is a path of child numbers, and a stored audit is the
//! number of a poll, and both mean something else once one of these has changed. So **a change here
//! needs a higher `SEARCH_ORDER_VERSION`**, and the tests in `tests/search/pinned.rs` insist on it.
//! The values were tuned on the involutions of length 9.

// These decide which children a node has, and how they are numbered.

/// The holes of at most this many candidates are stored. Otherwise they are found again below each
/// root, and no candidate is dropped at the start for its holes.
pub const MAX_STORED_HOLES: usize = 1_500_000;

/// With more small codes than this, so many can take any word that counting them gains nothing.
pub const MAX_COUNTED_CODES: usize = 16;

/// The most regions besides that of all points. Each one costs time at every node.
pub const MAX_NARROW_REGIONS: usize = 3;

/// Several passes pay only if the large codes of a solution could form this many long orbits.
pub const MIN_ORBITS_FOR_PASSES: usize = 3;

/// The main pass takes the solutions that fall short of that number of long orbits by at most this.
pub const MAIN_PASS_SHORTFALL: usize = 2;

/// Sorting the roots costs a filter for each, which pays only if a solution has this many orbits.
pub const MIN_DEPTH_FOR_SORTING_ROOTS: usize = 4;

/// The most blocks that are read to sort the roots. Past that, a sample of the blocks serves.
pub const MAX_SORTING_BLOCKS: usize = 1_000_000;

/// The same limit beside a fixed code, where there are many more roots and their holes matter.
pub const MAX_SORTING_BLOCKS_WITH_HOLES: usize = 5_000_000;

/// Dropping a candidate gains as much as this, plus 1 for each of its points in the narrowest region.
pub const GAIN_OF_DROPPING: u64 = 3;

/// The cost of a root is multiplied by this before it is divided by its gain, so that the quotient
/// keeps ten binary places where the gain is [`GAIN_OF_DROPPING`].
pub const ROOT_COST_SCALE: u64 = GAIN_OF_DROPPING << 10;

/// With small codes, looking through the cliques pays only to shrink a branching set this large.
pub const MIN_MEMBERS_FOR_CLIQUES: usize = 16;

/// With few points the limit is lower: one member for this many points.
pub const POINTS_PER_MEMBER_FOR_CLIQUES: usize = 4;

/// A wider region seldom has words that fewer than one row in this many holds, so none is tried then.
pub const ROWS_PER_CHEAP_HOLDER: usize = 2;

/// As a child, a short orbit costs as much as a long one and this many more.
pub const SHORT_SURCHARGE: u32 = 25;

/// The most points in a set of mutual rivals.
pub const MAX_RIVALS: usize = 8;

/// An exact cover looks ahead by rivals only in a list of at least this many rows.
pub const MIN_ROWS_FOR_RIVALS: usize = 3000;

/// About one child in this many passes that test, and then filters the whole list after all.
pub const CHILDREN_PER_PROMISING: usize = 6;

/// Columns pay for themselves at a node with at least this many children and this many rows.
pub const MIN_CHILDREN_FOR_COLUMNS: usize = 40;
pub const MIN_ROWS_FOR_COLUMNS: usize = 500;

/// They also pay with this many children, in a list of at most this many rows, because looking ahead
/// then drops most of the children. Those of a larger list keep too many survivors.
pub const MIN_CHILDREN_FOR_LOOK_AHEAD: usize = 48;
pub const MAX_ROWS_FOR_LOOK_AHEAD: usize = 8192;

/// Children are looked through only if this many of the longest orbits would reach an ending.
pub const MAX_ORBITS_FOR_LOOK_AHEAD: usize = 3;

/// The planes of holes that get columns. Too few candidates have a bit in the others.
pub const MAX_COLUMN_PLANES: usize = 2;

/// The test of few rows is made only if at most this many codes are missing. With more to come,
/// branching sets prune more than it does.
pub const MAX_MISSING_CODES: usize = 4;

// These decide only where the polls fall.

/// Where the small codes have the words of this many large ones, hardly a child is out of reach.
pub const MIN_ROOM_TO_SKIP_REACH: usize = 3;

/// Looking ahead gives up if a child has more survivors than this on average. It would drop few.
pub const MAX_SURVIVORS_PER_CHILD: usize = 32;

/// Looking ahead reads this many forbidden holes of a child from each limb, and tests the rest later.
pub const HOLES_READ_PER_LIMB: usize = 3;

/// The most choices that go through the columns together.
pub const MAX_BATCH_CHOICES: usize = 128;

/// The most choices times rows in one batch. It bounds the memory for the survivors.
pub const MAX_BATCH_CELLS: usize = 12_000_000;

/// Building the columns of a candidate takes as long as filtering it this many times.
pub const FILTERS_PER_BUILD: usize = 120;

/// Looking up whether a candidate has been dropped takes as long as filtering it this many times.
pub const FILTERS_PER_LOOK_UP: usize = 20;

/// What each step of the search costs, in roughly nanoseconds. These set the pace of the polls.
pub mod work {
    pub const NODE: usize = 20;
    pub const BRANCHING: usize = 100;
    pub const ROW: usize = 4;
    pub const ROW_BELOW_ROOT: usize = 10;
    pub const LOOK_AHEAD: usize = 100;
    pub const LOOK_AHEAD_BY_RIVALS: usize = 300;
    pub const COLORING_NODE: usize = 60;
    pub const COLORING: usize = 1000;
    pub const SOLUTION: usize = 100_000;
    /// This many rows are scanned in a nanosecond, or this many lines of columns are read.
    pub const READS_PER_STEP: usize = 4;
}
