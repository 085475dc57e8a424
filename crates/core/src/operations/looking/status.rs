use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::archive::Archive;
use crate::model::{Change, Job, Result, Skipped, Tree, compare};
use crate::working_folder::{WorkingCopy, retry_if_changed};

/// How a folder differs from an archive's newest version.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Status {
    /// The folder, file or archive that was compared.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub source: PathBuf,
    /// What a commit would save.
    pub changes: Vec<Change>,
    /// What a commit would leave out.
    pub skipped: Vec<Skipped>,
    /// The source as the archive would hold it.
    #[serde(skip)]
    pub tree: Tree,
}

/// Compares an archive with a source, by default its linked folder.
pub fn status(archive: &Archive, from: Option<&Path>, job: &Job) -> Result<Status> {
    retry_if_changed(|when_changed| {
        let working = WorkingCopy::read(archive.profile(), from, when_changed, job)?;
        let changes = compare(&working.aligned(archive, archive.tree(None, job)?)?, &working.held, job)?;
        Ok(Status { source: working.source, changes, skipped: working.skipped, tree: working.held })
    })
}
