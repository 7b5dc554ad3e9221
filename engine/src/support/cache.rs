//! Tables that several units use, built once and dropped when room is needed.

use super::error::UnitError;
use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub(crate) const MIB: usize = 1 << 20;

/// The most tables of one type that are kept while no unit uses them.
const MAX_IDLE_TABLES: usize = 16;

/// Something that is costly to build. A search only has to implement this to have it cached.
pub(crate) trait Table: Send + Sync + 'static {
    /// All that the table depends on, besides the engine's rules.
    type Key: PartialEq + Send + 'static;

    /// The most bytes kept in tables of this type that no unit is using.
    const MAX_IDLE_BYTES: usize;

    /// Roughly how many bytes it holds.
    fn bytes(&self) -> usize;
}

type Slot<T> = Arc<OnceLock<Result<Arc<T>, UnitError>>>;

/// The tables of one type, the most recently used last.
type Slots<T> = Vec<(<T as Table>::Key, Slot<T>)>;

/// The [`Slots`] of each type of table.
#[derive(Default)]
pub(crate) struct Cache(Mutex<HashMap<TypeId, Box<dyn Any + Send>>>);

impl Cache {
    /// Returns the table for `key`. If several threads want a new one, one builds it and the others wait.
    pub fn get<T: Table>(
        &self,
        key: T::Key,
        build: impl FnOnce() -> Result<T, UnitError>,
    ) -> Result<Arc<T>, UnitError> {
        let (slot, evicted) = self.with_slots(|slots: &mut Slots<T>| {
            let known = slots.iter().position(|(other, _)| *other == key);
            let slot = known.map(|place| slots.remove(place).1).unwrap_or_default();
            let evicted = evict(slots);
            slots.push((key, slot.clone()));
            (slot, evicted)
        });
        // Memory is freed outside the lock, and before more is taken.
        drop(evicted);
        slot.get_or_init(|| build().map(Arc::new)).clone()
    }

    /// Takes over the tables of one type that another cache has now.
    #[cfg(feature = "hooks")]
    pub fn share<T: Table<Key: Clone>>(&self, other: &Self) {
        let theirs = other.with_slots(|slots: &mut Slots<T>| slots.clone());
        self.with_slots(|slots: &mut Slots<T>| *slots = theirs);
    }

    fn with_slots<T: Table, R>(&self, action: impl FnOnce(&mut Slots<T>) -> R) -> R {
        let mut types = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slots = types.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(Slots::<T>::new()));
        action(slots.downcast_mut().expect("slots are filed under the type of their tables"))
    }
}

/// Takes out the idle tables that are past the limits, keeping the most recently used.
fn evict<T: Table>(slots: &mut Slots<T>) -> Slots<T> {
    let (mut tables, mut bytes) = (0, 0);
    let mut evicted = Vec::new();
    for place in (0..slots.len()).rev() {
        bytes += match slots[place].1.get() {
            Some(Ok(table)) if Arc::strong_count(table) == 1 => table.bytes(),
            Some(Err(_)) => 0,
            Some(Ok(_)) | None => continue,
        };
        tables += 1;
        if tables > MAX_IDLE_TABLES || bytes > T::MAX_IDLE_BYTES {
            evicted.push(slots.remove(place));
        }
    }
    evicted
}
