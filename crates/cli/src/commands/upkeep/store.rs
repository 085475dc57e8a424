//! Commands for a Snug's content store.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use sheaf_core::{Direction, Error, ErrorCode, MissingObject, Result};

use crate::run::Run;
use crate::show::{counted, size};

#[derive(Subcommand)]
pub enum Store {
    /// Show the store, what duplicates save, and the objects that are missing
    Status {
        /// The Snug
        archive: PathBuf,
    },
    /// Copy the archive's objects that another store lacks
    Push {
        /// The Snug
        archive: PathBuf,
        /// The other store: a folder, or s3://BUCKET/FOLDER
        other: PathBuf,
    },
    /// Fetch the archive's missing objects from another store
    Pull {
        /// The Snug
        archive: PathBuf,
        /// The other store: a folder, or s3://BUCKET/FOLDER
        other: PathBuf,
    },
}

impl Store {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        match self {
            Self::Status { archive } => status(&archive, run),
            Self::Push { archive, other } => transfer(&archive, Direction::Push, &other, run),
            Self::Pull { archive, other } => transfer(&archive, Direction::Pull, &other, run),
        }
    }
}

fn object_line(object: &MissingObject) -> String {
    format!(
        "{} ({})",
        object.hash,
        object.paths.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    )
}

fn status(archive: &Path, run: &Run<'_>) -> Result<()> {
    let archive = run.open(archive)?;
    run.console.report(&run.work(|_, job| sheaf_core::store_status(&archive, job))?, |status| {
        let (objects, stored, saved) =
            (counted(status.objects, "object"), size(status.stored_bytes), size(status.saved_bytes));
        let missing = status.missing.iter().map(|object| format!("missing: {}", object_line(object)));
        [format!("{}: {objects}, {stored}; duplicates save {saved}", run.context.store.display())]
            .into_iter()
            .chain(missing)
            .collect()
    })
}

fn transfer(archive: &Path, direction: Direction, other: &Path, run: &Run<'_>) -> Result<()> {
    let archive = run.open(archive)?;
    let moved = run.work(|_, job| sheaf_core::transfer_objects(&archive, direction, other, job))?;
    run.console.report(&moved, |moved| {
        vec![format!(
            "Copied {} ({}); {} there already.",
            counted(moved.copied, "object"),
            size(moved.bytes),
            moved.present
        )]
    })?;
    let list: String = moved.missing.iter().map(|object| format!("\n  {}", object_line(object))).collect();
    match moved.missing.len() {
        0 => Ok(()),
        count => Err(Error::new(
            ErrorCode::MissingContents,
            format!("neither store has {}:{list}", counted(count, "object")),
        )
        .at(archive.path())),
    }
}
