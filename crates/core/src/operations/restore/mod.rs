//! Makes a folder equal to an earlier version, losing nothing on the way.
//!
//! The order of writes: stage the files; save unsaved changes as a version; note the restore in the
//! link; change the folder; record the result; clear the note.

mod apply;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::extract::link_if_unlinked;
use super::overlay::overlay;
use super::status::Working;
use crate::archive::{Archive, Ending};
use crate::folder::{IgnoreRules, WhenChanged};
use crate::model::{Change, Error, ErrorCode, IoContext, Job, RelPath, Result, Tree, Version, compare};
use crate::user::{Context, InterruptedRestore, link, note_restore};

/// What to bring back.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct RestoreRequest {
    /// The archive.
    pub archive: PathBuf,
    /// The version.
    pub version: String,
    /// The folder; by default the linked one. With neither, only the archive changes.
    pub to: Option<PathBuf>,
    /// Only these files and folders, if there are any.
    pub paths: Vec<RelPath>,
    /// Only reports the plan.
    pub dry_run: bool,
}

/// What a restore did, or in a dry run would do.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Restored {
    /// The folder that changes, if one does.
    #[serde(serialize_with = "crate::user::shown_optional_path")]
    #[cfg_attr(feature = "ts", ts(type = "string | null"))]
    pub folder: Option<PathBuf>,
    /// What changes in it, or else in the archive.
    pub changes: Vec<Change>,
    /// How many unsaved changes the folder had.
    pub unsaved: u32,
    /// The number of the version that keeps them.
    pub saved_as: Option<u32>,
    /// The new names of unsaved things that stood in the way.
    pub kept_aside: Vec<String>,
    /// The version that records the restore.
    pub version: Option<Version>,
    /// The id of the version to restore, in the same way, to undo this.
    pub undo: Option<String>,
}

/// Restores a version, and records that as a new one.
pub fn restore(request: &RestoreRequest, context: &Context, job: &Job) -> Result<Restored> {
    let (archive, _lock) = Archive::open_to_change(&request.archive, request.dry_run, context, job)?;
    let index = archive.index_of(&request.version)?;
    let message = match request.paths.as_slice() {
        [] => format!("Restore version {}", index + 1),
        [path] => format!("Restore {path} from version {}", index + 1),
        paths => format!("Restore {} paths from version {}", paths.len(), index + 1),
    };
    run(archive, index, request, job, |archive, base, goal| {
        let differs = !compare(base, goal, job)?.is_empty();
        if differs { archive.save(Some(goal), &message, &[], job) } else { Ok(None) }
    })
}

/// Makes a named ref the one that commits move, and brings its version into the linked folder.
pub fn switch(archive: &Path, name: &str, dry_run: bool, context: &Context, job: &Job) -> Result<Restored> {
    let (archive, _lock) = Archive::open_to_change(archive, dry_run, context, job)?;
    let history = &archive.require_jcf()?.history;
    let unknown = || Error::new(ErrorCode::NotFound, format!("has no ref “{name}”")).at(archive.path());
    let index = *history.refs.get(name).ok_or_else(unknown)?;
    if history.current_ref.as_deref() == Some(name) {
        return Ok(Restored::default());
    }
    run(archive, index, &RestoreRequest { dry_run, ..RestoreRequest::default() }, job, |archive, _, _| {
        archive.as_target(job).write_jcf(archive.jcf(), Ending::PutInPlace, |draft| {
            let history = &mut draft.history;
            // The line being left needs a name, or there would be no way back to it.
            if let Some(left) = history
                .head
                .filter(|head| !history.refs.iter().any(|(other, at)| at == head && other != name))
            {
                let mut names =
                    std::iter::once("main".into()).chain((2..).map(|number| format!("main-{number}")));
                let free = names.find(|name| !history.refs.contains_key(name));
                history.refs.extend(free.map(|name| (name, left)));
            }
            history.current_ref = Some(name.into());
            draft.move_head(Some(index));
            Ok(())
        })?;
        Ok(None)
    })
}

/// `record` gets the archive, the tree of its newest version, and the tree that the restore leads to.
fn run(
    mut archive: Archive,
    index: usize,
    request: &RestoreRequest,
    job: &Job,
    record: impl FnOnce(&Archive, &Tree, &Tree) -> Result<Option<Version>>,
) -> Result<Restored> {
    archive.require_contents()?;
    let (context, paths) = (archive.context().clone(), request.paths.as_slice());
    let (mut target, mut newest) =
        (archive.tree_at(Some(index), job)?.hashed(job)?, archive.tree(None, job)?);
    let folder = request.to.clone().or_else(|| Some(link(archive.path(), &context)?.folder));
    let is_new = request.to.as_ref().is_some_and(|to| !to.exists());
    let working = folder
        .as_ref()
        .filter(|_| !is_new)
        .map(|_| Working::read(&archive, request.to.as_deref(), WhenChanged::Fail, job));
    let working = working.transpose()?;
    let mut held = Tree::empty();
    if let Some(working) = &working {
        if working.scan.is_none() {
            return Err(Error::invalid("is an archive, not a folder to restore into").at(&working.source));
        }
        (target, newest) = (working.aligned(&archive, target)?, working.aligned(&archive, newest)?);
        held = without_what_returns_to_being_ignored(working, &newest, &target);
        if !working.filter.all && !(working.found.entries().is_empty() && working.skipped.is_empty()) {
            target = without_git(&target, job);
        }
        target = target.mapped(|entry| {
            let on_disk = working.found.get(entry.path.as_str()).filter(|found| found.kind == entry.kind);
            entry.mode = entry.mode.or(on_disk.and_then(|found| found.mode));
        });
    }
    // An empty folder is a place to restore into, not a deletion of everything.
    let is_fresh = held.entries().is_empty();
    let base = if is_fresh { &newest } else { &held };
    if let Some(unknown) =
        paths.iter().find(|path| target.get(path.as_str()).or(base.get(path.as_str())).is_none())
    {
        target.require(unknown)?;
    }
    let goal = if paths.is_empty() { target.clone() } else { overlay(base, &target, paths)? };
    let Some(folder) = folder else {
        let changes = compare(&newest, &goal, job)?;
        let version = if request.dry_run { None } else { record(&archive, &newest, &goal)? };
        return Ok(Restored {
            changes,
            undo: version.as_ref().and_then(|new| new.parent.clone()),
            version,
            ..Restored::default()
        });
    };
    let wanted = if is_fresh && !paths.is_empty() {
        target.filtered(|entry| entry.path.is_within_any(paths))
    } else {
        goal.clone()
    };
    let unsaved = compare(&newest, base, job)?.len() as u32;
    let saved_as =
        (unsaved > 0).then(|| archive.version_count() as u32 + 1 + u32::from(archive.has_unsaved_content()));
    let mut report = Restored {
        folder: Some(folder.clone()),
        changes: compare(&held, &wanted, job)?,
        unsaved,
        saved_as,
        ..Restored::default()
    };
    if request.dry_run {
        return Ok(report);
    }

    if is_new {
        std::fs::create_dir_all(&folder).at(&folder)?;
    }
    let root = working.as_ref().and_then(|working| working.scan.as_ref()).map_or(&folder, |scan| scan.root());
    let staged = apply::Prepared::stage(&held, &wanted, root, &archive, job).inspect_err(|_| {
        let _ = is_new.then(|| std::fs::remove_dir(&folder));
    })?;
    let target_id = archive.id_at(index);
    let _finishing;
    if unsaved > 0 {
        archive.save(Some(&held), "Unsaved changes, kept before a restore", &[], job)?;
        _finishing = job.beyond_cancelling();
        archive = Archive::open(archive.path(), &context, job)?;
    } else {
        job.check()?;
        _finishing = job.beyond_cancelling();
    }
    let before = archive.head_index().map(|head| archive.id_at(head)).unwrap_or_default();
    let note = InterruptedRestore { target: target_id, before, paths: paths.to_vec() };
    note_restore(archive.path(), &folder, Some(note), &context)?;
    let mut saved = archive.tree(None, job)?;
    if let Some(working) = &working {
        saved = working.aligned(&archive, saved)?;
    }
    let unfinished = |error: Error| {
        error.with_hint("Nothing is lost. Restore again to finish, or restore the newest version to undo.")
    };
    report.kept_aside = staged.apply(working.as_ref(), &saved, job).map_err(unfinished)?;
    report.version = record(&archive, &saved, &goal).map_err(unfinished)?;
    report.undo = report.version.as_ref().and_then(|new| new.parent.clone());
    note_restore(archive.path(), &folder, None, &context)?;
    if paths.is_empty() && is_fresh {
        link_if_unlinked(&archive, &goal, &folder, job);
    }
    Ok(report)
}

/// A file that was never saved, and that the restored ignore files exclude, is left alone. Otherwise
/// undoing a restore would sweep up the `.env` that the restore itself had uncovered.
fn without_what_returns_to_being_ignored(working: &Working, newest: &Tree, target: &Tree) -> Tree {
    if working.filter.all {
        return working.held.clone();
    }
    let ignored = IgnoreRules::ignored_by(target, &working.held);
    let is_saved = |path: &RelPath| newest.get(path.as_str()).or(target.get(path.as_str())).is_some();
    working.held.filtered(|entry| !ignored.contains(&entry.path) || is_saved(&entry.path))
}

/// A folder's `.git` is not Sheaf's to change, and a hook planted there would run.
fn without_git(target: &Tree, job: &Job) -> Tree {
    let kept = target
        .filtered(|entry| !entry.path.as_str().split('/').any(|name| name.eq_ignore_ascii_case(".git")));
    if kept.entries().len() < target.entries().len() {
        job.warn("the version's .git was not restored, since the folder is not linked with everything in it");
    }
    kept
}
