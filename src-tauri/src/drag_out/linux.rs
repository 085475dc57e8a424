use std::cell::Cell;
use std::error::Error;
use std::path::PathBuf;

use gtk::gdk::{self, DragAction};
use gtk::prelude::*;
use gtk::{TargetList, glib};
use tauri::WebviewWindow;

pub const IS_SUPPORTED: bool = true;

thread_local! {
    /// Gives the latest drag's files to its target, which may ask for them after the drop.
    static HANDLER: Cell<Option<glib::SignalHandlerId>> = const { Cell::new(None) };
}

/// Starts to drag files, if the button is still held. For the main thread.
pub fn begin(window: &WebviewWindow, files: &[PathBuf]) -> Result<(), Box<dyn Error>> {
    let window = window.gtk_window()?;
    if !is_button_held(&window) {
        return Ok(());
    }
    let uris: Vec<_> =
        files.iter().map(|file| glib::filename_to_uri(file, None)).collect::<Result<_, _>>()?;
    let handler = window.connect_drag_data_get(move |_, _, data, _, _| {
        data.set_uris(&uris.iter().map(|uri| uri.as_str()).collect::<Vec<_>>());
    });
    if let Some(earlier) = HANDLER.replace(Some(handler)) {
        window.disconnect(earlier);
    }
    let targets = TargetList::new(&[]);
    targets.add_uri_targets(0);
    let drag = window.drag_begin_with_coordinates(&targets, DragAction::COPY, 1, None, -1, -1);
    let icon = if files.iter().all(|file| file.is_dir()) { "folder" } else { "text-x-generic" };
    drag.ok_or("the desktop refused the drag")?.drag_set_icon_name(icon, 0, 0);
    Ok(())
}

fn is_button_held(window: &gtk::ApplicationWindow) -> bool {
    let pointer = window.display().default_seat().and_then(|seat| seat.pointer());
    let (Some(surface), Some(pointer)) = (window.window(), pointer) else { return false };
    let (.., buttons) = surface.device_position(&pointer);
    buttons.contains(gdk::ModifierType::BUTTON1_MASK)
}
