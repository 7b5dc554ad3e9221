//! The smaller problems whose solutions give one of a given problem.
//!
//! Doubling makes 2k colors for Q_(2n+1)² of k colors for Q_n². Parity makes 2k colors for
//! Q_(n+1)^(2r+1) of k colors for Q_n^(2r). And shortening drops coordinates, with no more colors.

use super::bounds::known::Reached;
use qcolor_common::work::find::{CubePower, Problem};
use qcolor_formats::SyndromeColoring;

/// A problem, and then each smaller one that doubling or parity leads from. It is never empty.
#[derive(Clone)]
pub(super) struct Route(Vec<Problem>);

impl Route {
    /// Returns the routes of a problem, each one step longer than the last. The first has no step.
    pub fn all(problem: Problem) -> Vec<Self> {
        let chain: Vec<Problem> = std::iter::successors(Some(problem), next_smaller).collect();
        (1..=chain.len()).map(|length| Self(chain[..length].to_vec())).collect()
    }

    /// The problem that was posed.
    pub fn problem(&self) -> Problem {
        self.0[0]
    }

    /// The problem at the far end.
    pub fn smaller(&self) -> Problem {
        self.0[self.depth()]
    }

    /// The number of steps. Each doubles the colors, and takes one more bit of syndrome.
    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// The most bits of syndrome that a solution of the smaller problem may have.
    pub fn spare_bits(&self) -> u32 {
        SyndromeColoring::MAX_BITS - self.depth() as u32
    }

    /// Whether a solution of `solved` gives one of the smaller problem, by shortening if need be.
    pub fn follows_from(&self, solved: Problem) -> bool {
        let Problem { graph, colors } = self.smaller();
        solved.graph.power() == graph.power()
            && solved.graph.dimension() >= graph.dimension()
            && solved.colors <= colors
    }

    pub fn is_served_by(&self, reached: &Reached) -> bool {
        self.follows_from(Problem { graph: reached.graph(), colors: reached.colors })
    }

    /// Turns a coloring of the smaller graph, or of a longer one, into one of the first graph.
    /// Returns `None` if it would be past a limit of the format.
    pub fn follow(&self, coloring: &SyndromeColoring) -> Option<SyndromeColoring> {
        let start = coloring.shortened(self.smaller().graph.dimension()).ok()?;
        self.0.iter().rev().skip(1).try_fold(start, |smaller, Problem { graph, .. }| {
            let larger = if graph.power() == 2 { smaller.double() } else { smaller.extended() };
            larger.ok()?.shortened(graph.dimension()).ok()
        })
    }

    /// Adds the steps to a description of where the smaller coloring comes from.
    pub fn describe(&self, start: &str) -> String {
        let doublings = self.0[..self.depth()].iter().filter(|at| at.graph.power() == 2).count();
        let doubled = match doublings {
            0 => String::new(),
            1 => ", doubled".to_owned(),
            _ => format!(", doubled {doublings} times"),
        };
        let extended = if doublings < self.depth() { ", extended by parity" } else { "" };
        format!("{start}{doubled}{extended}")
    }

    /// Whether a coloring of this dimension at the far end has to be shortened on the way.
    pub fn shortens(&self, dimension: usize) -> bool {
        let step = |n, at: &Problem| if at.graph.power() == 2 { 2 * n + 1 } else { n + 1 };
        self.0.iter().rev().skip(1).fold(dimension, step) > self.problem().graph.dimension()
    }
}

fn next_smaller(&Problem { graph, colors }: &Problem) -> Option<Problem> {
    let smaller = match graph.power() {
        2 => CubePower::new(graph.dimension() / 2, 2),
        power if power % 2 == 1 => CubePower::new(graph.dimension() - 1, power - 1),
        _ => return None,
    };
    (colors >= 2).then_some(Problem { graph: smaller.ok()?, colors: colors / 2 })
}
