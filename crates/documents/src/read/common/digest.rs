use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

/// A running hash, the same in every run of one program. It is never stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Digest(u64);

impl Digest {
    pub fn add(&mut self, value: impl Hash) {
        self.0 = FixedState::default().hash_one((self.0, value));
    }

    pub fn add_in_any_order(&mut self, value: impl Hash) {
        self.0 = self.0.wrapping_add(FixedState::default().hash_one(value));
    }

    /// Adds something that is empty by default, so that having none and having an empty one are alike.
    pub fn add_unless_empty(&mut self, other: Self) {
        if other != Self::default() {
            self.add(other);
        }
    }

    pub fn finish(self) -> u32 {
        self.0 as u32
    }
}
