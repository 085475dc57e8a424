//! Systems for which Sheaf has no drag source. The page offers no dragging there.

use std::error::Error;
use std::path::PathBuf;

use tauri::WebviewWindow;

pub const IS_SUPPORTED: bool = false;

pub fn begin(_: &WebviewWindow, _: &[PathBuf]) -> Result<(), Box<dyn Error>> {
    Err("files cannot be dragged out on this system".into())
}
