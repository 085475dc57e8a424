//! Reads a folder's files, and notices one that is no longer what the scan saw.
//!
//! Every failure here has the code `SourceChanged`, so that the work starts again more carefully.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use crate::disk::Stamp;
use crate::model::{Contents, Entry, Error, ErrorCode, Job, Reader, RelPath, Result};

/// What to do about a file that changes, vanishes or fails while it is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WhenChanged {
    Fail,
    /// Name it and go on. A busy log must not stop a backup for ever.
    Warn,
}

pub(super) struct FolderContents {
    pub root: PathBuf,
    pub stamps: HashMap<RelPath, Stamp>,
    /// Restless files, as they were at one moment.
    pub snapshots: HashMap<RelPath, Vec<u8>>,
    pub when_changed: WhenChanged,
    pub job: Job,
}

/// Why a file or a folder cannot be read, in plain words.
pub(super) fn why_unreadable(error: &io::Error) -> String {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    if cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION)) {
        return "another program has it open".into();
    }
    match error.kind() {
        io::ErrorKind::PermissionDenied => "you do not have permission to read it".into(),
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => {
            "it vanished while it was being read".into()
        }
        _ => format!("it could not be read: {error}"),
    }
}

fn unreadable(error: &io::Error, path: &Path) -> Error {
    Error::new(ErrorCode::SourceChanged, why_unreadable(error)).at(path)
}

impl FolderContents {
    /// Whether the entry at `path` is still the one that the scan saw.
    pub fn is_untouched(&self, path: &RelPath) -> bool {
        let on_disk = path.on_disk(&self.root);
        let Ok(found) = on_disk.symlink_metadata() else { return false };
        self.stamps.get(path) == Some(&Stamp::at(&on_disk, &found))
    }

    pub fn open_on_disk(&self, entry: &Entry) -> Result<Reader<'_>> {
        let path = entry.path.on_disk(&self.root);
        let expected = *self.stamps.get(&entry.path).ok_or_else(Error::changed_while_read)?;
        let mut options = File::options();
        // It may have become a link, which must not be followed, or a pipe, which would block.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NOFOLLOW | libc::O_NONBLOCK);
        let opened = self.job.read_step(&entry.path).and_then(|()| options.read(true).open(&path));
        let file = opened.map_err(|error| unreadable(&error, &path))?;
        Ok(Box::new(Watched { file: file.take(expected.size), expected, path, folder: self }))
    }
}

impl Contents for FolderContents {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        match self.snapshots.get(&entry.path) {
            Some(bytes) => Ok(Box::new(bytes.as_slice())),
            None => self.open_on_disk(entry),
        }
    }
}

struct Watched<'a> {
    file: io::Take<File>,
    expected: Stamp,
    path: PathBuf,
    folder: &'a FolderContents,
}

impl Watched<'_> {
    fn check_at_end(&self) -> Result<()> {
        let file = self.file.get_ref();
        if Stamp::of_file(file).map_err(|error| unreadable(&error, &self.path))? == self.expected {
            return Ok(());
        }
        if self.folder.when_changed == WhenChanged::Fail || !file.metadata()?.is_file() {
            return Err(Error::changed_while_read().at(&self.path));
        }
        let path = self.path.display();
        self.folder
            .job
            .warn(format!("{path}: kept changing while it was read, so its copy may be incomplete"));
        Ok(())
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer).map_err(|error| unreadable(&error, &self.path))?;
        if count == 0 && !buffer.is_empty() {
            self.check_at_end()?;
        }
        Ok(count)
    }
}
