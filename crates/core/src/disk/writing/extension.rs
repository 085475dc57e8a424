use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::output::{Output, changed_meanwhile};
use crate::disk::archive_file::ArchiveFile;
use crate::disk::flush::flush;
use crate::disk::platform::hard_links;
use crate::disk::positioned::write_all_at;
use crate::disk::stamp::Stamp;
use crate::disk::temporary::still_named;
use crate::model::{IoContext, Job, Result};

/// Bytes being added to the end of an archive. Dropping it before the commit cuts them off again.
pub(crate) struct Extension {
    file: File,
    path: PathBuf,
    length: u64,
    /// Set from the first added byte until the commit.
    undo: Option<Undo>,
    job: Job,
}

struct Undo {
    length: u64,
    modified: Option<SystemTime>,
}

impl Extension {
    /// Gives none unless `path` is still the file that was read, is open to writing, and has no
    /// second name, which may be somebody's backup.
    pub fn begin(path: &Path, read: &ArchiveFile, job: &Job) -> Option<Self> {
        let file = File::options().read(true).write(true).open(path).ok()?;
        if hard_links(&file).ok()? > 1 || !read.is_all_of(&file) {
            return None;
        }
        let length = file.metadata().ok()?.len();
        Some(Self { file, path: path.to_owned(), length, undo: None, job: job.clone() })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn flush(&self) -> Result<()> {
        flush(&self.file, &self.path, &self.job)
    }

    /// Drops what an interrupted save left after `length`.
    pub fn cut_to(&mut self, length: u64) -> Result<()> {
        self.check_untouched()?;
        self.job.write_step().and_then(|()| self.file.set_len(length)).at(&self.path)?;
        self.length = length;
        Ok(())
    }

    /// Adds the bytes that make the rest count, once the rest is on the disk.
    pub fn commit(&mut self, last_bytes: &[u8]) -> Result<()> {
        self.flush()?;
        if !still_named(&self.file, &self.path) {
            return Err(changed_meanwhile(&self.path));
        }
        self.write_at(last_bytes, self.length)?;
        self.flush()?;
        self.undo = None;
        Ok(())
    }

    /// Cuts the added bytes off and closes the file, so that it can be replaced.
    pub fn abandon(mut self) -> Result<Stamp> {
        self.check_untouched()?;
        self.take_back();
        Ok(Stamp::of(&self.file.metadata().at(&self.path)?))
    }

    /// Locks do not reach every program, or every computer on a share.
    fn check_untouched(&mut self) -> Result<()> {
        if self.file.metadata().at(&self.path)?.len() == self.length {
            return Ok(());
        }
        self.undo = None;
        Err(changed_meanwhile(&self.path))
    }

    /// Best effort: a tail that stays is ignored by readers, and cut by the next write.
    fn take_back(&mut self) {
        if let Some(undo) = self.undo.take()
            && self.file.set_len(undo.length).is_ok()
            && let Some(modified) = undo.modified
        {
            let _ = self.file.set_modified(modified);
        }
    }
}

impl Output for Extension {
    fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<()> {
        self.job.check()?;
        self.job.write_step().at(&self.path)?;
        self.check_untouched()?;
        let end = offset + bytes.len() as u64;
        if end > self.length && self.undo.is_none() {
            let modified = self.file.metadata().and_then(|metadata| metadata.modified()).ok();
            self.undo = Some(Undo { length: self.length, modified });
        }
        write_all_at(&self.file, bytes, offset).at(&self.path)?;
        self.length = self.length.max(end);
        Ok(())
    }

    fn written(&self) -> Result<ArchiveFile> {
        self.file.try_clone().and_then(ArchiveFile::of_temporary).at(&self.path)
    }
}

impl Drop for Extension {
    fn drop(&mut self) {
        self.take_back();
    }
}
