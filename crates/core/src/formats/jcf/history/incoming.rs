//! What of another copy's history may come into this one, and under which names.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::ancestry::{Ancestry, file_ids};
use super::cursor::{Cursor, deltas_between};
use super::record::{Record, State};
use super::versions::History;
use crate::model::RelPath;

impl History {
    /// Takes out the files that `ours` has forgotten, and gives their paths.
    pub fn leave_out_forgotten(&mut self, ours: &History) -> BTreeSet<RelPath> {
        let (removed, ids) = (ours.removed(), ours.all_file_ids());
        let paths: HashSet<&RelPath> = ours.all_states().map(|state| &state.entry.path).collect();
        // Folders and links have no identity, and earlier releases noted nothing. But what a version has there
        // and the same version lacks here was forgotten here.
        let mut shared = self.clone();
        let positions = ours.positions();
        shared.retain_versions(|index| positions.contains_key(self.records[index].id.as_str()));
        let is_unknown = |state: &&State| {
            !paths.contains(&state.entry.path)
                && state.inode.as_deref().is_none_or(|inode| !ids.contains(inode))
        };
        let lacking: HashSet<&str> = shared.all_states().filter(is_unknown).map(identity).collect();
        let is_marked =
            |state: &State| removed.has_file(state) && !file_ids(state).iter().all(|id| ids.contains(id));
        let is_forgotten = |state: &State| is_marked(state) || lacking.contains(identity(state));

        let staying = self.all_states().filter(|state| !is_forgotten(state));
        let in_use: HashSet<String> =
            staying.flat_map(|state| state.entry.path.ancestors()).map(String::from).collect();
        let goes = |state: &State| {
            is_forgotten(state) && !(state.entry.is_directory() && in_use.contains(state.entry.path.as_str()))
        };
        let gone: BTreeSet<RelPath> =
            self.all_states().filter(|state| goes(state)).map(|state| state.entry.path.clone()).collect();
        if !gone.is_empty() {
            self.retain_states(|state| !goes(state));
        }
        gone
    }

    /// Takes out the versions that `ours` has dropped, and gives their ids.
    pub fn leave_out_dropped(&mut self, ours: &History) -> Vec<String> {
        let (positions, removed) = (ours.positions(), ours.removed());
        // Earlier releases noted nothing. But a version that is here once had its ancestors here too.
        let mut was_here: Vec<bool> =
            self.records.iter().map(|record| positions.contains_key(record.id.as_str())).collect();
        for (index, record) in self.records.iter().enumerate().rev() {
            if let Some(parent) = record.parent.filter(|_| was_here[index]) {
                was_here[parent] = true;
            }
        }
        let mut dropped = BTreeSet::new();
        for (index, record) in self.records.iter().enumerate() {
            if !positions.contains_key(record.id.as_str())
                && (was_here[index] || removed.has_version(&record.id))
            {
                dropped.insert(index);
            }
        }
        let ids = dropped.iter().map(|&index| self.records[index].id.clone()).collect();
        if !dropped.is_empty() {
            self.retain_versions(|index| !dropped.contains(&index));
        }
        ids
    }

    /// Adds each version of `other` that is not here, with its id but without its tags. The head stays.
    /// One that has no parent there follows `root`.
    pub fn add_versions_of(&mut self, other: &History, root: Option<usize>) {
        let positions = self.positions().into_iter();
        let mut positions: HashMap<String, usize> =
            positions.map(|(id, index)| (id.to_owned(), index)).collect();
        let (mut ours, mut theirs) = (Cursor::default(), Cursor::default());
        for (index, record) in other.records.iter().enumerate() {
            if positions.contains_key(&record.id) {
                continue;
            }
            let parent =
                record.parent.and_then(|parent| positions.get(&other.records[parent].id)).copied().or(root);
            ours.move_to(&self.records, parent);
            theirs.move_to(&other.records, Some(index));
            // The parent may hold other files here than there, where one side has forgotten some.
            let deltas = deltas_between(&ours.states, &theirs.states);
            let mut record = Record { parent, deltas, tags: Vec::new(), settled: false, ..record.clone() };
            record.touch();
            positions.insert(record.id.clone(), self.records.len());
            self.rename_log.extend(record.renames());
            self.records.push(record);
        }
    }

    /// Gives the versions that both have the tags and refs that they have in `other`, and returns those that
    /// are new. A name that means another version here gets the author's added.
    pub fn take_names(&mut self, other: &History) -> Vec<String> {
        let positions = self.positions();
        let here: Vec<Option<usize>> =
            other.records.iter().map(|record| positions.get(record.id.as_str()).copied()).collect();
        let mut taken = Vec::new();
        for (record, index) in other.records.iter().zip(&here) {
            let Some(index) = *index else { continue };
            for tag in &record.tags {
                if let Some(name) = self.free_name(tag, index) {
                    self.records[index].tags.push(name.clone());
                    self.records[index].touch();
                    taken.push(name);
                }
            }
        }
        for (name, &there) in &other.refs {
            if let Some(index) = here[there]
                && let Some(name) = self.name_for_ref(name, index)
            {
                self.refs.insert(name.clone(), index);
                taken.push(name);
            }
        }
        taken
    }

    /// A ref moves forward, and never back. The current one follows the head instead.
    fn name_for_ref(&self, name: &str, index: usize) -> Option<String> {
        let ancestry = Ancestry::of([self.records.as_slice()]);
        let follows = |later: usize, earlier: usize| {
            ancestry.follows(&self.records[later].id, &self.records[earlier].id)
        };
        match self.refs.get(name) {
            Some(_) if self.current_ref.as_deref() == Some(name) => None,
            Some(&ours) if follows(ours, index) => None,
            Some(&ours) if follows(index, ours) => Some(name.to_owned()),
            _ => self.free_name(name, index),
        }
    }

    /// Nothing if the version has the name already.
    fn free_name(&self, name: &str, index: usize) -> Option<String> {
        let record = &self.records[index];
        let author = record.label.author.replace(|c: char| c == '~' || c.is_control(), "");
        let candidates =
            [name.to_owned(), format!("{name} (from {author})"), format!("{name} ({})", record.id)];
        let holder = |name: &String| {
            self.refs
                .get(name)
                .copied()
                .or_else(|| self.records.iter().position(|record| record.tags.contains(name)))
        };
        if candidates.iter().any(|name| holder(name) == Some(index)) {
            return None;
        }
        candidates.into_iter().find(|name| holder(name).is_none() && !self.unknown_refs.contains_key(name))
    }
}

fn identity(state: &State) -> &str {
    state.inode.as_deref().unwrap_or(state.entry.path.as_str())
}
