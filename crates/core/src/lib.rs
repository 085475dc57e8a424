//! Sheaf's engine: a folder and its whole history in one file.

mod disk;
mod formats;
mod model;
mod operations;

pub use model::{
    Change, ChangeKind, Counts, Entry, Error, ErrorCode, Job, Kind, Progress, RelPath, Result, SkipReason,
    Skipped, Tree, Version,
};
