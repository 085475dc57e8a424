//! Tells pages, records and legacy text apart, and decodes each.

use std::io::{Read, Write};

use super::record::{self, Header};
use super::source::Source;
use super::{bare, pages, radix};
use crate::formats::text;
use crate::model::{Error, Job, Result};

/// Fewer characters after a record could resemble the start of a trailer by chance.
const TELLING_CHARACTERS: usize = 4;

/// Whether a file starts like Babel text. Legacy text cannot be told from prose, and does not count.
pub(crate) fn sniff(head: &[u8]) -> bool {
    let head = text::decode_lossy(head);
    let first_line = head.lines().next().unwrap_or_default();
    let characters: Vec<u8> = head.bytes().filter(|byte| !matches!(byte, b'\r' | b'\n')).collect();
    let foreign = characters.iter().filter(|character| !radix::is_digit(**character)).count();
    if pages::has_trailer(&characters) {
        return foreign <= 1 + characters.len() / 20;
    }
    Header::parse(&characters).is_ok_and(|header| {
        foreign == 0 && (header.is_typical() || header.is_possible() && header.end() == first_line.len())
    })
}

/// Decodes a `.babel` file: Sheaf's pages, or the bare records of another program.
pub(crate) fn decode_pages(input: &mut dyn Read, out: &mut dyn Write, job: &Job) -> Result<()> {
    let mut source = Source::new(input, job)?;
    source.fill(pages::PROBE_CHARACTERS)?;
    if pages::has_trailer(&source.characters) {
        pages::decode(source, out)
    } else {
        bare::decode(source, out, job)
    }
}

/// Decodes one record of RFC 0003, or legacy text. Line ends are ignored; a space is a digit.
///
/// Pages, and records that stand one to a line, are decoded to their end. Pages must all be there.
pub fn babel_decode(text: &str) -> Result<Vec<u8>> {
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let (mut characters, mut line_starts) = (Vec::with_capacity(text.len()), Vec::new());
    for (line, number) in text.trim_start_matches('\u{feff}').split('\n').zip(1..) {
        line_starts.push(characters.len());
        record::append_line(line, (number, 1), &mut characters)?;
    }
    if goes_beyond_one_record(&characters, &line_starts) {
        let mut bytes = Vec::new();
        decode_pages(&mut text.as_bytes(), &mut bytes, &Job::new())?;
        return Ok(bytes);
    }
    match characters.first() {
        None => Err(Error::damaged("has line ends but no text")),
        Some(first) if record::is_marker(*first) => Header::parse(&characters)?.decode(&characters),
        Some(_) => record::decode_legacy(&characters),
    }
}

fn goes_beyond_one_record(characters: &[u8], line_starts: &[usize]) -> bool {
    let Ok(first) = Header::parse(characters) else { return pages::has_trailer(characters) };
    let following = characters.len().checked_sub(first.end());
    if following.is_some_and(|count| count < TELLING_CHARACTERS) {
        return false;
    }
    let starts_a_record = |start: &usize| {
        *start >= first.end() && Header::parse(&characters[*start..]).is_ok_and(|header| header.is_typical())
    };
    pages::has_trailer(characters) || line_starts.iter().any(starts_a_record)
}
