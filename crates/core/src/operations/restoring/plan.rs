//! Works out what a restore of the linked folder leads to, without changing anything.

use std::path::Path;

use foldhash::HashSet;

use super::request::RestoreRequest;
use super::wanted::{is_there_already, without_git, without_litter};
use crate::archive::Archive;
use crate::model::{
    Entry, Error, Job, Kind, RelPath, Result, SkipReason, Skipped, Tree, compare, overlay, side_by_side,
};
use crate::working_folder::{Origin, Reconciled, Scan, WhenChanged, WorkingCopy, named_as};

pub(super) struct Plan {
    pub scan: Scan,
    /// The folder against the archive, less what the restore makes it ignore.
    pub reconciled: Reconciled,
    /// How many unsaved changes the folder has.
    pub unsaved: u32,
    /// The version, as it may go into this folder.
    pub target: Tree,
    /// The paths that were asked for, as they are spelt there; none for all.
    pub paths: Vec<RelPath>,
    /// What the folder holds, and what it is to hold. Neither has what must be left alone.
    pub present: Tree,
    pub wanted: Tree,
    /// Wanted, and already there though the scan left it out.
    pub in_place: HashSet<RelPath>,
    /// Wanted, and yet to be left out by the next scan.
    pub ignored_after: HashSet<RelPath>,
    /// What is not restored, because of what is in its place.
    pub blocked: Vec<Skipped>,
    pub uncovered: Vec<RelPath>,
}

impl Plan {
    /// Without a `version` the folder catches up with the archive.
    pub fn make(
        archive: &Archive,
        origin: &Origin,
        version: Option<&Tree>,
        request: &RestoreRequest,
        when_changed: WhenChanged,
        job: &Job,
    ) -> Result<Self> {
        let mut working = read_folder(archive, origin, version, request, when_changed, job)?;
        let mut reconciled = Reconciled::of(archive, origin, &working, job)?;
        if working.is_empty() {
            // An empty folder is a place to restore into, not a deletion of everything.
            reconciled.merged = reconciled.newest.clone();
        } else {
            discount_interrupted_restore(archive, origin, &mut reconciled, job)?;
        }
        let version = version.map(|tree| named_as(&working.held, archive, tree.clone())).transpose()?;
        let version = version.unwrap_or_else(|| reconciled.merged.clone());
        let spelt = |typed| {
            Ok(version
                .require(typed)
                .or_else(|error| reconciled.merged.find(typed).ok_or(error))?
                .path
                .clone())
        };
        let paths = request.paths.iter().map(spelt).collect::<Result<Vec<_>>>()?;
        let target = fitted_to_folder(version, &paths, origin, &working, job);
        let wanted =
            if paths.is_empty() { target.clone() } else { overlay(&reconciled.folder, &target, &paths)? };

        let Some(scan) = working.scan.take() else {
            return Err(Error::invalid("is an archive, not a folder to restore into").at(&origin.path));
        };
        let mut plan = Self {
            scan,
            present: reconciled.folder.clone(),
            reconciled,
            unsaved: 0,
            target,
            paths,
            wanted,
            in_place: HashSet::default(),
            ignored_after: HashSet::default(),
            blocked: Vec::new(),
            uncovered: Vec::new(),
        };
        plan.leave_alone(origin)?;
        plan.unsaved = compare(&plan.reconciled.newest, &plan.reconciled.merged, job)?.len() as u32;
        Ok(plan)
    }

    /// The archive's newest state, once the unsaved changes are in it.
    pub fn newest_of(&self, archive: &Archive, job: &Job) -> Result<Tree> {
        named_as(&self.target, archive, archive.tree(None, job)?.hashed(job)?)
    }

    /// The version that records the restore, after `newest`.
    pub fn goal(&self, newest: &Tree) -> Result<Tree> {
        let goal = if self.paths.is_empty() {
            self.target.clone()
        } else {
            overlay(newest, &self.target, &self.paths)?
        };
        overlay(&goal, newest, &self.blocked_paths())
    }

    pub fn blocked_paths(&self) -> Vec<RelPath> {
        self.blocked.iter().filter_map(|blocked| RelPath::new(&blocked.path).ok()).collect()
    }

    /// Takes out of the plan every file that a restore must not delete or replace.
    fn leave_alone(&mut self, origin: &Origin) -> Result<()> {
        let left_out = self.left_out_by_scan(origin);
        let asked_about = self.present.entries().iter().chain(self.wanted.entries());
        let ignored_now =
            left_out.iter().filter(|(_, why)| why.reason == SkipReason::Ignored).map(|(entry, _)| entry);
        let mut ignored_after =
            self.scan.rules.left_out_under(&self.wanted, asked_about.chain(ignored_now.clone()));
        self.uncovered = ignored_now
            .map(|entry| entry.path.clone())
            .filter(|path| !ignored_after.contains(path))
            .collect();
        if origin.path.is_file() {
            let others =
                self.wanted.entries().iter().filter(|entry| self.present.get(entry.path.as_str()).is_none());
            ignored_after.extend(others.map(|entry| entry.path.clone()));
        }

        // Otherwise undoing a restore would sweep up the `.env` that the restore itself had uncovered.
        let Reconciled { newest, merged, .. } = &mut self.reconciled;
        *merged = merged.filtered(|entry| {
            !ignored_after.contains(&entry.path) || newest.get(entry.path.as_str()).is_some()
        });
        let hidden = self.present.entries().iter().filter(|entry| ignored_after.contains(&entry.path));
        let hidden = hidden.map(|entry| {
            (entry.clone(), Skipped::new(&entry.path, SkipReason::Ignored, "ignored by the restored rules"))
        });
        for (entry, why) in hidden.collect::<Vec<_>>().iter().chain(&left_out) {
            self.protect(entry, why);
        }
        self.blocked.sort();
        self.blocked.dedup_by(|a, b| a.path == b.path);
        self.present = self.present.filtered(|entry| !ignored_after.contains(&entry.path));
        self.wanted = overlay(&self.wanted, &self.present, &self.blocked_paths())?;
        ignored_after.retain(|path| self.wanted.get(path.as_str()).is_some());
        self.ignored_after = ignored_after;
        Ok(())
    }

    /// What is in the folder and not in the scan. Beside a single linked file, that is everything.
    fn left_out_by_scan(&self, origin: &Origin) -> Vec<(Entry, Skipped)> {
        let mut skipped = self.reconciled.skipped.clone();
        if origin.path.is_file() {
            let beside =
                self.wanted.entries().iter().filter(|entry| self.present.get(entry.path.as_str()).is_none());
            skipped.extend(
                beside.map(|entry| Skipped::new(&entry.path, SkipReason::NotHeld, "not the linked file")),
            );
        }
        let mut left_out = Vec::new();
        for why in skipped.into_iter().filter(|why| why.reason != SkipReason::Altered) {
            let Ok(path) = RelPath::new(&why.path) else { continue };
            let kind = if is_folder(&path.on_disk(self.scan.root())) { Kind::Directory } else { Kind::File };
            left_out.push((Entry::new(path, kind), why));
        }
        left_out
    }

    /// Blocks whatever the plan would do to `entry`, to what is in it, or to the folders above it.
    fn protect(&mut self, entry: &Entry, why: &Skipped) {
        let mut block = |path: &RelPath| {
            let detail = format!("{} is left as it is: {}", entry.path, why.detail);
            self.blocked.push(Skipped::new(path, why.reason, detail));
        };
        for above in entry.path.ancestors().filter_map(|folder| self.wanted.get(folder)) {
            if !above.is_directory() {
                block(&above.path);
            }
        }
        if why.reason == SkipReason::Unreadable {
            let mut pairs = self.present.within(&entry.path).zip(self.wanted.within(&entry.path));
            let is_unchanged = self.present.within(&entry.path).count()
                == self.wanted.within(&entry.path).count()
                && pairs.all(|(now, then)| now.path == then.path && now.same_as(then));
            if !is_unchanged {
                block(&entry.path);
            }
            return;
        }
        for wanted in self.wanted.within(&entry.path) {
            let on_disk = wanted.path.on_disk(self.scan.root());
            if is_there_already(&on_disk, wanted) {
                self.in_place.insert(wanted.path.clone());
            } else if why.reason == SkipReason::OwnFile || on_disk.symlink_metadata().is_ok() {
                block(&wanted.path);
            }
        }
    }
}

fn is_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_dir())
}

/// Reads afresh every file that the restore may delete or replace, and those that it was asked for.
fn read_folder(
    archive: &Archive,
    origin: &Origin,
    version: Option<&Tree>,
    request: &RestoreRequest,
    when_changed: WhenChanged,
    job: &Job,
) -> Result<WorkingCopy> {
    let coming = version.map_or_else(|| archive.tree(None, job), |version| Ok(version.clone()))?;
    let asked_for: Vec<RelPath> = request.paths.iter().map(|typed| coming.spelling_of(typed)).collect();
    let is_at_stake = |file: &Entry| {
        if asked_for.is_empty() {
            return coming.get(file.path.as_str()).is_none_or(|coming| !coming.same_as(file));
        }
        file.path.is_within_any(&asked_for)
    };
    WorkingCopy::read(archive.profile(), origin, when_changed, is_at_stake, job)
}

/// What an interrupted restore has written is not the user's work, and needs no version.
fn discount_interrupted_restore(
    archive: &Archive,
    origin: &Origin,
    reconciled: &mut Reconciled,
    job: &Job,
) -> Result<()> {
    let Some(restore) = origin.link.as_ref().and_then(|link| link.interrupted_restore.as_ref()) else {
        return Ok(());
    };
    let Ok(target) = archive.tree(Some(&restore.target), job).and_then(|tree| tree.hashed(job)) else {
        return Ok(());
    };
    let is_same = |one: Option<&Entry>, other: Option<&Entry>| match (one, other) {
        (Some(one), Some(other)) => one.same_contents(other),
        (one, other) => one.is_none() && other.is_none(),
    };
    reconciled.newest = reconciled.newest.hashed(job)?;
    let mut base = Vec::new();
    let earlier = reconciled.base.hashed(job)?;
    for (before, now) in side_by_side(&earlier, &reconciled.folder) {
        let Some(path) = before.or(now).map(|entry| &entry.path) else { continue };
        let was_asked_for = restore.paths.is_empty() || path.is_within_any(&restore.paths);
        let is_restored = was_asked_for && is_same(now, target.get(path.as_str()));
        base.extend(if is_restored { now } else { before });
    }
    // Halfway through, a file may stand where a folder was. Then the mixture is saved after all.
    if let Ok(base) = Tree::assemble(base.into_iter().map(|entry| (entry.path.clone(), &earlier, entry))) {
        reconciled.base = base;
        reconciled.merge(archive, job)?;
    }
    Ok(())
}

/// A version as it may go into this folder. Where it has no modes, the folder's stay.
fn fitted_to_folder(
    mut version: Tree,
    asked_for: &[RelPath],
    origin: &Origin,
    working: &WorkingCopy,
    job: &Job,
) -> Tree {
    if !origin.filter.all {
        version = without_litter(&version, asked_for);
        if !working.found.entries().is_empty() || !working.skipped.is_empty() {
            version = without_git(&version, job);
        }
    }
    version.mapped(|entry| {
        let on_disk = working.found.get(entry.path.as_str()).filter(|found| found.kind == entry.kind);
        entry.mode = entry.mode.or(on_disk.and_then(|found| found.mode));
    })
}
