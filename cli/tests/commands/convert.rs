//! `convert` and `picture`.

use crate::exports::FORMATS;
use crate::piped::piped;
use crate::samples::{PAPER_LATEX, Sample, unordered};
use fastrand::Rng;
use qcolor::Coloring;

fn text_of(samples: &[(Sample, usize)]) -> String {
    let text = |(sample, power): &(Sample, usize)| {
        Coloring::new(sample.n, sample.codes.clone())
            .unwrap()
            .with_power(*power)
            .unwrap()
            .to_string()
    };
    Vec::from_iter(samples.iter().map(text)).join("\n")
}

#[test]
fn every_format_keeps_the_colorings_as_they_are() {
    let mut rng = Rng::with_seed(1);
    let files = [
        vec![(Sample::paper().scrambled(&mut rng), 2), (Sample::paper().scrambled(&mut rng), 2)],
        [3, 4, 2].map(|power| (Sample::greedy_for_power(6, power, &mut rng), power)).to_vec(),
        vec![(Sample::cosets(12), 2)],
    ];
    for (samples, format) in files.iter().flat_map(|file| FORMATS.map(|format| (file, format))) {
        let text = text_of(samples);
        let outcome = piped(&["convert", "-", "--to", format], &text);
        assert_eq!((outcome.status, &outcome.errors[..]), (0, ""), "{format}");
        let again = qcolor_formats::read_colorings(outcome.out.as_bytes(), &[], None).unwrap();
        assert_eq!((again.items.len(), again.warnings), (samples.len(), Vec::new()), "{format}");
        for ((read, _), (sample, power)) in again.items.iter().zip(samples) {
            let each = |codes: &[Vec<u32>]| Vec::from_iter(codes.chunks(1).map(unordered));
            assert_eq!(
                (read.power(), each(read.codes())),
                (*power, each(&sample.codes)),
                "{format}"
            );
        }
    }
}

#[test]
fn a_fault_is_kept_with_a_warning_or_refused() {
    let text = Sample::paper().text();
    for format in FORMATS {
        let repeated = text.replace("000000011", "000000011 000011011");
        let outcome = piped(&["convert", "-", "--to", format], &repeated);
        assert!(outcome.status == 0 && outcome.errors.contains("is repeated"), "{outcome:?}");
        assert!(piped(&["verify", "-"], &outcome.out).out.contains("is repeated"), "{format}");
    }
    let refusals = [
        (text.replace("000000011", "000000011 000000001"), "text", "odd weight"),
        (Sample::cosets(15).text(), "graph6", "n = 14"),
        (format!("# power 5\n{}", Sample::cosets(14).text()), "dimacs", "edges"),
    ];
    for (text, format, cause) in refusals {
        let outcome = piped(&["convert", "-", "--to", format], &text);
        assert!(outcome.status == 2 && outcome.out.is_empty(), "{format}");
        assert!(outcome.errors.contains(cause), "{}", outcome.errors);
    }
}

#[test]
fn a_picture_shows_the_coloring_itself_under_the_name_of_its_class() {
    let name = qcolor::read(PAPER_LATEX.as_bytes(), &[]).unwrap()[0].class().unwrap().name();
    let other = Sample::paper().scrambled(&mut Rng::with_seed(1)).text();
    let [first, second] = [PAPER_LATEX, &other].map(|text| piped(&["picture", "-"], text).out);
    assert!(first.contains(&name) && second.contains(&name) && first != second);
    assert!(!first.contains("CPU time") && !first.contains("writes one coloring of each"));
    let outcome = piped(&["picture", "-"], &format!("# power 1\n{other}"));
    assert!(outcome.status == 2 && outcome.errors.contains("the power is 1"), "{outcome:?}");
}
