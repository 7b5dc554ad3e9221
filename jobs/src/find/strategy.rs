//! Decides how to answer a problem: by a bound, by a construction, or by which searches.

use super::bounds::known::{REACHED, Way};
use super::bounds::lower::{LowerBound, why_impossible};
use super::constructions::Construction;
use super::route::Route;
use qcolor_common::work::find::{CubePower, MAX_SYNDROME_BITS, Problem};

/// From this dimension on, the search on syndromes does better than that on words.
const MIN_DIMENSION_FOR_SYNDROMES: usize = 13;

/// A problem whose solution answers the question, and the way to search for one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Approach {
    pub problem: Problem,
    pub way: Way,
}

pub(super) enum Strategy {
    /// A known bound says that there is no coloring. This is the argument.
    RuledOut(String),
    Construct(Route, Construction),
    /// The tries are spread over these approaches. There is at least one.
    Search(Vec<Approach>),
    /// No construction has so few colors, and the graph is too large for every search.
    OutOfReach,
}

impl Strategy {
    pub fn of(problem: Problem, ignores_bounds: bool) -> Self {
        if let Some(argument) = why_impossible(problem).filter(|_| !ignores_bounds) {
            return Self::RuledOut(argument);
        }
        let routes = Route::all(problem);
        for route in &routes {
            let Problem { graph, colors } = route.smaller();
            let all = Construction::all(graph, route.spare_bits().min(colors.ilog2()));
            if let Some(construction) = all.into_iter().find(|one| one.colors() <= colors) {
                return Self::Construct(route.clone(), construction);
            }
        }
        // A search that is known to succeed gets all the tries, and all the colors that it may use.
        for reached in &REACHED {
            if let Some(route) = routes.iter().find(|route| route.is_served_by(reached)) {
                // The search by translates takes whatever length its codes give.
                let problem = match reached.way {
                    Way::ByTranslates(_) => route.smaller(),
                    _ => Problem { graph: reached.graph(), ..route.smaller() },
                };
                return Self::Search(vec![Approach { problem, way: reached.way }]);
            }
        }
        let is_open = |smaller: &Problem| {
            *smaller == problem || smaller.colors >= LowerBound::of(smaller.graph).colors
        };
        let open = routes.iter().map(Route::smaller).filter(is_open);
        let mut approaches: Vec<Approach> = open.filter_map(approach_to).collect();
        if approaches.is_empty() && ignores_bounds {
            approaches.extend(routes.iter().map(Route::smaller).find_map(approach_to));
        }
        if approaches.is_empty() { Self::OutOfReach } else { Self::Search(approaches) }
    }
}

fn approach_to(problem: Problem) -> Option<Approach> {
    let graph = problem.graph;
    if graph.dimension() >= MIN_DIMENSION_FOR_SYNDROMES && has_room_on_syndromes(graph) {
        Some(Approach { problem, way: Way::OnSyndromes })
    } else {
        graph.is_listed().then_some(Approach { problem, way: Way::OnWords })
    }
}

/// A graph of syndromes needs at least as many vertices as a coloring has colors.
fn has_room_on_syndromes(graph: CubePower) -> bool {
    graph.has_parity_bit()
        && graph.power() < graph.dimension()
        && LowerBound::of(graph).colors <= 1 << MAX_SYNDROME_BITS
}
