//! A folder set against its archive: what its user changed, and what the archive gained meanwhile.

use foldhash::HashSet;

use super::last_match::LastMatch;
use super::link::{Baseline, Obstacle, update_link};
use super::placing::{cannot_hold, shadowed_paths};
use super::working_copy::{Origin, WorkingCopy, named_as};
use crate::archive::{Archive, Identity};
use crate::formats::Holds;
use crate::model::{
    Error, ErrorCode, Job, KeptTwice, Label, RelPath, Result, SkipReason, Skipped, Tree, compare, merge,
    overlay, side_by_side,
};

const VERSIONS_VANISHED: &str = "has lost versions that it had when its folder was last saved, as if an older \
    copy had been put back; the work that the folder still has is saved again";

pub(crate) struct Reconciled {
    /// The archive's newest state.
    pub newest: Tree,
    /// The folder when it was last saved or restored. Its contents cannot be read.
    pub base: Tree,
    /// The folder now, where what cannot be read counts as unchanged. Nor can these be read.
    pub folder: Tree,
    /// The newest state with the user's changes in it: what a save stores.
    pub merged: Tree,
    pub kept_twice: Vec<KeptTwice>,
    pub skipped: Vec<Skipped>,
    pub versions_vanished: bool,
    /// The paths that are in `folder` only because they are in `base`.
    carried: Vec<RelPath>,
    baseline: Baseline,
}

impl Reconciled {
    pub fn of(archive: &Archive, origin: &Origin, working: &WorkingCopy, job: &Job) -> Result<Self> {
        let newest = named_as(&working.held, archive, archive.tree(None, job)?)?;
        let mut reconciled = Self {
            base: newest.clone(),
            newest,
            folder: working.held.clone(),
            merged: working.held.clone(),
            kept_twice: Vec::new(),
            skipped: working.skipped.clone(),
            versions_vanished: false,
            carried: Vec::new(),
            baseline: Baseline::default(),
        };
        let mut has_moved_on = false;
        if let Some(link) = &origin.link {
            let LastMatch { baseline, index, versions_vanished } =
                LastMatch::of(archive, link, working, job)?;
            let is_head = index == archive.history().head() && !archive.has_unsaved_content();
            has_moved_on = !(is_head && baseline.is_exact()) && archive.holds() != Holds::ONE_FILE;
            if has_moved_on {
                reconciled.newest = reconciled.newest.hashed(job)?;
                let version = archive.tree_at(index, job)?.hashed(job)?;
                reconciled.base = baseline.tree(&version, [&working.held, &reconciled.newest])?;
            }
            reconciled.baseline = baseline;
            reconciled.versions_vanished = versions_vanished;
        }
        reconciled.carry_forward(working)?;
        reconciled.merged = reconciled.folder.clone();
        if has_moved_on {
            reconciled.merge(archive, job)?;
        }
        reconciled.skipped.sort();
        Ok(reconciled)
    }

    /// What the folder cannot show just now, or cannot hold, has not been deleted.
    fn carry_forward(&mut self, working: &WorkingCopy) -> Result<()> {
        let mut carried = Vec::new();
        for skipped in self.skipped.iter_mut().filter(|skipped| skipped.reason == SkipReason::Unreadable) {
            if let Some(saved) = self.base.get(&skipped.path) {
                carried.push(saved.path.clone());
                skipped.detail += "; what was last saved of it is kept";
            }
        }
        if let Some(scan) = &working.scan {
            let shadowed = shadowed_paths(scan.root(), &self.newest, &scan.tree);
            let mut unplaced: Vec<&RelPath> = Vec::new();
            for pair in side_by_side(&self.newest, &working.held) {
                let (Some(absent), None) = pair else { continue };
                let was_refused = self.baseline.obstacle_at(&absent.path) == Some(Obstacle::Disk);
                if unplaced.last().is_some_and(|folder| absent.path.is_within(folder)) {
                    continue;
                }
                if was_refused || shadowed.contains(&absent.path) || cannot_hold(scan.root(), absent) {
                    let detail = "this disk cannot hold it, so it is kept in the archive alone";
                    self.skipped.push(Skipped::new(&absent.path, SkipReason::Altered, detail));
                    unplaced.push(&absent.path);
                }
            }
            carried
                .extend(unplaced.into_iter().filter(|path| self.base.get(path.as_str()).is_some()).cloned());
        }
        self.folder = overlay(&working.held, &self.base, &carried)?;
        self.carried = carried;
        Ok(())
    }

    /// Joins the folder's changes and the archive's.
    pub fn merge(&mut self, archive: &Archive, job: &Job) -> Result<()> {
        let history = archive.history();
        let author =
            history.head().map(|head| history.label(head, job)).transpose()?.unwrap_or_default().author;
        let merged = merge(&self.base, &self.folder, &self.newest, &author)?;
        // What was only carried forward has its contents in the archive.
        self.merged = overlay(&merged.tree, &self.newest, &self.carried)?;
        if !archive.holds().folders {
            self.merged = self.merged.filtered(|entry| !entry.is_directory());
        }
        self.kept_twice = merged.kept_twice;
        Ok(())
    }

    /// A folder that had files and now has none is more likely unplugged than emptied.
    pub fn refuse_if_emptied(&self, origin: &Origin, working: &WorkingCopy) -> Result<()> {
        if origin.link.is_none() || !working.is_empty() {
            return Ok(());
        }
        let deletes_files = self.newest.files().any(|file| self.merged.get(file.path.as_str()).is_none());
        let is_unreadable = self.folder.files().next().is_some();
        if is_unreadable || !deletes_files {
            return Ok(());
        }
        Err(Error::new(ErrorCode::LinkEmpty, "the linked folder is empty, as if its disk were unplugged")
            .at(&origin.path)
            .with_hint("Nothing was saved. If you did delete everything, say so (--allow-empty)."))
    }

    /// How many changes the archive has that could be brought into the folder.
    pub fn behind(&self, job: &Job) -> Result<u32> {
        if self.merged.shares_entries_with(&self.folder) {
            return Ok(0);
        }
        let unreadable: HashSet<&str> = (self.skipped.iter())
            .filter(|skipped| skipped.reason == SkipReason::Unreadable)
            .map(|skipped| skipped.path.as_str())
            .collect();
        let can_come =
            |path: &RelPath| self.baseline.obstacle_at(path).is_none() && !unreadable.contains(path.as_str());
        let changes = compare(&self.folder, &self.merged, job)?;
        Ok(changes.iter().filter(|change| can_come(&change.path)).count() as u32)
    }

    /// Tells what a save or a restore of the user's changes has met with.
    pub fn warn(&self, archive: &Archive, job: &Job) {
        if self.versions_vanished {
            job.warn(format!("{} {VERSIONS_VANISHED}", archive.path().display()));
        }
        for KeptTwice { path, copy } in &self.kept_twice {
            job.warn(format!(
                "{path} was changed both in the folder and in the archive, so it is kept twice: see {copy}"
            ));
        }
    }

    /// The baseline of a folder that holds `folder` while the archive's head holds `head`.
    pub fn baseline_at(&self, identity: &Identity, folder: &Tree, head: &Tree) -> Baseline {
        let mut baseline = Baseline::of(folder, identity.head, head);
        baseline.keep_obstacles_of(&self.baseline);
        baseline
    }
}

/// Records in the link that a version with this label is about to be saved, and will equal the folder.
pub(crate) fn note_saving(archive: &Archive, label: &Label) -> Result<()> {
    update_link(archive.path(), archive.context(), |link| link.unconfirmed_save = Some(label.timestamp()))
}

/// Records in the link what the folder now matches. That ends an interrupted restore.
pub(crate) fn note_match(archive: &Archive, identity: Identity, baseline: Baseline) -> Result<()> {
    update_link(archive.path(), archive.context(), |link| {
        link.identity = Some(identity);
        link.baseline = Some(baseline);
        link.interrupted_restore = None;
        link.unconfirmed_save = None;
    })
}
