//! From bytes to the model.

mod binary_excel;
mod common;
mod delimited;
mod entry;
mod guard;
mod markdown;
mod odf;
mod ooxml;
mod parser;
mod pdf;
mod rtf;
#[cfg(test)]
mod tests;

pub use common::limits::MAX_BYTES;
pub use entry::{read, read_pictures};
pub use guard::isolate_readers;
pub use markdown::read_markdown;
