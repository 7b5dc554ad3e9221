//! What a search for a coloring has shown, and what it has not.

use super::answer::{Answer, Best};
use super::bounds::lower::why_impossible;
use super::history::finished_tasks;
use super::search::Search;
use super::strategy::Strategy;
use crate::report::{Block, Column, Report, Section, Table, counted, grouped};
use crate::stage::Results;
use qcolor_common::work::find::{Graph, Problem};
use qcolor_formats::{AnyColoring, graph_name};

const EXPLANATION: &[&str] = &[
    "Each color is a code: a set of words no two of which are neighbors. The coloring has passed \
     the check of `qcolor verify`, which shares no code with the search.",
    "`qcolor export` writes the coloring, and `qcolor verify` reads that.",
];

pub(super) fn report(search: &Search, results: Results, report: &mut Report) {
    let Problem { graph, colors } = search.problem;
    let strategy = search.strategy();
    let Answer { best, has_false_claim } =
        Answer::of(search.problem, &strategy, &finished_tasks(results));
    let covered = best.as_ref().map_or(0, |best| best.covered);
    let is_found = best.as_ref().is_some_and(Best::is_complete);
    if matches!(strategy, Strategy::Construct(..)) && !is_found {
        report.fail("A construction gave a coloring that fails the independent check.".to_owned());
    }
    if has_false_claim {
        report.fail("A worker handed in a coloring that fails the independent check.".to_owned());
    }

    report.set_key("found", is_found);
    report.set_key("dimension", graph.dimension());
    report.set_key("power", graph.power());
    report.set_key("colors", colors);
    report.set_key("seed", search.seed);
    report.set_key("covered", covered);
    report.set_key("ruled_out", !is_found && matches!(strategy, Strategy::RuledOut(_)));
    report.set_key("method", best.as_ref().map(|best| &best.method));
    set_coloring_keys(search.problem, best.as_ref().map(|best| &best.coloring), report);

    let name = graph_name(graph.dimension(), graph.power());
    let coverage = format!("{} of {} words", grouped(covered), grouped(graph.vertex_count()));
    match (&best, strategy, why_impossible(search.problem)) {
        (Some(best), _, impossible) if is_found => {
            let used = counted(best.coloring.sizes().len(), "color", "colors");
            report.conclude(format!("{name} can be colored with {used}."));
            if let Some(argument) = impossible {
                report.fail(format!("The coloring contradicts a known bound: {argument}"));
            }
        }
        (_, Strategy::RuledOut(argument), _) => report.conclude(argument),
        (_, _, impossible) if report.complete => {
            let meaning = match impossible {
                Some(argument) => format!("This proves nothing, but {argument}"),
                None => "This proves nothing: one may still exist.".to_owned(),
            };
            report.verdict = Some(format!(
                "The time ran out with no {colors}-coloring of {name}. {meaning} The best partial \
                 coloring covers {coverage}."
            ));
        }
        _ => report.verdict = Some(format!("The search goes on. It has covered {coverage}.")),
    }
    report.answer_is_no = report.complete && !is_found;
    if let Some(best) = best {
        let what = if is_found { "The coloring" } else { "The best partial coloring" };
        report.summary.push(format!("{what} comes from {}.", best.method));
        report.figure(grouped(covered), "words covered");
        report.show(section(what, &best));
        report.coloring = Some(best.coloring);
    }
}

/// A cube that is too long to list has `codes` null, and two keys in its place.
fn set_coloring_keys(problem: Problem, coloring: Option<&AnyColoring>, report: &mut Report) {
    let (words, table) = match coloring {
        Some(AnyColoring::Words(coloring)) => (coloring.words(), None),
        Some(AnyColoring::Syndromes(coloring)) => (Vec::new(), Some(coloring)),
        None => (Vec::new(), None),
    };
    report.set_key("codes", problem.graph.is_listed().then_some(words));
    if !problem.graph.is_listed() {
        report.set_key("columns", table.map(|table| table.columns()));
        report.set_key("syndrome_colors", table.map(|table| table.colors()));
    }
}

fn section(title: &str, best: &Best) -> Section {
    let sizes = best.coloring.sizes();
    let rows = sizes.chunk_by(|a, b| a == b).map(|same| [same[0].into(), same.len().into()]);
    let order = |order: usize| Block::Fact("Found under a group of order".to_owned(), order.into());
    let table = Block::Table(Table::new(["Size", "Codes"].map(Column::right), rows));
    Section::new(title, best.group_order.map(order).into_iter().chain([table]))
        .explained(EXPLANATION)
}
