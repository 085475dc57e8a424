//! Native dialogs. Each blocks until it is answered, so none is for the main thread.

use std::path::{Path, PathBuf};

use rfd::{
    AsyncFileDialog, AsyncMessageDialog, FileHandle, MessageButtons, MessageDialogResult, MessageLevel,
};
use serde::Deserialize;
use tauri::async_runtime::block_on;
use tauri::{AppHandle, Manager};
use ts_rs::TS;

#[derive(Clone, Copy, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Wanted {
    Archives,
    Files,
    Folder,
}

/// Empty if the user cancels.
pub fn pick(app: &AppHandle, wanted: Wanted, title: &str, start: Option<&Path>) -> Vec<PathBuf> {
    let mut dialog = file_dialog(app, title);
    if let Some(start) = start {
        dialog = dialog.set_directory(start);
    }
    let picked = match wanted {
        Wanted::Folder => block_on(dialog.pick_folder()).map(|folder| vec![folder]),
        Wanted::Files => block_on(dialog.pick_files()),
        Wanted::Archives => block_on(
            dialog
                .add_filter("Archives", &["jcf", "age", "json", "bl", "snug", "ultra", "babel", "zip"])
                .add_filter("All files", &["*"])
                .pick_files(),
        ),
    };
    picked.unwrap_or_default().iter().map(path_of).collect()
}

/// The dialog itself asks before it names a file that exists.
pub fn save_as(app: &AppHandle, title: &str, name: &str) -> Option<PathBuf> {
    block_on(file_dialog(app, title).set_file_name(name).save_file()).as_ref().map(path_of)
}

pub fn confirm(app: &AppHandle, title: &str, question: &str) -> bool {
    let mut dialog = AsyncMessageDialog::new()
        .set_level(MessageLevel::Warning)
        .set_title(title)
        .set_description(question)
        .set_buttons(MessageButtons::OkCancel);
    if let Some(window) = app.get_webview_window("main") {
        dialog = dialog.set_parent(&window);
    }
    block_on(dialog.show()) == MessageDialogResult::Ok
}

fn file_dialog(app: &AppHandle, title: &str) -> AsyncFileDialog {
    let dialog = AsyncFileDialog::new().set_title(title).set_can_create_directories(true);
    match app.get_webview_window("main") {
        Some(window) => dialog.set_parent(&window),
        None => dialog,
    }
}

fn path_of(handle: &FileHandle) -> PathBuf {
    handle.path().to_owned()
}
