use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Stamp, temporary};
use crate::model::{Error, ErrorCode, IoContext, Job, Result};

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
    job: Job,
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Replacement {
    pub fn begin(destination: &Path, job: &Job) -> Result<Self> {
        // Renaming over a link would cut it from the file that it points to.
        let destination = match destination.is_symlink() {
            true => fs::canonicalize(destination).at(destination)?,
            false => destination.to_owned(),
        };
        let folder = folder_of(&destination);
        if let Err(error) = fs::metadata(folder) {
            return Err(Error::from(error).at(folder));
        }
        job.write_step().at(&destination)?;
        let temporary = temporary::temporary_file_in(folder).at(&destination)?;
        if let Ok(existing) = fs::metadata(&destination) {
            // Before any byte is written, so that a private archive is never readable by others.
            keep_access(temporary.as_file(), &existing);
        }
        Ok(Self { temporary, destination, job: job.clone() })
    }

    /// The file so far, for reading back.
    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    /// Makes the file durable, then renames it into place.
    pub fn commit(self, when_present: WhenPresent) -> Result<()> {
        let Self { temporary, destination, job } = self;
        job.write_step().and_then(|()| temporary.as_file().sync_all()).at(&destination)?;
        job.check()?;
        job.write_step().at(&destination)?;
        if let WhenPresent::ReplaceUnchanged(expected) = when_present {
            let found = fs::metadata(&destination).ok().map(|metadata| Stamp::of(&metadata));
            if found.is_none_or(|found| !found.same_bytes(&expected)) {
                return Err(Error::new(
                    ErrorCode::ChangedMeanwhile,
                    "was changed by another program meanwhile",
                )
                .at(&destination)
                .with_hint("Nothing was written. Try again."));
            }
        }
        match when_present {
            WhenPresent::Refuse => rename_to_new(temporary, &destination)?,
            _ => rename_over(temporary, &destination).at(&destination)?,
        }
        sync_folder(folder_of(&destination), &job);
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.job.check()?;
        let written = self.job.write_step().and_then(|()| self.file().write(bytes));
        Ok(written.at(&self.destination)?)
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

/// Best effort: disks such as FAT have neither owners nor modes.
fn keep_access(file: &File, existing: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, Some(existing.uid()), Some(existing.gid()))
            .or_else(|_| fchown(file, None, Some(existing.gid())));
    }
    let _ = file.set_permissions(existing.permissions());
}

fn rename_to_new(temporary: NamedTempFile, destination: &Path) -> Result<()> {
    match temporary.persist_noclobber(destination) {
        Ok(_) => Ok(()),
        Err(_) if destination.symlink_metadata().is_ok() => Err(Error::exists(destination)),
        // Some disks have no exclusive rename and no hard links.
        Err(failed) => rename_over(failed.file, destination).at(destination),
    }
}

fn rename_over(mut temporary: NamedTempFile, destination: &Path) -> io::Result<()> {
    retry_while_held(cfg!(windows), || fs::rename(temporary.path(), destination))?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Windows refuses to replace a file while an indexer or a virus scanner has it open for a moment.
fn retry_while_held(windows: bool, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    for pause in [1, 10, 50, 200, 500, 1000] {
        match attempt() {
            Err(error)
                if windows && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION)) =>
            {
                std::thread::sleep(std::time::Duration::from_millis(pause));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

/// The rename has happened, so a failure here is a warning: the new file is in place.
pub(crate) fn sync_folder(folder: &Path, job: &Job) {
    if cfg!(unix)
        && let Err(error) = File::open(folder).and_then(|folder| folder.sync_all())
        && !matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported)
    {
        job.warn(format!("{}: could not be flushed to disk: {error}", folder.display()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_briefly_held_file_is_retried_on_windows_only() {
        for (windows, expected_attempts) in [(true, 3), (false, 1)] {
            let mut attempts = 0;
            let outcome = retry_while_held(windows, || {
                attempts += 1;
                if attempts < 3 { Err(io::Error::from_raw_os_error(32)) } else { Ok(()) }
            });
            assert_eq!((outcome.is_ok(), attempts), (windows, expected_attempts));
        }
    }
}
