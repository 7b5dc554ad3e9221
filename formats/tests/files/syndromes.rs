//! Colorings by syndromes: the check against that by words, the constructions, and the format.

use fastrand::Rng;
use qcolor_formats::{AnyColoring, Format, SyndromeColoring, read, read_any_colorings};

const EXAMPLE: &str =
    "# qcolor coloring by syndromes, version 1\n# power 2\ncolumns 1 2 3\ncolors 0 1 2 3\n";

fn syndrome_of(columns: &[u32], word: u64) -> usize {
    let ones = columns.iter().rev().enumerate().filter(|(bit, _)| word >> bit & 1 == 1);
    ones.fold(0, |sum, (_, &column)| sum ^ column as usize)
}

/// Random columns, which need not span the table, and a greedy table for them. It is proper unless
/// a light error has the syndrome 0.
fn random_coloring(random: &mut Rng, max_dimension: usize, power: usize) -> SyndromeColoring {
    let dimension = random.usize(1..=max_dimension);
    let entries = 1 << random.usize(dimension.saturating_sub(2)..=dimension + 1);
    let columns: Vec<u32> = (0..dimension).map(|_| random.u32(..entries)).collect();
    let errors = (1..1u64 << dimension).filter(|error| error.count_ones() as usize <= power);
    let steps: Vec<usize> = errors.map(|error| syndrome_of(&columns, error)).collect();
    let mut order: Vec<usize> = (0..entries as usize).collect();
    if random.bool() {
        random.shuffle(&mut order);
    }
    let mut colors = vec![None; order.len()];
    for syndrome in order {
        let mut is_used = vec![false; colors.len() + 1];
        let used = steps.iter().filter_map(|step| colors[syndrome ^ step]);
        used.for_each(|color: u32| is_used[color as usize] = true);
        colors[syndrome] = is_used.iter().position(|&is_used| !is_used).map(|free| free as u32);
    }
    SyndromeColoring::new(power, columns, colors).unwrap()
}

fn spoiled(coloring: &SyndromeColoring, random: &mut Rng) -> SyndromeColoring {
    let (mut columns, mut colors) = (coloring.columns().to_vec(), coloring.colors().to_vec());
    let [a, b] = [(); 2].map(|()| random.usize(..colors.len()));
    match random.u32(..5) {
        0 => colors[a] = None,
        1 => columns[random.usize(..coloring.dimension())] = a as u32,
        2 => colors.swap(a, b),
        _ => colors[a] = colors[b],
    }
    SyndromeColoring::new(coloring.power(), columns, colors).unwrap()
}

#[test]
fn the_check_by_syndromes_agrees_with_the_check_by_words() {
    let mut random = Rng::with_seed(1);
    // How often a table was proper and improper, as it was made and once it was spoiled.
    let mut seen = [[0; 2]; 2];
    for round in 0..600 {
        let made = random_coloring(&mut random, 9, 1 + round % 5);
        for (coloring, seen) in [made.clone(), spoiled(&made, &mut random)].iter().zip(&mut seen) {
            let words = coloring.expand().unwrap();
            let (fault, clash) = (coloring.fault().unwrap(), coloring.clash().unwrap());
            assert_eq!(fault.is_none(), words.faults().is_empty(), "{coloring}");
            assert_eq!(clash.is_none(), words.clash().is_none(), "{coloring}");
            assert_eq!(coloring.sizes(), words.sizes(), "{coloring}");
            seen[usize::from(fault.is_some())] += 1;

            // The two words that it names do clash.
            let Some(clash) = clash else { continue };
            let word =
                |place| u64::from_str_radix(clash.split(' ').nth(place).unwrap(), 2).unwrap();
            let color = |word| coloring.colors()[syndrome_of(coloring.columns(), word)];
            let distance = (word(2) ^ word(4)).count_ones() as usize;
            assert!((1..=coloring.power()).contains(&distance), "{clash}");
            assert!(color(word(2)).is_some() && color(word(2)) == color(word(4)), "{clash}");
        }
    }
    assert!(seen.as_flattened().iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn the_constructions_give_proper_colorings_of_the_words() {
    let mut random = Rng::with_seed(2);
    let made = (0..200).map(|round| random_coloring(&mut random, 6, 2 + 2 * (round % 2)));
    let proper: Vec<_> = made.filter(|coloring| coloring.fault().unwrap().is_none()).collect();
    assert!(proper.len() > 40);
    for coloring in proper {
        let (n, power, words) =
            (coloring.dimension(), coloring.power(), coloring.expand().unwrap());
        let extended = coloring.extended().unwrap().expand().unwrap();
        assert_eq!((extended.dimension(), extended.power()), (n + 1, power + 1));
        assert_eq!((extended.codes().len(), extended.faults()), (2 * words.codes().len(), vec![]));

        let short = coloring.shortened(n.div_ceil(2)).unwrap();
        assert!(short.colors().len() <= 1 << short.dimension());
        assert_eq!((short.dimension(), short.expand().unwrap().faults()), (n.div_ceil(2), vec![]));
        if power == 2 {
            let mut expected = words.double().unwrap().codes().to_vec();
            expected.sort_unstable();
            assert_eq!(coloring.double().unwrap().expand().unwrap().codes(), expected);
        }
    }
}

fn table_in(text: &str) -> SyndromeColoring {
    match read_any_colorings(text.as_bytes(), &[], None).unwrap().items.remove(0) {
        (AnyColoring::Syndromes(coloring), _) => coloring,
        _ => panic!("{text} was read by words"),
    }
}

#[test]
fn the_format_is_read_as_it_is_written_and_as_it_is_typed() {
    let example = table_in(EXAMPLE);
    assert_eq!(example.to_string(), EXAMPLE);
    for text in [
        "columns 1 2 3\ncolors 0 1 2 3",
        "# mine\n\nColumns: 1, 2,\n3 # the last\r\ncolours\n0\t1\n\n2 3\n",
        r#"{"codes": null, "power": 2, "columns": [1, 2, 3], "syndrome_colors": [0, 1, 2, 3]}"#,
    ] {
        assert_eq!(table_in(text), example, "{text}");
    }
    let mut random = Rng::with_seed(3);
    for power in 1..30 {
        let coloring = spoiled(&random_coloring(&mut random, 7, power), &mut random);
        assert_eq!(table_in(&coloring.to_string()), coloring);
    }
    let both = read(format!("{EXAMPLE}{}", EXAMPLE.replace("r 2", "r 1")).as_bytes(), &[]).unwrap();
    assert_eq!(both.iter().map(|coloring| coloring.power()).collect::<Vec<_>>(), [2, 1]);
    assert_eq!(both[0].codes(), [[0, 7], [1, 6], [2, 5], [3, 4]]);
}

#[test]
fn a_damaged_file_is_refused_with_the_cause() {
    for (old, new, cause) in [
        ("version 1", "version 2", "install a newer qcolor"),
        ("power 2", "power 0", "the power is 0"),
        ("power 2", "power 2.5", "line 2: `2.5` is not a whole number"),
        ("s 1 2 3", "s", "there are 0 columns"),
        ("s 1 2 3", "s 1 2 4", "the column 4 is too large"),
        ("s 1 2 3", "s 1 -2 3", "line 3: `-2` is not a whole number"),
        ("s 1 2 3", &format!("s{}", " 1".repeat(64)), "over 63 columns"),
        ("0 1 2 3", "0 1 2 3 4", "the table has 5 colors"),
        ("0 1 2 3", "", "the table has 0 colors"),
        ("0 1 2 3", &"0 ".repeat(2 << 20), "past the limit of 2^20"),
        ("0 1 2 3", "0 1 2 3\n# power 3", "line 5: `power 3` stands below"),
        ("colors", "", "is the file cut short?"),
        ("columns", "colors", "line 3: `colors` is out of place"),
        ("s 1 2 3", &format!("s{}", " 1".repeat(21)), "words are listed for n up to 20"),
    ] {
        let error = read(EXAMPLE.replace(old, new).as_bytes(), &[]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(read("00 11\n01 10\n".as_bytes(), &[Format::Syndromes]).is_err());
}

#[test]
fn a_check_that_would_take_too_long_is_refused() {
    // The extended Hamming code colors this graph properly, with 13 more bits than it needs.
    let mut random = Rng::with_seed(4);
    let columns = (0..63).map(|place| random.u32(..1 << 13) << 7 | 64 | place).collect();
    let colors = (0..1 << 20).map(|syndrome| Some(syndrome % 128)).collect();
    let error = SyndromeColoring::new(3, columns, colors).unwrap().fault().unwrap_err();
    assert!(error.to_string().contains("past the limit of 2^30"), "{error}");
}
