use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;

use super::{Digest, RelPath};

/// What an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A regular file.
    File,
    /// A folder.
    Directory,
    /// A symbolic link.
    Symlink,
    /// A pipe, socket or device.
    Other,
}

/// Which sort of [`Kind::Other`] an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    Socket,
    Pipe,
    BlockDevice,
    CharacterDevice,
}

/// Who owns an entry, as far as its source says.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Owner {
    pub uid: Option<u32>,
    pub gid: Option<u32>,
    pub user: Option<String>,
    pub group: Option<String>,
}

/// What a bundle's index says of a file, which cannot be worked out without its contents.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Indexed {
    pub language: Option<String>,
    pub md5: Option<String>,
    pub lines: Option<u64>,
    pub stored_size: Option<u64>,
}

/// One file, folder or link of a tree.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Entry {
    /// Where it is in the tree.
    pub path: RelPath,
    /// What it is.
    #[serde(rename = "type")]
    pub kind: Kind,
    /// A file's length in bytes.
    pub size: u64,
    /// Unix permission bits, where the source has them.
    pub mode: Option<u32>,
    /// Where a link points.
    pub target: Option<String>,
    #[cfg_attr(feature = "ts", ts(type = "string | null"))]
    pub(crate) modified: Option<Timestamp>,
    /// The SHA-256 of a file's bytes, where it is known without reading them.
    #[cfg_attr(feature = "ts", ts(type = "string | null"))]
    pub(crate) hash: Option<Digest>,
    #[cfg_attr(
        feature = "ts",
        ts(
            type = "{ uid: number | null, gid: number | null, user: string | null, group: string | null } | null"
        )
    )]
    pub(crate) owner: Option<Arc<Owner>>,
    #[serde(skip)]
    pub(crate) special: Option<Special>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(skip))]
    pub(crate) indexed: Option<Box<Indexed>>,
}

impl Entry {
    /// An entry of which nothing more is known.
    pub(crate) fn new(path: RelPath, kind: Kind) -> Self {
        Self {
            path,
            kind,
            size: 0,
            mode: None,
            target: None,
            modified: None,
            hash: None,
            owner: None,
            special: None,
            indexed: None,
        }
    }

    /// When it was last changed, where the source says.
    pub fn modified(&self) -> Option<std::time::SystemTime> {
        self.modified.and_then(|time| time.try_into().ok())
    }

    pub(crate) fn is_file(&self) -> bool {
        self.kind == Kind::File
    }

    pub(crate) fn is_directory(&self) -> bool {
        self.kind == Kind::Directory
    }

    /// Whether both hold the same, judged by size and time where a hash is unknown.
    pub(crate) fn same_contents(&self, other: &Entry) -> bool {
        let second =
            |entry: &Entry| entry.modified.map(|time| time.as_nanosecond().div_euclid(1_000_000_000));
        self.kind == other.kind
            && match (self.kind, self.hash, other.hash) {
                (Kind::File, Some(ours), Some(theirs)) => ours == theirs,
                (Kind::File, ..) => {
                    self.size == other.size && second(self).is_some() && second(self) == second(other)
                }
                (Kind::Symlink, ..) => {
                    self.target == other.target || self.target.is_none() || other.target.is_none()
                }
                _ => true,
            }
    }

    /// Whether a user would see no change; a new time alone is none.
    pub(crate) fn same_as(&self, other: &Entry) -> bool {
        let modes_differ =
            self.kind != Kind::Symlink && self.mode.zip(other.mode).is_some_and(|(a, b)| a != b);
        self.same_contents(other) && !modes_differ
    }
}
