//! The only work that ever takes something out of a history.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::by_age::thinned_by_age;
use super::forget::{Forgotten, forget, keep_from_returning};
use crate::archive::{AfterWriting, Archive};
use crate::formats::jcf::History;
use crate::model::{Error, Job, RelPath, Result, Version};
use crate::user::Context;
use crate::working_folder::anchor_at_head;

/// What to remove.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(tag = "action", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Cleanup {
    /// Blobs and patches that no version needs.
    Gc,
    /// These versions.
    Drop {
        /// Their names.
        versions: Vec<String>,
    },
    /// All versions but the last few, the tagged ones and those that a ref names.
    KeepLast {
        /// How many of the last to keep.
        count: u32,
    },
    /// The automatic versions that a later one of the same hour, day or week stands for.
    ByAge,
    /// A file or a folder from every version. A file is followed through renames that left it unchanged.
    Forget {
        /// The folder, or any of the file's names.
        path: RelPath,
    },
}

/// What a clean-up did, or in a dry run would do.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Cleaned {
    /// The versions that go.
    pub dropped_versions: Vec<Version>,
    /// The files that go from all history.
    pub forgotten: Vec<RelPath>,
    /// How many versions held them.
    pub affected_versions: u32,
    /// The archive's size before.
    pub bytes_before: u64,
    /// Its size after.
    pub bytes_after: u64,
    /// Files that stay, though they were copied or renamed from a forgotten one, or it from them.
    pub related: Vec<RelPath>,
}

/// Removes something for good. The new archive is verified before it replaces the old.
pub fn clean(
    archive: &Path,
    cleanup: &Cleanup,
    dry_run: bool,
    context: &Context,
    job: &Job,
) -> Result<Cleaned> {
    let (archive, _lock) = Archive::open_to_change(archive, dry_run, context, job)?;
    let jcf = archive.history().rewritable()?;
    let dropped = versions_to_drop(cleanup, &archive, &jcf.history, job)?;
    let dropped_versions = dropped.iter().map(|&index| archive.versions()[index].clone()).collect();
    let report =
        Cleaned { dropped_versions, bytes_before: archive.summary().archive_bytes, ..Cleaned::default() };
    let ending = if dry_run { AfterWriting::Discard } else { AfterWriting::VerifyAndPutInPlace };
    if !dry_run && !dropped.is_empty() {
        anchor_at_head(&archive, job)?;
    }
    let mut forgotten = Forgotten::default();
    let (_, length) = archive.as_target(job).write_jcf(Some(jcf), ending, |draft| {
        draft.collect_garbage = true;
        if let Cleanup::Forget { path } = cleanup {
            forgotten = forget(&archive.spelling_of(path, job)?, &mut draft.history)?;
        } else if !dropped.is_empty() {
            draft.history.retain_versions(|index| !dropped.contains(&index));
        }
        draft.move_head(draft.history.head);
        Ok(())
    })?;
    keep_from_returning(&archive, &forgotten, dry_run, job)?;
    let Forgotten { paths, affected_versions, related, .. } = forgotten;
    Ok(Cleaned { bytes_after: length, forgotten: paths, affected_versions, related, ..report })
}

fn versions_to_drop(
    cleanup: &Cleanup,
    archive: &Archive,
    history: &History,
    job: &Job,
) -> Result<BTreeSet<usize>> {
    let is_tip = |index: usize| history.head == Some(index) || history.refs.values().any(|&at| at == index);
    match cleanup {
        Cleanup::Drop { versions } => {
            let droppable = |name: &String| match archive.index_of(name)? {
                index if is_tip(index) => Err(Error::invalid(format!(
                    "version {} is the newest, or a ref names it, so it stays",
                    index + 1
                ))
                .at(archive.path())),
                index => Ok(index),
            };
            versions.iter().map(droppable).collect()
        }
        Cleanup::KeepLast { count } => {
            let older = 0..history.records.len().saturating_sub(*count as usize);
            Ok(older.filter(|&index| !is_tip(index) && history.records[index].tags.is_empty()).collect())
        }
        Cleanup::ByAge => thinned_by_age(archive, jiff::Timestamp::now(), job),
        Cleanup::Gc | Cleanup::Forget { .. } => Ok(BTreeSet::new()),
    }
}
