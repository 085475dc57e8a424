use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::archive::Archive;
use crate::model::{Change, Job, Result, Skipped, Tree, compare};
use crate::working_folder::{Origin, Reconciled, WorkingCopy, retry_if_changed};

/// How a folder differs from an archive's newest version.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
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
    /// How many changes the archive has gained that the linked folder lacks.
    pub behind: u32,
    /// Whether the archive lacks versions that it had when the linked folder was last saved.
    pub versions_vanished: bool,
    /// The version that a commit would save.
    #[serde(skip)]
    pub tree: Tree,
}

/// Compares an archive with a source, by default its linked folder.
pub fn status(archive: &Archive, from: Option<&Path>, job: &Job) -> Result<Status> {
    let origin = Origin::of(archive, from)?;
    retry_if_changed(|when_changed| {
        let working = WorkingCopy::read(archive.profile(), &origin, when_changed, |_| false, job)?;
        let reconciled = Reconciled::of(archive, &origin, &working, job)?;
        reconciled.refuse_if_emptied(&origin, &working)?;
        Ok(Status {
            source: origin.path.clone(),
            changes: compare(&reconciled.newest, &reconciled.merged, job)?,
            behind: reconciled.behind(job)?,
            versions_vanished: reconciled.versions_vanished,
            skipped: reconciled.skipped,
            tree: reconciled.merged,
        })
    })
}
