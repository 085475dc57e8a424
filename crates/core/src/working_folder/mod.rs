//! The folder that a user works in: its link to an archive, what is taken from it, reading it as a
//! tree, and putting a tree into it.

mod filter;
mod keeping;
mod link;
mod placing;
mod scan;
mod source;
mod watch;
mod working_copy;

pub use filter::Filter;
pub(crate) use filter::IgnoreRules;
pub use keeping::Keeping;
pub use link::{InterruptedRestore, Link, link, set_link};
pub(crate) use link::{folder_name, note_restore, store_link};
pub(crate) use placing::{Placer, Staged};
pub(crate) use scan::WhenChanged;
pub(crate) use source::{Source, SourceReader, is_archive, name_of, retry_if_changed};
pub use watch::Watch;
pub(crate) use working_copy::WorkingCopy;
