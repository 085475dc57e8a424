//! Commands for an archive's copies.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Archive, CombineRequest, Combined, Error, ErrorCode, Result};

use crate::run::Run;
use crate::show::{self, counted, size};

#[derive(Args)]
pub struct Combine {
    /// The archive that takes the other's versions
    archive: PathBuf,
    /// The other copy, or the folder or bucket that has it [default: the second copy]
    other: Option<PathBuf>,
    /// Only show the plan
    #[arg(long)]
    dry_run: bool,
}

impl Combine {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let mut request = CombineRequest::default();
        request.archive = self.archive;
        request.other = self.other;
        request.dry_run = self.dry_run;
        let combined = run.work(|context, job| sheaf_core::combine(&request, context, job))?;
        if combined.left_out_versions > 0 {
            let versions = counted(combined.left_out_versions, "version");
            run.console.warn(format_args!("left out, since they were thinned here: {versions}"));
        }
        for path in &combined.left_out_files {
            run.console.warn(format_args!("left out, since it was forgotten here: {path}"));
        }
        run.console.report(&combined, |combined| {
            let mut lines = files_in_words(combined);
            lines.extend(versions_in_words(combined, self.dry_run));
            lines
        })
    }
}

fn files_in_words(combined: &Combined) -> Vec<String> {
    let mut lines: Vec<String> = combined.changes.iter().map(show::change).collect();
    lines.extend(combined.merged.iter().map(|path| format!("{path} has both sides' edits.")));
    lines.extend(
        combined
            .undeleted
            .iter()
            .map(|path| format!("{path} stays: one side edited what the other deleted.")),
    );
    for both in &combined.kept_twice {
        lines.push(format!("{} was changed on both sides, and is also kept as {}.", both.path, both.copy));
    }
    lines
}

fn versions_in_words(combined: &Combined, dry_run: bool) -> Vec<String> {
    let mut new = Vec::new();
    if !combined.brought.is_empty() {
        new.push(counted(combined.brought.len(), "version"));
    }
    new.extend(combined.names.iter().map(|name| format!("“{name}”")));
    let mut lines = match (new.join(", "), dry_run) {
        (none, _) if none.is_empty() => vec!["The other copy has no version that this one lacks.".to_owned()],
        (new, true) => vec![format!("Would bring in {new}.")],
        (new, false) => vec![format!("Brought in {new}.")],
    };
    if dry_run && combined.joins {
        lines.push("Both have gone on, so a new version would join them.".into());
    }
    let (Some(version), Some(undo)) = (&combined.version, &combined.undo) else { return lines };
    let short = |id: &str| id.chars().take(8).collect::<String>();
    match &version.joined {
        Some(theirs) if combined.joins => lines.push(format!(
            "Version {} joins both. To compare the two sides, diff {} {}.",
            version.number,
            short(undo),
            short(theirs)
        )),
        _ => lines.push(format!("Version {} is now the newest.", version.number)),
    }
    lines.push(format!("To undo this, restore {}.", short(undo)));
    lines
}

/// Tells of copies that have versions which the archive lacks, and of a second copy that is failing.
pub fn warn_of_copies(archive: &Archive, run: &Run<'_>) -> Result<()> {
    for copy in run.work(|_, job| sheaf_core::conflicted_copies(archive, job))? {
        let (archive, copy) = (archive.path().display(), copy.display());
        run.console
            .warn(format_args!("{copy} has versions that {archive} lacks; `sheaf combine` brings them in"));
    }
    if let Some(failure) = sheaf_core::second_copy(archive).and_then(|copy| copy.failure) {
        run.console.warn(format_args!("the second copy is not up to date: {failure}"));
    }
    Ok(())
}

#[derive(Args)]
pub struct Backup {
    /// The archive
    archive: PathBuf,
    /// A folder, or s3://BUCKET/FOLDER [default: the last place given]
    place: Option<PathBuf>,
    /// Put the keys from the AWS variables in the system's keyring, for the background saver
    #[arg(long, requires = "place")]
    remember_keys: bool,
    /// Stop keeping a second copy; the copy stays where it is
    #[arg(long, conflicts_with = "place")]
    stop: bool,
}

impl Backup {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        if self.stop {
            let archive = run.open(&self.archive)?;
            let copy = sheaf_core::second_copy(&archive);
            sheaf_core::stop_second_copy(&archive)?;
            return run.console.report(&copy, |copy| match copy {
                Some(copy) => vec![format!("{} is no longer kept current.", copy.place)],
                None => vec!["It has no second copy.".into()],
            });
        }
        let done =
            run.work(|context, job| sheaf_core::backup(&self.archive, self.place.as_deref(), context, job));
        // Keys that reached the copy are good, and combining with it needs them too.
        let keys_work =
            done.as_ref().err().map(Error::code).is_none_or(|code| code == ErrorCode::CopyIsAhead);
        if let Some(place) = self.place.as_ref().filter(|_| self.remember_keys && keys_work) {
            sheaf_core::remember_bucket_keys(place, &run.context)?;
        }
        run.console.report(&done?, |done| match done.sent_bytes {
            0 => vec![format!("{} is up to date.", done.copy.place)],
            bytes => vec![format!("Copied to {} ({} sent).", done.copy.place, size(bytes))],
        })
    }
}

#[derive(Args)]
pub struct Fetch {
    /// Where the second copy is: a folder, or s3://BUCKET/FOLDER
    place: PathBuf,
    /// The new archive, or a folder for it
    #[arg(short, long, default_value = ".")]
    output: PathBuf,
}

impl Fetch {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let fetched = run.work(|context, job| sheaf_core::fetch(&self.place, &self.output, context, job))?;
        run.console.report(&fetched, |fetched| {
            vec![format!("Fetched {} ({}).", fetched.archive.display(), size(fetched.bytes))]
        })
    }
}
