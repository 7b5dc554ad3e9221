//! Colorings and codes in files: reads them, checks them, finds their classes, and writes them for
//! other tools.
//!
//! Internal: the supported library API is the part that the `qcolor` crate re-exports.

#![deny(missing_docs)]

mod check;
mod class;
mod code;
mod coloring;
mod distance;
mod distribution;
mod double;
mod error;
mod format;
mod isometry;
mod linear;
mod origin;
mod plausible;
mod read;
mod syndromes;
pub mod text;
mod version;
pub mod view;
mod warning;
pub mod write;

pub use check::Fault;
pub use class::{Class, Symmetry};
pub use code::{Code, CodeLabeling};
pub use coloring::{Coloring, graph_name};
pub use error::Error;
pub use format::{Form, Format};
pub use isometry::Isometry;
pub use read::{MAX_INPUT_BYTES, Reading, read, read_any_colorings, read_codes, read_colorings};
pub use syndromes::{AnyColoring, SyndromeColoring};
pub use warning::Warning;
