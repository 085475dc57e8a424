//! What belongs to the user rather than to an archive: settings, links to folders, and
//! their choice of program.

mod context;
mod default_app;
mod link;

use std::path::Path;
use std::process::{Command, Stdio};

pub use context::{Context, Settings};
pub use default_app::{is_default_app, set_default_app};
pub use link::{InterruptedRestore, Link, link, set_link};
pub(crate) use link::{note_restore, store_link};
use serde::Serialize;

use crate::disk::{WhenPresent, folder_of, sweep_stale, write_atomically};
use crate::model::{IoContext, Job, Result};

fn save_json(file: &Path, value: &impl Serialize) -> Result<()> {
    save_file(file, &serde_json::to_vec_pretty(value).map_err(std::io::Error::from).at(file)?)
}

fn save_file(file: &Path, bytes: &[u8]) -> Result<()> {
    std::fs::create_dir_all(folder_of(file)).at(folder_of(file))?;
    sweep_stale(folder_of(file));
    write_atomically(file, WhenPresent::Replace, &Job::new(), |out| out.write_all(bytes).at(file))
}

/// A program to run without the console that Windows would open for it.
fn windowless(program: &str) -> Command {
    let mut command = Command::new(program);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command.stdin(Stdio::null());
    command
}

/// Serialises a path for people to read, even one that is not UTF-8.
pub(crate) fn shown_path<S: serde::Serializer>(
    path: &Path,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

pub(crate) fn shown_optional_path<S: serde::Serializer>(
    path: &Option<std::path::PathBuf>,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    path.as_ref().map(|path| path.to_string_lossy()).serialize(serializer)
}
