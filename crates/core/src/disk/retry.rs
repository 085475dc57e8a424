//! Renames and removes files that an indexer, a virus scanner or a share holds for a moment.

use std::fs;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_millis(200);

pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    retry(PATIENCE, is_held, || fs::rename(from, to))
}

pub(crate) fn remove_file(path: &Path) -> io::Result<()> {
    retry(PATIENCE, is_held, || fs::remove_file(path))
}

pub(crate) fn remove_dir(path: &Path) -> io::Result<()> {
    retry(PATIENCE, is_held, || fs::remove_dir(path))
}

/// Fails if a file could not be deleted or replaced, for its access list or because another program
/// still has it open after a short wait. Only Windows lets a program hold a file so.
pub(crate) fn wait_until_free(path: &Path, patient: bool) -> io::Result<()> {
    let patience = if patient { PATIENCE } else { Duration::ZERO };
    retry(patience, is_held, || open_to_delete(path))
}

#[cfg(windows)]
fn open_to_delete(path: &Path) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    use windows_sys::Win32::Storage::FileSystem::{
        DELETE, FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_OPEN_REPARSE_POINT,
    };
    let flags = FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT;
    fs::File::options().access_mode(DELETE).custom_flags(flags).open(path).map(drop)
}

#[cfg(not(windows))]
fn open_to_delete(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Whether a failure may come from another program having the file open.
pub(crate) fn is_held(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    if cfg!(windows) {
        return matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION));
    }
    matches!(error.kind(), io::ErrorKind::ResourceBusy | io::ErrorKind::ExecutableFileBusy)
}

/// Tries again, with growing pauses, while `attempt` fails in a way that `may_pass`.
pub(crate) fn retry(
    patience: Duration,
    may_pass: impl Fn(&io::Error) -> bool,
    mut attempt: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    let started = Instant::now();
    let mut pause = Duration::from_millis(1);
    loop {
        match attempt() {
            Err(error) if may_pass(&error) && started.elapsed() < patience => std::thread::sleep(pause),
            outcome => return outcome,
        }
        pause = LONGEST_PAUSE.min(pause * 4);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn attempts_when_failing_twice(error: impl Fn() -> io::Error) -> u32 {
        let mut attempts = 0;
        let _ = retry(Duration::MAX, is_held, || {
            attempts += 1;
            if attempts < 3 { Err(error()) } else { Ok(()) }
        });
        attempts
    }

    #[test]
    fn only_a_held_file_is_tried_again() {
        let held = || {
            if cfg!(windows) { io::Error::from_raw_os_error(32) } else { io::ErrorKind::ResourceBusy.into() }
        };
        assert_eq!(attempts_when_failing_twice(held), 3);
        assert_eq!(attempts_when_failing_twice(|| io::ErrorKind::NotFound.into()), 1);
    }
}
