//! The values that a column already holds.

use super::random::mix;
use crate::value::{Key, Value};

/// Rows by the hash of their key. It keeps no values, so it is small; two keys with one hash only make
/// the generator skip a value that was free.
#[derive(Default)]
pub struct Seen {
    /// Each hash with its row. A hash of 0 marks an empty slot.
    slots: Vec<(u64, u32)>,
    count: usize,
}

pub fn hash_of(state: u64, value: &Value) -> u64 {
    // Eight bytes at a time, since this runs twice for every unique value.
    let hash = match value.key() {
        Key::Whole(whole) => mix(state, whole as u64),
        Key::Other(text) => {
            let (words, tail) = text.as_bytes().as_chunks::<8>();
            let hash = words.iter().fold(!state, |hash, word| mix(hash, u64::from_le_bytes(*word)));
            mix(hash, tail.iter().fold(1, |word, byte| word << 8 | u64::from(*byte)))
        }
    };
    hash.max(1)
}

impl Seen {
    /// `most` is how many keys it will ever hold.
    pub fn new(most: usize) -> Seen {
        Seen { slots: vec![(0, 0); most + most / 2 + 1], count: 0 }
    }

    fn slot(&self, hash: u64) -> usize {
        let mut slot = (((hash >> 32) * self.slots.len() as u64) >> 32) as usize;
        while self.slots.get(slot).is_some_and(|held| held.0 != 0 && held.0 != hash) {
            slot = if slot + 1 == self.slots.len() { 0 } else { slot + 1 };
        }
        slot
    }

    pub fn row(&self, hash: u64) -> Option<usize> {
        self.slots.get(self.slot(hash)).filter(|held| held.0 == hash).map(|held| held.1 as usize)
    }

    /// Whether the key was new.
    pub fn insert(&mut self, hash: u64, row: usize) -> bool {
        let slot = self.slot(hash);
        let is_new = self.slots[slot].0 == 0;
        if is_new {
            self.slots[slot] = (hash, row as u32);
            self.count += 1;
        }
        is_new
    }

    /// How many misses in a row show that counting has run out of values. Several counters can spell one value.
    pub fn patience(&self) -> usize {
        3000 + 8 * self.count
    }
}
