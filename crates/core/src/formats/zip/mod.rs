//! Plain ZIP, as a source and a target. Unlike a JCF, it is read as leniently as is safe.

mod contents;
mod directory;
mod names;
mod read;
mod split;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use directory::only_repeats_names;
pub(crate) use names::NameHints;
pub use names::NameReading;
pub(crate) use read::{Doubts, read};
pub(crate) use split::part_of_split_zip;
pub(crate) use write::write;
