//! The coloring that first fit gives, written out as lists of words.

use qcolor_common::work::find::{
    Candidate, CodeGenerators, Graph, OrbitShape, PartialColoring, Problem, Vertex,
    first_fit_columns,
};

/// Returns the first `problem.colors` colors of first fit. The color of a word is its syndrome.
pub(super) fn first_fit(problem: Problem) -> Candidate {
    let columns = first_fit_columns(problem.graph, Vertex::BITS);
    let mut colors: Vec<usize> = vec![0];
    for column in columns.expect("a syndrome is no longer than a word") {
        let half = colors.len();
        colors.extend_from_within(..);
        colors[half..].iter_mut().for_each(|color| *color ^= column as usize);
    }

    let used = colors.iter().max().map_or(0, |last| last + 1);
    let empty = CodeGenerators { stabilizer: Vec::new(), representatives: Vec::new() };
    let mut codes = vec![empty; used.min(problem.colors)];
    for (vertex, color) in problem.graph.vertices().zip(colors) {
        if let Some(code) = codes.get_mut(color) {
            code.representatives.push(vertex);
        }
    }
    let shape_of =
        |code: &CodeGenerators| OrbitShape { size: code.representatives.len() as u16, colors: 1 };
    Candidate {
        found_by: 0,
        group_order: 1,
        group_invariant: 0,
        shape: codes.iter().map(shape_of).collect(),
        coloring: PartialColoring { generators: Vec::new(), codes },
    }
}
