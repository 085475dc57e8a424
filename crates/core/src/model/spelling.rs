//! Names that look the same to a person, though their bytes differ.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Text with its accents composed, as keyboards type them. A Mac stores names with them apart.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.nfc().collect())
}

/// What a disk that ignores letter case and Unicode forms sees of a path.
pub(crate) fn caseless(path: &str) -> String {
    composed(path).to_lowercase()
}

/// What is left of a path once the ways of typing it are evened out.
pub(crate) fn as_typed(path: &str) -> Cow<'_, str> {
    if cfg!(any(windows, target_os = "macos")) { caseless(path).into() } else { composed(path) }
}
