//! Which columns hold the words and their colors, by their names.

use crate::read::names::{Column, place_of};
use crate::read::source::Source;

pub struct Header {
    /// The columns with one word in a cell: `word`, or `word 1`, `word 2` and so on.
    pub words: Vec<usize>,
    /// If there are none, the column with all words of a code in a cell.
    pub list: Option<usize>,
    pub color: Option<usize>,
    /// Whether the words are one code, beside columns such as `message` or `weight`.
    pub is_one_code: bool,
}

impl Header {
    /// The names are simplified.
    pub fn of(source: &Source, names: &[String]) -> Self {
        let [word, list, color, size, aside] =
            [Column::Word, Column::Words, Column::Color, Column::Size, Column::Aside]
                .map(|column| place_of(column, names));
        let is_one_code =
            source.choices.is_for_codes && aside.is_some() && color.or(size).is_none();
        let holds_words = |&at: &usize| match word.or(list.filter(|_| is_one_code)) {
            // A book may set the halves of a long table side by side.
            Some(first) => at == first || is_one_code && names[at] == names[first],
            None => names[at].strip_prefix("word").is_some_and(|n| n.parse::<u32>().is_ok()),
        };
        let words = Vec::from_iter((0..names.len()).filter(holds_words));
        Self { list: list.filter(|_| words.is_empty()), words, color, is_one_code }
    }

    /// Whether each cell of words holds one, and the header says which code it belongs to.
    pub fn is_by_words(&self) -> bool {
        !self.words.is_empty() && (self.color.is_some() || self.is_one_code)
    }
}
