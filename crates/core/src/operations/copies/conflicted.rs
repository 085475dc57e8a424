//! Notices the copies that a sync program leaves beside an archive which two computers have changed.

use std::fs;
use std::path::PathBuf;

use super::holdings::{Holdings, history_of};
use crate::archive::Archive;
use crate::disk::folder_of;
use crate::model::{Job, Result};

/// Each has to be opened, so only the newest few are.
const MOST_CANDIDATES: usize = 10;

/// Every program names them in its own way and language: `a (Kim's conflicted copy).jcf`, `a-LAPTOP.jcf`,
/// `a.sync-conflict-….jcf`, `a (1).jcf`. All keep the start of the name, and its last extension.
fn may_be_a_copy_of(name: &str, archive_name: &str) -> bool {
    let stem = archive_name.strip_suffix(".age").unwrap_or(archive_name);
    let stem = stem.rsplit_once('.').map_or(stem, |(stem, _)| stem);
    let extension = archive_name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let goes_on = |rest: &str| rest.starts_with(|c: char| !c.is_alphanumeric());
    name != archive_name && name.ends_with(extension) && name.strip_prefix(stem).is_some_and(goes_on)
}

/// The copies beside an archive that have versions which it lacks, newest first.
pub fn conflicted_copies(archive: &Archive, job: &Job) -> Result<Vec<PathBuf>> {
    let (Ok(history), Ok(listing)) = (history_of(archive), fs::read_dir(folder_of(archive.path()))) else {
        return Ok(Vec::new());
    };
    let own_name = archive.path().file_name().unwrap_or_default().to_string_lossy();
    let mut candidates: Vec<fs::DirEntry> = listing.flatten().collect();
    candidates.retain(|entry| may_be_a_copy_of(&entry.file_name().to_string_lossy(), &own_name));
    candidates.sort_by_cached_key(|entry| entry.metadata().and_then(|metadata| metadata.modified()).ok());
    let context = archive.context().without_asking();
    let mut found = Vec::new();
    for entry in candidates.iter().rev().take(MOST_CANDIDATES) {
        job.check()?;
        let path = archive.path().with_file_name(entry.file_name());
        // What is wrong with a file that nobody asked about is not worth a warning.
        let holdings = Archive::open(&path, &context, &Job::new()).and_then(|copy| Holdings::of(&copy));
        if holdings.is_ok_and(|copy| copy.is_related_to(history) && copy.versions_new_to(history) > 0) {
            found.push(path);
        }
    }
    Ok(found)
}
