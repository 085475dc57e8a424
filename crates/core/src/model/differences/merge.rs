//! Joins two trees that went their own ways from a third, and loses the work of neither.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::model::{Entry, RelPath, Result, Tree, limits, side_by_side};

/// How much of an author's name goes into a file's.
const AUTHOR_CHARS: usize = 30;

/// A path that both sides changed. One side keeps the name, and the other's stands beside it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct KeptTwice {
    pub path: RelPath,
    pub copy: RelPath,
}

pub(crate) struct Merged {
    pub tree: Tree,
    pub kept_twice: Vec<KeptTwice>,
}

/// An entry, and the tree that has its contents.
#[derive(Clone, Copy)]
struct Pick<'a> {
    tree: &'a Tree,
    entry: &'a Entry,
}

enum Winner {
    Ours,
    Theirs,
    Both,
}

/// A change on one side is taken, and an edit beats a deletion. Where both changed a file, ours keeps
/// the name and theirs becomes `NAME (from AUTHOR).EXT`. The trees' files must have their hashes.
pub(crate) fn merge(base: &Tree, ours: &Tree, theirs: &Tree, their_author: &str) -> Result<Merged> {
    let mut picks: BTreeMap<RelPath, Pick<'_>> = BTreeMap::new();
    let mut displaced = Vec::new();
    for (our_entry, their_entry) in side_by_side(ours, theirs) {
        let Some(path) = our_entry.or(their_entry).map(|entry| &entry.path) else { continue };
        let our_pick = our_entry.map(|entry| Pick { tree: ours, entry });
        let their_pick = their_entry.map(|entry| Pick { tree: theirs, entry });
        let (kept, beside) = match winner(base.get(path.as_str()), our_entry, their_entry) {
            Winner::Ours => (our_pick, None),
            Winner::Theirs => (their_pick, None),
            Winner::Both if their_entry.is_some_and(Entry::is_directory) => (their_pick, our_pick),
            Winner::Both => (our_pick, their_pick),
        };
        picks.extend(kept.map(|pick| (path.clone(), pick)));
        displaced.extend(beside);
    }
    displaced.extend(take_files_where_folders_must_be(&mut picks));

    let mut kept_twice = Vec::new();
    for pick in displaced {
        let is_taken = |name: &RelPath| {
            picks.contains_key(name) || ours.get(name.as_str()).or(theirs.get(name.as_str())).is_some()
        };
        let note = if std::ptr::eq(pick.tree, theirs) { from(their_author) } else { "kept".into() };
        let copy = free_name(&pick.entry.path, &note, is_taken)?;
        picks.insert(copy.clone(), pick);
        kept_twice.push(KeptTwice { path: pick.entry.path.clone(), copy });
    }
    let tree = Tree::assemble(picks.into_iter().map(|(path, pick)| (path, pick.tree, pick.entry)))?;
    Ok(Merged { tree, kept_twice })
}

fn winner(base: Option<&Entry>, ours: Option<&Entry>, theirs: Option<&Entry>) -> Winner {
    if are_same(ours, theirs) || are_same(theirs, base) {
        return Winner::Ours;
    }
    if are_same(ours, base) {
        return Winner::Theirs;
    }
    let Some(ours) = ours else { return Winner::Theirs };
    let Some(theirs) = theirs else { return Winner::Ours };
    // A new mode alone is not worth a second file.
    let is_unedited = |entry: &Entry| base.is_some_and(|base| base.same_contents(entry));
    if ours.same_contents(theirs) || is_unedited(theirs) {
        Winner::Ours
    } else if is_unedited(ours) {
        Winner::Theirs
    } else {
        Winner::Both
    }
}

fn are_same(one: Option<&Entry>, other: Option<&Entry>) -> bool {
    match (one, other) {
        (Some(one), Some(other)) => one.same_as(other),
        (one, other) => one.is_none() && other.is_none(),
    }
}

/// One side may have made a file of a folder in which the other went on working.
fn take_files_where_folders_must_be<'a>(picks: &mut BTreeMap<RelPath, Pick<'a>>) -> Vec<Pick<'a>> {
    let folders: HashSet<&str> = picks.keys().flat_map(RelPath::ancestors).collect();
    let in_the_way = picks.values().filter(|pick| !pick.entry.is_directory());
    let in_the_way: Vec<Pick<'a>> =
        in_the_way.filter(|pick| folders.contains(pick.entry.path.as_str())).copied().collect();
    for pick in &in_the_way {
        picks.remove(&pick.entry.path);
    }
    in_the_way
}

/// An author's name may hold anything, and the file's must suit every disk.
fn from(author: &str) -> String {
    let harmless = author.chars().filter(|&c| c.is_alphanumeric() || " -_'@".contains(c));
    let name: String = harmless.take(AUTHOR_CHARS).collect();
    match name.trim() {
        "" => "from the archive".into(),
        name => format!("from {name}"),
    }
}

fn free_name(path: &RelPath, note: &str, is_taken: impl Fn(&RelPath) -> bool) -> Result<RelPath> {
    let mut name = path.with_note(note, limits::NAME_BYTES)?;
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = path.with_note(&format!("{note} {number}"), limits::NAME_BYTES)?;
    }
    Ok(name)
}
