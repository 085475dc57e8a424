//! A store: whole files named by their hash, at `ab/cd/abcd…`. Nothing here deletes one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use foldhash::HashSet;
use rayon::prelude::*;

use super::object::Object;
use crate::disk::{self, StagingFolder};
use crate::model::{Digest, Entry, Error, ErrorCode, Hasher, IoContext, Job, Reader, Result, Tree};

/// A file up to this size is hashed before it is written, so that a known one costs no write.
const SMALL_FILE_BYTES: u64 = 4 << 20;
/// From this many files on, one flush of the whole disk is quicker than one of each.
const BULK_FLUSH_FILES: usize = 32;

pub(crate) struct Store {
    root: PathBuf,
}

impl Store {
    pub fn at(root: &Path) -> Self {
        Self { root: root.to_owned() }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    fn path_of(&self, object: &Object) -> PathBuf {
        let hash = object.hash();
        self.root.join(&hash[..2]).join(&hash[2..4]).join(hash)
    }

    /// The size of an object, if it is there. It is not read.
    pub fn size_of(&self, object: &Object) -> Option<u64> {
        fs::metadata(self.path_of(object)).ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len())
    }

    /// Streams an object, and fails at the latest at its end if it is damaged.
    pub fn open(&self, object: &Object) -> Result<Reader<'static>> {
        use io::ErrorKind::{NotADirectory, NotFound};
        let path = self.path_of(object);
        // Opening a pipe would wait for ever.
        match fs::metadata(&path) {
            Ok(metadata) if metadata.is_file() => Ok(object.checked(File::open(&path).at(&path)?)),
            Ok(_) => Err(object.damaged("is not a file")),
            Err(error) if matches!(error.kind(), NotFound | NotADirectory) => Err(Error::new(
                ErrorCode::MissingContents,
                format!("its object {} is not in the store {}", object.hash(), self.root.display()),
            )
            .with_hint("Pull the archive's objects from a store that has them, or choose that store.")),
            Err(error) => Err(error).at(&path),
        }
    }

    /// Whether an object is there and reads back right.
    pub fn has_intact(&self, object: &Object, job: &Job) -> Result<bool> {
        let outcome = self.open(object).and_then(|mut reader| {
            let mut buffer = vec![0; object.size.unwrap_or(u64::MAX).clamp(1, 256 << 10) as usize];
            while reader.read(&mut buffer)? > 0 {
                job.check()?;
            }
            Ok(())
        });
        job.check().map(|()| outcome.is_ok())
    }

    /// Makes the store's folder if it is new, for its user alone: it will hold copies of private files.
    pub fn create_private(&self, job: &Job) -> Result<()> {
        if self.root.is_dir() {
            return Ok(());
        }
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        job.write_step().and_then(|()| builder.recursive(true).create(&self.root)).at(&self.root)?;
        disk::sync_folder(disk::folder_of(&self.root), job);
        Ok(())
    }
}

/// Objects on their way into a store. None takes its name before its bytes are durable.
pub(crate) struct Deposit<'a> {
    store: &'a Store,
    job: &'a Job,
    staging: OnceLock<Result<StagingFolder>>,
    next_name: AtomicU64,
    seen: Mutex<HashSet<Digest>>,
    staged: Mutex<Vec<(PathBuf, PathBuf)>>,
}

impl<'a> Deposit<'a> {
    pub fn new(store: &'a Store, job: &'a Job) -> Self {
        let (staging, next_name, seen, staged) = Default::default();
        Self { store, job, staging, next_name, seen, staged }
    }

    /// Takes in a file of a tree, unless the store has it intact, and gives its true size and hash.
    pub(super) fn add_file(&self, tree: &Tree, entry: &Entry) -> Result<(u64, Digest)> {
        if let Some(hash) = entry.hash
            && self.store.has_intact(&Object::of_sha256(hash, entry.size), self.job)?
        {
            return self.job.advance(entry.size).map(|()| (entry.size, hash));
        }
        let (mut reader, mut head) = (tree.open(entry)?, Vec::new());
        head.reserve(entry.size.min(SMALL_FILE_BYTES) as usize + 1);
        reader.by_ref().take(SMALL_FILE_BYTES).read_to_end(&mut head).at(entry.path.as_str())?;
        if (head.len() as u64) < SMALL_FILE_BYTES {
            let (size, hash) = (head.len() as u64, Digest::of(&head));
            match self.wanted(hash, size)? {
                Some(object) => self.add(&object, &mut head.as_slice()).map(drop)?,
                None => self.job.advance(size)?,
            }
            return Ok((size, hash));
        }
        let mut hasher = Hasher::default();
        let staged = self.stage(&mut head.as_slice().chain(reader), &mut |bytes| hasher.update(bytes));
        let ((path, size), hash) = (staged.at(entry.path.as_str())?, hasher.finish());
        match self.wanted(hash, size)? {
            Some(object) => self.keep(path, &object),
            None => disk::remove_file(&path).at(&self.store.root)?,
        }
        Ok((size, hash))
    }

    /// The object to add, unless another file has brought it or the store has it intact.
    fn wanted(&self, hash: Digest, size: u64) -> Result<Option<Object>> {
        let is_first = self.seen.lock().unwrap_or_else(PoisonError::into_inner).insert(hash);
        let object = Object::of_sha256(hash, size);
        Ok((is_first && !self.store.has_intact(&object, self.job)?).then_some(object))
    }

    /// Takes in an object from a reader that vouches for it, and gives its size.
    pub fn add(&self, object: &Object, reader: &mut dyn Read) -> Result<u64> {
        let (path, size) = self.stage(reader, &mut |_| {})?;
        self.keep(path, object);
        Ok(size)
    }

    fn keep(&self, staged: PathBuf, object: &Object) {
        self.staged.lock().unwrap_or_else(PoisonError::into_inner).push((staged, self.store.path_of(object)));
    }

    fn stage(&self, reader: &mut dyn Read, observe: &mut dyn FnMut(&[u8])) -> Result<(PathBuf, u64)> {
        let root = &self.store.root;
        let staging = self
            .staging
            .get_or_init(|| self.job.write_step().and_then(|()| StagingFolder::inside(root)).at(root));
        let name = self.next_name.fetch_add(1, Relaxed).to_string();
        let path = staging.as_ref().map_err(Error::clone)?.path().join(name);
        let mut file = self.job.write_step().and_then(|()| File::create_new(&path)).at(root)?;
        let (mut buffer, mut size) = ([0; 64 << 10], 0);
        loop {
            let count = reader.read(&mut buffer)?;
            if count == 0 {
                return Ok((path, size));
            }
            observe(&buffer[..count]);
            self.job.write_step().and_then(|()| file.write_all(&buffer[..count])).at(root)?;
            self.job.advance(count as u64)?;
            size += count as u64;
        }
    }

    /// Flushes the staged files, gives each its name, over a damaged object too, and flushes the names.
    pub fn commit(self) -> Result<()> {
        let (root, job) = (&self.store.root, self.job);
        let staged = self.staged.into_inner().unwrap_or_else(PoisonError::into_inner);
        if staged.is_empty() {
            return Ok(());
        }
        let in_bulk = staged.len() >= BULK_FLUSH_FILES;
        job.begin("Flushing", staged.len() as u64);
        job.write_step().at(root)?;
        if !(in_bulk && flush_disk(root).at(root)?) {
            let flush =
                |path: &Path| disk::flush(&File::options().write(true).open(path).at(root)?, root, job);
            staged.par_iter().try_for_each(|(path, _)| flush(path))?;
        }
        staged.par_iter().try_for_each(|(path, destination)| {
            job.write_step()
                .and_then(|()| fs::create_dir_all(disk::folder_of(destination)))
                .at(destination)?;
            disk::rename(path, destination).at(destination)?;
            job.advance(1)
        })?;
        job.write_step().at(root)?;
        if !(in_bulk && flush_disk(root).at(root)?) {
            let folders = staged.iter().flat_map(|(_, destination)| destination.ancestors().skip(1).take(3));
            let folders: Vec<&Path> = folders.collect::<HashSet<_>>().into_iter().collect();
            folders.par_iter().for_each(|folder| disk::sync_folder(folder, job));
        }
        Ok(())
    }
}

/// Flushes the whole disk that a folder is on, and says whether this system can.
fn flush_disk(folder: &Path) -> io::Result<bool> {
    #[cfg(target_os = "linux")]
    return match rustix::fs::syncfs(File::open(folder)?) {
        Err(rustix::io::Errno::NOSYS | rustix::io::Errno::OPNOTSUPP | rustix::io::Errno::INVAL) => Ok(false),
        outcome => outcome.map(|()| true).map_err(io::Error::from),
    };
    #[cfg(not(target_os = "linux"))]
    return fs::metadata(folder).map(|_| false);
}
