//! Looks for a linked folder that was renamed or moved.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use super::linking::link_of;
use super::record::{LinkRecord, folder_inode};
use crate::archive::Archive;
use crate::disk::folder_of;
use crate::model::{Entry, Job};

const SAMPLE_FILES: usize = 24;
const MOST_FOLDERS: usize = 3000;
const MOST_LEVELS: usize = 3;

/// Where an archive's linked folder seems to be now, if it is gone from its place: near that place or
/// near the archive, and with most of the newest version's files. It is for the user to confirm.
pub fn find_moved_folder(archive: &Archive) -> Option<PathBuf> {
    let link = link_of(archive).filter(|link| !link.folder.exists())?;
    let newest = archive.tree(None, &Job::new()).ok()?;
    let step = newest.files().count().div_ceil(SAMPLE_FILES).max(1);
    let sample: Vec<&Entry> = newest.files().step_by(step).collect();
    let mut best: Option<(usize, PathBuf)> = None;
    for folder in folders_near(&link) {
        let sizes: Vec<_> =
            sample.iter().map(|file| (file.size, size_of(&file.path.on_disk(&folder)))).collect();
        let present = sizes.iter().filter(|(_, found)| found.is_some()).count();
        let unchanged = sizes.iter().filter(|(saved, found)| Some(*saved) == *found).count();
        let is_namesake = folder.file_name() == link.folder.file_name();
        // The archive may have gained many files that the folder never had.
        let is_same =
            present > 0 && link.folder_inode.is_some() && link.folder_inode == folder_inode(&folder);
        let score = 2 * (present + unchanged + usize::from(is_same)) + usize::from(is_namesake);
        if (is_same || present * 2 > sample.len()) && best.as_ref().is_none_or(|(best, _)| score > *best) {
            best = Some((score, folder));
        }
    }
    best.map(|(_, folder)| folder)
}

fn size_of(file: &Path) -> Option<u64> {
    file.symlink_metadata().ok().filter(fs::Metadata::is_file).map(|found| found.len())
}

/// Nearest first, and without hidden folders.
fn folders_near(link: &LinkRecord) -> Vec<PathBuf> {
    let old_place = link.folder.ancestors().find(|above| above.is_dir());
    let starts = [old_place, Some(folder_of(&link.archive)), old_place.and_then(Path::parent)];
    let mut waiting: VecDeque<(PathBuf, usize)> = VecDeque::new();
    // Below a disk's top lies everything, none of which is near.
    waiting.extend(
        starts
            .into_iter()
            .flatten()
            .filter(|start| start.parent().is_some())
            .map(|start| (start.to_owned(), 0)),
    );
    let mut found = Vec::new();
    while let Some((folder, level)) = waiting.pop_front().filter(|_| found.len() < MOST_FOLDERS) {
        let children = if level < MOST_LEVELS { fs::read_dir(&folder).ok() } else { None };
        for child in children.into_iter().flatten().flatten().take(MOST_FOLDERS) {
            let is_hidden = child.file_name().as_encoded_bytes().starts_with(b".");
            if !is_hidden && child.file_type().is_ok_and(|kind| kind.is_dir()) {
                waiting.push_back((child.path(), level + 1));
            }
        }
        found.push(folder);
    }
    found
}
