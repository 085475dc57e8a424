//! The formats, one module each. None imports another, except for the shared helpers.

pub(crate) mod babel;
mod bounded;
pub(crate) mod code_page;
pub(crate) mod codebase;
pub(crate) mod container;
mod format;
mod holds;
pub(crate) mod jcf;
mod password;
mod snapshot;
pub(crate) mod snug;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
pub(crate) mod ultra;
pub(crate) mod zip;

pub use format::{Format, WriteOptions};
pub(crate) use format::{has_encrypted_name, head_of, starts_as_jcf, without_special_files};
pub use holds::Holds;
pub use password::Password;
pub(crate) use snapshot::{Projection, Snapshot};
pub use zip::NameReading;
