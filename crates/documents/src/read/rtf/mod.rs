//! Rich Text Format.

mod group;
pub(super) mod reader;
mod story;
mod tokens;
