//! The part of a restore that changes the folder.

use std::fs::File;
use std::path::Path;

use foldhash::HashSet;
use rayon::prelude::*;

use super::extract::refuse_incomplete;
use crate::archive::Archive;
use crate::model::{Entry, Hasher, Job, RelPath, Result, Tree, side_by_side};
use crate::working_folder::{Placer, Staged, WorkingCopy};

/// A restore whose new files are all ready beside their places.
pub(super) struct Prepared<'a> {
    root: &'a Path,
    placer: Placer<'a>,
    staged: Staged,
    wanted: &'a Tree,
    to_remove: Vec<&'a Entry>,
    to_replace: Vec<&'a Entry>,
}

impl<'a> Prepared<'a> {
    pub fn stage(
        held: &'a Tree,
        wanted: &'a Tree,
        root: &'a Path,
        archive: &Archive,
        job: &'a Job,
    ) -> Result<Self> {
        let (mut to_write, mut to_remove, mut to_replace) = (HashSet::default(), Vec::new(), Vec::new());
        for pair in side_by_side(held, wanted) {
            match pair {
                (Some(old), Some(new)) if old.same_as(new) => continue,
                (Some(old), Some(new)) if old.is_directory() == new.is_directory() => to_replace.push(old),
                (old, _) => to_remove.extend(old),
            }
            to_write.extend(pair.1.map(|new| &new.path));
        }
        let mut placer = Placer::new(root, job);
        placer.open_folder(root);
        let staged =
            Staged::write(&wanted.filtered(|entry| to_write.contains(&entry.path)), root, root, true, job)?;
        refuse_incomplete(&staged, archive)?;
        staged
            .failed
            .iter()
            .for_each(|failed| job.warn(format!("{} was not restored: {}", failed.path, failed.detail)));
        Ok(Self { root, placer, staged, wanted, to_remove, to_replace })
    }

    /// Changes the folder, and gives the names under which things were kept. Nothing is deleted or
    /// replaced unless it is untouched since the scan and `saved` gives its very bytes back.
    pub fn apply(mut self, working: Option<&WorkingCopy>, saved: &Tree, job: &Job) -> Result<Vec<String>> {
        let doomed: Vec<&Entry> = self
            .to_remove
            .iter()
            .chain(&self.to_replace)
            .copied()
            .filter(|entry| !entry.is_directory())
            .collect();
        job.begin("Checking that nothing is lost", doomed.iter().map(|entry| entry.size).sum());
        let is_in_archive = |entry: &&&Entry| {
            let (found, kept) = (
                working.and_then(|working| working.found.get(entry.path.as_str())),
                saved.get(entry.path.as_str()),
            );
            found.zip(kept).is_some_and(|(found, kept)| match found.is_file() {
                true => {
                    let on_disk = found.hash.or_else(|| Some(working?.found.hash_of(found, job).ok()?.1));
                    on_disk.is_some() && saved.hash_of(kept, job).ok().map(|(_, hash)| hash) == on_disk
                }
                false => found.same_contents(kept),
            })
        };
        let in_archive: Vec<&RelPath> =
            doomed.par_iter().filter(is_in_archive).map(|entry| &entry.path).collect();
        let in_archive: HashSet<&RelPath> = in_archive.into_iter().collect();
        let scan = working.and_then(|working| working.scan.as_ref());
        let is_safe =
            |path: &RelPath| in_archive.contains(path) && scan.is_some_and(|scan| scan.is_untouched(path));
        job.begin("Restoring", 0);
        for entry in self.to_remove.iter().rev() {
            if entry.is_directory() || is_safe(&entry.path) {
                self.placer.remove(entry)?;
            } else {
                job.warn(format!(
                    "{} was left in place, since the archive has no exact copy of it",
                    entry.path
                ));
            }
        }
        let is_as_wanted = |path: &RelPath| {
            self.wanted
                .get(path.as_str())
                .is_some_and(|wanted| holds_already(&path.on_disk(self.root), wanted))
        };
        self.placer.move_in(&self.staged, |path| is_safe(path) || is_as_wanted(path))?;
        let emptied = self.to_remove.iter().flat_map(|entry| entry.path.ancestors()).collect::<HashSet<_>>();
        let mut touched = self.staged.entries.clone();
        touched.extend(emptied.into_iter().filter_map(|folder| self.wanted.get(folder)).cloned());
        Ok(self.placer.finish(&touched))
    }
}

/// Whether an unsaved file in the way is the very file that is coming back.
fn holds_already(path: &Path, wanted: &Entry) -> bool {
    let mut hasher = Hasher::default();
    path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == wanted.size)
        && File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut hasher)).is_ok()
        && Some(hasher.finish()) == wanted.hash
}
