//! Finds contents by hash: in `content/`, among the blobs, or through patches and pieces.

use std::io::{self, Cursor, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use super::patch::{self, Unit};
use super::recent::{Form, Recent};
use crate::formats::container::{Member, Method, ZipReader, seek_data};
use crate::formats::jcf::deltas::{chunks, document, frame};
use crate::formats::jcf::history::Encoding;
use crate::formats::jcf::layout::Role;
use crate::model::{
    CheckedReader, Contents, Digest, Entry, Error, ErrorCode, Reader, RelPath, Result, Tree, limits,
};

/// Both texts of the largest edit, with every byte escaped. No piece that is read whole is longer.
const IN_MEMORY_BYTES: u64 = 8 * limits::TEXT_BYTES;
/// More readers of large files, one inside the other, than any chain that Sheaf writes.
const MOST_NESTED: usize = 300;

/// A patch or a piece, which gives `target` when it is applied to `base`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub target: Digest,
    pub base: Digest,
    pub member: usize,
    /// None for a patch, which is all of its member.
    pub piece: Option<PiecePlace>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PiecePlace {
    pub encoding: Encoding,
    pub offset: u64,
    pub length: u64,
}

impl Edge {
    pub fn patch(target: Digest, base: Digest, member: usize) -> Self {
        Self { target, base, member, piece: None }
    }

    fn chunks(&self) -> Option<PiecePlace> {
        self.piece.filter(|piece| piece.encoding == Encoding::Chunks)
    }
}

/// A good copy, outside the archive, of contents that it has lost.
pub(crate) struct Spare {
    pub tree: Tree,
    pub entry: Entry,
}

#[derive(Clone)]
pub(crate) enum Source {
    Empty,
    Whole(usize),
    Derived(Arc<Edge>),
    Spare(Arc<Spare>),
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
    /// Every patch and piece, whether or not its base is there.
    pub edges: Vec<Edge>,
    /// The members that are known to be damaged.
    pub damaged: HashSet<usize>,
    /// The pieces that are, by their member and offset.
    pub broken_pieces: HashSet<(usize, u64)>,
    recent: Mutex<Recent>,
}

impl Store {
    pub fn new(zip: ZipReader) -> Self {
        let mut sources = HashMap::default();
        for (index, member) in zip.members.iter().enumerate() {
            sources.extend(Role::of(&member.name).blob().map(|hash| (hash, Source::Whole(index))));
        }
        sources.entry(Digest::of(&[])).or_insert(Source::Empty);
        Self {
            zip,
            sources,
            content: HashMap::default(),
            encrypted: HashSet::default(),
            edges: Vec::new(),
            damaged: HashSet::default(),
            broken_pieces: HashSet::default(),
            recent: Mutex::default(),
        }
    }

    pub fn add_content(&mut self, path: RelPath, member: usize, hash: Option<Digest>) {
        self.sources.extend(hash.map(|hash| (hash, Source::Whole(member))));
        self.content.insert(path, ContentFile { member, hash });
    }

    pub fn has(&self, hash: &Digest) -> bool {
        self.sources.contains_key(hash)
    }

    /// Whether these contents are had, and not through the piece at this place.
    pub fn has_without(&self, hash: Digest, member: usize, offset: u64) -> bool {
        match self.sources.get(&hash) {
            Some(Source::Derived(edge)) => {
                edge.member != member || edge.piece.is_some_and(|piece| piece.offset != offset)
            }
            source => source.is_some(),
        }
    }

    /// The index of the member that holds these contents as they are.
    pub fn whole_index(&self, hash: &Digest) -> Option<usize> {
        if let Source::Whole(member) = self.sources.get(hash)? { Some(*member) } else { None }
    }

    pub fn whole(&self, hash: &Digest) -> Option<&Member> {
        self.zip.members.get(self.whole_index(hash)?)
    }

    pub fn read_patch(&self, member: usize) -> Result<Vec<u8>> {
        self.zip.read(&self.zip.members[member], IN_MEMORY_BYTES)
    }

    /// A piece's bytes, whatever the state of the rest of its pack.
    pub fn open_piece(&self, member: usize, offset: u64, length: u64) -> Result<Reader<'_>> {
        let pack = &self.zip.members[member];
        if offset.saturating_add(length) > pack.size {
            return Err(Error::damaged(format!("{} is shorter than the manifest says", pack.name)));
        }
        if pack.method == Method::STORED {
            let mut section = self.zip.section().reading_at_most(length.clamp(512, 32 << 10));
            seek_data(&mut section, pack)?;
            section.move_to(section.position().saturating_add(offset));
            return Ok(Box::new(section.take(length)));
        }
        // A ZIP program has packed it anew.
        let mut stream = self.zip.stream(pack)?;
        io::copy(&mut stream.by_ref().take(offset), &mut io::sink())?;
        Ok(Box::new(stream.take(length)))
    }

    /// Contents in memory, proved by their hash.
    pub fn text(&self, hash: Digest) -> Result<Vec<u8>> {
        self.rebuild(hash, 0)
    }

    pub fn stream(&self, hash: Digest) -> Result<Reader<'_>> {
        Ok(match self.in_memory_edge(&hash) {
            Some(_) => Box::new(Cursor::new(self.rebuild(hash, 0)?)),
            None => Box::new(CheckedReader::new(self.unproved(hash, 0)?, hash)),
        })
    }

    fn in_memory_edge(&self, hash: &Digest) -> Option<&Edge> {
        match self.sources.get(hash)? {
            Source::Derived(edge) if edge.chunks().is_none() => Some(edge),
            _ => None,
        }
    }

    fn unproved(&self, hash: Digest, nested: usize) -> Result<Reader<'_>> {
        if nested > MOST_NESTED {
            return Err(Error::new(ErrorCode::TooLarge, "is stored as too long a chain of differences"));
        }
        match self.sources.get(&hash).ok_or_else(missing)? {
            Source::Empty => Ok(Box::new(io::empty())),
            Source::Whole(member) => self.zip.stream(&self.zip.members[*member]),
            Source::Spare(spare) => spare.tree.open(&spare.entry),
            Source::Derived(edge) => {
                let Some(piece) = edge.chunks() else {
                    return Ok(Box::new(Cursor::new(self.rebuild(hash, nested + 1)?)));
                };
                let difference = self.open_piece(edge.member, piece.offset, piece.length)?;
                Ok(Box::new(chunks::Applied::new(self.unproved(edge.base, nested + 1)?, difference)))
            }
        }
    }

    fn recent(&self) -> MutexGuard<'_, Recent> {
        self.recent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn rebuild(&self, hash: Digest, nested: usize) -> Result<Vec<u8>> {
        let (mut chain, mut at) = (Vec::new(), hash);
        let mut form = loop {
            if let Some(form) = self.recent().get(&at) {
                break form;
            }
            let Some(edge) = self.in_memory_edge(&at) else {
                break Form::Plain(Arc::new(read_bounded(self.unproved(at, nested)?)?));
            };
            chain.push(edge);
            at = edge.base;
        };
        for edge in chain.into_iter().rev() {
            form = self.apply(edge, &form)?;
        }
        let bytes = form.plain()?;
        if Digest::of(&bytes) != hash {
            return Err(Error::damaged("the stored contents do not match their SHA-256"));
        }
        self.recent().add(hash, form);
        Ok(Arc::unwrap_or_clone(bytes))
    }

    fn apply(&self, edge: &Edge, base: &Form) -> Result<Form> {
        let Some(piece) = edge.piece else { return self.apply_patch(edge, &base.plain()?) };
        let packed = read_bounded(self.open_piece(edge.member, piece.offset, piece.length)?)?;
        Ok(if piece.encoding == Encoding::Document {
            Form::Opened(Arc::new(frame::decompress(&packed, &base.opened(), document::OPENED_BYTES)?))
        } else {
            Form::Plain(Arc::new(frame::decompress(&packed, &base.plain()?, IN_MEMORY_BYTES)?))
        })
    }

    /// Only the hash tells in which unit the patch counts.
    fn apply_patch(&self, edge: &Edge, base: &[u8]) -> Result<Form> {
        let patch = self.read_patch(edge.member)?;
        let mut results = Unit::ALL.iter().filter_map(|&unit| patch::apply(&patch, base, unit));
        let Some(text) = results.find(|result| Digest::of(result) == edge.target) else {
            let name = &self.zip.members[edge.member].name;
            return Err(Error::damaged(format!("the patch {name} does not give the recorded text")));
        };
        Ok(Form::Plain(Arc::new(text)))
    }
}

fn read_bounded(reader: Reader<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(IN_MEMORY_BYTES + 1).read_to_end(&mut bytes)? as u64 > IN_MEMORY_BYTES {
        return Err(Error::new(ErrorCode::TooLarge, "is too large to hold in memory"));
    }
    Ok(bytes)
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
            Some(file) if file.hash == Some(hash) && !self.damaged.contains(&file.member) => {
                Ok(Box::new(CheckedReader::new(self.zip.stream(&self.zip.members[file.member])?, hash)))
            }
            _ => self.stream(hash),
        }
    }
}
