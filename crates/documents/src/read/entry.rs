use super::common::Package;
use super::common::limits::{MAX_BYTES, too_many_bytes};
use super::guard::{in_process_of_its_own, on_thread_of_its_own};
use super::parser::{Parser, empty_document};
use super::rtf;
use crate::error::Result;
use crate::format::Format;
use crate::model::{Document, PictureFile};

/// Reads a document. If its bytes are those of another format than its name says, they decide.
///
/// This does not panic, and returns within the limit on time. See [`isolate_readers`](super::isolate_readers).
pub fn read(format: Format, bytes: &[u8]) -> Result<Document> {
    if bytes.is_empty() {
        return empty_document(format);
    }
    on_thread_of_its_own(copy_within_limit(bytes)?, move |bytes| {
        let parser = Parser::choose(format, bytes)?;
        let isolated = if parser.is_unbounded() { in_process_of_its_own(parser, bytes) } else { None };
        isolated.unwrap_or_else(|| parser.parse(bytes))
    })
}

/// The pictures of a document that a web view can draw. Those of a PDF are drawn with its pages.
pub fn read_pictures(format: Format, bytes: &[u8]) -> Result<Vec<PictureFile>> {
    if bytes.is_empty() {
        return Ok(Vec::new());
    }
    on_thread_of_its_own(copy_within_limit(bytes)?, move |bytes| match Parser::choose(format, bytes)? {
        Parser::Package => Ok(Package::open(bytes)?.picture_files()),
        Parser::Rtf => rtf::reader::read_pictures(bytes),
        _ => Ok(Vec::new()),
    })
}

fn copy_within_limit(bytes: &[u8]) -> Result<Vec<u8>> {
    if bytes.len() > MAX_BYTES {
        return Err(too_many_bytes("it is"));
    }
    Ok(bytes.to_vec())
}
