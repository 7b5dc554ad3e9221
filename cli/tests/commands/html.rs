//! `report --html` in a real browser.

use crate::browser::Browser;
use crate::jobs::{ODD_NAME, ODDLY_NAMED, PERFECT, THIRTEEN, UNFINISHED, classes, export};
use crate::support::{qcolor, stdout_of};
use std::path::{Path, PathBuf};

const PHONE: u32 = 360;
const DESKTOP: u32 = 1200;

fn page_of(dir: &Path) -> PathBuf {
    let page = dir.with_file_name("report.html");
    stdout_of(qcolor().arg("report").arg(dir).arg("--html").arg(&page));
    page
}

#[test]
fn the_report_works_in_a_browser() {
    let Some(mut browser) = Browser::start() else { return };
    for width in [DESKTOP, PHONE] {
        browser.open(&page_of(&ODDLY_NAMED), width);
        markup_stays_text(&mut browser);
        the_catalog_filters_and_sorts(&mut browser);
        browser.open(&page_of(&THIRTEEN), width);
        the_summary_is_typeset_explained_and_in_view(&mut browser);
        the_result_and_a_coloring_come_first(&mut browser);
        a_picture_shows_a_code_and_its_orbit(&mut browser);
        a_picture_has_axes_and_gives_its_class(&mut browser);
        assert_eq!(
            browser.count_events("Network.requestWillBeSent"),
            1,
            "the page loads only itself"
        );
        assert_eq!(browser.count_events("Runtime.exceptionThrown"), 0);
        assert_eq!(browser.value("document.documentElement.scrollWidth <= innerWidth"), true);
    }
    browser.open(&page_of(&UNFINISHED), PHONE);
    assert!(browser.texts(".alert")[0].starts_with("INCOMPLETE"));
}

#[test]
fn the_hints_of_a_report_are_commands_that_work() {
    let page = std::fs::read_to_string(page_of(&PERFECT)).unwrap();
    let text = stdout_of(qcolor().arg("report").arg(&*UNFINISHED));
    let in_page = page.split("<code>").skip(1).map(|rest| rest.split("</code>").next().unwrap());
    let hints: Vec<&str> = in_page.chain(text.split('`').skip(1).step_by(2)).collect();
    assert_eq!(hints.len(), 2, "{hints:?}");
    for hint in hints {
        let words = shlex::split(&hint.replace("&#39;", "'")).unwrap();
        stdout_of(qcolor().args(&words[1..]));
    }
}

fn the_result_and_a_coloring_come_first(browser: &mut Browser) {
    let parts = browser.texts("main > :is(.conclusion, h2), #example h2");
    let starts = ["χ(Q₈²) = 13", "A coloring of Q₈² with 13 colors", "Catalog", "What the cases"];
    assert!(parts.iter().zip(starts).all(|(part, start)| part.starts_with(start)), "{parts:?}");
    assert_eq!(parts[parts.len() - 2..], ["Double count", "Where the time went"]);
    assert!(browser.texts(".note")[0].contains("unreviewed"));

    browser.click("#example a");
    assert_eq!(browser.texts("#example text"), browser.texts("dialog[open] #map span"));
    browser.click("dialog form button");
}

fn markup_stays_text(browser: &mut Browser) {
    assert_eq!(browser.texts("h1"), [ODD_NAME]);
    assert_eq!(browser.texts("title"), [format!("{ODD_NAME}: qcolor report")]);
    assert_eq!(browser.texts("#filter-case option"), ["All", ODD_NAME]);
    assert_eq!(browser.texts("img").len(), 0);
}

fn the_catalog_filters_and_sorts(browser: &mut Browser) {
    let orders = |browser: &mut Browser| browser.texts("#catalog td:nth-child(2)");
    assert_eq!(orders(browser)[..3], ["172,032", "12,288", "8,192"]);
    browser.click("[data-sort=order]");
    assert_eq!(orders(browser)[..2], ["768", "1,024"]);

    browser.choose("#filter-order", "1024");
    assert_eq!(orders(browser), ["1,024"; 3]);
    let name = browser.texts("#catalog a").remove(2);
    browser.click("#filter-name");
    browser.call("Input.insertText", serde_json::json!({"text": name[3..]}));
    assert_eq!(browser.texts("#catalog a"), [name]);
}

fn a_picture_shows_a_code_and_its_orbit(browser: &mut Browser) {
    assert_eq!(browser.texts("#catalog a").len(), classes(&THIRTEEN, &[]).len());
    browser.click("#catalog a");
    let name = browser.texts("dialog[open] #picture-name").remove(0);
    let exported =
        qcolor::read(export(&THIRTEEN, "text", &["--class", &name]).as_bytes(), &[]).unwrap();
    let codes = exported[0].codes();
    let color_of = |vertex: u32| codes.iter().position(|code| code.contains(&vertex)).unwrap();
    let numbers: Vec<String> = (0..256).map(|vertex| (color_of(vertex) + 1).to_string()).collect();
    assert_eq!(browser.texts("#map span"), numbers);
    assert_eq!(
        browser.value(
            "getComputedStyle(document.getElementById('map')).gridTemplateColumns.split(' ').length"
        ),
        16
    );

    let generators = exported[0].class().unwrap().generators();
    let mut longest_orbit = 0;
    for (color, code) in codes.iter().enumerate() {
        let mut orbit = std::collections::BTreeSet::from([color]);
        for _ in codes {
            let images = generators
                .iter()
                .flat_map(|g| orbit.iter().map(|&at| color_of(g.apply(codes[at][0]))));
            orbit.extend(images.collect::<Vec<_>>());
        }
        browser.click(&format!("#map span:nth-child({})", code[0] + 1));
        assert_eq!(browser.texts("#map .chosen"), vec![(color + 1).to_string(); code.len()]);
        let others: Vec<String> =
            orbit.iter().filter(|&&at| at != color).map(|at| (at + 1).to_string()).collect();
        assert_eq!(browser.texts("#codes .in-orbit"), others);
        assert_eq!(browser.texts("#map .in-orbit").len(), others.len() * code.len());
        longest_orbit = longest_orbit.max(orbit.len());
    }
    assert!(longest_orbit > 1);
}

fn the_summary_is_typeset_explained_and_in_view(browser: &mut Browser) {
    assert!(browser.texts(".description")[0].starts_with("13-colorings"));
    assert!(browser.texts(".conclusion")[0].starts_with("χ(Q₈²) = 13"));
    let notes = browser.texts(".note");
    for term in ["C is", "H is", "counted"] {
        assert!(notes.iter().any(|note| note.contains(term)), "{term}");
    }
    let is_whole = "node => node.scrollWidth <= node.clientWidth";
    let all = "[...document.querySelectorAll('main > .wide, .chart th')]";
    assert_eq!(browser.value(&format!("{all}.every({is_whole})")), true);
}

fn a_picture_has_axes_and_gives_its_class(browser: &mut Browser) {
    let labels: Vec<String> = (0..16).map(|place| format!("{place:04b}")).collect();
    assert_eq!(browser.texts("#row-labels i"), labels);
    assert_eq!(browser.texts("#column-labels i"), labels);

    browser.value("navigator.clipboard.writeText = async text => window.clipboardText = text");
    browser.click("#copy");
    let copied = browser.value("clipboardText");
    let offered = "decodeURIComponent(document.getElementById('download').href.split(',')[1])";
    assert_eq!(browser.value(offered), copied);
    let colorings = qcolor::read(copied.as_str().unwrap().as_bytes(), &[]).unwrap();
    assert_eq!([colorings[0].class().unwrap().name()], *browser.texts("#picture-name"));
}
