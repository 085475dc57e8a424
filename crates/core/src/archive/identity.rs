//! Tells archives and their versions apart by what is inside them, whatever their files are called.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::formats::jcf::History;
use crate::model::{Digest, Hasher};

/// Every format has a time, a digest or the checksums of its files this near to one of its ends.
const END_BYTES: u64 = 64 << 10;

/// A short digest that stands for a version or an archive, and gives away nothing of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Mark(u64);

impl Mark {
    pub fn of(text: &str) -> Self {
        Self::from(Digest::of(text.as_bytes()))
    }

    /// The time counts too, since some programs number their versions.
    pub(super) fn of_version(id: &str, timestamp: &str) -> Self {
        Self::of(&format!("{id} {timestamp}"))
    }

    /// A file of a format without history. It keeps its mark when it is moved to its numbered name.
    pub(super) fn of_file(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let length = file.metadata()?.len();
        let mut hasher = Hasher::default();
        hasher.update(&length.to_le_bytes());
        for start in [0, length.saturating_sub(END_BYTES)] {
            file.seek(SeekFrom::Start(start))?;
            io::copy(&mut file.by_ref().take(END_BYTES), &mut hasher)?;
        }
        Ok(Self::from(hasher.finish()))
    }
}

impl From<Digest> for Mark {
    fn from(digest: Digest) -> Self {
        Self(digest.0.first_chunk().map_or(0, |start| u64::from_be_bytes(*start)))
    }
}

impl std::fmt::Display for Mark {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:016x}", self.0)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Identity {
    /// The same in every copy of a JCF that Sheaf began, even once they share no version.
    pub lineage: Option<Mark>,
    /// In the order of the timeline.
    pub versions: Vec<Mark>,
    pub head: Option<Mark>,
}

impl Identity {
    pub fn of_history(history: &History) -> Self {
        let text = |name| history.metadata.get(name).and_then(|value| value.as_str());
        let is_sheafs = text("application").is_some_and(|name| name.starts_with("Sheaf"));
        let records = history.records.iter();
        let versions: Vec<Mark> =
            records.map(|record| Mark::of_version(&record.id, &record.label.timestamp())).collect();
        Self {
            lineage: text("created_at").filter(|_| is_sheafs).map(Mark::of),
            head: history.head.map(|head| versions[head]),
            versions,
        }
    }

    /// Whether both are states of one archive.
    pub fn is_related_to(&self, other: &Self) -> bool {
        let ours: foldhash::HashSet<&Mark> = self.versions.iter().collect();
        (self.lineage.is_some() && self.lineage == other.lineage)
            || other.versions.iter().any(|mark| ours.contains(mark))
            || self == other
    }

    pub fn index_of(&self, version: Mark) -> Option<usize> {
        self.versions.iter().rposition(|&mark| mark == version)
    }

    /// The identity once a version has been added, which becomes the head.
    pub fn with_head(mut self, version: Mark) -> Self {
        self.versions.push(version);
        self.head = Some(version);
        self
    }
}
