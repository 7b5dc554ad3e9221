//! The report of a job that asks for the K-colorings with symmetries of prime order.
//!
//! A group that is not trivial has a subgroup of prime order. So a search under one group from each
//! conjugacy class of those finds every coloring that has any symmetry.

use super::case_report::CaseReport;
use super::classes;
use super::keys::Colorings;
use super::paper::{self, InPaper, Paper};
use super::prime_order::{GroupClass, group_class};
use super::search::SEARCH;
use super::tables::{self, BySizes};
use crate::report::{Block, Check, Column, Report, Section, grouped};
use crate::stage::Results;
use qcolor_common::case::{Case, FixedCode, Symmetry};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::distribution;
use qcolor_common::group::whole::{is_prime, subgroup_classes_of_whole_group};
use qcolor_common::word::Length;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

/// The key `symmetric` of the JSON.
#[derive(Serialize)]
struct Symmetric<'a> {
    colors: usize,
    /// The conjugacy classes of groups of prime order in G_n.
    group_classes: usize,
    group_classes_settled: usize,
    /// The cases whose searches are finished, with double counts that agree.
    settled: Vec<&'a str>,
    unsettled: Vec<&'a str>,
    /// The classes of the settled cases.
    settled_classes: usize,
    by_sizes: Vec<Row>,
    #[serde(skip_serializing_if = "Option::is_none")]
    in_paper: Option<InPaper>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    in_paper_by_case: BTreeMap<&'a str, InPaper>,
}

#[derive(Serialize)]
struct Row {
    distribution: String,
    group_order: u64,
    classes: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    in_paper: Option<usize>,
}

/// K, if every case asks for all K-colorings under groups of prime order.
fn colors_asked(job: &Colorings) -> Option<usize> {
    let colors = job.cases.first()?.colors()?;
    let asks = |case: &Case| {
        case.colors() == Some(colors)
            && case.fixed == FixedCode::None
            && case.symmetry.orders().into_iter().all(is_prime)
    };
    job.cases.iter().all(asks).then_some(colors)
}

/// Every class of groups of prime order. No prime above n divides the order of G_n.
fn prime_order_classes(length: Length) -> BTreeSet<GroupClass> {
    let of_order = |prime| {
        subgroup_classes_of_whole_group(length, prime).expect("every prime order is listed")
    };
    let classes = (2..=length.get()).filter(|&order| is_prime(order)).flat_map(of_order);
    classes.map(|class| class.representative.elements().to_vec()).collect()
}

/// Adds this part of the report, if the job is of this sort. All other checks come before it.
pub(super) fn report(job: &Colorings, cases: &[CaseReport], results: Results, report: &mut Report) {
    let Some(colors) = colors_asked(job).filter(|_| job.part.is_none()) else { return };
    let all_groups = prime_order_classes(job.length);
    check_listing(job, &all_groups, results, report);

    // A failed check may lie in what all cases share, so it unsettles them all.
    let is_settled = |number: usize| {
        let case = &cases[number];
        report.failed_checks.is_empty() && case.complete && case.double_count.is_some()
    };
    let (settled, unsettled): (Vec<_>, Vec<_>) = (0..cases.len()).partition(|&n| is_settled(n));
    let settled_groups: BTreeSet<GroupClass> =
        settled.iter().flat_map(|&number| searched_groups(results, number)).collect();
    let settled_classes: BTreeSet<&ColoringClass> =
        settled.iter().flat_map(|&number| classes::found(results, Some(number))).collect();

    let found = classes::found(results, None);
    let paper = ((job.length, colors) == paper::SUBJECT).then(|| Paper::among(&found));
    let of_case = |number: usize| {
        let in_paper = paper.as_ref()?.count(classes::found(results, Some(number)));
        Some((cases[number].name.as_str(), in_paper))
    };
    let names = |numbers: &[usize]| numbers.iter().map(|&n| cases[n].name.as_str()).collect();
    let by_sizes = tables::by_sizes(found.iter().copied());
    let symmetric = Symmetric {
        colors,
        group_classes: all_groups.len(),
        group_classes_settled: all_groups.intersection(&settled_groups).count(),
        settled: names(&settled),
        unsettled: names(&unsettled),
        settled_classes: settled_classes.len(),
        by_sizes: rows(&by_sizes, paper.as_ref()),
        in_paper: paper.as_ref().map(|paper| paper.count(found.iter().copied())),
        in_paper_by_case: (0..cases.len()).filter_map(of_case).collect(),
    };
    report.show(symmetric.sizes_section(&by_sizes));
    if let Some(in_paper) = &symmetric.in_paper {
        report.show(paper_section(in_paper, found.len()));
    }
    report.show(symmetric.settled_section());
    report.set_key("symmetric", &symmetric);

    if report.complete && unsettled.is_empty() && settled_groups == all_groups {
        report.conclude(format!(
            "Up to isomorphism, the colorings of Q_{}² with exactly {colors} colors whose group is \
             not trivial number {}: such a group holds one of prime order, and a group from each \
             of the {} conjugacy classes of those was searched.",
            job.length.get() - 1,
            grouped(found.len()),
            all_groups.len()
        ));
    }
}

fn searched_groups(results: Results, case_number: usize) -> BTreeSet<GroupClass> {
    let searches = results.of(&SEARCH).tasks.into_iter().map(|task| task.unit);
    let of_case = searches.filter(|unit| unit.case_number == case_number);
    of_case.filter_map(|unit| group_class(&unit.pair.generators, unit.length)).collect()
}

/// A group that was never listed has no search and so no double count to miss it.
fn check_listing(
    job: &Colorings,
    all: &BTreeSet<GroupClass>,
    results: Results,
    report: &mut Report,
) {
    if !results.of(&SEARCH).has_begun {
        return;
    }
    let asked = |case: &Case| -> BTreeSet<GroupClass> {
        match &case.symmetry {
            Symmetry::Generators(generators) => {
                group_class(generators, job.length).into_iter().collect()
            }
            Symmetry::Orders(orders) => {
                all.iter().filter(|group| orders.contains(&group.len())).cloned().collect()
            }
        }
    };
    let cases = job.cases.iter().enumerate();
    let right =
        cases.filter(|&(number, case)| searched_groups(results, number) == asked(case)).count();
    let found = format!("{right} of {} cases", job.cases.len());
    let claim = "each case has a search for every group that it asks for";
    report.check(Check::new(claim, found, right == job.cases.len()));
}

fn rows<'a>(by_sizes: &BySizes<'a>, paper: Option<&Paper<'a>>) -> Vec<Row> {
    let rows = by_sizes.iter().map(|((sizes, group_order), classes)| Row {
        distribution: distribution(sizes),
        group_order: *group_order,
        classes: classes.len(),
        in_paper: paper.map(|paper| paper.count(classes.iter().copied()).classes),
    });
    rows.collect()
}

impl Symmetric<'_> {
    fn sizes_section(&self, by_sizes: &BySizes) -> Section {
        let mut table = tables::sizes(by_sizes);
        if self.in_paper.is_some() {
            table.columns.push(Column::right("In the paper"));
            for (cells, row) in table.rows.iter_mut().zip(&self.by_sizes) {
                cells.push(row.in_paper.unwrap_or(0).into());
            }
        }
        Section::new("Classes by sizes and group order", [Block::Table(table)])
            .explained(&["The sizes are those of a coloring's codes."])
    }

    fn settled_section(&self) -> Section {
        let list = |names: &[&str]| Block::List(names.iter().map(|&name| name.into()).collect());
        let groups = format!("{} of {}", self.group_classes_settled, self.group_classes);
        let blocks = [
            Block::Fact("Conjugacy classes of groups of prime order".into(), groups.into()),
            Block::Fact(
                "Classes of colorings with such a group".into(),
                self.settled_classes.into(),
            ),
            Block::Fact("Cases that are settled".into(), self.settled.len().into()),
            list(if self.unsettled.is_empty() { &[] } else { &self.settled }),
            Block::Fact("Cases that are not".into(), self.unsettled.len().into()),
            list(&self.unsettled),
        ];
        Section::new("What is settled", blocks).explained(&[
            "A case is settled once its search is finished and its double count agrees.",
            "Every coloring with a symmetry has one of prime order.",
        ])
    }
}

fn paper_section(in_paper: &InPaper, found: usize) -> Section {
    let fact = |label: &str, count: usize| Block::Fact(label.into(), count.into());
    let blocks = [
        fact("With a group of order 3 or more", in_paper.larger_group),
        fact("With the Hamming code, whatever their group", in_paper.hamming),
        fact("Reached from those by moving words", in_paper.augmented),
        fact("In the paper, for one of these reasons", in_paper.classes),
        fact("Not in the paper", found - in_paper.classes),
    ];
    Section::new("The classes found, against the paper", blocks).explained(&[
        "Kokkala and Östergård classify the colorings with a group of order 3 or more, and the \
         symmetric ones that hold the Hamming code. Then they move words between codes.",
    ])
}
