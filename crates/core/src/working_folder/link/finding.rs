//! Finds an archive's link: under its path if that is still its own, or under the path that it had.

use std::cell::LazyCell;
use std::fs;
use std::path::{Path, PathBuf};

use super::record::{FileId, Filed, LinkRecord, Links, folder_inode};
use crate::archive::{Archive, Identity};
use crate::disk::{canonicalize, folder_of};
use crate::model::Job;
use crate::user::Context;

/// How many entries of a folder are tried when a renamed one is looked for.
const MOST_SIBLINGS: usize = 5000;

pub(super) fn read_identity(archive: &Path, context: &Context) -> Option<Identity> {
    Some(Archive::open(archive, &context.without_asking(), &Job::new()).ok()?.history().identity())
}

/// The link of the archive at a real path, with both of its paths as they are now. `identity` is
/// asked only if the file is not the very one that was linked, and gives none if it cannot be read.
pub(super) fn find(
    archive: &Path,
    links: Links<'_>,
    identity: impl FnOnce() -> Option<Identity>,
) -> Option<Filed> {
    let file_id = FileId::of(archive);
    let identity = LazyCell::new(identity);
    if let Some(filed) = links.at(archive) {
        let is_own = match &filed.record.identity {
            Some(known) if filed.record.archive_file != file_id => {
                identity.as_ref().is_none_or(|found| found.is_related_to(known))
            }
            _ => true,
        };
        if is_own {
            return Some(filed);
        }
    }
    let file_id = file_id?;
    let is_related = |filed: &Filed| {
        let known = filed.record.identity.as_ref();
        known.is_some_and(|known| identity.as_ref().is_some_and(|found| found.is_related_to(known)))
    };
    let mut all = links.all();
    let moved = match all.iter().position(|filed| filed.record.archive_file == Some(file_id)) {
        Some(same_file)
            if has_left(&all[same_file].record, archive, links) && is_related(&all[same_file]) =>
        {
            same_file
        }
        _ => by_place(&all, archive, links, is_related)?,
    };
    let mut filed = all.swap_remove(moved);
    if let Some(folder) = folder_moved_along(&filed.record, archive) {
        filed.record.folder = folder;
    }
    filed.record.archive = archive.to_owned();
    Some(filed)
}

/// A link for a file that is not the very one that was linked: it went to another disk, or has
/// been written since. A copy gets none while the original is, or may be, still there.
fn by_place(
    all: &[Filed],
    archive: &Path,
    links: Links<'_>,
    is_related: impl Fn(&Filed) -> bool,
) -> Option<usize> {
    let is_orphan = |filed: &Filed| {
        links.is_set_aside(filed) || FileId::of(&filed.record.archive) != filed.record.archive_file
    };
    let may_have_come_here = |filed: &Filed| {
        let record = &filed.record;
        // An unplugged disk leaves an empty folder behind, or none.
        let old_place_is_in_use =
            fs::read_dir(folder_of(&record.archive)).is_ok_and(|mut old| old.next().is_some());
        old_place_is_in_use || folder_moved_along(record, archive).is_some()
    };
    let found = all.iter().position(|filed| {
        is_orphan(filed)
            && may_have_come_here(filed)
            && is_related(filed)
            && has_left(&filed.record, archive, links)
            && renamed_nearby(&filed.record).is_none()
    })?;
    let is_original_beside = |other: &Filed| {
        folder_of(&other.record.archive) == folder_of(archive)
            && is_related(other)
            && !has_left(&other.record, archive, links)
    };
    (!all.iter().any(is_original_beside)).then_some(found)
}

/// Whether a link's archive is no longer at its path, or that path is the one being asked about.
fn has_left(record: &LinkRecord, asked_about: &Path, links: Links<'_>) -> bool {
    let Some(present) = FileId::of(&record.archive) else { return true };
    // On a disk that ignores case, the old spelling of a name still leads to the file.
    if canonicalize(&record.archive).is_ok_and(|real| real == asked_about) {
        return true;
    }
    if Some(present) == record.archive_file {
        return false;
    }
    let found = read_identity(&record.archive, links.0);
    found.zip(record.identity.as_ref()).is_some_and(|(found, known)| !found.is_related_to(known))
}

/// Where a link's very file is now, if it or one folder above it was renamed.
pub(super) fn renamed_nearby(record: &LinkRecord) -> Option<PathBuf> {
    let file_id = record.archive_file?;
    let gone = record.archive.ancestors().take_while(|path| !path.exists()).last().unwrap_or(&record.archive);
    let rest = record.archive.strip_prefix(gone).ok()?;
    let siblings = fs::read_dir(gone.parent()?).ok()?.flatten().take(MOST_SIBLINGS);
    let mut candidates = siblings.map(|sibling| sibling.path().iter().chain(rest).collect::<PathBuf>());
    candidates.find(|candidate| FileId::of(candidate) == Some(file_id) && !candidate.is_symlink())
}

/// The folder that lies to the archive's new place as the linked one lay to its old, if it is that one.
fn folder_moved_along(record: &LinkRecord, archive: &Path) -> Option<PathBuf> {
    let old_place = folder_of(&record.archive);
    let (levels, way_down) = old_place
        .ancestors()
        .enumerate()
        .find_map(|(levels, above)| Some((levels, record.folder.strip_prefix(above).ok()?)))?;
    let folder: PathBuf = folder_of(archive).ancestors().nth(levels)?.iter().chain(way_down).collect();
    let is_same_on_disk = record.folder_inode.is_some() && record.folder_inode == folder_inode(&folder);
    let is_same_by_name = folder.exists() && folder.file_name() == record.folder.file_name();
    // By name alone, as when a stick comes back under another letter.
    (folder != record.folder && (is_same_on_disk || (is_same_by_name && !record.folder.exists())))
        .then_some(folder)
}
