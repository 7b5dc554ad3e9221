//! Colorings of Q_n^p for powers other than 2.

use crate::samples::{Sample, unordered};
use fastrand::Rng;
use qcolor_formats::{Coloring, Fault, read, read_colorings};

fn coloring(sample: &Sample, power: usize) -> Coloring {
    Coloring::new(sample.n, sample.codes.clone()).unwrap().with_power(power).unwrap()
}

#[test]
fn the_check_is_the_definition_for_every_power() {
    let mut rng = Rng::with_seed(1);
    let mut verdicts = [0; 2];
    for (n, power) in (1..=9).flat_map(|n| (1..=n + 1).map(move |power| (n, power))) {
        let mut sample = Sample::greedy_for_power(n, power, &mut rng);
        for _ in 0..3 {
            for checked in [power, power + 1] {
                let is_proper = coloring(&sample, checked).faults().is_empty();
                assert_eq!(is_proper, sample.is_proper(checked), "Q_{n}^{checked}");
                verdicts[usize::from(is_proper)] += 1;
            }
            let moved = rng.choice(&mut sample.codes).unwrap().pop();
            rng.choice(&mut sample.codes).unwrap().extend(moved);
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
    assert!(coloring(&Sample::cosets(3), 2).with_power(0).is_err());
}

#[test]
fn a_partial_coloring_is_checked_for_clashes() {
    let partial = Sample { n: 5, codes: vec![vec![0b00000, 0b00111], vec![0b00001]] };
    assert_eq!(coloring(&partial, 2).clash(), None);
    assert_eq!(coloring(&partial, 3).clash(), Some(Fault::Clash("00000".into(), "00111".into())));
}

#[test]
fn a_clash_past_the_power_names_the_parity_bit() {
    let text = format!("# power 3\n{}", Sample::cosets(3).text());
    let fault = read(text.as_bytes(), &[]).unwrap()[0].explain_faults().remove(0);
    assert!(fault.contains("distance 4, or 3 without the parity bit"), "{fault}");
}

#[test]
fn the_text_format_carries_the_power() {
    let mut rng = Rng::with_seed(2);
    let written =
        [3, 2, 4, 1].map(|power| coloring(&Sample::greedy_for_power(6, power, &mut rng), power));
    let text = Vec::from_iter(written.iter().map(Coloring::to_string)).join("\n");
    assert!(
        text.starts_with("# power 3\n")
            && written[0].words()[0][0].len() == 6
            && written[1].words()[0][0].len() == 7
    );
    let again = read(text.as_bytes(), &[]).unwrap();
    assert_eq!(again.len(), written.len());
    for (again, written) in again.iter().zip(&written) {
        assert_eq!((again.power(), again.codes()), (written.power(), written.codes()));
    }

    let json =
        format!(r#"{{"found":true,"dimension":6,"power":3,"codes":{:?}}}"#, written[0].words());
    assert_eq!(read(json.as_bytes(), &[]).unwrap()[0].power(), 3);
}

#[test]
fn a_given_power_overrides_the_stated_one_with_a_warning() {
    let cubed = coloring(&Sample::greedy_for_power(6, 3, &mut Rng::with_seed(3)), 3).to_string();
    let in_a_title = cubed.replace("# power 3", "A coloring of Q_6^3");
    for (text, given, used, warnings) in
        [(&cubed, Some(4), 4, 1), (&cubed, Some(3), 3, 0), (&in_a_title, None, 2, 1)]
    {
        let reading = read_colorings(text.as_bytes(), &[], given).unwrap();
        let contradictions =
            reading.warnings.iter().filter(|w| w.to_string().contains("states the power 3"));
        assert_eq!((reading.items[0].0.power(), contradictions.count()), (used, warnings));
    }
}

/// The isometries of the n-cube are 2ⁿ·n!, and those of the even words one longer 2ⁿ·(n + 1)!.
#[test]
fn only_an_even_power_may_move_the_parity_bit() {
    let singletons = Sample::singletons(5);
    let orders =
        [1, 2, 3, 4].map(|power| coloring(&singletons, power).class().unwrap().group_order());
    assert_eq!(orders, [32 * 120, 32 * 720, 32 * 120, 32 * 720]);
    assert!(coloring(&singletons, 3).class().unwrap().name().starts_with("q5p3-"));
    assert!(coloring(&singletons, 3).isometry_to(&coloring(&singletons, 2)).unwrap().is_none());
    assert!(coloring(&singletons, 3).double().is_err());
}

#[test]
fn isometries_keep_the_graph_and_map_the_coloring() {
    let mut rng = Rng::with_seed(4);
    for (n, power) in [(5, 1), (6, 3), (7, 4), (10, 3), (11, 2), (11, 3), (11, 4)] {
        let sample = Sample::greedy_for_power(n, power, &mut rng);
        let other = if power % 2 == 0 {
            sample.scrambled(&mut rng)
        } else {
            sample.scrambled_in_cube(&mut rng)
        };
        let (first, second) = (coloring(&sample, power), coloring(&other, power));
        assert_eq!(first.class().unwrap(), second.class().unwrap());
        let isometry = first.isometry_to(&second).unwrap().unwrap();
        let image =
            sample.codes.iter().map(|code| code.iter().map(|&v| isometry.apply(v)).collect());
        assert_eq!(unordered(&image.collect::<Vec<_>>()), unordered(&other.codes));
        let are_adjacent = |a: u32, b: u32| (a ^ b).count_ones() as usize <= power;
        assert!(
            (0..1 << n)
                .all(|v| are_adjacent(5, v) == are_adjacent(isometry.apply(5), isometry.apply(v)))
        );
        let printed_length = isometry.to_string().rsplit(',').next().unwrap().len() - 1;
        assert_eq!(printed_length, n + 1 - power % 2);
    }
}
