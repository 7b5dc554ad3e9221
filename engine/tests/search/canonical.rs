use crate::support::{ENGINE, case, classes, classify, length, random_isometry, run};
use fastrand::Rng;
use qcolor_common::canonical::{label_code, label_partition};
use qcolor_common::class::{CodeClass, ColoringClass};
use qcolor_common::code::{Code, Partition};
use qcolor_common::group::Group;
use qcolor_common::word::{Length, Word};
use qcolor_reference::codes::whole_group;

/// A greedy coloring in a random order of the words.
fn random_partition(length: Length, random: &mut Rng) -> Partition {
    let mut words: Vec<Word> = length.even_words().collect();
    random.shuffle(&mut words);
    let mut codes: Vec<Code> = Vec::new();
    for word in words {
        match codes.iter_mut().find(|code| code.fits(word)) {
            Some(code) => *code = code.words().iter().copied().chain([word]).collect(),
            None => codes.push(vec![word].into()),
        }
    }
    Partition::new(length, codes)
}

fn symmetric_partitions(n: usize) -> Vec<Partition> {
    let (sizes, size) = [("2x1 + 3x2", 2), ("8x2", 2), ("8x4", 4), ("8x8", 8), ("8x16", 16)][n - 4];
    let classes = classes(&case(n, sizes, &format!("size = {size}"), "orders = [1]"));
    let singletons =
        Partition::new(length(n), length(n).even_words().map(|word| vec![word].into()));
    classes.into_iter().map(|class| class.partition).chain([singletons]).collect()
}

#[test]
fn canonical_forms_are_unchanged_by_random_isometries() {
    let mut random = Rng::with_seed(1);
    for n in 4..=10 {
        let mut partitions: Vec<Partition> =
            (0..20).map(|_| random_partition(length(n), &mut random)).collect();
        partitions.extend((n <= 8).then(|| symmetric_partitions(n)).into_iter().flatten());
        for partition in partitions {
            let class = ColoringClass::of(&partition);
            assert_eq!(class.partition.check(), Ok(()));
            for _ in 0..4 {
                let moved = partition.image(&random_isometry(length(n), &mut random));
                assert_eq!(ColoringClass::of(&moved), class);
                let code = &moved.codes()[random.usize(..moved.codes().len())];
                let code_moved = code.image(&random_isometry(length(n), &mut random));
                assert_eq!(
                    CodeClass::of(length(n), code.words()),
                    CodeClass::of(length(n), code_moved.words())
                );
            }
        }
    }
}

#[test]
fn groups_equal_those_found_by_brute_force() {
    let mut random = Rng::with_seed(2);
    for n in 4..=6 {
        let everything = whole_group(length(n));
        let assert_group = |generators: &[_], order: u64, fixes: &dyn Fn(&_) -> bool| {
            let mut expected: Vec<_> = everything.iter().copied().filter(fixes).collect();
            expected.sort_unstable();
            assert_eq!(order, expected.len() as u64);
            assert_eq!(Group::generate(generators, usize::MAX).unwrap().elements(), expected);
        };
        for class in classify(n, 1, &mut |unit| run(&ENGINE, unit)).codes() {
            let code = class.code.image(&random_isometry(length(n), &mut random));
            let labeling = label_code(length(n), code.words());
            assert_group(&labeling.generators, labeling.group_order, &|g| code.is_fixed_by(g));
        }
        let random_ones: Vec<Partition> =
            (0..5).map(|_| random_partition(length(n), &mut random)).collect();
        for partition in symmetric_partitions(n).into_iter().chain(random_ones) {
            let labeling = label_partition(&partition);
            assert_group(&labeling.generators, labeling.group_order, &|g| partition.is_fixed_by(g));
        }
    }
}
