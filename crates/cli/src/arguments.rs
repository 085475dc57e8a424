//! The list of commands, and which code runs each.

use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};
use sheaf_core::{Error, Result};

use crate::commands::{babel, copies, looking, prompting, restoring, saving, upkeep, user};
use crate::console::Console;
use crate::flags::Shared;
use crate::run::Run;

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
An output's name picks its format: .jcf, .jcf.age, .codebase.json, .docbase.json, .snug, .ultra, .babel or .zip.
A .jcf.age is a JCF with a password. That is asked for on a terminal, or taken from SHEAF_PASSWORD.";

#[derive(Subcommand)]
pub enum Command {
    /// Make an archive from a folder, a file or another archive
    Create(saving::Create),
    /// Save the folder as the next version
    Commit(saving::Commit),
    /// Save each change to the folders as a version, until Ctrl+C
    Watch(saving::Watch),
    /// Show the folder's unsaved changes
    Status(looking::Status),
    /// List the versions, or those that changed one file
    Log(looking::Log),
    /// List a version's files
    Ls(looking::Ls),
    /// Print one file
    Cat(looking::Cat),
    /// Print changes as a unified diff
    Diff(looking::Diff),
    /// Find messages, tags, names and text in all versions
    Search(looking::Search),
    /// Write a version into a folder
    Extract(restoring::Extract),
    /// Make the folder equal to an earlier version, keeping unsaved changes as a version
    Restore(restoring::Restore),
    /// Write an archive in another format
    Convert(saving::Convert),
    /// Read back every version, and report all that is wrong
    Verify(upkeep::Verify),
    /// Show what an archive is, and where its bytes are
    Info(upkeep::Info),
    /// Add files to an archive without a folder
    Add(saving::Add),
    /// Rename a file or a folder inside an archive
    Mv(saving::Rename),
    /// Delete files inside an archive; earlier versions keep them
    Rm(saving::Delete),
    /// List, add or delete tags
    Tag(saving::Names),
    /// List, add or delete named refs
    Ref(saving::Names),
    /// Go on from a named ref; the linked folder follows
    Switch(restoring::Switch),
    /// Change a version's message
    Message(saving::Message),
    /// Change an archive's description, author, tags and settings
    Set(saving::Set),
    /// Store the history as changes (JCF 3.0.0), or in full again
    Compact(upkeep::Compact),
    /// Remove what no version needs
    Gc(upkeep::Gc),
    /// Drop old versions
    Thin(upkeep::Thin),
    /// Remove a file from all history
    Forget(upkeep::Forget),
    /// Save what is still good of a damaged JCF into a new one
    Repair(upkeep::Repair),
    /// Bring in another copy's versions, and join what both did
    Combine(copies::Combine),
    /// Keep a second copy in a folder or a bucket, and remember the place
    Backup(copies::Backup),
    /// Get an archive back from its second copy
    Fetch(copies::Fetch),
    /// Show whether a JCF has a password; set, remove or remember that
    Password(upkeep::Password),
    /// Print a version as Markdown for an AI model
    Prompt(prompting::Prompt),
    /// Count a version's o200k tokens
    Tokens(prompting::Tokens),
    /// Check a Snug's objects, or copy them to or from another store
    #[command(subcommand)]
    Store(upkeep::Store),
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

pub fn run(command: Command, shared: &Shared, console: &Console) -> Result<()> {
    let with = || -> Result<Run<'_>> {
        let mut context = shared.context()?;
        console.supply(&mut context.password);
        Ok(Run { console, context })
    };
    match command {
        Command::Create(command) => command.run(&with()?),
        Command::Commit(command) => command.run(&with()?),
        Command::Watch(command) => command.run(&with()?),
        Command::Status(command) => command.run(&with()?),
        Command::Log(command) => command.run(&with()?),
        Command::Ls(command) => command.run(&with()?),
        Command::Cat(command) => command.run(&with()?),
        Command::Diff(command) => command.run(&with()?),
        Command::Search(command) => command.run(&with()?),
        Command::Extract(command) => command.run(&with()?),
        Command::Restore(command) => command.run(&with()?),
        Command::Convert(command) => command.run(&with()?),
        Command::Verify(command) => command.run(&with()?),
        Command::Info(command) => command.run(&with()?),
        Command::Add(command) => command.run(&with()?),
        Command::Mv(command) => command.run(&with()?),
        Command::Rm(command) => command.run(&with()?),
        Command::Tag(command) => command.run(saving::NameKind::Tag, &with()?),
        Command::Ref(command) => command.run(saving::NameKind::Ref, &with()?),
        Command::Switch(command) => command.run(&with()?),
        Command::Message(command) => command.run(&with()?),
        Command::Set(command) => command.run(shared.author.clone(), &with()?),
        Command::Compact(command) => command.run(&with()?),
        Command::Gc(command) => command.run(&with()?),
        Command::Thin(command) => command.run(&with()?),
        Command::Forget(command) => command.run(&with()?),
        Command::Repair(command) => command.run(&with()?),
        Command::Combine(command) => command.run(&with()?),
        Command::Backup(command) => command.run(&with()?),
        Command::Fetch(command) => command.run(&with()?),
        Command::Password(command) => command.run(&with()?),
        Command::Prompt(command) => command.run(&with()?),
        Command::Tokens(command) => command.run(&with()?),
        Command::Store(command) => command.run(&with()?),
        Command::Link(command) => command.run(&with()?),
        Command::Babel(command) => command.run(console),
        Command::Settings(command) => command.run(shared, console),
        Command::DefaultApp(command) => command.run(console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "sheaf", &mut script);
            console.contents(|out| Ok(out.write_all(&script)?))
        }
        Command::Manual { folder } => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Arguments::command(), &folder))
            .map_err(|error| Error::from(error).at(&folder)),
    }
}
