//! Tables that several units use, built once and dropped when room is needed.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub(crate) const MIB: usize = 1 << 20;

pub(crate) trait Footprint {
    /// Roughly the bytes held.
    fn bytes(&self) -> usize;
}

impl<T: Footprint, E> Footprint for Result<T, E> {
    fn bytes(&self) -> usize {
        self.as_ref().map_or(0, T::bytes)
    }
}

type Slot<V> = Arc<OnceLock<Arc<V>>>;

pub(crate) struct Cache<K, V> {
    /// The most recently used last.
    slots: Mutex<Vec<(K, Slot<V>)>>,
    /// The most bytes kept in values that no unit is using.
    idle_bytes: usize,
}

impl<K: PartialEq, V: Footprint> Cache<K, V> {
    const MOST_IDLE_VALUES: usize = 16;

    pub fn new(idle_bytes: usize) -> Self {
        Self { slots: Mutex::default(), idle_bytes }
    }

    /// The value for `key`. Of the threads that want a new one, one builds it and the others wait.
    pub fn get(&self, key: K, build: impl FnOnce() -> V) -> Arc<V> {
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slots.iter().position(|(other, _)| *other == key);
        let slot = known.map(|place| slots.remove(place).1).unwrap_or_default();

        let (mut values, mut bytes) = (0, 0);
        let mut evicted = Vec::new();
        for place in (0..slots.len()).rev() {
            if let Some(idle) = slots[place].1.get().filter(|value| Arc::strong_count(value) == 1) {
                (values, bytes) = (values + 1, bytes + idle.bytes());
                if values > Self::MOST_IDLE_VALUES || bytes > self.idle_bytes {
                    evicted.push(slots.remove(place));
                }
            }
        }
        slots.push((key, slot.clone()));
        drop(slots);
        drop(evicted);
        slot.get_or_init(|| Arc::new(build())).clone()
    }
}
