//! The names of a JCF's entries.

use std::io::Read;

use crate::formats::container::ZipReader;
use crate::model::{Digest, RelPath};

pub(crate) const MIMETYPE: &str = "mimetype";
pub(crate) const MEDIA_TYPE: &[u8] = b"application/x-jcf";
pub(crate) const MANIFEST: &str = "manifest.json";
/// Where Kamaros keeps its manifest, or a copy of it.
pub(crate) const STORE_MANIFEST: &str = ".store/manifest.json";
pub(crate) const CHANGES: &str = ".store/sheaf/changes.json";
pub(crate) const INDEX: &str = ".store/sheaf/index.json";
pub(crate) const AWAITED: &str = ".store/sheaf/awaited.json";
/// Each is followed by the SHA-256 of a list of versions.
pub(crate) const LIST: &str = ".store/history/list-";
pub(crate) const LIST_COPY: &str = ".store/history/copy-";
const PACK: &str = ".store/history/pack-";
pub(crate) const CONTENT: &str = "content/";
pub(crate) const BLOBS: &str = ".store/blobs/";
pub(crate) const DELTAS: &str = ".store/deltas/";

/// What an entry is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The manifest, its helpers, and the folders that a ZIP program adds.
    Structure,
    Content,
    Blob(Digest),
    Delta,
    Pack,
    Unknown,
}

impl Role {
    pub fn of(name: &str) -> Self {
        match name {
            MIMETYPE | MANIFEST | STORE_MANIFEST | CHANGES | INDEX | AWAITED => Self::Structure,
            "" | CONTENT | BLOBS | DELTAS | ".store/" | ".store/sheaf/" | ".store/history/" => {
                Self::Structure
            }
            _ if name.starts_with(CONTENT) => Self::Content,
            _ if name.starts_with(DELTAS) => Self::Delta,
            _ if name.starts_with(PACK) => Self::Pack,
            _ if name.starts_with(LIST) || name.starts_with(LIST_COPY) => Self::Structure,
            _ => name.strip_prefix(BLOBS).and_then(Digest::parse).map_or(Self::Unknown, Self::Blob),
        }
    }

    pub fn blob(self) -> Option<Digest> {
        if let Self::Blob(hash) = self { Some(hash) } else { None }
    }
}

pub(crate) fn pack_name(number: u32) -> String {
    format!("{PACK}{number}")
}

pub(crate) fn path_hash(path: &RelPath) -> String {
    hex::encode(&Digest::of(path.as_str().as_bytes()).0[..8])
}

/// The patch that turns the text at `newer_path` back into its text in the parent version.
pub(crate) fn patch_name(parent_id: &str, newer_path: &RelPath) -> String {
    format!("{DELTAS}{parent_id}_{}.patch", path_hash(newer_path))
}

/// Whether a version's id, which another program may have chosen, is harmless in an entry's name.
pub(crate) fn fits_in_a_name(id: &str) -> bool {
    id.len() <= 128 && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}

/// Whether a ZIP is a JCF. One that was unzipped and zipped again inside a folder loses that folder here.
pub(crate) fn is_jcf(zip: &mut ZipReader) -> bool {
    let in_outer_folder = zip.members.iter().find_map(|member| {
        let (folder, rest) = member.name.split_once('/')?;
        matches!(rest, MANIFEST | STORE_MANIFEST).then(|| format!("{folder}/"))
    });
    let Some(root) =
        [Some(String::new()), in_outer_folder].into_iter().flatten().find(|root| has_marks(zip, root))
    else {
        return false;
    };
    if !root.is_empty() {
        let is_beside = |name: &str| !name.starts_with(&root) && !name.starts_with("__MACOSX/");
        if zip.members.iter().any(|member| is_beside(&member.name)) {
            return false;
        }
        zip.members.retain(|member| member.name.starts_with(&root));
        zip.members.iter_mut().for_each(|member| member.name = member.name.split_off(root.len()));
    }
    true
}

fn has_marks(zip: &ZipReader, root: &str) -> bool {
    let member = |name| zip.members.iter().find(|member| member.name.strip_prefix(root) == Some(name));
    let start_of = |name| {
        let mut start = Vec::new();
        let _ = zip.stream(member(name)?).ok()?.take(64 << 10).read_to_end(&mut start);
        Some(start)
    };
    let names_a_history = |start: Vec<u8>| {
        [
            "\"versionHistory\"",
            "\"version_history\"",
            "\"fileMap\"",
            "\"file_map\"",
            "\"versionChanges\"",
            "\"versionLists\"",
        ]
        .iter()
        .any(|key| memchr::memmem::find(&start, key.as_bytes()).is_some())
    };
    start_of(MIMETYPE).is_some_and(|text| text.trim_ascii() == MEDIA_TYPE)
        || member(INDEX).is_some()
        || [MANIFEST, STORE_MANIFEST].into_iter().filter_map(start_of).any(names_a_history)
}
