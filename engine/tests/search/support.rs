//! Runs units to the end, with no coordinator.

use qcolor_common::case::{Case, FixedCode};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Code;
use qcolor_common::isometry::Isometry;
use qcolor_common::job_source::JobSource;
use qcolor_common::word::Length;
use qcolor_common::work::{
    Branches, CodesUnit, Counter, Findings, Keep, PairsUnit, SearchCounter, SearchUnit, Unit,
};
use qcolor_engine::{AtPoll, Backend, Engine};
use qcolor_jobs::Job;
use qcolor_jobs::colorings::Colorings;
use qcolor_reference::codes::Images;
use std::collections::BTreeMap;
use std::sync::LazyLock;

pub static ENGINE: LazyLock<Engine> = LazyLock::new(|| Engine::new(Backend::detect()));

/// All the labeled codes of length 9 and size 20, for the plain searches.
pub static IMAGES: LazyLock<BTreeMap<usize, Images>> = LazyLock::new(|| {
    BTreeMap::from([(20, Images::of(Length::NINE, &representatives(Length::NINE, 20)))])
});

pub fn length(length: usize) -> Length {
    Length::new(length).unwrap()
}

/// Runs a unit and all that it hands back, stopping wherever `stop` says.
pub fn run_split(engine: &Engine, unit: Unit, stop: &mut dyn FnMut(u64) -> bool) -> Findings {
    let at_poll = |poll| if stop(poll) { AtPoll::Split } else { AtPoll::GoOn };
    let mut findings = engine.run_to_end(&unit, at_poll).unwrap().unwrap();
    // The one counter that depends on rules and splits.
    findings.counts.remove(&SearchCounter::Nodes.stored_name());
    findings
}

pub fn run(engine: &Engine, unit: Unit) -> Findings {
    run_split(engine, unit, &mut |_| false)
}

/// Classifies the codes of at least a size, with `run` for each unit.
pub fn classify(n: usize, min_size: usize, run: &mut dyn FnMut(Unit) -> Findings) -> Findings {
    let halves: Vec<Option<Code>> = match n {
        4 => vec![None],
        _ => classify(n - 1, min_size.div_ceil(2), run)
            .codes()
            .map(|class| Some(class.code.clone()))
            .collect(),
    };
    let keep = vec![Keep { min_size, max_size: usize::MAX, min_group_order: 1 }];
    let mut findings = Findings::default();
    for half in halves {
        let unit = CodesUnit {
            length: length(n),
            half,
            min_size,
            keep: keep.clone(),
            branches: Branches::ALL,
        };
        findings.merge(run(Unit::Codes(unit)));
    }
    findings
}

pub fn representatives(length: Length, size: usize) -> Vec<Code> {
    let classes = classify(length.get(), size, &mut |unit| run(&ENGINE, unit));
    classes.codes().map(|class| class.code.clone()).filter(|code| code.size() == size).collect()
}

/// A case, from the values of its keys in a job file.
pub fn case(length: usize, sizes: &str, fixed_code: &str, group: &str) -> Case {
    let toml = format!(
        "name = 'test'\nlength = {length}\n[[case]]\nsizes = '{sizes}'\nfixed_code = {{ {fixed_code} }}\ngroup = {{ {group} }}"
    );
    Job::parse(JobSource { toml, part: None }).unwrap().as_kind::<Colorings>().unwrap().cases[0]
        .clone()
}

pub fn search_units(case: &Case) -> Vec<SearchUnit> {
    let codes = match &case.fixed {
        FixedCode::Given(code) => vec![code.clone()],
        fixed => representatives(case.length, fixed.size()),
    };
    let pairs = run(&ENGINE, Unit::Pairs(PairsUnit { case_number: 0, case: case.clone(), codes }));
    let large_codes = representatives(case.length, case.large_size());
    let unit = |pair| SearchUnit {
        case_number: 0,
        length: case.length,
        pair,
        sizes: case.other_sizes(),
        large_codes: large_codes.clone(),
        branches: Branches::ALL,
    };
    pairs.pairs().cloned().map(unit).collect()
}

pub fn classes(case: &Case) -> Vec<ColoringClass> {
    let mut findings = Findings::default();
    search_units(case)
        .into_iter()
        .for_each(|unit| findings.merge(run(&ENGINE, Unit::Search(unit))));
    findings.colorings().cloned().collect()
}

pub fn random_isometry(length: Length, random: &mut fastrand::Rng) -> Isometry {
    let mut targets: Vec<u8> = (0..length.get() as u8).collect();
    random.shuffle(&mut targets);
    Isometry::new(&targets, length.even_word(random.usize(..length.word_count())))
}
