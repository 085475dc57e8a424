//! Walks a ZIP from the front, as a reader from a pipe does. It steps over every entry's bytes, so
//! a ZIP stored inside is never taken for the archive.

use std::io::Read;

use super::header::{
    CENTRAL_HEADER_BYTES, CENTRAL_SIGNATURE, END_RECORD_BYTES, LOCAL_HEADER_BYTES, LOCAL_SIGNATURE, number_at,
};
use super::member::{ZIP64_FIELD, extra_fields};
use super::print::end_records;
use crate::disk::{ArchiveFile, Section};

const SIZES_FOLLOW_DATA: u64 = 1 << 3;
const WIDE_END_RECORDS_BYTES: u64 = 98;
/// Only headers are wanted, and they may lie far apart.
const READ_BYTES: u64 = 8 << 10;

/// An entry with its bytes, or a directory with its end records.
pub(super) struct Piece {
    pub start: u64,
    pub end: u64,
    /// An entry's local header, with its name and extra fields. A directory has none.
    pub header: Option<Vec<u8>>,
}

impl Piece {
    pub fn length(&self) -> u64 {
        self.end - self.start
    }

    pub fn name(&self) -> Option<&[u8]> {
        let header = self.header.as_ref()?;
        header.get(LOCAL_HEADER_BYTES as usize..)?.get(..number_at(header, 26, 2) as usize)
    }
}

/// The pieces in order, up to the end or to the first thing that is none.
pub(super) fn pieces(file: &ArchiveFile) -> impl Iterator<Item = Piece> {
    let mut section = Section::new(file, 0, file.length()).reading_at_most(READ_BYTES);
    std::iter::from_fn(move || {
        let start = section.position();
        let piece = match signature_at(&mut section, start)? {
            found if found == *LOCAL_SIGNATURE => entry(&mut section)?,
            found if found == *CENTRAL_SIGNATURE => directory(&mut section)?,
            _ => return None,
        };
        section.move_to(piece.end);
        Some(piece)
    })
}

/// Where the last whole state of a JCF ends: before the tail, if an interrupted save left one.
pub(super) fn whole_length(file: &ArchiveFile) -> u64 {
    if ends_whole(file) {
        return file.length();
    }
    let mut pieces = pieces(file);
    if pieces.next().is_none_or(|first| first.name() != Some(b"mimetype")) {
        return file.length();
    }
    // Every earlier directory was covered before anything more was added, so the first is the last.
    pieces.find(|piece| piece.header.is_none()).map_or(file.length(), |directory| directory.end)
}

/// Whether the file ends in the records of a directory that lies just where they say. Those of a
/// stored ZIP count from that ZIP's own start.
fn ends_whole(file: &ArchiveFile) -> bool {
    let length = file.length();
    let mut tail = Vec::new();
    if Section::new(file, length.saturating_sub(WIDE_END_RECORDS_BYTES), length)
        .read_to_end(&mut tail)
        .is_err()
    {
        return false;
    }
    let last = &tail[tail.len().saturating_sub(END_RECORD_BYTES)..];
    let is_ending = |count: u64, start: u64, size: u64| {
        let end = start.saturating_add(size);
        let records = end_records(count, start, end);
        tail.ends_with(&records) && end.saturating_add(records.len() as u64) == length
    };
    is_ending(number_at(last, 10, 2), number_at(last, 16, 4), number_at(last, 12, 4))
        || is_ending(number_at(&tail, 32, 8), number_at(&tail, 48, 8), number_at(&tail, 40, 8))
}

fn signature_at(section: &mut Section<'_>, position: u64) -> Option<[u8; 4]> {
    let mut signature = [0; 4];
    section.move_to(position);
    section.read_exact(&mut signature).ok()?;
    section.move_to(position);
    Some(signature)
}

fn entry(section: &mut Section<'_>) -> Option<Piece> {
    let start = section.position();
    let mut header = vec![0; LOCAL_HEADER_BYTES as usize];
    section.read_exact(&mut header).ok()?;
    if number_at(&header, 6, 2) & SIZES_FOLLOW_DATA != 0 {
        return None;
    }
    let extra_start = header.len() + number_at(&header, 26, 2) as usize;
    header.resize(extra_start + number_at(&header, 28, 2) as usize, 0);
    section.read_exact(&mut header[LOCAL_HEADER_BYTES as usize..]).ok()?;
    let packed = match extra_fields(&header[extra_start..]).find(|(id, _)| *id == ZIP64_FIELD) {
        Some((_, sizes)) => number_at(sizes, 8, 8),
        None => number_at(&header, 18, 4),
    };
    Some(Piece { start, end: section.position().checked_add(packed)?, header: Some(header) })
}

fn directory(section: &mut Section<'_>) -> Option<Piece> {
    let start = section.position();
    let mut end = start;
    let mut count = 0;
    while signature_at(section, end)? == *CENTRAL_SIGNATURE {
        let mut header = [0; CENTRAL_HEADER_BYTES];
        section.read_exact(&mut header).ok()?;
        end = section.position() + [28, 30, 32].iter().map(|&at| number_at(&header, at, 2)).sum::<u64>();
        count += 1;
    }
    let expected = end_records(count, start, end);
    let mut found = vec![0; expected.len()];
    section.read_exact(&mut found).ok()?;
    (found == expected).then(|| Piece { start, end: section.position(), header: None })
}
