//! Hides what a ZIP's directory no longer lists from readers that walk the file from the front.
//!
//! Each such piece becomes an entry for one empty folder. An entry's bytes stay where they are, so
//! whoever opened the earlier state goes on reading it.

use std::io::Read;

use jiff::tz::TimeZone;

use crate::disk::{Extension, Output, Section};
use crate::formats::container::header::{LOCAL_HEADER_BYTES, UNUSED};
use crate::formats::container::layout::Piece;
use crate::formats::container::member::{Attributes, Member, Method};
use crate::formats::container::print::local_header;
use crate::model::Result;

/// The folder's name, filled up with slashes.
fn unused_name(length: usize) -> Vec<u8> {
    format!("{UNUSED:/<length$}").into_bytes()
}

pub(super) fn is_hidden(piece: &Piece) -> bool {
    piece.name().is_some_and(|name| name == unused_name(name.len()))
}

pub(super) fn can_be_hidden(piece: &Piece) -> bool {
    match piece.name() {
        Some(name) => name.len() >= UNUSED.len(),
        None => piece.length() < u32::MAX.into(),
    }
}

/// Hides pieces that no state on the disk needs any more.
pub(super) fn hide(dead: &[&Piece], out: &mut Extension) -> Result<()> {
    // The directory first: while it stands, nothing before it has been touched.
    for piece in dead.iter().rev().filter(|piece| !is_hidden(piece)) {
        match piece.name() {
            Some(name) => out.write_at(&unused_name(name.len()), piece.start + LOCAL_HEADER_BYTES)?,
            None => cover(piece, out)?,
        }
    }
    out.flush()
}

/// Makes a directory the bytes of a stored entry.
fn cover(directory: &Piece, out: &mut Extension) -> Result<()> {
    let file = out.written()?;
    let start = directory.start + LOCAL_HEADER_BYTES + UNUSED.len() as u64;
    let mut covered = flate2::CrcReader::new(Section::new(&file, start, directory.end));
    let size = std::io::copy(&mut covered.by_ref(), &mut std::io::sink())?;
    let member = Member {
        data_start: None,
        name: UNUSED.into(),
        header_start: directory.start,
        method: Method::STORED,
        crc: covered.crc().sum(),
        packed: size,
        size,
        encrypted: false,
        attributes: Attributes::default(),
    };
    out.write_at(&local_header(&member, false, &TimeZone::UTC)?, directory.start)
}
