//! Safe changes to the disk: atomic replacement, locks, and what differs between systems.

mod replace;
mod stamp;
mod temporary;

pub(crate) use replace::{Replacement, WhenPresent, folder_of, sync_folder, write_atomically};
pub(crate) use stamp::Stamp;
pub(crate) use temporary::{StagingFolder, is_temporary, sweep_stale};
