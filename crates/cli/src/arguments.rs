//! The commands, and the flags that several of them share.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use sheaf_core::{Context, Filter, Result, WriteOptions};

use crate::commands::{ai, babel, browse, care, describe, get_back, inspect, save, store, user};

/// A folder and its whole history in one file.
#[derive(Parser)]
#[command(name = "sheaf", version, max_term_width = 100, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

const AFTER_HELP: &str =
    "A VERSION is its number on the timeline, an id or the start of one, a tag, a ref, or HEAD~2.
An output's name picks its format: .jcf, .codebase.json, .docbase.json, .snug, .ultra, .babel or .zip.";

#[derive(Subcommand)]
pub enum Command {
    /// Make an archive from a folder, a file or another archive
    Create(save::Create),
    /// Save the folder as the next version
    Commit(save::Commit),
    /// Show the folder's unsaved changes
    Status(browse::Status),
    /// List the versions, or those that changed one file
    Log(browse::Log),
    /// List a version's files
    Ls(browse::Ls),
    /// Print one file
    Cat(browse::Cat),
    /// Print changes as a unified diff
    Diff(browse::Diff),
    /// Find messages, tags, names and text in all versions
    Search(browse::Search),
    /// Write a version into a folder
    Extract(get_back::Extract),
    /// Make the folder equal to an earlier version, keeping unsaved changes as a version
    Restore(get_back::Restore),
    /// Write an archive in another format
    Convert(save::Convert),
    /// Read back every version, and report all that is wrong
    Verify(inspect::Verify),
    /// Show what an archive is, and where its bytes are
    Info(inspect::Info),
    /// Add files to an archive without a folder
    Add(save::Add),
    /// Rename a file or a folder inside an archive
    Mv(save::Rename),
    /// Delete files inside an archive; earlier versions keep them
    Rm(save::Delete),
    /// List, add or delete tags
    Tag(describe::Names),
    /// List, add or delete named refs
    Ref(describe::Names),
    /// Go on from a named ref; the linked folder follows
    Switch(get_back::Switch),
    /// Change a version's message
    Message(describe::Message),
    /// Change an archive's description, author, tags and settings
    Set(describe::Set),
    /// Store the history as changes (JCF 2.0.0), or in full again
    Compact(care::Compact),
    /// Remove what no version needs
    Gc(care::Gc),
    /// Drop old versions
    Thin(care::Thin),
    /// Remove a file from all history
    Forget(care::Forget),
    /// Save what is still good of a damaged JCF into a new one
    Repair(care::Repair),
    /// Print a version as Markdown for an AI model
    Prompt(ai::Prompt),
    /// Count a version's o200k tokens
    Tokens(ai::Tokens),
    /// Check a Snug's objects, or copy them to or from another store
    #[command(subcommand)]
    Store(store::Store),
    /// Turn standard input into one Babel record, or back
    #[command(subcommand)]
    Babel(babel::Babel),
    /// Show, change or remove an archive's linked folder
    Link(user::Link),
    /// Show or change your settings
    Settings(user::Settings),
    /// Show whether the window is your default for .jcf, make it so, or undo that
    DefaultApp(user::DefaultApp),
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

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
}

impl Shared {
    pub fn context(&self) -> Result<Context> {
        let mut context = Context::for_user()?;
        context.author = self.author.clone().unwrap_or(context.author);
        context.store = self.store.clone().unwrap_or(context.store);
        context.verify_hashes = !self.no_verify;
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
    /// Leave out what matches this glob
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
}

impl From<FilterFlags> for Filter {
    fn from(flags: FilterFlags) -> Self {
        let mut filter = Self::default();
        (filter.all, filter.include, filter.exclude) = (flags.all, flags.include, flags.exclude);
        filter
    }
}

#[derive(Args)]
pub struct FormatFlags {
    /// JCF: store the history as changes (format 2.0.0)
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
