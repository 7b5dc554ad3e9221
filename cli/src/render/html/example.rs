//! The picture of one coloring at the top of the page. It is plain SVG, and needs no script.

use super::escape::{escaped, typeset};
use qcolor_common::code::distribution;
use qcolor_formats::view::colors_of;
use qcolor_jobs::report::{CatalogEntry, Report, grouped};

/// Steps of the golden angle keep the hues of any number of codes apart, as in `picture.js`.
const HUE_STEP: f64 = 137.5;
/// A picture with more columns takes the whole width of the page.
const MAX_NARROW_COLUMNS: usize = 16;

/// The first class of the catalog, if there is one.
pub(super) fn figure(report: &Report) -> String {
    let Some(CatalogEntry { class, .. }) = report.catalog.first() else { return String::new() };
    let (colors, sizes) = (colors_of(class), class.partition.sizes());
    let dimension = class.partition.length().get() - 1;
    let columns = 1 << dimension.div_ceil(2);
    let cell = |(vertex, &color): (usize, &usize)| {
        let (x, y, hue) = (vertex % columns, vertex / columns, color as f64 * HUE_STEP % 360.0);
        format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\".94\" height=\".94\" fill=\"hsl({hue} 65% 80%)\"/>\
             <text x=\"{x}.47\" y=\"{y}.66\">{}</text>",
            color + 1
        )
    };
    let cells: String = colors.iter().enumerate().map(cell).collect();
    let title = typeset(&format!("A coloring of Q_{dimension}² with {} colors", sizes.len()));
    let (rows, name) = (colors.len() / columns, escaped(&class.name()));
    format!(
        "<figure id=\"example\" class=\"{}\">\n\
         <svg viewBox=\"0 0 {columns} {rows}\" role=\"img\" aria-label=\"{title}\">{cells}</svg>\n\
         <figcaption><h2>{title}</h2>\n\
         <p>Each cell is one of the {} binary words of length {dimension}, in order. Words that differ in \
         one or two places have different colors. The words of one color are a <em>code</em>.</p>\n\
         <p>The codes have the sizes {}, and the group of symmetries has order {}. \
         This is the class <a href=\"#{name}\">{name}</a>.</p></figcaption>\n</figure>\n",
        if columns > MAX_NARROW_COLUMNS { "broad" } else { "narrow" },
        grouped(colors.len()),
        distribution(&sizes),
        grouped(class.group_order),
    )
}
