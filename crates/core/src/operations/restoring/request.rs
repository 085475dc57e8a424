//! What a restore is asked, and what it answers.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::model::{Change, RelPath, Skipped, Version};

/// What to bring back.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct RestoreRequest {
    /// The archive.
    pub archive: PathBuf,
    /// The version.
    pub version: String,
    /// The folder; by default the linked one. With neither, only the archive changes. Any other
    /// folder only gains files, and nothing is recorded.
    pub to: Option<PathBuf>,
    /// Only these files and folders, if there are any.
    pub paths: Vec<RelPath>,
    /// Instead of a version, brings in what the archive has gained from elsewhere. The folder's
    /// own changes are saved, and stay.
    pub catch_up: bool,
    /// Only reports the plan.
    pub dry_run: bool,
}

/// What a restore did, or in a dry run would do.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Restored {
    /// The folder that changes, if one does.
    #[serde(serialize_with = "crate::model::shown_optional_path")]
    #[cfg_attr(feature = "ts", ts(type = "string | null"))]
    pub folder: Option<PathBuf>,
    /// What changes in it, or else in the archive.
    pub changes: Vec<Change>,
    /// How many unsaved changes the folder had.
    pub unsaved: u32,
    /// The number of the version that keeps them.
    pub saved_as: Option<u32>,
    /// The new names of unsaved things that stood in the way.
    pub kept_aside: Vec<String>,
    /// The version that records the restore.
    pub version: Option<Version>,
    /// The id of the version to restore, in the same way, to undo this.
    pub undo: Option<String>,
    /// What is not restored, because the file in its place must not be touched.
    pub skipped: Vec<Skipped>,
    /// What the folder's rules left out until now, and the next save will take.
    pub uncovered: Vec<RelPath>,
}
