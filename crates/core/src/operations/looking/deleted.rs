use foldhash::HashSet;
use serde::Serialize;

use crate::archive::Archive;
use crate::model::{ChangeKind, Job, RelPath, Result};

/// A file that the folder once had.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DeletedFile {
    /// Where it was last.
    pub path: RelPath,
    /// Its size then.
    pub size: u64,
    /// The id of the last version that has it.
    pub version: String,
    /// That version's number.
    pub number: u32,
    /// When the first version without it was saved, in RFC 3339 and UTC.
    pub deleted: String,
}

/// The files that were deleted on the way to the newest version and are not back, latest first.
pub fn deleted_files(archive: &Archive, job: &Job) -> Result<Vec<DeletedFile>> {
    let newest = archive.tree(None, job)?;
    let versions = archive.versions();
    // Paths that have a later story: they came back, and were then renamed or deleted again.
    let mut told: HashSet<RelPath> = HashSet::default();
    let mut files = Vec::new();
    let mut next = archive.history().head();
    job.begin("Looking through the history", versions.len() as u64);
    while let Some(index) = next {
        let Some(parent) = archive.history().parent(index) else { break };
        for change in archive.history().changes(index, job)? {
            let Some(old) = change.old.filter(|old| !old.is_directory()) else { continue };
            let is_latest = told.insert(old.path.clone());
            if is_latest && change.kind == ChangeKind::Deleted && newest.get(old.path.as_str()).is_none() {
                files.push(DeletedFile {
                    path: old.path,
                    size: old.size,
                    version: versions[parent].id.clone(),
                    number: versions[parent].number,
                    deleted: versions[index].timestamp.clone(),
                });
            }
        }
        job.advance(1)?;
        next = Some(parent);
    }
    Ok(files)
}
