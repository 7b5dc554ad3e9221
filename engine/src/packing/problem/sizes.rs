//! The sizes that a unit asks for: how many codes may be large, and what that leaves to the small.

use crate::support::error::UnitError;
use crate::support::validate;
use qcolor_common::code::Code;
use qcolor_common::work::SearchUnit;

pub(crate) struct Sizes {
    /// The size of the codes that are packed. All others are *small*.
    pub large: usize,
    /// The number of codes to find, large and small.
    pub codes: usize,
    /// For each number of large codes, the small codes that go with them, or `None` if none can.
    pub small: Vec<Option<SmallCodes>>,
}

#[derive(Clone)]
pub(crate) struct SmallCodes {
    pub count: usize,
    /// The number of words in all of them together.
    pub words: usize,
    pub min_size: usize,
    pub max_size: usize,
    /// Their sizes in ascending order, or `None` if any sizes will do.
    given: Option<Vec<usize>>,
}

impl Sizes {
    /// `words` is the number of words that the unit's codes must hold.
    pub fn of(unit: &SearchUnit, words: usize) -> Result<Self, UnitError> {
        let codes = unit.sizes.len();
        let is_any = unit.sizes.iter().all(|&size| size == SearchUnit::ANY_SIZE);
        let total = unit.sizes.iter().fold(0usize, |total, &size| total.saturating_add(size));
        let add_up = || unit.sizes.is_sorted() && unit.sizes[0] > 0 && total == words;
        validate::require(
            (1..=unit.length.word_count()).contains(&codes) && (is_any || add_up()),
            "the sizes are not those of a partition",
        )?;
        let sizes = match is_any {
            true => Self::any(codes, words, unit.large_codes.first().map_or(words + 1, Code::size)),
            false => Self::given(&unit.sizes),
        };
        let are_large = unit.large_codes.iter().all(|code| code.size() == sizes.large);
        validate::require(are_large, "a large code has another size")?;
        Ok(sizes)
    }

    pub fn given(sizes: &[usize]) -> Self {
        debug_assert!(sizes.is_sorted());
        let large = sizes[sizes.len() - 1];
        let given = &sizes[..sizes.partition_point(|&size| size < large)];
        let mut small = vec![None; sizes.len() - given.len()];
        small.push(Some(SmallCodes {
            count: given.len(),
            words: given.iter().sum(),
            min_size: given.first().copied().unwrap_or(0),
            max_size: given.last().copied().unwrap_or(0),
            given: Some(given.to_vec()),
        }));
        Self { large, codes: sizes.len(), small }
    }

    fn any(codes: usize, words: usize, large: usize) -> Self {
        let beside = |large_codes: usize| {
            let (count, words) = (codes - large_codes, words.checked_sub(large_codes * large)?);
            let others = count.saturating_sub(1);
            (count..=count * (large - 1)).contains(&words).then(|| SmallCodes {
                count,
                words,
                min_size: words.saturating_sub(others * (large - 1)).max(1),
                max_size: (words - others).min(large - 1),
                given: None,
            })
        };
        Self { large, codes, small: (0..=codes).map(beside).collect() }
    }
}

impl SmallCodes {
    /// Whether codes of these ascending sizes, which hold all the words, are as asked.
    pub fn admits(&self, sizes: &[usize]) -> bool {
        match &self.given {
            Some(given) => given == sizes,
            None => sizes.len() == self.count && sizes.iter().all(|&size| size <= self.max_size),
        }
    }

    /// The greatest multiple of `step` that this many of the codes can all have as their size.
    pub fn greatest_size_of(&self, codes: usize, step: usize) -> Option<usize> {
        match &self.given {
            Some(given) => (given.chunk_by(|a, b| a == b).rev())
                .find(|equal| equal.len() >= codes && equal[0].is_multiple_of(step))
                .map(|equal| equal[0]),
            None => Some(self.max_size / step * step)
                .filter(|&size| size >= self.min_size && codes <= self.count),
        }
    }
}
