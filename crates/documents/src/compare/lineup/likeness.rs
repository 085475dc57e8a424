//! How alike two paragraphs, rows or slides are, whatever the order of what is in them.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

pub fn hash_of(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// One word or cell of a [`Bag`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Feature {
    pub hash: u64,
    pub weight: usize,
}

/// The words or cells of something, sorted by their hashes.
#[derive(Default)]
pub struct Bag {
    features: Vec<Feature>,
    weight: usize,
}

impl FromIterator<Feature> for Bag {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        let mut features: Vec<Feature> = features.into_iter().collect();
        features.sort_unstable();
        Self { weight: features.iter().map(|feature| feature.weight).sum(), features }
    }
}

impl Bag {
    pub fn of_hashes(hashes: impl Iterator<Item = u64>) -> Self {
        hashes.map(|hash| Feature { hash, weight: 1 }).collect()
    }

    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    pub fn weight(&self) -> usize {
        self.weight
    }

    pub fn shared_weight(&self, other: &Self) -> usize {
        let (mut here, mut there, mut shared) = (0, 0, 0);
        while let (Some(one), Some(another)) = (self.features.get(here), other.features.get(there)) {
            if one.hash == another.hash {
                shared += one.weight;
            }
            here += usize::from(one.hash <= another.hash);
            there += usize::from(one.hash >= another.hash);
        }
        shared
    }

    /// From 0 for nothing in common to 100 for the same contents.
    pub fn likeness(&self, other: &Self) -> usize {
        200 * self.shared_weight(other) / (self.weight + other.weight).max(1)
    }
}
