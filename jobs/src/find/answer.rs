//! The best coloring that a search has, once the independent check has passed it.

use super::constructions::{Construction, unit_columns};
use super::history::FinishedTask;
use super::route::Route;
use super::strategy::Strategy;
use qcolor_common::work::find::{
    Candidate, Graph, Problem, Ranked, SyndromeCandidate, SyndromeGraph,
};
use qcolor_formats::{AnyColoring, SyndromeColoring};

/// A coloring, perhaps partial, in which no two neighbors have one color.
#[derive(Clone, Debug)]
pub(crate) struct Best {
    /// It is by words if the search can list them, and otherwise by syndromes.
    pub coloring: AnyColoring,
    /// The words that have a color.
    pub covered: usize,
    /// How it came about, as a phrase.
    pub method: String,
    /// The order of the group that a search found it under. Its whole group may be larger.
    pub group_order: Option<usize>,
}

/// The best coloring, and whether one that claims to be better failed the check.
pub(super) struct Answer {
    pub best: Option<Best>,
    pub has_false_claim: bool,
}

impl Answer {
    /// Takes the first of the colorings that cover the most, or else the one that needs no search.
    pub fn of(problem: Problem, strategy: &Strategy, tasks: &[FinishedTask]) -> Self {
        let mut tasks: Vec<&FinishedTask> = tasks.iter().filter(|t| t.coverage() > 0.0).collect();
        tasks.sort_by(|a, b| b.coverage().total_cmp(&a.coverage()));
        let first_true = tasks
            .iter()
            .enumerate()
            .find_map(|(place, task)| Some((place, Best::of_task(problem, task)?)));
        let has_false_claim = first_true.as_ref().map_or(tasks.len(), |(place, _)| *place) > 0;
        let found = first_true.map(|(_, best)| best);
        if found.as_ref().is_some_and(Best::is_complete) {
            return Self { best: found, has_false_claim };
        }
        let constructed = match strategy {
            Strategy::Construct(route, construction) => Best::constructed(route, construction),
            // The first colors of first fit are the partial coloring to beat.
            Strategy::Search(_) => {
                let route = &Route::all(problem)[0];
                let all = Construction::all(problem.graph, route.spare_bits());
                all.first().and_then(|first_fit| Best::constructed(route, first_fit))
            }
            Strategy::RuledOut(_) | Strategy::OutOfReach => None,
        };
        let best = constructed.into_iter().chain(found).max_by_key(|best| best.covered);
        Self { best, has_false_claim }
    }
}

impl Best {
    pub fn is_complete(&self) -> bool {
        self.covered == 1 << self.coloring.dimension()
    }

    fn of_task(problem: Problem, task: &FinishedTask) -> Option<Self> {
        let solved = task.unit.problem;
        let route = Route::all(problem).into_iter().find(|route| route.follows_from(solved))?;
        let (table, group_order, vertices) = match task.best.first() {
            Some(best) => (best.checked(solved)?, best.group_order, "words"),
            None => {
                let best = task.best_on_syndromes.first()?;
                (best.checked(solved)?, best.candidate.group_order, "syndromes")
            }
        };
        // A name such as Q_8² would read as a statement about the coloring, in the same JSON.
        let source = format!("a search on the {vertices} of the {}-cube", table.dimension());
        let best = Self::by_route(&route, &table, &source)?;
        Some(Self { group_order: Some(group_order.into()), ..best })
    }

    fn constructed(route: &Route, construction: &Construction) -> Option<Self> {
        Self::by_route(route, &construction.coloring(route.smaller().colors), construction.name())
    }

    /// Follows a route, and checks the result in the form in which it is shown.
    fn by_route(route: &Route, start: &SyndromeColoring, source: &str) -> Option<Self> {
        let (table, Problem { graph, colors }) = (route.follow(start)?, route.problem());
        let sizes = table.sizes();
        let (coloring, is_proper) = if graph.is_listed() {
            let words = table.expand().ok()?;
            let is_proper = words.clash().is_none();
            (AnyColoring::Words(words), is_proper)
        } else {
            let is_proper = table.clash().ok()?.is_none();
            (AnyColoring::Syndromes(table), is_proper)
        };
        let shortened = if route.shortens(start.dimension()) { ", shortened" } else { "" };
        let method = route.describe(source) + shortened;
        let fits = sizes.len() <= colors && coloring.dimension() == graph.dimension();
        let best = Self { coloring, covered: sizes.iter().sum(), method, group_order: None };
        (is_proper && fits).then_some(best)
    }
}

/// A partial coloring that a worker hands in.
pub(super) trait Claim: Ranked {
    /// Writes it out as a table, or returns `None` if it is not what it claims to be. The check is
    /// that of `verify`, which shares no code with the search.
    fn checked(&self, problem: Problem) -> Option<SyndromeColoring>;
}

impl Claim for Candidate {
    fn checked(&self, problem: Problem) -> Option<SyndromeColoring> {
        let graph = Some(problem.graph).filter(|graph| graph.is_listed())?;
        checked_table(problem, graph, unit_columns(graph.dimension()), self)
    }
}

impl Claim for SyndromeCandidate {
    fn checked(&self, problem: Problem) -> Option<SyndromeColoring> {
        let graph = SyndromeGraph::new(self.columns.clone(), problem.graph.power())?;
        let columns = self.columns.iter().map(|&column| column.into()).collect();
        checked_table(problem, &graph, columns, &self.candidate)
    }
}

fn checked_table<G: Graph>(
    problem: Problem,
    graph: G,
    columns: Vec<u32>,
    candidate: &Candidate<G::Symmetry>,
) -> Option<SyndromeColoring> {
    let codes = candidate.coloring.expand(graph)?;
    let mut colors = vec![None; graph.vertex_count()];
    for (code, color) in codes.iter().zip(0..) {
        code.iter().for_each(|&vertex| colors[usize::from(vertex)] = Some(color));
    }
    let is_as_claimed =
        colors.iter().flatten().count() == candidate.covered() && codes.len() <= problem.colors;
    let table = SyndromeColoring::new(problem.graph.power(), columns, colors).ok()?;
    (is_as_claimed && table.clash().ok()?.is_none()).then_some(table)
}
