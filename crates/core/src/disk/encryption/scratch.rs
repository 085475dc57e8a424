//! A temporary file that never holds a plain byte.
//!
//! A ZIP is written with jumps back and read while it grows, and age writes only straight through.
//! So it is first made here, in blocks that are each an age file whose key stays in memory.

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use age::{Decryptor, Identity};
use tempfile::NamedTempFile;

use super::keys::{Key, one_time_encryptor};
use crate::disk::positioned::{ReadAt, write_all_at};
use crate::disk::temporary::temporary_file_in;

const BLOCK_BYTES: usize = 64 << 10;

pub(in crate::disk) struct Scratch(RwLock<Blocks>);

struct Blocks {
    file: NamedTempFile,
    file_length: u64,
    full: Vec<Block>,
    /// What follows the full blocks.
    rest: Vec<u8>,
    /// Small reads in a row would each decrypt the same block.
    last_read: Mutex<Option<PlainBlock>>,
}

struct PlainBlock {
    start: u64,
    bytes: Arc<Vec<u8>>,
}

struct Block {
    start: u64,
    length: usize,
    key: Key,
}

impl Scratch {
    pub fn inside(folder: &Path) -> io::Result<Self> {
        let file = temporary_file_in(folder)?;
        Ok(Self(RwLock::new(Blocks {
            file,
            file_length: 0,
            full: Vec::new(),
            rest: Vec::new(),
            last_read: Mutex::new(None),
        })))
    }

    /// `offset` is no further than the end.
    pub fn write_at(&self, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
        let mut blocks = self.0.write().unwrap_or_else(PoisonError::into_inner);
        while !bytes.is_empty() {
            let (index, within) = place_of(offset);
            let (part, others) = bytes.split_at(bytes.len().min(BLOCK_BYTES - within));
            blocks.write(index, within, part)?;
            bytes = others;
            offset += part.len() as u64;
        }
        Ok(())
    }
}

/// A block's index, and a place in that block.
fn place_of(offset: u64) -> (usize, usize) {
    ((offset / BLOCK_BYTES as u64) as usize, (offset % BLOCK_BYTES as u64) as usize)
}

impl Blocks {
    fn write(&mut self, index: usize, within: usize, part: &[u8]) -> io::Result<()> {
        let end = within + part.len();
        if let Some(block) = self.full.get(index) {
            let mut plain = self.load(block)?;
            plain[within..end].copy_from_slice(part);
            self.full[index] = self.store(&plain)?;
            return Ok(());
        }
        self.rest.resize(self.rest.len().max(end), 0);
        self.rest[within..end].copy_from_slice(part);
        if self.rest.len() == BLOCK_BYTES {
            let plain = std::mem::take(&mut self.rest);
            let block = self.store(&plain)?;
            self.full.push(block);
        }
        Ok(())
    }

    fn store(&mut self, plain: &[u8]) -> io::Result<Block> {
        let (encryptor, key) = one_time_encryptor()?;
        let mut writer = encryptor.wrap_output(Vec::with_capacity(BLOCK_BYTES + 512))?;
        writer.write_all(plain)?;
        let encrypted = writer.finish()?;
        let start = self.file_length;
        write_all_at(self.file.as_file(), &encrypted, start)?;
        self.file_length += encrypted.len() as u64;
        Ok(Block { start, length: encrypted.len(), key })
    }

    fn recall_or_load(&self, block: &Block) -> io::Result<Arc<Vec<u8>>> {
        let last_read = || self.last_read.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(last) = last_read().as_ref().filter(|last| last.start == block.start) {
            return Ok(last.bytes.clone());
        }
        let bytes = Arc::new(self.load(block)?);
        *last_read() = Some(PlainBlock { start: block.start, bytes: bytes.clone() });
        Ok(bytes)
    }

    fn load(&self, block: &Block) -> io::Result<Vec<u8>> {
        let mut encrypted = vec![0; block.length];
        self.file.as_file().read_exact_at(&mut encrypted, block.start)?;
        let decryptor = Decryptor::new_buffered(&encrypted[..]).map_err(io::Error::other)?;
        let mut reader =
            decryptor.decrypt(std::iter::once(&block.key as &dyn Identity)).map_err(io::Error::other)?;
        let mut plain = vec![0; BLOCK_BYTES];
        reader.read_exact(&mut plain)?;
        Ok(plain)
    }
}

impl ReadAt for Scratch {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let blocks = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let (index, within) = place_of(offset);
        if let Some(block) = blocks.full.get(index) {
            return (&blocks.recall_or_load(block)?[within..]).read(buffer);
        }
        let mut rest = blocks.rest.get(within..).filter(|_| index == blocks.full.len()).unwrap_or_default();
        rest.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_written_and_overwritten_reads_back_and_is_not_on_the_disk() {
        let place = tempfile::tempdir().unwrap();
        let scratch = Scratch::inside(place.path()).unwrap();
        let mut expected = b"a plain word ".repeat(20_000);
        scratch.write_at(&expected[..7], 0).unwrap();
        scratch.write_at(&expected[7..], 7).unwrap();
        for start in [3, BLOCK_BYTES - 2, 3 * BLOCK_BYTES - 2, expected.len() - 5] {
            expected[start..start + 5].copy_from_slice(b"patch");
            scratch.write_at(b"patch", start as u64).unwrap();
        }
        let mut found = vec![0; expected.len()];
        scratch.read_exact_at(&mut found, 0).unwrap();
        assert!(found == expected);
        assert_eq!(scratch.read_at(&mut [0], expected.len() as u64).unwrap(), 0);

        let blocks = scratch.0.read().unwrap();
        let mut on_disk = vec![0; blocks.file_length as usize];
        blocks.file.as_file().read_exact_at(&mut on_disk, 0).unwrap();
        assert!(on_disk.len() > 3 * BLOCK_BYTES && memchr::memmem::find(&on_disk, b"plain word").is_none());
    }
}
