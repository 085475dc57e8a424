//! The files that a repair had to leave out. They are kept as a history of their own, with the same
//! versions, so that they can be put back when their contents turn up.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::record::{Delta, Record, State};
use super::versions::History;
use crate::model::{Label, RelPath};

impl History {
    /// The same versions with only the states that pass, if any does.
    pub fn only_states(&self, passes: impl Fn(&State) -> bool) -> Option<History> {
        let bare = |record: &Record| Record {
            id: record.id.clone(),
            parent: record.parent,
            label: Label { time: record.label.time, ..Label::default() },
            deltas: record.deltas.clone(),
            ..Record::default()
        };
        let records = self.records.iter().map(bare).collect();
        let mut part = History { records, head: self.head, ..History::default() };
        part.retain_states(passes);
        part.rename_log.clear();
        let has_states = part.all_states().next().is_some();
        has_states.then_some(part)
    }

    /// Whether every version of `part` is still here, after the same parent.
    pub fn has_versions_of(&self, part: &History) -> bool {
        let parents: HashMap<&str, Option<&str>> =
            self.records.iter().map(|record| (record.id.as_str(), self.parent_id(record))).collect();
        part.records.iter().all(|record| parents.get(record.id.as_str()) == Some(&part.parent_id(record)))
    }

    fn parent_id(&self, record: &Record) -> Option<&str> {
        record.parent.map(|parent| self.records[parent].id.as_str())
    }

    /// Puts back the states of `part`. Versions that were saved since stay as they are.
    pub fn put_back(&mut self, part: &History) {
        let in_part: HashMap<&str, usize> =
            part.records.iter().enumerate().map(|(index, record)| (record.id.as_str(), index)).collect();
        for index in 0..self.records.len() {
            let record = &self.records[index];
            let returning = match in_part.get(record.id.as_str()) {
                Some(&own) => part.records[own].deltas.clone(),
                None => {
                    let parent = self.parent_id(record).and_then(|id| in_part.get(id).copied());
                    let removal =
                        |(path, state)| Delta { path, before: Some(state), after: None, patched: false };
                    part.states(parent).into_iter().map(removal).collect()
                }
            };
            self.records[index].merge(returning);
        }
        self.tidy_after_removal();
    }
}

impl Record {
    fn merge(&mut self, returning: Vec<Delta>) {
        let mut by_path: BTreeMap<RelPath, Delta> = BTreeMap::new();
        for delta in self.deltas.drain(..).chain(returning) {
            let merged = by_path.entry(delta.path.clone()).or_insert_with(|| delta.clone());
            merged.before = merged.before.take().or(delta.before);
            merged.after = merged.after.take().or(delta.after);
            merged.patched |= delta.patched;
        }
        self.deltas = by_path.into_values().collect();
        self.unmark_stale_patches();
        self.touch();
    }
}
