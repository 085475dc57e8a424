//! A JCF's versions, each held as its changes against its parent.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use serde_json::Value;

use super::json::Object;
use super::splice::Part;
use crate::model::{Change, Digest, Entry, Label, RelPath};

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

/// One file, folder or link on both sides of a version, followed through a rename.
pub(super) struct Step<'a> {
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
    pub(super) parts: Parts,
}

/// A version's ready parts of the two documents, in the archive that was read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Parts {
    pub changes: Option<Part>,
    pub manifest: Option<Part>,
}

impl Record {
    /// Must follow any change to a record that was read from an archive.
    pub fn touch(&mut self) {
        self.parts = Parts::default();
    }

    pub(super) fn steps(&self) -> Vec<Step<'_>> {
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
}

/// The states of one version, moved to another by undoing and applying deltas.
#[derive(Default)]
pub(super) struct Cursor {
    pub at: Option<usize>,
    pub states: States,
}

impl Cursor {
    pub fn move_to(&mut self, records: &[Record], target: Option<usize>) {
        let (mut from, mut to, mut ahead) = (self.at, target, Vec::new());
        while let Some(later) = from.max(to).filter(|_| from != to) {
            let record = &records[later];
            if from > to {
                record.deltas.iter().for_each(|delta| self.put(&delta.path, &delta.before));
                from = record.parent;
            } else {
                ahead.push(record);
                to = record.parent;
            }
        }
        for record in ahead.into_iter().rev() {
            if self.states.is_empty() {
                // Building from sorted paths is several times faster than inserting them.
                let added =
                    record.deltas.iter().filter_map(|delta| Some((delta.path.clone(), delta.after.clone()?)));
                self.states = added.collect();
            } else {
                record.deltas.iter().for_each(|delta| self.put(&delta.path, &delta.after));
            }
        }
        self.at = target;
    }

    fn put(&mut self, path: &RelPath, state: &Option<Arc<State>>) {
        match state {
            Some(state) => self.states.insert(path.clone(), state.clone()),
            None => self.states.remove(path),
        };
    }
}

/// The deltas that turn `old` into `new`.
pub(super) fn deltas_between(old: &States, new: &States) -> Vec<Delta> {
    let delta = |path: &RelPath, before: Option<&Arc<State>>, after: Option<&Arc<State>>| {
        (before != after).then(|| Delta {
            path: path.clone(),
            before: before.cloned(),
            after: after.cloned(),
            patched: false,
        })
    };
    let (mut older, mut deltas) = (old.iter().peekable(), Vec::new());
    for (path, after) in new {
        while let Some((gone, before)) = older.next_if(|(old_path, _)| *old_path < path) {
            deltas.extend(delta(gone, Some(before), None));
        }
        let before = older.next_if(|(old_path, _)| *old_path == path).map(|(_, state)| state);
        deltas.extend(delta(path, before, Some(after)));
    }
    deltas.extend(older.filter_map(|(gone, before)| delta(gone, Some(before), None)));
    deltas
}

/// Everything that a manifest says.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Oldest first.
    pub records: Vec<Record>,
    pub head: Option<usize>,
    /// Named refs, without `head`.
    pub refs: BTreeMap<String, usize>,
    /// The ref that a commit moves.
    pub current_ref: Option<String>,
    pub metadata: Object,
    pub config: Object,
    pub rename_log: Vec<Object>,
    /// Other programs' `fileMap` fields, by inode.
    pub file_notes: BTreeMap<String, Object>,
    /// Refs that are not the name of a version.
    pub unknown_refs: Object,
    pub unknown: Object,
    pub format_version: String,
    pub compact: bool,
    pub checksum: bool,
}

impl History {
    pub fn states(&self, version: Option<usize>) -> States {
        let mut cursor = Cursor::default();
        cursor.move_to(&self.records, version);
        cursor.states
    }

    /// A version and its ancestors, newest first.
    pub fn lineage(&self, version: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(version, |&at| self.records[at].parent)
    }

    /// Every state that any version brings in, newest first.
    pub fn all_states(&self) -> impl Iterator<Item = &State> {
        self.records.iter().rev().flat_map(|record| &record.deltas).filter_map(|delta| delta.after.as_deref())
    }

    /// Adds a child of the head, which becomes the head.
    pub(super) fn append(&mut self, label: Label, deltas: Vec<Delta>) {
        let record = Record {
            id: uuid::Uuid::new_v4().to_string(),
            parent: self.head,
            label,
            deltas,
            ..Record::default()
        };
        self.rename_log.extend(record.renames());
        self.head = Some(self.records.len());
        if let Some(name) = &self.current_ref {
            self.refs.insert(name.clone(), self.records.len());
        }
        self.records.push(record);
    }

    pub fn compression_level(&self) -> Option<u32> {
        self.config.get("compressionLevel").and_then(Value::as_u64).map(|level| level.min(9) as u32)
    }

    pub fn auto_gc(&self) -> bool {
        self.config.get("autoGC") == Some(&Value::Bool(true))
    }

    /// In megabytes.
    pub fn max_history_size(&self) -> Option<f64> {
        self.config.get("maxHistorySize").and_then(Value::as_f64)
    }
}

impl Record {
    /// This version's entries for the rename log.
    pub(super) fn renames(&self) -> Vec<Object> {
        let entry = |step: Step<'_>| {
            let (from, to) = (&step.before?.entry.path, &step.after?.entry.path);
            let fields = (from != to).then(|| {
                let inode = step.after.and_then(|state| state.inode.as_deref()).unwrap_or_default();
                [
                    ("inodeId", inode),
                    ("fromPath", from.as_str()),
                    ("toPath", to.as_str()),
                    ("versionId", &self.id),
                ]
            })?;
            let mut entry: Object =
                fields.into_iter().map(|(key, value)| (key.into(), value.into())).collect();
            entry.insert("timestamp".into(), self.label.timestamp().into());
            Some(entry)
        };
        self.steps().into_iter().filter_map(entry).collect()
    }
}
