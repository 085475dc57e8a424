//! CSV and TSV. A value stays the text that was written, so `1,5` and `01/02/2024` are never misread.

use std::borrow::Cow;
use std::collections::HashMap;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::common::{Grid, Tally};
use crate::error::{Error, Result};
use crate::model::{Cell, Content, Document, Sheet};

/// How much of a file decides its encoding and its separator.
const SAMPLE_BYTES: usize = 256 << 10;
const SAMPLE_ROWS: usize = 200;

pub(super) fn read(bytes: &[u8], known_separator: Option<u8>) -> Result<Document> {
    let text = decode(bytes);
    // A database's export may have a stray zero. A binary file has many.
    if text.matches('\0').count() * 50 > text.len() {
        return Err(Error::Damaged("it is not text".into()));
    }
    let (text, declared) = without_declaration(text.trim_end_matches('\u{1a}'));
    let separator = declared.or(known_separator).unwrap_or_else(|| guess_separator(text));
    let mut tally = Tally::default();
    tally.formatting.add(crc32fast::hash(bytes));
    let text = with_line_feeds(text);

    let mut grid = Grid::default();
    let mut reader = records(&text, separator);
    let mut record = csv::StringRecord::new();
    let mut row = 0u32;
    loop {
        // The parser passes over empty lines, which are rows to a spreadsheet.
        let rest = text.as_bytes().get(reader.position().byte() as usize..).unwrap_or_default();
        row += rest.iter().take_while(|byte| **byte == b'\n').count() as u32;
        if !reader.read_record(&mut record).map_err(|_| Error::Damaged("it is not text".into()))? {
            break;
        }
        for (column, value) in record.iter().enumerate() {
            let cell = Cell { column: column as u32, text: value.to_owned(), ..Cell::default() };
            grid.add(row, cell, &mut tally)?;
        }
        row += 1;
    }
    Ok(tally.into_document(Content::Sheets(vec![Sheet { rows: grid.into_rows(), ..Sheet::default() }])))
}

fn records(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
}

fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text.into();
    }
    // A program that writes CRLF to a file opened as text on Windows doubles the CR.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = marked.or_else(|| unmarked_utf16(bytes)).unwrap_or_else(|| guess_code_page(bytes));
    encoding.decode_with_bom_removal(bytes).0
}

/// Separators and line ends have a zero byte, on the side that tells the order.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let is_utf16 = first.max(second) * 20 > units.len() && first.min(second) * 4 < first.max(second);
    is_utf16.then_some(if first > second { UTF_16BE } else { UTF_16LE })
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let Err(fault) = std::str::from_utf8(bytes) else { return UTF_8 };
    let end = bytes.len().min(fault.valid_up_to() + SAMPLE_BYTES);
    if is_mostly_utf8(&bytes[..end]) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// One stray byte must not garble every other accent.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut letters, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        faults += chunk.invalid().len();
    }
    letters > 3 * faults
}

/// Excel takes a first line such as `sep=;` as the separator.
fn without_declaration(text: &str) -> (&str, Option<u8>) {
    let Some((first, rest)) = text.split_once('\n') else { return (text, None) };
    match first.trim_end_matches('\r').trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] => (rest, Some(*separator)),
        _ => (text, None),
    }
}

/// The separator that cuts the most rows into the same number of values.
fn guess_separator(text: &str) -> u8 {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let mut best = b',';
    let mut best_rows = 0;
    // The comma is last, and so loses a tie: in `1,5;2,5` it is a decimal sign.
    for separator in [b'\t', b';', b'|', b','] {
        let rows = agreeing_rows(sample, separator);
        if rows > best_rows {
            (best, best_rows) = (separator, rows);
        }
    }
    if best == b',' && is_column_of_decimals(sample) { b';' } else { best }
}

fn agreeing_rows(sample: &str, separator: u8) -> usize {
    let mut rows_by_width: HashMap<usize, usize> = HashMap::new();
    for record in records(sample, separator).into_records().map_while(|it| it.ok()).take(SAMPLE_ROWS) {
        // A wrong separator cuts quoted values apart.
        let cuts_quotes = record.iter().any(|value| value.matches('"').count() == 1 && value.ends_with('"'));
        if record.len() > 1 && !cuts_quotes {
            *rows_by_width.entry(record.len()).or_default() += 1;
        }
    }
    rows_by_width.into_values().max().unwrap_or(0)
}

/// One heading without a comma, over numbers such as `12,5`.
fn is_column_of_decimals(sample: &str) -> bool {
    let mut lines = sample.lines().take(SAMPLE_ROWS);
    let is_decimal = |line: &str| line.trim().replacen(',', ".", 1).parse::<f64>().is_ok();
    lines.next().is_some_and(|heading| !heading.contains(','))
        && lines.all(|it| it.is_empty() || is_decimal(it))
}
