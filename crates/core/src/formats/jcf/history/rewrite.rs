//! Takes versions or files out of a history.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::record::{Delta, Object, Record, State};
use super::versions::History;
use crate::model::RelPath;

impl History {
    /// Keeps the versions that pass. A child takes over the changes of its dropped ancestors, and
    /// the head and the refs must all pass.
    pub fn retain_versions(&mut self, keep: impl Fn(usize) -> bool) {
        let old = std::mem::take(&mut self.records);
        let mut new_index: Vec<Option<usize>> = vec![None; old.len()];
        for (index, record) in old.iter().enumerate().filter(|(index, _)| keep(*index)) {
            let ancestors = std::iter::successors(record.parent, |&at| old[at].parent);
            let dropped: Vec<usize> = ancestors.take_while(|&at| !keep(at)).collect();
            let mut record = record.clone();
            record.touch();
            if let Some(&oldest) = dropped.last() {
                let in_order = dropped.iter().rev().flat_map(|&at| &old[at].deltas).chain(&record.deltas);
                record.deltas = composed(in_order);
                (record.parent, record.settled) = (old[oldest].parent, false);
            }
            record.parent = record.parent.and_then(|parent| new_index[parent]);
            new_index[index] = Some(self.records.len());
            self.records.push(record);
        }
        self.head = self.head.and_then(|head| new_index[head]);
        self.refs.retain(|_, index| new_index[*index].map(|new| *index = new).is_some());
        self.note_dropped(&old);
        self.tidy_after_removal();
    }

    /// Keeps the states that pass, and gives how many versions lost one.
    pub fn retain_states(&mut self, keep: impl Fn(&State) -> bool) -> usize {
        let mut removed_in: Vec<usize> = Vec::new();
        for record in &mut self.records {
            let mut removed = record.parent.map_or(0, |parent| removed_in[parent]);
            let mut changed = false;
            for delta in &mut record.deltas {
                let (left, came) =
                    (delta.before.take_if(|state| !keep(state)), delta.after.take_if(|state| !keep(state)));
                removed = removed + usize::from(came.is_some()) - usize::from(left.is_some());
                changed |= left.is_some() || came.is_some();
            }
            record.deltas.retain(|delta| delta.before.is_some() || delta.after.is_some());
            if changed {
                record.unmark_stale_patches();
            }
            if changed || removed > 0 {
                record.touch();
            }
            removed_in.push(removed);
        }
        self.tidy_after_removal();
        removed_in.into_iter().filter(|&removed| removed > 0).count()
    }

    /// Brings the rename log and the notes on files into line with the versions that are left.
    pub(super) fn tidy_after_removal(&mut self) {
        let key =
            |entry: &Object| ["versionId", "toPath"].map(|field| entry.get(field).map(ToString::to_string));
        let mut earlier: HashMap<_, _> =
            self.rename_log.drain(..).map(|entry| (key(&entry), entry)).collect();
        for rename in self.records.iter().flat_map(Record::renames) {
            let mut entry = earlier.remove(&key(&rename)).unwrap_or_default();
            entry.extend(rename);
            self.rename_log.push(entry);
        }
        let inodes: HashSet<_> = self.all_states().filter_map(|state| state.inode.clone()).collect();
        self.file_notes.retain(|inode, _| inodes.contains(inode.as_str()));
    }
}

fn composed<'a>(in_order: impl Iterator<Item = &'a Delta>) -> Vec<Delta> {
    let mut by_path: BTreeMap<&RelPath, Delta> = BTreeMap::new();
    for delta in in_order {
        by_path
            .entry(&delta.path)
            .or_insert_with(|| Delta { patched: false, ..delta.clone() })
            .after
            .clone_from(&delta.after);
    }
    by_path.into_values().filter(|delta| delta.before != delta.after).collect()
}
