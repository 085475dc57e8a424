use std::path::Path;

use crate::disk::archive_file::ArchiveFile;
use crate::model::{Error, ErrorCode, Result};

/// Where an archive is being written: a replacement, or the end of the archive itself.
pub(crate) trait Output: Send + Sync {
    fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<()>;

    /// What is there so far, for reading back.
    fn written(&self) -> Result<ArchiveFile>;
}

pub(super) fn changed_meanwhile(archive: &Path) -> Error {
    Error::new(ErrorCode::ChangedMeanwhile, "was changed by another program meanwhile")
        .at(archive)
        .with_hint("Nothing was written. Try again.")
}
