//! Works out what a restore leads to, without changing anything.

use std::path::PathBuf;

use super::request::RestoreRequest;
use crate::archive::Archive;
use crate::model::{Error, Job, RelPath, Result, Tree, compare, overlay};
use crate::working_folder::{IgnoreRules, WhenChanged, WorkingCopy, link};

/// How many versions back a folder is recognised as merely lagging behind its archive.
const LAG_VERSIONS: usize = 20;

#[derive(Default)]
pub(super) struct Plan {
    pub folder: Option<PathBuf>,
    /// The folder as it is, unless it has yet to be made.
    pub working: Option<WorkingCopy>,
    /// The part of the folder that the restore may change.
    pub held: Tree,
    pub newest: Tree,
    /// The version that records the restore.
    pub goal: Tree,
    /// What the folder is to hold.
    pub wanted: Tree,
    pub unsaved: u32,
    /// The earlier version that the folder still equals, after the archive was changed without it.
    pub lags_at: Option<usize>,
}

impl Plan {
    pub fn make(archive: &Archive, index: usize, request: &RestoreRequest, job: &Job) -> Result<Self> {
        archive.require_contents()?;
        let folder = request.to.clone().or_else(|| Some(link(archive.path(), archive.context())?.folder));
        let is_there = folder.is_some() && request.to.as_ref().is_none_or(|to| to.exists());
        let working = is_there
            .then(|| WorkingCopy::read(archive.profile(), request.to.as_deref(), WhenChanged::Fail, job));
        let mut plan = Self { folder, working: working.transpose()?, ..Self::default() };
        let mut target = plan.aligned(archive, archive.tree_at(Some(index), job)?.hashed(job)?)?;
        plan.newest = plan.aligned(archive, archive.tree(None, job)?)?;
        if let Some(working) = &plan.working {
            if working.scan.is_none() {
                return Err(Error::invalid("is an archive, not a folder to restore into").at(&working.source));
            }
            plan.held = without_what_returns_to_being_ignored(working, &plan.newest, &target);
            target = fitted_to(working, target, job);
        }

        // An empty folder is a place to restore into, not a deletion of everything.
        let (paths, is_empty) = (request.paths.as_slice(), plan.held.entries().is_empty());
        let base = if is_empty { &plan.newest } else { &plan.held };
        paths
            .iter()
            .filter(|path| base.get(path.as_str()).is_none())
            .try_for_each(|path| target.require(path).map(drop))?;
        plan.goal = if paths.is_empty() { target.clone() } else { overlay(base, &target, paths)? };
        plan.wanted = match plan.folder.is_some() && is_empty && !paths.is_empty() {
            true => target.filtered(|entry| entry.path.is_within_any(paths)),
            false => plan.goal.clone(),
        };
        plan.unsaved = compare(&plan.newest, base, job)?.len() as u32;
        if plan.unsaved > 0 && paths.is_empty() && Some(index) == archive.history().head() {
            let mut earlier =
                std::iter::successors(archive.history().parent(index), |&at| archive.history().parent(at))
                    .take(LAG_VERSIONS);
            let changes_since = |at| compare(&archive.tree_at(Some(at), job)?, base, job);
            plan.lags_at = earlier.find(|&at| changes_since(at).is_ok_and(|changes| changes.is_empty()));
            plan.unsaved *= u32::from(plan.lags_at.is_none());
        }
        Ok(plan)
    }

    pub fn aligned(&self, archive: &Archive, tree: Tree) -> Result<Tree> {
        match &self.working {
            Some(working) => working.aligned(archive, tree),
            None => Ok(tree),
        }
    }
}

/// A file that was never saved, and that the restored ignore files exclude, is left alone. Otherwise
/// undoing a restore would sweep up the `.env` that the restore itself had uncovered.
fn without_what_returns_to_being_ignored(working: &WorkingCopy, newest: &Tree, target: &Tree) -> Tree {
    if working.filter.all {
        return working.held.clone();
    }
    let ignored = IgnoreRules::ignored_by(target, &working.held);
    let is_saved = |path: &RelPath| newest.get(path.as_str()).or(target.get(path.as_str())).is_some();
    working.held.filtered(|entry| !ignored.contains(&entry.path) || is_saved(&entry.path))
}

/// A version as it may go into this folder: where it has no modes the folder's stay, and it does not
/// reach into `.git`, where a planted hook would run.
fn fitted_to(working: &WorkingCopy, mut target: Tree, job: &Job) -> Tree {
    let is_empty = working.found.entries().is_empty() && working.skipped.is_empty();
    if !working.filter.all && !is_empty {
        let count = target.entries().len();
        target = target
            .filtered(|entry| !entry.path.as_str().split('/').any(|name| name.eq_ignore_ascii_case(".git")));
        if target.entries().len() < count {
            job.warn(
                "the version's .git was not restored, since the folder is not linked with everything in it",
            );
        }
    }
    target.mapped(|entry| {
        let on_disk = working.found.get(entry.path.as_str()).filter(|found| found.kind == entry.kind);
        entry.mode = entry.mode.or(on_disk.and_then(|found| found.mode));
    })
}
