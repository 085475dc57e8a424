//! Streams a file's characters without its line ends, whatever Unicode form it was saved in.

use std::io::Read;

use encoding_rs::{Decoder, UTF_8};

use super::record::append_line;
use crate::formats::bounded::too_large;
use crate::formats::text;
use crate::model::{Job, Result};

const BLOCK_BYTES: u64 = 256 << 10;

pub(super) struct Source<'a> {
    /// What has been read and not yet taken, all of it in the alphabet.
    pub characters: Vec<u8>,
    /// Where in `characters` each line but the first starts; blank lines count once.
    pub line_starts: Vec<usize>,
    pub at_end: bool,
    input: &'a mut dyn Read,
    job: &'a Job,
    decoder: Decoder,
    block: Vec<u8>,
    text: String,
    line: u64,
    column: usize,
}

impl<'a> Source<'a> {
    pub fn new(input: &'a mut dyn Read, job: &'a Job) -> Result<Self> {
        let mut block = Vec::new();
        input.take(BLOCK_BYTES).read_to_end(&mut block)?;
        let encoding = text::utf16_layout(&block).map_or(UTF_8, |(encoding, _)| encoding);
        Ok(Self {
            characters: Vec::new(),
            line_starts: Vec::new(),
            at_end: false,
            input,
            job,
            decoder: encoding.new_decoder_with_bom_removal(),
            block,
            text: String::new(),
            line: 1,
            column: 1,
        })
    }

    /// Reads until so many characters are waiting, or the file ends.
    pub fn fill(&mut self, wanted: usize) -> Result<()> {
        while self.characters.len() < wanted && !self.at_end {
            self.job.advance(self.block.len() as u64)?;
            self.at_end = (self.block.len() as u64) < BLOCK_BYTES;
            self.append_block()?;
            self.block.clear();
            self.input.take(BLOCK_BYTES).read_to_end(&mut self.block)?;
        }
        Ok(())
    }

    /// Forgets the first characters, and where lines started.
    pub fn take(&mut self, count: usize) {
        self.characters.drain(..count);
        self.line_starts.clear();
    }

    fn append_block(&mut self) -> Result<()> {
        self.text.clear();
        self.text.reserve(self.decoder.max_utf8_buffer_length(self.block.len()).unwrap_or_default());
        let _ = self.decoder.decode_to_string(&self.block, &mut self.text, self.at_end);
        let text = if self.at_end { self.text.trim_end_matches('\x1a') } else { &self.text };
        let room = self.characters.try_reserve(text.len()).and(self.line_starts.try_reserve(text.len()));
        room.map_err(|_| too_large("is too large to hold in memory"))?;
        for (index, part) in text.split('\n').enumerate() {
            if index > 0 {
                (self.line, self.column) = (self.line + 1, 1);
                if self.line_starts.last() != Some(&self.characters.len()) {
                    self.line_starts.push(self.characters.len());
                }
            }
            append_line(part, (self.line, self.column), &mut self.characters)?;
            self.column += part.len();
        }
        Ok(())
    }
}
