//! Turns a full pack of large codes into partitions, by coloring the rest with the small codes.

use super::Problem;
use crate::Engine;
use crate::coloring::{Color, Colorer, Goal, adjacency};
use crate::orbits::{CodeId, WordSet};
use crate::rules::Rule;
use crate::walk::Walk;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::{Code, Partition};
use qcolor_common::work::{Count, Item, SearchUnit};

/// The chosen candidates, and what each solution with them counts for.
pub(super) struct Pack<'a> {
    /// For each candidate, one code from each of the orbits with that union.
    pub leaders: Vec<&'a [CodeId]>,
    pub orbit_size: u64,
    pub members_in_orbit: u64,
}

pub(super) struct Finisher<'a> {
    problem: &'a Problem,
    engine: &'a Engine,
    colors: Vec<Color>,
}

impl<'a> Finisher<'a> {
    pub fn new(problem: &'a Problem, engine: &'a Engine) -> Self {
        Self { problem, engine, colors: Vec::new() }
    }

    /// Reports every solution with this pack. Few packs have one, so `pack` is built on demand.
    pub fn finish<'p>(
        &mut self,
        is_free: impl Fn(usize) -> bool,
        pack: &dyn Fn() -> Pack<'p>,
        walk: &mut Walk,
    ) {
        let problem = self.problem;
        let free_points =
            problem.points.words.iter().filter(|(point, _)| is_free(usize::from(*point)));
        let rest: WordSet =
            free_points.flat_map(|(_, words)| words).map(|&word| word.into()).collect();
        self.colors.clear();
        self.colors.resize(problem.small_sizes.len(), Color { words: WordSet::EMPTY, open: rest });
        let goal =
            SmallCodes { problem, pack, bound_sizes: self.engine.rules.has(Rule::SizeBound) };
        let (adjacency, backend) = (adjacency(problem.points.length), self.engine.backend);
        Colorer { adjacency, backend, colors: &mut self.colors, goal }.color(rest, walk);
    }
}

struct SmallCodes<'a, 'p> {
    problem: &'a Problem,
    pack: &'a dyn Fn() -> Pack<'p>,
    bound_sizes: bool,
}

impl Goal for SmallCodes<'_, '_> {
    const COLORS_ARE_ALIKE: bool = true;

    /// Codes only grow, so no more of them may exceed a size than are meant to.
    #[inline(always)]
    fn has_room(&self, colors: &[Color], color: usize) -> bool {
        let (size, sizes) = (colors[color].words.len(), &self.problem.small_sizes);
        let larger_now = || colors.iter().filter(|other| other.words.len() > size).count();
        !self.bound_sizes
            || size < sizes[0]
            || larger_now() < sizes.iter().filter(|&&meant| meant > size).count()
    }

    fn found(&mut self, colors: &[Color], walk: &mut Walk) {
        let (problem, length) = (self.problem, self.problem.points.length);
        let small = Partition::new(
            length,
            colors.iter().map(|color| Code::from_bits(length, &color.words)),
        );
        walk.spend(2000);
        if small.sizes() == problem.small_sizes
            && problem.group.generators().iter().all(|h| small.is_fixed_by(h))
        {
            let mut codes = small.codes().to_vec();
            codes.push(problem.fixed.clone());
            report(problem, &(self.pack)(), 0, &mut codes, walk);
        }
    }
}

/// Reports a solution for each way to split the candidates from `next` on into codes.
fn report(problem: &Problem, pack: &Pack, next: usize, codes: &mut Vec<Code>, walk: &mut Walk) {
    let Some(leaders) = pack.leaders.get(next) else {
        let partition = Partition::new(problem.points.length, codes.iter().cloned());
        debug_assert_eq!(partition.check(), Ok(()));
        walk.spend(100_000);
        let findings = walk.run.findings();
        findings.add(
            SearchUnit::PARTITIONS,
            Count::fraction(pack.orbit_size.into(), pack.members_in_orbit),
        );
        findings.items.insert(Item::Coloring(ColoringClass::of(&partition)));
        return;
    };
    for leader in &leaders[walk.open(leaders.len())] {
        let before = codes.len();
        let leader = leader.code(&problem.shapes);
        for image in problem.group.elements().iter().map(|h| leader.image(h)) {
            if !codes[before..].contains(&image) {
                codes.push(image);
            }
        }
        report(problem, pack, next + 1, codes, walk);
        codes.truncate(before);
        if !walk.advance() {
            break;
        }
    }
    walk.close();
}
