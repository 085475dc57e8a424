//! The stored contents of files, found by SHA-256.

pub(crate) mod patch;
mod recent;
mod routes;
mod store;

pub(crate) use routes::named_edges;
pub(crate) use store::{ContentFile, Edge, Source, Store, missing};
