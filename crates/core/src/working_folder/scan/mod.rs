//! Reads a folder on disk as a tree.

mod contents;
mod hash_cache;
mod online_only;
mod owners;
mod scanned;
mod walk;

pub(crate) use contents::WhenChanged;
pub(crate) use hash_cache::forget_hashes;
pub(crate) use scanned::{Scan, ScanOptions};
