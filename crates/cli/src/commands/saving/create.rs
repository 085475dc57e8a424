//! Commands that make archives.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{ConvertRequest, CreateRequest, Format, Result, Written};

use crate::commands::prompting;
use crate::flags::{FilterFlags, FormatFlags};
use crate::losses::Losses;
use crate::run::Run;
use crate::show::{counted, size};

#[derive(Args)]
struct NewArchive {
    /// The new archive; its name picks the format
    #[arg(short, long, value_name = "ARCHIVE")]
    output: PathBuf,
    /// Replace an existing file
    #[arg(long)]
    force: bool,
    /// Only say what would be written, left out and lost
    #[arg(long)]
    dry_run: bool,
    /// List the ignored paths, instead of counting them
    #[arg(long)]
    ignored: bool,
    #[command(flatten)]
    filter: FilterFlags,
    #[command(flatten)]
    options: FormatFlags,
}

#[derive(Args)]
pub struct Create {
    /// A folder, a file or an archive; several stand side by side
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The first version's message
    #[arg(short, long, default_value = "", hide_default_value = true, allow_hyphen_values = true)]
    message: String,
    /// Make each source one version instead; give the oldest first
    #[arg(long)]
    gather: bool,
    #[command(flatten)]
    new: NewArchive,
}

impl Create {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let NewArchive { output, force, dry_run, ignored, filter, options } = self.new;
        let mut request = CreateRequest::default();
        (request.sources, request.gather, request.message) = (self.sources, self.gather, self.message);
        (request.output, request.force, request.filter, request.options) =
            (output, force, filter.into(), options.into());
        request.dry_run = dry_run;
        let loses_nothing = Format::from_name(&request.output).is_some_and(|format| format.holds().history);
        write_archive(run, dry_run, !loses_nothing, ignored, |announce| {
            run.work(|context, job| sheaf_core::create_announced(&request, announce, context, job))
        })
    }
}

#[derive(Args)]
pub struct Convert {
    /// The archive to read; it is left untouched
    archive: PathBuf,
    /// Take only this version
    #[arg(long, value_name = "VERSION")]
    at: Option<String>,
    /// For a listing, the folder that has its contents
    #[arg(long, value_name = "FOLDER")]
    contents: Option<PathBuf>,
    #[command(flatten)]
    new: NewArchive,
}

impl Convert {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let NewArchive { output, force, dry_run, ignored, filter, options } = self.new;
        let mut request = ConvertRequest::default();
        (request.archive, request.at, request.contents) = (self.archive, self.at, self.contents);
        (request.output, request.force, request.filter, request.options) =
            (output, force, filter.into(), options.into());
        request.dry_run = dry_run;
        write_archive(run, dry_run, true, ignored, |announce| {
            run.work(|context, job| sheaf_core::convert_announced(&request, announce, context, job))
        })
    }
}

/// With `tell_first`, losses and secrets are told before anything is written.
fn write_archive(
    run: &Run<'_>,
    dry_run: bool,
    tell_first: bool,
    list_ignored: bool,
    write: impl FnOnce(&dyn Fn(&Written)) -> Result<Written>,
) -> Result<()> {
    let losses = Losses::new(run.console, list_ignored);
    let written = match tell_first {
        true => write(&|plan| losses.tell(plan))?,
        false => write(&|_| {}).inspect(|written| losses.tell(written))?,
    };
    run.console.report(&written, |written| {
        let versions = if written.versions > 1 {
            format!("{}, ", counted(written.versions, "version"))
        } else {
            String::new()
        };
        let what = format!(
            "{}: {versions}{}, {}",
            written.output.display(),
            counted(written.files, "file"),
            size(written.bytes)
        );
        let line = if dry_run {
            format!("Would write {what}")
        } else {
            format!("Wrote {what} -> {}", size(written.archive_bytes))
        };
        let tokens = written.tokens.map(|tokens| prompting::totals(tokens.bundled, tokens.plain));
        [line].into_iter().chain(tokens).collect()
    })
}
