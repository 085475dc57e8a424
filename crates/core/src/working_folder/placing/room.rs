//! What a disk has no room for, whatever its size.

use std::io::ErrorKind;
use std::path::Path;

use crate::disk::platform;
use crate::model::Entry;

/// Whether an entry that is missing from a folder could not be there, and so was not deleted.
pub(crate) fn cannot_hold(root: &Path, entry: &Entry) -> bool {
    if cfg!(windows) && platform::windows_name_fault(entry.path.name()).is_some() {
        return true;
    }
    entry.path.on_disk(root).symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::InvalidFilename)
}
