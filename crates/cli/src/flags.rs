//! The flags that several commands share.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Archive, Context, Filter, Result, Tree, WriteOptions};

use crate::run::Run;

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Shared {
    /// Report in JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// The name on new versions
    #[arg(long, global = true, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub author: Option<String>,
    /// The Snug store [default: $SNUG_STORAGE, your setting, or ~/.snug]
    #[arg(long, global = true, value_name = "FOLDER")]
    pub store: Option<PathBuf>,
    /// Do not check a Codebase's MD5 sums
    #[arg(long, global = true)]
    pub no_verify: bool,
    /// The code page of a ZIP's names, such as cp852 [default: a guess]
    #[arg(long, global = true, value_name = "NAME")]
    pub code_page: Option<String>,
}

impl Shared {
    pub fn context(&self) -> Result<Context> {
        let mut context = Context::for_user()?;
        context.author = self.author.clone().unwrap_or(context.author);
        context.store = self.store.clone().unwrap_or(context.store);
        context.verify_hashes = !self.no_verify;
        if let Some(code_page) = &self.code_page {
            context.set_code_page(None, code_page)?;
        }
        Ok(context)
    }
}

#[derive(Args)]
pub struct FilterFlags {
    /// Also take .git, and what .gitignore and .sheafignore exclude
    #[arg(long)]
    all: bool,
    /// Take only what matches this glob, written as in .gitignore
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Leave out what matches this glob; commas separate several
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
}

impl From<FilterFlags> for Filter {
    fn from(flags: FilterFlags) -> Self {
        let mut filter = Self::default();
        filter.all = flags.all;
        filter.include = flags.include.into_iter().flat_map(globs_in).collect();
        filter.exclude = flags.exclude.into_iter().flat_map(globs_in).collect();
        filter
    }
}

/// `tests,build` stands for each of its parts, and also for a file that has the comma in its name.
fn globs_in(argument: String) -> Vec<String> {
    let (mut globs, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, mark) in argument.match_indices([',', '{', '}', '[', ']']) {
        match mark {
            _ if argument[..at].ends_with('\\') => {}
            "{" | "[" => depth += 1,
            "}" | "]" => depth -= 1,
            _ if depth == 0 && !argument[at + 1..].starts_with(' ') => {
                globs.push(argument[start..at].to_owned());
                start = at + 1;
            }
            _ => {}
        }
    }
    if start > 0 {
        globs.push(argument[start..].to_owned());
    }
    globs.retain(|glob| !glob.is_empty());
    globs.push(argument);
    globs
}

#[derive(Args)]
pub struct FormatFlags {
    /// JCF: keep only what each version changed (format 3.0.0)
    #[arg(long)]
    compact: bool,
    /// JCF: write the manifest's checksum
    #[arg(long)]
    checksum: bool,
    /// Codebase: line ends to LF, trailing blanks cut, runs of blank lines to one
    #[arg(long)]
    normalize: bool,
    /// Ultra: use the COMPRESSED_V1 wrapper
    #[arg(long)]
    wrap: bool,
}

impl From<FormatFlags> for WriteOptions {
    fn from(flags: FormatFlags) -> Self {
        let mut options = Self::default();
        (options.compact, options.checksum) = (flags.compact, flags.checksum);
        (options.normalize, options.wrap) = (flags.normalize, flags.wrap);
        options
    }
}

#[derive(Args)]
pub struct OneVersion {
    /// The archive
    pub archive: PathBuf,
    /// The version [default: the newest]
    #[arg(long, value_name = "VERSION")]
    pub at: Option<String>,
}

impl OneVersion {
    pub fn tree(&self, run: &Run<'_>) -> Result<Tree> {
        run.work(|context, job| Archive::open(&self.archive, context, job)?.tree(self.at.as_deref(), job))
    }
}
