use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::handle::Handle;
use super::positioned::ReadAt;
use super::stamp::Stamp;

/// The bytes of an archive as they were when it was opened, for any number of threads and owners.
///
/// Once another file has taken the archive's place, a read may fail with `ChangedMeanwhile`.
#[derive(Clone)]
pub(crate) struct ArchiveFile {
    bytes: Arc<dyn ReadAt>,
    /// None where the bytes are not simply those of a named file.
    handle: Option<Arc<Handle>>,
    stamp: Stamp,
    length: u64,
}

impl ArchiveFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let handle = Handle::open(path)?;
        let stamp = handle.stamp;
        Ok(Self { bytes: handle.clone(), handle: Some(handle), stamp, length: stamp.size })
    }

    /// Reads a temporary file, which nobody will replace.
    pub fn of_temporary(file: File) -> io::Result<Self> {
        let stamp = Stamp::of(&file.metadata()?);
        Ok(Self::of(Arc::new(file), stamp.size, stamp))
    }

    pub(super) fn of(bytes: Arc<dyn ReadAt>, length: u64, stamp: Stamp) -> Self {
        Self { bytes, handle: None, stamp, length }
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// What the disk said of the file when it was opened.
    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// Names bytes that vouch for all the others, such as a ZIP's directory. While they stay, the
    /// file is read even after it has been touched or extended.
    pub fn recognise_by(&self, place: Range<u64>) -> io::Result<()> {
        self.handle.as_ref().map_or(Ok(()), |handle| handle.recognise_by(place))
    }

    /// Names the copy of this file that the next save will leave.
    pub fn look_also_at(&self, path: &Path) {
        if let Some(handle) = &self.handle {
            handle.look_also_at(path);
        }
    }

    /// The same file without what follows `length`.
    pub fn up_to(self, length: u64) -> Self {
        Self { length, ..self }
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.bytes, &other.bytes)
    }

    /// Whether `file` has these very bytes, and nothing has been added since they were read.
    pub(super) fn is_all_of(&self, file: &File) -> bool {
        let Some(handle) = &self.handle else { return false };
        let has_length = file.metadata().is_ok_and(|metadata| metadata.len() == self.length);
        handle.has_stamp_of(file) || (has_length && handle.finds_mark_in(file))
    }

    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.bytes.read_at(buffer, offset)
    }
}
