//! An archive of any format, seen as versions and trees.

mod changing;
mod findings;
mod following;
mod history;
mod identity;
mod inner_history;
mod numbered_files;
mod numbered_history;
mod opened;
mod read;
mod resolve;
mod summary;
mod write;

pub(crate) use changing::ArchiveProfile;
pub use findings::{Finding, Verified};
pub(crate) use history::VersionToSave;
pub(crate) use identity::{Identity, Mark};
pub(crate) use inner_history::version_at;
pub(crate) use numbered_files::{files_of, note_new_archive};
pub use opened::Archive;
pub use summary::{Config, Summary};
pub(crate) use write::{AfterWriting, Target, prove_jcf};
