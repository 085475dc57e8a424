use super::layout::Mode;
use super::stored::Stored;
use crate::model::{Indexed, Label};

/// What any of the forms says, before a path is checked or a file unpacked.
pub(super) struct Document {
    pub mode: Mode,
    pub version: String,
    pub files: Vec<Listed>,
    pub stated_files: Option<usize>,
    pub label: Label,
    pub normalized: bool,
    pub is_from_sheaf: bool,
    pub is_index: bool,
}

pub(super) struct Listed {
    pub path: String,
    pub md5: Option<String>,
    /// Its size and other facts, in an index.
    pub indexed: Option<(u64, Box<Indexed>)>,
    pub stored: Option<Stored>,
}

impl Document {
    pub fn new(mode: Mode, version: String) -> Self {
        let (files, stated_files, label, normalized, is_from_sheaf, is_index) = Default::default();
        Self { mode, version, files, stated_files, label, normalized, is_from_sheaf, is_index }
    }
}

pub(super) fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic())
}
