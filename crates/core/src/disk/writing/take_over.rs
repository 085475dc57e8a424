//! Renames a finished file over the one that it replaces, and never leaves neither.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{NamedTempFile, TempPath};

use crate::disk::handle::Closed;
use crate::disk::retry::{self, is_held, retry};
use crate::model::{Error, ErrorCode, Result};

/// Long enough for another Sheaf to finish showing a file, and let go of the archive.
const PATIENCE: Duration = Duration::from_secs(8);

pub(super) fn rename_to_new(temporary: NamedTempFile, destination: &Path) -> Result<()> {
    match temporary.persist_noclobber(destination) {
        Ok(_) => Ok(()),
        Err(_) if destination.symlink_metadata().is_ok() => Err(Error::exists(destination)),
        // Some disks have no exclusive rename and no hard links.
        Err(failed) => rename_over(failed.file, destination),
    }
}

pub(super) fn rename_over(temporary: NamedTempFile, destination: &Path) -> Result<()> {
    take_over(temporary, destination, PATIENCE, |from, to| fs::rename(from, to))
}

fn take_over(
    mut temporary: NamedTempFile,
    destination: &Path,
    patience: Duration,
    mut rename: impl FnMut(&Path, &Path) -> io::Result<()>,
) -> Result<()> {
    let _closed = Closed::all_on(destination);
    let existed = destination.exists();
    // While the new file is open it is locked, and so safe from a sweep.
    if rename(temporary.path(), destination).is_ok() {
        temporary.disable_cleanup(true);
        return Ok(());
    }
    // Some shares do not rename an open file either.
    let mut temporary = temporary.into_temp_path();
    // An SMB mount may delete the old file, and refuse its name until the last reader has gone.
    let is_lost = || existed && !is_there(destination);
    let may_pass = |error: &io::Error| is_held(error) || is_lost();
    let Err(error) = retry(patience, may_pass, || rename(&temporary, destination)) else {
        temporary.disable_cleanup(true);
        return Ok(());
    };
    if is_lost() {
        let kept = keep_beside(temporary, destination);
        return Err(Error::new(
            ErrorCode::Io,
            format!("was removed by this disk, and not replaced ({error})"),
        )
        .at(destination)
        .with_hint(format!("Nothing is lost: the new file is {}. Give it the old name.", kept.display())));
    }
    if is_held(&error) {
        return Err(Error::new(ErrorCode::Busy, "is open in another program, or may not be changed")
            .at(destination)
            .with_hint("Nothing was written. Close it there, and try again."));
    }
    Err(Error::from(error).at(destination))
}

/// Opening asks the server, where a share would answer a look from its cache.
fn is_there(path: &Path) -> bool {
    path.is_dir() || File::open(path).is_ok()
}

/// Gives the only copy a name that no sweep removes, if the disk allows.
fn keep_beside(mut temporary: TempPath, destination: &Path) -> PathBuf {
    temporary.disable_cleanup(true);
    let name = destination.file_name().unwrap_or_default().to_string_lossy();
    let names = (1..100).map(|number| destination.with_file_name(format!("Saved {number} - {name}")));
    match names.into_iter().find(|path| path.symlink_metadata().is_err()) {
        Some(free) if retry::rename(&temporary, &free).is_ok() => free,
        _ => temporary.to_path_buf(),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    /// Replaces "old" by "new" on a share whose first renames fail, and gives the files that are left.
    fn on_a_share(failures: u32, deletes: bool, patience: Duration) -> (Result<()>, Vec<(String, String)>) {
        let place = tempfile::tempdir().unwrap();
        let archive = place.path().join("a.jcf");
        fs::write(&archive, "old").unwrap();
        let mut temporary = NamedTempFile::new_in(place.path()).unwrap();
        temporary.write_all(b"new").unwrap();
        let mut attempts = 0;
        let outcome = take_over(temporary, &archive, patience, |from, to| {
            attempts += 1;
            if attempts > failures {
                return fs::rename(from, to);
            }
            if deletes {
                let _ = fs::remove_file(to);
            }
            Err(io::ErrorKind::PermissionDenied.into())
        });
        let left = fs::read_dir(place.path()).unwrap().flatten();
        let named = |file: fs::DirEntry| {
            (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap())
        };
        (outcome, left.map(named).collect())
    }

    #[test]
    fn a_share_that_deletes_first_is_waited_for() {
        let (outcome, left) = on_a_share(3, true, Duration::MAX);
        assert!(outcome.is_ok());
        assert_eq!(left, [("a.jcf".into(), "new".into())]);
    }

    #[test]
    fn the_new_file_is_kept_when_the_old_one_is_gone() {
        let (outcome, left) = on_a_share(u32::MAX, true, Duration::ZERO);
        assert!(outcome.unwrap_err().hint().unwrap().contains("Saved 1 - a.jcf"));
        assert_eq!(left, [("Saved 1 - a.jcf".into(), "new".into())]);
    }

    #[test]
    fn a_refused_rename_leaves_the_old_file_alone() {
        let (outcome, left) = on_a_share(u32::MAX, false, Duration::ZERO);
        assert!(outcome.is_err());
        assert_eq!(left, [("a.jcf".into(), "old".into())]);
    }
}
