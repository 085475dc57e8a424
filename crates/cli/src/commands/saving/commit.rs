//! Commands that add a version.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{CommitRequest, Committed, Counts, Edit, Format, RelPath, Result};

use crate::losses::untold;
use crate::run::Run;
use crate::show;

#[derive(Args)]
struct NextVersion {
    /// The archive to save into
    archive: PathBuf,
    /// The version's message [default: a summary of the changes]
    #[arg(short, long, default_value = "", hide_default_value = true, allow_hyphen_values = true)]
    message: String,
    /// List the ignored paths, instead of counting them
    #[arg(long)]
    ignored: bool,
}

#[derive(Args)]
pub struct Commit {
    #[command(flatten)]
    next: NextVersion,
    /// A folder, a file or an archive [default: the linked folder]
    #[arg(long, value_name = "SOURCE")]
    from: Option<PathBuf>,
    /// Save only the changes at or under this path
    #[arg(long, value_name = "PATH")]
    only: Vec<RelPath>,
    /// Save the linked folder even if it has become empty
    #[arg(long)]
    allow_empty: bool,
    /// Only say what would be saved
    #[arg(long)]
    dry_run: bool,
}

impl Commit {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let mut request = CommitRequest::default();
        (request.archive, request.message) = (self.next.archive, self.next.message);
        (request.from, request.only) = (self.from, self.only);
        request.allow_empty = self.allow_empty;
        // A bundle is made to be sent away, so its secrets are named before it is written.
        let is_bundle =
            matches!(Format::from_name(&request.archive), Some(Format::Codebase | Format::Docbase));
        let mut commit = |dry_run| {
            request.dry_run = dry_run;
            run.work(|context, job| sheaf_core::commit(&request, context, job))
        };
        let mut committed = commit(self.dry_run || is_bundle)?;
        show::warn_of_secrets(run.console, &committed.secrets);
        if is_bundle && !self.dry_run {
            let planned = std::mem::replace(&mut committed, commit(false)?);
            show::warn_of_secrets(run.console, &untold(&committed.secrets, &planned.secrets));
        }
        report_version(run, &committed, self.next.ignored)
    }
}

fn report_version(run: &Run<'_>, committed: &Committed, list_ignored: bool) -> Result<()> {
    show::warn_of_skipped(run.console, &committed.skipped, list_ignored);
    show::warn_if_behind(run.console, committed.behind);
    run.console.report(committed, |committed| match &committed.version {
        Some(version) => vec![format!(
            "Saved version {}: {} ({})",
            version.number,
            version.message,
            show::counts(Counts::of(&committed.changes))
        )],
        None if committed.changes.is_empty() => vec!["Nothing changed, so no version was added.".into()],
        None => committed.changes.iter().map(show::change).collect(),
    })
}

impl NextVersion {
    fn edit(&self, edit: &Edit, run: &Run<'_>) -> Result<()> {
        let committed =
            run.work(|context, job| sheaf_core::edit(&self.archive, edit, &self.message, context, job))?;
        show::warn_of_secrets(run.console, &committed.secrets);
        report_version(run, &committed, self.ignored)
    }
}

#[derive(Args)]
pub struct Add {
    #[command(flatten)]
    next: NextVersion,
    /// Files and folders, added under their own names
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The folder of the archive to add them to [default: its top]
    #[arg(long, value_name = "PATH")]
    under: Option<RelPath>,
}

impl Add {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        self.next.edit(&Edit::Add { sources: self.sources, under: self.under }, run)
    }
}

#[derive(Args)]
pub struct Rename {
    #[command(flatten)]
    next: NextVersion,
    /// The path now
    from: RelPath,
    /// The new path
    to: RelPath,
}

impl Rename {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        self.next.edit(&Edit::Rename { from: self.from, to: self.to }, run)
    }
}

#[derive(Args)]
pub struct Delete {
    #[command(flatten)]
    next: NextVersion,
    /// Files and folders of the archive
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<RelPath>,
}

impl Delete {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        self.next.edit(&Edit::Delete { paths: self.paths }, run)
    }
}
