//! The entry that vouches for Sheaf's shortcuts. Once another program changes the manifest or
//! `content/`, the recorded CRCs no longer match, and the archive is read the long way.

use serde::{Deserialize, Serialize};

use crate::formats::container::{Member, ZipReader};
use crate::formats::jcf::history::{History, Part};
use crate::formats::jcf::layout::{CHANGES, INDEX, MANIFEST, Role};
use crate::model::{Digest, Hasher, limits};

/// Raised whenever a reused part of the full manifest would no longer be what this release prints.
const REVISION: u32 = 2;

#[derive(Serialize, Deserialize)]
pub(crate) struct Index {
    revision: u32,
    /// That of the manifest, which the list of changes beside it does not tell.
    #[serde(rename = "formatVersion")]
    pub format_version: Option<String>,
    pub changes: Indexed,
    /// Absent in a compact archive, where the list of changes is the manifest.
    pub manifest: Option<Indexed>,
    content: Digest,
}

/// One document, and where each version's part lies in it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Indexed {
    crc: u32,
    size: u64,
    pub parts: Vec<Part>,
}

impl Indexed {
    pub fn of(member: Option<&Member>, parts: Vec<Part>) -> Self {
        let (crc, size) = member.map_or((0, 0), |member| (member.crc, member.size));
        Self { crc, size, parts }
    }

    fn describes(&self, member: Option<&Member>) -> bool {
        member.is_some_and(|member| (member.crc, member.size) == (self.crc, self.size))
    }
}

impl Index {
    pub fn new(history: &History, changes: Indexed, manifest: Option<Indexed>, members: &[Member]) -> Self {
        Self {
            revision: REVISION,
            format_version: Some(history.format_version.clone()),
            changes,
            manifest,
            content: content_fingerprint(members),
        }
    }

    /// The archive's index, if it still describes the archive's documents.
    pub fn trusted(zip: &ZipReader) -> Option<Self> {
        let index: Self =
            serde_json::from_slice(&zip.read(zip.find(INDEX)?, limits::WHOLE_FILE_BYTES / 4).ok()?).ok()?;
        let current = index.revision <= REVISION
            && index.changes.describes(zip.find(index.changes_name()))
            && index.manifest.as_ref().is_none_or(|manifest| manifest.describes(zip.find(MANIFEST)));
        current.then_some(index)
    }

    /// The parts of the full manifest that a save may copy.
    pub fn manifest_parts(&self) -> &[Part] {
        match &self.manifest {
            Some(manifest) if self.revision == REVISION => &manifest.parts,
            _ => &[],
        }
    }

    pub fn changes_name(&self) -> &'static str {
        if self.manifest.is_some() { CHANGES } else { MANIFEST }
    }

    /// Whether `content/` is as Sheaf wrote it, and so holds the head version.
    pub fn vouches_for_content(&self, zip: &ZipReader) -> bool {
        self.content == content_fingerprint(&zip.members)
    }
}

fn content_fingerprint(members: &[Member]) -> Digest {
    let mut hasher = Hasher::default();
    for member in members.iter().filter(|member| Role::of(&member.name) == Role::Content) {
        hasher.update(member.name.as_bytes());
        hasher.update([0, member.size, member.crc.into()].map(u64::to_le_bytes).as_flattened());
    }
    hasher.finish()
}
