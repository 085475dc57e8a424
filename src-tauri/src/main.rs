//! Sheaf's desktop shell: the window, its menu, and the commands that the page calls.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod action;
mod archives;
mod arrivals;
mod background;
mod bridge;
mod commands;
mod dialogs;
mod drag_out;
mod error;
mod events;
mod inbox;
mod jobs;
mod lock;
mod menu;
mod places;
mod preferences;
mod shell;
mod window;

use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::Ordering::Relaxed;

use tauri::menu::MenuEvent;
use tauri::{AppHandle, Manager, RunEvent, WindowEvent};
use tauri_plugin_window_state::StateFlags;

use crate::background::lifetime::{self, BACKGROUND, PAUSED};
use crate::background::{saver, tray};
use crate::shell::Shell;

fn main() -> ExitCode {
    sheaf_core::isolate_readers();
    // Without this, the toolkit would panic.
    #[cfg(target_os = "linux")]
    if gtk::init().is_err() {
        eprintln!("Sheaf's window needs a display, and there is none.");
        eprintln!("The `sheaf` command does the same work in a terminal: see `sheaf --help`.");
        return ExitCode::FAILURE;
    }
    let remembered = StateFlags::SIZE | StateFlags::POSITION | StateFlags::MAXIMIZED;
    let mut context = tauri::generate_context!();
    if !has_flag(BACKGROUND) {
        window::make_at_start(&mut context);
    }
    let built = tauri::Builder::default()
        .plugin(tauri_plugin_single_instance::init(hear_second_launch))
        .plugin(arrivals::at_launch())
        .plugin(tauri_plugin_window_state::Builder::new().with_state_flags(remembered).build())
        .manage(Shell::load())
        .manage(commands::table())
        .menu(menu::build)
        .on_menu_event(hear_menu)
        .invoke_handler(tauri::generate_handler![bridge::call])
        .setup(|app| {
            set_up(app.handle());
            Ok(())
        })
        .build(context);
    match built {
        Ok(app) => {
            let its_handle = app.handle().clone();
            app.run_return(handle);
            lifetime::finish(&its_handle);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("Sheaf could not start: {error}");
            ExitCode::FAILURE
        }
    }
}

fn has_flag(flag: &str) -> bool {
    std::env::args_os().any(|argument| argument == flag)
}

fn set_up(app: &AppHandle) {
    let shell = app.state::<Shell>();
    app.set_theme(shell.preferences.choices().theme.native());
    shell.saving.is_paused.store(has_flag(PAUSED), Relaxed);
    saver::adopt_old_choices(&shell);
    let app = app.clone();
    std::thread::spawn(move || {
        saver::restart(&app);
        drag_out::copies::remove_old();
    });
}

fn hear_second_launch(app: &AppHandle, arguments: Vec<String>, folder: String) {
    if !arguments.iter().any(|argument| argument == BACKGROUND) {
        let paths = arrivals::paths_in(arguments.into_iter().skip(1).map(Into::into), Path::new(&folder));
        arrivals::open(app, paths);
    }
}

fn hear_menu(app: &AppHandle, event: MenuEvent) {
    if tray::ITEMS.contains(&event.id().as_ref()) {
        let app = app.clone();
        std::thread::spawn(move || lifetime::choose_from_tray(&app, event.id().as_ref()));
    } else {
        menu::forward(app, event);
    }
}

fn handle(app: &AppHandle, event: RunEvent) {
    match event {
        RunEvent::WindowEvent { event: WindowEvent::DragDrop(drag), .. } => arrivals::drag(app, drag),
        RunEvent::WindowEvent { event: WindowEvent::CloseRequested { api, .. }, .. } => {
            lifetime::close_window(app, &api);
        }
        RunEvent::Exit => tray::remove(),
        #[cfg(target_os = "macos")]
        RunEvent::Reopen { .. } => window::show(app),
        #[cfg(target_os = "macos")]
        RunEvent::Opened { urls } => {
            arrivals::open(app, urls.iter().filter_map(|url| url.to_file_path().ok()).collect());
        }
        _ => {}
    }
}
