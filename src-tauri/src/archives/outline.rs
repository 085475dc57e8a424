//! A tree arranged for browsing: folders first, each with the size of all that is in it.

use std::collections::{HashMap, HashSet};

use serde::Serialize;
use sheaf_core::{Entry, Kind, Tree};
use ts_rs::TS;

use super::order::path_key;

#[derive(Serialize, TS)]
pub struct FileRow {
    entry: Entry,
    depth: usize,
    /// For a folder, of all that is in it.
    bytes: u64,
}

pub struct Outline {
    tree: Tree,
    /// Entries' indexes by the index of their folder; `None` is the top.
    children: HashMap<Option<usize>, Vec<usize>>,
    bytes: Vec<u64>,
}

impl Outline {
    pub fn of(tree: Tree) -> Self {
        let entries = tree.entries();
        let folders: HashMap<&str, usize> = (entries.iter().enumerate())
            .filter(|(_, entry)| entry.kind == Kind::Directory)
            .map(|(index, entry)| (entry.path.as_str(), index))
            .collect();
        let mut children: HashMap<_, Vec<_>> = HashMap::new();
        let mut bytes: Vec<u64> =
            entries.iter().map(|entry| if entry.kind == Kind::File { entry.size } else { 0 }).collect();
        // Backwards, so that a folder's size is complete before it is added to its parent's.
        for (index, entry) in entries.iter().enumerate().rev() {
            let parent =
                entry.path.as_str().rsplit_once('/').and_then(|(folder, _)| folders.get(folder)).copied();
            if let Some(parent) = parent {
                bytes[parent] = bytes[parent].saturating_add(bytes[index]);
            }
            children.entry(parent).or_default().push(index);
        }
        for siblings in children.values_mut() {
            siblings.sort_by_cached_key(|index| {
                let entry = &entries[*index];
                path_key(entry.path.name(), entry.kind == Kind::Directory)
            });
        }
        Self { tree, children, bytes }
    }

    pub fn files_in(&self, folder: &str) -> Vec<String> {
        let entries = self.tree.entries();
        let index = entries.binary_search_by(|entry| entry.path.as_str().cmp(folder)).ok();
        let children = self.children.get(&index).filter(|_| index.is_some() || folder.is_empty());
        let inside = children.into_iter().flatten().map(|child| &entries[*child]);
        inside.filter(|entry| entry.kind == Kind::File).map(|entry| entry.path.to_string()).collect()
    }

    /// The entries on show, in order: those in open folders, or with a filter every file that matches.
    pub fn visible(&self, expanded: Option<&HashSet<String>>, filter: &str) -> Vec<usize> {
        let entries = self.tree.entries();
        if !filter.is_empty() {
            let filter = filter.to_lowercase();
            let matches = |entry: &Entry| {
                entry.kind != Kind::Directory && entry.path.as_str().to_lowercase().contains(&filter)
            };
            return self.visible(None, "").into_iter().filter(|index| matches(&entries[*index])).collect();
        }
        let inside = |folder| self.children.get(&folder).into_iter().flatten().rev().copied();
        let (mut visible, mut pending) = (Vec::new(), inside(None).collect::<Vec<_>>());
        while let Some(index) = pending.pop() {
            visible.push(index);
            if expanded.is_none_or(|open| open.contains(self.path(index))) {
                pending.extend(inside(Some(index)));
            }
        }
        visible
    }

    pub fn path(&self, index: usize) -> &str {
        self.tree.entries()[index].path.as_str()
    }

    pub fn row(&self, index: usize) -> FileRow {
        let entry = self.tree.entries()[index].clone();
        FileRow { entry, depth: self.path(index).matches('/').count(), bytes: self.bytes[index] }
    }
}
