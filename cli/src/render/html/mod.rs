//! The report as one HTML page that works offline.

mod catalog;
mod escape;
mod example;
mod sections;
mod tables;

use escape::escaped;
use qcolor_jobs::report::Report;

/// The page loads nothing from anywhere, whatever a job's text holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn html_report(report: &Report) -> String {
    let job = escaped(&report.job);
    let style = include_str!("report.css");
    let script = [include_str!("picture.js"), include_str!("catalog.js")].concat();
    let parts = [sections::summary, example::figure, catalog::section, sections::details];
    let body = parts.map(|part| part(report)).concat();
    let credit = report.from_the_paper.map(|method| {
        format!(
            " {method} are from Kokkala and Östergård, <cite>The chromatic number of the square of \
             the 8-cube</cite>, arXiv:1607.01605. The search and the results on this page are qcolor's."
        )
    });
    let credit = credit.unwrap_or_default();
    let version = env!("CARGO_PKG_VERSION");
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{job}: qcolor report</title>
<style>
{style}</style>
</head>
<body>
<main>
<p class="kicker">Colorings of the square of the hypercube</p>
<h1>{job}</h1>
{body}<footer>Computed by qcolor {version}.{credit}</footer>
</main>
<script>
{script}</script>
</body>
</html>
"#
    )
}
