//! A graph in DIMACS with the colors of its vertices. It must be Q_n^p, with the vertices in the
//! order of their words: under another numbering the colors would mean something else.

use super::ledger::Ledger;
use super::listing::{ListedCode, Listing, Numbering};
use super::source::{Source, check_count};
use super::token::{Span, Token};
use crate::coloring::{SQUARE, superscript};
use crate::error::{Cause, Complaint, Result};
use crate::format::Format;
use std::collections::BTreeMap;

pub(super) fn is_dimacs(text: &str) -> bool {
    let mut lines = text.lines().map(|line| line.split_whitespace().take(2).collect::<Vec<_>>());
    let first = lines.find(|fields| !matches!(fields[..], [] | ["c", ..] | ["s", "col"]));
    first.is_some_and(|fields| matches!(fields[..], ["p", "edge" | "edges" | "col"]))
}

/// The lines from one `p` up to the next.
struct Graph {
    problem_line: Span,
    vertices: usize,
    power: usize,
    stated_edges: usize,
    edges: usize,
    codes: BTreeMap<usize, ListedCode>,
}

pub(super) fn read(source: &Source, ledger: &mut Ledger) -> Result<Vec<Listing>> {
    let mut graphs: Vec<Graph> = Vec::new();
    let (mut stated_power, mut words) = (None, 0);
    for line in source.text.lines().map(str::trim) {
        let span = source.span(line);
        let fields: Vec<&str> = line.split_whitespace().take(5).collect();
        let number = |field: &str| {
            field.parse::<usize>().map_err(|_| source.error(span, Complaint::NotDimacs))
        };
        match (&fields[..], graphs.last_mut()) {
            (["c", "power", power], _) => stated_power = Some(number(power)?),
            // Comments and the solver's count may hold statements.
            ([] | ["c", ..] | ["s", "col", _] | ["b", _], _) => {
                ledger.enter_label(span);
                continue;
            }
            (["p", _, vertices, edges], _) => {
                let (vertices, stated_edges) = (number(vertices)?, number(edges)?);
                if !vertices.is_power_of_two() || vertices > 1 << 30 {
                    return Err(source.error(span, Complaint::NoCube));
                }
                let power = source.choices.power.or(stated_power.take()).unwrap_or(SQUARE);
                let (problem_line, codes) = (span, BTreeMap::new());
                graphs.push(Graph { problem_line, vertices, power, stated_edges, edges: 0, codes });
            }
            (["n" | "l", vertex, color], Some(graph))
                if (1..=graph.vertices).contains(&number(vertex)?) =>
            {
                let label = ListedCode::new(source.span(color));
                let code = graph.codes.entry(number(color)?).or_insert(label);
                code.words.push(Token::vertex(number(vertex)? - 1, source.span(vertex)));
                words = check_count(words + 1)?;
            }
            // The weight that an edge may have says nothing about colors.
            (["e", a, b] | ["e", a, b, "1"], Some(graph)) => {
                if !graph.has_edge(number(a)?, number(b)?) {
                    return Err(source.error(span, Complaint::NoEdge(superscript(graph.power))));
                }
                graph.edges += 1;
            }
            _ => return Err(source.error(span, Complaint::NotDimacs)),
        }
        // `c power 3` is checked against `--power` as any statement is.
        if fields[0] == "c" { ledger.enter_label(span) } else { ledger.enter_data(span) }
    }
    graphs.into_iter().map(|graph| graph.into_listing(source, ledger)).collect()
}

impl Graph {
    /// For vertices counted from 1.
    fn has_edge(&self, a: usize, b: usize) -> bool {
        let are_vertices = a.min(b) > 0 && a.max(b) <= self.vertices;
        are_vertices && (1..=self.power).contains(&(((a - 1) ^ (b - 1)).count_ones() as usize))
    }

    fn into_listing(self, source: &Source, ledger: &mut Ledger) -> Result<Listing> {
        if self.codes.is_empty() {
            return Err(Cause::NoColors.into());
        }
        // A solution has no edges, and some files have each in both directions.
        if ![0, self.stated_edges, self.stated_edges.saturating_mul(2)].contains(&self.edges) {
            let counts = [self.stated_edges, self.edges].map(|count| format!("{count} edges"));
            ledger.contradict(source.quote(self.problem_line), counts);
        }
        Ok(Listing {
            numbering: Some(Numbering { vertices: self.vertices, first: 1 }),
            power: Some(self.power),
            ..Listing::new(Format::Dimacs, self.codes.into_values().collect())
        })
    }
}
