//! One engine and one Best code for all the tests, since their tables take a second to build.

use qcolor_common::code::Code;
use qcolor_common::word::Length;
use qcolor_common::work::nine_cube::{
    Finish, Goal, NineCubeItem, NineCubeUnit, Overlap, PackUnit, PairCensus, Target,
};
use qcolor_common::work::{Findings, Item, Unit};
use qcolor_engine::nine_cube::Outline;
use qcolor_engine::{Backend, Engine};
use qcolor_reference::nine_cube::{Copies, Packing};
use std::collections::BTreeSet;
use std::sync::LazyLock;

pub static ENGINE: LazyLock<Engine> = LazyLock::new(|| Engine::new(Backend::detect()));
pub static COPIES: LazyLock<Copies> = LazyLock::new(|| Copies::of(&best()));

/// The Best code as Conway and Sloane construct it: the Gray map of the cyclic shifts of
/// (c − d, b, c, d, b + c) over Z4 with b, c, d = ±1. It is translated to hold the word 0.
pub fn best() -> Code {
    let mut words = Vec::new();
    for signs in 0..8 {
        let [b, c, d] = [0, 1, 2].map(|bit| 1 + 2 * (signs >> bit & 1));
        let digits = [4 + c - d, b, c, d, b + c].map(|digit: u16| (digit % 4) ^ ((digit % 4) >> 1));
        words.extend((0..5).map(|by| (0..5).fold(0, |word, i| word << 2 | digits[(i + by) % 5])));
    }
    let code: Code = words.iter().map(|word| word ^ words[0]).collect();
    code.check(Length::TEN).unwrap();
    code
}

pub fn target(full: usize, large: usize) -> Target {
    Target { full, large, doubled: false }
}

/// A unit that lists the packings of its targets for 13 colors.
pub fn listing(overlap: Overlap, rank: u32, targets: &[Target]) -> PackUnit {
    let goal = Goal {
        colors: 13,
        targets: targets.to_vec(),
        opposite_centers: false,
        finish: Finish::List,
    };
    PackUnit::new(best(), overlap, rank, goal)
}

/// The part of a unit below one third code.
pub fn below(unit: &PackUnit, third: u32) -> PackUnit {
    PackUnit { from: third, to: third + 1, ..unit.clone() }
}

pub fn outline(unit: &PackUnit) -> Outline {
    Outline::of(unit, &ENGINE).unwrap()
}

pub fn wrapped(unit: &PackUnit) -> Unit {
    Unit::NineCube(NineCubeUnit::Pack(unit.clone()))
}

/// Runs a unit and all that it hands back. Also gives the number of units.
pub fn run_stopping(unit: Unit, mut should_stop: impl FnMut(u64) -> bool) -> (Findings, usize) {
    let (mut findings, mut units) = (Findings::default(), 0);
    let mut waiting = vec![unit];
    while let Some(unit) = waiting.pop() {
        let outcome = ENGINE.run(&unit, &mut should_stop).unwrap();
        findings.merge(outcome.findings);
        waiting.extend(outcome.remaining.into_iter().map(|rest| rest.unit));
        units += 1;
    }
    (findings, units)
}

pub fn run(unit: &PackUnit) -> Findings {
    run_stopping(wrapped(unit), |_| false).0
}

pub fn item_of(unit: NineCubeUnit) -> NineCubeItem {
    match run_stopping(Unit::NineCube(unit), |_| false).0.items.pop_first() {
        Some(Item::NineCube(item)) => item,
        other => panic!("{other:?}"),
    }
}

pub fn census(overlap: Overlap) -> &'static PairCensus {
    static CENSUSES: LazyLock<[NineCubeItem; 2]> = LazyLock::new(|| {
        [Overlap::Disjoint, Overlap::OneWord]
            .map(|overlap| item_of(NineCubeUnit::Pairs { best: best(), overlap }))
    });
    let NineCubeItem::Pairs(census) = &CENSUSES[overlap as usize] else { panic!() };
    census
}

pub fn packings(unit: &PackUnit) -> BTreeSet<Packing> {
    let packing = |item| match item {
        Item::NineCube(NineCubeItem::Packing(codes)) => codes,
        other => panic!("{other:?}"),
    };
    run(unit).items.into_iter().map(packing).collect()
}

/// The three codes at the top of a subtree, and the candidates that may join them.
pub fn subtree(outline: &Outline, third: u32) -> (Vec<Code>, Vec<&Code>) {
    let (code, first_candidate) = &outline.thirds[third as usize];
    let top = [&outline.pair[..], std::slice::from_ref(code)].concat();
    (top, outline.candidates[*first_candidate..].iter().collect())
}
