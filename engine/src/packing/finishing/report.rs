//! Reports the partitions that a full pack and its small codes stand for.

use crate::packing::order::work;
use crate::packing::roots::Roots;
use crate::packing::setup::Setup;
use crate::support::simd::Portable;
use crate::support::walk::Walk;
use qcolor_common::bits::Bits;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::{Code, Partition};
use qcolor_common::work::{Count, Item, SearchCounter};

/// The choices made on the way to a node.
#[derive(Default)]
pub(crate) struct Pack<'a, const W: usize> {
    /// The points of each orbit that has been chosen.
    pub chosen: Vec<Bits<W>>,
    /// The roots of the pass, of which the first choice is one. It is `None` for the empty pack.
    pub roots: Option<&'a Roots>,
}

/// A full pack, by the places of its candidates.
struct Solutions<'a, const W: usize, const P: usize> {
    setup: &'a Setup<W, P>,
    candidates: Vec<usize>,
    /// What each solution counts for.
    weight: Count,
}

impl<const W: usize> Pack<'_, W> {
    /// Reports a solution for each way to split the candidates into codes. `codes` has the others.
    pub fn report<const P: usize>(
        &self,
        setup: &Setup<W, P>,
        codes: &mut Vec<Code>,
        walk: &mut Walk,
    ) {
        let mut candidates = Vec::new();
        setup.candidates.find_each(Portable, &self.chosen, |place| candidates.push(place));
        assert_eq!(candidates.len(), self.chosen.len(), "every choice is a candidate");
        // A solution with m members in the orbit O of its root counts |O|/m times: see `roots`.
        let weight = self.roots.map_or(Count::from(1), |Roots { roots, ranks }| {
            let rank = ranks[candidates[0]];
            let in_orbit = candidates.iter().filter(|&&place| ranks[place] == rank).count();
            Count::fraction(roots[rank as usize].orbit_size.into(), in_orbit as u64)
        });
        Solutions { setup, candidates, weight }.report_from(0, codes, walk);
    }
}

impl<const W: usize, const P: usize> Solutions<'_, W, P> {
    fn report_from(&self, next: usize, codes: &mut Vec<Code>, walk: &mut Walk) {
        let problem = &self.setup.problem;
        let Some(&candidate) = self.candidates.get(next) else {
            let partition = Partition::new(problem.points.length, codes.iter().cloned());
            debug_assert_eq!(partition.check(), Ok(()));
            walk.spend(work::SOLUTION);
            let findings = walk.run.findings();
            findings.add(SearchCounter::Partitions, self.weight.clone());
            findings.items.insert(Item::Coloring(ColoringClass::of(&partition)));
            return;
        };
        let leaders = self.setup.candidates.leaders(candidate);
        for leader in &leaders[walk.open(leaders.len())] {
            let before = codes.len();
            let leader = leader.code(&problem.shapes);
            for image in problem.group.elements().iter().map(|h| leader.image(h)) {
                if !codes[before..].contains(&image) {
                    codes.push(image);
                }
            }
            self.report_from(next + 1, codes, walk);
            codes.truncate(before);
            if !walk.advance() {
                break;
            }
        }
        walk.close();
    }
}
