//! Getting versions back into folders.

mod apply;
pub(crate) mod extract;
mod plan;
pub(crate) mod request;
pub(crate) mod restore;
