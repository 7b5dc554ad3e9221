//! Finds the *survivors* of a choice: the rows of a list that go with it.
//!
//! There are two ways, which keep the same rows. One scans the points of the whole `list` for each
//! choice. The other turns the list into `columns` once, and takes a `batch` of choices through them.
//! `by_columns` visits the children of a `parent` in the second way, and `level` holds the memory of
//! one depth of the search.

pub(crate) mod batch;
mod by_columns;
pub(crate) mod columns;
pub(crate) mod level;
pub(crate) mod list;
pub(crate) mod parent;
#[cfg(feature = "hooks")]
pub(crate) mod rates;
