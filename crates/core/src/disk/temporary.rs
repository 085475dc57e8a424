//! Temporary files are locked while in use, so one that can be locked was left by a dead process.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub(super) const PREFIX: &str = ".sheaf-tmp-";
/// The suffix of a staging folder, which belongs to the temporary file of the same name.
const FOLDER_SUFFIX: &str = ".d";
pub(super) const LOCK_SUFFIX: &str = ".lock";
pub(super) const RANDOM_CHARS: usize = 12;

/// Whether a name has exactly the shape of Sheaf's own, since such files are skipped and swept.
pub(crate) fn is_temporary(name: &OsStr) -> bool {
    let rest = name.to_str().and_then(|name| name.strip_prefix(PREFIX)?.split_at_checked(RANDOM_CHARS));
    rest.is_some_and(|(random, suffix)| {
        random.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && ["", FOLDER_SUFFIX, LOCK_SUFFIX].contains(&suffix)
    })
}

/// Whether `path` still names the open file; a sweep may have removed it before it was locked.
pub(super) fn still_named(file: &File, path: &Path) -> bool {
    let handle = file.try_clone().and_then(same_file::Handle::from_file);
    matches!((handle, same_file::Handle::from_path(path)), (Ok(open), Ok(named)) if open == named)
}

pub(crate) fn temporary_file_in(folder: &Path) -> io::Result<NamedTempFile> {
    loop {
        let temporary = tempfile::Builder::new()
            .prefix(PREFIX)
            .rand_bytes(RANDOM_CHARS)
            .make_in(folder, |path| File::options().read(true).write(true).create_new(true).open(path))?;
        // Some network disks have no locks. A sweep cannot take one there either.
        let _ = temporary.as_file().lock();
        if temporary.path().exists() {
            return Ok(temporary);
        }
    }
}

/// Removes what killed processes left in a folder.
pub(crate) fn sweep_stale(folder: &Path) {
    let Ok(listing) = fs::read_dir(folder) else { return };
    for entry in listing.flatten().filter(|entry| is_temporary(&entry.file_name())) {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::open(&path)
            && file.try_lock().is_ok()
            && still_named(&file, &path)
        {
            let _ = fs::remove_dir_all(staging_path(&path));
            let _ = fs::remove_file(path);
        }
    }
}

/// A folder in which files are made ready. It is removed when dropped, or swept after a crash.
pub(crate) struct StagingFolder {
    path: PathBuf,
    _owner: NamedTempFile,
}

impl StagingFolder {
    pub fn inside(folder: &Path) -> io::Result<Self> {
        sweep_stale(folder);
        let owner = temporary_file_in(folder)?;
        let path = staging_path(owner.path());
        fs::create_dir(&path)?;
        Ok(Self { path, _owner: owner })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for StagingFolder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.path);
    }
}

fn staging_path(owner: &Path) -> PathBuf {
    let mut path = owner.as_os_str().to_owned();
    path.push(FOLDER_SUFFIX);
    path.into()
}
