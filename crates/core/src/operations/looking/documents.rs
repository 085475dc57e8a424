//! Reads the documents in a tree: texts, spreadsheets, presentations and PDF files.

use sheaf_documents::{Document, Format, MAX_BYTES};

use crate::model::{Entry, Error, ErrorCode, Result, Tree};

/// The format that a file's name announces.
pub(crate) fn format_of(entry: &Entry) -> Option<Format> {
    Format::of(entry.path.as_str()).filter(|_| entry.is_file() && entry.size > 0)
}

/// The format of a document whose words cannot be had by reading it as plain text.
pub(crate) fn packed_format_of(entry: &Entry) -> Option<Format> {
    format_of(entry).filter(|format| !format.is_plain_text())
}

pub(crate) fn read_document(tree: &Tree, entry: &Entry, format: Format) -> Result<Document> {
    if entry.size > MAX_BYTES as u64 {
        let reason = format!("it is too large to read (it is more than {} MiB)", MAX_BYTES >> 20);
        return Err(Error::new(ErrorCode::TooLarge, reason).at(entry.path.as_str()));
    }
    sheaf_documents::read(format, &tree.read(entry)?).map_err(|problem| {
        let code = match problem {
            sheaf_documents::Error::Password => ErrorCode::Encrypted,
            sheaf_documents::Error::TooLarge(_) => ErrorCode::TooLarge,
            sheaf_documents::Error::Unsupported(_) => ErrorCode::Unsupported,
            _ => ErrorCode::Damaged,
        };
        Error::new(code, problem.to_string()).at(entry.path.as_str())
    })
}
