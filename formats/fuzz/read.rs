//! The target of `run.sh`: any bytes are read or refused, and what is proper survives the text format.

#![no_main]

use qcolor_formats::Format::{self, *};

const FORMATS: [Format; 14] = [
    Text,
    Json,
    Sets,
    Table,
    Colors,
    Dimacs,
    Graph6,
    Binary,
    Decimal,
    Hex,
    Words,
    Even,
    Generator,
    ParityCheck,
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let format = FORMATS[input.len() % FORMATS.len()];
    for formats in [&[][..], &[format]] {
        let _ = qcolor_formats::read_colorings(input, formats, None);
        for (code, _) in
            qcolor_formats::read_codes(input, formats).into_iter().flat_map(|r| r.items)
        {
            assert_eq!(code.distance().is_some(), code.size() > 1);
        }
        for coloring in qcolor_formats::read(input, formats).into_iter().flatten() {
            if coloring.faults().is_empty() {
                let again = qcolor_formats::read(coloring.to_string().as_bytes(), &[]).unwrap();
                assert_eq!((again.len(), again[0].codes()), (1, coloring.codes()));
                assert_eq!(again[0].power(), coloring.power());
            }
        }
    }
});
