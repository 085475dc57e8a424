//! Each command turns its flags into a request, and the engine's report into lines.

pub mod ai;
pub mod babel;
pub mod browse;
pub mod care;
pub mod describe;
pub mod get_back;
pub mod inspect;
pub mod save;
pub mod store;
pub mod user;

use std::path::Path;

use clap::CommandFactory;
use sheaf_core::{Archive, Context, Error, Job, Result};

use crate::arguments::{Arguments, Command, Shared};
use crate::console::Console;

/// What a command works with.
pub struct Run<'a> {
    pub console: &'a Console,
    pub context: Context,
}

impl Run<'_> {
    fn work<T>(&self, work: impl FnOnce(&Context, &Job) -> Result<T>) -> Result<T> {
        self.console.work(|job| work(&self.context, job))
    }

    fn open(&self, archive: &Path) -> Result<Archive> {
        self.work(|context, job| Archive::open(archive, context, job))
    }
}

pub fn run(command: Command, shared: &Shared, console: &Console) -> Result<()> {
    let with = || shared.context().map(|context| Run { console, context });
    match command {
        Command::Create(command) => command.run(&with()?),
        Command::Commit(command) => command.run(&with()?),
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
        Command::Tag(command) => command.run(describe::Sort::Tag, &with()?),
        Command::Ref(command) => command.run(describe::Sort::Ref, &with()?),
        Command::Switch(command) => command.run(&with()?),
        Command::Message(command) => command.run(&with()?),
        Command::Set(command) => command.run(shared.author.clone(), &with()?),
        Command::Compact(command) => command.run(&with()?),
        Command::Gc(command) => command.run(&with()?),
        Command::Thin(command) => command.run(&with()?),
        Command::Forget(command) => command.run(&with()?),
        Command::Repair(command) => command.run(&with()?),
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
