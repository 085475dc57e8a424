//! The stored contents of files, found by SHA-256.

pub(crate) mod patch;
mod store;

pub(crate) use store::{ContentFile, Edge, Source, Store, missing};
