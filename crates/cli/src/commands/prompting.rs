//! Commands for handing a project to an AI model.

use std::path::{Path, PathBuf};

use clap::Args;
use sheaf_core::{Error, ErrorCode, PromptRequest, RelPath, Result};

use crate::flags::{FilterFlags, OneVersion};
use crate::run::Run;
use crate::show::{self, counted};

#[derive(Args)]
pub struct Prompt {
    #[command(flatten)]
    version: OneVersion,
    /// Only these files and folders
    #[arg(value_name = "PATH")]
    paths: Vec<RelPath>,
    /// Only what has changed since this version
    #[arg(long, value_name = "VERSION")]
    since: Option<String>,
    /// Split the text into parts of at most this many tokens
    #[arg(long, value_name = "N")]
    max_tokens: Option<u64>,
    /// Write to this file instead; several parts become NAME.1.md, NAME.2.md and so on
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace existing files
    #[arg(long, requires = "output")]
    force: bool,
    /// List the ignored paths, instead of counting them
    #[arg(long)]
    ignored: bool,
    #[command(flatten)]
    filter: FilterFlags,
}

impl Prompt {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.version.archive)?;
        let mut request = PromptRequest::default();
        (request.at, request.since, request.paths) = (self.version.at, self.since, self.paths);
        (request.filter, request.max_tokens) = (self.filter.into(), self.max_tokens);
        let prompt = run.work(|_, job| sheaf_core::prompt(&archive, &request, job))?;
        show::warn_of_skipped(run.console, &prompt.skipped, self.ignored);
        show::warn_of_secrets(run.console, &prompt.secrets);
        run.console.note(format_args!(
            "{}, {}, {}",
            counted(prompt.files, "file"),
            counted(prompt.tokens, "token"),
            counted(prompt.parts.len(), "part")
        ));
        if let Some(output) = &self.output {
            let files = part_files(output, prompt.parts.len());
            let is_archive = |file: &Path| file.canonicalize().ok() == archive.path().canonicalize().ok();
            if let Some(taken) = files.iter().find(|file| file.exists() && (!self.force || is_archive(file)))
            {
                return Err(Error::new(ErrorCode::Exists, "exists already")
                    .at(taken)
                    .with_hint("Choose another name."));
            }
            for (file, part) in files.iter().zip(&prompt.parts) {
                std::fs::write(file, &part.text).map_err(|error| Error::from(error).at(file))?;
            }
            let names: Vec<_> = files.iter().map(|file| file.display().to_string()).collect();
            return run.console.report(&names, Vec::clone);
        }
        match run.console.json {
            true => run.console.report(&prompt, |_| Vec::new()),
            false => run.console.contents(|out| {
                Ok(prompt.parts.iter().try_for_each(|part| out.write_all(part.text.as_bytes()))?)
            }),
        }
    }
}

fn part_files(output: &Path, parts: usize) -> Vec<PathBuf> {
    let extension =
        output.extension().map(|extension| format!(".{}", extension.display())).unwrap_or_default();
    match parts {
        1 => vec![output.to_owned()],
        _ => (1..=parts).map(|number| output.with_extension(format!("{number}{extension}"))).collect(),
    }
}

#[derive(Args)]
pub struct Tokens {
    #[command(flatten)]
    version: OneVersion,
}

impl Tokens {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let tree = self.version.tree(run)?;
        let tokens = run.work(|_, job| sheaf_core::count_tokens(&tree, job))?;
        if !tokens.skipped.is_empty() {
            run.console
                .note(format_args!("{} not text, and not counted", counted(tokens.skipped.len(), "path")));
        }
        run.console.report(&tokens, |tokens| {
            let heading = format!("{:>9} {:>9} {:>7}  {:12} path", "plain", "bundled", "lines", "language");
            let rows = tokens.files.iter().map(|file| {
                format!(
                    "{:>9} {:>9} {:>7}  {:12} {}",
                    file.plain, file.bundled, file.lines, file.language, file.path
                )
            });
            [heading].into_iter().chain(rows).chain([totals(tokens.bundled, tokens.plain)]).collect()
        })
    }
}

pub fn totals(bundled: u64, plain: u64) -> String {
    format!("o200k tokens: {bundled} as a bundle, {plain} as plain text (sheaf prompt)")
}
