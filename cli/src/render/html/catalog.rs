//! The data of the catalog, which `catalog.js` and `picture.js` show.

use super::escape::{escaped, typeset};
use super::sections::{is_of_a_job, with_commands};
use qcolor_common::code::distribution;
use qcolor_formats::view::{colors_of, generators_of, orbits_of};
use qcolor_jobs::report::{CatalogEntry, Report};
use serde_json::{Value, json};

pub(super) fn section(report: &Report) -> String {
    if report.catalog.is_empty() {
        return case_meanings(report);
    }
    // Without `<`, no string can end the script element or open a comment in it.
    let data = Value::from_iter(report.catalog.iter().map(entry)).to_string();
    let data = data.replace('<', "\\u003c");
    let hint = "`qcolor export` writes one coloring of each class.";
    let export = if is_of_a_job(report) { with_commands(report, hint) } else { String::new() };
    let markup = include_str!("catalog.html").replace("{export}", &export);
    let meanings = case_meanings(report);
    format!("{markup}<script type=\"application/json\" id=\"classes\">{data}</script>\n{meanings}")
}

fn case_meanings(report: &Report) -> String {
    if report.case_meanings.is_empty() {
        return String::new();
    }
    let item = |(name, meaning): &(String, String)| {
        format!("<dt>{}</dt><dd>{}</dd>\n", escaped(name), typeset(meaning))
    };
    let items: String = report.case_meanings.iter().map(item).collect();
    format!(
        "<h2>What the cases mean</h2>\n<p class=\"note\">A case is one part of the search. A symmetry \
         permutes and flips the coordinates of the words, with their parity bit as the last, and maps \
         each code to a code.</p>\n<dl>\n{items}</dl>\n"
    )
}

fn entry(CatalogEntry { class, cases }: &CatalogEntry) -> Value {
    // One character a vertex, counted from `A`, keeps thousands of classes near a megabyte.
    let letter = |color: usize| char::from_u32(u32::from('A') + color as u32);
    json!({
        "name": class.name(),
        "cases": cases,
        "sizes": distribution(&class.partition.sizes()),
        "order": class.group_order,
        "orbits": orbits_of(class),
        "generators": generators_of(class),
        "colors": colors_of(class).into_iter().filter_map(letter).collect::<String>(),
    })
}
