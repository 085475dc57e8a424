//! Recognises one part of a ZIP that was split into several files.

use std::io::Read;
use std::path::Path;

use crate::disk::{ArchiveFile, Section};
use crate::formats::container::number_at;
use crate::model::{Error, ErrorCode};

const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const END_BYTES: usize = 22;

/// What to say of a file that did not open, if it is such a part.
pub(crate) fn part_of_split_zip(path: &Path, file: &ArchiveFile) -> Option<Error> {
    if !is_named_as_part(path) && !is_last_part(file) {
        return None;
    }
    let error = Error::new(ErrorCode::Unsupported, "is one part of a ZIP that was split into several files");
    Some(error.with_hint(
        "Put all the parts in one folder, and unpack them with 7-Zip or the program that made them.",
    ))
}

/// `photos.z01` or `photos.zip.001`.
fn is_named_as_part(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    name.len() - stem.len() >= 2 && (stem.ends_with(".z") || stem.ends_with(".zip."))
}

/// Whether the record that ends the file gives it a number other than the first.
fn is_last_part(file: &ArchiveFile) -> bool {
    let (start, mut tail) = (file.length().saturating_sub(END_BYTES as u64 + 0xffff), Vec::new());
    if Section::new(file, start, file.length()).read_to_end(&mut tail).is_err() {
        return false;
    }
    let ends_the_file = |at: &usize| at + END_BYTES + number_at(&tail, at + 20, 2) as usize == tail.len();
    let end = memchr::memmem::rfind_iter(&tail, END_SIGNATURE).find(ends_the_file);
    end.is_some_and(|at| !matches!(number_at(&tail, at + 4, 2), 0 | 0xffff))
}
