//! One version, and what it did to each path.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use crate::model::{Change, Digest, Entry, Label, RelPath};

pub(crate) type Object = serde_json::Map<String, serde_json::Value>;

/// One path in one version.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    /// A file without a hash is one whose contents nothing in the archive identifies.
    pub entry: Entry,
    /// A file's identity through renames; folders and links have none.
    pub inode: Option<Arc<str>>,
    pub text: bool,
    pub unknown: Option<Arc<Object>>,
}

impl State {
    pub fn plain(entry: Entry) -> Self {
        Self { entry, inode: None, text: false, unknown: None }
    }
}

pub(crate) type States = BTreeMap<RelPath, Arc<State>>;

/// What one version did to one path. Having both sides lets it be undone.
#[derive(Clone, Debug)]
pub(crate) struct Delta {
    pub path: RelPath,
    pub before: Option<Arc<State>>,
    pub after: Option<Arc<State>>,
    /// Whether a patch leads from `after` to the same file's text in the parent.
    pub patched: bool,
}

impl Delta {
    /// Of two states at one path, if they differ.
    pub fn between(before: Option<&Arc<State>>, after: Option<&Arc<State>>) -> Option<Self> {
        let path = before.or(after).filter(|_| before != after)?.entry.path.clone();
        Some(Self { path, before: before.cloned(), after: after.cloned(), patched: false })
    }
}

/// One file, folder or link on both sides of a version, followed through a rename.
pub(crate) struct Step<'a> {
    pub before: Option<&'a State>,
    pub after: Option<&'a State>,
    /// The delta of `after`, or of `before` where there is no `after`.
    pub delta: usize,
}

impl Step<'_> {
    /// The older and newer contents, where one file had both.
    pub fn edit(&self) -> Option<(Digest, Digest)> {
        self.before?.entry.hash.zip(self.after?.entry.hash).filter(|(older, newer)| older != newer)
    }
}

/// One version.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub id: String,
    /// Always a lower index than this record's own.
    pub parent: Option<usize>,
    pub label: Label,
    pub tags: Vec<String>,
    pub unknown: Object,
    /// Sorted by path.
    pub deltas: Vec<Delta>,
    /// Whether its patches have been made, under Sheaf's names.
    pub settled: bool,
    pub parts: Parts,
}

/// A stretch of a document's deflate stream that can be copied as it is.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "PartAsList", into = "PartAsList")]
pub(crate) struct Part {
    pub offset: u64,
    pub packed: u64,
    pub packed_crc: u32,
    pub size: u64,
    pub crc: u32,
}

/// How the index spells a part.
type PartAsList = (u64, u64, u32, u64, u32);

impl From<PartAsList> for Part {
    fn from((offset, packed, packed_crc, size, crc): PartAsList) -> Self {
        Self { offset, packed, packed_crc, size, crc }
    }
}

impl From<Part> for PartAsList {
    fn from(part: Part) -> Self {
        (part.offset, part.packed, part.packed_crc, part.size, part.crc)
    }
}

/// A version's ready parts of the documents, in the archive that was read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parts {
    pub changes: Option<Part>,
    pub manifest: Option<Part>,
    pub list: Option<ListPlace>,
}

/// The list that holds a version in format 3.0.0, and the version's index when it was read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ListPlace {
    pub list: Digest,
    pub index: usize,
}

impl Record {
    /// Must follow any change to a record that was read from an archive.
    pub fn touch(&mut self) {
        self.parts = Parts::default();
    }

    pub fn steps(&self) -> Vec<Step<'_>> {
        fn identity(state: &State) -> (bool, &str) {
            state.inode.as_deref().map_or((false, state.entry.path.as_str()), |inode| (true, inode))
        }
        let befores =
            || self.deltas.iter().enumerate().filter_map(|(at, delta)| Some((at, delta.before.as_deref()?)));
        let mut unmatched: HashMap<_, &State> =
            befores().map(|(_, state)| (identity(state), state)).collect();
        let mut steps = Vec::with_capacity(self.deltas.len());
        for (delta, after) in
            self.deltas.iter().enumerate().filter_map(|(at, delta)| Some((at, delta.after.as_deref()?)))
        {
            let before = if unmatched.is_empty() { None } else { unmatched.remove(&identity(after)) };
            steps.push(Step { before, after: Some(after), delta });
        }
        let gone = befores().filter(|(_, state)| unmatched.contains_key(&identity(state)));
        steps.extend(gone.map(|(delta, before)| Step { before: Some(before), after: None, delta }));
        steps
    }

    /// A patch belongs to an edit, so it goes when either side of the edit does.
    pub fn unmark_stale_patches(&mut self) {
        let edits: HashSet<usize> =
            self.steps().iter().filter(|step| step.edit().is_some()).map(|step| step.delta).collect();
        for (at, delta) in self.deltas.iter_mut().enumerate() {
            delta.patched &= edits.contains(&at);
        }
    }

    /// What a user would call this version's changes.
    pub fn changes(&self) -> Vec<Change> {
        let mut pairs: Vec<(Option<&State>, Option<&State>)> = Vec::new();
        let mut added_at: HashMap<usize, usize> = HashMap::default();
        let has_removals = self.deltas.iter().any(|delta| delta.before.is_some());
        for step in self.steps() {
            match (step.before, step.after, added_at.get(&step.delta)) {
                // Another file, or another kind of thing, took the same path.
                (before, None, Some(&added)) => pairs[added].0 = before,
                (before, after, _) => {
                    if before.is_none() && has_removals {
                        added_at.insert(step.delta, pairs.len());
                    }
                    pairs.push((before, after));
                }
            }
        }
        let entry = |state: Option<&State>| state.map(|state| state.entry.clone());
        let mut changes =
            pairs.into_iter().filter_map(|(old, new)| Change::between(entry(old), entry(new))).collect();
        Change::tidy(&mut changes);
        changes
    }

    /// This version's entries for the rename log.
    pub fn renames(&self) -> Vec<Object> {
        let mut renames = Vec::new();
        for step in self.steps() {
            let (Some(before), Some(after)) = (step.before, step.after) else { continue };
            if before.entry.path == after.entry.path {
                continue;
            }
            let mut rename = Object::new();
            rename.insert("inodeId".into(), after.inode.as_deref().unwrap_or_default().into());
            rename.insert("fromPath".into(), before.entry.path.as_str().into());
            rename.insert("toPath".into(), after.entry.path.as_str().into());
            rename.insert("versionId".into(), self.id.as_str().into());
            rename.insert("timestamp".into(), self.label.timestamp().into());
            renames.push(rename);
        }
        renames
    }
}
