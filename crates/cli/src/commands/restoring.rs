//! Commands that put a version on disk.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Counts, Error, ErrorCode, ExtractRequest, RelPath, RestoreRequest, Restored, Result};

use crate::flags::OneVersion;
use crate::run::Run;
use crate::show::{self, counted, size};

#[derive(Args)]
pub struct Extract {
    #[command(flatten)]
    version: OneVersion,
    /// The folder to write into
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Only these files and folders
    #[arg(value_name = "PATH")]
    paths: Vec<RelPath>,
    /// Replace existing files
    #[arg(long)]
    force: bool,
    /// Write the good files even if others cannot be read, as a JCF always does
    #[arg(long)]
    partial: bool,
    /// Only say what would be written
    #[arg(long)]
    dry_run: bool,
}

impl Extract {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.version.archive)?;
        let mut request = ExtractRequest::default();
        (request.at, request.output, request.paths) = (self.version.at, self.output, self.paths);
        (request.force, request.partial, request.dry_run) = (self.force, self.partial, self.dry_run);
        let extracted = run.work(|_, job| sheaf_core::extract(&archive, &request, job))?;
        run.console.report(&extracted, |extracted| {
            let (verb, files) =
                (if self.dry_run { "Would write" } else { "Wrote" }, counted(extracted.files, "file"));
            let linked = if extracted.linked { ", now the linked folder" } else { "" };
            let replaced = extracted
                .replaced
                .iter()
                .filter(|_| self.dry_run)
                .map(|path| format!("Would replace {path}"));
            replaced
                .chain([format!(
                    "{verb} {files} ({}) to {}{linked}",
                    size(extracted.bytes),
                    extracted.output.display()
                )])
                .collect()
        })?;
        if extracted.failed.is_empty() {
            return Ok(());
        }
        let list: String =
            extracted.failed.iter().map(|failed| format!("\n  {}: {}", failed.path, failed.detail)).collect();
        let message =
            format!("is incomplete: {} could not be written:{list}", counted(extracted.failed.len(), "path"));
        Err(Error::new(ErrorCode::MissingContents, message).at(&extracted.output))
    }
}

#[derive(Args)]
pub struct Restore {
    /// The archive
    archive: PathBuf,
    /// The version to bring back
    #[arg(required_unless_present = "catch_up")]
    version: Option<String>,
    /// Only these files and folders
    #[arg(value_name = "PATH")]
    paths: Vec<RelPath>,
    /// Instead, bring in what the archive has gained from elsewhere, and keep the folder's own changes
    #[arg(long, conflicts_with_all = ["version", "to"])]
    catch_up: bool,
    /// The folder [default: the linked one; with none, only the archive changes]. Any other folder only gains files
    #[arg(long, value_name = "FOLDER")]
    to: Option<PathBuf>,
    /// Only print the plan
    #[arg(long)]
    dry_run: bool,
}

impl Restore {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let mut request = RestoreRequest::default();
        (request.archive, request.version, request.paths) =
            (self.archive, self.version.unwrap_or_default(), self.paths);
        request.catch_up = self.catch_up;
        (request.to, request.dry_run) = (self.to, self.dry_run);
        let restored = run.work(|context, job| sheaf_core::restore(&request, context, job))?;
        run.console.report(&restored, |restored| outcome(restored, self.dry_run))
    }
}

fn outcome(restored: &Restored, dry_run: bool) -> Vec<String> {
    let place = restored.folder.as_ref().map_or("the archive".into(), |folder| folder.display().to_string());
    let mut lines: Vec<String> = restored.changes.iter().filter(|_| dry_run).map(show::change).collect();
    if let Some(number) = restored.saved_as {
        let verb = if dry_run { "Would keep" } else { "Kept" };
        lines.push(format!("{verb} {} as version {number}.", counted(restored.unsaved, "unsaved change")));
    }
    lines.extend(restored.kept_aside.iter().map(|name| format!("Kept what stood in the way as {name}")));
    lines
        .extend(restored.skipped.iter().map(|left| format!("Not restored: {} ({})", left.path, left.detail)));
    lines.extend(
        restored.uncovered.iter().map(|path| format!("No longer ignored, so the next save takes it: {path}")),
    );
    lines.push(match restored.changes.as_slice() {
        [] => format!("Nothing in {place} has to change."),
        changes => format!(
            "{} {place} ({}).",
            if dry_run { "Would change" } else { "Changed" },
            show::counts(Counts::of(changes))
        ),
    });
    if let Some((version, undo)) = restored.version.as_ref().zip(restored.undo.as_ref()) {
        lines.push(format!(
            "Recorded as version {}. To undo, restore {}.",
            version.number,
            undo.chars().take(8).collect::<String>()
        ));
    }
    lines
}

#[derive(Args)]
pub struct Switch {
    /// The archive
    archive: PathBuf,
    /// The ref
    name: String,
    /// Only print the plan
    #[arg(long)]
    dry_run: bool,
}

impl Switch {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let restored = run
            .work(|context, job| sheaf_core::switch(&self.archive, &self.name, self.dry_run, context, job))?;
        let now_on = (!self.dry_run).then(|| format!("New versions go on {}.", self.name));
        run.console
            .report(&restored, |restored| outcome(restored, self.dry_run).into_iter().chain(now_on).collect())
    }
}
