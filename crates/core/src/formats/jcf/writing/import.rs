//! Takes the versions of another copy of the archive into a draft.

use std::path::Path;
use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use super::draft::Draft;
use crate::formats::jcf::history::{History, States};
use crate::formats::jcf::reading::Jcf;
use crate::model::{Error, Label, RelPath, Result, Tree};

impl Draft<'_> {
    /// Adds each version of `other` that the draft lacks. `contents` reads any file of theirs.
    /// What is new is read now, so that damage is found before anything is built on it, and laid at `name`.
    pub fn import(&mut self, other: &History, contents: &Tree, name: &Path) -> Result<()> {
        let first_new = self.history.records.len();
        self.history.add_versions_of(other, None);
        self.take_contents(first_new, contents, name)
    }

    /// Adds the versions of any archive, whose first follows the head, and makes its head the draft's.
    pub fn go_on_with(&mut self, other: &Jcf, name: &Path) -> Result<()> {
        let first_new = self.history.records.len();
        self.history.add_versions_of(&other.history, self.history.head);
        self.history.take_names(&other.history);
        self.take_contents(first_new, &Tree::without_entries(other.store.clone()), name)?;
        if let Some(head) = other.history.head {
            let index = self.history.positions().get(other.history.records[head].id.as_str()).copied();
            self.move_head(index);
        }
        Ok(())
    }

    fn take_contents(&mut self, first_new: usize, contents: &Tree, name: &Path) -> Result<()> {
        let mut wanted = Vec::new();
        for delta in self.history.records[first_new..].iter().flat_map(|record| &record.deltas) {
            if let Some(entry) = delta.after.as_ref().map(|state| &state.entry)
                && let Some(hash) = entry.hash.filter(|hash| !self.sources.has(hash))
            {
                self.sources.added.insert(hash, (contents.clone(), entry.clone()));
                wanted.push(entry);
            }
        }
        let job = self.job;
        job.begin(
            "Reading the other copy",
            wanted.iter().map(|entry| entry.size).fold(0, u64::saturating_add),
        );
        let read =
            wanted.par_iter().try_for_each(|entry| contents.copy(entry, &mut std::io::sink(), job).map(drop));
        match read {
            Err(error) if error.spoils_one_file() => Err(Error::new(error.code(), error.to_string())
                .at(name)
                .with_hint("Nothing was written. Repair that copy first.")),
            read => read,
        }
    }

    /// Adds the last version, which follows both the head and the version at `other`.
    pub fn add_join(&mut self, tree: &Tree, label: Label, other: usize) -> Result<()> {
        let theirs = self.history.states(Some(other));
        let ours = paths_by_inode(&self.head);
        let mut moves = Vec::new();
        let mut arrivals = HashMap::default();
        for (inode, path) in paths_by_inode(&theirs) {
            if self.head.contains_key(&path) || tree.get(path.as_str()).is_none() {
                continue;
            }
            match ours.get(&inode) {
                Some(from) if tree.get(from.as_str()).is_none() => moves.push((from.clone(), path)),
                Some(_) => {}
                None => drop(arrivals.insert(path, inode)),
            }
        }
        self.add_last_version(tree, label, &moves)?;
        let other_id = self.history.records[other].id.clone();
        if let Some(join) = self.history.records.last_mut() {
            join.set_joined(Some(&other_id));
            // A file from their side stays the same file, so that its history reaches back there.
            for delta in &mut join.deltas {
                if let (Some(state), Some(inode)) = (&mut delta.after, arrivals.remove(&delta.path))
                    && state.inode.as_ref().is_some_and(|own| !ours.contains_key(own))
                {
                    Arc::make_mut(state).inode = Some(inode);
                }
            }
        }
        self.move_head(self.history.head);
        Ok(())
    }
}

fn paths_by_inode(states: &States) -> HashMap<Arc<str>, RelPath> {
    states.iter().filter_map(|(path, state)| Some((state.inode.clone()?, path.clone()))).collect()
}
