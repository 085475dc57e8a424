//! How the process ends, and what it leaves running.
//!
//! A process that has had a web view never gives all of its memory back. So closing the window ends
//! the process, and a new one, started with `--background`, goes on saving.

use std::process::{Command, Stdio};
use std::sync::atomic::Ordering::Relaxed;

use tauri::{AppHandle, CloseRequestApi, Manager};

use super::notification::notify;
use super::{saver, tray};
use crate::events::Event;
use crate::lock::locked;
use crate::shell::Shell;
use crate::window;

pub const BACKGROUND: &str = "--background";
pub const PAUSED: &str = "--paused";

/// Work in progress makes the page ask first.
pub fn close_window(app: &AppHandle, closing: &CloseRequestApi) {
    let shell = app.state::<Shell>();
    shell.saving.outlives_window.store(true, Relaxed);
    if shell.jobs.is_writing() {
        closing.prevent_close();
        Event::QuitWhileBusy.send(app);
    }
}

/// Ends the saver too. Work in progress makes the page ask first.
pub fn quit(app: &AppHandle) {
    let shell = app.state::<Shell>();
    shell.saving.outlives_window.store(false, Relaxed);
    if shell.jobs.is_writing() {
        window::show(app);
        Event::QuitWhileBusy.send(app);
    } else {
        stop_work_and_exit(app);
    }
}

pub fn stop_work_and_exit(app: &AppHandle) {
    let shell = app.state::<Shell>();
    shell.jobs.stop_all();
    if !shell.saving.outlives_window.load(Relaxed) && is_saving(&shell) {
        let text = "Your folders are saved again when you next start Sheaf, or log in.";
        notify(app, "Sheaf has stopped saving", text);
    }
    app.exit(0);
}

pub fn choose_from_tray(app: &AppHandle, item: &str) {
    match item {
        tray::PAUSE => saver::set_paused(app, !app.state::<Shell>().saving.is_paused.load(Relaxed)),
        tray::OPEN => window::show(app),
        tray::QUIT => quit(app),
        _ => {}
    }
}

/// The process's last step, once it has stopped being the single instance.
pub fn finish(app: &AppHandle) {
    let shell = app.state::<Shell>();
    // A save that this cancels is made up for when a saver next starts.
    drop(locked(&shell.saving.saver).take());
    if shell.saving.outlives_window.load(Relaxed)
        && is_saving(&shell)
        && let Err(error) = start_in_background(app, &shell)
    {
        notify(app, "Sheaf has stopped saving", &format!("It could not go on without its window: {error}"));
    }
}

fn is_saving(shell: &Shell) -> bool {
    shell.context().is_ok_and(|context| !saver::tended_archives(&context).is_empty())
}

fn start_in_background(app: &AppHandle, shell: &Shell) -> std::io::Result<()> {
    let mut command = Command::new(saver::own_program(app)?);
    command.arg(BACKGROUND).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    if shell.saving.is_paused.load(Relaxed) {
        command.arg(PAUSED);
    }
    // The folder that Sheaf was started in may be on a disk that the user wants to eject.
    if let Some(home) = dirs::home_dir() {
        command.current_dir(home);
    }
    command.spawn().map(drop)
}
