//! What a folder held when it was last saved or restored: a version, and how it differed from that.
//!
//! Whatever differs from this in the folder is its user's doing. Whatever differs from it in the
//! archive is someone else's, and a save must not undo it.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::archive::Mark;
use crate::model::{Digest, Entry, Kind, NoContents, RelPath, Result, Tree, side_by_side};

/// Why something that the archive has could not be put in the folder.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Obstacle {
    Disk,
    Rules,
}

/// What the folder had at a path where the version has something else.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Had {
    Nothing,
    NoRoom(Obstacle),
    File { size: u64, hash: Option<Digest>, mode: Option<u32>, modified: Option<Timestamp> },
    Folder { mode: Option<u32> },
    Link { target: Option<String> },
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Baseline {
    /// None for an archive that had no version.
    pub version: Option<Mark>,
    /// By the marks of their paths.
    differences: BTreeMap<String, Had>,
}

fn key(path: &RelPath) -> String {
    Mark::of(path.as_str()).to_string()
}

impl Had {
    fn of(entry: Option<&Entry>) -> Self {
        let Some(entry) = entry else { return Self::Nothing };
        let Entry { size, hash, mode, modified, .. } = *entry;
        match entry.kind {
            Kind::File => Self::File { size, hash, mode, modified },
            Kind::Directory => Self::Folder { mode },
            Kind::Symlink => Self::Link { target: entry.target.clone() },
            Kind::Other => Self::Nothing,
        }
    }

    fn entry(&self, path: &RelPath) -> Option<Entry> {
        let plain = |kind| Entry::new(path.clone(), kind);
        match self.clone() {
            Self::Nothing | Self::NoRoom(_) => None,
            Self::File { size, hash, mode, modified } => {
                Some(Entry { size, hash, mode, modified, ..plain(Kind::File) })
            }
            Self::Folder { mode } => Some(Entry { mode, ..plain(Kind::Directory) }),
            Self::Link { target } => Some(Entry { target, ..plain(Kind::Symlink) }),
        }
    }
}

impl Baseline {
    /// A folder that equals a version.
    pub fn at(version: Option<Mark>) -> Self {
        Self { version, differences: BTreeMap::new() }
    }

    /// A folder that holds `folder`, while the version holds `tree`.
    pub fn of(folder: &Tree, version: Option<Mark>, tree: &Tree) -> Self {
        let mut differences = BTreeMap::new();
        for (had, saved) in side_by_side(folder, tree) {
            let is_same = had.zip(saved).is_some_and(|(had, saved)| had.same_as(saved));
            if let Some(entry) = had.or(saved).filter(|_| !is_same) {
                differences.insert(key(&entry.path), Had::of(had));
            }
        }
        Self { version, differences }
    }

    /// The same folder, told against another version. `matched` is the tree of the present one.
    pub fn moved(&self, matched: &Tree, version: Option<Mark>, tree: &Tree) -> Self {
        let mut moved = Self::of(matched, version, tree);
        moved.differences.extend(self.differences.clone());
        moved
    }

    pub fn is_exact(&self) -> bool {
        self.differences.is_empty()
    }

    pub fn note_obstacle(&mut self, path: &RelPath, obstacle: Obstacle) {
        self.differences.insert(key(path), Had::NoRoom(obstacle));
    }

    /// Keeps what an earlier baseline knew of why things are absent.
    pub fn keep_obstacles_of(&mut self, earlier: &Self) {
        for (key, had) in self.differences.iter_mut().filter(|(_, had)| **had == Had::Nothing) {
            if let Some(obstacle @ Had::NoRoom(_)) = earlier.differences.get(key) {
                *had = obstacle.clone();
            }
        }
    }

    pub fn obstacle_at(&self, path: &RelPath) -> Option<Obstacle> {
        match self.differences.get(&key(path))? {
            Had::NoRoom(obstacle) => Some(*obstacle),
            _ => None,
        }
    }

    /// The folder as it was, without contents. A path that only the folder had is recognised among
    /// `others`; one that is in none of them is gone on both sides, and no longer matters.
    pub fn tree(&self, version: &Tree, others: [&Tree; 2]) -> Result<Tree> {
        if self.is_exact() {
            return Ok(version.clone());
        }
        let mut entries = BTreeMap::new();
        for entry in version.entries().iter().chain(others.iter().flat_map(|tree| tree.entries())) {
            if entries.contains_key(&entry.path) {
                continue;
            }
            let had = match self.differences.get(&key(&entry.path)) {
                Some(had) => had.entry(&entry.path),
                None => version.get(entry.path.as_str()).cloned(),
            };
            entries.insert(entry.path.clone(), had);
        }
        let is_folder =
            |path: &str| entries.get(path).is_some_and(|had| had.as_ref().is_some_and(Entry::is_directory));
        let reachable = entries.values().flatten().filter(|entry| entry.path.ancestors().all(is_folder));
        Tree::new(reachable.cloned().collect(), Arc::new(NoContents))
    }
}
