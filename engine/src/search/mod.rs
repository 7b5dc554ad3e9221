//! The search of one pair (C, H): pack orbits of the largest codes, then color what is left.
//!
//! Everything is generic over `W`, the 64-bit limbs in a set of points, and `P`, the planes in
//! which the holes of a candidate are counted.

mod branch;
mod candidates;
mod columns;
mod finish;
mod holes;
mod list;
mod pack;
mod points;
mod roots;

use crate::cache::{Cache, Footprint, MIB};
use crate::orbits::{Orbits, Shapes};
use crate::rules::Rule;
use crate::run::Run;
use crate::walk::Walk;
use crate::{Engine, UnitError, validate};
use branch::Brancher;
use candidates::Candidates;
use columns::Columns;
use finish::Finisher;
use pack::Packer;
use points::Points;
use qcolor_common::code::Code;
use qcolor_common::group::Group;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::Length;
use qcolor_common::work::{Branches, SearchUnit, Unit};
use roots::Roots;
use std::sync::Arc;

/// Bounds the memory of the table of shapes. No job within the limits of a job file comes near it.
const MAX_SHAPES: usize = 200_000;

/// The length, and a code from each class.
type Classes = (Length, Vec<Code>);

/// What units share: by the classes of large codes, by H, and by pair.
pub(crate) struct Tables {
    shapes: Cache<Classes, Result<Arc<Shapes>, UnitError>>,
    orbits: Cache<(Classes, Vec<Isometry>), Orbits>,
    pairs: Cache<SearchUnit, Result<Box<dyn Searchable>, UnitError>>,
}

impl Default for Tables {
    fn default() -> Self {
        Self {
            shapes: Cache::new(32 * MIB),
            orbits: Cache::new(32 * MIB),
            pairs: Cache::new(160 * MIB),
        }
    }
}

/// A pair, checked and in the terms of the search.
struct Problem {
    fixed: Code,
    group: Group,
    points: Points,
    shapes: Arc<Shapes>,
    large_size: usize,
    large_codes: usize,
    /// Ascending.
    small_sizes: Vec<usize>,
    small_words: usize,
}

impl Problem {
    fn new(unit: &SearchUnit, tables: &Tables) -> Result<Self, UnitError> {
        let (length, fixed) = (unit.length, unit.pair.code.clone());
        validate::code(length, &fixed)?;
        let group = validate::subgroup(length, &unit.pair.generators)?;
        validate::require(
            group.generators().iter().all(|h| fixed.is_fixed_by(h)),
            "H does not fix C",
        )?;
        let total = unit.sizes.iter().fold(fixed.size(), |total, &size| total.saturating_add(size));
        let sizes_fit =
            total == length.word_count() && unit.sizes.is_sorted() && !unit.sizes.contains(&0);
        validate::require(sizes_fit, "the sizes are not those of a partition")?;
        let large_size = unit.sizes[unit.sizes.len() - 1];
        for code in &unit.large_codes {
            validate::code(length, code)?;
            validate::require(code.size() == large_size, "a large code has another size")?;
        }

        let shapes = tables.shapes.get((length, unit.large_codes.clone()), || {
            let shapes =
                Shapes::of(length, large_size, &unit.large_codes, MAX_SHAPES).map(Arc::new);
            shapes.ok_or_else(|| {
                UnitError(format!("the codes of size {large_size} are too many to pack"))
            })
        });
        let small_sizes: Vec<usize> =
            unit.sizes.iter().copied().filter(|&size| size < large_size).collect();
        Ok(Self {
            points: Points::new(length, &fixed, &group),
            shapes: Result::clone(&shapes)?,
            large_codes: unit.sizes.len() - small_sizes.len(),
            small_words: small_sizes.iter().sum(),
            fixed,
            group,
            large_size,
            small_sizes,
        })
    }

    /// How many codes miss each clique, if there are enough codes to cover one.
    fn allowed_holes(&self) -> Option<usize> {
        (1 + self.large_codes + self.small_sizes.len()).checked_sub(self.points.length.get())
    }
}

pub(crate) fn search(unit: &SearchUnit, engine: &Engine, run: &mut Run) -> Result<(), UnitError> {
    let whole = SearchUnit { branches: Branches::ALL, ..unit.clone() };
    let prepared = engine.search_tables.pairs.get(whole, || prepare(unit, engine));
    let unit_for = |branches| Unit::Search(SearchUnit { branches, ..unit.clone() });
    let walk = Walk::new(run, engine.rules, &unit.branches, &unit_for);
    let nodes = prepared.as_ref().as_ref().map_err(UnitError::clone)?.search(engine, walk);
    run.findings().add(SearchUnit::NODES, nodes);
    Ok(())
}

impl Engine {
    /// Builds the tables that all pairs with this unit's H share, so that they can be timed apart.
    pub fn prepare_group(&self, unit: &SearchUnit) -> Result<(), UnitError> {
        orbits_of(&Problem::new(unit, &self.search_tables)?, unit, self);
        Ok(())
    }
}

fn orbits_of(problem: &Problem, unit: &SearchUnit, engine: &Engine) -> Arc<Orbits> {
    let key = ((unit.length, unit.large_codes.clone()), problem.group.elements().to_vec());
    let find = || Orbits::find(problem.shapes.clone(), &problem.group, engine.backend);
    engine.search_tables.orbits.get(key, find)
}

/// Picks the narrowest layout that holds the pair.
fn prepare(unit: &SearchUnit, engine: &Engine) -> Result<Box<dyn Searchable>, UnitError> {
    let problem = Problem::new(unit, &engine.search_tables)?;
    let orbits = orbits_of(&problem, unit, engine);
    let long_orbits = problem.group.order() > 2;
    // An exact cover by long orbits is so shallow that finding their holes costs more than it saves.
    let shallow = long_orbits && problem.small_sizes.is_empty();
    let prepare = match problem.points.len().div_ceil(64) {
        ..=1 if shallow => Prepared::<1, 0>::boxed,
        ..=1 => Prepared::<1, 4>::boxed,
        2 if shallow => Prepared::<2, 0>::boxed,
        2 if long_orbits => Prepared::<2, 4>::boxed,
        2 => Prepared::<2, 2>::boxed,
        3 | 4 => Prepared::<4, 2>::boxed,
        _ => Prepared::<8, 1>::boxed,
    };
    prepare(problem, &orbits, engine)
}

/// A prepared pair of any layout.
trait Searchable: Send + Sync {
    /// Searches the part of the tree that `walk` says, and returns the number of nodes.
    fn search(&self, engine: &Engine, walk: Walk) -> u64;
    fn bytes(&self) -> usize;
}

impl Footprint for Box<dyn Searchable> {
    fn bytes(&self) -> usize {
        self.as_ref().bytes()
    }
}

/// The root of a pair's tree, which all its units share.
struct Prepared<const W: usize, const P: usize> {
    problem: Problem,
    candidates: Candidates<W, P>,
    columns: Columns<W, P>,
    roots: Roots,
}

impl<const W: usize, const P: usize> Prepared<W, P> {
    fn boxed(
        problem: Problem,
        orbits: &Orbits,
        engine: &Engine,
    ) -> Result<Box<dyn Searchable>, UnitError> {
        engine.backend.vectorize(
            #[inline(always)]
            || {
                let candidates = Candidates::<W, P>::new(&problem, orbits, engine)?;
                let brancher =
                    Brancher { problem: &problem, candidates: &candidates, rules: engine.rules };
                let (node, list) = (brancher.root(), &candidates.list);
                let mut branching_set = Vec::new();
                if !brancher.is_out_of_reach(node.free, list.reach(Default::default())) {
                    brancher.choose(&node, list, &mut branching_set);
                }
                let mut roots = Roots::new(&brancher, &branching_set);
                let mut columns = Columns::default();
                if roots.len() > 0 {
                    columns.build(list, &candidates.holes, engine.rules.has(Rule::SkipBlocks));
                    roots.order(&brancher, &columns);
                }
                Ok(Box::new(Self { problem, candidates, columns, roots }) as _)
            },
        )
    }
}

impl<const W: usize, const P: usize> Searchable for Prepared<W, P> {
    fn search(&self, engine: &Engine, walk: Walk) -> u64 {
        walk.run.witness(self.candidates.list.len() as u64);
        let mut packer = Packer {
            brancher: Brancher {
                problem: &self.problem,
                candidates: &self.candidates,
                rules: engine.rules,
            },
            roots: &self.roots,
            backend: engine.backend,
            finisher: Finisher::new(&self.problem, engine),
            walk,
            chosen: Vec::new(),
            root: 0,
            nodes: 0,
        };
        packer.search(&self.columns);
        packer.nodes
    }

    fn bytes(&self) -> usize {
        self.candidates.bytes() + self.columns.bytes()
    }
}
