use serde::Serialize;

use crate::archive::Archive;
use crate::model::{Change, ChangeKind, Job, RelPath, Result, Version};

/// What one version did to a file.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FileEvent {
    /// The version.
    pub version: Version,
    /// The change.
    pub change: Change,
}

/// The changes to a file, or to what is in a folder, through renames and newest first. `path` is its
/// name in version `at`, by default the head, or the last name that it had before.
pub fn file_history(
    archive: &Archive,
    path: &RelPath,
    at: Option<&str>,
    job: &Job,
) -> Result<Vec<FileEvent>> {
    let start = at.map(|name| archive.index_of(name)).transpose()?.or(archive.history().head());
    let (mut path, mut events) = (archive.spelling_of(path, job)?, Vec::<FileEvent>::new());
    for index in std::iter::successors(start, |&index| archive.history().parent(index)) {
        job.check()?;
        let (first_new, mut earlier_name) = (events.len(), None);
        for change in archive.history().changes(index, job)? {
            let old_path =
                change.old.as_ref().map(|old| &old.path).filter(|_| change.kind == ChangeKind::Renamed);
            if change.path == path {
                earlier_name = old_path.cloned();
            }
            // Another file that once had this name is no part of a history that has already begun.
            if change.path.is_within(&path)
                || (first_new == 0 && old_path.is_some_and(|old| old.is_within(&path)))
            {
                events.push(FileEvent { version: archive.versions()[index].clone(), change });
            }
        }
        path = earlier_name.unwrap_or(path);
    }
    Ok(events)
}
