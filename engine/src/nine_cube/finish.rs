//! Finishing a packing: add codes of size 39, and color the words that are left.

use super::classify;
use super::near::nearly_disjoint;
use super::recount::recount;
use super::root::{Candidate, Root, Third};
use super::space::{LENGTH, Packed, code_of};
use super::thresholds::MAX_CODES;
use crate::support::backend::Backend;
use crate::support::coloring::find_coloring;
use crate::support::run::Run;
use crate::support::words::WordSet;
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Partition;
use qcolor_common::work::nine_cube::{Finish, NineCubeCounter, NineCubeItem, Objective, Target};
use qcolor_common::work::{Findings, Item};

pub(super) struct Finisher<'a> {
    root: &'a Root,
    objective: &'a Objective,
    backend: Backend,
    /// The codes that follow the pair in the last packing. Each comes with the Best codes that share at
    /// most one word with the packing up to there. They are kept, as the next packing often begins alike.
    near: Vec<(WordSet, Vec<WordSet>)>,
    /// The counts for each number of full codes.
    counts: [TargetCounts; MAX_CODES + 1],
}

/// These are summed in machine integers. Each has the name of its counter.
#[derive(Clone, Copy, Default)]
struct TargetCounts {
    taken: u64,
    admitted: u64,
    enlarged: u64,
    colored: u64,
    refuted: u64,
}

/// The ways to enlarge one packing.
struct Enlarging<'a, 'r> {
    objective: &'a Objective,
    large: usize,
    codes: Vec<WordSet>,
    enlarged: u64,
    colored: u64,
    backend: Backend,
    run: &'a mut Run<'r>,
}

impl<'a> Finisher<'a> {
    pub fn new(root: &'a Root, objective: &'a Objective, backend: Backend) -> Self {
        Self { root, objective, backend, near: Vec::new(), counts: Default::default() }
    }

    /// Finishes the pair and `codes`, which begin with `third`. `packed` holds them all. Says whether
    /// a coloring came of it.
    pub fn finish(
        &mut self,
        third: &Third,
        codes: &[WordSet],
        packed: &Packed,
        target: Target,
        run: &mut Run,
    ) -> bool {
        let all = [&self.root.pair, codes].concat();
        let lacking =
            if all.len() < target.large { self.codes_of_size_39(codes, packed) } else { vec![] };
        debug_assert_eq!(all.iter().map(WordSet::len).sum::<usize>(), packed.covered.len());
        let (objective, large, backend) = (self.objective, target.large, self.backend);
        let mut ways =
            Enlarging { objective, large, codes: all, enlarged: 0, colored: 0, backend, run };
        ways.add_from(&lacking.iter().collect::<Vec<_>>(), packed);
        let Enlarging { codes: all, enlarged, colored, .. } = ways;
        run.witness(enlarged << 32 | lacking.len() as u64);
        let counts = &mut self.counts[target.full];
        counts.taken += 1;
        counts.admitted += lacking.len() as u64;
        counts.enlarged += enlarged;
        counts.colored += colored;
        match objective.finish {
            Finish::ColorAll => {
                counts.refuted += u64::from(colored == 0);
                if target.large == target.full {
                    let near = self.near_codes(codes).iter().copied();
                    let disjoint: Vec<_> = near.filter(|c| !c.meets(&packed.covered)).collect();
                    classify::record(self.root, third, &all, &disjoint, run.findings());
                }
            }
            Finish::Recount => {
                let partners = &self.root.classes.partners;
                let (admitted, ways) = recount(partners, &all, large, objective.colors);
                run.findings().add(NineCubeCounter::AdmittedPlainly(target.full), admitted);
                run.findings().add(NineCubeCounter::EnlargedPlainly(target.full), ways);
            }
            Finish::ColorOne | Finish::List => {}
        }
        colored > 0
    }

    pub fn add_counts_to(&self, findings: &mut Findings) {
        for (full, counts) in self.counts.iter().enumerate().filter(|(_, c)| c.taken > 0) {
            findings.add(NineCubeCounter::Taken(full), counts.taken);
            findings.add(NineCubeCounter::Admitted(full), counts.admitted);
            findings.add(NineCubeCounter::Enlarged(full), counts.enlarged);
            findings.add(NineCubeCounter::Colored(full), counts.colored);
            findings.add(NineCubeCounter::Refuted(full), counts.refuted);
        }
    }

    /// The codes of size 39 that can join. By Lemma 3 each is a Best code less one word, which lies
    /// in a full code.
    fn codes_of_size_39(&mut self, codes: &[WordSet], packed: &Packed) -> Vec<Candidate> {
        let touching = self.near_codes(codes).iter().filter(|best| best.meets(&packed.covered));
        let lacking = touching.map(|best| Candidate::new(*best & !packed.covered));
        lacking.filter(|code| !code.holes.meets(&packed.spent())).collect()
    }

    /// The Best codes that share at most one word with the pair and `codes`.
    fn near_codes(&mut self, codes: &[WordSet]) -> &[WordSet] {
        let kept = self.near.iter().zip(codes).take_while(|((old, _), new)| old == *new).count();
        self.near.truncate(kept);
        let mut covered = self.root.pair[0] | self.root.pair[1];
        for (depth, code) in codes.iter().enumerate() {
            covered |= *code;
            if depth >= kept {
                let near = match self.near.last() {
                    Some((_, near)) => nearly_disjoint(near, &covered, self.backend),
                    None => self.root.near(self.backend).with(code, self.backend),
                };
                self.near.push((*code, near));
            }
        }
        &self.near.last().expect("a packing has a third code").1
    }
}

impl Enlarging<'_, '_> {
    fn add_from(&mut self, list: &[&Candidate], packed: &Packed) {
        if self.codes.len() == self.large {
            return self.conclude(packed);
        }
        for (place, code) in list.iter().enumerate() {
            let packed = packed.with(&code.set, &code.holes);
            let fits = |c: &&Candidate| !c.set.meets(&code.set) && !c.holes.meets(&packed.spent());
            let later: Vec<_> = list[place + 1..].iter().copied().filter(fits).collect();
            self.codes.push(code.set);
            self.add_from(&later, &packed);
            self.codes.pop();
        }
    }

    fn conclude(&mut self, packed: &Packed) {
        self.enlarged += 1;
        match self.objective.finish {
            Finish::ColorAll | Finish::ColorOne => self.color_rest(packed),
            Finish::List => list_packing(&self.codes, self.run),
            Finish::Recount => {}
        }
    }

    fn color_rest(&mut self, packed: &Packed) {
        let colors = self.objective.colors - self.large;
        if let Some(small) = find_coloring(LENGTH, !packed.covered, colors, self.backend) {
            self.colored += 1;
            // One coloring for each packing keeps the outcome small. The rest are counted.
            if self.colored == 1 {
                let coloring = Partition::new(LENGTH, self.codes.iter().chain(&small).map(code_of));
                self.run.findings().items.insert(Item::Coloring(ColoringClass::of(&coloring)));
            }
        }
    }
}

pub(super) fn list_packing(codes: &[WordSet], run: &mut Run) {
    let mut codes: Vec<_> = codes.iter().map(code_of).collect();
    codes.sort_unstable();
    run.findings().items.insert(Item::NineCube(NineCubeItem::Packing(codes)));
}
