//! A restore into a folder that is not the archive's own. Its files are other people's: none is
//! deleted, what is replaced is kept, and the archive learns nothing of them.

use std::fs;
use std::path::Path;

use super::extract::refuse_incomplete;
use super::new_folder::{is_vacant, link_if_unlinked};
use super::request::{RestoreRequest, Restored};
use super::wanted::{is_there_already, without_git, without_litter};
use crate::archive::Archive;
use crate::disk::folder_of;
use crate::model::{Change, Entry, Error, IoContext, Job, Kind, RelPath, Result, Tree};
use crate::working_folder::{OwnFiles, Placer, Staged, is_archive, name_of, real_path};

pub(super) fn restore_elsewhere(
    archive: &Archive,
    index: usize,
    to: &Path,
    request: &RestoreRequest,
    job: &Job,
) -> Result<Restored> {
    let version = archive.tree_at(Some(index), job)?.hashed(job)?;
    let mut paths = version.require_all(&request.paths)?;
    let mut root = real_path(to);
    if to.is_file() {
        if is_archive(to)? {
            return Err(Error::invalid("is an archive, not a folder to restore into").at(to));
        }
        paths = version.require_all(&[RelPath::new(&name_of(to))?])?;
        root = folder_of(&root).to_owned();
    }
    let was_vacant = is_vacant(&root);
    let mut tree = without_litter(&version, &paths);
    if !paths.is_empty() {
        tree = tree.filtered(|entry| entry.path.is_within_any(&paths));
    }
    if !was_vacant {
        tree = without_git(&tree, job);
    }

    let mut report = Restored { folder: Some(to.to_owned()), ..Restored::default() };
    let own_files = OwnFiles::inside(&root, archive.profile());
    report.skipped = tree.entries().iter().filter_map(|entry| own_files.claim(&entry.path)).collect();
    let untouchable: Vec<RelPath> =
        report.skipped.iter().filter_map(|own| RelPath::new(&own.path).ok()).collect();
    let to_write = tree.filtered(|entry| {
        !entry.path.is_within_any(&untouchable) && !is_there_already(&entry.path.on_disk(&root), entry)
    });
    report.changes = changes_in(&root, &to_write);
    if request.dry_run {
        return Ok(report);
    }

    let is_new = !root.exists();
    fs::create_dir_all(&root).at(to)?;
    let staged = Staged::write(&to_write, &root, to, true, job)
        .and_then(|staged| refuse_incomplete(&staged, archive).map(|()| staged))
        .inspect_err(|_| drop(is_new.then(|| fs::remove_dir(&root))))?;
    job.check()?;
    let is_made_here = |entry: &&Entry| entry.is_directory() && !entry.path.on_disk(&root).is_dir();
    let new_folders: Vec<Entry> = staged.entries.iter().filter(is_made_here).cloned().collect();
    let mut placer = Placer::new(&root, job);
    placer.move_in(&staged, |_| false)?;
    report.kept_aside = placer.finish(&new_folders);
    report.skipped.extend(staged.failed.clone());
    if was_vacant
        && paths.is_empty()
        && Some(index) == archive.history().head()
        && !archive.has_unsaved_content()
    {
        link_if_unlinked(archive, &tree, &root, &staged.failed, job);
    }
    Ok(report)
}

fn changes_in(root: &Path, to_write: &Tree) -> Vec<Change> {
    let mut changes = Vec::new();
    for entry in to_write.entries() {
        let present = entry.path.on_disk(root).symlink_metadata().ok().map(|found| {
            let kind = if found.is_dir() { Kind::Directory } else { Kind::File };
            Entry { size: found.len(), ..Entry::new(entry.path.clone(), kind) }
        });
        changes.extend(Change::between(present, Some(entry.clone())));
    }
    Change::tidy(&mut changes);
    changes
}
