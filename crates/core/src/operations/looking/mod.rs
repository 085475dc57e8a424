//! Questions about an archive, which change nothing.

pub(crate) mod diff;
pub(crate) mod file_history;
pub(crate) mod info;
pub(crate) mod search;
pub(crate) mod status;
