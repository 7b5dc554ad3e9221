//! The second proof that a coloring cannot have just five full codes, from Lemma 6.
//!
//! Its thirteen Best codes would include three through a center and three through the center's
//! complement. The other seven are disjoint from those six, and cover all that they leave.

use super::finish::list_packing;
use super::graph::Graph;
use super::root::{Candidate, Root, Third};
use super::space::{Packed, WORDS};
use crate::support::backend::Backend;
use crate::support::run::Run;
use crate::support::simd::vectorized;
use crate::support::words::WordSet;
use qcolor_common::work::nine_cube::{Finish, NineCubeCounter, Objective};

/// Searches below three codes through the root's center, which `packed` holds.
pub(super) fn search(
    root: &Root,
    third: &Third,
    graph: &Graph,
    packed: &Packed,
    objective: &Objective,
    backend: Backend,
    run: &mut Run,
) {
    let Some(center) = root.center else { return };
    let opposite = center ^ (WORDS - 1);
    let (mut sixes, mut reaching, mut all_missed) = (0, 0, 0);
    vectorized!(backend, || {
        let through: Vec<_> = graph.codes().filter(|c| c.set.contains(opposite)).collect();
        let others = !WordSet::from_iter([opposite]);
        let mut seconds = Vec::new();
        for (place, first) in through.iter().enumerate() {
            let four = packed.with(&first.set, &first.holes);
            seconds.clear();
            for &second in &through[place + 1..] {
                if fits(second, &four, &others) {
                    seconds.push(second);
                }
            }
            for (place, second) in seconds.iter().enumerate() {
                let five = four.with(&second.set, &second.holes);
                for last in seconds[place + 1..].iter().filter(|c| fits(c, &five, &others)) {
                    sixes += 1;
                    let missed = unreached(graph, five.covered | last.set).len() as u64;
                    reaching += u64::from(missed == 0);
                    all_missed += missed;
                    if objective.finish == Finish::List {
                        let [base, other] = root.pair;
                        let top = [base, other, third.code.set];
                        list_packing(&[top, [first.set, second.set, last.set]].concat(), run);
                    }
                }
            }
        }
    });
    run.witness(sixes);
    run.findings().add(NineCubeCounter::Opposite, sixes);
    run.findings().add(NineCubeCounter::OppositeReaching, reaching);
    run.findings().add(NineCubeCounter::OppositeUnreached, all_missed);
}

/// Whether a code can join, where only the words of `others` must not be covered twice.
#[inline(always)]
fn fits(code: &Candidate, packed: &Packed, others: &WordSet) -> bool {
    (code.set & packed.covered & *others | code.holes & packed.spent()).is_empty()
}

/// The words that are not covered, and lie in no vertex that avoids the covered words.
#[inline(always)]
fn unreached(graph: &Graph, covered: WordSet) -> WordSet {
    let mut reached = covered;
    for code in graph.codes() {
        if !code.set.meets(&covered) {
            reached |= code.set;
        }
    }
    !reached
}
