use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::access::keep_access;
use super::output::{Output, changed_meanwhile};
use super::take_over::{rename_over, rename_to_new};
use crate::disk::archive_file::ArchiveFile;
use crate::disk::flush::{flush, sync_folder};
use crate::disk::platform::folder_of;
use crate::disk::positioned::write_all_at;
use crate::disk::real_path::canonicalize;
use crate::disk::stamp::Stamp;
use crate::disk::temporary;
use crate::model::{Error, IoContext, Job, Result};

/// What to do about a file that is already at the destination.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WhenPresent {
    Refuse,
    Replace,
    /// Replace it only if it is still the file that was read.
    ReplaceUnchanged(Stamp),
}

/// A file being written beside its destination, which it takes over whole or not at all.
///
/// Every writer goes through this. Dropping it leaves the disk as it was.
pub(crate) struct Replacement {
    temporary: NamedTempFile,
    destination: PathBuf,
    length: u64,
    job: Job,
}

impl Replacement {
    pub fn begin(destination: &Path, job: &Job) -> Result<Self> {
        // Renaming over a link would cut it from the file that it points to.
        let destination = match destination.is_symlink() {
            true => canonicalize(destination).at(destination)?,
            false => destination.to_owned(),
        };
        let folder = folder_of(&destination);
        if let Err(error) = fs::metadata(folder) {
            return Err(Error::from(error).at(folder));
        }
        job.write_step().at(&destination)?;
        let temporary = temporary::temporary_file_in(folder).at(&destination)?;
        // Before any byte is written, so that a private archive is never readable by others.
        keep_access(&destination, &temporary);
        Ok(Self { temporary, destination, length: 0, job: job.clone() })
    }

    /// The new file itself, for setting its time or mode.
    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    /// Makes the file durable, then renames it into place.
    pub fn commit(self, when_present: WhenPresent) -> Result<()> {
        let Self { temporary, destination, job, .. } = self;
        flush(temporary.as_file(), &destination, &job)?;
        job.check()?;
        job.write_step().at(&destination)?;
        if let WhenPresent::ReplaceUnchanged(expected) = when_present {
            let found = fs::metadata(&destination).ok().map(|metadata| Stamp::of(&metadata));
            if found.is_none_or(|found| !found.same_bytes(&expected)) {
                return Err(changed_meanwhile(&destination));
            }
        }
        match when_present {
            WhenPresent::Refuse => rename_to_new(temporary, &destination)?,
            _ => rename_over(temporary, &destination)?,
        }
        sync_folder(folder_of(&destination), &job);
        Ok(())
    }
}

impl Output for Replacement {
    fn written(&self) -> Result<ArchiveFile> {
        self.file().try_clone().and_then(ArchiveFile::of_temporary).at(&self.destination)
    }

    fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<()> {
        self.job.check()?;
        self.job.write_step().at(&self.destination)?;
        write_all_at(self.file(), bytes, offset).at(&self.destination)?;
        self.length = self.length.max(offset + bytes.len() as u64);
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_at(bytes, self.length)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a whole file through a [`Replacement`].
pub(crate) fn write_atomically<T>(
    destination: &Path,
    when_present: WhenPresent,
    job: &Job,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut replacement = Replacement::begin(destination, job)?;
    let mut buffered = BufWriter::with_capacity(256 << 10, &mut replacement);
    let value = write(&mut buffered)?;
    buffered.flush().at(destination)?;
    drop(buffered);
    replacement.commit(when_present).map(|()| value)
}
