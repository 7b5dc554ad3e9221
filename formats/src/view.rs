//! A class as the exports and the report show it: by vertices, and by orbits of codes.

use crate::class::Class;
use crate::coloring::{Coloring, SQUARE};
use crate::error::{Cause, Result};
use qcolor_common::canonical::{Labeling, label_partition};
use qcolor_common::class::ColoringClass;
use qcolor_common::code::Code;
use qcolor_common::word::{Length, Word};

/// A class of the library as jobs hold it: a partition of the even words.
pub fn even_class(class: &Class) -> &ColoringClass {
    &class.of_even_words
}

/// A proper coloring of a square with its group, as the report draws it. It is not brought into
/// canonical form, so the result does not give the name of its class.
pub fn as_it_is(coloring: &Coloring) -> Result<ColoringClass> {
    if coloring.power != SQUARE {
        return Err(Cause::NoPicture(coloring.power).into());
    }
    let partition = coloring.partition()?;
    let Labeling { group_order, generators, .. } = label_partition(&partition);
    Ok(ColoringClass { partition, group_order, generators })
}

/// A word's place among the even words in dictionary order, from 0. It is also the word without its
/// last coordinate, read as a binary number.
pub fn vertex_of(word: Word, length: Length) -> usize {
    usize::from(word.reverse_bits() >> (17 - length.get()))
}

/// For each vertex, the number of its code, from 0.
pub fn colors_of(class: &ColoringClass) -> Vec<usize> {
    let length = class.partition.length();
    let mut colors = vec![0; length.word_count()];
    for (color, code) in class.partition.codes().iter().enumerate() {
        code.words().iter().for_each(|&word| colors[vertex_of(word, length)] = color);
    }
    colors
}

/// For each code, the number of the first code in its orbit under the group.
pub fn orbits_of(class: &ColoringClass) -> Vec<usize> {
    let (length, codes, colors) =
        (class.partition.length(), class.partition.codes(), colors_of(class));
    let mut leaders = vec![None; codes.len()];
    for leader in 0..codes.len() {
        let mut reached = vec![leader];
        while let Some(code) = reached.pop() {
            if leaders[code].is_none() {
                leaders[code] = Some(leader);
                let images = class
                    .generators
                    .iter()
                    .map(|generator| generator.apply(codes[code].words()[0]));
                reached.extend(images.map(|word| colors[vertex_of(word, length)]));
            }
        }
    }
    leaders.into_iter().flatten().collect()
}

/// The generators in the paper's notation.
pub fn generators_of(class: &ColoringClass) -> Vec<String> {
    class.generators.iter().map(|generator| generator.notation(class.partition.length())).collect()
}

/// The words of a code as text, in dictionary order.
pub(crate) fn words_of(code: &Code, length: Length) -> Vec<String> {
    let mut words: Vec<String> =
        code.words().iter().map(|&word| length.format_word(word)).collect();
    words.sort_unstable();
    words
}
