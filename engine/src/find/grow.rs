//! Looks for new groups around the codes of a partial coloring, and completes it under them.

use super::complete::{complete, max_orbits};
use super::leads::leads;
use super::lift::lift;
use super::partial::Partial;
use super::searcher::Searcher;
use super::space::Space;
use std::cmp::Reverse;

/// The part of a try that goes to lifting.
const LIFT_PERCENT: u64 = 35;

/// The part of the rest that goes to finding leads. What remains goes to completing them.
const LEADS_PERCENT: u64 = 50;

pub(super) fn grow<G: Space>(searcher: &mut Searcher<G>, parent: &Partial<G>) {
    if parent.codes.len() > 1 {
        while searcher.goes_on() && searcher.work < searcher.budget / 100 * LIFT_PERCENT {
            lift(searcher, parent);
        }
    }
    let until = searcher.work + searcher.budget.saturating_sub(searcher.work) / 100 * LEADS_PERCENT;
    let mut leads = leads(searcher, parent, until);
    leads.retain(|lead| lead.orbits.list.len() <= max_orbits(searcher.problem));
    searcher.random.shuffle(&mut leads);
    leads.sort_by_key(|lead| Reverse(lead.colors()));
    for lead in leads {
        complete(searcher, lead);
        if !searcher.goes_on() {
            break;
        }
    }
}
