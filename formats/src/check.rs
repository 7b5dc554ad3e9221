//! Whether a coloring is proper. This check judges the searches, so it shares no code with them.

use crate::coloring::{Coloring, even_word};
use crate::distance::CloseWords;
use crate::error::{Cause, Result};

/// What keeps a coloring from being proper. Words are written as the file wrote them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Two adjacent words have one color.
    #[error("the words {0} and {1} clash: they are adjacent and have the same color")]
    Clash(String, String),
    /// A word has no color.
    #[error("the word {0} is missing")]
    Missing(String),
    /// A word occurs more than once.
    #[error("the word {0} is repeated")]
    Repeated(String),
    /// A word of odd weight stands among even words.
    #[error("the word {0} has odd weight, but the words are taken to be even")]
    OddWeight(String),
}

/// The number of a code, and the place of a word in it.
type Place = (usize, usize);

/// A fault, with the places of the words that it names.
enum Flaw {
    OddWeight(u32),
    Repeated(Place, Place),
    Missing(u32),
    Clash(Place, Place),
}

impl Coloring {
    /// Nothing if the coloring is proper; otherwise at most one fault of each kind. Clashes are
    /// looked for once every word has exactly one color.
    pub fn faults(&self) -> Vec<Fault> {
        self.flaws().iter().map(|flaw| self.fault(flaw)).collect()
    }

    /// A sentence for each of the [`faults`](Self::faults). That of a clash also gives the distance,
    /// the color and, for a coloring from a file, the lines.
    pub fn explain_faults(&self) -> Vec<String> {
        let explain = |flaw: &Flaw| {
            let details = self.details(flaw);
            let fault = self.fault(flaw);
            if details.is_empty() {
                fault.to_string()
            } else {
                format!("{fault} ({})", details.join(", "))
            }
        };
        self.flaws().iter().map(explain).collect()
    }

    /// Two adjacent words of one color or a word given twice, even if other words are missing.
    pub fn clash(&self) -> Option<Fault> {
        let flaw = self.repeat(&self.sorted_places()).or_else(|| self.close_words());
        flaw.map(|flaw| self.fault(&flaw))
    }

    pub(crate) fn require_proper(&self) -> Result<()> {
        match self.explain_faults().into_iter().next() {
            Some(fault) => Err(Cause::Improper(fault).into()),
            None => Ok(()),
        }
    }

    fn flaws(&self) -> Vec<Flaw> {
        let mut places = self.sorted_places();
        let mut flaws = Vec::new();
        flaws.extend(self.origin.as_ref().and_then(|origin| origin.odd_word).map(Flaw::OddWeight));
        flaws.extend(self.repeat(&places));
        places.dedup_by_key(|&mut (vertex, ..)| vertex);
        let present =
            places.iter().zip(0..).take_while(|&(&(vertex, ..), at)| vertex == at).count();
        if present < 1 << self.dimension {
            flaws.push(Flaw::Missing(present as u32));
        }
        if flaws.is_empty() {
            flaws.extend(self.close_words());
        }
        flaws
    }

    /// Each vertex with its code and its place there.
    fn sorted_places(&self) -> Vec<(u32, u32, u32)> {
        let mut places = Vec::new();
        for (code, color) in self.codes.iter().zip(0..) {
            places.extend(code.iter().zip(0..).map(|(&vertex, at)| (vertex, color, at)));
        }
        places.sort_unstable();
        places
    }

    fn repeat(&self, sorted_places: &[(u32, u32, u32)]) -> Option<Flaw> {
        let pair = sorted_places.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        let place = |(_, color, at): (u32, u32, u32)| (color as usize, at as usize);
        Some(Flaw::Repeated(place(pair[0]), place(pair[1])))
    }

    fn close_words(&self) -> Option<Flaw> {
        let mut close = CloseWords::new(self.dimension, self.power);
        self.codes.iter().enumerate().find_map(|(color, code)| {
            let (a, b) = close.find(code)?;
            let (lesser, greater) = if code[a] < code[b] { (a, b) } else { (b, a) };
            Some(Flaw::Clash((color, lesser), (color, greater)))
        })
    }

    fn fault(&self, flaw: &Flaw) -> Fault {
        let spell = |place: Place| self.spell_word(self.word_at(place));
        match *flaw {
            Flaw::OddWeight(word) => Fault::OddWeight(self.spell_word(word)),
            Flaw::Repeated(place, _) => Fault::Repeated(spell(place)),
            Flaw::Missing(vertex) => Fault::Missing(self.spell_word(self.as_written(vertex))),
            Flaw::Clash(a, b) => Fault::Clash(spell(a), spell(b)),
        }
    }

    fn details(&self, flaw: &Flaw) -> Vec<String> {
        match *flaw {
            Flaw::OddWeight(_) | Flaw::Missing(_) => Vec::new(),
            Flaw::Repeated(a, b) => self.lines_of(a, b).into_iter().collect(),
            Flaw::Clash(a, b) => {
                let distance = (self.word_at(a) ^ self.word_at(b)).count_ones();
                // Only a parity bit can take adjacent words past the power.
                let distance = match distance as usize > self.power {
                    true => {
                        format!("distance {distance}, or {} without the parity bit", distance - 1)
                    }
                    false => format!("distance {distance}"),
                };
                let details = [distance, self.color_name(a.0)];
                details.into_iter().chain(self.lines_of(a, b)).collect()
            }
        }
    }

    fn color_name(&self, color: usize) -> String {
        match self.origin.as_ref().and_then(|origin| origin.codes[color].label.as_ref()) {
            Some(label) => format!("color `{label}`"),
            None => format!("color {} of {}", color + 1, self.codes.len()),
        }
    }

    fn lines_of(&self, a: Place, b: Place) -> Option<String> {
        let origin = self.origin.as_ref()?;
        let [a, b] = [a, b].map(|(color, at)| origin.codes[color].lines[at]);
        Some(if a == b { format!("both on line {a}") } else { format!("lines {a} and {b}") })
    }

    fn word_at(&self, (color, at): Place) -> u32 {
        self.as_written(self.codes[color][at])
    }

    /// A vertex with its parity bit, if the file wrote one.
    fn as_written(&self, vertex: u32) -> u32 {
        let is_even = self.origin.as_ref().is_some_and(|origin| origin.form.even);
        if is_even { even_word(vertex) } else { vertex }
    }

    fn spell_word(&self, word: u32) -> String {
        match &self.origin {
            Some(origin) => origin.spell(word),
            None => format!("{word:0length$b}", length = self.dimension),
        }
    }
}
