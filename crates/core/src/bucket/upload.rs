//! Sends a file's new pieces, moves the pointer, and removes the pieces that nothing needs.
//!
//! A pointer of generation N names only pieces that pointer N − 1 named, and pieces of generation N. So once
//! it is in place, no later pointer can name a piece of generation N or less that it does not name itself.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::{HashMap, HashSet};

use super::client::Bucket;
use super::layout::{
    FORMAT, Index, PIECES, POINTER, Piece, Pointer, Published, cut, damaged, generation_of, piece_name,
    read_pointer,
};
use super::parallel::in_parallel;
use crate::model::{Digest, Error, ErrorCode, Result};

/// Most pieces are packed already. This is for a ZIP's directory, which every save changes whole.
const ZSTD_LEVEL: i32 = 3;

struct Sender<'a> {
    bucket: &'a Bucket,
    generation: u64,
    /// Every piece in the bucket when the upload began.
    listed: BTreeMap<String, u64>,
    /// The earlier pointer's pieces that are still there.
    inherited: HashMap<Digest, Piece>,
    sent_bytes: AtomicU64,
}

/// Replaces `earlier` by `source`, and gives the bytes sent. If another writer has replaced `earlier`
/// meanwhile, it fails with [`ErrorCode::ChangedMeanwhile`] and that writer's file stays.
pub(crate) fn upload(
    bucket: &Bucket,
    earlier: Option<&Published>,
    source: impl Read + Send,
    about: serde_json::Value,
) -> Result<u64> {
    let sender = Sender::new(bucket, earlier)?;
    if earlier.is_none() {
        require_conditional_writes(bucket, sender.generation)?;
    }
    let pieces = in_parallel(cut(source), |chunk| {
        let piece = sender.send(&chunk?.data)?;
        bucket.job.advance(piece.size as u64).map(|()| piece)
    })?;
    let index = Index { about, pieces };
    let pointer = match earlier {
        Some(same) if same.index.pieces == index.pieces && same.index.about == index.about => {
            same.pointer.clone()
        }
        _ => sender.publish(&index, earlier)?,
    };
    match sender.remove_unneeded(&pointer, &index) {
        Err(error) if error.code() != ErrorCode::Cancelled => {
            bucket.job.warn(format!("unneeded pieces stay in the bucket until the next copy: {error}"));
        }
        _ => {}
    }
    Ok(sender.sent_bytes.into_inner())
}

/// Some services ignore the condition of a write, and would let one computer overwrite another's versions.
fn require_conditional_writes(bucket: &Bucket, generation: u64) -> Result<()> {
    let probe = piece_name(generation, Digest::of(b""));
    bucket.put(&probe, Vec::new())?;
    let wrong_etag = format!("\"{}\"", "0".repeat(32));
    let is_ignored = bucket.put_if(&probe, Vec::new(), Some(wrong_etag))?;
    bucket.delete(&probe)?;
    if !is_ignored {
        return Ok(());
    }
    Err(Error::new(
        ErrorCode::Unsupported,
        "this service has no conditional writes, so a copy is not safe there",
    )
    .at(bucket.address.short()))
}

impl<'a> Sender<'a> {
    fn new(bucket: &'a Bucket, earlier: Option<&Published>) -> Result<Self> {
        let generation = earlier.map_or(0, |earlier| earlier.pointer.generation).checked_add(1);
        let generation = generation.ok_or_else(|| damaged(bucket, "its pointer is not valid"))?;
        let listed = bucket.sizes(PIECES)?;
        let mut inherited = HashMap::default();
        for piece in earlier.iter().flat_map(|earlier| &earlier.index.pieces) {
            if listed.get(&piece.name()) == Some(&piece.packed) {
                inherited.insert(piece.hash, *piece);
            }
        }
        Ok(Self { bucket, generation, listed, inherited, sent_bytes: AtomicU64::new(0) })
    }

    fn send(&self, bytes: &[u8]) -> Result<Piece> {
        let hash = Digest::of(bytes);
        if let Some(piece) = self.inherited.get(&hash) {
            return Ok(*piece);
        }
        let packed = zstd::bulk::compress(bytes, ZSTD_LEVEL)?;
        let piece =
            Piece { generation: self.generation, hash, size: bytes.len(), packed: packed.len() as u64 };
        // It is there if an upload towards this generation was interrupted.
        if self.listed.get(&piece.name()) != Some(&piece.packed) {
            self.bucket.put(&piece.name(), packed)?;
            self.sent_bytes.fetch_add(piece.packed, Relaxed);
        }
        Ok(piece)
    }

    fn publish(&self, index: &Index, earlier: Option<&Published>) -> Result<Pointer> {
        let index = self.send(&serde_json::to_vec(index).map_err(io::Error::from)?)?;
        let pointer = Pointer { format: FORMAT, generation: self.generation, index };
        let bytes = serde_json::to_vec(&pointer).map_err(io::Error::from)?;
        if self.bucket.put_if(POINTER, bytes, earlier.map(|earlier| earlier.etag.clone()))? {
            return Ok(pointer);
        }
        // A write whose answer was lost is sent again, and then fails against itself.
        if read_pointer(self.bucket)?.is_some_and(|(found, _)| found == pointer) {
            return Ok(pointer);
        }
        Err(Error::new(ErrorCode::ChangedMeanwhile, "was changed by another computer meanwhile")
            .at(self.bucket.address.short())
            .with_hint("Nothing was replaced. Try again."))
    }

    fn remove_unneeded(&self, pointer: &Pointer, index: &Index) -> Result<()> {
        let needed: HashSet<String> = index.pieces.iter().chain([&pointer.index]).map(Piece::name).collect();
        let is_past = |name: &str| generation_of(name).is_some_and(|its| its <= pointer.generation);
        let unneeded = self.listed.keys().filter(|name| is_past(name) && !needed.contains(*name));
        in_parallel(unneeded, |name| self.bucket.delete(name)).map(drop)
    }
}
