//! The entry that vouches for Sheaf's shortcuts. Once another program changes the manifest or
//! `content/`, the recorded CRCs no longer match, and the archive is read the long way.

use std::io::BufRead;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::disk::Section;
use crate::formats::container::{Member, ZipReader};
use crate::formats::jcf::history::{History, Part};
use crate::formats::jcf::layout::{CHANGES, INDEX, MANIFEST, Role};
use crate::model::{Digest, Hasher, Kind, Result, limits};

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
    /// Tells whether the ZIP's directory is as it was written.
    directory: Option<u32>,
    /// The [`seal`] of all before this entry, where all of that was known to be good.
    pub seal: Option<u32>,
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

    pub fn describes(&self, member: Option<&Member>) -> bool {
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
            directory: Some(directory_fingerprint(members)),
            seal: None,
        }
    }

    pub fn read(zip: &ZipReader) -> Option<Self> {
        serde_json::from_slice(&zip.read(zip.find(INDEX)?, limits::WHOLE_FILE_BYTES / 4).ok()?).ok()
    }

    /// Whether it still describes the archive's documents.
    pub fn is_current(&self, zip: &ZipReader) -> bool {
        self.revision <= REVISION
            && self.changes.describes(zip.find(self.changes_name()))
            && self.manifest.as_ref().is_none_or(|manifest| manifest.describes(zip.find(MANIFEST)))
    }

    pub fn vouches_for_directory(&self, zip: &ZipReader) -> bool {
        self.directory == Some(directory_fingerprint(&zip.members))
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

fn directory_fingerprint(members: &[Member]) -> u32 {
    let mut crc = crc32fast::Hasher::new();
    let mut fields = Vec::new();
    for member in members.iter().filter(|member| member.name != INDEX) {
        fields.clear();
        fields.extend(member.name.as_bytes());
        fields.extend([member.size, member.packed, member.crc.into()].map(u64::to_le_bytes).as_flattened());
        fields.extend(member.method.0.to_le_bytes());
        fields.extend([u8::from(member.encrypted), u8::from(member.kind() == Kind::Symlink)]);
        crc.update(&fields);
    }
    crc.finalize()
}

/// The CRC of a ZIP's bytes up to `end`, and of where `members` start. It shows rot in any entry
/// many times faster than unpacking them all does.
pub(crate) fn seal(zip: &ZipReader, members: &[Member], end: u64) -> Result<u32> {
    const STRETCH_BYTES: u64 = 2 << 20;
    let starts: Vec<u64> = (0..end.min(zip.length)).step_by(STRETCH_BYTES as usize).collect();
    let stretches = starts.par_iter().map(|&start| crc_of(zip, start, end.min(start + STRETCH_BYTES)));
    let mut crc = crc32fast::Hasher::new();
    for stretch in stretches.collect::<Result<Vec<_>>>()? {
        crc.combine(&stretch);
    }
    for member in members.iter().filter(|member| member.name != INDEX) {
        crc.update(&member.header_start.to_le_bytes());
    }
    Ok(crc.finalize())
}

fn crc_of(zip: &ZipReader, start: u64, end: u64) -> Result<crc32fast::Hasher> {
    let (mut crc, mut section) = (crc32fast::Hasher::new(), Section::new(&zip.file, start, end));
    while let block = section.fill_buf()?
        && !block.is_empty()
    {
        crc.update(block);
        let length = block.len();
        section.consume(length);
    }
    Ok(crc)
}

/// The seal that a whole archive has now.
pub(crate) fn seal_of(zip: &ZipReader) -> Result<Option<u32>> {
    zip.find(INDEX).map(|index| seal(zip, &zip.members, index.header_start)).transpose()
}
