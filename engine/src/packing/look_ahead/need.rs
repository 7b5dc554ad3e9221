//! What to look for among the survivors of a child.

use crate::packing::branching::{Brancher, Node};
use crate::packing::endings::passes::Outlook;
use crate::packing::filtering::columns::BLOCK;
use crate::packing::order::{
    MAX_MISSING_CODES, MAX_ORBITS_FOR_LOOK_AHEAD, MAX_ROWS_FOR_LOOK_AHEAD,
};
use crate::support::rules::Rule;

/// What every solution below a child has.
#[derive(Clone, Copy)]
pub(crate) enum Need {
    /// It has two more orbits, or one that has this many codes together with the child.
    Codes(usize),
    /// It has two more orbits.
    TwoOrbits,
    /// It has this many more codes. The child is a long orbit, and the list starts with this many
    /// short ones, which all lie in its first block.
    WithShortRows { codes: usize, short_rows: usize },
}

impl Need {
    /// Returns `None` if looking ahead from this node is unlikely to pay.
    #[inline(always)]
    pub fn of<const W: usize, const P: usize>(
        Brancher { setup, pass }: Brancher<W, P>,
        (node, outlook): (&Node<W>, &Outlook),
        rows: usize,
        short_rows: usize,
    ) -> Option<Self> {
        let longest = outlook.max_length;
        // With no small code the test of reach is the stronger one, and there are few children.
        let pays = (longest + 1..=MAX_ORBITS_FOR_LOOK_AHEAD * longest).contains(&outlook.min_codes)
            && rows <= MAX_ROWS_FOR_LOOK_AHEAD
            && outlook.small_words > 0;
        if P == 0 || !pays {
            return None;
        }
        let need = match pass.outlook_after_long(node.packed) {
            _ if outlook.min_codes <= 2 * longest => Self::Codes(outlook.min_codes),
            Some(next)
                if (1..=BLOCK).contains(&short_rows) && next.min_codes <= MAX_MISSING_CODES =>
            {
                Self::WithShortRows { codes: next.min_codes, short_rows }
            }
            _ => Self::TwoOrbits,
        };
        setup.rules.has(need.rule()).then_some(need)
    }

    #[inline(always)]
    pub fn rule(self) -> Rule {
        match self {
            Self::Codes(_) => Rule::OneMoreOrbit,
            Self::TwoOrbits => Rule::TwoMoreOrbits,
            Self::WithShortRows { .. } => Rule::WithShortRows,
        }
    }

    /// The number of rows at the start of the list that are set apart from the long survivors.
    #[inline(always)]
    pub fn short_rows(self) -> usize {
        if let Self::WithShortRows { short_rows, .. } = self { short_rows } else { 0 }
    }
}
