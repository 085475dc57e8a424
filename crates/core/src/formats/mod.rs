//! The formats, one module each. None imports another, except for the shared helpers.

pub(crate) mod babel;
mod bounded;
pub(crate) mod codebase;
mod snapshot;
pub(crate) mod snug;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
pub(crate) mod ultra;

pub(crate) use snapshot::{Projection, Snapshot};
