//! Snug: a YAML manifest whose contents live in a store. `docs/formats/snug.md` describes it.

mod contents;
mod dialect;
mod envelope;
mod layout;
mod object;
mod read;
mod store;
#[cfg(test)]
mod tests;
mod write;
mod yaml;

pub(crate) use envelope::sniff;
pub(crate) use object::Object;
#[cfg(any(test, fuzzing))]
pub(crate) use read::parse;
pub(crate) use read::{Manifest, read};
pub(crate) use store::{Deposit, Store};
pub(crate) use write::write;
