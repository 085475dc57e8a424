//! Questions about an archive, which change nothing.

pub(crate) mod deleted;
pub(crate) mod diff;
pub(crate) mod documents;
pub(crate) mod file_history;
pub(crate) mod info;
pub(crate) mod readable;
pub(crate) mod search;
mod search_text;
pub(crate) mod status;
pub(crate) mod sweeping;
