//! OpenDocument texts, spreadsheets and presentations.

pub(super) mod document;
mod prose;
mod sheets;
mod styles;
