//! Tells text from binary, and decodes text however it was saved.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde::Serialize;

use crate::model::{Error, Result};

/// How much of a file is looked at to guess what it is.
const SAMPLE_BYTES: usize = 8 << 10;
/// How much of a file, from its first byte outside ASCII, decides its code page.
const CODE_PAGE_SAMPLE_BYTES: usize = 256 << 10;

/// A file's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DecodedText {
    /// The text, without a byte-order mark.
    pub text: String,
    /// The encoding that it was in, such as "UTF-8", "UTF-16LE" or "windows-1252".
    pub encoding: String,
}

/// Decodes a file, or the start of one, for showing; gives nothing for a binary file.
pub fn decode_text(bytes: &[u8]) -> Option<DecodedText> {
    let (text, encoding) = decode(bytes, false)?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned();
    Some(DecodedText { text, encoding: encoding.name().to_owned() })
}

/// Decodes a whole file. UTF-8 is borrowed as it is, with its byte-order mark.
pub(crate) fn decode_whole(bytes: &[u8]) -> Option<(Cow<'_, str>, &'static Encoding)> {
    decode(bytes, true)
}

/// Whether a file that starts like this is binary whatever follows.
pub(crate) fn starts_as_binary(head: &[u8]) -> bool {
    memchr::memchr(0, head).is_some() && utf16_layout(head).is_none()
}

fn decode(bytes: &[u8], whole: bool) -> Option<(Cow<'_, str>, &'static Encoding)> {
    if let Some((encoding, mark)) = utf16_layout(bytes) {
        let text = transcode(&bytes[mark..], encoding, whole)?;
        let is_text = !text.contains('\0') && (mark > 0 || has_few_controls(text.as_bytes()));
        return is_text.then_some((text.into(), encoding));
    }
    if memchr::memchr(0, bytes).is_some() {
        return None;
    }
    let fault = match std::str::from_utf8(bytes) {
        Ok(text) => return Some((text.into(), UTF_8)),
        Err(fault) => fault,
    };
    let valid = std::str::from_utf8(&bytes[..fault.valid_up_to()]).ok()?;
    // A short "caf\xe9" is a whole file in a code page, not UTF-8 that was cut.
    let one_stray_byte = valid.is_ascii() && bytes.len() == valid.len() + 1 && bytes.len() < 1024;
    if !whole && fault.error_len().is_none() && !one_stray_byte {
        return Some((valid.into(), UTF_8));
    }
    if !has_few_controls(bytes) {
        return None;
    }
    let sample_end = bytes.len().min(valid.len() + CODE_PAGE_SAMPLE_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..sample_end], (whole || one_stray_byte) && sample_end == bytes.len());
    let encoding = detector.guess(None, Utf8Detection::Deny);
    Some((transcode(bytes, encoding, whole)?.into(), encoding))
}

/// Random bytes have one such control in ten; text has next to none.
fn has_few_controls(bytes: &[u8]) -> bool {
    let is_odd = |byte: &&u8| matches!(byte, 0..=7 | 0x0e..=0x1a | 0x7f);
    let without_dos_end = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    without_dos_end.iter().filter(is_odd).count() <= bytes.len() / 500
}

fn transcode(bytes: &[u8], encoding: &'static Encoding, whole: bool) -> Option<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len())?);
    let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, whole);
    text.shrink_to_fit();
    (outcome == DecoderResult::InputEmpty).then_some(text)
}

/// The byte order of UTF-16 and the length of its mark. Without a mark, it shows in where the zeros fall.
pub(crate) fn utf16_layout(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some((encoding, mark));
    }
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    memchr::memchr(0, sample)?;
    let (units, _) = sample.as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let dominates = |many: usize, few: usize| many >= 2 && many * 4 >= units.len() && few * 10 <= many;
    match (zeros(0), zeros(1)) {
        (first, second) if dominates(second, first) => Some((UTF_16LE, 0)),
        (first, second) if dominates(first, second) => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// UTF-8 or UTF-16, with a stand-in for whatever is neither.
pub(crate) fn decode_lossy(bytes: &[u8]) -> Cow<'_, str> {
    utf16_layout(bytes).map_or(UTF_8, |(encoding, _)| encoding).decode_with_bom_removal(bytes).0
}

/// The start of an archive as text, good enough to recognise its format by.
pub(crate) fn head_text(head: &[u8]) -> String {
    let text = decode_lossy(head);
    text[opening_fence(&text)..].to_owned()
}

/// The length of the Markdown fence that text copied from a chat starts with, without its line end.
fn opening_fence(text: &str) -> usize {
    let label = text.strip_prefix("```").map(|rest| rest.trim_start_matches(char::is_alphanumeric));
    label.filter(|rest| rest.starts_with(['\r', '\n'])).map_or(0, |rest| text.len() - rest.len())
}

/// The text of an archive in UTF-8 or UTF-16. A code page is not guessed, as that could misspell names.
pub(crate) fn archive_text(bytes: Vec<u8>) -> Result<String> {
    let mut text = match utf16_layout(&bytes) {
        Some((encoding, mark)) => transcode(&bytes[mark..], encoding, true)
            .ok_or_else(|| Error::damaged("is UTF-16 that is cut short or altered"))?,
        None => String::from_utf8(bytes).map_err(|error| {
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            match error.utf8_error().error_len() {
                None => Error::damaged(format!("is cut short in line {line}")),
                Some(_) => Error::damaged(format!("line {line} is neither UTF-8 nor UTF-16"))
                    .with_hint("If an editor saved it in another encoding, save it again as UTF-8."),
            }
        })?,
    };
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    // DOS programs end a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    if let fence @ 1.. = opening_fence(&text) {
        text.drain(..fence);
        text.truncate(text.trim_end().strip_suffix("```").unwrap_or(&text).len());
    }
    Ok(text)
}

/// Undoes a change of line ends to the whole file, which shows in its first line.
pub(crate) fn with_unix_line_ends(text: String) -> String {
    let first_end = text.find(['\r', '\n']).map_or("", |at| &text[at..]);
    match ["\r\r\n", "\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)) {
        Some(end) => text.replace(end, "\n"),
        None => text,
    }
}

/// The number of the line, from 1, that holds a byte.
pub(crate) fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &bytes[..offset.min(bytes.len())]).count()
}

/// The start of a value from an archive, quoted for a message.
pub(crate) fn excerpt(value: &str) -> String {
    match value.char_indices().nth(80) {
        Some((cut, _)) => format!("“{}…”", &value[..cut]),
        None => format!("“{value}”"),
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    /// One text as editors and shells save it.
    pub fn resaved(text: &str) -> Vec<Vec<u8>> {
        let marked = format!("\u{feff}{text}");
        vec![
            text.replace('\n', "\r\n").into(),
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            marked.into(),
        ]
    }

    fn decoded(bytes: &[u8]) -> Option<(String, String)> {
        decode_text(bytes).map(|decoded| (decoded.text, decoded.encoding))
    }

    #[test]
    fn names_the_encoding() {
        let text = "Où est la bibliothèque, s'il vous plaît ?";
        for (bytes, encoding) in [
            (text.into(), "UTF-8"),
            (format!("\u{feff}{text}").into(), "UTF-8"),
            (utf16(text, u16::to_le_bytes), "UTF-16LE"),
            (utf16(text, u16::to_be_bytes), "UTF-16BE"),
            (utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), "UTF-16LE"),
            (encoding_rs::WINDOWS_1252.encode(text).0.into_owned(), "windows-1252"),
        ] {
            assert_eq!(decoded(&bytes), Some((text.into(), encoding.into())));
        }
        let japanese = "これは日本語で書かれた文章です。";
        assert_eq!(decoded(&encoding_rs::SHIFT_JIS.encode(japanese).0).unwrap().0, japanese);
    }

    #[test]
    fn a_cut_character_is_dropped_from_a_prefix_only() {
        assert_eq!(decoded(&"añ🦀".as_bytes()[..5]), Some(("añ".into(), "UTF-8".into())));
        assert_eq!(decoded(&utf16("\u{feff}a🦀", u16::to_le_bytes)[..7]).unwrap().0, "a");
        assert_eq!(decoded(b"un bon caf\xe9").unwrap().0, "un bon café");
        assert!(decode_whole(&utf16("\u{feff}a🦀", u16::to_le_bytes)[..7]).is_none());
    }

    #[test]
    fn binary_is_not_text() {
        let counting: Vec<u8> = (1..=255).collect();
        let small_numbers: Vec<u8> = (1..200u16).flat_map(u16::to_le_bytes).collect();
        for bytes in [&b"\x89PNG\r\n\x1a\n"[..], b"a\0", &[0; 64], &counting, &small_numbers] {
            assert_eq!(decoded(bytes), None, "{bytes:?}");
        }
    }

    #[test]
    fn a_fence_around_an_archive_is_dropped_and_its_lines_keep_their_numbers() {
        let fenced = b"```json\n{}\n```\n";
        assert_eq!(archive_text(fenced.into()).unwrap(), "\n{}\n");
        assert!(head_text(fenced).starts_with("\n{"));
    }

    #[test]
    fn an_archive_in_a_code_page_is_refused_by_line() {
        let error = archive_text(b"one\ncaf\xe9 noir".to_vec()).unwrap_err();
        assert_eq!(error.message(), "line 2 is neither UTF-8 nor UTF-16");
    }
}
