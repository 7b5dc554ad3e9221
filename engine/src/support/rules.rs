//! The pruning rules, which tests turn off one by one. Each has its argument where it is applied.

use std::cell::Cell;

thread_local! {
    /// A bit for each rule that has changed the course of a search on this thread. It is kept only
    /// in builds with assertions, so that tests can tell whether they have reached a rule.
    static APPLIED: Cell<u32> = const { Cell::new(0) };
}

/// Which rules are on. No count depends on them, but the order of the search does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    off: u32,
    /// The work between polls, in steps of roughly a nanosecond.
    pub(crate) work_per_poll: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Bound a clique search by a cover with sets of mutually adjacent words.
    CliqueCover,
    /// Start the second half of a code from one word of each orbit.
    FirstWord,
    /// Give up on a code as soon as another of its halves is the larger.
    LargestHalf,
    /// Drop candidates that make an odd word a hole too often.
    Holes,
    /// Give up where the candidates leave too much unreached.
    Reach,
    /// Branch on mutually adjacent words that the small codes cannot all take.
    BranchOnWords,
    /// Branch on the orbits whose sizes can mend a remainder.
    BranchOnResidue,
    /// Count only the small codes that H allows to take such words.
    FewTakers,
    /// Branch on points of which no orbit holds two, where the small orbits are too few for them.
    Rivals,
    /// Search apart for the solutions with many long orbits and for those with few.
    Passes,
    /// Look ahead, and drop a child that has no survivor to complete it.
    OneMoreOrbit,
    /// Look ahead, and drop a child that has no two disjoint survivors.
    TwoMoreOrbits,
    /// Give up at a node whose few rows cannot make up an ending.
    FewRows,
    /// Look ahead, and put many children to that test at once.
    WithShortRows,
    /// In that test, refuse an ending that two swapped pairs of small codes cannot color.
    SwappedPairs,
    /// Look ahead in an exact cover, and drop a child whose survivors cannot cover its rivals.
    RivalCover,
    /// Scan a list for each child where that is cheaper than building its columns.
    ScanLists,
    /// Take one root from each orbit of the normalizer.
    Normalizer,
    /// Skip blocks of candidates that all share a word with the choice.
    SkipBlocks,
    /// Give up on a coloring whose codes have outgrown the sizes.
    SizeBound,
    /// Allow only as many smaller halves in an extension as the slack permits.
    Slack,
    /// Take no Best code that forms a pair of an earlier class with either of the first two.
    ClassOrder,
    /// Take one third Best code from each orbit of the group of the first two.
    PairGroup,
    /// Give up where fewer Best codes are left than any target needs.
    ListLength,
}

#[cfg(feature = "hooks")]
impl Rule {
    /// The rules in the search of a pair.
    pub const OF_PAIRS: &[Self] = &[
        Self::Holes,
        Self::Reach,
        Self::BranchOnWords,
        Self::BranchOnResidue,
        Self::FewTakers,
        Self::Rivals,
        Self::Passes,
        Self::OneMoreOrbit,
        Self::TwoMoreOrbits,
        Self::FewRows,
        Self::WithShortRows,
        Self::SwappedPairs,
        Self::RivalCover,
        Self::ScanLists,
        Self::Normalizer,
        Self::SkipBlocks,
        Self::SizeBound,
    ];

    /// The rules of pairs that have applied on this thread since the last call.
    pub fn take_applied() -> Vec<Self> {
        let applied = APPLIED.take();
        Self::OF_PAIRS.iter().copied().filter(|&rule| applied >> rule as u32 & 1 == 1).collect()
    }
}

impl Rule {
    /// Returns `condition`, which says whether the rule applies here, and notes it for the tests.
    #[inline(always)]
    pub(crate) fn applies(self, condition: bool) -> bool {
        if cfg!(debug_assertions) && condition {
            self.note();
        }
        condition
    }

    #[inline(never)]
    fn note(self) {
        APPLIED.set(APPLIED.get() | 1 << self as u32);
    }
}

impl Rules {
    pub const ALL: Self = Self { off: 0, work_per_poll: 200_000 };

    pub const fn without(self, rule: Rule) -> Self {
        Self { off: self.off | 1 << rule as u32, ..self }
    }

    /// Polls after every node, so that tests can split a unit anywhere.
    #[cfg(feature = "hooks")]
    pub const fn polling_everywhere(self) -> Self {
        Self { work_per_poll: 0, ..self }
    }

    #[inline(always)]
    pub(crate) fn has(self, rule: Rule) -> bool {
        self.off >> rule as u32 & 1 == 0
    }
}
