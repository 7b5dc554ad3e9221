//! Q_n^p with the coloring, for graph tools. The vertices are the words in dictionary order.

use super::document::Document;
use crate::coloring::Coloring;
use crate::distance::ball_size;
use std::io::{Result, Write};

/// The most edges in DIMACS. Q_16² has about half as many, in 60 MB.
pub(super) const MAX_DIMACS_EDGES: usize = 1 << 23;

/// The largest n in graph6, which has a bit for each pair of vertices.
pub(super) const MAX_GRAPH6_DIMENSION: usize = 14;

pub(super) fn edge_count(&Coloring { dimension, power, .. }: &Coloring) -> usize {
    (ball_size(dimension, power.min(dimension)) - 1) << (dimension - 1)
}

fn edge_lines(&Coloring { dimension, power, .. }: &Coloring) -> String {
    let steps = Vec::from_iter((1..1u32 << dimension).filter(|s| s.count_ones() as usize <= power));
    let mut lines = String::new();
    for a in 0..1 << dimension {
        let mut later = Vec::from_iter(steps.iter().map(|step| a ^ step).filter(|&b| b > a));
        later.sort_unstable();
        lines.extend(later.iter().map(|b| format!("e {} {}\n", a + 1, b + 1)));
    }
    lines
}

pub(super) fn dimacs(document: Document, out: &mut dyn Write) -> Result<()> {
    document.write_banner("c", out)?;
    // The edges are the same for all colorings of one graph.
    let (mut graph, mut edges) = (None, String::new());
    for item in document.items() {
        let Coloring { dimension, power, ref codes, .. } = *item.coloring;
        if graph.replace((dimension, power)) != Some((dimension, power)) {
            edges = edge_lines(&item.coloring);
        }
        writeln!(out, "c {}", item.caption())?;
        item.other_power().map_or(Ok(()), |power| writeln!(out, "c power {power}"))?;
        writeln!(out, "p edge {} {}", 1 << dimension, edge_count(&item.coloring))?;
        let mut colored = Vec::new();
        for (code, color) in codes.iter().zip(1..) {
            colored.extend(code.iter().map(|vertex| (vertex + 1, color)));
        }
        colored.sort_unstable();
        colored.iter().try_for_each(|(vertex, color)| writeln!(out, "n {vertex} {color}"))?;
        out.write_all(edges.as_bytes())?;
    }
    Ok(())
}

/// Graph6 has no colors, so each code is one more vertex, joined to its words. No two neighbors of a
/// code are adjacent, unlike those of a word, so for n ≥ 4 the automorphisms are exactly those of the coloring.
pub(super) fn graph6(document: Document, out: &mut dyn Write) -> Result<()> {
    for item in document.items() {
        let Coloring { dimension, power, ref codes, .. } = *item.coloring;
        let (words, vertices) = (1usize << dimension, (1 << dimension) + codes.len());
        let mut triangle = vec![0; (vertices * (vertices - 1) / 2).div_ceil(6)];
        let mut join = |low: usize, high: usize| {
            let bit = high * (high - 1) / 2 + low;
            triangle[bit / 6] |= 1 << (5 - bit % 6);
        };
        for b in 0..words {
            (0..b).filter(|a| (a ^ b).count_ones() as usize <= power).for_each(|a| join(a, b));
        }
        for (code, vertex) in codes.iter().zip(words..) {
            code.iter().for_each(|&word| join(word as usize, vertex));
        }
        let size = if vertices < 63 {
            vec![vertices]
        } else {
            vec![63, vertices >> 12, vertices >> 6 & 63, vertices & 63]
        };
        let sixes = size.into_iter().map(|six| six as u8).chain(triangle);
        out.write_all(&Vec::from_iter(sixes.map(|six| 63 + six).chain([b'\n'])))?;
    }
    Ok(())
}
