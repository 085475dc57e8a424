//! Makes the linked folder equal to an earlier version, losing nothing on the way.
//!
//! The order of writes: stage the files; save unsaved changes as a version; note the restore in the
//! link; change the folder; record the result; note in the link what the folder now matches.

use std::collections::BTreeSet;
use std::path::Path;

use super::apply::Prepared;
use super::elsewhere::restore_elsewhere;
use super::plan::Plan;
use super::request::{RestoreRequest, Restored};
use crate::archive::{AfterWriting, Archive, VersionToSave};
use crate::formats::jcf::History;
use crate::model::{
    Error, ErrorCode, IoContext, Job, Label, RelPath, Result, Tree, Version, compare, overlay,
};
use crate::user::Context;
use crate::working_folder::{
    InterruptedRestore, Obstacle, Origin, folder_name, link_of, note_match, retry_if_changed, update_link,
};

/// How a restore is recorded in the archive.
#[derive(Clone, Copy)]
enum Record<'a> {
    /// As a new version with this message.
    AsVersion(&'a str),
    /// By making this ref the one that commits move.
    AsCurrentRef(&'a str),
}

struct Restore<'a> {
    /// The version; none to catch up.
    index: Option<usize>,
    record: Record<'a>,
    request: &'a RestoreRequest,
    job: &'a Job,
}

/// Restores a version, and records that as a new one.
pub fn restore(request: &RestoreRequest, context: &Context, job: &Job) -> Result<Restored> {
    let (archive, _lock) = Archive::open_to_change(&request.archive, request.dry_run, context, job)?;
    archive.require_contents()?;
    if request.catch_up {
        let restore =
            Restore { index: None, record: Record::AsVersion("Bring the folder up to date"), request, job };
        return restore.in_linked_folder(&archive, &Origin::of(&archive, None)?);
    }
    let index = archive.index_of(&request.version)?;
    let message = match request.paths.as_slice() {
        [] => format!("Restore version {}", index + 1),
        [path] => format!("Restore {path} from version {}", index + 1),
        paths => format!("Restore {} paths from version {}", paths.len(), index + 1),
    };
    Restore { index: Some(index), record: Record::AsVersion(&message), request, job }.run(&archive, index)
}

/// Makes a named ref the one that commits move, and brings its version into the linked folder.
pub fn switch(archive: &Path, name: &str, dry_run: bool, context: &Context, job: &Job) -> Result<Restored> {
    let (archive, _lock) = Archive::open_to_change(archive, dry_run, context, job)?;
    let history = &archive.history().rewritable()?.history;
    let Some(&index) = history.refs.get(name) else {
        return Err(Error::new(ErrorCode::NotFound, format!("has no ref “{name}”")).at(archive.path()));
    };
    if history.current_ref.as_deref() == Some(name) {
        return Ok(Restored::default());
    }
    let request = &RestoreRequest { dry_run, ..RestoreRequest::default() };
    Restore { index: Some(index), record: Record::AsCurrentRef(name), request, job }.run(&archive, index)
}

impl Restore<'_> {
    fn run(&self, archive: &Archive, index: usize) -> Result<Restored> {
        let to = self.request.to.as_deref();
        if to.is_none() && link_of(archive).is_none() {
            return self.within_archive(archive, index);
        }
        let origin = Origin::of(archive, to)?;
        if origin.link.is_none() {
            return restore_elsewhere(archive, index, &origin.path, self.request, self.job);
        }
        if !origin.path.exists() {
            if self.request.dry_run {
                return restore_elsewhere(archive, index, &origin.path, self.request, self.job);
            }
            std::fs::create_dir_all(&origin.path).at(&origin.path)?;
        }
        self.in_linked_folder(archive, &origin)
    }

    /// The head is taken with the edits that another program has made inside the archive.
    fn tree_of(&self, archive: &Archive, index: usize) -> Result<Tree> {
        let is_newest =
            Some(index) == archive.history().head() && matches!(self.record, Record::AsVersion(_));
        let tree =
            if is_newest { archive.tree(None, self.job)? } else { archive.tree_at(Some(index), self.job)? };
        tree.hashed(self.job)
    }

    fn within_archive(&self, archive: &Archive, index: usize) -> Result<Restored> {
        let newest = archive.tree(None, self.job)?;
        let mut goal = archive.tree_at(Some(index), self.job)?.hashed(self.job)?;
        if !self.request.paths.is_empty() {
            let spelt = |typed| {
                Ok(goal.require(typed).or_else(|error| newest.find(typed).ok_or(error))?.path.clone())
            };
            let paths = self.request.paths.iter().map(spelt).collect::<Result<Vec<_>>>()?;
            goal = overlay(&newest, &goal, &paths)?;
        }
        let mut report = Restored { changes: compare(&newest, &goal, self.job)?, ..Restored::default() };
        if !self.request.dry_run {
            self.record(archive, &newest, &goal, &mut report)?;
        }
        Ok(report)
    }

    fn in_linked_folder(&self, archive: &Archive, origin: &Origin) -> Result<Restored> {
        let version = self.index.map(|index| self.tree_of(archive, index)).transpose()?;
        // Only the steps before the folder is touched read from it, so only they can be repeated.
        retry_if_changed(|when_changed| {
            let plan = Plan::make(archive, origin, version.as_ref(), self.request, when_changed, self.job)?;
            let next_number = archive.history().count() as u32 + 1 + u32::from(archive.has_unsaved_content());
            let mut report = Restored {
                folder: Some(origin.path.clone()),
                changes: compare(&plan.present, &plan.wanted, self.job)?,
                unsaved: plan.unsaved,
                saved_as: (plan.unsaved > 0).then_some(next_number),
                skipped: plan.blocked.clone(),
                uncovered: plan.uncovered.clone(),
                ..Restored::default()
            };
            report.changes.retain(|change| !plan.in_place.contains(&change.path));
            if !self.request.dry_run {
                self.carry_out(archive, &plan, &mut report)?;
            }
            Ok(report)
        })
    }

    fn carry_out(&self, archive: &Archive, plan: &Plan, report: &mut Restored) -> Result<()> {
        let (job, reconciled) = (self.job, &plan.reconciled);
        let prepared = Prepared::stage(plan, archive, job)?;
        job.check()?;
        if plan.unsaved > 0 {
            save(archive, &reconciled.merged, "Unsaved changes, kept before a restore", job)?;
        }
        reconciled.warn(archive, job);
        let _finishing = job.beyond_cancelling();
        let target = self.index.map(|index| archive.history().id(index));
        let archive = Archive::open(archive.path(), archive.context(), job)?;
        let before = archive.history().head().map(|head| archive.history().id(head)).unwrap_or_default();
        let note = InterruptedRestore {
            target: target.unwrap_or_else(|| before.clone()),
            before,
            paths: plan.paths.clone(),
        };
        let identity = archive.history().identity();
        let baseline = reconciled.baseline_at(&identity, &plan.present, &reconciled.merged);
        update_link(archive.path(), archive.context(), |link| {
            link.identity = Some(identity);
            link.baseline = Some(baseline);
            link.interrupted_restore = Some(note);
        })?;
        self.finish(&archive, plan, prepared, report).map_err(|error| {
            error
                .with_hint("Nothing is lost. Restore again to finish, or restore the newest version to undo.")
        })
    }

    fn finish(
        &self,
        archive: &Archive,
        plan: &Plan,
        prepared: Prepared<'_>,
        report: &mut Restored,
    ) -> Result<()> {
        let unplaced = prepared.failed().to_vec();
        report.kept_aside = prepared.apply(archive, self.job)?;
        let newest = plan.newest_of(archive, self.job)?;
        let goal = if self.index.is_some() { plan.goal(&newest)? } else { newest.clone() };
        self.record(archive, &newest, &goal, report)?;

        let identity = Archive::open(archive.path(), archive.context(), self.job)?.history().identity();
        let mut baseline = plan.reconciled.baseline_at(&identity, &plan.wanted, &goal);
        for failed in &unplaced {
            baseline.note_obstacle(&RelPath::new(&failed.path)?, Obstacle::Disk);
        }
        let blocked =
            plan.blocked_paths().into_iter().filter(|path| plan.wanted.get(path.as_str()).is_none());
        for path in
            blocked.chain(plan.ignored_after.iter().cloned()).filter(|path| goal.get(path.as_str()).is_some())
        {
            baseline.note_obstacle(&path, Obstacle::Rules);
        }
        let unplaced_paths: BTreeSet<&str> = unplaced.iter().map(|failed| failed.path.as_str()).collect();
        report.changes.retain(|change| !unplaced_paths.contains(change.path.as_str()));
        report.skipped.extend(unplaced);
        note_match(archive, identity, baseline)
    }

    fn record(&self, archive: &Archive, newest: &Tree, goal: &Tree, report: &mut Restored) -> Result<()> {
        match self.record {
            Record::AsVersion(_) if compare(newest, goal, self.job)?.is_empty() => {}
            Record::AsVersion(message) => {
                report.version = save(archive, goal, message, self.job)?;
                report.undo = report.version.as_ref().and_then(|new| new.parent.clone());
            }
            Record::AsCurrentRef(name) => {
                let jcf = archive.history().rewritable()?;
                archive.as_target(self.job).write_jcf(Some(jcf), AfterWriting::PutInPlace, |draft| {
                    name_the_line_being_left(&mut draft.history, name);
                    draft.history.current_ref = Some(name.into());
                    draft.move_head(self.index);
                    Ok(())
                })?;
            }
        }
        Ok(())
    }
}

fn save(archive: &Archive, tree: &Tree, message: &str, job: &Job) -> Result<Option<Version>> {
    let label = Label::now(message, &archive.context().author);
    let folder_name = &folder_name(archive);
    archive.save(VersionToSave { tree: Some(tree), spare: tree, label, moves: &[], folder_name }, job)
}

/// Without a name there would be no way back to it.
fn name_the_line_being_left(history: &mut History, going_to: &str) {
    let Some(head) = history.head else { return };
    if history.refs.iter().any(|(name, &at)| at == head && name != going_to) {
        return;
    }
    let mut name = String::from("main");
    let mut number = 1;
    while history.refs.contains_key(&name) {
        number += 1;
        name = format!("main-{number}");
    }
    history.refs.insert(name, head);
}
