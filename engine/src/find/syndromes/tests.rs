//! The groups, kernels and actions against their definitions.

use super::action::Actions;
use super::groups::{Permutations, moved, near};
use super::kernel::Kernel;
use fastrand::Rng;
use qcolor_common::work::find::{CoordinateGroup, Graph, SyndromeGraph, Vertex};

/// The syndrome of an even word. Its last coordinate is the parity bit, which has no column.
fn syndrome(graph: &SyndromeGraph, word: u64) -> Vertex {
    let ones = graph.columns().iter().enumerate().filter(|(place, _)| word >> place & 1 == 1);
    ones.fold(0, |sum, (_, column)| sum ^ column)
}

#[test]
fn a_drawn_group_acts_on_the_syndromes_as_it_does_on_the_words() {
    let (mut random, mut work) = (Rng::with_seed(1), 0);
    let (mut graphs, mut without_fixed_syndrome) = (0, 0);
    for (length, power) in [(9, 2), (12, 4), (18, 2), (18, 4), (24, 2), (41, 2), (64, 2)].repeat(20)
    {
        let trivial = Permutations::load(&CoordinateGroup::trivial(length)).unwrap();
        let origin = near(&trivial, &mut random, &mut work);
        assert!(origin.stored().is_well_formed());
        assert_eq!(Permutations::load(&origin.stored()).unwrap().invariant(), origin.invariant());
        let Some(kernel) = Kernel::draw(&origin, power, 11, &mut random, &mut work) else {
            continue;
        };
        let syndromes = kernel.syndromes();
        let graph = SyndromeGraph::new(syndromes.columns(), power).unwrap();
        let permutations = origin.group.generators();
        let mut actions = Actions::new(&origin.group, &syndromes, &graph);
        let translations = actions.draw(&mut random);
        let group = actions.affine_group(translations);
        let maps = group.generators();

        for (permutation, map) in permutations.iter().zip(maps) {
            assert!(graph.admits(map));
            for place in 1..length {
                let image = 1 << moved(permutation, 0) | 1 << moved(permutation, place);
                let word = 1 | 1 << place;
                assert_eq!(map.linear_image(syndrome(&graph, word)), syndrome(&graph, image));
            }
        }
        let is_fixed = |x: Vertex| maps.iter().all(|map| graph.image(map, x) == x);
        without_fixed_syndrome += usize::from(!graph.vertices().any(is_fixed));
        // Translations that broke a relation would generate more elements.
        assert!(origin.group.order().is_multiple_of(group.order()));
        for x in (0..20).map(|_| random.usize(..graph.vertex_count()) as Vertex) {
            let mut orbit = group.elements().map(|g| graph.image(group.symmetry(g), x));
            let is_code = orbit.all(|y| y == x || !graph.is_short(x ^ y));
            assert_eq!(actions.has_code_as_orbit(&translations, x), is_code);
        }
        graphs += 1;
    }
    assert!(graphs > 60 && without_fixed_syndrome > 20, "{graphs}, {without_fixed_syndrome}");
}

#[test]
fn a_graph_of_syndromes_joins_just_those_of_adjacent_words() {
    let mut random = Rng::with_seed(2);
    let mut graphs = 0;
    for power in [2, 4].repeat(300) {
        let columns: Vec<Vertex> = (0..8).map(|_| random.u16(..128)).collect();
        let sum = |word: u32| (0..8).filter(|i| word >> i & 1 == 1).fold(0, |s, i| s ^ columns[i]);
        let light = (1..256).filter(|word: &u32| word.count_ones() as usize <= power);
        let mut differences: Vec<Vertex> = light.map(sum).collect();
        differences.sort_unstable();
        differences.dedup();
        let span: std::collections::BTreeSet<Vertex> = (0..256).map(sum).collect();
        let is_usable = differences[0] != 0 && span.iter().copied().eq(0..span.len() as Vertex);
        let graph = SyndromeGraph::new(columns.clone(), power);
        assert_eq!(graph.as_ref().map(Graph::differences), is_usable.then_some(differences));
        graphs += usize::from(is_usable);
    }
    assert!((100..500).contains(&graphs), "{graphs}");
}
