//! Reads, hashes and compresses files on all cores, in one pass and in bounded memory.

use std::io::Read;

use rayon::prelude::*;

use super::{Attributes, Method, Packed, ZipWriter, deflate};
use crate::model::{Digest, Entry, Hasher, IoContext, Job, Result, Tree, limits};

const BATCH_BYTES: u64 = 24 << 20;
const BATCH_FILES: usize = 4096;
const STREAM_BLOCK_BYTES: u64 = 8 << 20;
const SAMPLE_BYTES: usize = 16 << 10;
const COMPRESSED_ALREADY: &[&str] = &["png", "jpg", "jpeg", "gif", "webp", "mp4", "zip", "gz", "7z", "wasm"];

/// What a file turned out to hold when it was read.
#[derive(Clone, Copy)]
pub(crate) struct Stored {
    pub hash: Digest,
    pub size: u64,
    pub text: bool,
}

/// Text is valid UTF-8 with no NUL, up to 16 MiB.
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    bytes.len() as u64 <= limits::TEXT_BYTES
        && memchr::memchr(0, bytes).is_none()
        && std::str::from_utf8(bytes).is_ok()
}

/// The compression policy: known packed types are stored, and other binaries are sampled.
fn level_for(entry: &Entry, bytes: &[u8], text: bool, level: u32) -> Result<u32> {
    if COMPRESSED_ALREADY.contains(&entry.path.extension().as_str()) {
        return Ok(0);
    }
    if text || level == 0 || bytes.len() <= 4 * SAMPLE_BYTES {
        return Ok(level);
    }
    // A header says little of what follows, so the middle is tried as well.
    for start in [0, bytes.len() / 2] {
        if deflate::whole(&bytes[start..start + SAMPLE_BYTES], level)?.len() * 10 < SAMPLE_BYTES * 9 {
            return Ok(level);
        }
    }
    Ok(0)
}

/// Writes each file under its name, and tells in the same order what was read.
pub(crate) fn pack_files(
    zip: &mut ZipWriter<'_>,
    mut files: &[(String, &Tree, &Entry)],
    level: u32,
    job: &Job,
) -> Result<Vec<Stored>> {
    let mut stored = Vec::with_capacity(files.len());
    while let Some((name, tree, entry)) = files.first() {
        let mut bytes = 0;
        let fits = |(_, _, entry): &&(String, &Tree, &Entry)| {
            bytes += entry.size.min(BATCH_BYTES);
            entry.size <= limits::TEXT_BYTES && bytes <= BATCH_BYTES
        };
        let count = files.iter().take(BATCH_FILES).take_while(fits).count();
        if count == 0 {
            stored.push(stream_file(zip, name.clone(), tree, entry, level, job)?);
        }
        let packed = files[..count].par_iter().with_max_len(16).map(|(_, tree, entry)| {
            let bytes = tree.read(entry)?;
            let read = Stored { hash: Digest::of(&bytes), size: bytes.len() as u64, text: is_text(&bytes) };
            let level = level_for(entry, &bytes, read.text, level)?;
            let packed = Packed::new(bytes, level)?;
            job.advance(read.size).map(|()| (read, packed))
        });
        for ((read, packed), (name, _, entry)) in packed.collect::<Result<Vec<_>>>()?.into_iter().zip(files) {
            zip.add(name.clone(), Attributes::of(entry), &packed)?;
            stored.push(read);
        }
        files = &files[count.max(1)..];
    }
    Ok(stored)
}

fn stream_file(
    zip: &mut ZipWriter<'_>,
    name: String,
    tree: &Tree,
    entry: &Entry,
    level: u32,
    job: &Job,
) -> Result<Stored> {
    let mut reader = tree.open(entry)?;
    let mut read_block = |block: &mut Vec<u8>| {
        block.clear();
        reader.by_ref().take(STREAM_BLOCK_BYTES).read_to_end(block).at(entry.path.as_str())
    };
    let [mut block, mut next] = [(); 2].map(|()| Vec::with_capacity(STREAM_BLOCK_BYTES as usize));
    read_block(&mut block)?;
    let level = level_for(entry, &block, false, level)?;
    let method = if level == 0 { Method::STORED } else { Method::DEFLATED };
    let member = zip.open(name, Attributes::of(entry), method, entry.size >= 1 << 31)?;
    let (mut hasher, mut crc, mut size) = (Hasher::default(), crc32fast::Hasher::new(), 0);
    while !block.is_empty() {
        let mut packed = Ok(Vec::new());
        // The pool hashes and packs this block while this thread reads the next.
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| hasher.update(&block));
            if level > 0 {
                scope.spawn(|_| packed = deflate::piece(&block, level));
            }
            crc.update(&block);
            read_block(&mut next)?;
            if level == 0 { block.chunks(1 << 20).try_for_each(|chunk| zip.write(chunk)) } else { Ok(()) }
        })?;
        zip.write(&packed?)?;
        size += block.len() as u64;
        job.advance(block.len() as u64)?;
        std::mem::swap(&mut block, &mut next);
    }
    if level > 0 {
        zip.write(&deflate::END)?;
    }
    zip.close(member, crc.finalize(), size)?;
    Ok(Stored { hash: hasher.finish(), size, text: false })
}
