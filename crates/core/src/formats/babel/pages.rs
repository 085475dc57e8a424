//! Sheaf's paged files: one record a line, each followed by a trailer that RFC 0003's decoder ignores.

use std::io::{Read, Write};

use memchr::memmem;
use rayon::prelude::*;

use super::radix;
use super::record::{self, Header};
use super::source::Source;
use crate::model::{Error, Job, Result};

pub(super) const PAGE_BYTES: usize = 1813;
const LINE_CHARACTERS: usize = 3200;
const BATCH_PAGES: usize = 2048;
/// Enough to hold the trailers of two pages.
pub(super) const PROBE_CHARACTERS: usize = 2 * LINE_CHARACTERS;

// A trailer is the opening, the page's number, the CRC-32 of all bytes so far, and one of the closings.
const OPENING: &[u8] = b",sheafpage,";
const FIELD_DIGITS: usize = 7;
const MORE_FOLLOW: &[u8] = b",nextpage.";
const LAST: &[u8] = b",lastpage.";
const TRAILER_CHARACTERS: usize = OPENING.len() + 2 * FIELD_DIGITS + LAST.len();

/// Whether text starts with a page. Either end of a trailer is enough, or what a cut left of one.
pub(super) fn has_trailer(characters: &[u8]) -> bool {
    let probe = &characters[..characters.len().min(PROBE_CHARACTERS)];
    let after_body = Header::parse(probe).ok().and_then(|header| probe.get(header.end()..));
    let resembles_opening = |rest: &[u8]| {
        let alike = rest.iter().zip(OPENING).filter(|(found, wanted)| found == wanted).count();
        alike * 2 > rest.len().min(OPENING.len())
    };
    [OPENING, MORE_FOLLOW, LAST].iter().any(|mark| memmem::find(probe, mark).is_some())
        || after_body.is_some_and(resembles_opening)
}

/// Encodes a stream as pages, on all cores. Bytes read count as progress.
pub(crate) fn encode_pages(input: &mut dyn Read, out: &mut dyn Write, job: &Job) -> Result<()> {
    const BATCH_BYTES: usize = BATCH_PAGES * PAGE_BYTES;
    let (mut bytes, mut checksum, mut number) = (Vec::new(), crc32fast::Hasher::new(), 0);
    loop {
        // One byte more than a batch shows whether it is the last.
        input.take((BATCH_BYTES + 1 - bytes.len()) as u64).read_to_end(&mut bytes)?;
        let (is_last, length) = (bytes.len() <= BATCH_BYTES, bytes.len().min(BATCH_BYTES));
        let count = length.div_ceil(PAGE_BYTES).max(1);
        let page = |index: usize| &bytes[index * PAGE_BYTES..length.min((index + 1) * PAGE_BYTES)];
        let encode = |index| {
            let mut line = Vec::with_capacity(LINE_CHARACTERS);
            record::encode(page(index), &mut line);
            line
        };
        let lines: Vec<Vec<u8>> = (0..count).into_par_iter().map(encode).collect();
        for (index, mut line) in lines.into_iter().enumerate() {
            number += 1;
            checksum.update(page(index));
            line.extend_from_slice(OPENING);
            for value in [number, checksum.clone().finalize().into()] {
                let mut field = [0; FIELD_DIGITS];
                radix::spell_small(value, &mut field);
                line.extend_from_slice(&field);
            }
            line.extend_from_slice(if is_last && index + 1 == count { LAST } else { MORE_FOLLOW });
            line.push(b'\n');
            out.write_all(&line)?;
        }
        job.advance(length as u64)?;
        if is_last {
            return Ok(());
        }
        bytes.drain(..length);
    }
}

struct Page<'a> {
    header: Header,
    text: &'a [u8],
    number: u64,
    checksum: u64,
    is_last: bool,
}

fn altered(number: u64, how: &str) -> Error {
    Error::damaged(format!("page {number} is altered: {how}"))
        .with_hint("Every character counts, spaces too: some mail programs drop them where they wrap a line.")
}

impl<'a> Page<'a> {
    /// Reads the page that should come next. `text` holds all of it, unless the file ends first.
    fn parse(text: &'a [u8], number: u64) -> Result<Self> {
        let cut = || Error::damaged(format!("is cut short in page {number}"));
        let header = match Header::parse(text) {
            Ok(header) if header.is_possible() && header.bytes <= PAGE_BYTES as u64 => header,
            _ if text.len() < TRAILER_CHARACTERS => return Err(cut()),
            _ => return Err(altered(number, "it does not start as a page does")),
        };
        let misplaced = || altered(number, "its trailer is damaged, or not where the page's length says");
        let Some(text) = text.get(..header.end() + TRAILER_CHARACTERS) else {
            return Err(if text.ends_with(LAST) { misplaced() } else { cut() });
        };
        let fields = text[header.end()..].strip_prefix(OPENING).ok_or_else(misplaced)?;
        let (fields, closing) = fields.split_at(2 * FIELD_DIGITS);
        if closing != LAST && closing != MORE_FOLLOW {
            return Err(misplaced());
        }
        let found = radix::small_value(&fields[..FIELD_DIGITS]);
        if found != number {
            return Err(Error::damaged(format!(
                "page {number} is missing or out of order: page {found} stands in its place"
            )));
        }
        let checksum = radix::small_value(&fields[FIELD_DIGITS..]);
        Ok(Self { header, text, number, checksum, is_last: closing == LAST })
    }
}

/// Decodes pages on all cores, and writes each only once its checksum holds.
pub(super) fn decode(mut source: Source, out: &mut dyn Write) -> Result<()> {
    let (mut checksum, mut count, mut ended) = (crc32fast::Hasher::new(), 0, false);
    loop {
        source.fill(BATCH_PAGES * LINE_CHARACTERS)?;
        let (mut rest, mut pages) = (source.characters.as_slice(), Vec::new());
        while pages.len() < BATCH_PAGES {
            // No page starts with a space, so indentation and padding are harmless.
            rest = rest.trim_ascii_start();
            if rest.is_empty() || rest.len() < LINE_CHARACTERS && !source.at_end {
                break;
            }
            if ended {
                return Err(Error::damaged(format!("has more text after page {count}, which is the last")));
            }
            let page = Page::parse(rest, count + 1)?;
            (rest, count, ended) = (&rest[page.text.len()..], page.number, page.is_last);
            pages.push(page);
        }
        let decoded: Vec<_> = pages.par_iter().map(|page| page.header.decode(page.text).ok()).collect();
        for (page, bytes) in pages.iter().zip(decoded) {
            let bytes = bytes.ok_or_else(|| altered(page.number, "it holds more bytes than it claims"))?;
            checksum.update(&bytes);
            if u64::from(checksum.clone().finalize()) != page.checksum {
                return Err(altered(page.number, "its checksum does not match"));
            }
            out.write_all(&bytes)?;
        }
        match (rest.is_empty() && source.at_end, ended) {
            (true, true) => return Ok(()),
            (true, false) => {
                return Err(Error::damaged(format!("is cut short: page {} is missing", count + 1)));
            }
            (false, _) => source.take(source.characters.len() - rest.len()),
        }
    }
}
