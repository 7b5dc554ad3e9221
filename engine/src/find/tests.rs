//! The parts of the search against their definitions.

use super::first_fit::first_fit;
use super::group::{SmallGroup, Subset};
use super::options::CodeOrbit;
use super::partial::Partial;
use super::searcher::Searcher;
use super::subgroups;
use crate::support::backend::Backend;
use qcolor_common::work::find::{CubePower, Graph, Problem, SignedPermutation, Symmetry, Vertex};
use std::collections::BTreeSet;

type Isometries = SmallGroup<SignedPermutation>;

fn joins(graph: CubePower, a: Vertex, b: Vertex) -> bool {
    (1..=graph.power()).contains(&((a ^ b).count_ones() as usize))
}

fn problem(dimension: usize, power: usize, colors: usize) -> Problem {
    Problem { graph: CubePower::new(dimension, power).unwrap(), colors }
}

/// Calls `check` on random groups of every order that the search meets, for odd and even powers.
fn with_random_groups(check: impl Fn(&mut Searcher<CubePower>, &Isometries, Isometries)) {
    let mut largest = 0;
    for problem in [problem(7, 2, 7), problem(8, 3, 14), problem(7, 4, 40), problem(6, 1, 2)] {
        let differences = problem.graph.differences();
        for seed in 0..25 {
            let mut searcher = Searcher::new(problem, &differences, Backend::detect(), seed);
            let mut group = SmallGroup::trivial();
            while let Some(larger) = searcher.larger_group(&group) {
                let next = larger.restrict(&larger.whole());
                check(&mut searcher, &group, larger);
                group = next;
            }
            largest = largest.max(group.order());
        }
    }
    assert!(largest >= 32, "the groups stayed small");
}

/// The codes of a partial coloring, once they are seen to be disjoint codes and as many as it says.
fn proper_codes(problem: Problem, partial: &Partial<CubePower>) -> Vec<Vec<Vertex>> {
    let codes = partial.candidate(0).coloring.expand(problem.graph).expect("disjoint codes");
    for code in &codes {
        assert!(code.iter().all(|&a| code.iter().all(|&b| !joins(problem.graph, a, b))));
    }
    assert!(codes.len() <= partial.colors() && partial.colors() <= problem.colors);
    assert_eq!(codes.concat().len(), partial.covered());
    codes
}

#[test]
fn a_larger_group_normalizes_the_smaller_and_preserves_the_graph() {
    with_random_groups(|searcher, smaller, larger| {
        let graph = searcher.problem.graph;
        let inner = larger.shared_with(smaller, &smaller.whole());
        assert!(inner.len() == smaller.order() && inner.len() < larger.order());
        assert!(larger.elements().all(|g| larger.conjugate(&inner, g) == inner));
        for generator in larger.generators() {
            let images = graph.images(generator);
            for (vertex, &image) in graph.vertices().zip(&images) {
                assert_eq!(image, graph.image(generator, vertex));
                let mut neighbors = graph.differences().into_iter().map(|d| vertex ^ d);
                assert!(neighbors.all(|other| joins(graph, image, images[usize::from(other)])));
            }
        }
    });
}

#[test]
fn tabu_search_gives_proper_codes_and_a_change_of_group_keeps_them() {
    with_random_groups(|searcher, _, group| {
        let problem = searcher.problem;
        let classes = subgroups::classes(&group, problem.colors, 20, &mut searcher.random);
        let orbits = searcher.orbits(group);
        let mut partial = Partial::new(orbits.clone());
        for stabilizer in classes.iter().cycle().take(20) {
            if partial.colors() + orbits.group.index(stabilizer) <= problem.colors {
                partial.codes.push(CodeOrbit::empty(*stabilizer));
            }
        }
        let mut options = searcher.options(&orbits, &partial.codes, &[]).unwrap();
        searcher.improve(&mut options, &mut partial.codes, 50);
        assert_eq!(partial.covered() > 0, options.coverable() > 0);
        let codes = proper_codes(problem, &partial);

        let loaded = Partial::load(problem, &partial.candidate(0).coloring).unwrap();
        assert_eq!(proper_codes(problem, &loaded), codes);
        let relaxed = searcher.descend(&partial).unwrap();
        assert_eq!(proper_codes(problem, &relaxed), codes);
        let lifted = relaxed.under_supergroup(orbits.clone(), problem.colors);
        assert_eq!(proper_codes(problem, &lifted), codes);
    });
}

#[test]
fn conjugate_groups_have_one_invariant_and_others_mostly_differ() {
    let invariants = std::cell::RefCell::new(BTreeSet::new());
    with_random_groups(|searcher, _, group| {
        let Some(other) = searcher.larger_group(&SmallGroup::trivial()) else { return };
        let (t, inverse) = (other.symmetry(1), other.symmetry(other.inverse(1)));
        let conjugates = group.generators().iter().map(|g| t.after(g).after(inverse));
        let conjugate = SmallGroup::generate(conjugates.collect()).unwrap();
        let [one, two] = [group, conjugate].map(|g| searcher.orbits(g).invariant(&Subset::TRIVIAL));
        assert_eq!(one, two);
        invariants.borrow_mut().insert(one);
    });
    assert!(invariants.borrow().len() > 100);
}

#[test]
fn first_fit_is_the_greedy_coloring() {
    for (dimension, power) in (1..=8).flat_map(|n| (1..=n + 1).map(move |p| (n, p))) {
        let problem = problem(dimension, power, 1 << dimension);
        let mut greedy: Vec<Vec<Vertex>> = Vec::new();
        for vertex in problem.graph.vertices() {
            let fits =
                |code: &&mut Vec<Vertex>| !code.iter().any(|&v| joins(problem.graph, v, vertex));
            match greedy.iter_mut().find(fits) {
                Some(code) => code.push(vertex),
                None => greedy.push(vec![vertex]),
            }
        }
        let found = first_fit(problem);
        assert_eq!(found.coloring.expand(problem.graph), Some(greedy));
    }
}
