//! Deflate in pieces that end on a flush point, so that pieces can be made on all cores, kept, and
//! joined later into one stream.

use std::cell::RefCell;

use flate2::{Compress, Compression, FlushCompress, Status};
use rayon::prelude::*;

use crate::model::{Error, ErrorCode, Result};

pub(crate) const DEFAULT_LEVEL: u32 = 6;
/// An empty last block, which ends a stream of pieces.
pub(crate) const END: [u8; 2] = [3, 0];
const CHUNK_BYTES: usize = 128 << 10;
const WINDOW_BYTES: usize = 32 << 10;

thread_local! {
    /// Setting a compressor up costs more than packing a small file.
    static COMPRESSOR: RefCell<Option<(u32, Compress)>> = const { RefCell::new(None) };
}

/// Packs bytes as a whole stream.
pub(crate) fn whole(bytes: &[u8], level: u32) -> Result<Vec<u8>> {
    if bytes.len() <= CHUNK_BYTES {
        return chunk(bytes, &[], level, FlushCompress::Finish);
    }
    let mut packed = piece(bytes, level)?;
    packed.extend(END);
    Ok(packed)
}

/// Packs bytes as a gzip member with no name and no time.
pub(crate) fn gzip(bytes: &[u8]) -> Result<Vec<u8>> {
    const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255];
    let trailer = [crc32fast::hash(bytes), bytes.len() as u32].map(u32::to_le_bytes);
    Ok([&HEADER[..], &whole(bytes, DEFAULT_LEVEL)?, trailer.as_flattened()].concat())
}

/// Packs bytes as a piece that refers to nothing before it.
pub(crate) fn piece(bytes: &[u8], level: u32) -> Result<Vec<u8>> {
    let chunks = bytes.par_chunks(CHUNK_BYTES).enumerate().map(|(index, bytes_of_chunk)| {
        let start = index * CHUNK_BYTES;
        chunk(bytes_of_chunk, &bytes[start.saturating_sub(WINDOW_BYTES)..start], level, FlushCompress::Sync)
    });
    Ok(chunks.collect::<Result<Vec<_>>>()?.concat())
}

fn chunk(bytes: &[u8], before: &[u8], level: u32, flush: FlushCompress) -> Result<Vec<u8>> {
    let failed = |error| Error::new(ErrorCode::Io, format!("compression failed: {error}"));
    COMPRESSOR.with_borrow_mut(|slot| {
        slot.take_if(|(held_level, _)| *held_level != level);
        let (_, compressor) =
            slot.get_or_insert_with(|| (level, Compress::new(Compression::new(level), false)));
        compressor.reset();
        if !before.is_empty() {
            compressor.set_dictionary(before).map_err(failed)?;
        }
        let (start, mut packed) = (compressor.total_in(), Vec::new());
        loop {
            packed.reserve(bytes.len() / 2 + 256);
            let rest = &bytes[(compressor.total_in() - start) as usize..];
            let status = compressor.compress_vec(rest, &mut packed, flush).map_err(failed)?;
            let flushed =
                compressor.total_in() - start == bytes.len() as u64 && packed.len() < packed.capacity();
            if status == Status::StreamEnd || (flushed && flush != FlushCompress::Finish) {
                return Ok(packed);
            }
        }
    })
}
