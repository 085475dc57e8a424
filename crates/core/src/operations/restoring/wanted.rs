//! The part of a version that may go into a folder.

use std::fs::File;
use std::path::Path;

use crate::model::{Entry, Hasher, Job, RelPath, Tree};
use crate::working_folder::is_litter;

/// Without stale locks and litter, unless they are asked for by name.
pub(super) fn without_litter(version: &Tree, asked_for: &[RelPath]) -> Tree {
    version.filtered(|entry| {
        entry.is_directory() || !is_litter(entry.path.name()) || asked_for.contains(&entry.path)
    })
}

/// Without `.git`, where a planted hook would run.
pub(super) fn without_git(version: &Tree, job: &Job) -> Tree {
    let is_gits =
        |entry: &Entry| entry.path.as_str().split('/').any(|name| name.eq_ignore_ascii_case(".git"));
    if version.entries().iter().any(is_gits) {
        job.warn("the version's .git was not restored, since the folder is not linked with everything in it");
    }
    version.filtered(|entry| !is_gits(entry))
}

/// Whether what is at `path` is the very thing that is coming back.
pub(super) fn is_there_already(path: &Path, wanted: &Entry) -> bool {
    let Ok(found) = path.symlink_metadata() else { return false };
    if found.is_symlink() {
        return path.read_link().ok().as_deref() == wanted.target.as_deref().map(Path::new);
    }
    if !found.is_file() {
        return found.is_dir() && wanted.is_directory();
    }
    let mut hasher = Hasher::default();
    found.len() == wanted.size
        && File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut hasher)).is_ok()
        && Some(hasher.finish()) == wanted.hash
}
