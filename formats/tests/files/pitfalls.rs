//! Files that are easy to misjudge: the smallest of each kind in `inputs/`, and the same kinds for
//! larger cubes. The proper ones among those are in `forms`.

use crate::samples::{Sample, unordered};
use fastrand::Rng;
use qcolor_formats::{Coloring, Format, Reading, read_colorings};

fn reading(text: &str) -> Result<Reading<Coloring>, String> {
    read_colorings(text.as_bytes(), &[], None).map_err(|error| error.to_string())
}

/// The verdict and the warnings in one line, or the refusal.
fn verdict(text: &str) -> String {
    let Reading { items, warnings } = match reading(text) {
        Ok(reading) => reading,
        Err(error) => return format!("refused: {error}"),
    };
    let [(coloring, _)] = &items[..] else { panic!("{} colorings", items.len()) };
    let faults = coloring.explain_faults();
    let word = if faults.is_empty() { "proper" } else { "improper" };
    let (colors, n) = (coloring.codes().len(), coloring.dimension());
    let remarks = faults.into_iter().chain(warnings.iter().map(ToString::to_string));
    format!(
        "{word} {colors} of Q_{n}.{}",
        String::from_iter(remarks.map(|text| format!(" {text}")))
    )
}

#[track_caller]
fn assert_verdict(text: &str, start: &str, part: &str) {
    let verdict = verdict(text);
    let is_right = verdict.starts_with(start)
        && if part.is_empty() { verdict == start } else { verdict.contains(part) };
    assert!(is_right, "{verdict}\nexpected {start} {part}, for\n{text:.300}");
}

#[test]
fn the_smallest_files_give_their_right_results() {
    const PROPER: &str = "proper 4 of Q_3.";
    let results = [
        ("bits-color.txt", PROPER, ""),
        ("cadical-q3.out", "refused", "SAT solver"),
        ("color-words2.csv", "improper 3 of Q_3.", "color `red`, lines 2 and 3"),
        ("counts-first.txt", "proper 8 of Q_6.", "line 2: `6` was passed over"),
        ("dimacs-claim.sol", PROPER, "states 3 colors, but what was read has 4"),
        ("dimacs-p-s.sol", PROPER, ""),
        ("ellipsis.txt", "refused: line 1", "cut short"),
        ("gap-gf2.g", PROPER, ""),
        ("hex-improper.txt", "improper 8 of Q_4.", "(number 0xa) clash"),
        ("hex.txt", PROPER, ""),
        ("json-n-claim.json", PROPER, "states n = 4, but what was read has n = 3"),
        ("latex-one-line-env.tex", PROPER, ""),
        ("leader-bar.txt", PROPER, ""),
        (
            "merged-labels-color.txt",
            "improper 3 of Q_3.",
            "(distance 1, color `Color 1`, lines 1 and 4)",
        ),
        ("np2-list.txt", PROPER, ""),
        ("one-code.txt", "refused", "verify --code"),
        ("own-codes-output.txt", "refused", "verify --code"),
        ("sage-hex.txt", PROPER, ""),
        ("series.csv", PROPER, ""),
        ("size-first.txt", PROPER, ""),
        ("spaced-bits-even.txt", PROPER, ""),
        ("uncolored-q.csv", "refused: line 9", "`111` has no color"),
        ("union.tex", "improper 3 of Q_3.", "clash"),
    ];
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/inputs");
    assert_eq!(folder.read_dir().unwrap().count(), results.len());
    for (name, start, part) in results {
        assert_verdict(&std::fs::read_to_string(folder.join(name)).unwrap(), start, part);
    }
}

fn samples() -> [Sample; 3] {
    [Sample::cosets(3), Sample::greedy(6, &mut Rng::with_seed(1)), Sample::paper()]
}

/// The words of each code, in binary and in decimal.
fn spellings(sample: &Sample) -> [Vec<Vec<String>>; 2] {
    let n = sample.n;
    let spelled = |spell: &dyn Fn(&u32) -> String| {
        sample.codes.iter().map(|code| code.iter().map(spell).collect()).collect()
    };
    [spelled(&|vertex| format!("{vertex:0n$b}")), spelled(&u32::to_string)]
}

#[test]
fn one_label_is_one_color_in_every_layout() {
    let layouts: [fn(usize, &[String]) -> String; 8] = [
        |label, code| format!("Color {label}: {}\n", code.join(" ")),
        |label, code| format!("Color {label} ({} words): {}\n", code.len(), code.join(" ")),
        |label, code| format!("Color {label}\n{}\n", code.join(" ")),
        |label, code| format!("shade{label},{}\n", code.join(",")),
        |label, code| format!("C_{{{label}}} = \\{{{}\\}}\n", code.join(", ")),
        |label, code| format!("{{'c{label}': [{}]}},\n", code.join(", ")),
        |label, code| format!("[('c{label}', [{}])]\n", code.join(", ")),
        |label, code| format!("{{\"color\": {label}, \"words\": [{}]}}\n", code.join(", ")),
    ];
    for sample in samples() {
        let last = sample.codes.len() - 1;
        for (codes, layout) in
            spellings(&sample).iter().flat_map(|codes| layouts.map(|layout| (codes, layout)))
        {
            let text: String =
                codes.iter().enumerate().map(|(at, code)| layout(at % last, code)).collect();
            assert_verdict(
                &text,
                &format!("improper {last} of Q_{}.", sample.n),
                "both have one color",
            );
        }
    }
}

#[test]
fn one_label_is_one_color_in_a_spreadsheet() {
    let by_columns = "Color 1,Color 2,Color 3,Color 1\n000,001,010,100\n111,110,101,011";
    let by_rows = "word 1,word 2,color\n0,7,1\n1,6,2\n2,5,3\n3,4,1";
    for text in [by_columns, by_rows] {
        assert_verdict(text, "improper 3 of Q_3.", "clash");
    }
}

#[test]
fn a_set_without_the_label_of_the_others_is_not_taken_in_silence() {
    let text = "C1 = {000, 111}, {001, 110}\nC2 = {010, 101}\nC3 = {100, 011}";
    assert_verdict(text, "proper 4 of Q_3.", "has no label");
    assert_verdict(
        &text.replace("}, {", "} \\setminus {"),
        "proper 4 of Q_3.",
        "`\\setminus` was passed over",
    );
}

#[test]
fn a_union_is_one_color_unless_it_is_the_whole_cube() {
    for sample in samples() {
        let (n, colors) = (sample.n, sample.codes.len());
        for codes in spellings(&sample) {
            let sets: Vec<String> =
                codes.iter().map(|code| format!("{{{}}}", code.join(", "))).collect();
            for sign in [" \\cup ", " ∪\n", "\n + ", " | ", " U "] {
                let text = format!("{}\n{}", sets[..2].join(sign), sets[2..].join("\n"));
                assert_verdict(&text, &format!("improper {} of Q_{n}.", colors - 1), "clash");
            }
            let in_gap = format!("[Union({}), {}]", sets[..2].join(", "), sets[2..].join(", "));
            assert_verdict(&in_gap, &format!("improper {} of Q_{n}.", colors - 1), "clash");
            assert_verdict(
                &format!("V = {}", sets.join(" ∪ ")),
                &format!("proper {colors} of Q_{n}."),
                "",
            );
        }
    }
}

#[test]
fn what_is_no_whole_coloring_is_refused_with_its_kind() {
    for sample in samples() {
        let colors = sample.colors();
        let list: Vec<String> = colors.iter().map(usize::to_string).collect();
        let (front, back) = list.split_at(list.len() / 2);
        for (gap, dots) in [(" ", "..."), (", ", "…"), ("\n", "\\vdots")] {
            let cut = [front, &[dots.into()], back].concat().join(gap);
            assert_verdict(&cut, "refused", "cut short");
            assert_verdict(&format!("[{cut}]"), "refused", "cut short");
        }

        for (header, blank) in [("word,color\n", "NA"), ("", "None"), ("", "?"), ("", "-1")] {
            let color = |vertex: usize| {
                if vertex == 5 { blank.into() } else { format!("shade{}", colors[vertex]) }
            };
            let rows = (0..colors.len()).map(|v| format!("{v:0n$b},{}\n", color(v), n = sample.n));
            assert_verdict(
                &format!("{header}{}", String::from_iter(rows)),
                "refused",
                "101` has no color",
            );
        }

        let count = sample.codes.len();
        let sign =
            |variable: usize| if colors[variable / count] == variable % count { "" } else { "-" };
        let model: String =
            (0..count * colors.len()).map(|at| format!("{}{} ", sign(at), at + 1)).collect();
        assert_verdict(&format!("s SATISFIABLE\nv {model}0\n"), "refused", "SAT solver");
        assert_verdict(&format!("SAT\n{model}0\n"), "refused", "SAT solver");

        let text = sample.text();
        assert_verdict(&text.replace('\n', " "), "refused", "one code");
        assert_verdict(text.lines().next().unwrap(), "refused", "verify --code");
        assert_verdict(&text.repeat(2), "refused", "several");
    }
    let paper = Sample::paper();
    assert_verdict(
        &Sample { codes: paper.codes[..5].to_vec(), ..paper }.text(),
        "refused",
        "of 256 words",
    );
}

#[test]
fn counts_above_a_coloring_are_no_colors() {
    let layouts: [fn(&[String]) -> String; 3] = [
        |code| format!("{}\n", code.join(" ")),
        |code| format!("{} {}\n", code.len(), code.join(" ")),
        |code| format!("{}\n{}\n", code.len(), code.join(" ")),
    ];
    for sample in samples() {
        let (n, k, words) = (sample.n, sample.codes.len(), 1 << sample.n);
        let heads =
            [format!("{k}"), format!("{k}\n{n}"), format!("{n} {k}"), format!("{n} {words}\n{k}")];
        for (codes, layout) in spellings(&sample).iter().flat_map(|c| layouts.map(|l| (c, l))) {
            let body = String::from_iter(codes.iter().map(|code| layout(code)));
            for head in &heads {
                let proper = format!("proper {k} of Q_{n}.");
                assert_verdict(&format!("{head}\n{body}"), &proper, "passed over");
            }
        }
    }
}

#[test]
fn a_wrong_coloring_in_hexadecimal_is_read_whole() {
    for mut sample in [Sample::cosets(4), Sample::cosets(6), Sample::paper()] {
        let moved = sample.codes[0].pop().unwrap();
        sample.codes[1].push(moved);
        let line =
            |code: &Vec<u32>| String::from_iter(code.iter().map(|v| format!("{v:x} "))) + "\n";
        let (coloring, form) =
            reading(&String::from_iter(sample.codes.iter().map(line))).unwrap().items.remove(0);
        assert_eq!((form.base, form.length), (Format::Hex, sample.n));
        assert_eq!(unordered(coloring.codes()), unordered(&sample.codes));
    }
}

#[test]
fn what_a_file_says_of_itself_is_checked() {
    for sample in samples() {
        let (n, k, text) = (sample.n, sample.codes.len(), sample.text());
        let size = sample.codes[0].len();
        let files = |n: usize, k: usize, size: usize| {
            let solution: String = sample
                .colors()
                .iter()
                .zip(1..)
                .map(|(color, v)| format!("l {v} {color}\n"))
                .collect();
            [
                format!("# n = {n}\n{text}"),
                format!("A coloring of $Q_{{{n}}}^2$\n{text}"),
                format!("{{\"dimension\": {n}, \"coloring\": {:?}}}", sample.colors()),
                format!("{{\"coloring\": {:?}, \"k\": {k}}}", sample.colors()),
                format!("A {k}-coloring\n{text}"),
                format!("{text}Total: {k} colors"),
                format!("p edge {} 0\ns col {k}\n{solution}", 1 << sample.n),
                text.replacen('\n', &format!(" # size {size}\n"), 1),
                format!(
                    "# sizes {size} + {}\n{text}",
                    Vec::from_iter(sample.codes[1..].iter().map(|code| code.len().to_string()))
                        .join(" + ")
                ),
            ]
        };
        let proper = format!("proper {k} of Q_{n}.");
        files(n, k, size).iter().for_each(|file| assert_verdict(file, &proper, ""));
        files(n + 2, k - 1, size + 4)
            .iter()
            .for_each(|file| assert_verdict(file, &proper, "but what was read has"));

        let sized = |(code, at): (&str, usize)| {
            format!("{} {code}\n", code.split(' ').count() + usize::from(at == 2))
        };
        assert_verdict(&String::from_iter(text.lines().zip(0..).map(sized)), &proper, "line 3");
        let labeled =
            |(code, at): (&str, usize)| format!("C{}: {code}\n", at + usize::from(at > 1));
        assert_verdict(
            &String::from_iter(text.lines().zip(0..).map(labeled)),
            &proper,
            "none has the number 2",
        );
    }
}

#[test]
fn what_is_left_over_is_refused_unless_it_is_prose_beside_a_whole_coloring() {
    for sample in samples() {
        let proper = format!("proper {} of Q_{}.", sample.codes.len(), sample.n);
        for codes in spellings(&sample) {
            let lines: String = codes.iter().map(|code| code.join(" ") + "\n").collect();
            for text in [lines, format!("{codes:?}\n")] {
                assert_verdict(&format!("Found by tabu search\n{text}"), &proper, "");
                assert_verdict(&format!("{text}Found by tabu search"), &proper, "was passed over");
                assert_verdict(&format!("{text}?"), "refused", "left over");
                assert_verdict(
                    &format!("{text}{} oops", codes[1][0]).replacen(&codes[0][1], "", 1),
                    "refused",
                    "line",
                );
            }
        }
    }
}
