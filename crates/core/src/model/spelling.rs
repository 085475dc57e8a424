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

/// What is left of a path once the ways of typing it are evened out.
pub(crate) fn as_typed(path: &str) -> Cow<'_, str> {
    composed(path)
}
