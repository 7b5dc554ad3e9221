//! The counts of a unit of codes.

use qcolor_common::canonical::Labeling;
use qcolor_common::class::CodeClass;
use qcolor_common::word::Word;
use qcolor_common::work::{CodesCounter, CodesUnit, Count, Findings, Item};
use std::collections::BTreeMap;

/// The counts are summed in machine integers, and become exact counts once, at the end.
pub(super) struct CodeCounts<'a> {
    unit: &'a CodesUnit,
    /// For each size, the number of classes and the number of labeled codes.
    by_size: BTreeMap<usize, (u64, u64)>,
    /// For each divisor, how often |G_n| / divisor was counted.
    by_divisor: BTreeMap<u64, u64>,
}

impl<'a> CodeCounts<'a> {
    pub fn new(unit: &'a CodesUnit) -> Self {
        Self { unit, by_size: BTreeMap::new(), by_divisor: BTreeMap::new() }
    }

    /// Counts |G_n| / `divisor` labeled codes, in the count that uses no canonical form.
    pub fn count_labeled(&mut self, divisor: u64) {
        *self.by_divisor.entry(divisor).or_default() += 1;
    }

    pub fn count_class(&mut self, words: &[Word], labeling: &Labeling, findings: &mut Findings) {
        let (length, group_order) = (self.unit.length, labeling.group_order);
        let (classes, labeled) = self.by_size.entry(words.len()).or_default();
        *classes += 1;
        assert!(length.group_order().is_multiple_of(group_order), "a subgroup's order divides");
        *labeled = labeled.strict_add(length.group_order() / group_order);
        if self.unit.keep.iter().any(|keep| {
            (keep.min_size..=keep.max_size).contains(&words.len())
                && group_order >= keep.min_group_order
        }) {
            let code = words.iter().map(|&word| labeling.to_canonical.apply(word)).collect();
            findings.items.insert(Item::Code(CodeClass { length, code, group_order }));
        }
    }

    pub fn finish(self, findings: &mut Findings) {
        for (size, (classes, labeled)) in self.by_size {
            findings.add(CodesCounter::Classes(size), classes);
            findings.add(CodesCounter::Labeled(size), labeled);
        }
        for (divisor, times) in self.by_divisor {
            let pairs = u128::from(self.unit.length.group_order()) * u128::from(times);
            findings.add(CodesCounter::LabeledByHalves, Count::fraction(pairs, divisor));
        }
    }
}
