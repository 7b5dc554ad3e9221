//! The parts of looking ahead against plain loops, on random input.

use super::survivors::Survivors;
use super::swapped_pairs::SwappedPairs;
use crate::packing::endings::Endings;
use crate::packing::problem::{points::Points, sizes::Sizes, small_orbits::SmallOrbits};
use crate::support::backend::Backend;
use crate::support::rules::Rules;
use crate::support::simd::{Portable, with_simd};
use qcolor_common::bits::Bits;
use qcolor_common::code::Partition;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word, distance};

#[test]
fn it_finds_just_the_children_with_two_disjoint_survivors() {
    let (mut random, mut answers) = (fastrand::Rng::with_seed(1), [0; 2]);
    let mut survivors = Box::<Survivors<2>>::default();
    for most in [2, 5, 10, 30, 3] {
        let (mut len, mut expected) = (0, 0);
        for child in 0..64 {
            let count = random.usize(..=most);
            let mut set = |_| (0..20).map(|_| random.usize(..128)).collect::<Bits<2>>();
            let sets: Vec<_> = (0..count).map(&mut set).collect();
            for &set in &sets {
                survivors.set(len, child, 0, set);
                len += 1;
            }
            let has_two = sets.iter().any(|a| sets.iter().any(|b| !a.meets(b)));
            expected |= u64::from(has_two) << child;
            answers[usize::from(has_two)] += 1;
        }
        survivors.end_at(len);
        assert_eq!(survivors.children_with_two(Portable), expected);
        let detected = with_simd!(Backend::detect(), simd => survivors.children_with_two(simd));
        assert_eq!(detected, expected);
    }
    assert!(answers.iter().all(|&count| count > 50), "{answers:?}");
}

/// Gives each word in turn to a code, and its image to the other code of that pair.
fn can_color(words: &[Word], involution: &Isometry, codes: &mut [Vec<Word>; 4]) -> bool {
    let Some((&word, rest)) = words.split_first() else { return true };
    let image = involution.apply(word);
    (0..4).any(|code| {
        if word == image || codes[code].iter().any(|&other| distance(word, other) < 4) {
            return false;
        }
        codes[code].push(word);
        codes[code ^ 1].push(image);
        let found = can_color(rest, involution, codes);
        codes[code].pop();
        codes[code ^ 1].pop();
        found
    })
}

#[test]
fn two_swapped_pairs_color_just_what_a_plain_search_can() {
    let (length, mut random) = (Length::NINE, fastrand::Rng::with_seed(1));
    for involution in ["(12),001111000", "(12)(34),000011110", "(12)(34),000011000"] {
        let involution = Isometry::parse(involution, length).unwrap();
        let group = Group::generate(&[involution], 2).unwrap();
        let points = Points::new(&Partition::new(length, []), &group);
        let orbits = SmallOrbits::new(&points, &group, 4);
        let endings = Endings::new(&Sizes::given(&[19, 19, 19, 19, 20]), &orbits, Rules::ALL);
        let pairs = SwappedPairs::of(endings.with(1).unwrap(), &orbits).unwrap();

        let (mut all, mut answers): (Vec<_>, _) = (points.first_words().collect(), [0; 2]);
        for _ in 0..400 {
            // From half the words, so that a few points already crowd each other.
            let (coordinate, count) = (random.usize(6..9), random.usize(..18));
            random.shuffle(&mut all);
            let half = all.iter().filter(|(_, word)| coordinate < 7 || word >> coordinate & 1 == 0);
            let (set, words): (Vec<usize>, Vec<Word>) = half.take(count).copied().unzip();
            let set: Bits<2> = set.into_iter().collect();
            let expected = can_color(&words, &involution, &mut Default::default());
            assert_eq!(pairs.can_color(Portable, set), expected, "{words:?}");
            assert_eq!(with_simd!(Backend::detect(), simd => pairs.can_color(simd, set)), expected);
            answers[usize::from(expected)] += 1;
        }
        assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
    }
}

#[test]
fn it_does_not_serve_small_codes_that_the_involution_may_fix() {
    let involution = Isometry::parse("(12),001111000", Length::NINE).unwrap();
    let group = Group::generate(&[involution], 2).unwrap();
    let points = Points::new(&Partition::new(Length::NINE, []), &group);
    let orbits = SmallOrbits::new(&points, &group, 4);
    for sizes in [&[18, 18, 19, 19, 20][..], &[19, 19, 20]] {
        let endings = Endings::new(&Sizes::given(sizes), &orbits, Rules::ALL);
        assert!(SwappedPairs::of(endings.with(1).unwrap(), &orbits).is_none());
    }
}
