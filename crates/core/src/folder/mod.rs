//! A folder on disk, as a source of a tree and as a place to put one.

mod contents;
mod filter;
mod hash_cache;
mod owners;
mod place;
mod scan;
mod stage;

pub(crate) use contents::WhenChanged;
pub use filter::Filter;
pub(crate) use filter::IgnoreRules;
pub(crate) use place::Placer;
pub(crate) use scan::{Scan, ScanOptions};
pub(crate) use stage::Staged;
