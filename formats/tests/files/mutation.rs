//! Damaged files never make the reader panic, and a verdict never differs from the definition.

use crate::forms::all_forms;
use crate::samples::{PAPER_LATEX, Sample};
use fastrand::Rng;
use qcolor_formats::Format;

const PIECES: [&str; 24] = [
    "\n",
    "\n\n",
    "0",
    "1",
    "7",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\\{",
    "\\",
    ":",
    ",",
    "#",
    "\"",
    "é",
    "_{",
    "((12),0000)",
    "99999999999999999999",
    "\0",
    "word,color,x\n",
    "~",
];

const FORMATS: [&[Format]; 12] = [
    &[Format::Text],
    &[Format::Json],
    &[Format::Sets],
    &[Format::Table],
    &[Format::Colors],
    &[Format::Dimacs],
    &[Format::Graph6],
    &[Format::Binary, Format::Words],
    &[Format::Decimal],
    &[Format::Even],
    &[Format::Generator],
    &[Format::ParityCheck, Format::Decimal],
];

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=bytes.len());
    let end = bytes.len().min(start + rng.usize(..12));
    let replacement = match rng.u8(..5) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => bytes[start..end].repeat(2),
        3 => return bytes.truncate(start),
        _ => rng.choice(PIECES).unwrap().into(),
    };
    bytes.splice(start..end, replacement);
}

#[test]
fn mutated_files_are_judged_rightly_or_refused() {
    let mut rng = Rng::with_seed(7);
    let mut seeds: Vec<String> =
        all_forms(&Sample::cosets(3)).into_iter().map(|(_, text)| text).collect();
    let others = [
        PAPER_LATEX,
        "0 1 2 3 3 2 1 0",
        "p edge 4 6\nn 1 1\nn 2 2\nn 3 3\nn 4 4\ne 1 2",
        "G~`@?_",
        "[5, 2, 3] code\nGenerator matrix:\n[1 0 1 1 0; 0 1 0 1 1]",
        "$BASE=16\nmessage word\n0 07\n1 19",
        r#"{"version":1,"colorings":[{"codes":[["000"],["011"],["101"],["110"]]}]}"#,
    ];
    seeds.extend(others.repeat(8).into_iter().map(String::from));

    let (mut proper, mut improper, mut refused) = (0, 0, 0);
    for round in 0..12_000 {
        let mut bytes = rng.choice(&seeds).unwrap().clone().into_bytes();
        (0..rng.u8(1..4)).for_each(|_| mutate(&mut bytes, &mut rng));
        let formats = if rng.bool() { &[] } else { rng.choice(FORMATS).unwrap() };
        // Whatever it gives, reading codes must not panic.
        if round % 4 == 0 {
            let _ = qcolor_formats::read_codes(&bytes[..], formats);
        }
        let Ok(colorings) = qcolor_formats::read(&bytes[..], formats) else {
            refused += 1;
            continue;
        };
        for coloring in colorings {
            let faults = coloring.faults();
            // An odd word is a fault of the file, and no vertex of the coloring.
            if matches!(faults.first(), Some(qcolor_formats::Fault::OddWeight(_))) {
                continue;
            }
            let is_proper = faults.is_empty();
            assert_eq!(
                is_proper,
                Sample { n: coloring.dimension(), codes: coloring.codes().to_vec() }
                    .is_proper(coloring.power()),
                "{}",
                String::from_utf8_lossy(&bytes)
            );
            *(if is_proper { &mut proper } else { &mut improper }) += 1;
        }
    }
    assert!(proper.min(improper).min(refused) > 120, "{proper}, {improper}, {refused}");
}
