//! Replaces part of a tree by the same part of another.

use foldhash::HashSet;

use crate::model::{Entry, RelPath, Result, Tree};

/// `base`, with whatever lies at or under `paths` as it is in `over`.
pub(crate) fn overlay(base: &Tree, over: &Tree, paths: &[RelPath]) -> Result<Tree> {
    if paths.is_empty() {
        return Ok(base.clone());
    }
    let chosen: HashSet<&str> = paths.iter().map(RelPath::as_str).collect();
    let is_chosen = |entry: &Entry| {
        chosen.contains(entry.path.as_str()) || entry.path.ancestors().any(|folder| chosen.contains(folder))
    };
    let above: HashSet<&str> = paths.iter().flat_map(RelPath::ancestors).collect();
    let taken = over.filtered(is_chosen);
    // A folder above a chosen path stays only for what is in it, or if `over` has it too.
    let left_behind = |entry: &Entry| {
        entry.is_directory() && above.contains(entry.path.as_str()) && over.get(entry.path.as_str()).is_none()
    };
    let kept = base.filtered(|entry| !is_chosen(entry) && !left_behind(entry));
    let keeps_folder =
        |entry: &Entry| !is_chosen(entry) && kept.get(entry.path.as_str()).is_some_and(Entry::is_directory);
    let from_over = taken.entries().iter().filter(|entry| !keeps_folder(entry));
    let from_base =
        kept.entries().iter().filter(|entry| keeps_folder(entry) || taken.get(entry.path.as_str()).is_none());
    let from_base = from_base.map(|entry| (entry.path.clone(), base, entry));
    Tree::assemble(from_base.chain(from_over.map(|entry| (entry.path.clone(), over, entry))))
}
