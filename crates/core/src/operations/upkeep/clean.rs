//! The only work that ever takes something out of a history.

use std::collections::BTreeSet;
use std::path::Path;

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use crate::archive::{AfterWriting, Archive};
use crate::formats::jcf::History;
use crate::model::{Error, ErrorCode, Job, RelPath, Result, Version};
use crate::user::Context;
use crate::working_folder::{link, store_link};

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
    /// A file or a folder from every version, under all the names that it has had.
    Forget {
        /// Any of those names.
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
    let dropped = versions_to_drop(cleanup, &archive, &jcf.history)?;
    let dropped_versions = dropped.iter().map(|&index| archive.versions()[index].clone()).collect();
    let mut report =
        Cleaned { dropped_versions, bytes_before: archive.summary().archive_bytes, ..Cleaned::default() };
    let ending = if dry_run { AfterWriting::Discard } else { AfterWriting::VerifyAndPutInPlace };
    let (_, length) = archive.as_target(job).write_jcf(Some(jcf), ending, |draft| {
        draft.collect_garbage = true;
        if let Cleanup::Forget { path } = cleanup {
            (report.forgotten, report.affected_versions) = forget(path, &mut draft.history, job)?;
        } else if !dropped.is_empty() {
            draft.history.retain_versions(|index| !dropped.contains(&index));
        }
        draft.move_head(draft.history.head);
        Ok(())
    })?;
    keep_from_returning(&archive, &report.forgotten, dry_run, job)?;
    Ok(Cleaned { bytes_after: length, ..report })
}

fn versions_to_drop(cleanup: &Cleanup, archive: &Archive, history: &History) -> Result<BTreeSet<usize>> {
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
        Cleanup::Gc | Cleanup::Forget { .. } => Ok(BTreeSet::new()),
    }
}

fn forget(path: &RelPath, history: &mut History, job: &Job) -> Result<(Vec<RelPath>, u32)> {
    let inodes: HashSet<_> = history
        .all_states()
        .filter(|state| state.entry.path.is_within(path))
        .filter_map(|state| state.inode.clone())
        .collect();
    let goes = |state: &crate::formats::jcf::State| {
        state.entry.path.is_within(path) || state.inode.as_ref().is_some_and(|inode| inodes.contains(inode))
    };
    let going = || history.all_states().filter(|state| goes(state)).map(|state| &state.entry);
    let paths: BTreeSet<_> = going()
        .filter(|entry| !entry.is_directory() || entry.path == *path)
        .map(|entry| entry.path.clone())
        .collect();
    if paths.is_empty() {
        return Err(Error::new(ErrorCode::NotFound, format!("has no “{path}” in any version")));
    }
    let hashes: HashSet<_> = going().filter(|entry| entry.size > 0).filter_map(|entry| entry.hash).collect();
    let earlier = history.inodes();
    let affected = history.retain_states(|state| !goes(state));
    history.note_forgotten(&earlier);
    let copies =
        history.all_states().filter(|state| state.entry.hash.is_some_and(|hash| hashes.contains(&hash)));
    copies.for_each(|copy| {
        job.warn(format!(
            "the same bytes are also saved as {}; forget that too to be rid of them",
            copy.entry.path
        ))
    });
    Ok((paths.into_iter().collect(), affected as u32))
}

/// A forgotten file that is still in the linked folder would come back with the next save.
fn keep_from_returning(archive: &Archive, forgotten: &[RelPath], dry_run: bool, job: &Job) -> Result<()> {
    let Some(mut link) = link(archive.path(), archive.context()) else { return Ok(()) };
    let mut present: Vec<RelPath> = Vec::new();
    for path in forgotten.iter().filter(|path| path.on_disk(&link.folder).symlink_metadata().is_ok()) {
        if !path.is_within_any(&present) {
            job.warn(format!("{path} stays in the linked folder, and later saves leave it out"));
            present.push(path.clone());
        }
    }
    let literal = |path: &RelPath| {
        path.as_str().chars().fold(String::from("/"), |glob, c| {
            glob + if "*?[]{}\\ ".contains(c) { "\\" } else { "" } + c.encode_utf8(&mut [0; 4])
        })
    };
    link.filter.exclude.extend(present.iter().map(literal));
    if dry_run || present.is_empty() { Ok(()) } else { store_link(archive.path(), link, archive.context()) }
}
