//! Takes a file or a folder out of every version, and nothing that was not named.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use foldhash::HashSet;

use crate::archive::Archive;
use crate::formats::jcf::{History, State};
use crate::model::{Digest, Error, ErrorCode, Hasher, Job, RelPath, Result};
use crate::working_folder::{link_of, update_link};

#[derive(Default)]
pub(super) struct Forgotten {
    pub paths: Vec<RelPath>,
    pub affected_versions: u32,
    pub related: Vec<RelPath>,
    /// Those of `paths` that were named, or that the head had.
    current: Vec<RelPath>,
    contents: HashSet<Digest>,
}

/// One file while it had one name.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Stay {
    inode: Arc<str>,
    path: RelPath,
}

impl Stay {
    fn of(state: &State) -> Option<Self> {
        Some(Self { inode: state.inode.clone()?, path: state.entry.path.clone() })
    }
}

pub(super) fn forget(named: &RelPath, history: &mut History) -> Result<Forgotten> {
    let stays = stays_of_file(named, history);
    let goes = |state: &State| {
        state.entry.path.is_within(named) || Stay::of(state).is_some_and(|stay| stays.contains(&stay))
    };
    let going: Vec<&State> = history.all_states().filter(|state| goes(state)).collect();
    let entries = || going.iter().map(|state| &state.entry);
    let paths: BTreeSet<RelPath> = entries()
        .filter(|entry| !entry.is_directory() || entry.path == *named)
        .map(|entry| entry.path.clone())
        .collect();
    if paths.is_empty() {
        return Err(Error::new(ErrorCode::NotFound, format!("has no “{named}” in any version")));
    }
    let contents: HashSet<Digest> =
        entries().filter(|entry| entry.size > 0).filter_map(|entry| entry.hash).collect();
    let inodes: HashSet<&Arc<str>> = going.iter().filter_map(|state| state.inode.as_ref()).collect();
    let is_related = |state: &State| {
        state.entry.hash.is_some_and(|hash| contents.contains(&hash))
            || state.inode.as_ref().is_some_and(|inode| inodes.contains(inode))
    };
    let related = history.all_states().filter(|state| !goes(state) && is_related(state));
    let related: BTreeSet<RelPath> = related.map(|state| state.entry.path.clone()).collect();
    let head = history.states(history.head);
    let is_current =
        |path: &&RelPath| path.is_within(named) || head.get(*path).is_some_and(|state| goes(state));
    let current = paths.iter().filter(is_current).cloned().collect();

    let earlier = history.all_file_ids();
    let affected_versions = history.retain_states(|state| !goes(state)) as u32;
    history.note_forgotten(&earlier);
    Ok(Forgotten {
        paths: paths.into_iter().collect(),
        affected_versions,
        related: related.into_iter().collect(),
        current,
        contents,
    })
}

/// The named file under each name that a rename gave it without changing a byte. A rename with an
/// edit is only a guess from likeness, and two invoices are alike.
fn stays_of_file(named: &RelPath, history: &History) -> HashSet<Stay> {
    let mut exact_renames = Vec::new();
    for step in history.records.iter().flat_map(|record| record.steps()) {
        let Some((before, after)) = step.before.zip(step.after) else { continue };
        let is_unchanged =
            before.entry.size > 0 && before.entry.hash.is_some() && before.entry.hash == after.entry.hash;
        if is_unchanged && before.entry.path != after.entry.path {
            exact_renames.extend(Stay::of(before).zip(Stay::of(after)));
        }
    }
    let named_states = history.all_states().filter(|state| state.entry.path == *named);
    let mut stays: HashSet<Stay> = named_states.filter_map(Stay::of).collect();
    while let Some((from, to)) =
        exact_renames.iter().find(|(from, to)| stays.contains(from) != stays.contains(to))
    {
        stays.extend([from.clone(), to.clone()]);
    }
    stays
}

/// A forgotten file that is still in the linked folder would come back with the next save. Another
/// file that has taken one of its old names must go on being saved.
pub(super) fn keep_from_returning(
    archive: &Archive,
    forgotten: &Forgotten,
    dry_run: bool,
    job: &Job,
) -> Result<()> {
    let Some(link) = link_of(archive).filter(|_| !forgotten.paths.is_empty()) else { return Ok(()) };
    let mut present: Vec<RelPath> = Vec::new();
    for path in &forgotten.paths {
        let on_disk = path.on_disk(&link.folder);
        if path.is_within_any(&present) || on_disk.symlink_metadata().is_err() {
            continue;
        }
        if forgotten.current.contains(path)
            || hash_of(&on_disk).is_some_and(|hash| forgotten.contents.contains(&hash))
        {
            job.warn(format!("{path} stays in the linked folder, and later saves leave it out"));
            present.push(path.clone());
        }
    }
    if dry_run || present.is_empty() {
        return Ok(());
    }
    update_link(archive.path(), archive.context(), |link| {
        link.filter.exclude.extend(present.iter().map(literal_glob))
    })
}

fn hash_of(file: &Path) -> Option<Digest> {
    let mut hasher = Hasher::default();
    let mut file = file.is_file().then(|| File::open(file).ok())??;
    std::io::copy(&mut file, &mut hasher).ok().map(|_| hasher.finish())
}

/// The glob that matches one path and no other.
fn literal_glob(path: &RelPath) -> String {
    let mut glob = String::from("/");
    for letter in path.as_str().chars() {
        if "*?[]{}\\ ".contains(letter) {
            glob.push('\\');
        }
        glob.push(letter);
    }
    glob
}
