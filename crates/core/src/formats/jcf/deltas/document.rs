//! Opens up a ZIP-based document: each deflate stream gives way to its plain text, and to the
//! corrections with which preflate makes the very same stream again. One changed sentence then
//! changes few bytes.
//!
//! Stored differences refer to the opened form of their base, so what [`open_up`] gives for a file
//! is part of the format and must never change.

use std::io::{self, Read};
use std::ops::Range;
use std::panic::catch_unwind;

use preflate_rs::{PreflateConfig, preflate_whole_deflate_stream, recreate_whole_deflate_stream};
use rayon::prelude::*;

use crate::model::{Error, Result};

/// The largest document that is opened up.
pub(crate) const DOCUMENT_BYTES: u64 = 32 << 20;
/// More than the opened form of any such document.
pub(crate) const OPENED_BYTES: u64 = 128 << 20;
/// The most plain text in one opened form, which bounds the time that it takes to open and to close.
const PLAIN_BYTES: u64 = 16 << 20;
/// The search for streams ends once it has unpacked this much.
const SEARCHED_BYTES: u64 = 256 << 20;
const MOST_STREAMS: usize = 4096;
const SIGNATURE: &[u8] = b"PK\x03\x04";
const HEADER_BYTES: usize = 30;
const DEFLATE: usize = 8;
const PREFLATE: PreflateConfig =
    PreflateConfig { max_chain_length: 4096, plain_text_limit: 128 << 20, verify_compression: false };

pub(crate) fn is_document(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

struct OpenedStream {
    plain: Vec<u8>,
    corrections: Vec<u8>,
}

/// A run of triples: bytes as they are, a plain text, and its corrections, each after its length.
pub(crate) fn open_up(document: &[u8]) -> Vec<u8> {
    let places = find_streams(document);
    let streams: Vec<_> = places.par_iter().map(|place| open_stream(&document[place.clone()])).collect();
    let (mut opened, mut done) = (Vec::new(), 0);
    for (place, stream) in places.into_iter().zip(streams) {
        if let Some(stream) = stream {
            push_fields(&mut opened, [&document[done..place.start], &stream.plain, &stream.corrections]);
            done = place.end;
        }
    }
    push_fields(&mut opened, [&document[done..], &[], &[]]);
    opened
}

fn push_fields(opened: &mut Vec<u8>, fields: [&[u8]; 3]) {
    for field in fields {
        opened.extend((field.len() as u32).to_le_bytes());
        opened.extend_from_slice(field);
    }
}

/// The deflate streams that are worth opening. A picture's is not: it is as long as its plain text.
fn find_streams(document: &[u8]) -> Vec<Range<usize>> {
    let (mut places, mut at) = (Vec::new(), 0);
    let (mut searched, mut taken) = (0, 0);
    while places.len() < MOST_STREAMS
        && let Some(offset) = memchr::memmem::find(&document[at..], SIGNATURE)
        && let Some(header) = document.get(at + offset..at + offset + HEADER_BYTES)
    {
        let field = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        let start = at + offset + HEADER_BYTES + field(26) + field(28);
        let Some(rest) = document.get(start..) else { break };
        at = start;
        if field(8) != DEFLATE {
            continue;
        }
        let (mut decoder, allowed) = (flate2::bufread::DeflateDecoder::new(rest), SEARCHED_BYTES - searched);
        let size = match io::copy(&mut decoder.by_ref().take(allowed), &mut io::sink()) {
            Ok(size) if size < allowed => size,
            _ => break,
        };
        searched += size;
        at += decoder.total_in() as usize;
        if decoder.total_in() * 10 < size * 9 && taken + size <= PLAIN_BYTES {
            taken += size;
            places.push(start..at);
        }
    }
    places
}

/// The library asserts what it expects of a stream, so a strange one must not take the program down.
fn open_stream(stream: &[u8]) -> Option<OpenedStream> {
    let (result, plain) = catch_unwind(|| preflate_whole_deflate_stream(stream, &PREFLATE)).ok()?.ok()?;
    if result.compressed_size != stream.len() {
        return None;
    }
    Some(OpenedStream { plain: plain.text().to_vec(), corrections: result.corrections })
}

/// The document that an opened form stands for.
pub(crate) fn close(mut opened: &[u8]) -> Result<Vec<u8>> {
    let damaged = || Error::damaged("the stored bytes are damaged (they make no document)");
    let mut fields = Vec::new();
    while let Some((length, rest)) = opened.split_first_chunk() {
        let (field, rest) =
            rest.split_at_checked(u32::from_le_bytes(*length) as usize).ok_or_else(damaged)?;
        fields.push(field);
        opened = rest;
        if fields.len() > 3 * (MOST_STREAMS + 1) {
            return Err(damaged());
        }
    }
    let (triples, _) = fields.as_chunks::<3>();
    let streams: Option<Vec<_>> =
        triples.par_iter().map(|[_, plain, corrections]| close_stream(plain, corrections)).collect();
    let mut document = Vec::new();
    for ([unchanged, ..], stream) in triples.iter().zip(streams.ok_or_else(damaged)?) {
        document.extend_from_slice(unchanged);
        document.extend(stream);
    }
    Ok(document)
}

fn close_stream(plain: &[u8], corrections: &[u8]) -> Option<Vec<u8>> {
    if corrections.is_empty() {
        return Some(Vec::new());
    }
    catch_unwind(|| recreate_whole_deflate_stream(plain, corrections)).ok()?.ok()
}
