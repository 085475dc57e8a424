//! Links a folder that has just been filled from an archive.

use std::fs;
use std::path::Path;

use crate::archive::Archive;
use crate::model::{Job, RelPath, Result, SkipReason, Skipped, Tree};
use crate::working_folder::{Baseline, Filter, Obstacle, Rules, is_litter, link_new, link_of, real_path};

/// Whether a folder is yet to be made, or holds nothing of anyone's.
pub(super) fn is_vacant(folder: &Path) -> bool {
    let Ok(children) = fs::read_dir(folder) else { return !folder.exists() };
    children.flatten().all(|child| is_litter(&child.file_name().to_string_lossy()))
}

/// Links a vacant folder that was given the newest version, if the archive has no link. `failed` is
/// what could not be written.
pub(super) fn link_if_unlinked(
    archive: &Archive,
    tree: &Tree,
    folder: &Path,
    failed: &[Skipped],
    job: &Job,
) -> bool {
    if link_of(archive).is_some() || failed.iter().any(|failed| failed.reason != SkipReason::BadName) {
        return false;
    }
    let linked = link(archive, tree, folder, failed, job);
    linked.inspect_err(|error| job.warn(format!("the archive was not linked to the folder: {error}"))).is_ok()
}

fn link(archive: &Archive, tree: &Tree, folder: &Path, failed: &[Skipped], job: &Job) -> Result<()> {
    // A tree that has what its own ignore files exclude was saved with everything, and must go on so.
    let work = tree.entries().iter().filter(|entry| !is_litter(entry.path.name()));
    let ignored = Rules::new(&real_path(folder), &Filter::default(), job)?.left_out_under(tree, work);
    let filter = Filter { all: !ignored.is_empty(), ..Filter::default() };
    let identity = archive.history().identity();
    let mut baseline = Baseline::at(identity.head);
    if archive.has_unsaved_content() {
        baseline = Baseline::of(tree, identity.head, &archive.tree_at(archive.history().head(), job)?);
    }
    for failed in failed {
        baseline.note_obstacle(&RelPath::new(&failed.path)?, Obstacle::Disk);
    }
    link_new(archive.path(), folder, &filter, identity, baseline, archive.context())
}
