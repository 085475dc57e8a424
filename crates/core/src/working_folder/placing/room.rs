//! What a disk has no room for, whatever its size.

use std::io::ErrorKind;
use std::path::Path;

use foldhash::HashSet;

use crate::disk::platform;
use crate::model::{Entry, Kind, RelPath, Tree, caseless, side_by_side};

/// Whether an entry that is missing from a folder could not be there, and so was not deleted.
pub(crate) fn cannot_hold(root: &Path, entry: &Entry) -> bool {
    if cfg!(windows) && platform::windows_name_fault(entry.path.name()).is_some() {
        return true;
    }
    if entry.kind == Kind::Symlink && !platform::can_make_links() {
        return true;
    }
    entry.path.on_disk(root).symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::InvalidFilename)
}

/// The paths of `tree` that a folder lacks because its disk takes them for another path of the tree,
/// such as `README` beside `Readme`. `found` is what the folder has.
pub(crate) fn shadowed_paths(root: &Path, tree: &Tree, found: &Tree) -> Vec<RelPath> {
    let (mut present, mut absent) = (Vec::new(), Vec::new());
    for pair in side_by_side(tree, found) {
        match pair {
            (Some(entry), Some(_)) => present.push(entry),
            (Some(entry), None) => absent.push(entry),
            (None, _) => {}
        }
    }
    if absent.is_empty() {
        return Vec::new();
    }
    let taken: HashSet<String> = present.iter().map(|entry| caseless(entry.path.as_str())).collect();
    let is_shadowed = |path: &&RelPath| {
        taken.contains(&caseless(path.as_str())) && path.on_disk(root).symlink_metadata().is_ok()
    };
    absent.iter().map(|entry| &entry.path).filter(is_shadowed).cloned().collect()
}
