//! The ZIP container that JCF and plain ZIP share.
//!
//! The `zip` crate reads directories. Writing is done here, because a commit splices ready deflate
//! streams together and reads back what it has just written, which that crate does not offer.

pub(crate) mod deflate;
mod member;
mod pack;
mod reader;
mod salvage;
mod writer;

pub(crate) use member::{Attributes, Member, Method};
pub(crate) use pack::{Packed, Stored, is_text, pack_files};
pub(crate) use reader::{ZipReader, seek_data};
pub(crate) use salvage::salvage;
pub(crate) use writer::ZipWriter;

const LOCAL_SIGNATURE: &[u8; 4] = b"PK\x03\x04";
const LOCAL_HEADER_BYTES: u64 = 30;

/// Whether a file starts as a ZIP does.
pub(crate) fn sniff(head: &[u8]) -> bool {
    head.starts_with(LOCAL_SIGNATURE) || head.starts_with(b"PK\x05\x06")
}

/// The little-endian number in `bytes[at..at + width]`, or 0 past the end.
fn number_at(bytes: &[u8], at: usize, width: usize) -> u64 {
    let field = bytes.get(at..at + width).unwrap_or_default();
    field.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}
