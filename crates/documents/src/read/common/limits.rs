//! How much a document may ask for. `docs/documents.md` states these limits.

use std::time::Duration;

use crate::error::Error;

/// The size of a file, of all that is unpacked from it, and of its model: each may reach this.
pub const MAX_BYTES: usize = 256 << 20;
/// Parts in a package.
pub(crate) const MAX_PARTS: usize = 50_000;
/// Elements and texts in one XML part.
pub(crate) const MAX_NODES: usize = 12_000_000;
/// Elements, groups or forms inside one another.
pub(crate) const MAX_DEPTH: usize = 128;
/// How long one document is read.
pub(crate) const MAX_TIME: Duration = Duration::from_secs(20);
/// The memory of a process that reads one document.
pub(crate) const MAX_MEMORY: usize = 1 << 30;

/// `what` is the start of a sentence that an amount ends, such as "it unpacks to".
pub(crate) fn too_many_bytes(what: &str) -> Error {
    Error::TooLarge(format!("{what} more than {} MiB", MAX_BYTES >> 20))
}

pub(crate) fn too_deep() -> Error {
    Error::TooLarge(format!("it is nested more than {MAX_DEPTH} deep"))
}

pub(crate) fn too_slow() -> Error {
    Error::TooLarge(format!("it takes more than {} seconds", MAX_TIME.as_secs()))
}

pub(crate) fn too_much_memory() -> Error {
    Error::TooLarge(format!("it needs more than {} GiB of memory", MAX_MEMORY >> 30))
}
