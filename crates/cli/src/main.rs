//! The `sheaf` command.

mod arguments;
mod commands;
mod console;
mod flags;
mod losses;
mod run;
mod show;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::console::Console;

fn main() -> ExitCode {
    sheaf_core::isolate_readers();
    let Arguments { command, shared } = Arguments::parse();
    let console = Console::new(shared.json);
    match arguments::run(command, &shared, &console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console.fail(&error);
            ExitCode::FAILURE
        }
    }
}
