//! The stages that list the pairs (C, H) of each case and search them.

use super::{limits, work_guess};
use crate::codes;
use crate::stage::{Results, Stage, StageId};
use qcolor_common::case::{Case, FixedCode};
use qcolor_common::code::Code;
use qcolor_common::job_source::Part;
use qcolor_common::plan::{StageError, Task};
use qcolor_common::work::{Branches, Keep, Pair, PairsUnit, SearchUnit};

pub(super) const PAIRS: StageId<PairsUnit> = StageId::new("pairs", "pairs");
pub(super) const SEARCH: StageId<SearchUnit> = StageId::new("search", "search");

const CODES_PER_TASK: usize = 64;

/// A case needs all its large codes, and the fixed codes whose groups have room for some H.
pub(super) fn codes_needed(case: &Case) -> Vec<Keep> {
    let of_size = |size, min_group_order| Keep { min_size: size, max_size: size, min_group_order };
    let least_order = case.symmetry.orders().first().copied();
    let mut needs = vec![match case.colors() {
        Some(_) => Keep {
            max_size: case.length.word_count(),
            ..of_size(limits::known_greatest_size(case.length), 1)
        },
        None => of_size(case.large_size(), 1),
    }];
    if let FixedCode::EveryClass { size, .. } = case.fixed {
        needs.push(of_size(size, least_order.unwrap_or(1) as u64));
    }
    needs
}

fn codes_of_size(earlier: Results, case: &Case, size: usize) -> Vec<Code> {
    let codes = codes::classes(earlier, case.length).map(|class| &class.code);
    codes.filter(|code| code.size() == size).cloned().collect()
}

/// The classes that the search packs. With any sizes, those of the greatest size that was found.
fn large_codes(earlier: Results, case: &Case) -> Vec<Code> {
    let sizes = codes::classes(earlier, case.length).map(|class| class.code.size());
    let size = if case.colors().is_some() { sizes.max() } else { Some(case.large_size()) };
    size.map_or_else(Vec::new, |size| codes_of_size(earlier, case, size))
}

pub(super) struct ListPairs(pub Vec<Case>);

impl Stage for ListPairs {
    type Unit = PairsUnit;

    fn id(&self) -> StageId<PairsUnit> {
        PAIRS
    }

    fn weight(&self) -> f64 {
        0.05
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<PairsUnit>>, StageError> {
        let mut tasks = Vec::new();
        for (case_number, case) in self.0.iter().enumerate() {
            let codes = match &case.fixed {
                FixedCode::None => vec![Code::default()],
                FixedCode::Given(code) => vec![code.clone()],
                FixedCode::EveryClass { size, .. } => codes_of_size(earlier, case, *size),
            };
            tasks.extend(codes.chunks(CODES_PER_TASK).map(|codes| Task {
                unit: PairsUnit { case_number, case: case.clone(), codes: codes.to_vec() },
                weight: codes.len() as f64,
            }));
        }
        Ok(tasks)
    }
}

pub(super) struct SearchPairs {
    pub cases: Vec<Case>,
    pub part: Option<Part>,
}

impl Stage for SearchPairs {
    type Unit = SearchUnit;

    fn id(&self) -> StageId<SearchUnit> {
        SEARCH
    }

    fn weight(&self) -> f64 {
        let parts = self.part.map_or(1, |part| part.count);
        self.cases.iter().map(work_guess::for_case).sum::<f64>() / f64::from(parts)
    }

    fn tasks(&self, earlier: Results) -> Result<Vec<Task<SearchUnit>>, StageError> {
        let large_codes: Vec<Vec<Code>> =
            self.cases.iter().map(|case| large_codes(earlier, case)).collect();
        let mut units = Vec::new();
        for task in earlier.of(&PAIRS).tasks {
            let PairsUnit { case_number, case, .. } = task.unit;
            units.extend(task.items::<Pair>().map(|pair| SearchUnit {
                case_number: *case_number,
                length: case.length,
                pair: pair.clone(),
                sizes: case.other_sizes(),
                large_codes: large_codes.get(*case_number).cloned().unwrap_or_default(),
                branches: Branches::ALL,
            }));
        }
        // Parts are dealt from this order, which rests on no guess and so is the same in every release.
        units.sort_by(|a, b| (&a.pair, a.case_number).cmp(&(&b.pair, b.case_number)));
        let Part { index, count } = self.part.unwrap_or(Part { index: 1, count: 1 });
        let units = units.into_iter().skip(index as usize - 1).step_by(count as usize);

        // The cheapest go first. Among the quick ones, keeping those of one H together matters more.
        let mut tasks: Vec<Task<_>> =
            units.map(|unit| Task { weight: work_guess::for_pair(&unit), unit }).collect();
        tasks.sort_by(|a, b| {
            a.weight.max(work_guess::QUICK).total_cmp(&b.weight.max(work_guess::QUICK))
        });
        Ok(tasks)
    }
}
