//! Reads a folder's files, and notices one that is no longer what the scan saw.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use foldhash::HashMap;

use crate::disk::Stamp;
use crate::model::{Contents, Entry, Error, IoContext, Job, Reader, RelPath, Result};

/// What to do about a file that is being written to while it is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WhenChanged {
    Fail,
    /// Take it as it reads, and name it. A busy log must not stop a backup for ever.
    Warn,
}

pub(super) struct FolderContents {
    pub root: PathBuf,
    pub stamps: HashMap<RelPath, Stamp>,
    pub when_changed: WhenChanged,
    pub job: Job,
}

pub(super) fn unreadable(error: io::Error, path: &std::path::Path) -> Error {
    match error.kind() {
        io::ErrorKind::PermissionDenied => Error::from(error)
            .with_hint("Make it readable, or leave it out with a line in .sheafignore. Nothing was written."),
        _ => error.into(),
    }
    .at(path)
}

impl Contents for FolderContents {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let path = entry.path.on_disk(&self.root);
        let expected = *self.stamps.get(&entry.path).ok_or_else(Error::changed_while_read)?;
        let mut options = File::options();
        // It may have become a link, which must not be followed, or a pipe, which would block.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NOFOLLOW | libc::O_NONBLOCK);
        let file = options.read(true).open(&path).map_err(|error| match path.symlink_metadata() {
            Ok(found) if !found.is_file() => Error::changed_while_read().at(&path),
            Err(gone) if gone.kind() != io::ErrorKind::PermissionDenied => {
                Error::changed_while_read().at(&path)
            }
            _ => unreadable(error, &path),
        })?;
        Ok(Box::new(Watched { file: file.take(expected.size), expected, path, folder: self }))
    }
}

struct Watched<'a> {
    file: io::Take<File>,
    expected: Stamp,
    path: PathBuf,
    folder: &'a FolderContents,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = self.file.read(buffer);
        if buffer.is_empty() || outcome.as_ref().is_ok_and(|&count| count > 0) {
            return outcome;
        }
        let found = self.file.get_ref().metadata().at(&self.path)?;
        if Stamp::of(&found) != self.expected {
            if self.folder.when_changed == WhenChanged::Fail || !found.is_file() {
                return Err(Error::changed_while_read().at(&self.path).into());
            }
            self.folder.job.warn(format!(
                "{}: kept changing while it was read, so its copy may be incomplete",
                self.path.display()
            ));
        }
        Ok(outcome.at(&self.path)?)
    }
}
