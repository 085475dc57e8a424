//! Finds contents by hash: in `content/`, then among the blobs, then through patches.

use std::collections::VecDeque;
use std::io::Cursor;

use foldhash::{HashMap, HashSet};

use super::patch::{self, Unit};
use crate::formats::container::{Member, ZipReader};
use crate::formats::jcf::layout::Role;
use crate::model::{
    CheckedReader, Contents, Digest, Entry, Error, ErrorCode, Reader, RelPath, Result, limits,
};

/// Both texts of the largest edit, with every byte escaped.
const PATCH_BYTES: u64 = 8 * limits::TEXT_BYTES;

/// A patch that gives `target` when it is applied to `base`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub target: Digest,
    pub base: Digest,
    pub member: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Source {
    Empty,
    Whole(usize),
    Patched { base: Digest, member: usize },
}

/// A file of `content/`.
#[derive(Clone, Copy)]
pub(crate) struct ContentFile {
    pub member: usize,
    pub hash: Option<Digest>,
}

pub(crate) struct Store {
    pub zip: ZipReader,
    pub sources: HashMap<Digest, Source>,
    pub content: HashMap<RelPath, ContentFile>,
    pub encrypted: HashSet<RelPath>,
}

impl Store {
    pub fn new(zip: ZipReader) -> Self {
        let blobs =
            zip.members.iter().enumerate().filter_map(|(index, member)| match Role::of(&member.name) {
                Role::Blob(hash) => Some((hash, Source::Whole(index))),
                _ => None,
            });
        let sources = [(Digest::of(&[]), Source::Empty)].into_iter().chain(blobs).collect();
        Self { zip, sources, content: HashMap::default(), encrypted: HashSet::default() }
    }

    pub fn add_content(&mut self, path: RelPath, member: usize, hash: Option<Digest>) {
        self.sources.extend(hash.map(|hash| (hash, Source::Whole(member))));
        self.content.insert(path, ContentFile { member, hash });
    }

    /// Adds what the patches lead to, each by its shortest chain.
    pub fn add_edges(&mut self, edges: &[Edge]) {
        let mut by_base: HashMap<Digest, Vec<&Edge>> = HashMap::default();
        edges.iter().for_each(|edge| by_base.entry(edge.base).or_default().push(edge));
        let mut reached: VecDeque<Digest> = by_base.keys().copied().filter(|base| self.has(base)).collect();
        while let Some(base) = reached.pop_front() {
            for edge in by_base.remove(&base).unwrap_or_default() {
                if !self.has(&edge.target) {
                    self.sources.insert(edge.target, Source::Patched { base, member: edge.member });
                    reached.push_back(edge.target);
                }
            }
        }
    }

    pub fn has(&self, hash: &Digest) -> bool {
        self.sources.contains_key(hash)
    }

    /// The member that holds these contents as they are.
    pub fn whole(&self, hash: &Digest) -> Option<&Member> {
        if let Source::Whole(member) = self.sources.get(hash)? { self.zip.members.get(*member) } else { None }
    }

    pub fn read_patch(&self, member: usize) -> Result<Vec<u8>> {
        self.zip.read(&self.zip.members[member], PATCH_BYTES)
    }

    /// Rebuilds a text, proving every step by its hash.
    pub fn text(&self, hash: Digest) -> Result<Vec<u8>> {
        let (mut chain, mut at) = (Vec::new(), hash);
        let mut text = loop {
            match *self.sources.get(&at).ok_or_else(missing)? {
                Source::Empty => break Vec::new(),
                Source::Whole(member) => break self.zip.read(&self.zip.members[member], PATCH_BYTES)?,
                Source::Patched { base, member } => chain.push((std::mem::replace(&mut at, base), member)),
            }
        };
        if chain.is_empty() && Digest::of(&text) != hash {
            return Err(Error::damaged("the stored contents do not match their SHA-256"));
        }
        for (target, member) in chain.into_iter().rev() {
            let patch = self.read_patch(member)?;
            let mut results = Unit::ALL.iter().filter_map(|&unit| patch::apply(&patch, &text, unit));
            text = results.find(|result| Digest::of(result) == target).ok_or_else(|| {
                Error::damaged(format!(
                    "the patch {} does not give the recorded text",
                    self.zip.members[member].name
                ))
            })?;
        }
        Ok(text)
    }

    pub fn stream(&self, hash: Digest) -> Result<Reader<'_>> {
        Ok(match self.whole(&hash) {
            Some(member) => Box::new(CheckedReader::new(self.zip.stream(member)?, hash)),
            None => Box::new(Cursor::new(self.text(hash)?)),
        })
    }
}

pub(crate) fn missing() -> Error {
    Error::new(ErrorCode::MissingContents, "its contents are not in the archive")
}

impl Contents for Store {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        if self.encrypted.contains(&entry.path) {
            return Err(Error::new(ErrorCode::Encrypted, "is encrypted, which Sheaf cannot read")
                .with_hint("Decrypt it with the program that wrote the archive."));
        }
        let hash = entry.hash.ok_or_else(missing)?;
        match self.content.get(&entry.path) {
            // Its own member first, so that one damaged copy does not spoil its twins.
            Some(&ContentFile { member, hash: Some(held) }) if held == hash => {
                Ok(Box::new(CheckedReader::new(self.zip.stream(&self.zip.members[member])?, hash)))
            }
            _ => self.stream(hash),
        }
    }
}
