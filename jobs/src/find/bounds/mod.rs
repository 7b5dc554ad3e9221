//! The best bounds on the chromatic number of Q_n^p that the project knows, each with its reason.

pub(super) mod known;
pub(super) mod lower;
mod packing;

pub use known::OURS;

use super::constructions::Construction;
use super::route::Route;
use known::REACHED;
use lower::LowerBound;
use qcolor_common::work::find::{CubePower, Problem};
use qcolor_formats::graph_name;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Bounds {
    pub dimension: usize,
    pub lower: usize,
    pub upper: usize,
    pub lower_why: String,
    pub upper_why: String,
}

impl Bounds {
    pub fn of(graph: CubePower) -> Self {
        let LowerBound { colors: lower, why: lower_why } = LowerBound::of(graph);
        let (upper, upper_why) = upper_bound(graph);
        assert!(lower <= upper, "the table of bounds contradicts itself for {graph:?}");
        Self { dimension: graph.dimension(), lower, upper, lower_why, upper_why }
    }
}

/// Returns the fewest colors that the constructions make of first fit, the octacode and the table.
/// Of equal bounds, it takes a published one before one of ours.
fn upper_bound(graph: CubePower) -> (usize, String) {
    let mut bounds = Vec::new();
    for route in Route::all(Problem { graph, colors: usize::MAX }) {
        let smaller = route.smaller();
        let mut add = |colors: usize, why: &str| {
            bounds.push((colors << route.depth(), route.describe(why)));
        };
        for construction in Construction::all(smaller.graph, route.spare_bits()) {
            add(construction.colors(), &construction.source());
        }
        // First fit takes a new bit only if all smaller numbers are sums of fewer than p columns.
        // This bound holds where its table is too large to make.
        let sums = packing::ball(smaller.graph.dimension() - 1, smaller.graph.power() - 1);
        add(2 << sums.ilog2(), "a linear code (Varshamov's bound)");
        for reached in REACHED.iter().filter(|reached| route.is_served_by(reached)) {
            let name = graph_name(reached.dimension, reached.power);
            add(
                reached.colors,
                &format!("{} colors for {name} ({})", reached.colors, reached.source),
            );
        }
    }
    let best = bounds.into_iter().min_by_key(|(colors, why)| (*colors, why.contains(OURS)));
    best.expect("Varshamov's bound always applies")
}
