//! What belongs to the user rather than to an archive: settings, and links to folders.

mod context;
mod link;

use std::path::Path;

pub use context::{Context, Settings};
pub use link::{InterruptedRestore, Link, link, set_link};
pub(crate) use link::{note_restore, store_link};
use serde::Serialize;

use crate::disk::{WhenPresent, folder_of, sweep_stale, write_atomically};
use crate::model::{IoContext, Job, Result};

fn save_json(file: &Path, value: &impl Serialize) -> Result<()> {
    std::fs::create_dir_all(folder_of(file)).at(folder_of(file))?;
    sweep_stale(folder_of(file));
    write_atomically(file, WhenPresent::Replace, &Job::new(), |out| {
        serde_json::to_writer_pretty(out, value).map_err(std::io::Error::from).at(file)
    })
}

/// Serialises a path for people to read, even one that is not UTF-8.
pub(crate) fn shown_path<S: serde::Serializer>(
    path: &Path,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

pub(crate) fn shown_optional_path<S: serde::Serializer>(
    path: &Option<std::path::PathBuf>,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    path.as_ref().map(|path| path.to_string_lossy()).serialize(serializer)
}
