use serde::Serialize;

use crate::model::{Entry, RelPath};

/// What happened to a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ChangeKind {
    /// It is new.
    Added,
    /// Its contents, kind or mode differ.
    Modified,
    /// It is gone.
    Deleted,
    /// It moved, and may have been edited too.
    Renamed,
}

/// The difference of one path between two trees.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Change {
    /// What happened.
    pub kind: ChangeKind,
    /// The newer path, or the older one of what was deleted.
    pub path: RelPath,
    /// The entry before.
    pub old: Option<Entry>,
    /// The entry after.
    pub new: Option<Entry>,
}

impl Change {
    pub(crate) fn between(old: Option<Entry>, new: Option<Entry>) -> Option<Self> {
        let (kind, path) = match (&old, &new) {
            (None, None) => return None,
            (None, Some(new)) => (ChangeKind::Added, &new.path),
            (Some(old), None) => (ChangeKind::Deleted, &old.path),
            (Some(old), Some(new)) if old.path != new.path => (ChangeKind::Renamed, &new.path),
            (Some(old), Some(new)) if old.same_as(new) => return None,
            (Some(_), Some(new)) => (ChangeKind::Modified, &new.path),
        };
        Some(Self { kind, path: path.clone(), old, new })
    }

    /// Sorts changes, and drops each folder that only came or went with what is in it.
    pub(crate) fn tidy(changes: &mut Vec<Change>) {
        let mut implied = foldhash::HashSet::default();
        for entry in changes.iter().flat_map(|change| change.old.iter().chain(&change.new)) {
            if let Some(parent) = entry.path.ancestors().next().filter(|parent| !implied.contains(*parent)) {
                implied.insert(parent.to_owned());
            }
        }
        changes.retain(|change| match (&change.old, &change.new) {
            (Some(entry), None) | (None, Some(entry)) => {
                !(entry.is_directory() && implied.contains(entry.path.as_str()))
            }
            _ => true,
        });
        changes.sort_by(|a, b| a.path.cmp(&b.path));
    }
}

/// How many paths changed, by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Counts {
    /// New paths.
    pub added: u32,
    /// Edited paths.
    pub modified: u32,
    /// Paths that are gone.
    pub deleted: u32,
    /// Moved paths.
    pub renamed: u32,
}

impl Counts {
    /// Counts a list of changes.
    pub fn of(changes: &[Change]) -> Self {
        let mut counts = Self::default();
        for change in changes {
            *match change.kind {
                ChangeKind::Added => &mut counts.added,
                ChangeKind::Modified => &mut counts.modified,
                ChangeKind::Deleted => &mut counts.deleted,
                ChangeKind::Renamed => &mut counts.renamed,
            } += 1;
        }
        counts
    }
}
