//! The marks, the separators and the digest, on which reading and writing agree.

use sha2::{Digest as _, Sha256};

use crate::formats::text;
use crate::model::{Entry, Kind};

pub(super) const MARK: &str = "ULTRA_V";
pub(super) const WRAPPER_MARK: &str = "COMPRESSED_V";
pub(super) const KEY: &str = "KEY:TPPPUUUUGGGGSSSSSSSSTTTTTTTT";

pub(super) const END_OF_ENTRY: char = '\x1c';
pub(super) const END_OF_FOLDER: char = '\x1d';
pub(super) const END_OF_ENTRIES: char = '\x1e';
pub(super) const SUB_FIELD: char = '\x1f';
pub(super) const SEPARATORS: [char; 4] = [END_OF_ENTRY, END_OF_FOLDER, END_OF_ENTRIES, SUB_FIELD];

/// Whether a file starts like a listing, plain or wrapped.
pub(crate) fn sniff(head: &[u8]) -> bool {
    let head = text::head_text(head);
    let head = head.trim_start();
    [MARK, WRAPPER_MARK].iter().any(|mark| split_mark(head, mark).is_some())
        || head.lines().take(2).any(|line| line.trim() == KEY)
}

/// Splits `MARK1:rest` into the version and the rest.
pub(super) fn split_mark<'a>(text: &'a str, mark: &str) -> Option<(&'a str, &'a str)> {
    let (version, rest) = text.strip_prefix(mark)?.split_once(':')?;
    let is_number = (1..8).contains(&version.len()) && version.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then_some((version, rest))
}

/// What the `DIGEST` line says of the entries. Line ends between them are not hashed.
#[derive(Default)]
pub(super) struct Totals {
    hasher: Sha256,
    files: u64,
    folders: u64,
    bytes: u128,
}

impl Totals {
    pub fn hash(&mut self, record: &str, separator: char) {
        self.hasher.update(record);
        self.hasher.update([separator as u8]);
    }

    pub fn count(&mut self, entry: &Entry) {
        match entry.kind {
            Kind::File => (self.files, self.bytes) = (self.files + 1, self.bytes + u128::from(entry.size)),
            Kind::Directory => self.folders += 1,
            _ => {}
        }
    }

    pub fn fields(self) -> [(&'static str, String); 4] {
        [
            ("HASH", hex::encode(&self.hasher.finalize()[..4])),
            ("F", self.files.to_string()),
            ("D", self.folders.to_string()),
            ("S", format!("{:x}", self.bytes)),
        ]
    }
}
