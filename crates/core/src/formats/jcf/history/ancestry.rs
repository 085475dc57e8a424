//! What a history remembers so that two copies of it can be combined: joins, and what was removed.
//!
//! All of it is under `extra`, where other programs and earlier releases keep it without reading it.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use serde_json::{Value, json};

use super::record::{Object, Record, State};
use super::versions::History;
use crate::model::Digest;

/// On a version: the id of its second parent.
const JOINED: &str = "sheafJoined";
/// On a version: the ids of ancestors that its parents no longer lead to.
const ABSORBED: &str = "sheafAbsorbed";
/// In the metadata: marks of forgotten files, and of dropped versions that nothing follows.
const REMOVED: &str = "sheafRemoved";
const MARK_DIGITS: usize = 12;

fn texts<'a>(fields: &'a Object, key: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let list = fields.get("extra").and_then(|extra| extra.get(key)?.as_array());
    list.into_iter().flatten().filter_map(Value::as_str)
}

fn set(fields: &mut Object, key: &str, value: Option<Value>) {
    match value {
        Some(value) => {
            if let Some(extra) = fields.entry("extra").or_insert_with(|| json!({})).as_object_mut() {
                extra.insert(key.into(), value);
            }
        }
        None => {
            if let Some(extra) = fields.get_mut("extra").and_then(Value::as_object_mut) {
                extra.shift_remove(key);
            }
        }
    }
}

/// Stands for an id. It is short since a forgotten folder can have very many, and tells nothing of a file.
fn mark(id: &str) -> String {
    Digest::of(id.as_bytes()).to_string()[..MARK_DIGITS].to_owned()
}

/// What a file is known by: its identity, and its identity under this one name, since either can be forgotten.
pub(super) fn file_ids(state: &State) -> Vec<String> {
    let Some(inode) = &state.inode else { return Vec::new() };
    vec![inode.to_string(), format!("{inode}\0{}", state.entry.path)]
}

impl Record {
    pub fn joined(&self) -> Option<&str> {
        self.unknown.get("extra")?.get(JOINED)?.as_str()
    }

    pub fn set_joined(&mut self, id: Option<&str>) {
        set(&mut self.unknown, JOINED, id.map(Value::from));
        self.touch();
    }

    fn absorbed(&self) -> impl Iterator<Item = &str> {
        texts(&self.unknown, ABSORBED)
    }
}

/// What was taken out of a history on purpose.
pub(crate) struct Removed<'a> {
    absorbed: HashSet<&'a str>,
    marks: BTreeSet<&'a str>,
}

impl Removed<'_> {
    /// Meaningful only for a version that the history does not have.
    pub fn has_version(&self, id: &str) -> bool {
        self.absorbed.contains(id) || self.marks.contains(mark(id).as_str())
    }

    /// Meaningful only for a file that the history does not have under this name.
    pub fn has_file(&self, state: &State) -> bool {
        let is_marked = |id: &str| self.marks.contains(mark(id).as_str());
        !self.marks.is_empty() && file_ids(state).iter().any(|id| is_marked(id))
    }

    /// The dropped versions that a remaining one follows. Short ids are left out, since a program that
    /// numbers its versions has the same in every archive.
    pub fn ancestors(&self) -> Vec<String> {
        let unique = self.absorbed.iter().filter(|id| id.len() >= MARK_DIGITS);
        unique.map(|id| (*id).to_owned()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Changes whenever a file is forgotten.
    pub fn fingerprint(&self) -> Option<Digest> {
        let all: String = self.marks.iter().copied().collect();
        (!all.is_empty()).then(|| Digest::of(all.as_bytes()))
    }
}

impl History {
    pub fn positions(&self) -> HashMap<&str, usize> {
        self.records.iter().enumerate().map(|(index, record)| (record.id.as_str(), index)).collect()
    }

    pub fn removed(&self) -> Removed<'_> {
        Removed {
            absorbed: self.records.iter().flat_map(Record::absorbed).collect(),
            marks: texts(&self.metadata, REMOVED).collect(),
        }
    }

    /// The [`file_ids`] of every file in any version.
    pub fn all_file_ids(&self) -> HashSet<String> {
        self.all_states().flat_map(file_ids).collect()
    }

    /// Notes that those of `earlier` which no version has any more were forgotten.
    pub fn note_forgotten(&mut self, earlier: &HashSet<String>) {
        let left = self.all_file_ids();
        // A file that is wholly gone needs no mark for each of its names.
        let is_needed = |id: &&String| id.split_once('\0').is_none_or(|(inode, _)| left.contains(inode));
        self.note_removed(earlier.difference(&left).filter(is_needed).map(String::as_str));
    }

    /// Which version follows which, by all that this history and another copy of it know.
    pub fn ancestry_with<'a>(&'a self, other: &'a Self) -> Ancestry<'a> {
        Ancestry::of([self.records.as_slice(), other.records.as_slice()])
    }

    /// An id that both have for different versions, as where a program numbers its versions.
    pub fn clashing_id<'a>(&self, other: &'a Self) -> Option<&'a str> {
        let positions = self.positions();
        let clashes = |record: &&Record| {
            let ours = positions.get(record.id.as_str()).map(|&index| &self.records[index]);
            ours.is_some_and(|ours| ours.label.timestamp() != record.label.timestamp())
        };
        other.records.iter().find(clashes).map(|record| record.id.as_str())
    }

    pub fn note_removed<'a>(&mut self, ids: impl Iterator<Item = &'a str>) {
        let mut marks: BTreeSet<String> = ids.map(mark).collect();
        if !marks.is_empty() {
            marks.extend(texts(&self.metadata, REMOVED).map(String::from));
            set(&mut self.metadata, REMOVED, Some(Value::from_iter(marks)));
        }
    }

    /// Hands what the versions of `earlier` that are gone knew of their ancestry to those that followed them.
    pub(super) fn note_dropped(&mut self, earlier: &[Record]) {
        let kept: HashSet<String> = self.records.iter().map(|record| record.id.clone()).collect();
        let ancestry = Ancestry::of([earlier]);
        let mut heirless: HashSet<&str> =
            ancestry.parents.keys().copied().filter(|id| !kept.contains(*id)).collect();
        for index in 0..self.records.len() {
            let parent = self.records[index].parent.map(|parent| self.records[parent].id.clone());
            let record = &mut self.records[index];
            let mut reached = ancestry.reach(&record.id, |id| !kept.contains(id));
            reached.retain(|id| *id != record.id && Some(*id) != parent.as_deref());
            for id in &reached {
                heirless.remove(id);
            }
            let is_behind_parent =
                |id: &str| parent.as_ref().is_some_and(|parent| ancestry.follows(parent, id));
            reached.retain(|id| !(kept.contains(*id) && is_behind_parent(id)));
            // The join is now with the last of that side's versions that is left.
            let old_join = record.joined().filter(|id| kept.contains(*id)).map(String::from);
            let joined =
                old_join.or_else(|| reached.iter().find(|id| kept.contains(**id)).map(|id| (*id).to_owned()));
            reached.retain(|id| Some(*id) != joined.as_deref());
            record.set_joined(joined.as_deref());
            set(&mut record.unknown, ABSORBED, (!reached.is_empty()).then(|| Value::from_iter(reached)));
        }
        self.note_removed(heirless.into_iter());
    }
}

/// Which version follows which, by all that some copies of a history know.
pub(crate) struct Ancestry<'a> {
    parents: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Ancestry<'a> {
    pub fn of<const N: usize>(copies: [&'a [Record]; N]) -> Self {
        let mut parents: HashMap<&str, Vec<&str>> = HashMap::default();
        for records in copies {
            for record in records {
                let first = record.parent.map(|parent| records[parent].id.as_str());
                let all = first.into_iter().chain(record.joined()).chain(record.absorbed());
                parents.entry(&record.id).or_default().extend(all);
            }
        }
        Self { parents }
    }

    /// A version and its ancestors, not looking behind an ancestor that fails `passes`.
    fn reach(&self, start: &str, passes: impl Fn(&str) -> bool) -> BTreeSet<&'a str> {
        let Some((&start, parents)) = self.parents.get_key_value(start) else { return BTreeSet::new() };
        let (mut reached, mut waiting) = (BTreeSet::from([start]), parents.clone());
        while let Some(id) = waiting.pop() {
            if reached.insert(id) && passes(id) {
                waiting.extend(self.parents.get(id).into_iter().flatten());
            }
        }
        reached
    }

    /// Whether `later` is `earlier`, or comes from it.
    pub fn follows(&self, later: &str, earlier: &str) -> bool {
        self.reach(later, |_| true).contains(earlier)
    }

    /// The last versions that both come from, of those that some copy still has.
    pub fn last_shared(&self, one: &str, other: &str) -> Vec<&'a str> {
        let (one, other) = (self.reach(one, |_| true), self.reach(other, |_| true));
        let shared = || one.intersection(&other).copied().filter(|id| self.parents.contains_key(id));
        let superseded: HashSet<&str> = shared().flat_map(|id| &self.parents[id]).copied().collect();
        shared().filter(|id| !superseded.contains(id)).collect()
    }
}
