//! Isomorphism classes, each held as its canonical form with its group.

use crate::canonical::{label_code, label_partition};
use crate::code::{Code, Partition};
use crate::isometry::Isometry;
use crate::word::{Length, Word};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// An equivalence class of codes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct CodeClass {
    pub length: Length,
    /// The canonical form.
    pub code: Code,
    pub group_order: u64,
}

impl CodeClass {
    /// The class of a nonempty code.
    pub fn of(length: Length, words: &[Word]) -> Self {
        let labeling = label_code(length, words);
        let code = words.iter().map(|&word| labeling.to_canonical.apply(word)).collect();
        Self { length, code, group_order: labeling.group_order }
    }

    /// The number of labeled codes in the class.
    pub fn labeled(&self) -> u64 {
        self.length.group_order() / self.group_order
    }
}

/// An isomorphism class of colorings. Isomorphic colorings give equal values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ColoringClass {
    /// The canonical form.
    pub partition: Partition,
    pub group_order: u64,
    /// Generators of the group of the canonical form.
    pub generators: Vec<Isometry>,
}

impl ColoringClass {
    /// The class of a partition that has passed [`Partition::check`].
    pub fn of(partition: &Partition) -> Self {
        Self::of_canonical(partition.image(&label_partition(partition).to_canonical))
    }

    /// The class of a partition that is in canonical form.
    pub fn of_canonical(partition: Partition) -> Self {
        // Labeling the canonical form again makes the generators depend on the class alone.
        let labeling = label_partition(&partition);
        Self { partition, group_order: labeling.group_order, generators: labeling.generators }
    }

    /// A name that is the same in every run: `q`, the cube's dimension, and a hash of the canonical form.
    pub fn name(&self) -> String {
        let mut hash = Sha256::new();
        for code in self.partition.codes_once().iter() {
            for word in code.words().iter().chain([&Word::MAX]) {
                hash.update(word.to_le_bytes());
            }
        }
        let digits: String =
            hash.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect();
        format!("q{}-{digits}", self.partition.length().get() - 1)
    }
}
