//! Packing Best codes below a root, in the order of its candidates.

use super::columns::{BLOCK, Lane, all_places, common_members, descending};
use super::finish::Finisher;
use super::graph::Graph;
use super::opposite;
use super::root::{Candidate, Root, Third};
use super::space::{Packed, holes_of};
use super::thresholds::{MAX_CODES, Thresholds};
use crate::support::backend::Backend;
use crate::support::context::Context;
use crate::support::error::UnitError;
use crate::support::rules::Rule;
use crate::support::run::Run;
use crate::support::simd::{Simd, vectorized, with_simd};
use crate::support::walk::Walk;
use crate::support::words::WordSet;
use qcolor_common::work::nine_cube::{
    Finish, NineCubeCounter, NineCubeUnit, Objective, PackUnit, Target,
};
use qcolor_common::work::{Count, Unit};

/// What a node costs in roughly nanoseconds, and what building a graph or finishing a packing does.
/// These set the pace of the polls, and so they belong to the search order.
const NODE_WORK: usize = 50;
const TABLE_WORK: usize = 12_000;

/// A search for one coloring gives up after this much work, so that a fault cannot make it endless.
/// The search in the job `nine-cube` needs a small part of that.
const MAX_WORK_FOR_ONE_COLORING: u64 = 20_000_000;

/// A vertex that has been chosen, and those chosen before it.
#[derive(Clone, Copy)]
struct Choice<'a> {
    vertex: usize,
    /// The list that it was taken from.
    among: &'a [Lane],
    earlier: Option<&'a Choice<'a>>,
}

/// A packing: the three codes at the top, and the choices.
#[derive(Clone, Copy)]
struct Node<'a> {
    last: Option<&'a Choice<'a>>,
    /// The number of its codes of size 40.
    full: usize,
    /// The vertices that may come next.
    list: &'a [Lane],
}

impl<'a> Node<'a> {
    /// Goes through the choices, from the latest to the earliest.
    #[inline(always)]
    fn choices(&self) -> impl Iterator<Item = &'a Choice<'a>> + use<'a> {
        std::iter::successors(self.last, |choice| choice.earlier)
    }
}

/// The search below one third code.
struct Subtree<'a> {
    graph: &'a Graph<'a>,
    third: &'a Third,
    packed: Packed,
}

struct Packer<'a, 'w, 'r> {
    root: &'a Root,
    objective: &'a Objective,
    thresholds: Thresholds,
    finisher: Finisher<'a>,
    backend: Backend,
    walk: Walk<'w, 'r>,
    /// The count of triples, times [`Third::WHOLE`].
    triples: u128,
    reached: [u64; MAX_CODES + 1],
}

pub(super) fn search(unit: &PackUnit, context: &Context, run: &mut Run) -> Result<(), UnitError> {
    let (rules, backend, objective) = (context.rules, context.backend, &unit.objective);
    let thresholds = Thresholds::new(unit, rules)?;
    let root = &*Root::of(unit, context)?;
    let unit_for =
        |branches| Unit::NineCube(NineCubeUnit::Pack(PackUnit { branches, ..unit.clone() }));
    let mut walk = Walk::new(run, rules, &unit.branches, &unit_for);
    if objective.finish == Finish::ColorOne {
        walk = walk.in_one_piece(MAX_WORK_FOR_ONE_COLORING);
    }
    let finisher = Finisher::new(root, objective, backend);
    let mut packer = Packer {
        root,
        objective,
        thresholds,
        finisher,
        backend,
        walk,
        triples: 0,
        reached: [0; _],
    };
    packer.take_thirds(Packed::new(rules.has(Rule::Holes).then_some(objective.colors)));

    let findings = packer.walk.run.findings();
    packer.finisher.add_counts_to(findings);
    findings.add(NineCubeCounter::Triples, Count::fraction(packer.triples, Third::WHOLE));
    for (full, &count) in packer.reached.iter().enumerate() {
        findings.add(NineCubeCounter::Reached(full), count);
    }
    Ok(())
}

impl Packer<'_, '_, '_> {
    fn take_thirds(&mut self, no_codes: Packed) {
        let (root, backend, full) = (self.root, self.backend, self.thresholds.full_at_top);
        let pair = root.pair.iter().fold(no_codes, |all, code| all.with(code, &holes_of(code)));
        let (mut graph, needed) = (Graph::new(root), self.thresholds.needed_after_two());
        for third in &root.thirds[self.walk.open(root.thirds.len())] {
            let packed = pair.with(&third.code.set, &third.code.holes);
            let edges =
                with_simd!(backend, s => vectorized!(s, || graph.build(s, third, &packed, needed)));
            if self.walk.is_first_visit() {
                self.walk.run.witness(edges as u64);
                self.walk.spend(TABLE_WORK + NODE_WORK * graph.len());
                self.triples += u128::from(third.triples);
                self.reached[full] += 1;
                if self.objective.opposite_centers {
                    opposite::search(
                        root,
                        third,
                        &graph,
                        &packed,
                        self.objective,
                        backend,
                        self.walk.run,
                    );
                }
            }
            let top = Node { last: None, full, list: &all_places(graph.len()) };
            self.visit(&Subtree { graph: &graph, third, packed }, top);
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }

    fn visit(&mut self, tree: &Subtree, node: Node) {
        vectorized!(self.backend, || {
            let step = self.thresholds.steps[node.full];
            let length = common_members(node.list, node.list);
            let goes_on = length >= step.to_go_on;
            if self.walk.is_first_visit() {
                self.walk.run.witness(length as u64);
                self.walk.spend(NODE_WORK);
                if let Some(target) = step.target {
                    self.take(tree, &node, target);
                }
                if goes_on {
                    self.reached[node.full + 1] += length as u64;
                }
            }
            if goes_on {
                self.branch(tree, &node);
            }
        })
    }

    /// Visits the children that have enough vertices left. They are numbered as the candidates
    /// ascend, and so from the highest vertex down.
    #[inline(always)]
    fn branch(&mut self, tree: &Subtree, node: &Node) {
        let graph = tree.graph;
        let needed = self.thresholds.steps[node.full + 1].to_enter;
        let ours = self.walk.open(graph.len());
        for vertex in descending(node.list) {
            let (number, row) = (graph.len() - 1 - vertex, graph.row(vertex));
            if !ours.contains(&number) {
                continue;
            }
            let common = common_members(node.list, row);
            if node.last.is_none() && !graph.is_promising(vertex) {
                // A visit would find that no child has enough vertices left, and only count them.
                self.reached[node.full + 2] += if common >= needed { common as u64 } else { 0 };
                continue;
            }
            if common < needed {
                continue;
            }
            self.walk.skip_to(number);
            let choice = Choice { vertex, among: node.list, earlier: node.last };
            let child = Node { last: Some(&choice), full: node.full + 1, list: row };
            // A row is exact for the first choice. Two or more choices spend further holes.
            match node.last {
                None => self.visit(tree, child),
                Some(_) => {
                    self.visit(tree, Node { list: &tree.narrow(&child, node.list), ..child })
                }
            }
            if !self.walk.advance() {
                break;
            }
        }
        self.walk.close();
    }

    /// Finishes a packing that has the full codes of a target.
    #[inline(never)]
    fn take(&mut self, tree: &Subtree, node: &Node, target: Target) {
        if target.doubled && !self.is_doubled(tree, node) {
            return;
        }
        self.walk.spend(TABLE_WORK);
        let mut codes: Vec<WordSet> =
            node.choices().map(|c| tree.graph.code(c.vertex).set).collect();
        codes.push(tree.third.code.set);
        codes.reverse();
        let colored =
            self.finisher.finish(tree.third, &codes, &tree.packed_at(node), target, self.walk.run);
        if colored && self.objective.finish == Finish::ColorOne {
            self.walk.abandon();
        }
    }

    /// Whether each code after the pair can be the earlier of the two codes of a sunflower. The later
    /// one is then in the list that the earlier was taken from, and meets it in one word.
    fn is_doubled(&self, tree: &Subtree, node: &Node) -> bool {
        let graph = tree.graph;
        let touch = |a: &Candidate, b: &Candidate| (a.set & b.set).len() == 1;
        let has_petal = |choice: &Choice| {
            let mut later = descending(choice.among).filter(|&vertex| vertex < choice.vertex);
            later.any(|vertex| touch(graph.code(vertex), graph.code(choice.vertex)))
        };
        let after_third = &self.root.candidates[tree.third.first_candidate..];
        node.choices().all(has_petal) && after_third.iter().any(|c| touch(c, &tree.third.code))
    }
}

impl Subtree<'_> {
    #[inline(always)]
    fn packed_at(&self, node: &Node) -> Packed {
        let mut packed = self.packed;
        for choice in node.choices() {
            let code = self.graph.code(choice.vertex);
            debug_assert!(!code.set.meets(&packed.covered) && !code.holes.meets(&packed.spent()));
            packed = packed.with(&code.set, &code.holes);
        }
        packed
    }

    /// The vertices of the node's list and of `among` that have no spent hole.
    #[inline(always)]
    fn narrow(&self, node: &Node, among: &[Lane]) -> Vec<Lane> {
        let spent = self.packed_at(node).spent();
        let mut list: Vec<Lane> = among.iter().zip(node.list).map(|(a, b)| *a & *b).collect();
        for (block, lane) in list.iter_mut().enumerate() {
            for place in lane.iter() {
                if self.graph.code(block * BLOCK + place).holes.meets(&spent) {
                    lane.remove(place);
                }
            }
        }
        list
    }
}
