//! Moves staged entries into a real folder, and takes entries out of it. It follows no link.

use std::collections::BTreeMap;
use std::fs::{self, Permissions};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::held::open_elsewhere;
use super::stage::{Staged, file_time};
use crate::disk::{self, platform, temporary_file_in};
use crate::model::{Entry, Error, IoContext, Job, RelPath, Result, limits};

pub(crate) struct Placer<'a> {
    root: &'a Path,
    /// Read-only folders that had to be opened, with the permissions to give back.
    opened: BTreeMap<PathBuf, Permissions>,
    /// The new names of things that stood in the way.
    pub kept_aside: Vec<String>,
    job: &'a Job,
}

impl<'a> Placer<'a> {
    pub fn new(root: &'a Path, job: &'a Job) -> Self {
        Self { root, opened: BTreeMap::new(), kept_aside: Vec::new(), job }
    }

    /// Makes a whole staged tree the new folder `root`, in one rename.
    pub fn adopt(self, staged: &Staged) -> Result<()> {
        self.job.check()?;
        self.job.write_step().at(self.root)?;
        if self.root.symlink_metadata().is_ok() {
            return Err(Error::exists(self.root));
        }
        disk::rename(staged.folder.path(), self.root).at(self.root)?;
        self.finish(&staged.entries);
        Ok(())
    }

    /// Lets entries be added to a folder and removed from it, until this is dropped.
    pub fn open_folder(&mut self, folder: &Path) {
        if let Ok(metadata) = fs::metadata(folder)
            && let Some(mode) = platform::mode_of(&metadata).filter(|mode| mode & 0o700 != 0o700)
            && platform::permissions(mode | 0o700)
                .is_some_and(|open| fs::set_permissions(folder, open).is_ok())
        {
            self.opened.insert(folder.to_owned(), metadata.permissions());
        }
    }

    fn prepare(&mut self, path: &RelPath) -> Result<PathBuf> {
        let on_disk = path.on_disk(self.root);
        self.open_folder(on_disk.parent().unwrap_or(self.root));
        self.job.write_step().at(&on_disk).map(|()| on_disk)
    }

    /// Removes a file or a link, or a folder if nothing is left in it.
    pub fn remove(&mut self, entry: &Entry) -> Result<()> {
        let path = self.prepare(&entry.path)?;
        if entry.is_directory() {
            let _ = disk::remove_dir(&path);
            return Ok(());
        }
        even_if_read_only(&path, || remove_file_or_link(&path))
    }

    /// Moves the staged entries in. What is in the way is replaced where `may_replace` allows it and
    /// it is no folder, and is otherwise kept under another name.
    pub fn move_in(&mut self, staged: &Staged, may_replace: impl Fn(&RelPath) -> bool) -> Result<()> {
        for entry in &staged.entries {
            let path = self.prepare(&entry.path)?;
            match path.symlink_metadata() {
                Ok(found) if found.is_dir() && entry.is_directory() => continue,
                Ok(found) if found.is_dir() && disk::remove_dir(&path).is_ok() => {}
                Ok(found) if found.is_dir() || !may_replace(&entry.path) => self.keep_aside(&entry.path)?,
                Ok(_) if entry.is_directory() => even_if_read_only(&path, || remove_file_or_link(&path))?,
                _ => {}
            }
            if entry.is_directory() {
                platform::create_folder(&path, entry.mode).at(&path)?;
            } else {
                let from = entry.path.on_disk(staged.folder.path());
                even_if_read_only(&path, || move_file(&from, &path, entry, self.job))?;
            }
        }
        Ok(())
    }

    fn keep_aside(&mut self, path: &RelPath) -> Result<()> {
        let on_disk = path.on_disk(self.root);
        let mut most_bytes = limits::NAME_BYTES;
        let mut number = 1;
        loop {
            let note = if number == 1 { "kept".into() } else { format!("kept {number}") };
            let aside = path.with_note(&note, most_bytes)?;
            if aside.on_disk(self.root).symlink_metadata().is_ok() {
                number += 1;
                continue;
            }
            match disk::rename(&on_disk, &aside.on_disk(self.root)) {
                // Some disks hold shorter names, and the present one is known to fit.
                Err(error)
                    if error.kind() == io::ErrorKind::InvalidFilename && most_bytes > path.name().len() =>
                {
                    most_bytes = path.name().len();
                }
                outcome => {
                    outcome.at(&on_disk)?;
                    self.kept_aside.push(aside.to_string());
                    return Ok(());
                }
            }
        }
    }

    /// Sets folders' times and modes, which must come last: a new entry moves the time, and a
    /// read-only folder takes none.
    pub fn finish(mut self, entries: &[Entry]) -> Vec<String> {
        self.close_folders();
        let mut folders: Vec<&Entry> = entries.iter().filter(|entry| entry.is_directory()).collect();
        let depth = |entry: &Entry| std::cmp::Reverse(entry.path.ancestors().count());
        folders.sort_by_cached_key(|entry| depth(entry));
        for level in folders.chunk_by(|a, b| depth(a) == depth(b)) {
            level.par_iter().for_each(|entry| {
                let path = entry.path.on_disk(self.root);
                let Some(found) = path.symlink_metadata().ok().filter(fs::Metadata::is_dir) else { return };
                let _ = file_time(entry).map(|time| filetime::set_file_times(&path, time, time));
                let mode = entry
                    .mode
                    .map(|mode| platform::safe_mode(mode, true))
                    .filter(|&mode| Some(mode) != platform::mode_of(&found));
                let _ = mode
                    .and_then(platform::permissions)
                    .map(|permissions| fs::set_permissions(&path, permissions));
            });
        }
        std::mem::take(&mut self.kept_aside)
    }

    fn close_folders(&mut self) {
        while let Some((folder, permissions)) = self.opened.pop_last() {
            if folder == self.root || folder.symlink_metadata().is_ok_and(|found| found.is_dir()) {
                let _ = fs::set_permissions(folder, permissions);
            }
        }
    }
}

impl Drop for Placer<'_> {
    fn drop(&mut self) {
        self.close_folders();
    }
}

/// Windows removes a link to a folder as it does a folder.
fn remove_file_or_link(path: &Path) -> io::Result<()> {
    #[cfg(windows)]
    if std::os::windows::fs::FileTypeExt::is_symlink_dir(&path.symlink_metadata()?.file_type()) {
        return disk::remove_dir(path);
    }
    disk::remove_file(path)
}

/// Windows neither deletes nor replaces a read-only file. Its mark passes to the file that takes its place.
fn even_if_read_only(path: &Path, change: impl FnOnce() -> io::Result<()>) -> Result<()> {
    let set_mark = |is_read_only: bool| {
        let mut permissions = fs::metadata(path)?.permissions();
        permissions.set_readonly(is_read_only);
        fs::set_permissions(path, permissions)
    };
    let is_marked = cfg!(windows)
        && path.symlink_metadata().is_ok_and(|found| found.is_file() && found.permissions().readonly());
    if is_marked {
        set_mark(false).at(path)?;
    }
    let outcome = change();
    if is_marked && !path.is_symlink() {
        let _ = set_mark(true);
    }
    match outcome {
        Err(error) if disk::is_held(&error) && disk::wait_until_free(path, false).is_err() => {
            Err(open_elsewhere(&path.file_name().unwrap_or_default().to_string_lossy()).at(path))
        }
        outcome => outcome.at(path),
    }
}

/// Renames, or copies and renames where another disk is mounted inside the folder.
fn move_file(from: &Path, to: &Path, entry: &Entry, job: &Job) -> io::Result<()> {
    match disk::rename(from, to) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
            let temporary = temporary_file_in(to.parent().unwrap_or(to))?;
            if let Some(target) = &entry.target {
                disk::remove_file(temporary.path())?;
                platform::make_link(target, temporary.path())?;
            } else {
                fs::copy(from, temporary.path())?;
                filetime::set_file_handle_times(temporary.as_file(), None, file_time(entry))?;
                disk::flush(temporary.as_file(), to, job)?;
            }
            disk::rename(&temporary.into_temp_path(), to)
        }
        outcome => outcome,
    }
}
