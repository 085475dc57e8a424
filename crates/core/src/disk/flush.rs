//! Makes writes durable, as far as the disk allows.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::model::{IoContext, Job, Result};

#[cfg(test)]
thread_local! {
    /// Tells a test which writes a power cut could still tear or reorder.
    pub(crate) static FLUSHES: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

/// Waits until the disk has all that was written to a file. Where the disk has no flush, as on some
/// shares, the work goes on with a warning.
pub(crate) fn flush(file: &File, shown: &Path, job: &Job) -> Result<()> {
    job.write_step().at(shown)?;
    #[cfg(test)]
    FLUSHES.set(FLUSHES.get() + 1);
    match sync(file) {
        Err(error) if means_no_flush(&error, cfg!(windows)) => {
            job.warn("this disk cannot confirm a write, so a power cut just after a save could spoil it");
            Ok(())
        }
        outcome => outcome.at(shown),
    }
}

/// Makes a rename durable. It has happened already, so a failure here is a warning.
pub(crate) fn sync_folder(folder: &Path, job: &Job) {
    if cfg!(unix)
        && let Err(error) = File::open(folder).and_then(|folder| sync(&folder))
        && !means_no_flush(&error, false)
    {
        job.warn(format!("{}: could not be flushed to disk: {error}", folder.display()));
    }
}

fn sync(file: &File) -> io::Result<()> {
    let outcome = file.sync_all();
    // That was `F_FULLFSYNC`, which shares and some sticks refuse though they take a plain `fsync`.
    #[cfg(target_vendor = "apple")]
    if outcome.as_ref().is_err_and(|error| means_no_flush(error, false)) {
        return Ok(rustix::fs::fsync(file)?);
    }
    outcome
}

/// Whether a flush failed because the disk has none, and not because a write was lost.
pub(super) fn means_no_flush(error: &io::Error, windows: bool) -> bool {
    const INVALID_FUNCTION: i32 = 1;
    const NOT_SUPPORTED: i32 = 50;
    if windows && matches!(error.raw_os_error(), Some(INVALID_FUNCTION | NOT_SUPPORTED)) {
        return true;
    }
    #[cfg(unix)]
    if matches!(error.raw_os_error(), Some(libc::ENOTSUP | libc::ENOTTY)) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_flush_is_told_from_a_lost_write() {
        assert!(means_no_flush(&io::ErrorKind::Unsupported.into(), false));
        assert!(means_no_flush(&io::Error::from_raw_os_error(50), true));
        assert!(!means_no_flush(&io::ErrorKind::StorageFull.into(), false));
        assert!(!means_no_flush(&io::Error::from_raw_os_error(5), false));
    }

    /// Unix only: it needs something that opens as a file and has no flush.
    #[cfg(unix)]
    #[test]
    fn a_disk_without_a_flush_is_a_warning() {
        let (_reader, writer) = io::pipe().unwrap();
        let job = Job::new();
        flush(&File::from(std::os::fd::OwnedFd::from(writer)), Path::new("a.jcf"), &job).unwrap();
        assert!(job.take_warnings()[0].contains("cannot confirm a write"));
    }
}
