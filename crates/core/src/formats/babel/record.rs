//! One record of RFC 0003: a marker, two lengths, and the bytes as one number.

use num_bigint::BigUint;

use super::radix;
use crate::formats::bounded::too_large;
use crate::model::{Error, Result};

/// The most that one record may decode to, since the time grows faster than the length.
const RECORD_BYTES: u64 = 16 << 20;

/// Encodes bytes as one record of RFC 0003.
pub fn babel_encode(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    if !bytes.is_empty() {
        encode(bytes, &mut text);
    }
    text.into_iter().map(char::from).collect()
}

/// Appends part of a line that starts at the given line and column, and refuses a foreign character.
pub(super) fn append_line(text: &str, (line, column): (u64, usize), out: &mut Vec<u8>) -> Result<()> {
    let text = text.trim_end_matches('\r');
    // Without an early exit, this check runs on many bytes at once.
    if text.bytes().fold(true, |all, byte| all & radix::is_digit(byte)) {
        out.extend_from_slice(text.as_bytes());
        return Ok(());
    }
    for (character, column) in text.chars().zip(column..).filter(|(character, _)| *character != '\r') {
        match u8::try_from(character) {
            Ok(byte) if radix::is_digit(byte) => out.push(byte),
            _ => {
                let shown = character.escape_debug();
                return Err(Error::damaged(format!(
                    "line {line}, column {column}: “{shown}” is not in Babel's alphabet"
                ))
                .with_hint("Babel text has only a to z, space, full stop and comma."));
            }
        }
    }
    Ok(())
}

pub(super) fn is_marker(character: u8) -> bool {
    matches!(character, b'a'..=b'd')
}

pub(super) fn encode(bytes: &[u8], out: &mut Vec<u8>) {
    let mut digits = vec![0; radix::digits_for(bytes.len() as u64) as usize];
    radix::spell(&BigUint::from_bytes_be(bytes), &mut digits);
    let body = radix::shortest(&digits);
    out.push(b'd');
    for length in [bytes.len(), body.len()] {
        let mut field = [0; 14];
        radix::spell_small(length as u64, &mut field);
        let field = radix::shortest(&field);
        out.push(radix::ALPHABET[field.len()]);
        out.extend_from_slice(field);
    }
    out.extend_from_slice(body);
}

fn check_size(bytes: u64, digits: usize) -> Result<()> {
    match bytes > RECORD_BYTES || digits as u64 > radix::digits_for(RECORD_BYTES) {
        true => Err(too_large("claims more than 16 MiB, the limit for one Babel record")),
        false => Ok(()),
    }
}

/// Text without a marker is one number, in as few bytes as it needs.
pub(super) fn decode_legacy(characters: &[u8]) -> Result<Vec<u8>> {
    check_size(0, characters.len())?;
    Ok(radix::value(characters).to_bytes_be())
}

/// What precedes a record's body.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub bytes: u64,
    body_start: usize,
    body_length: usize,
}

impl Header {
    pub fn parse(record: &[u8]) -> Result<Self> {
        if !record.first().is_some_and(|first| is_marker(*first)) {
            return Err(Error::damaged("does not start with a record's marker"));
        }
        let mut at = 1;
        let mut field = |name: &str| {
            let width = record.get(at..=at).map(|digit| radix::small_value(digit) as usize);
            let digits = width.and_then(|width| record.get(at + 1..at + 1 + width));
            match digits {
                None => Err(Error::damaged(format!("is cut short in its {name}"))),
                Some([]) => Err(Error::damaged(format!("has an empty {name}"))),
                Some(digits) => {
                    at += 1 + digits.len();
                    Ok(radix::small_value(digits))
                }
            }
        };
        let (bytes, body_length) = (field("byte length")?, field("body length")?);
        Ok(Self { bytes, body_start: at, body_length: body_length.try_into().unwrap_or(usize::MAX) })
    }

    /// The length of the whole record.
    pub fn end(&self) -> usize {
        self.body_start.saturating_add(self.body_length)
    }

    /// Whether an encoder could have written it.
    pub fn is_possible(&self) -> bool {
        let body = 1..=radix::digits_for(self.bytes);
        self.bytes <= RECORD_BYTES && self.body_start <= 15 && body.contains(&(self.body_length as u64))
    }

    /// Whether the body is about as long as the bytes need, which other text rarely shows by chance.
    pub fn is_typical(&self) -> bool {
        self.is_possible() && self.body_length as u64 >= radix::digits_for(self.bytes) * 9 / 10
    }

    pub fn decode(&self, record: &[u8]) -> Result<Vec<u8>> {
        check_size(self.bytes, self.body_length)?;
        let body = record.get(self.body_start..self.end()).ok_or_else(|| {
            let (found, wanted) = (record.len() - self.body_start, self.body_length);
            Error::damaged(format!("is cut short: its body has {found} of {wanted} characters"))
                .with_hint("A space is a digit, also at the end of a line: the text must not be trimmed.")
        })?;
        if body.is_empty() {
            return Err(Error::damaged("has an empty body"));
        }
        let number = radix::value(body);
        let needed = number.bits().div_ceil(8);
        if needed > self.bytes {
            return Err(Error::damaged(format!("holds {needed} bytes, but claims {}", self.bytes)));
        }
        let mut bytes = vec![0; self.bytes as usize];
        for (group, word) in bytes.rchunks_mut(8).zip(number.iter_u64_digits()) {
            group.copy_from_slice(&word.to_be_bytes()[8 - group.len()..]);
        }
        Ok(bytes)
    }
}
