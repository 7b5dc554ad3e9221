//! The known answers that a worker checks before it starts.
//!
//! These are not unit tests, because a unit test that runs a unit has the whole engine compiled twice.

use qcolor_common::group::Group;
use qcolor_common::work::Unit;
use qcolor_engine::hooks::{KnownAnswer, known_answers};
use qcolor_engine::{Backend, Engine, SelfTestError};
use qcolor_reference::algorithm_1::Search;
use qcolor_reference::codes::Images;

#[test]
fn the_known_count_of_partitions_is_that_of_the_papers_algorithm() {
    let [_, KnownAnswer { unit: Unit::Search(unit), count, .. }] = known_answers() else {
        panic!("the second answer is that of a pair")
    };
    let group = Group::generate(&unit.pair.generators, usize::MAX).unwrap();
    let images = [(16, Images::of(unit.length, &unit.large_codes))].into();
    let search = Search { length: unit.length, group: group.elements(), images: &images };
    assert_eq!(search.count(std::slice::from_ref(&unit.pair.code), &unit.sizes), count);
}

#[test]
fn any_other_count_fails_on_either_backend() {
    for engine in [Backend::detect(), Backend::PORTABLE].map(Engine::new) {
        engine.self_test().unwrap();
        for mut answer in known_answers() {
            answer.count += 1;
            let error = answer.check(&engine);
            assert!(matches!(error, Err(SelfTestError::WrongCount { .. })), "{error:?}");
        }
    }
}
