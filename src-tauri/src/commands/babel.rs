//! Babel's pages and records, as text.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sheaf_core::{Error, ErrorCode, Result};
use ts_rs::TS;

use crate::bridge::Call;
use crate::places::PlaceId;

/// Another program's Babel file may be one endless line.
const SHOWN_PAGE_BYTES: u64 = 64 << 10;
const CLIPBOARD_BYTES: u64 = 64 << 20;

#[derive(Deserialize, TS)]
pub struct BabelPageRequest {
    archive: PlaceId,
    /// From 1.
    number: usize,
}

#[derive(Serialize, TS)]
pub struct BabelPage {
    text: String,
    pages: usize,
    partial: bool,
}

pub fn babel_page(call: &Call, request: BabelPageRequest) -> Result<BabelPage> {
    let path = call.archive_path(request.archive)?;
    read_page(&path, request.number).map_err(|error| Error::from(error).at(&path))
}

fn read_page(path: &Path, number: usize) -> std::io::Result<BabelPage> {
    let mut file = BufReader::with_capacity(1 << 20, File::open(path)?);
    let (mut pages, mut line, mut partial) = (0, Vec::new(), false);
    while !file.fill_buf()?.is_empty() {
        pages += 1;
        if pages != number {
            file.skip_until(b'\n')?;
            continue;
        }
        file.by_ref().take(SHOWN_PAGE_BYTES).read_until(b'\n', &mut line)?;
        partial = !line.ends_with(b"\n") && file.skip_until(b'\n')? > 0;
    }
    // Only the line's end goes: a space is a digit.
    let text = String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).to_owned();
    Ok(BabelPage { text, pages, partial })
}

/// Puts every page on the clipboard.
pub fn copy_babel(call: &Call, archive: PlaceId) -> Result<()> {
    let opened = call.opened(archive)?;
    let path = opened.archive.path();
    if opened.archive.summary().archive_bytes > CLIPBOARD_BYTES {
        let error = Error::new(ErrorCode::TooLarge, "is too long for the clipboard");
        return Err(error.at(path).with_hint("Send the file itself."));
    }
    let bytes = std::fs::read(path).map_err(|error| Error::from(error).at(path))?;
    super::desktop::copy(
        call,
        sheaf_core::decode_text(&bytes).map(|decoded| decoded.text).unwrap_or_default(),
    )
}

pub fn babel_encode(_: &Call, text: String) -> Result<String> {
    Ok(sheaf_core::babel_encode(text.as_bytes()))
}

pub fn babel_decode(_: &Call, record: String) -> Result<String> {
    String::from_utf8(sheaf_core::babel_decode(record.trim_end_matches(['\r', '\n']))?).map_err(|_| {
        Error::new(ErrorCode::Unsupported, "this holds a file, not plain text")
            .with_hint("Choose “Save and open” to get the file back.")
    })
}
