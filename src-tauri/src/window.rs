//! The one window. A start in the background makes none until it is asked for.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use tauri::{AppHandle, Manager, WebviewWindowBuilder};

static IS_WANTED: AtomicBool = AtomicBool::new(false);

/// Whether the window is there, or on its way.
pub fn is_wanted() -> bool {
    IS_WANTED.load(SeqCst)
}

/// Has Tauri make the window as it starts.
pub fn make_at_start(context: &mut tauri::Context) {
    IS_WANTED.store(true, SeqCst);
    for window in &mut context.config_mut().app.windows {
        window.create = true;
    }
}

/// Raises the window, or makes it.
pub fn show(app: &AppHandle) {
    if !IS_WANTED.swap(true, SeqCst) {
        let app = app.clone();
        // On Windows, making it from within an event's handler would wait for ever.
        std::thread::spawn(move || {
            if let Err(error) = make(&app) {
                eprintln!("Sheaf could not open its window: {error}");
                IS_WANTED.store(false, SeqCst);
            }
        });
    } else if let Some(window) = app.get_webview_window("main") {
        // A window manager may refuse.
        let _ = window.unminimize().and_then(|()| window.set_focus());
    }
}

fn make(app: &AppHandle) -> tauri::Result<()> {
    for window in &app.config().app.windows {
        WebviewWindowBuilder::from_config(app, window)?.build()?;
    }
    Ok(())
}
