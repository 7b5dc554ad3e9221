//! Codes as people write them: the smallest file of each kind in `code_inputs/`, and the same kinds
//! at other lengths and in other layouts.

use crate::samples::{Sample, best_code};
use qcolor_formats::{Code, Format, read_codes};

/// The parameters of each code and the warnings in one line, or the refusal.
pub fn verdict(text: &str, formats: &[Format]) -> String {
    let parameters = |code: &Code| {
        format!("({}, {}, {})", code.length(), code.size(), code.distance().unwrap_or(0))
    };
    match read_codes(text.as_bytes(), formats) {
        Ok(reading) => {
            let codes = reading.items.iter().map(|(code, _)| parameters(code));
            Vec::from_iter(codes.chain(reading.warnings.iter().map(ToString::to_string))).join(" ")
        }
        Err(error) => format!("refused: {error}"),
    }
}

/// An empty `part` means that the verdict is `start` and nothing else.
#[track_caller]
pub fn assert_verdict(text: &str, formats: &[Format], start: &str, part: &str) {
    let verdict = verdict(text, formats);
    let is_right = verdict.starts_with(start)
        && if part.is_empty() { verdict == start } else { verdict.contains(part) };
    assert!(is_right, "{verdict}\nexpected {start} {part}, for\n{text:.400}");
}

#[test]
fn the_smallest_files_give_their_right_results() {
    let results = [
        ("base16-digits.txt", "(8, 5, 4) the words have no leading zeros", "# length N"),
        ("c-suffix.txt", "(5, 4, 3) the words have no leading zeros", "# length N"),
        ("generator-magma.txt", "(7, 8, 3)", ""),
        ("matlab-columns.txt", "refused: line 3", "blocks of columns"),
        ("message-and-word.txt", "(7, 16, 3)", ""),
        ("nodes-from-1.txt", "(7, 16, 3)", "taken to count from 1"),
        ("supports.txt", "refused: line 1: `1 2 4`", "places of its ones"),
        ("word-and-weight.txt", "(7, 16, 3)", ""),
    ];
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/code_inputs");
    assert_eq!(folder.read_dir().unwrap().count(), results.len());
    for (name, start, part) in results {
        assert_verdict(&std::fs::read_to_string(folder.join(name)).unwrap(), &[], start, part);
    }
}

/// Codes with their lengths and their parameters. Each has the words 0…0 and 1…1 but Best's.
fn samples() -> [(usize, Vec<u32>, &'static str); 3] {
    let hamming = |length| Sample::cosets(length).codes.remove(0);
    [
        (7, hamming(7), "(7, 16, 3)"),
        (10, best_code(), "(10, 40, 4)"),
        (15, hamming(15), "(15, 2048, 3)"),
    ]
}

#[test]
fn weights_and_messages_beside_the_words_are_no_colors() {
    // `W` is the word, `H` its weight, `M` its message and `I` its number.
    let tables = [
        ("", "W H\n", ""),
        ("", "H,W\n", ""),
        ("", "I W H\n", ""),
        ("{", "'W': H, ", "}"),
        ("Codeword;Weight\n", "W;H\n", ""),
        ("message codeword weight\n", "M W H\n", ""),
        ("Messages\tCodewords\n", "M\tW\n", ""),
        ("   message  word\n", "I  M  W\n", ""),
        ("| message | code word |\n|---|---|\n", "| M | W |\n", ""),
        (
            "\\begin{tabular}{cc}\nMessage & Codeword \\\\ \\hline\n",
            "M & W \\\\\n",
            "\\end{tabular}",
        ),
        ("[", "{\"message\": \"M\", \"codeword\": \"W\"},\n", "]"),
        ("# length N\nword weight\n", "D H\n", ""),
    ];
    for (length, words, parameters) in samples() {
        let bits = words.len().next_power_of_two().ilog2() as usize;
        let filled = |row: &str, at: usize| {
            row.replace('W', &format!("{:0length$b}", words[at]))
                .replace('D', &words[at].to_string())
                .replace('H', &words[at].count_ones().to_string())
                .replace('M', &format!("{at:0bits$b}"))
                .replace('I', &at.to_string())
        };
        let rows = |row: &str| String::from_iter((0..words.len()).map(|at| filled(row, at)));
        for (head, row, tail) in tables {
            let head = head.replace('N', &length.to_string());
            assert_verdict(&format!("{head}{}{tail}", rows(row)), &[], parameters, "");
        }
        let columns = format!("{{'message': [{}], 'word': [{}]}}", rows("'M', "), rows("'W', "));
        assert_verdict(&columns, &[], parameters, "");
        let halves = (0..words.len()).map(|at| filled(["M W  ", "M W\n"][at % 2], at));
        let halves = format!("message word  message word\n{}", String::from_iter(halves));
        assert_verdict(&halves, &[], parameters, "");
        // Without names, the columns may as well be the two parts of each word.
        assert_verdict(&rows("M W\n"), &[], "refused: line 1", "such as `message codeword`");
    }
    assert_verdict("message word\n00 000 00\n01 011 01\n10 101 10", &[], "refused", "has length");
    let colored = "word,color\n000,1\n111,1\n011,2\n100,2";
    assert_verdict(colored, &[Format::Words], "(3, 2, 3) (3, 2, 3)", "");
}

#[test]
fn numbers_are_read_as_the_file_declares_them() {
    for (length, words, parameters) in samples() {
        let each = |line: &dyn Fn(usize, u32) -> String| {
            String::from_iter(words.iter().enumerate().map(|(at, &word)| line(at, word)))
        };
        let from_one = each(&|_, word| format!("{} ", word + 1));
        let texts = [
            format!("$BASE=16\n$N={length}\n{}", each(&|_, word| format!("{word:04x}\n"))),
            format!("# length {length}\n# numbered from 1\n{from_one}"),
            format!("n = {length}\n{}", each(&|at, word| format!("w[{at}] = {word:#x}ULL;\n"))),
            format!(
                "// length {length}\nlong w[] = {{{}}};",
                each(&|_, word| format!("{word}L, "))
            ),
        ];
        texts.iter().for_each(|text| assert_verdict(text, &[], parameters, ""));
    }
    let cases = [
        ("# length 3\n1 8", "(3, 2, 3)", ""),
        ("# length 4\n7 8", "(4, 2, 4) line 2", "may be a matrix"),
        ("# numbered from 0\n7 8", "(4, 2, 4)", "# length N"),
        ("1 14", "(4, 2, 4)", "write `# numbered from 1`"),
        ("# numbered from 1\n0 7", "refused: line 2: `0`", "numbered from 1"),
        ("$BASE=8\n07\n31", "refused: line 1", "base 2, 10 or 16"),
        ("w[0] = 0x00Q;\nw[1] = 0x07;\nw[2] = 0x19;", "refused: line 1: `0x00Q`", "neither a word"),
        ("w[0] = 0x00Q;\nw[1] = 0x07Q;", "refused: line 1: `0x00Q`", "neither a word"),
    ];
    cases.iter().for_each(|(text, start, part)| assert_verdict(text, &[], start, part));
}

#[test]
fn the_places_of_ones_are_not_taken_for_codes() {
    for (length, words, _) in samples() {
        for (first, open, close) in [(0, "", "\n"), (1, "", "\n"), (1, "{", "}, ")] {
            let support = |word: &u32| {
                let places = (0..length).filter(|place| word >> place & 1 == 1);
                let places = Vec::from_iter(places.map(|place| (place + first).to_string()));
                format!("{open}{}{close}", places.join(", "))
            };
            let text = String::from_iter(words.iter().filter(|&&word| word > 0).map(support));
            assert_verdict(&text, &[], "refused: line 1", "places of its ones");
        }
    }
    assert_verdict("# length 3\n0 1 3\n0 2 3", &[Format::Decimal], "(3, 3, 1) (3, 3, 1)", "");
    assert_verdict("# length 5\n0 7 25 30\n0 31", &[], "(5, 4, 3) (5, 2, 5)", "");
}
