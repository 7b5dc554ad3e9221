//! What to look for among the candidates of a child.

use super::few_rows::MAX_MISSING_CODES;
use crate::packing::branch::{Brancher, Node};
use crate::packing::columns::BLOCK;
use crate::packing::passes::Outlook;
use crate::support::rules::Rule;

/// The longest list. The children of a longer one keep too many candidates.
const MAX_ROWS: usize = 16 * BLOCK;

/// What every solution below a child has.
#[derive(Clone, Copy)]
pub(in crate::packing) enum Need {
    /// More than the child: this many codes with it.
    Codes(usize),
    /// Two more orbits.
    TwoOrbits,
    /// This many more codes. The child is a long orbit, and the list starts with so many short
    /// ones, all in its first block.
    WithShortRows { codes: usize, short_rows: usize },
}

impl Need {
    /// Nothing, if looking ahead from this node is unlikely to pay.
    #[inline(always)]
    pub fn of<const W: usize, const P: usize>(
        Brancher { setup, pass }: Brancher<W, P>,
        (node, outlook): (&Node<W>, &Outlook),
        rows: usize,
        short_rows: usize,
    ) -> Option<Self> {
        let longest = outlook.max_length;
        // With no small codes the test of reach is the stronger, and children are few.
        let pays = (longest + 1..=3 * longest).contains(&outlook.min_codes)
            && rows <= MAX_ROWS
            && outlook.small_words > 0;
        if P == 0 || !pays || !setup.rules.has(Rule::LookAhead) {
            return None;
        }
        if outlook.min_codes <= 2 * longest {
            return Some(Self::Codes(outlook.min_codes));
        }
        Some(match pass.outlook_after_long(node.packed) {
            Some(next)
                if (1..=BLOCK).contains(&short_rows) && next.min_codes <= MAX_MISSING_CODES =>
            {
                Self::WithShortRows { codes: next.min_codes, short_rows }
            }
            _ => Self::TwoOrbits,
        })
    }
}
