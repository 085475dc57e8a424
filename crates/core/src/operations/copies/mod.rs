//! An archive and its copies: combining two, and keeping a second one elsewhere.

pub(crate) mod backup;
pub(crate) mod combine;
mod combining;
pub(crate) mod conflicted;
pub(crate) mod fetch;
mod holdings;
mod joining;
pub(crate) mod keeper;
mod merge_text;
mod original;
pub(crate) mod place;
pub(crate) mod second_copy;
