//! A node whose list has been turned into columns.

use super::columns::Columns;
use crate::packing::branching::{Brancher, Node};
use crate::packing::candidates::rows::Row;

/// A node whose children are the last rows of its list, in reverse order. Each child is struck out
/// after its turn, so its survivors are among the rows before it.
#[derive(Clone, Copy)]
pub(crate) struct Parent<'a, const W: usize, const P: usize> {
    pub brancher: Brancher<'a, W, P>,
    pub node: &'a Node<W>,
    pub rows: &'a [Row<W, P>],
    /// The columns of the first rows. No later row survives any child.
    pub columns: &'a Columns<W>,
}

impl<const W: usize, const P: usize> Parent<'_, W, P> {
    /// The place in the list of the child with this number.
    #[inline(always)]
    pub fn place(&self, child: usize) -> usize {
        self.rows.len() - 1 - child
    }
}
