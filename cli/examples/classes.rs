//! Sorts the colorings on standard input into isomorphism classes.
//!
//! `qcolor export --dir my-run | cargo run --example classes`

use std::collections::HashMap;
use std::error::Error;
use std::io::{Read, Write};

pub fn classify(input: impl Read, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let mut first_of_class = HashMap::new();
    for (coloring, number) in qcolor::read(input, &[])?.iter().zip(1..) {
        if let Some(fault) = coloring.faults().first() {
            writeln!(out, "{number}: {fault}")?;
            continue;
        }
        let class = coloring.class()?;
        let order = class.group_order();
        match *first_of_class.entry(class).or_insert(number) {
            first if first == number => writeln!(out, "{number}: new, group order {order}")?,
            first => writeln!(out, "{number}: isomorphic to {first}")?,
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    classify(std::io::stdin(), &mut std::io::stdout())
}
