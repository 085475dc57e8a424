//! What surrounds the YAML: a layer of compression, and the files that FileSystemKit appends.

use std::io::{self, Read, Write};

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use foldhash::HashMap;
use lzfse_rust::LzfseRingDecoder;

use super::layout::{not_a_manifest, starts_like_manifest};
use crate::formats::bounded::{self, Buffer};
use crate::formats::text;
use crate::model::{Error, Job, Result};

const PEEK_BYTES: u64 = 64 << 10;

/// The files inside an archive, by hash.
pub(super) type Embedded = HashMap<String, Vec<u8>>;

#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Gzip,
    Zlib,
    Lzfse,
    /// It has no signature, so it is what remains when nothing else fits.
    Deflate,
}

impl Layer {
    fn of(bytes: &[u8]) -> Self {
        match *bytes {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'b', b'v', b'x', b'-' | b'1' | b'2' | b'n', ..] => Self::Lzfse,
            [method, flags, ..] if method & 0x8f == 8 && u16::from_be_bytes([method, flags]) % 31 == 0 => {
                Self::Zlib
            }
            _ => Self::Deflate,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zlib => "zlib",
            Self::Lzfse => "LZFSE",
            Self::Deflate => "deflate",
        }
    }

    fn unpack(self, bytes: &[u8], most: u64, out: &mut dyn Write) -> io::Result<u64> {
        let mut copy = |reader: &mut dyn Read| io::copy(&mut reader.take(most), out);
        match self {
            Self::Gzip => copy(&mut MultiGzDecoder::new(bytes)),
            Self::Zlib => copy(&mut ZlibDecoder::new(bytes)),
            Self::Lzfse => copy(&mut LzfseRingDecoder::default().reader_bytes(bytes)),
            Self::Deflate => copy(&mut DeflateDecoder::new(bytes)),
        }
    }
}

/// As much of the start as unpacks.
fn peek(head: &[u8]) -> Vec<u8> {
    let mut start = Vec::new();
    let _ = Layer::of(head).unpack(head, PEEK_BYTES, &mut start);
    start
}

/// Whether a file, once unpacked, starts like a manifest.
pub(crate) fn sniff(head: &[u8]) -> bool {
    starts_like_manifest(head) || holds_manifest(head)
}

/// Whether a file starts like a compressed manifest.
fn holds_manifest(head: &[u8]) -> bool {
    let start = peek(head);
    // LZFSE unpacks in whole blocks, so a head may show nothing of what is inside.
    starts_like_manifest(&start) || start.is_empty() && Layer::of(head) == Layer::Lzfse
}

/// The YAML of an archive, and the files inside it.
pub(super) fn open(mut bytes: Vec<u8>, job: &Job) -> Result<(String, Embedded)> {
    let layer = Layer::of(&bytes);
    let is_bare = layer == Layer::Deflate
        && (starts_like_manifest(&bytes[..bytes.len().min(PEEK_BYTES as usize)]) || !holds_manifest(&bytes));
    if !is_bare {
        let mut unpacked = Buffer::new(bounded::unpacked_limit(bytes.len()), job);
        let outcome = layer.unpack(&bytes, u64::MAX, &mut unpacked);
        outcome.map_err(|error| bounded::unpacking_error(layer.name(), error))?;
        bytes = unpacked.bytes;
        bytes.shrink_to_fit();
    }
    let mut embedded = Embedded::default();
    // The recorded offset of the embedded files is wrong, but their count holds the first zero byte.
    if let Some(zero) = memchr::memchr(0, &bytes) {
        let mut starts = zero.saturating_sub(3)..=zero;
        if let Some((start, files)) = starts.find_map(|start| Some((start, embedded_files(&bytes[start..])?)))
        {
            embedded =
                files.into_iter().map(|(hash, data)| (hash.to_ascii_lowercase(), data.to_vec())).collect();
            bytes.truncate(start);
        } else if text::utf16_layout(&bytes).is_none() {
            if !starts_like_manifest(&bytes[..zero.min(PEEK_BYTES as usize)]) {
                return Err(not_a_manifest());
            }
            let line = text::line_at(&bytes, zero);
            return Err(Error::damaged(format!(
                "the embedded files after line {line} are cut short or altered"
            )));
        }
    }
    Ok((text::with_unix_line_ends(text::archive_text(bytes)?), embedded))
}

/// The files of a section, if it is exactly that.
fn embedded_files(mut section: &[u8]) -> Option<Vec<(&str, &[u8])>> {
    fn number(section: &mut &[u8], width: usize) -> Option<usize> {
        let bytes = section.split_off(..width)?;
        bytes.iter().rev().fold(0u64, |sum, byte| sum << 8 | u64::from(*byte)).try_into().ok()
    }
    let mut files = Vec::new();
    for _ in 0..number(&mut section, 4)? {
        let length = number(&mut section, 4).filter(|length| *length >= 4)?;
        let hash = std::str::from_utf8(section.split_off(..length)?).ok()?;
        let size = number(&mut section, 8)?;
        files.push((hash, section.split_off(..size)?));
    }
    section.is_empty().then_some(files)
}
