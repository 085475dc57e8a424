//! Safe use of the disk: atomic replacement, locks, and what differs between systems.

mod lock;
pub(crate) mod platform;
mod replace;
mod section;
mod stamp;
mod temporary;

pub(crate) use lock::WriteLock;
pub(crate) use replace::{Replacement, WhenPresent, folder_of, sync_folder, write_atomically};
pub(crate) use section::Section;
pub(crate) use stamp::Stamp;
pub(crate) use temporary::{StagingFolder, is_temporary, sweep_stale, temporary_file_in};
