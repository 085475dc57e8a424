//! Sheaf's desktop shell: the window, its menu, and the commands that the page calls.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod action;
mod archives;
mod arrivals;
mod auto_save;
mod bridge;
mod commands;
mod dialogs;
mod error;
mod events;
mod inbox;
mod jobs;
mod lock;
mod menu;
mod places;
mod preferences;
mod shell;
mod watch;

use std::path::Path;
use std::process::ExitCode;

use tauri::{AppHandle, Manager, RunEvent, WindowEvent};
use tauri_plugin_window_state::StateFlags;

use crate::events::Event;
use crate::shell::Shell;

fn main() -> ExitCode {
    // Without this, the toolkit would panic.
    #[cfg(target_os = "linux")]
    if gtk::init().is_err() {
        eprintln!("Sheaf's window needs a display, and there is none.");
        eprintln!("The `sheaf` command does the same work in a terminal: see `sheaf --help`.");
        return ExitCode::FAILURE;
    }
    let remembered = StateFlags::SIZE | StateFlags::POSITION | StateFlags::MAXIMIZED;
    let built = tauri::Builder::default()
        .plugin(tauri_plugin_single_instance::init(|app, arguments, folder| {
            let paths = arrivals::paths_in(arguments.into_iter().skip(1).map(Into::into), Path::new(&folder));
            arrivals::open(app, paths);
        }))
        .plugin(arrivals::at_launch())
        .plugin(tauri_plugin_window_state::Builder::new().with_state_flags(remembered).build())
        .manage(Shell::load())
        .manage(commands::table())
        .menu(menu::build)
        .on_menu_event(menu::forward)
        .invoke_handler(tauri::generate_handler![bridge::call])
        .setup(|app| {
            let app = app.handle();
            app.set_theme(app.state::<Shell>().preferences.choices().theme.native());
            auto_save::restart(app);
            Ok(())
        })
        .build(tauri::generate_context!());
    match built {
        Ok(app) => {
            app.run(handle);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("Sheaf could not start: {error}");
            ExitCode::FAILURE
        }
    }
}

fn handle(app: &AppHandle, event: RunEvent) {
    let is_writing = || app.state::<Shell>().jobs.is_writing();
    match event {
        RunEvent::WindowEvent { event: WindowEvent::DragDrop(drag), .. } => arrivals::drag(app, drag),
        RunEvent::WindowEvent { event: WindowEvent::CloseRequested { api, .. }, .. } if is_writing() => {
            api.prevent_close();
            Event::QuitWhileBusy.send(app);
        }
        #[cfg(target_os = "macos")]
        RunEvent::Opened { urls } => {
            arrivals::open(app, urls.iter().filter_map(|url| url.to_file_path().ok()).collect());
        }
        _ => {}
    }
}
