use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::new_folder::{is_vacant, link_if_unlinked};
use crate::archive::Archive;
use crate::disk::folder_of;
use crate::formats::without_special_files;
use crate::model::{Error, ErrorCode, IoContext, Job, RelPath, Result, SkipReason, Skipped, Tree, counted};
use crate::working_folder::{Placer, Staged, cannot_hold, refuse_held};

/// What to extract, and where to.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ExtractRequest {
    /// The version; by default the newest.
    pub at: Option<String>,
    /// The folder to write into. It is made if it is missing.
    pub output: PathBuf,
    /// Only these files and folders, if there are any.
    pub paths: Vec<RelPath>,
    /// Replaces existing files.
    pub force: bool,
    /// Writes the good files even when others cannot be read, as a JCF always does.
    pub partial: bool,
    /// Only reports what would be written.
    pub dry_run: bool,
}

/// What an extraction did.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Extracted {
    /// The folder.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub output: PathBuf,
    /// How many files were written.
    pub files: u64,
    /// Their size.
    pub bytes: u64,
    /// The existing paths that were replaced.
    pub replaced: Vec<RelPath>,
    /// What could not be written. Unless this is empty, the folder is incomplete.
    pub failed: Vec<Skipped>,
    /// Whether the folder became the archive's linked folder.
    pub linked: bool,
}

/// Writes a version into a folder. No file is ever written in part, or with wrong bytes.
pub fn extract(archive: &Archive, request: &ExtractRequest, job: &Job) -> Result<Extracted> {
    archive.require_contents()?;
    let output = &request.output;
    let mut tree = archive.tree(request.at.as_deref(), job)?;
    if !request.paths.is_empty() {
        let paths = tree.require_all(&request.paths)?;
        tree = tree.filtered(|entry| entry.path.is_within_any(&paths));
    }
    let held = without_special_files(&tree);
    held.skipped
        .iter()
        .for_each(|special| job.warn(format!("{}: {} is not made", special.path, special.detail)));
    let (tree, is_new) = (held.tree, output.symlink_metadata().is_err());
    let replaced = if is_new { Vec::new() } else { in_the_way(&tree, archive.path(), output)? };
    if let Some(first) = replaced.first().filter(|_| !request.force && !request.dry_run) {
        let others =
            if replaced.len() > 1 { format!(", as do {} more", replaced.len() - 1) } else { String::new() };
        return Err(Error::new(ErrorCode::Exists, format!("exists already{others}"))
            .at(first.on_disk(output))
            .with_hint("Nothing was written. Choose another folder, or replace them (--force)."));
    }
    let (files, bytes) = (tree.files().count() as u64, tree.total_bytes());
    let mut report =
        Extracted { output: output.clone(), files, bytes, replaced, failed: Vec::new(), linked: false };
    if request.dry_run {
        return Ok(report);
    }

    refuse_held(output, report.replaced.iter())?;
    let is_newest = match &request.at {
        Some(name) => {
            Some(archive.index_of(name)?) == archive.history().head() && !archive.has_unsaved_content()
        }
        None => true,
    };
    let may_link = is_newest && request.paths.is_empty() && is_vacant(output);
    let place = if is_new { folder_of(output) } else { output };
    fs::create_dir_all(place).at(place)?;
    let staged = Staged::write(&tree, place, output, !report.replaced.is_empty(), job)?;
    if !request.partial && !archive.holds().history {
        refuse_incomplete(&staged, archive)?;
    }
    let mut placer = Placer::new(output, job);
    if is_new {
        placer.adopt(&staged)?;
    } else {
        job.check()?;
        let is_made_here = |path: &RelPath| request.force || path.on_disk(output).symlink_metadata().is_err();
        let own: Vec<_> = staged
            .entries
            .iter()
            .filter(|entry| entry.is_directory() && is_made_here(&entry.path))
            .cloned()
            .collect();
        placer.move_in(&staged, |_| request.force)?;
        placer
            .finish(&own)
            .iter()
            .for_each(|kept| job.warn(format!("what stood in the way is kept as {kept}")));
    }
    let written = || staged.entries.iter().filter(|entry| entry.is_file());
    (report.files, report.bytes) = (written().count() as u64, written().map(|entry| entry.size).sum());
    report.failed.clone_from(&staged.failed);
    report.linked = may_link && link_if_unlinked(archive, &tree, output, &report.failed, job);
    Ok(report)
}

fn in_the_way(tree: &Tree, archive: &Path, output: &Path) -> Result<Vec<RelPath>> {
    if !output.is_dir() {
        return Err(Error::new(ErrorCode::Exists, "is not a folder").at(output));
    }
    let mut paths = Vec::new();
    for entry in tree.entries().iter().filter(|entry| !cannot_hold(output, entry)) {
        let path = entry.path.on_disk(output);
        let Ok(found) = path.symlink_metadata() else { continue };
        if found.is_file() && same_file::is_same_file(&path, archive).unwrap_or(false) {
            return Err(Error::invalid("would be replaced by a file inside it")
                .at(archive)
                .with_hint("Choose another folder."));
        }
        paths.extend((!(found.is_dir() && entry.is_directory())).then(|| entry.path.clone()));
    }
    Ok(paths)
}

/// Fails, naming the files, if any contents could not be read.
pub(super) fn refuse_incomplete(staged: &Staged, archive: &Archive) -> Result<()> {
    let Some(first) = &staged.first_failure else { return Ok(()) };
    if first.code() == ErrorCode::Encrypted {
        return Err(first.clone());
    }
    let unreadable: Vec<_> =
        staged.failed.iter().filter(|failed| failed.reason == SkipReason::Unreadable).collect();
    let mut lines: Vec<_> =
        unreadable.iter().take(50).map(|failed| format!("\n  {}: {}", failed.path, failed.detail)).collect();
    lines.extend((unreadable.len() > 50).then(|| format!("\n  and {} more", unreadable.len() - 50)));
    let message = format!(
        "{} cannot be read, so nothing was written:{}",
        counted(unreadable.len(), "file"),
        lines.concat()
    );
    let hint = first.hint().unwrap_or("A partial extraction (--partial) gives the files that can be read.");
    Err(Error::new(first.code(), message).at(archive.path()).with_hint(hint))
}
