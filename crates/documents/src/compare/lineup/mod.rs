//! Finds which items of a newer list are which of an older one. It knows nothing of documents.

mod align;
mod likeness;
mod pairing;

pub use align::{Items, Step, Stretch, align, differences, pair_replacements};
pub use likeness::{Bag, Feature, hash_of};
pub use pairing::Pair;
