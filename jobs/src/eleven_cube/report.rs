//! The two bounds, and the verdict if they meet.

use super::lower_bound::{self, COLORS, LENGTH, TOO_LARGE};
use crate::codes;
use crate::find::Best;
use crate::report::{Block, CatalogEntry, Check, Column, Report, Section, Table, grouped};
use crate::stage::Results;
use qcolor_common::code::distribution;
use qcolor_formats::{AnyColoring, Coloring, graph_name, view};

const EXPLANATION: &[&str] = &[
    "The sizes are those of the coloring's codes. The coloring of Q_10² is that of Q_11² on the \
     words that begin with 0.",
    "Both have passed the check of `qcolor verify`, which shares no code with the search.",
];

pub(super) fn report(results: Results, best: Option<Best>, report: &mut Report) {
    codes::report(results, LENGTH, report);
    lower_bound::checks(results).into_iter().for_each(|check| report.check(check));
    let has_coloring = match best.filter(Best::is_complete).map(|best| best.coloring) {
        Some(AnyColoring::Words(coloring)) => add_colorings(&coloring, report),
        _ => false,
    };

    let all_finished = report.complete
        && results.of(&codes::stage_id(LENGTH)).complete
        && results.of(&lower_bound::CONTROL).complete;
    let is_settled = all_finished && has_coloring && report.failed_checks.is_empty();
    if is_settled {
        let (words, largest) = (LENGTH.word_count(), TOO_LARGE - 1);
        report.figure(grouped(COLORS), "colors needed for Q_10² and Q_11²");
        report.conclude(format!(
            "χ(Q_10²) = χ(Q_11²) = {COLORS}: a coloring of Q_11² with {COLORS} colors was found, and \
             Q_11² holds Q_10². No even code of length {LENGTH} has more than {largest} words, so \
             Q_10² needs ⌈{words}/{largest}⌉ = {COLORS}."
        ));
    } else {
        let why = match (report.failed_checks.is_empty(), all_finished) {
            (false, _) => "a check failed",
            (true, false) => "the search is not finished",
            (true, true) => "the search ended with no coloring",
        };
        report.verdict = Some(format!("χ(Q_10²) and χ(Q_11²) are not settled: {why}."));
    }
    report.answer_is_no = report.complete && !is_settled;
    report.set_key("chromatic_number", is_settled.then_some(COLORS));
    report.set_key("checks", report.checks.clone());
}

/// Checks and shows a coloring of Q_11², and its part on Q_10². Says whether it has a class.
pub(super) fn add_colorings(coloring: &Coloring, report: &mut Report) -> bool {
    let (Ok(class), Some(half)) = (coloring.class(), cut_down(coloring)) else {
        report.fail("The coloring that was found is not proper.".into());
        return false;
    };
    let name = |coloring: &Coloring| graph_name(coloring.dimension(), coloring.power());
    for coloring in [coloring, &half] {
        let (colors, faults) = (coloring.codes().len(), coloring.faults().len());
        report.check(Check::new(
            format!("the coloring of {} is proper, with {COLORS} colors", name(coloring)),
            format!("{colors} colors, {faults} faults"),
            colors == COLORS && faults == 0,
        ));
    }
    let largest = half.sizes().last().copied().unwrap_or(0);
    report.check(Check::new(
        format!("no code of the coloring of {} is one that was ruled out", name(&half)),
        format!("the largest has {largest} words"),
        largest < TOO_LARGE,
    ));

    let row = |one: &Coloring| [name(one).into(), distribution(&one.sizes()).into()];
    let blocks = [
        Block::Table(Table::new(["Graph", "Sizes"].map(Column::left), [coloring, &half].map(row))),
        Block::Fact("Class of the first".into(), class.name().into()),
        Block::Fact("Order of its group".into(), class.group_order().into()),
    ];
    report.show(Section::new("The colorings", blocks).explained(EXPLANATION));
    let class = view::even_class(&class).clone();
    report.catalog.push(CatalogEntry { class, cases: vec!["eleven-cube".into()] });
    true
}

/// The coloring of the words that begin with 0, which are the vertices of the cube before.
fn cut_down(coloring: &Coloring) -> Option<Coloring> {
    let dimension = coloring.dimension() - 1;
    let half = |code: &Vec<u32>| code.iter().copied().filter(|v| v >> dimension == 0).collect();
    Coloring::new(dimension, coloring.codes().iter().map(half).collect()).ok()
}
