//! Ultra: a listing of a folder in fixed-width hex, with no contents. `docs/formats/ultra.md` describes it.

mod layout;
mod read;
mod record;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use layout::sniff;
#[cfg(any(test, fuzzing))]
pub(crate) use read::parse;
pub(crate) use read::read;
pub(crate) use write::{project, write};
