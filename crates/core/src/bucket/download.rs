//! Puts a file together from its pieces.

use std::io::{Read, Write};

use foldhash::HashMap;

use super::client::Bucket;
use super::layout::{ATTEMPTS, Piece, Published, cut, keeps_changing, was_replaced};
use super::parallel::in_parallel;
use crate::disk::{ArchiveFile, Output, Replacement, Section};
use crate::model::{Digest, Error, ErrorCode, Result};

/// How many pieces are held in memory before they are written.
const BATCH: usize = 24;

/// Pieces that are on this computer already.
#[derive(Default)]
struct AtHand {
    files: Vec<ArchiveFile>,
    places: HashMap<Digest, Place>,
}

struct Place {
    file: usize,
    offset: u64,
}

impl AtHand {
    fn add(&mut self, file: &ArchiveFile, bucket: &Bucket) -> Result<()> {
        let length = file.length();
        bucket.job.begin("Comparing", length);
        for chunk in cut(Section::new(file, 0, length)) {
            let chunk = chunk?;
            bucket.job.advance(chunk.length as u64)?;
            self.places
                .insert(Digest::of(&chunk.data), Place { file: self.files.len(), offset: chunk.offset });
        }
        self.files.push(file.clone());
        Ok(())
    }

    fn read(&self, piece: &Piece) -> Option<Vec<u8>> {
        let place = self.places.get(&piece.hash)?;
        let mut bytes = Vec::with_capacity(piece.size);
        let end = place.offset + piece.size as u64;
        Section::new(&self.files[place.file], place.offset, end).read_to_end(&mut bytes).ok()?;
        (Digest::of(&bytes) == piece.hash).then_some(bytes)
    }
}

/// Fetches the file into a replacement from `begin`, which the caller commits. What `similar` has is not fetched.
pub(crate) fn download(
    bucket: &Bucket,
    similar: Option<&ArchiveFile>,
    begin: impl Fn() -> Result<Replacement>,
) -> Result<Replacement> {
    let mut at_hand = AtHand::default();
    if let Some(similar) = similar {
        at_hand.add(similar, bucket)?;
    }
    for _ in 0..ATTEMPTS {
        let absent = || Error::new(ErrorCode::NotFound, "holds no copy").at(bucket.address.short());
        let published = Published::read(bucket)?.ok_or_else(absent)?;
        let mut out = begin()?;
        match write_pieces(bucket, &published.index.pieces, &at_hand, &mut out) {
            // What came so far is mostly part of the newer file too.
            Err(error) if was_replaced(bucket, &published.pointer, &error)? => {
                at_hand.add(&out.written()?, bucket)?
            }
            outcome => return outcome.map(|()| out),
        }
    }
    Err(keeps_changing(bucket))
}

fn write_pieces(bucket: &Bucket, pieces: &[Piece], at_hand: &AtHand, out: &mut Replacement) -> Result<()> {
    bucket.job.begin("Fetching", pieces.iter().map(|piece| piece.size as u64).sum());
    let read = |piece: &Piece| {
        let bytes = at_hand.read(piece).map_or_else(|| piece.read(bucket), Ok)?;
        bucket.job.advance(piece.size as u64).map(|()| bytes)
    };
    for batch in pieces.chunks(BATCH) {
        for bytes in in_parallel(batch.iter(), read)? {
            out.write_all(&bytes)?;
        }
    }
    Ok(())
}
