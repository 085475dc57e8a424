//! The part of a restore that changes the linked folder.

use foldhash::HashSet;
use rayon::prelude::*;

use super::extract::refuse_incomplete;
use super::plan::Plan;
use super::wanted::is_there_already;
use crate::archive::Archive;
use crate::formats::Holds;
use crate::model::{Entry, ErrorCode, Job, RelPath, Result, SkipReason, Skipped, side_by_side};
use crate::working_folder::{Placer, Scan, Staged, refuse_held, shadowed_paths};

/// How many numbered files are searched for the bytes of a file that lags behind its archive.
const VERSIONS_SEARCHED: usize = 20;

/// A restore whose new files are all ready beside their places.
pub(super) struct Prepared<'a> {
    plan: &'a Plan,
    placer: Placer<'a>,
    staged: Staged,
    to_remove: Vec<&'a Entry>,
    to_replace: Vec<&'a Entry>,
}

impl<'a> Prepared<'a> {
    pub fn stage(plan: &'a Plan, archive: &Archive, job: &'a Job) -> Result<Self> {
        let mut to_write = HashSet::default();
        let mut to_remove = Vec::new();
        let mut to_replace = Vec::new();
        for (old, new) in side_by_side(&plan.present, &plan.wanted) {
            match (old, new) {
                (Some(old), Some(new)) if old.same_as(new) => continue,
                (Some(old), Some(new)) if old.is_directory() == new.is_directory() => to_replace.push(old),
                _ => to_remove.extend(old),
            }
            to_write.extend(new.map(|new| &new.path).filter(|path| !plan.in_place.contains(*path)));
        }
        let root = plan.scan.root();
        // What was only carried forward is not in the folder, and its name may lead to another file.
        let is_in_folder = |entry: &&Entry| plan.scan.tree.get(entry.path.as_str()).is_some();
        to_remove.retain(is_in_folder);
        to_replace.retain(is_in_folder);
        let mut shadowed = shadowed_paths(root, &plan.wanted, &plan.scan.tree);
        let unreadable = plan.blocked.iter().filter(|blocked| blocked.reason == SkipReason::Unreadable);
        let unreadable: Vec<RelPath> =
            unreadable.filter_map(|blocked| RelPath::new(&blocked.path).ok()).collect();
        let doomed = to_remove.iter().chain(&to_replace).filter(|entry| !entry.is_directory());
        refuse_held(root, doomed.map(|entry| &entry.path))?;
        // A file that is held so firmly that it could not even be read.
        if let Err(error) = refuse_held(root, unreadable.iter())
            && error.code() == ErrorCode::Busy
        {
            return Err(error);
        }

        let files = plan
            .wanted
            .filtered(|entry| to_write.contains(&entry.path) && !entry.path.is_within_any(&shadowed));
        shadowed.retain(|shadowed| to_write.iter().any(|path| path.is_within(shadowed)));
        let mut placer = Placer::new(root, job);
        placer.open_folder(root);
        let mut staged = Staged::write(&files, root, root, true, job)?;
        for path in &shadowed {
            staged.note_shadowed(path);
        }
        refuse_incomplete(&staged, archive)?;
        Ok(Self { plan, placer, staged, to_remove, to_replace })
    }

    /// What the disk could not hold.
    pub fn failed(&self) -> &[Skipped] {
        &self.staged.failed
    }

    /// Changes the folder, and gives the names under which things were kept. Nothing is deleted or
    /// replaced unless it has just been read again, and the archive has just given the same bytes.
    pub fn apply(mut self, archive: &Archive, job: &Job) -> Result<Vec<String>> {
        let Plan { scan, wanted, .. } = self.plan;
        let doomed =
            self.to_remove.iter().chain(&self.to_replace).copied().filter(|entry| !entry.is_directory());
        let in_archive = proved_in_archive(doomed.collect(), scan, archive, job);
        let is_safe = |path: &RelPath| in_archive.contains(path) && scan.is_untouched(path);
        job.begin("Restoring", 0);
        for entry in self.to_remove.iter().rev() {
            if entry.is_directory() || is_safe(&entry.path) {
                self.placer.remove(entry)?;
            } else if entry.path.on_disk(scan.root()).symlink_metadata().is_ok() {
                job.warn(format!(
                    "{} was left in place, since the archive has no exact copy of it",
                    entry.path
                ));
            }
        }
        let is_as_wanted = |path: &RelPath| {
            wanted
                .get(path.as_str())
                .is_some_and(|wanted| is_there_already(&path.on_disk(scan.root()), wanted))
        };
        self.placer.move_in(&self.staged, |path| is_safe(path) || is_as_wanted(path))?;
        let emptied: HashSet<&str> = self.to_remove.iter().flat_map(|entry| entry.path.ancestors()).collect();
        let mut touched = self.staged.entries.clone();
        touched.extend(emptied.into_iter().filter_map(|folder| wanted.get(folder)).cloned());
        Ok(self.placer.finish(&touched))
    }
}

/// Those of the folder's files and links that the archive can give back exactly as they now are.
fn proved_in_archive(doomed: Vec<&Entry>, scan: &Scan, archive: &Archive, job: &Job) -> HashSet<RelPath> {
    job.begin("Checking that nothing is lost", doomed.iter().map(|entry| 2 * entry.size).sum());
    let as_it_is_now = |doomed: &&Entry| {
        let found = scan.tree.get(doomed.path.as_str())?;
        if !found.is_file() {
            return Some(found.clone());
        }
        let (size, hash) = scan.read_again(found, job).ok()?;
        Some(Entry { size, hash: Some(hash), ..found.clone() })
    };
    let mut unproved: Vec<Entry> = doomed.par_iter().filter_map(as_it_is_now).collect();
    let mut proved = HashSet::default();
    let history = archive.history();
    for index in std::iter::successors(history.head(), |&at| history.parent(at)).take(VERSIONS_SEARCHED) {
        if unproved.is_empty() {
            break;
        }
        let Ok(version) = archive.tree_at(Some(index), job) else { continue };
        let gives =
            |saved: &Entry, now: &Entry| version.hash_of(saved, job).ok().map(|(_, hash)| hash) == now.hash;
        let is_saved = |now: &Entry| {
            // A Babel of one file stores no name.
            let only_file = version.entries().first().filter(|_| archive.holds() == Holds::ONE_FILE);
            let saved = only_file.or(version.get(now.path.as_str()));
            if !now.is_file() {
                return saved.is_some_and(|saved| saved.same_contents(now));
            }
            // A history inside the file finds contents by their hash, in whichever version they are.
            if archive.holds().history {
                gives(now, now)
            } else {
                saved.is_some_and(|saved| gives(saved, now))
            }
        };
        let (saved, rest): (Vec<Entry>, Vec<Entry>) = unproved.into_par_iter().partition(is_saved);
        proved.extend(saved.into_iter().map(|entry| entry.path));
        unproved = rest;
    }
    proved
}
