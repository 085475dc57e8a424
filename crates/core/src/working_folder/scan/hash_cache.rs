//! Remembers each file's hash with its stamp, so that an untouched file is not read again.
//!
//! A stamp includes the change time and the inode, so an edit that keeps size and time is still seen.
//! The cache is disposable: one that is missing or damaged only costs time.
//! For an archive with a password it is kept in memory, and so lasts only as long as the process.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

use crate::disk::{Stamp, sweep_stale, temporary_file_in};
use crate::model::{Digest, RelPath};

const KEY_BYTES: usize = 48;

/// By the files that they would otherwise be in.
static PRIVATE_CACHES: Mutex<BTreeMap<PathBuf, Vec<u8>>> = Mutex::new(BTreeMap::new());

fn private_caches() -> MutexGuard<'static, BTreeMap<PathBuf, Vec<u8>>> {
    PRIVATE_CACHES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn cache_file(data_folder: &Path, source: &Path) -> PathBuf {
    data_folder.join("hashes").join(Digest::of(source.as_os_str().as_encoded_bytes()).to_string())
}

/// Removes what was written down of a folder before its archive had a password.
pub(crate) fn forget_hashes(data_folder: &Path, source: &Path) {
    let _ = fs::remove_file(cache_file(data_folder, source));
}

pub(super) struct HashCache {
    file: PathBuf,
    is_private: bool,
    bytes: Vec<u8>,
}

fn key(stamp: &Stamp) -> [u8; KEY_BYTES] {
    let mut key = [0; KEY_BYTES];
    key[..8].copy_from_slice(&stamp.size.to_le_bytes());
    key[8..16].copy_from_slice(&stamp.inode.to_le_bytes());
    key[16..32].copy_from_slice(&stamp.modified.to_le_bytes());
    key[32..].copy_from_slice(&stamp.changed.to_le_bytes());
    key
}

/// Each file's stamp and hash, by path.
pub(super) struct Known<'a>(HashMap<&'a [u8], (&'a [u8; KEY_BYTES], &'a [u8; 32])>);

impl Known<'_> {
    pub fn hash(&self, path: &RelPath, stamp: &Stamp) -> Option<Digest> {
        self.0
            .get(path.as_str().as_bytes())
            .filter(|(known, _)| **known == key(stamp))
            .map(|(_, hash)| Digest(**hash))
    }

    /// The hash that a path had when it was last read, whatever has become of it since.
    pub fn last_hash(&self, path: &RelPath) -> Option<Digest> {
        self.0.get(path.as_str().as_bytes()).map(|(_, hash)| Digest(**hash))
    }
}

impl HashCache {
    pub fn load(data_folder: &Path, source: &Path, is_private: bool) -> Self {
        let file = cache_file(data_folder, source);
        let bytes = if is_private {
            forget_hashes(data_folder, source);
            private_caches().get(&file).cloned()
        } else {
            fs::read(&file).ok()
        };
        Self { file, is_private, bytes: bytes.unwrap_or_default() }
    }

    pub fn known(&self) -> Known<'_> {
        let intact =
            self.bytes.split_last_chunk().filter(|(body, crc)| crc32fast::hash(body).to_le_bytes() == **crc);
        let mut rest = intact.map(|(body, _)| body).unwrap_or_default();
        let records = std::iter::from_fn(|| {
            let (stamp, after) = rest.split_first_chunk()?;
            let (hash, after) = after.split_first_chunk()?;
            let end = memchr::memchr(0, after)?;
            rest = &after[end + 1..];
            Some((&after[..end], (stamp, hash)))
        });
        let mut known = HashMap::with_capacity_and_hasher(self.bytes.len() / 100, Default::default());
        known.extend(records);
        Known(known)
    }

    pub fn save<'a>(&self, files: impl Iterator<Item = (&'a RelPath, &'a Stamp, Digest)>) -> Option<()> {
        let mut bytes = Vec::with_capacity(self.bytes.len());
        for (path, stamp, hash) in files {
            for part in [&key(stamp)[..], &hash.0, path.as_str().as_bytes(), &[0]] {
                bytes.extend_from_slice(part);
            }
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        let file = Some(&self.file).filter(|_| bytes != self.bytes)?;
        if self.is_private {
            private_caches().insert(file.clone(), bytes);
            return Some(());
        }
        let folder = file.parent()?;
        fs::create_dir_all(folder).ok()?;
        sweep_stale(folder);
        let mut temporary = temporary_file_in(folder).ok()?;
        temporary.write_all(&bytes).ok()?;
        temporary.persist(file).ok().map(drop)
    }
}
