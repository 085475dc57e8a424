//! Files of other programs: records without trailers, or legacy text.

use std::io::Write;

use super::pages::PAGE_BYTES;
use super::record::{self, Header};
use super::source::Source;
use crate::formats::bounded::{too_large, unpacked_limit};
use crate::model::{Error, Job, Result, limits};

pub(super) fn decode(mut source: Source, out: &mut dyn Write, job: &Job) -> Result<()> {
    source.fill(limits::WHOLE_FILE_BYTES as usize)?;
    if !source.at_end {
        return Err(too_large("is larger than 256 MiB, the limit for Babel text without page trailers"));
    }
    let text = source.characters.as_slice();
    match text.first() {
        None => return Err(Error::damaged("is empty")),
        Some(first) if record::is_marker(*first) => decode_records(text, &source.line_starts, out, job)?,
        Some(_) => out.write_all(&record::decode_legacy(text)?)?,
    }
    let is_one_page =
        Header::parse(text).is_ok_and(|first| first.bytes == PAGE_BYTES as u64 && first.end() == text.len());
    job.warn(if is_one_page {
        "this Babel text is exactly one full page without a trailer, so it may be the start of a longer file"
    } else {
        "this Babel text has no page trailers, so a cut or an altered character could go unnoticed"
    });
    Ok(())
}

fn decode_records(text: &[u8], line_starts: &[usize], out: &mut dyn Write, job: &Job) -> Result<()> {
    let (mut next, mut number, mut total, mut ignored) = (Some(0), 0, 0, 0);
    while let Some(start) = next {
        job.check()?;
        number += 1;
        let in_record = |error: Error| {
            let named = Error::new(error.code(), format!("record {number} {}", error.message()));
            error.hint().into_iter().fold(named, Error::with_hint)
        };
        let header = Header::parse(&text[start..]).map_err(in_record)?;
        let bytes = header.decode(&text[start..]).map_err(in_record)?;
        total += header.bytes;
        if total > unpacked_limit(text.len()) {
            return Err(too_large(format!("record {number} claims far more bytes than the text holds")));
        }
        out.write_all(&bytes)?;
        let end = start + header.end();
        next = next_record(text, end, line_starts);
        ignored += text[end..next.unwrap_or(text.len())].trim_ascii().len();
    }
    if ignored > 0 {
        job.warn(format!("{ignored} characters of this Babel text belong to no record, and were ignored"));
    }
    Ok(())
}

/// A record starts on a new line, or, where the text was wrapped anew, right after the last one's padding.
fn next_record(text: &[u8], end: usize, line_starts: &[usize]) -> Option<usize> {
    let starts = |at: usize, test: fn(&Header) -> bool| Header::parse(&text[at..]).is_ok_and(|h| test(&h));
    let after_padding = text.len() - text[end..].trim_ascii_start().len();
    if starts(after_padding, Header::is_typical) {
        return Some(after_padding);
    }
    let later_lines = &line_starts[line_starts.partition_point(|start| *start < end)..];
    later_lines.iter().copied().find(|start| starts(*start, Header::is_possible))
}
