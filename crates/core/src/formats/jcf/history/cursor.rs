//! Walks from one version's states to another's.

use std::sync::Arc;

use itertools::{EitherOrBoth, Itertools};

use super::record::{Delta, Record, State, States};
use crate::model::RelPath;

/// The states of one version, moved to another by undoing and applying deltas.
#[derive(Default)]
pub(crate) struct Cursor {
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
pub(crate) fn deltas_between(old: &States, new: &States) -> Vec<Delta> {
    let pairs = old.values().merge_join_by(new.values(), |old, new| old.entry.path.cmp(&new.entry.path));
    pairs.map(EitherOrBoth::left_and_right).filter_map(|(old, new)| Delta::between(old, new)).collect()
}
