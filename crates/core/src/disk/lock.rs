use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::handle::Handle;
use super::platform::folder_of;
use super::real_path::canonicalize;
use super::temporary::{self, sweep_stale};
use crate::model::{Digest, Error, ErrorCode, IoContext, Job, Result};

const PATIENCE: Duration = Duration::from_secs(60);

/// The sole right to change an archive. The system releases it when its process dies.
///
/// It is held on a file beside the archive, because the archive itself is replaced by each write.
pub(crate) struct WriteLock {
    _file: File,
    path: PathBuf,
    /// FAT and some shares renumber a file that nobody has open, which would look like a change.
    _archive: Option<Arc<Handle>>,
}

impl WriteLock {
    fn new(file: File, path: PathBuf, archive: &Path) -> Self {
        let archive = if archive.is_file() { Handle::held(archive).ok() } else { None };
        Self { _file: file, path, _archive: archive }
    }

    pub fn take(archive: &Path, job: &Job) -> Result<Self> {
        let real = canonicalize(archive).unwrap_or_else(|_| archive.to_owned());
        let name = Digest::of(real.file_name().unwrap_or_default().as_encoded_bytes()).to_string();
        let folder = folder_of(&real);
        fs::metadata(folder).at(folder)?;
        let path = folder
            .join([temporary::PREFIX, &name[..temporary::RANDOM_CHARS], temporary::LOCK_SUFFIX].concat());
        sweep_stale(folder);
        let started = Instant::now();
        loop {
            let created = File::options().write(true).create(true).truncate(false).open(&path);
            // Another user's lock file may be closed to writing, and can still be waited on.
            let file = created.or_else(|error| File::open(&path).map_err(|_| error)).at(archive)?;
            match file.try_lock() {
                Ok(()) if temporary::still_named(&file, &path) => return Ok(Self::new(file, path, &real)),
                Ok(()) | Err(TryLockError::WouldBlock) => {}
                // A disk without locks: the check just before the rename still guards the archive.
                Err(TryLockError::Error(_)) => return Ok(Self::new(file, path, &real)),
            }
            if started.elapsed() > PATIENCE {
                return Err(Error::new(ErrorCode::Busy, "is being changed by another Sheaf")
                    .at(archive)
                    .with_hint("Try again when it has finished."));
            }
            job.begin("Waiting for another writer", 0);
            job.check()?;
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

impl Drop for WriteLock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
