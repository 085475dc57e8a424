//! Codebase and Docbase: text files as gzip in JSON, with an index. `docs/formats/codebase.md` describes them.

mod document;
mod json;
mod language;
mod layout;
mod markdown;
mod project;
mod read;
mod sniff;
mod stored;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use language::language_of;
pub(crate) use layout::{Mode, index_path};
pub(crate) use project::{project, readable_text};
#[cfg(any(test, fuzzing))]
pub(crate) use read::parse;
pub(crate) use read::read;
pub(crate) use sniff::sniff;
pub(crate) use write::{Heading, OnPacked, Packed, write};
