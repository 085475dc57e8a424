//! The formats, one module each. None imports another, except for the shared helpers.

mod snapshot;

pub(crate) use snapshot::{Projection, Snapshot};
