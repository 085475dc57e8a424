//! Holds an archive open only while it is being read.
//!
//! Windows without POSIX renames refuses to replace an open file, and some Linux SMB mounts then
//! lose both files. So a replacement closes this process's handles first, and a handle at rest
//! closes by itself, which lets another process save and the disk be ejected.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError, RwLock, Weak};
use std::time::Duration;

use super::positioned::{ReadAt, checksum};
use super::real_path::canonicalize;
use super::stamp::Stamp;
use crate::model::{Error, ErrorCode};

/// A handle closes once it has gone unread for between one and two of these.
const REST: Duration = Duration::from_millis(250);

static REGISTRY: Mutex<Registry> =
    Mutex::new(Registry { open: Vec::new(), being_replaced: Vec::new(), closer_is_running: false });
static REPLACED: Condvar = Condvar::new();

struct Registry {
    open: Vec<Weak<Handle>>,
    being_replaced: Vec<PathBuf>,
    closer_is_running: bool,
}

fn registry() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Bytes by which a file is known again once its stamp has changed.
struct Mark {
    place: Range<u64>,
    checksum: u32,
}

/// One file, which is opened again on demand, but only if it still has the same bytes.
pub(super) struct Handle {
    itself: Weak<Self>,
    path: PathBuf,
    pub stamp: Stamp,
    file: RwLock<Option<File>>,
    was_read: AtomicBool,
    closes_at_rest: bool,
    mark: OnceLock<Mark>,
    later_name: OnceLock<PathBuf>,
}

impl Handle {
    pub fn open(path: &Path) -> io::Result<Arc<Self>> {
        Self::new(path, true)
    }

    /// A handle that only a replacement closes.
    pub fn held(path: &Path) -> io::Result<Arc<Self>> {
        Self::new(path, false)
    }

    fn new(path: &Path, closes_at_rest: bool) -> io::Result<Arc<Self>> {
        let path = real_path(path);
        wait_for_replacement(&path);
        let file = File::open(&path)?;
        let stamp = Stamp::of(&file.metadata()?);
        let handle = Arc::new_cyclic(|itself| Self {
            itself: itself.clone(),
            path,
            stamp,
            file: RwLock::new(Some(file)),
            was_read: AtomicBool::new(true),
            closes_at_rest,
            mark: OnceLock::new(),
            later_name: OnceLock::new(),
        });
        handle.register();
        Ok(handle)
    }

    /// Lets any file with the same bytes at `place` pass for this one.
    pub fn recognise_by(&self, place: Range<u64>) -> io::Result<()> {
        let checksum = checksum(self, place.clone())?;
        self.mark.get_or_init(|| Mark { place, checksum });
        Ok(())
    }

    pub fn look_also_at(&self, path: &Path) {
        self.later_name.get_or_init(|| real_path(path));
    }

    fn register(&self) {
        let mut registry = registry();
        registry.open.push(self.itself.clone());
        if !registry.closer_is_running {
            registry.closer_is_running = std::thread::Builder::new().spawn(close_resting_handles).is_ok();
        }
    }

    pub fn has_stamp_of(&self, file: &File) -> bool {
        file.metadata().is_ok_and(|metadata| Stamp::of(&metadata).same_bytes(&self.stamp))
    }

    pub fn finds_mark_in(&self, file: &File) -> bool {
        let Some(mark) = self.mark.get() else { return false };
        checksum(file, mark.place.clone()).is_ok_and(|found| found == mark.checksum)
    }

    fn find_again(&self) -> io::Result<File> {
        wait_for_replacement(&self.path);
        for path in std::iter::once(&self.path).chain(self.later_name.get()) {
            match File::open(path) {
                Ok(file) if self.has_stamp_of(&file) || self.finds_mark_in(&file) => return Ok(file),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => {}
            }
        }
        let error = Error::new(ErrorCode::ChangedMeanwhile, "was changed or moved after it was opened");
        Err(error.at(dunce::simplified(&self.path)).with_hint("Open it again.").into())
    }

    /// Closes the file unless it was read since the last call, and says whether it did.
    fn close_if_resting(&self) -> bool {
        if !self.closes_at_rest || self.was_read.swap(false, Relaxed) {
            return false;
        }
        let Ok(mut file) = self.file.try_write() else { return false };
        *file = None;
        true
    }
}

impl ReadAt for Handle {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.was_read.store(true, Relaxed);
        if let Some(file) = &*self.file.read().unwrap_or_else(PoisonError::into_inner) {
            return file.read_at(buffer, offset);
        }
        let mut slot = self.file.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(file) = &*slot {
            return file.read_at(buffer, offset);
        }
        let file = slot.insert(self.find_again()?);
        self.register();
        file.read_at(buffer, offset)
    }
}

fn real_path(path: &Path) -> PathBuf {
    canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}

fn wait_for_replacement(path: &Path) {
    let is_under_way = |registry: &mut Registry| registry.being_replaced.iter().any(|other| other == path);
    drop(REPLACED.wait_while(registry(), is_under_way));
}

fn close_resting_handles() {
    loop {
        std::thread::sleep(REST);
        let mut registry = registry();
        registry.open.retain(|handle| handle.upgrade().is_some_and(|handle| !handle.close_if_resting()));
        if registry.open.is_empty() {
            registry.closer_is_running = false;
            return;
        }
    }
}

/// Keeps every handle of this process on one file closed, for as long as it lives.
pub(super) struct Closed(PathBuf);

impl Closed {
    pub fn all_on(path: &Path) -> Self {
        let path = real_path(path);
        let mut closing = Vec::new();
        let mut registry = registry();
        registry.being_replaced.push(path.clone());
        for handle in std::mem::take(&mut registry.open).iter().filter_map(Weak::upgrade) {
            if handle.path == path {
                closing.push(handle);
            } else {
                registry.open.push(Arc::downgrade(&handle));
            }
        }
        drop(registry);
        for handle in closing {
            *handle.file.write().unwrap_or_else(PoisonError::into_inner) = None;
        }
        Self(path)
    }
}

impl Drop for Closed {
    fn drop(&mut self) {
        let mut registry = registry();
        if let Some(at) = registry.being_replaced.iter().position(|path| *path == self.0) {
            registry.being_replaced.swap_remove(at);
        }
        REPLACED.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn opened(bytes: &str) -> (tempfile::TempDir, PathBuf, Arc<Handle>) {
        let place = tempfile::tempdir().unwrap();
        let path = place.path().join("a");
        fs::write(&path, bytes).unwrap();
        let handle = Handle::open(&path).unwrap();
        (place, path, handle)
    }

    fn is_open(handle: &Handle) -> bool {
        handle.file.read().unwrap().is_some()
    }

    fn start_of(handle: &Handle) -> Result<[u8; 3], ErrorCode> {
        let mut bytes = [0; 3];
        handle.read_at(&mut bytes, 0).map_err(|error| Error::from(error).code())?;
        Ok(bytes)
    }

    #[test]
    fn a_handle_at_rest_closes_and_the_next_read_opens_it() {
        let (_place, _, handle) = opened("one");
        let closes = (0..600).any(|_| {
            std::thread::sleep(REST / 4);
            !is_open(&handle)
        });
        assert!(closes);
        assert_eq!(start_of(&handle), Ok(*b"one"));
    }

    #[test]
    fn another_file_under_the_same_name_is_never_read() {
        let (_place, path, handle) = opened("one");
        let closed = Closed::all_on(&path);
        assert!(!is_open(&handle));
        fs::write(&path, "another").unwrap();
        drop(closed);
        assert_eq!(start_of(&handle), Err(ErrorCode::ChangedMeanwhile));
    }

    #[test]
    fn a_file_that_has_only_grown_is_known_by_its_mark() {
        for (later, expected) in [("one two", Ok(*b"one")), ("two one", Err(ErrorCode::ChangedMeanwhile))] {
            let (_place, path, handle) = opened("one");
            handle.recognise_by(0..3).unwrap();
            drop(Closed::all_on(&path));
            fs::write(&path, later).unwrap();
            assert_eq!(start_of(&handle), expected);
        }
    }
}
