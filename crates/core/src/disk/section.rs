use std::io::{self, Read, Seek, SeekFrom};

use super::archive_file::ArchiveFile;
use super::positioned::sought;

/// A buffered reader of a file up to `end`, with a position of its own; seeking keeps the buffer.
pub(crate) struct Section<'a> {
    file: &'a ArchiveFile,
    position: u64,
    end: u64,
    buffer: Vec<u8>,
    buffer_start: u64,
    capacity: u64,
}

impl<'a> Section<'a> {
    pub fn new(file: &'a ArchiveFile, start: u64, end: u64) -> Self {
        Self { file, position: start, end, buffer: Vec::new(), buffer_start: 0, capacity: 128 << 10 }
    }

    pub fn reading_at_most(self, capacity: u64) -> Self {
        Self { capacity, ..self }
    }

    pub fn file(&self) -> &ArchiveFile {
        self.file
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn move_to(&mut self, position: u64) {
        self.position = position;
    }
}

impl io::BufRead for Section<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let held = self.buffer_start..self.buffer_start + self.buffer.len() as u64;
        if !held.contains(&self.position) {
            if self.position >= self.end {
                return Ok(&[]);
            }
            self.buffer.resize((self.end - self.position).min(self.capacity) as usize, 0);
            let count =
                self.file.read_at(&mut self.buffer, self.position).inspect_err(|_| self.buffer.clear())?;
            self.buffer.truncate(count);
            self.buffer_start = self.position;
        }
        Ok(&self.buffer[(self.position - self.buffer_start) as usize..])
    }

    fn consume(&mut self, count: usize) {
        self.position += count as u64;
    }
}

impl Read for Section<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = io::BufRead::fill_buf(self)?.read(out)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Section<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = sought(to, self.position, self.end)?;
        Ok(self.position)
    }
}
