//! A cache of the last few values, for going back and forth between versions.

use std::collections::VecDeque;
use std::sync::Mutex;

use sheaf_core::Result;

use crate::lock::locked;

/// Few, because one tree may have 100,000 entries.
const KEPT: usize = 4;

pub struct RecentlyUsed<K, V>(Mutex<VecDeque<(K, V)>>);

impl<K, V> Default for RecentlyUsed<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V: Clone> RecentlyUsed<K, V> {
    /// `make` runs unlocked, so that a slow value holds up no other.
    pub fn get_or_make(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        let known = locked(&self.0).iter().find(|(other, _)| *other == key).map(|(_, value)| value.clone());
        let value = known.map_or_else(make, Ok)?;
        let mut values = locked(&self.0);
        values.retain(|(other, _)| *other != key);
        values.push_front((key, value.clone()));
        values.truncate(KEPT);
        Ok(value)
    }
}
