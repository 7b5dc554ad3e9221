//! Linear codes from their matrices, and distance distributions, against plain counts.

use crate::code_forms::{assert_verdict, verdict};
use crate::samples::{Sample, best_code, text_of_code};
use fastrand::Rng;
use qcolor_formats::Format::{self, Generator, ParityCheck};
use qcolor_formats::{Code, read_codes};

fn code(length: usize, rows: &[u32], format: Format) -> Code {
    read_codes(text_of_code(length, rows).as_bytes(), &[format]).unwrap().items.remove(0).0
}

fn counted_pairs(length: usize, words: &[u32]) -> Vec<u64> {
    let mut pairs = vec![0; length + 1];
    for (a, b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
        pairs[(a ^ b).count_ones() as usize] += u64::from(a < b);
    }
    pairs
}

#[test]
fn random_matrices_give_the_words_and_distances_of_the_definition() {
    let mut rng = Rng::with_seed(1);
    for length in (2..=10).cycle().take(100) {
        let rows = Vec::from_iter((0..rng.usize(1..=length + 1)).map(|_| rng.u32(..1 << length)));
        let mut sums = vec![0];
        for row in &rows {
            sums.extend(sums.clone().iter().map(|sum| sum ^ row));
        }
        let is_checked =
            |word: &u32| rows.iter().all(|row| (row & word).count_ones().is_multiple_of(2));
        let spanned = Vec::from_iter((0..1 << length).filter(|word| sums.contains(word)));
        let checked = Vec::from_iter((0..1 << length).filter(is_checked));
        for (format, words) in [(Generator, spanned), (ParityCheck, checked)] {
            let pairs = counted_pairs(length, &words);
            for code in [code(length, &rows, format), code(length, &words, Format::Words)] {
                assert_eq!((code.size(), code.words()), (words.len(), &words[..]), "{rows:?}");
                assert_eq!(code.distances(), pairs, "{rows:?}");
                assert_eq!(code.distance(), pairs.iter().position(|&count| count > 0));
            }
        }
    }
}

#[test]
fn the_distances_of_other_codes_are_those_of_a_plain_count() {
    let mut rng = Rng::with_seed(2);
    for (length, share) in [(5, 2), (9, 2), (9, 40), (11, 5), (14, 200)] {
        let words = Vec::from_iter((0..1 << length).filter(|_| rng.u32(..share) == 0));
        assert_eq!(code(length, &words, Format::Words).distances(), counted_pairs(length, &words));
    }
    // Each word of Best's code has 22 others at distance 4, 12 at distance 6 and 5 at distance 8.
    let best = [0, 0, 0, 0, 22, 0, 12, 0, 5, 0, 0].map(|others| others * 40 / 2);
    assert_eq!(code(10, &best_code(), Format::Words).distances(), best);
}

#[test]
fn long_codes_have_their_published_weights() {
    let weights = |code: Code| {
        Vec::from_iter(code.distances().iter().map(|pairs| 2 * pairs / code.size() as u64))
    };
    let golay = Vec::from_iter((0..12).map(|shift| 0b1010_1110_0011 << shift));
    let golay = weights(code(23, &golay, Generator));
    assert_eq!([7, 8, 11, 12, 23].map(|weight| golay[weight]), [253, 506, 1288, 1288, 1]);

    let row = |bit: u32| (1..32).fold(0, |row, column| row << 1 | column >> bit & 1);
    let hamming = code(31, &[0, 1, 2, 3, 4].map(row), ParityCheck);
    assert_eq!(
        (hamming.size(), &weights(hamming)[..6]),
        (1 << 26, &[0, 0, 0, 155, 1085, 5208][..])
    );
    // All words of length 32 are the largest code, and 601,080,390 of them have weight 16.
    assert_eq!(weights(code(32, &[0], ParityCheck))[16], 601_080_390);
}

/// A matrix as programs and papers print it.
fn prints(length: usize, rows: &[u32]) -> Vec<String> {
    // The text before the rows, between two bits, between two rows, and after them.
    let layouts = [
        ("", "", "\n", ""),
        ("", " ", "\n", ""),
        ("", ",", "\n", ""),
        ("[", " ", "]\n[", "]"),
        ("[[", " ", "]\n [", "]]"),
        ("G = matrix(GF(2), [[", ",", "],[", "]])"),
        ("G = [", " ", "; ", "];"),
        ("G = [", ", ", ";\n", "];"),
        ("G = [", " ", "\n     ", "];"),
        ("G = \\begin{pmatrix}\n", " & ", " \\\\\n", "\n\\end{pmatrix}"),
        ("\\left(\\begin{array}{rrr}\n", " & ", " \\\\\n", "\n\\end{array}\\right)"),
    ];
    let print = |(head, gap, between, tail): (&str, &str, &str, &str)| {
        let bits = |row: &u32| Vec::from_iter(format!("{row:0length$b}").chars().map(String::from));
        let rows = Vec::from_iter(rows.iter().map(|row| bits(row).join(gap)));
        format!("{head}{}{tail}\n", rows.join(between))
    };
    layouts.map(print).to_vec()
}

#[test]
fn a_matrix_is_read_by_the_flag_or_its_title_and_else_gets_a_warning() {
    let golay = Vec::from_iter((0..12).map(|shift| 0b1100_0111_0101 << shift));
    let matrices = [
        (5, vec![0b11111], "(5, 2, 5)", "(5, 16, 2)"),
        (6, vec![0b111000, 0b100111], "(6, 4, 3)", "(6, 16, 2)"),
        (7, vec![0b1000110, 0b0100101, 0b0010011, 0b0001111], "(7, 16, 3)", "(7, 8, 4)"),
        (8, vec![0xff, 0xf0, 0xcc, 0xaa], "(8, 16, 4)", "(8, 16, 4)"),
        (23, golay, "(23, 4096, 7)", "(23, 2048, 8)"),
    ];
    for (length, rows, code, dual) in matrices {
        let (dimension, distance) = (rows.len(), &code[code.len() - 2..code.len() - 1]);
        let magma = format!("[{length}, {dimension}, {distance}] Linear Code over GF(2)");
        for print in prints(length, &rows) {
            assert_verdict(&print, &[Generator], code, "");
            assert_verdict(&print, &[ParityCheck], dual, "");
            assert_verdict(&format!("{magma}\nGenerator matrix:\n{print}"), &[], code, "");
            assert_verdict(&format!("# parity-check matrix\n{print}"), &[], dual, "");
            let both = format!("generator_matrix\n{print}\nParity check matrix\n{print}");
            if dimension > 1 {
                assert_verdict(&both, &[], &format!("{code} {dual}"), "");
            }
            assert_verdict(&print, &[], &format!("({length}, {dimension}, "), "may be a matrix");
            assert!(!verdict(&print, &[Format::Words]).contains("matrix"), "{print}");
        }
    }
}

#[test]
fn what_is_no_binary_matrix_is_not_taken_for_one() {
    let hamming = text_of_code(7, &Sample::cosets(7).codes[0]);
    let cases: [(&str, &[Format], &str, &str); 10] = [
        (
            &format!("# the words, from the parity-check matrix\n{hamming}"),
            &[],
            "(7, 16, 3)",
            "may be",
        ),
        (
            "Check matrix, a generator matrix of the dual\n110\n011",
            &[],
            "(3, 2, 2)",
            "may be a matrix",
        ),
        ("Generator matrix\n[1 0 1 1]\n[0 1 1 2]", &[], "refused: line 3", "left over"),
        ("1011\n0112", &[Generator], "refused: line 2", "0112"),
        ("1 0 1 1 0\n0 1 1 1", &[Generator], "refused: line 2", "has length 4"),
        ("A [5,2,4] code\n10110\n01011", &[Generator], "(5, 4, 3)", "states distance 4"),
        ("1 0 0 1 | 0 1 1 1\n0 1 1 0 | 1 0 1 1", &[Generator], "(8, 4, 5)", ""),
        ("2 3\n4 5\n1 0 1 1 0 1 1", &[Generator], "(7, 2, 5)", "passed over"),
        ("[1 0 1 1 0; 0 1 0 1]", &[Generator], "refused: line 1", "has length"),
        ("1 1", &[Generator], "(2, 2, 2)", ""),
    ];
    for (text, formats, start, part) in cases {
        assert_verdict(text, formats, start, part);
    }
    let as_coloring = qcolor_formats::read(hamming.as_bytes(), &[Generator]).unwrap_err();
    assert!(as_coloring.to_string().contains("verify --code"));
}
