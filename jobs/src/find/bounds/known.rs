//! The one table of what is known: cited numbers with their sources, and never a coloring.
//!
//! `qcolor bounds` and `qcolor find` derive everything else from it, and a test holds
//! `docs/bounds.md` to the result.

use Source::{Ours, Published};
use qcolor_common::work::find::CubePower;

/// The mark on every bound that rests on this project's own computations.
pub const OURS: &str = "unreviewed";

/// Where a bound comes from.
#[derive(Clone, Copy)]
pub(in crate::find) enum Source {
    /// A publication.
    Published(&'static str),
    /// A command of this project.
    Ours(&'static str),
}

impl std::fmt::Display for Source {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Published(citation) => out.write_str(citation),
            Self::Ours(command) => write!(out, "`qcolor {command}`, {OURS}"),
        }
    }
}

/// Each is n, an even power p, the most words A(n, p + 1) of a code, and the source.
pub(super) const CODE_SIZES: [(usize, usize, usize, Source); 6] = [
    (8, 2, 20, Published("Best, Brouwer, MacWilliams, Odlyzko and Sloane, 1978")),
    (10, 2, 72, Published("Östergård, Baicheva and Kolev, 1999")),
    (6, 4, 2, AGRELL),
    (7, 4, 2, AGRELL),
    (9, 4, 6, AGRELL),
    (12, 4, 32, AGRELL),
];

const AGRELL: Source = Published("Agrell's table of binary codes");

/// Each is n, p, a number of colors that a search has shown to be needed, and the source.
pub(super) const COLORS_NEEDED: [(usize, usize, usize, Source); 1] =
    [(9, 2, 14, Ours("run nine-cube"))];

/// How a problem is searched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::find) enum Way {
    OnWords,
    /// On syndromes, by the translates of codes of this length.
    ByTranslates(usize),
    /// On syndromes, with every step and several lengths.
    OnSyndromes,
}

/// A number of colors that is known to be enough, and the way in which `find` reaches it.
pub(in crate::find) struct Reached {
    pub dimension: usize,
    pub power: usize,
    pub colors: usize,
    pub way: Way,
    pub source: Source,
}

impl Reached {
    pub fn graph(&self) -> CubePower {
        CubePower::new(self.dimension, self.power).expect("the table is within the limits")
    }
}

const fn reached([dimension, power, colors]: [usize; 3], way: Way, source: Source) -> Reached {
    Reached { dimension, power, colors, way, source }
}

/// `find` takes the first of these that answers its question, so the quickest searches come first.
pub(in crate::find) const REACHED: [Reached; 11] = [
    reached([8, 2, 13], Way::OnWords, Published("Kokkala and Östergård, arXiv:1607.01605")),
    reached([9, 2, 14], Way::OnWords, Published("Lauri, arXiv:1605.07613")),
    reached([9, 4, 86], Way::OnWords, Ours("find")),
    reached([23, 2, 28], Way::ByTranslates(24), Ours("find")),
    reached([39, 2, 44], Way::ByTranslates(24), Ours("find")),
    reached([10, 2, 15], Way::OnWords, Ours("find")),
    reached([11, 2, 15], Way::OnWords, Ours("run eleven-cube")),
    reached([10, 3, 26], Way::OnWords, Ours("find")),
    reached([11, 4, 86], Way::OnWords, Ours("find")),
    reached([19, 2, 26], Way::OnSyndromes, Ours("find")),
    reached([16, 2, 24], Way::OnSyndromes, Ours("find")),
];
