//! The step that committing and editing share: from a tree to the archive's next version.

use foldhash::HashSet;
use serde::Serialize;

use super::change_summary::summary_of;
use crate::archive::{Archive, VersionToSave};
use crate::model::{Change, Job, Label, RelPath, Result, Skipped, Tree, Version, compare};
use crate::operations::prompting::secrets::{Secret, find_secrets};
use crate::working_folder::{folder_name, note_saving};

/// What a save did.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Committed {
    /// The new version; none in a dry run, or where nothing changed.
    pub version: Option<Version>,
    /// What it changes.
    pub changes: Vec<Change>,
    /// What is left out.
    pub skipped: Vec<Skipped>,
    /// What looks secret among the changes, in a format that is meant to be sent to others.
    pub secrets: Vec<Secret>,
    /// How many of the archive's changes the linked folder is known to lack.
    pub behind: u32,
}

/// A tree that is to follow an archive's newest.
pub(super) struct NewVersion<'a> {
    pub newest: &'a Tree,
    pub tree: &'a Tree,
    /// Where there may be good copies of what the archive has lost.
    pub spare: &'a Tree,
    /// An empty one is replaced by a summary of the changes.
    pub message: &'a str,
    /// Renames that are known for sure, as `(from, to)`.
    pub moves: &'a [(RelPath, RelPath)],
    pub automatic: bool,
    /// Whether `tree` is just what the linked folder holds.
    pub equals_folder: bool,
}

impl NewVersion<'_> {
    pub fn save(&self, archive: &Archive, dry_run: bool, job: &Job) -> Result<Committed> {
        let changes = compare(self.newest, self.tree, job)?;
        let secrets = self.secrets_among(&changes, archive, job)?;
        let mut report = Committed { version: None, changes, skipped: Vec::new(), secrets, behind: 0 };
        let has_changes = !report.changes.is_empty();
        if dry_run {
            return Ok(report);
        }
        if !has_changes && !archive.has_unsaved_content() {
            return archive.tidy(self.spare, job).map(|()| report);
        }
        let message = if self.message.trim().is_empty() {
            summary_of(&report.changes, self.newest, self.tree)
        } else {
            self.message.into()
        };
        let label = Label { automatic: self.automatic, ..Label::now(message, &archive.context().author) };
        if self.equals_folder && has_changes {
            // A failure is told after the save, when the link is written again.
            let _ = note_saving(archive, &label);
        }
        let next = VersionToSave {
            tree: has_changes.then_some(self.tree),
            spare: self.spare,
            label,
            moves: self.moves,
            folder_name: &folder_name(archive),
        };
        report.version = archive.save(next, job)?;
        Ok(report)
    }

    /// Only a bundle is meant to be sent to others.
    fn secrets_among(&self, changes: &[Change], archive: &Archive, job: &Job) -> Result<Vec<Secret>> {
        if archive.format().bundle_mode().is_none() {
            return Ok(Vec::new());
        }
        let changed: HashSet<&RelPath> = changes.iter().map(|change| &change.path).collect();
        find_secrets(&self.tree.filtered(|entry| changed.contains(&entry.path)), job)
    }
}
