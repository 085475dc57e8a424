//! All the versions, and what the archive says of itself.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use serde_json::Value;

use super::cursor::Cursor;
use super::packs::{Pack, VersionList};
use super::record::{Delta, Object, Record, State, States};
use crate::formats::jcf::layout::patch_name;
use crate::model::{Digest, Label};

/// A patch under Sheaf's name for it, which gives `target` when it is applied to `base`.
pub(crate) struct NamedPatch {
    pub name: String,
    pub target: Digest,
    pub base: Digest,
}

/// How the versions and the earlier contents are stored: one way for each major version of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Every file in every version, with patches and blobs.
    Full,
    /// The list of changes, with patches and blobs.
    Changes,
    /// Lists of changes, with packs.
    Packed,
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
    pub lists: Vec<VersionList>,
    pub packs: Vec<Pack>,
    /// Where the manifest that was read falls short of the specification.
    pub remarks: Vec<String>,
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
    pub fn append(&mut self, label: Label, deltas: Vec<Delta>) {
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

    /// The patches that the versions say they have.
    pub fn patches(&self) -> Vec<NamedPatch> {
        let mut patches = Vec::new();
        for record in self.records.iter().filter(|record| record.deltas.iter().any(|delta| delta.patched)) {
            let Some(parent) = record.parent else { continue };
            for step in record.steps() {
                let delta = &record.deltas[step.delta];
                if delta.patched
                    && let Some((target, base)) = step.edit()
                {
                    patches.push(NamedPatch {
                        name: patch_name(&self.records[parent].id, &delta.path),
                        target,
                        base,
                    });
                }
            }
        }
        patches
    }

    /// Drops what other programs noted of files whose contents have been replaced since `earlier`.
    pub fn drop_stale_notes(&mut self, earlier: &States, head: &States) {
        if self.file_notes.is_empty() {
            return;
        }
        let hashes: HashMap<_, _> = earlier.values().map(|state| (&state.inode, state.entry.hash)).collect();
        for state in head.values().filter(|state| hashes.get(&state.inode) != Some(&state.entry.hash)) {
            if let Some(note) = state.inode.as_deref().and_then(|inode| self.file_notes.get_mut(inode)) {
                note.shift_remove("modified_at");
                note.shift_remove("modified");
            }
        }
    }

    pub fn form(&self) -> Form {
        if !self.compact {
            Form::Full
        } else if self.format_version.split('.').next().is_some_and(|major| major.parse() == Ok(2)) {
            Form::Changes
        } else {
            Form::Packed
        }
    }

    /// Asks for the newest compact form, or for the specification's.
    pub fn choose_compact(&mut self, compact: bool) {
        if self.form() == Form::Changes {
            self.format_version.clear();
        }
        self.compact = compact;
    }

    /// Keeps the version of the format that was read, unless the history is to take another form.
    pub fn settle_format_version(&mut self) {
        let major = match self.form() {
            Form::Full => "1.",
            Form::Changes => "2.",
            Form::Packed => "3.",
        };
        if !self.format_version.starts_with(major) {
            self.format_version = format!("{major}0.0");
        }
    }

    /// Every hash, once, in the order in which the versions bring them in.
    pub fn numbered_contents(&self) -> Vec<Digest> {
        let deltas = self.records.iter().flat_map(|record| &record.deltas);
        let mut hashes: Vec<Digest> = deltas.filter_map(|delta| delta.after.as_ref()?.entry.hash).collect();
        let mut seen = HashSet::with_capacity_and_hasher(hashes.len(), Default::default());
        hashes.retain(|hash| seen.insert(*hash));
        hashes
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
