use std::path::PathBuf;

use serde::Deserialize;

use super::new_version::{Committed, NewVersion};
use crate::archive::{Archive, ArchiveProfile};
use crate::disk::sweep_stale;
use crate::model::{ChangeKind, Error, ErrorCode, Job, RelPath, Result, Tree, compare, overlay};
use crate::user::Context;
use crate::working_folder::{WhenChanged, WorkingCopy, note_restore, retry_if_changed};

/// What to save as the next version.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CommitRequest {
    /// The archive.
    pub archive: PathBuf,
    /// A folder, a file or another archive; by default the linked folder.
    pub from: Option<PathBuf>,
    /// An empty one is replaced by a summary of the changes.
    pub message: String,
    /// Saves only the changes at or under these paths, if there are any.
    pub only: Vec<RelPath>,
    /// Only reports what would be saved.
    pub dry_run: bool,
}

/// Saves a source as an archive's next version.
pub fn commit(request: &CommitRequest, context: &Context, job: &Job) -> Result<Committed> {
    let read = |archive: ArchiveProfile<'_>, when_changed| {
        WorkingCopy::read(archive, request.from.as_deref(), when_changed, job)
    };
    let (archive, _lock, mut read_ahead) =
        Archive::open_to_change_beside(&request.archive, request.dry_run, context, job, |archive| {
            read(archive, WhenChanged::Fail)
        })?;
    retry_if_changed(|when_changed| {
        let working = read_ahead.take().unwrap_or_else(|| read(archive.profile(), when_changed))?;
        let newest = working.aligned(&archive, archive.tree(None, job)?)?;
        let tree = match request.only.as_slice() {
            [] => working.held.clone(),
            only => only_these(&newest, &working.held, only, job)?,
        };
        let next = NewVersion { newest: &newest, tree: &tree, message: &request.message, moves: &[] };
        let committed = next.save(&archive, request.dry_run, job)?;
        if committed.version.is_some() {
            // The folder is saved as it is, so an interrupted restore of it is over.
            note_restore(archive.path(), &working.source, None, context)?;
            sweep_stale(&working.source);
        }
        Ok(Committed { skipped: working.skipped, ..committed })
    })
}

/// A rename is one change, so ticking its new path takes its old one too.
fn only_these(newest: &Tree, source: &Tree, only: &[RelPath], job: &Job) -> Result<Tree> {
    if let Some(unknown) =
        only.iter().find(|path| newest.get(path.as_str()).or(source.get(path.as_str())).is_none())
    {
        return Err(
            Error::new(ErrorCode::NotFound, "is in neither the folder nor the archive").at(unknown.as_str())
        );
    }
    let renames =
        compare(newest, source, job)?.into_iter().filter(|change| change.kind == ChangeKind::Renamed);
    let old_paths =
        renames.filter(|change| change.path.is_within_any(only)).filter_map(|change| Some(change.old?.path));
    overlay(newest, source, &only.iter().cloned().chain(old_paths).collect::<Vec<_>>())
}
