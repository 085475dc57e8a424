//! What format 3.0.0 keeps beside the versions: packs of earlier contents, and the lists of versions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::Digest;

/// How a piece gives its contents from its base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Encoding {
    /// One frame, with the base as its prefix.
    Bytes,
    /// The same, between the opened forms of two ZIP-based documents.
    Document,
    Chunks,
}

/// The stored form of one earlier file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub contents: Digest,
    /// The hash of no bytes, for a piece that needs no other.
    pub base: Digest,
    pub encoding: Encoding,
    pub length: u64,
    /// The bytes that applying it makes in memory, where those are many; otherwise 0.
    pub unpacked: u64,
}

/// A ZIP entry that holds pieces, one after the other.
#[derive(Clone, Debug)]
pub(crate) struct Pack {
    pub number: u32,
    pub pieces: Vec<Piece>,
}

impl Pack {
    /// Each piece, after its offset.
    pub fn placed(&self) -> impl Iterator<Item = (u64, &Piece)> {
        self.pieces.iter().scan(0, |next: &mut u64, piece| {
            let offset = std::mem::replace(next, next.saturating_add(piece.length));
            Some((offset, piece))
        })
    }
}

/// A run of versions, as it is stored.
#[derive(Clone, Debug)]
pub(crate) struct VersionList {
    /// Of `packed`.
    pub hash: Digest,
    pub packed: Arc<Vec<u8>>,
    pub versions: usize,
    pub plain_length: usize,
}
