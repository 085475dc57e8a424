//! A file in a bucket: pieces, an index of them that is a piece too, and a pointer to the index.

use std::io::{self, Read};

use fastcdc::v2020::{ChunkData, StreamCDC};
use serde::{Deserialize, Serialize};

use super::client::Bucket;
use crate::model::{Digest, Error, ErrorCode, Result};

pub(super) const POINTER: &str = "pointer.json";
pub(super) const PIECES: &str = "pieces";
pub(super) const FORMAT: u32 = 1;

const SMALLEST_PIECE: usize = 128 << 10;
const USUAL_PIECE: usize = 512 << 10;
const LARGEST_PIECE: usize = 2 << 20;
const LARGEST_POINTER: usize = 64 << 10;
/// Enough for a file of about a terabyte.
const LARGEST_INDEX: usize = 256 << 20;
/// How often a reader starts again because a writer has replaced what it was reading.
pub(super) const ATTEMPTS: usize = 10;

/// Cuts where the contents say, so that bytes which have only moved give the same pieces.
pub(super) fn cut(source: impl Read) -> impl Iterator<Item = Result<ChunkData>> {
    let chunks = StreamCDC::new(source, SMALLEST_PIECE, USUAL_PIECE, LARGEST_PIECE);
    chunks.map(|chunk| Ok(chunk.map_err(io::Error::from)?))
}

/// An object that never changes: one zstd frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Piece {
    /// That of the pointer for which it was first sent.
    pub generation: u64,
    /// Of the bytes before they were packed.
    pub hash: Digest,
    pub size: usize,
    pub packed: u64,
}

pub(super) fn piece_name(generation: u64, hash: Digest) -> String {
    format!("{PIECES}/{generation}-{hash}")
}

/// Nothing for a name that is not a piece's.
pub(super) fn generation_of(name: &str) -> Option<u64> {
    let (generation, hash) = name.strip_prefix(PIECES)?.strip_prefix('/')?.split_once('-')?;
    Digest::parse(hash).and(generation.parse().ok())
}

pub(super) fn damaged(bucket: &Bucket, fault: &str) -> Error {
    Error::damaged(format!("the copy is damaged: {fault}"))
        .at(bucket.address.short())
        .with_hint("Make a new second copy in another folder of the bucket.")
}

impl Piece {
    pub fn name(&self) -> String {
        piece_name(self.generation, self.hash)
    }

    /// Its bytes, proved by their hash.
    pub fn read(&self, bucket: &Bucket) -> Result<Vec<u8>> {
        let name = self.name();
        let size = self.size.min(LARGEST_INDEX);
        let found = bucket.get(&name, zstd::zstd_safe::compress_bound(size))?;
        let found = found.ok_or_else(|| damaged(bucket, &format!("{name} is missing")))?;
        match zstd::bulk::decompress(&found.bytes, size) {
            Ok(bytes) if bytes.len() == self.size && Digest::of(&bytes) == self.hash => Ok(bytes),
            _ => Err(damaged(bucket, &format!("{name} does not match its hash"))),
        }
    }
}

/// The one object that is ever replaced.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Pointer {
    pub format: u32,
    /// One more than that of the pointer that it replaced.
    pub generation: u64,
    pub index: Piece,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Index {
    /// What the writer says of the file, so that others need not fetch it to know.
    pub about: serde_json::Value,
    pub pieces: Vec<Piece>,
}

/// What a folder of a bucket held at one moment.
#[derive(Debug)]
pub(crate) struct Published {
    pub(super) pointer: Pointer,
    pub(super) etag: String,
    pub(super) index: Index,
}

/// The pointer and its ETag.
pub(super) fn read_pointer(bucket: &Bucket) -> Result<Option<(Pointer, String)>> {
    let Some(found) = bucket.get(POINTER, LARGEST_POINTER)? else { return Ok(None) };
    let unsupported = |message| Error::new(ErrorCode::Unsupported, message).at(bucket.address.short());
    let fields: serde_json::Value = serde_json::from_slice(&found.bytes).unwrap_or_default();
    if fields["format"].as_u64().is_some_and(|format| format > u64::from(FORMAT)) {
        return Err(unsupported("was written by a later Sheaf"));
    }
    let pointer = serde_json::from_value(fields).map_err(|_| damaged(bucket, "its pointer is not valid"))?;
    Ok(Some((pointer, found.etag.ok_or_else(|| unsupported("this service gives no ETag"))?)))
}

pub(super) fn keeps_changing(bucket: &Bucket) -> Error {
    Error::new(ErrorCode::Busy, "keeps being changed by another computer")
        .at(bucket.address.short())
        .with_hint("Try again in a moment.")
}

impl Published {
    pub fn read(bucket: &Bucket) -> Result<Option<Self>> {
        for _ in 0..ATTEMPTS {
            let Some((pointer, etag)) = read_pointer(bucket)? else { return Ok(None) };
            let bytes = match pointer.index.read(bucket) {
                Err(error) if was_replaced(bucket, &pointer, &error)? => continue,
                bytes => bytes?,
            };
            let index = serde_json::from_slice::<Index>(&bytes).ok();
            let index = index.filter(|index| index.pieces.iter().all(|piece| piece.size <= LARGEST_PIECE));
            let index = index.ok_or_else(|| damaged(bucket, "its index is not valid"))?;
            return Ok(Some(Self { pointer, etag, index }));
        }
        Err(keeps_changing(bucket))
    }

    pub fn about(&self) -> &serde_json::Value {
        &self.index.about
    }
}

/// Whether a piece could not be read only because a writer has moved on and removed it.
pub(super) fn was_replaced(bucket: &Bucket, pointer: &Pointer, error: &Error) -> Result<bool> {
    Ok(error.code() == ErrorCode::Damaged && read_pointer(bucket)?.is_some_and(|(now, _)| now != *pointer))
}
