//! Tells whether anything in a folder was touched, without opening a file or the archive.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use ignore::{DirEntry, WalkBuilder};

use crate::disk::{Stamp, canonicalize, is_temporary};

/// A digest of every name, size and time in a folder.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    /// What a save itself writes is left out, or each save would call for another.
    pub fn of(folder: &Path, archive: &Path, data_folder: &Path) -> Self {
        let own = [archive.to_owned(), canonicalize(data_folder).unwrap_or_default()];
        let is_the_users = move |entry: &DirEntry| {
            let name = entry.file_name();
            name != ".git" && !is_temporary(name) && !own.iter().any(|own| own == entry.path())
        };
        let walk = WalkBuilder::new(folder).standard_filters(false).filter_entry(is_the_users).build();
        // A sum, so that the order of a listing does not matter.
        Self(walk.flatten().map(|entry| digest_of(&entry)).fold(0, u64::wrapping_add))
    }
}

fn digest_of(entry: &DirEntry) -> u64 {
    let mut hasher = DefaultHasher::new();
    entry.path().hash(&mut hasher);
    // A folder's own time moves with every temporary file in it.
    if let Ok(metadata) = entry.metadata()
        && !metadata.is_dir()
    {
        let stamp = Stamp::of(&metadata);
        (stamp.size, stamp.modified, stamp.changed).hash(&mut hasher);
    }
    hasher.finish()
}
