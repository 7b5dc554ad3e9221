//! The generators of a coloring or a code keep it as it was given, and generate its whole group.

use crate::samples::{Sample, best_code, text_of_code, unordered};
use fastrand::Rng;
use qcolor_formats::{Coloring, Isometry, Symmetry, read_codes};
use std::collections::HashSet;

#[track_caller]
fn assert_generate(generators: &[Isometry], sample: &Sample, order: u64) {
    for generator in generators {
        let image = |code: &Vec<u32>| code.iter().map(|&word| generator.apply(word)).collect();
        let images = Vec::from_iter(sample.codes.iter().map(image));
        assert_eq!(unordered(&images), unordered(&sample.codes), "{generator}");
    }
    // An isometry is affine, so the images of zero and the unit words determine it.
    let identity = Vec::from_iter((0..=sample.n).map(|place| (1 << place) >> 1));
    let (mut group, mut open) = (HashSet::new(), vec![identity]);
    while let Some(element) = open.pop() {
        let product = |by: &Isometry| element.iter().map(|&word| by.apply(word)).collect();
        if group.insert(element.clone()) {
            open.extend(generators.iter().map(product));
        }
    }
    assert_eq!(group.len() as u64, order, "{sample:?}");
}

#[test]
fn those_of_a_coloring() {
    let mut rng = Rng::with_seed(1);
    let mut samples = vec![(Sample::paper().scrambled(&mut rng), 2)];
    samples
        .extend((1..=4).map(|p| (Sample::first_fit(5, p, 0..32).scrambled_in_cube(&mut rng), p)));
    for (sample, power) in samples {
        let coloring = Coloring::new(sample.n, sample.codes.clone()).unwrap();
        let found = Symmetry::of(&coloring.with_power(power).unwrap()).unwrap();
        assert_generate(&found.generators, &sample, found.class.group_order());
    }
}

#[test]
fn those_of_a_code_of_even_odd_or_mixed_words() {
    let odd = Vec::from_iter(best_code().iter().map(|word| word ^ 1));
    let hamming = Sample::cosets(7).codes.remove(3);
    let codes =
        [(10, best_code()), (10, odd), (7, hamming), (3, vec![1]), (2, vec![1, 2]), (1, vec![0])];
    for (n, words) in codes {
        let code = read_codes(text_of_code(n, &words).as_bytes(), &[]).unwrap().items.remove(0).0;
        let labeling = code.labeling().unwrap();
        assert_generate(
            &labeling.generators,
            &Sample { n, codes: vec![words] },
            labeling.group_order,
        );
    }
}
