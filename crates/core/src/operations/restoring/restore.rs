//! Makes a folder equal to an earlier version, losing nothing on the way.
//!
//! The order of writes: stage the files; save unsaved changes as a version; note the restore in the
//! link; change the folder; record the result; clear the note.

use std::path::Path;

use super::apply::Prepared;
use super::extract::link_if_unlinked;
use super::plan::Plan;
use super::request::{RestoreRequest, Restored};
use crate::archive::{AfterWriting, Archive, VersionToSave};
use crate::model::{Error, ErrorCode, IoContext, Job, Label, Result, Tree, Version, compare};
use crate::user::Context;
use crate::working_folder::{InterruptedRestore, folder_name, note_restore};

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
        if differs { save(archive, goal, &message, job) } else { Ok(None) }
    })
}

/// Makes a named ref the one that commits move, and brings its version into the linked folder.
pub fn switch(archive: &Path, name: &str, dry_run: bool, context: &Context, job: &Job) -> Result<Restored> {
    let (archive, _lock) = Archive::open_to_change(archive, dry_run, context, job)?;
    let history = &archive.history().rewritable()?.history;
    let unknown = || Error::new(ErrorCode::NotFound, format!("has no ref “{name}”")).at(archive.path());
    let index = *history.refs.get(name).ok_or_else(unknown)?;
    if history.current_ref.as_deref() == Some(name) {
        return Ok(Restored::default());
    }
    run(archive, index, &RestoreRequest { dry_run, ..RestoreRequest::default() }, job, |archive, _, _| {
        archive.as_target(job).write_jcf(
            Some(archive.history().rewritable()?),
            AfterWriting::PutInPlace,
            |draft| {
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
            },
        )?;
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
    let plan = Plan::make(&archive, index, request, job)?;
    let mut report = Restored {
        folder: plan.folder.clone(),
        changes: compare(if plan.folder.is_some() { &plan.held } else { &plan.newest }, &plan.wanted, job)?,
        unsaved: plan.unsaved,
        saved_as: (plan.unsaved > 0)
            .then(|| archive.history().count() as u32 + 1 + u32::from(archive.has_unsaved_content())),
        ..Restored::default()
    };
    if request.dry_run {
        return Ok(report);
    }
    if let Some(folder) = &plan.folder {
        let (context, is_new) = (archive.context().clone(), plan.working.is_none());
        if is_new {
            std::fs::create_dir_all(folder).at(folder)?;
        }
        let root = plan
            .working
            .as_ref()
            .and_then(|working| working.scan.as_ref())
            .map_or(folder, |scan| scan.root());
        let prepared = Prepared::stage(&plan.held, &plan.wanted, root, &archive, job).inspect_err(|_| {
            let _ = is_new.then(|| std::fs::remove_dir(folder));
        })?;
        job.check()?;
        let kept = (plan.unsaved > 0)
            .then(|| save(&archive, &plan.held, "Unsaved changes, kept before a restore", job));
        let (kept, _finishing) = (kept.transpose()?, job.beyond_cancelling());
        let target = archive.history().id(index);
        if kept.is_some() {
            archive = Archive::open(archive.path(), &context, job)?;
        }
        let before = plan
            .lags_at
            .or(archive.history().head())
            .map(|before| archive.history().id(before))
            .unwrap_or_default();
        let newest = plan.aligned(&archive, archive.tree(None, job)?)?;
        let saved = if plan.lags_at.is_some() {
            plan.aligned(&archive, archive.tree_at(plan.lags_at, job)?)?
        } else {
            newest.clone()
        };
        let note = InterruptedRestore { target, before, paths: request.paths.clone() };
        note_restore(archive.path(), folder, Some(note), &context)?;
        let unfinished = |error: Error| {
            error
                .with_hint("Nothing is lost. Restore again to finish, or restore the newest version to undo.")
        };
        report.kept_aside = prepared.apply(plan.working.as_ref(), &saved, job).map_err(unfinished)?;
        report.version = record(&archive, &newest, &plan.goal).map_err(unfinished)?;
        note_restore(archive.path(), folder, None, &context)?;
        if request.paths.is_empty() && plan.held.entries().is_empty() {
            link_if_unlinked(&archive, &plan.goal, folder, job);
        }
    } else {
        report.version = record(&archive, &plan.newest, &plan.goal)?;
    }
    report.undo = report.version.as_ref().and_then(|new| new.parent.clone());
    Ok(report)
}

fn save(archive: &Archive, tree: &Tree, message: &str, job: &Job) -> Result<Option<Version>> {
    let label = Label::now(message, &archive.context().author);
    let folder_name = &folder_name(archive.path(), archive.context());
    archive.save(VersionToSave { tree: Some(tree), label, moves: &[], folder_name }, job)
}
