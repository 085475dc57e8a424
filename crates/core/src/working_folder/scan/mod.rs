//! Reads a folder on disk as a tree.

mod contents;
mod hash_cache;
mod owners;
mod walk;

pub(crate) use contents::WhenChanged;
pub(crate) use walk::{Scan, ScanOptions};
