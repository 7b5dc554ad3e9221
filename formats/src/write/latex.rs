//! A LaTeX document that prints each class as the paper does, or each coloring with all its codes.

use super::document::Document;
use crate::view::{even_class, orbits_of};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use qcolor_common::isometry::Isometry;
use std::io::{Result, Write};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath}
\allowdisplaybreaks
\begin{document}";

const LEGEND: &str = r"\noindent Each coloring is given by one code $C_i$ from each orbit, and generators $g_j$ of its
group. The pair $(\pi,c)$ moves each coordinate $i$ to $\pi(i)$, and then adds the word $c$.";

pub(super) fn write(document: Document, out: &mut dyn Write) -> Result<()> {
    document.write_banner("%", out)?;
    writeln!(out, "{PREAMBLE}")?;
    if !document.warnings().is_empty() {
        writeln!(out, r"\noindent\textbf{{Incomplete: classes may be missing.}}\par")?;
    }
    let is_by_orbits = document.export().is_some();
    if is_by_orbits {
        writeln!(out, "{LEGEND}")?;
    }
    for item in document.items() {
        writeln!(out, "\n% {}", item.caption())?;
        let title = item.name().map_or("A coloring".into(), |name| format!("Class {name}"));
        writeln!(out, r"\subsection*{{{title}}}")?;
        let sizes = distribution(&item.coloring.sizes()).replace('×', r" \times ");
        let order = item.group_order().map(|order| format!(", group order ${order}$"));
        writeln!(out, "Sizes ${sizes}${}.", order.unwrap_or_default())?;
        item.other_power().map_or(Ok(()), |power| writeln!(out, "Power = {power}."))?;
        let codes = item.coloring.words();
        let equations = match item.symmetry.filter(|_| is_by_orbits) {
            Some(symmetry) => by_orbits(even_class(&symmetry.class), &codes),
            None => codes.iter().zip(0..).map(|(words, number)| set(number, words)).collect(),
        };
        writeln!(out, "\\begin{{align*}}\n{}.\n\\end{{align*}}", equations.join(",\\\\\n"))?;
    }
    writeln!(out, r"\end{{document}}")
}

fn by_orbits(class: &ColoringClass, codes: &[Vec<String>]) -> Vec<String> {
    let (length, leaders) = (class.partition.length(), orbits_of(class));
    let representatives = codes.iter().enumerate().filter(|(code, _)| leaders[*code] == *code);
    let sets = representatives.zip(0..).map(|((_, words), number)| set(number, words));
    // Even a trivial group has a generator, which marks where the coloring ends.
    let generators =
        if class.generators.is_empty() { &[Isometry::IDENTITY] } else { &class.generators[..] };
    let pairs = generators.iter().zip(1..).map(|(generator, number)| {
        format!("g_{{{number}}} = (&{}", generator.notation(length)[1..].replace(' ', r"\,"))
    });
    sets.chain(pairs).collect()
}

/// `C_number = {…}`, as lines of an `align*`.
pub(super) fn set(number: usize, words: &[String]) -> String {
    // More digits than these in a line are wider than the page.
    const MAX_LINE_DIGITS: usize = 50;
    let per_line = words.first().map_or(1, |word| (MAX_LINE_DIGITS / word.len()).min(5));
    let lines: Vec<String> = words.chunks(per_line).map(|line| line.join(", ")).collect();
    format!("C_{{{number}}} = \\{{&{}\\}}", lines.join(",\\\\\n  &"))
}
