use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::counted;
use super::overlay::overlay;
use super::secrets::{Secret, find_secrets};
use super::source::patiently;
use super::status::Working;
use crate::archive::{Archive, Shape};
use crate::disk::sweep_stale;
use crate::folder::WhenChanged;
use crate::model::{
    Change, ChangeKind, Counts, Error, ErrorCode, Job, RelPath, Result, Skipped, Tree, Version, compare,
};
use crate::user::{Context, note_restore};

/// What to save as the next version.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CommitRequest {
    /// The archive.
    pub archive: PathBuf,
    /// A folder, a file or another archive; by default the linked folder.
    pub from: Option<PathBuf>,
    /// An empty one is replaced by a summary of the changes.
    pub message: String,
    /// Saves only the changes at or under these paths, if there are any.
    pub only: Vec<RelPath>,
    /// Only reports what would be saved.
    pub dry_run: bool,
}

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
}

/// Saves a source as an archive's next version.
pub fn commit(request: &CommitRequest, context: &Context, job: &Job) -> Result<Committed> {
    let read =
        |archive: Shape<'_>, when_changed| Working::read(archive, request.from.as_deref(), when_changed, job);
    let (archive, _lock, mut read_ahead) =
        Archive::open_to_change_beside(&request.archive, request.dry_run, context, job, |archive| {
            read(archive, WhenChanged::Fail)
        })?;
    patiently(|when_changed| {
        let working = read_ahead.take().unwrap_or_else(|| read(archive.shape(), when_changed))?;
        let newest = working.aligned(&archive, archive.tree(None, job)?)?;
        let tree = match request.only.as_slice() {
            [] => working.held.clone(),
            only => only_these(&newest, &working.held, only, job)?,
        };
        let next = Next { newest: &newest, tree: &tree, message: &request.message, moves: &[] };
        let committed = next.save(&archive, request.dry_run, job)?;
        if committed.version.is_some() {
            // The folder is saved as it is, so an interrupted restore of it is over.
            note_restore(archive.path(), &working.source, None, context)?;
            sweep_stale(&working.source);
        }
        Ok(Committed { skipped: working.skipped, ..committed })
    })
}

/// A rename is one change, so ticking its new path takes its old one too.
fn only_these(newest: &Tree, source: &Tree, only: &[RelPath], job: &Job) -> Result<Tree> {
    if let Some(unknown) =
        only.iter().find(|path| newest.get(path.as_str()).or(source.get(path.as_str())).is_none())
    {
        return Err(
            Error::new(ErrorCode::NotFound, "is in neither the folder nor the archive").at(unknown.as_str())
        );
    }
    let renames =
        compare(newest, source, job)?.into_iter().filter(|change| change.kind == ChangeKind::Renamed);
    let old_paths =
        renames.filter(|change| change.path.is_within_any(only)).filter_map(|change| Some(change.old?.path));
    overlay(newest, source, &only.iter().cloned().chain(old_paths).collect::<Vec<_>>())
}

/// A tree that is to follow an archive's newest.
pub(super) struct Next<'a> {
    pub newest: &'a Tree,
    pub tree: &'a Tree,
    pub message: &'a str,
    pub moves: &'a [(RelPath, RelPath)],
}

impl Next<'_> {
    pub fn save(&self, archive: &Archive, dry_run: bool, job: &Job) -> Result<Committed> {
        let changes = compare(self.newest, self.tree, job)?;
        let mut secrets = Vec::new();
        if archive.format().bundle_mode().is_some() {
            let changed: foldhash::HashSet<&RelPath> = changes.iter().map(|change| &change.path).collect();
            secrets = find_secrets(&self.tree.filtered(|entry| changed.contains(&entry.path)), job)?;
        }
        let mut version = None;
        if !dry_run && (!changes.is_empty() || archive.has_unsaved_content()) {
            let message =
                if self.message.trim().is_empty() { summary_of(&changes) } else { self.message.into() };
            version =
                archive.save(Some(self.tree).filter(|_| !changes.is_empty()), &message, self.moves, job)?;
        }
        Ok(Committed { version, changes, skipped: Vec::new(), secrets })
    }
}

/// "Edit intro.md", or "Add 2 files, delete 1 file".
fn summary_of(changes: &[Change]) -> String {
    let Counts { added, modified, deleted, renamed } = Counts::of(changes);
    let deeds = [
        (ChangeKind::Modified, "edit", modified),
        (ChangeKind::Added, "add", added),
        (ChangeKind::Renamed, "rename", renamed),
        (ChangeKind::Deleted, "delete", deleted),
    ];
    let phrase = |(kind, verb, count): (ChangeKind, &str, u32)| {
        let names: Vec<_> = changes
            .iter()
            .filter(|change| change.kind == kind)
            .take(2)
            .map(|change| change.path.name())
            .collect();
        match changes {
            [Change { old: Some(old), path, .. }] if kind == ChangeKind::Renamed => {
                format!("{verb} {} to {path}", old.path)
            }
            _ if changes.len() <= 3 && count <= 2 => format!("{verb} {}", names.join(" and ")),
            _ => format!("{verb} {}", counted(count as usize, "file")),
        }
    };
    let mut summary =
        deeds.into_iter().filter(|(.., count)| *count > 0).map(phrase).collect::<Vec<_>>().join(", ");
    summary.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    summary
}
