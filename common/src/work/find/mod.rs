//! The units of the search for one coloring of Q_n^p, and what they find. See `docs/find.md`.

mod candidate;
mod columns;
mod graph;
mod partial;
mod symmetry;
mod syndromes;
mod unit;

pub use candidate::{Candidate, OrbitShape, Problem, Ranked};
pub use columns::first_fit_columns;
pub use graph::{CubePower, Graph, GraphError, MAX_DIMENSION, MAX_LISTED_DIMENSION, Vertex};
pub use partial::{CodeGenerators, MAX_GROUP_ORDER, PartialColoring};
pub use symmetry::{AffineMap, Literal, MAX_SYNDROME_BITS, SignedPermutation, Symmetry};
pub use syndromes::{CoordinateGroup, SyndromeCandidate, SyndromeGraph};
pub use unit::{FindUnit, Step, SyndromeStep};
