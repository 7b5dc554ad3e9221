//! The best known lower bound on the chromatic number of Q_n^p.
//!
//! A color is a code, so a bound on the size of a code bounds the number of colors. And Q_n^p holds
//! every shorter cube, so a bound for one of those holds for it too.

use super::known::{CODE_SIZES, COLORS_NEEDED};
use super::packing::SpherePacking;
use crate::report::grouped;
use qcolor_common::work::find::{CubePower, Graph, Problem};
use qcolor_formats::graph_name;

pub(in crate::find) struct LowerBound {
    pub colors: usize,
    pub why: String,
}

impl LowerBound {
    /// Of equal bounds, it takes the one for the shortest cube, and then the first listed.
    pub fn of(graph: CubePower) -> Self {
        let cubes = (1..=graph.dimension()).filter_map(|n| CubePower::new(n, graph.power()).ok());
        let best =
            cubes.flat_map(Self::each_for).reduce(|a, b| if b.colors > a.colors { b } else { a });
        best.expect("sphere packing applies to every cube")
    }

    /// Returns the bounds that speak of this very graph.
    fn each_for(graph: CubePower) -> Vec<Self> {
        let (dimension, power) = (graph.dimension(), graph.power());
        let by_size = |size: usize, relation: &str, source: &dyn std::fmt::Display| Self {
            colors: graph.vertex_count().div_ceil(size),
            why: format!(
                "A({dimension},{}) {relation} {} ({source})",
                power.min(dimension) + 1,
                grouped(size)
            ),
        };
        let packing = SpherePacking::of(graph).max_code_size();
        let mut bounds = vec![by_size(packing, "≤", &"sphere packing")];

        // A parity bit turns a code of odd distance d into one of distance d + 1, and back. So the
        // codes of an odd power are as large as those of the even power below, one bit shorter.
        let (length, even_power) = (dimension - power % 2, power - power % 2);
        let sizes = CODE_SIZES.iter().filter(|known| (known.0, known.1) == (length, even_power));
        bounds.extend(sizes.map(|(_, _, size, source)| by_size(*size, "=", source)));
        if even_power == 2 && length >= 2 {
            let size = (1 << length) / (length + 1).next_multiple_of(4);
            bounds.push(by_size(size, "≤", &"Best and Brouwer, 1977"));
        }
        let needed = COLORS_NEEDED.iter().filter(|known| (known.0, known.1) == (dimension, power));
        bounds.extend(needed.map(|&(_, _, colors, source)| Self {
            colors,
            why: format!(
                "{} has no {}-coloring ({source})",
                graph_name(dimension, power),
                colors - 1
            ),
        }));
        bounds
    }
}

/// Returns the argument that a problem has no solution, or `None` if no known bound says so.
pub(in crate::find) fn why_impossible(Problem { graph, colors }: Problem) -> Option<String> {
    let best = Some(LowerBound::of(graph)).filter(|best| colors < best.colors)?;
    let (name, packing) = (graph_name(graph.dimension(), graph.power()), SpherePacking::of(graph));
    let known = format!("{} colors, since {}", grouped(best.colors), best.why);
    // An argument that needs no citation comes first.
    let argument = if colors >= packing.colors() {
        format!("it needs at least {known}.")
    } else if best.colors > packing.colors() {
        format!("{} The best known bound is {known}.", packing.argument(colors))
    } else {
        packing.argument(colors)
    };
    Some(format!("{name} has no {colors}-coloring: {argument}"))
}
