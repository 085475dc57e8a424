//! Babel: any bytes as text in 29 characters. `docs/formats/babel.md` describes it.

mod bare;
mod pages;
mod radix;
mod record;
mod source;
#[cfg(test)]
mod tests;

use std::io::{Read, Write};

pub(crate) use pages::encode_pages;
pub use record::{babel_decode, babel_encode};

use self::record::Header;
use self::source::Source;
use super::text;
use crate::model::{Job, Result};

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
    match pages::has_trailer(&source.characters) {
        true => pages::decode(source, out),
        false => bare::decode(source, out, job),
    }
}
