//! Safe use of the disk: reading an archive, replacing it atomically, locks, and what differs
//! between systems.

mod archive_file;
pub(crate) mod encryption;
mod flush;
mod handle;
mod lock;
pub(crate) mod platform;
mod positioned;
mod real_path;
mod retry;
mod section;
mod stamp;
mod temporary;
mod writing;

pub(crate) use archive_file::ArchiveFile;
#[cfg(test)]
pub(crate) use flush::FLUSHES;
pub(crate) use flush::{flush, sync_folder};
pub(crate) use lock::WriteLock;
pub(crate) use platform::folder_of;
pub(crate) use real_path::canonicalize;
#[cfg(test)]
pub(crate) use retry::retry;
pub(crate) use retry::{is_held, remove_dir, remove_file, rename, wait_until_free};
pub(crate) use section::Section;
pub(crate) use stamp::Stamp;
pub(crate) use temporary::{StagingFolder, is_temporary, sweep_stale, temporary_file_in};
pub(crate) use writing::{Extension, Output, Replacement, WhenPresent, write_atomically};
