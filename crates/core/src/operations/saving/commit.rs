use std::path::PathBuf;

use serde::Deserialize;

use super::losses::warn_of_losses;
use super::new_version::{Committed, NewVersion};
use crate::archive::{Archive, ArchiveProfile};
use crate::disk::sweep_stale;
use crate::model::{ChangeKind, Error, ErrorCode, Job, RelPath, Result, Tree, Version, compare, overlay};
use crate::user::Context;
use crate::working_folder::{
    Baseline, Origin, Reconciled, WhenChanged, WorkingCopy, note_match, probable_link, retry_if_changed,
};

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
    /// Saves the linked folder even if it has become empty.
    pub allow_empty: bool,
    /// Marks the version as one that nobody asked for.
    pub automatic: bool,
    /// Only reports what would be saved.
    pub dry_run: bool,
}

/// Saves a source as an archive's next version. Of the linked folder it takes only what was changed
/// there, so that nothing is undone that the archive has gained from elsewhere.
pub fn commit(request: &CommitRequest, context: &Context, job: &Job) -> Result<Committed> {
    let from = request.from.as_deref();
    let read = |archive: ArchiveProfile<'_>, origin: &Origin, when_changed| {
        WorkingCopy::read(archive, origin, when_changed, |_| false, job)
    };
    // The folder is read while the archive is, on the chance that the link under its name is its own.
    let expected = Origin::among(probable_link(&request.archive, context), from);
    let read_expected =
        |archive: ArchiveProfile<'_>| Some(read(archive, expected.as_ref()?, WhenChanged::Fail));
    let (archive, _lock, read_ahead) =
        Archive::open_to_change_beside(&request.archive, request.dry_run, context, job, read_expected)?;
    let origin = Origin::of(&archive, from)?;
    let mut read_ahead =
        read_ahead.flatten().filter(|_| expected.is_some_and(|expected| expected.reads_as(&origin)));
    retry_if_changed(|when_changed| {
        let working = read_ahead.take().unwrap_or_else(|| read(archive.profile(), &origin, when_changed))?;
        save_changes(&archive, &origin, &working, request, job)
    })
}

/// What a save takes.
struct Chosen {
    /// The new version.
    tree: Tree,
    /// The folder, without the changes that are left for later.
    folder: Tree,
}

fn save_changes(
    archive: &Archive,
    origin: &Origin,
    working: &WorkingCopy,
    request: &CommitRequest,
    job: &Job,
) -> Result<Committed> {
    let reconciled = Reconciled::of(archive, origin, working, job)?;
    if !request.allow_empty {
        reconciled.refuse_if_emptied(origin, working)?;
    }
    let chosen = choose(&reconciled, &request.only, job)?;
    let next = NewVersion {
        newest: &reconciled.newest,
        tree: &chosen.tree,
        spare: &working.found,
        message: &request.message,
        moves: &[],
        automatic: request.automatic,
        equals_folder: origin.link.is_some() && Baseline::of(&chosen.folder, None, &chosen.tree).is_exact(),
    };
    let committed = next.save(archive, request.dry_run, job)?;
    if !committed.changes.is_empty() && !request.automatic {
        let source = working.scan.is_none().then_some(origin.path.as_path());
        warn_of_losses(archive, source, &working.found, &request.message, job);
    }
    reconciled.warn(archive, job);
    let behind = reconciled.behind(job)?;
    if !request.dry_run && origin.link.is_some() {
        let noted = note_saved(archive, committed.version.as_ref(), &reconciled, &chosen);
        noted.unwrap_or_else(|error| job.warn(format!("the link to the folder was not updated: {error}")));
    }
    if committed.version.is_some() {
        sweep_stale(&origin.path);
    }
    Ok(Committed { skipped: reconciled.skipped, behind, ..committed })
}

fn choose(reconciled: &Reconciled, only: &[RelPath], job: &Job) -> Result<Chosen> {
    let Reconciled { newest, base, folder, merged, kept_twice, .. } = reconciled;
    if only.is_empty() {
        return Ok(Chosen { tree: merged.clone(), folder: folder.clone() });
    }
    let mut paths = Vec::new();
    for typed in only {
        let Some(entry) = merged.find(typed).or_else(|| newest.find(typed)) else {
            let error = Error::new(ErrorCode::NotFound, "is in neither the folder nor the archive");
            return Err(error.at(typed.as_str()));
        };
        paths.push(entry.path.clone());
    }
    // A rename is one change, so ticking its new path takes its old one too. So is a file kept twice.
    for change in compare(newest, merged, job)? {
        if change.kind == ChangeKind::Renamed && change.path.is_within_any(&paths) {
            paths.extend(change.old.map(|old| old.path));
        }
    }
    for twice in kept_twice {
        if twice.path.is_within_any(&paths) || twice.copy.is_within_any(&paths) {
            paths.extend([twice.path.clone(), twice.copy.clone()]);
        }
    }
    Ok(Chosen { tree: overlay(newest, merged, &paths)?, folder: overlay(base, folder, &paths)? })
}

fn note_saved(
    archive: &Archive,
    saved: Option<&Version>,
    reconciled: &Reconciled,
    chosen: &Chosen,
) -> Result<()> {
    let mut identity = archive.history().identity();
    if let Some(saved) = saved {
        identity = identity.with_head(archive.history().mark_of_saved(saved)?);
    }
    let baseline = reconciled.baseline_at(&identity, &chosen.folder, &chosen.tree);
    note_match(archive, identity, baseline)
}
