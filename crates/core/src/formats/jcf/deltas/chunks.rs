//! The difference between files of any size, made and applied in one direction and in little memory.
//!
//! Both files are cut where their contents say, so that an insertion moves no later cut. Comparing
//! the two lists of chunks finds the stretches that differ, and each is packed against the stretch
//! that it replaces.

use std::hash::BuildHasher;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};

use fastcdc::v2020::StreamCDC;
use foldhash::HashMap;
use imara_diff::{Algorithm, Diff, Token};

use super::frame::{self, Settings};
use crate::model::{Error, Job, Reader, Result};

const SMALLEST_CHUNK: usize = 8 << 10;
const USUAL_CHUNK: usize = 32 << 10;
const LARGEST_CHUNK: usize = 128 << 10;
/// The most that one frame holds, or refers to. A reader has one in memory for each link of a chain.
const WINDOW_BYTES: u64 = 512 << 10;
/// After this much, and an eighth of what differs, it is plain whether a difference will pay.
const TRIAL_BYTES: u64 = 16 << 20;
const SETTINGS: Settings = Settings { level: 3, checksum: false };

/// Gives a file from its start, each time that it is called.
pub(crate) type Open<'a> = &'a (dyn Fn() -> Result<Reader<'a>> + Sync);

/// Copy `kept` bytes of the base, then give a frame's bytes in place of the next `replaced`.
struct Instruction {
    kept: u64,
    replaced: u64,
    frame_length: u64,
}

impl Instruction {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all([self.kept, self.replaced, self.frame_length].map(u64::to_le_bytes).as_flattened())
    }

    fn read(from: &mut impl Read) -> io::Result<Self> {
        let mut numbers = [[0; 8]; 3];
        from.read_exact(numbers.as_flattened_mut())?;
        let [kept, replaced, frame_length] = numbers.map(u64::from_le_bytes);
        Ok(Self { kept, replaced, frame_length })
    }
}

struct Chunks {
    /// Weak, which is safe because every difference is applied and compared before it is kept.
    hashes: Vec<u64>,
    /// Where each starts, and where the last ends.
    offsets: Vec<u64>,
}

impl Chunks {
    fn of(file: Open<'_>, job: &Job) -> Result<Self> {
        let mut chunks = Self { hashes: Vec::new(), offsets: vec![0] };
        for chunk in StreamCDC::new(file()?, SMALLEST_CHUNK, USUAL_CHUNK, LARGEST_CHUNK) {
            let chunk = chunk.map_err(|error| match error {
                fastcdc::v2020::Error::IoError(error) => error,
                other => other.into(),
            })?;
            job.check()?;
            chunks.hashes.push(foldhash::quality::FixedState::default().hash_one(&chunk.data));
            chunks.offsets.push(chunk.offset + chunk.length as u64);
        }
        Ok(chunks)
    }

    fn tokens(&self, known: &mut HashMap<u64, Token>) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(self.hashes.len());
        for hash in &self.hashes {
            let next = Token(known.len() as u32);
            tokens.push(*known.entry(*hash).or_insert(next));
        }
        tokens
    }
}

/// After `kept` bytes that both files have, the base has `replaced` and the target `added`.
struct Stretch {
    kept: u64,
    replaced: u64,
    added: u64,
}

fn stretches(base: &Chunks, target: &Chunks) -> Vec<Stretch> {
    let mut known = HashMap::default();
    let (before, after) = (base.tokens(&mut known), target.tokens(&mut known));
    let mut diff = Diff::default();
    diff.compute_with(Algorithm::Myers, &before, &after, known.len() as u32);
    let (mut stretches, mut done) = (Vec::new(), 0);
    for hunk in diff.hunks() {
        let (start, end) = (base.offsets[hunk.before.start as usize], base.offsets[hunk.before.end as usize]);
        let added = target.offsets[hunk.after.end as usize] - target.offsets[hunk.after.start as usize];
        stretches.push(Stretch { kept: start - done, replaced: end - start, added });
        done = end;
    }
    stretches.push(Stretch { kept: base.offsets[before.len()] - done, replaced: 0, added: 0 });
    stretches
}

fn skip(reader: &mut impl Read, count: u64) -> io::Result<()> {
    let skipped = io::copy(&mut reader.take(count), &mut io::sink())?;
    if skipped < count { Err(io::ErrorKind::UnexpectedEof.into()) } else { Ok(()) }
}

fn read_window(reader: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; count as usize];
    reader.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Writes what makes `target` of `base`, and gives its length; or none, if that will pass `limit`.
pub(crate) fn write(
    base: Open<'_>,
    target: Open<'_>,
    limit: u64,
    out: &mut dyn Write,
    job: &Job,
) -> Result<Option<u64>> {
    let (base_chunks, target_chunks) = rayon::join(|| Chunks::of(base, job), || Chunks::of(target, job));
    let (mut base, mut target, mut length) = (base()?, target()?, 0);
    let stretches = stretches(&base_chunks?, &target_chunks?);
    let (all_added, mut packed) = (stretches.iter().map(|stretch| stretch.added).sum::<u64>(), 0);
    for Stretch { mut kept, mut replaced, mut added } in stretches {
        let mut unread = kept;
        while added > 0 {
            job.check()?;
            skip(&mut base, unread)?;
            skip(&mut target, std::mem::take(&mut unread))?;
            let prefix = read_window(&mut base, replaced.min(WINDOW_BYTES))?;
            let bytes = read_window(&mut target, added.min(WINDOW_BYTES))?;
            let frame = frame::compress(&bytes, &prefix, SETTINGS)?;
            let frame_length = frame.len() as u64;
            Instruction { kept: std::mem::take(&mut kept), replaced: prefix.len() as u64, frame_length }
                .write(out)?;
            out.write_all(&frame)?;
            replaced -= prefix.len() as u64;
            added -= bytes.len() as u64;
            length += size_of::<Instruction>() as u64 + frame_length;
            packed += bytes.len() as u64;
            let expected = u128::from(length) * u128::from(all_added) / u128::from(packed);
            if length > limit || (packed >= TRIAL_BYTES.max(all_added / 8) && expected > limit.into()) {
                return Ok(None);
            }
        }
        if kept > 0 || replaced > 0 {
            Instruction { kept, replaced, frame_length: 0 }.write(out)?;
            length += size_of::<Instruction>() as u64;
        }
        if replaced > 0 {
            skip(&mut base, unread + replaced)?;
            skip(&mut target, unread)?;
        }
    }
    Ok(Some(length))
}

/// Gives the target, while it reads the base and the difference.
pub(crate) struct Applied<'a> {
    base: Reader<'a>,
    difference: BufReader<Reader<'a>>,
    /// What is left of the instruction that is being followed.
    current: Option<Instruction>,
    unpacked: Cursor<Vec<u8>>,
}

impl<'a> Applied<'a> {
    pub fn new(base: Reader<'a>, difference: Reader<'a>) -> Self {
        Self { base, difference: BufReader::new(difference), current: None, unpacked: Cursor::default() }
    }

    fn replace(&mut self, instruction: &Instruction) -> Result<Vec<u8>> {
        if instruction.frame_length == 0 {
            skip(&mut self.base, instruction.replaced)?;
            return Ok(Vec::new());
        }
        if instruction.replaced > WINDOW_BYTES || instruction.frame_length > 2 * WINDOW_BYTES {
            return Err(Error::damaged("the stored bytes are damaged (a step is too long)"));
        }
        let prefix = read_window(&mut self.base, instruction.replaced)?;
        let frame = read_window(&mut self.difference, instruction.frame_length)?;
        frame::decompress(&frame, &prefix, WINDOW_BYTES)
    }
}

impl Read for Applied<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.unpacked.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            self.unpacked = Cursor::default();
            match self.current.take() {
                None if self.difference.fill_buf()?.is_empty() => return Ok(0),
                None => self.current = Some(Instruction::read(&mut self.difference)?),
                Some(instruction) if instruction.kept == 0 => {
                    self.unpacked = Cursor::new(self.replace(&instruction)?);
                }
                Some(instruction) => {
                    let count = self.base.by_ref().take(instruction.kept).read(buffer)?;
                    self.current = Some(Instruction { kept: instruction.kept - count as u64, ..instruction });
                    return if count == 0 { Err(io::ErrorKind::UnexpectedEof.into()) } else { Ok(count) };
                }
            }
        }
    }
}
