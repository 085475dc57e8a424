use std::io::{self, Read, Seek, SeekFrom, Write};

use super::scratch::Scratch;
use crate::disk::positioned::{ReadAt, sought};
use crate::disk::temporary::sweep_stale;

/// Bytes that wait for their place in an archive: in memory up to a limit, and the rest in a
/// temporary file. That is always encrypted, so nobody need know whether the archive is.
pub(crate) struct Spool {
    memory: Vec<u8>,
    memory_limit: usize,
    overflow: Option<Scratch>,
    length: u64,
    /// Of the next read. Writes go to the end.
    position: u64,
}

impl Spool {
    pub fn new(memory_limit: usize) -> Self {
        Self { memory: Vec::new(), memory_limit, overflow: None, length: 0, position: 0 }
    }
}

fn new_overflow() -> io::Result<Scratch> {
    let folder = std::env::temp_dir();
    sweep_stale(&folder);
    Scratch::inside(&folder)
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (fitting, rest) = bytes.split_at(bytes.len().min(self.memory_limit - self.memory.len()));
        self.memory.extend_from_slice(fitting);
        self.length += fitting.len() as u64;
        if !rest.is_empty() {
            let overflow = match &mut self.overflow {
                Some(overflow) => overflow,
                empty => empty.insert(new_overflow()?),
            };
            overflow.write_at(rest, self.length - self.memory.len() as u64)?;
            self.length += rest.len() as u64;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Spool {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match (self.position.checked_sub(self.memory.len() as u64), &self.overflow) {
            (None, _) => (&self.memory[self.position as usize..]).read(buffer)?,
            (Some(offset), Some(overflow)) => overflow.read_at(buffer, offset)?,
            (Some(_), None) => 0,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Spool {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = sought(to, self.position, self.length)?;
        Ok(self.position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_come_back_from_memory_and_from_beyond_it() {
        let written: Vec<u8> = (0..50_000u32).flat_map(u32::to_le_bytes).collect();
        for limit in [0, 1001, written.len(), usize::MAX] {
            let mut spool = Spool::new(limit);
            written.chunks(777).for_each(|piece| spool.write_all(piece).unwrap());
            let mut read = Vec::new();
            spool.read_to_end(&mut read).unwrap();
            assert!(read == written, "{limit}");
        }
    }
}
