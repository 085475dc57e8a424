//! Dragging a version's files into another program.

use std::path::PathBuf;
use std::sync::mpsc;

use serde::Deserialize;
use sheaf_core::{Error, ErrorCode, ExtractRequest, RelPath, Result};
use tauri::{AppHandle, Manager};
use ts_rs::TS;

use crate::bridge::Call;
use crate::drag_out::{self, copies};
use crate::error::invalid;
use crate::places::PlaceId;

#[derive(Deserialize, TS)]
pub struct DragRequest {
    archive: PlaceId,
    at: Option<String>,
    paths: Vec<RelPath>,
}

/// Extracts the files, and then hands them to the pointer. The page cancels this if the user lets go.
pub fn drag_out(call: &Call, drag: DragRequest) -> Result<()> {
    if drag.paths.is_empty() {
        return Err(invalid("nothing is selected"));
    }
    let opened = call.opened(drag.archive)?;
    if opened.archive.summary().has_password {
        return Err(invalid("dragging would leave a copy without the password in Sheaf’s cache")
            .with_hint("Use Extract."));
    }
    let folder = copies::new_folder()?;
    let mut request = ExtractRequest::default();
    request.at = drag.at;
    request.paths = drag.paths;
    request.output = folder.path().to_owned();
    let extracted = sheaf_core::extract(&opened.archive, &request, call.job())?;
    if let Some(failed) = extracted.failed.first() {
        return Err(Error::new(ErrorCode::MissingContents, failed.detail.clone()).at(&failed.path));
    }
    let folder = folder.keep();
    let is_outermost =
        |path: &&RelPath| !request.paths.iter().any(|other| other != *path && path.is_within(other));
    begin(
        call.app,
        request.paths.iter().filter(is_outermost).map(|path| folder.join(path.as_str())).collect(),
    )
}

fn begin(app: &AppHandle, files: Vec<PathBuf>) -> Result<()> {
    let window = app.get_webview_window("main").ok_or_else(|| invalid("the window has closed"))?;
    let (sender, outcome) = mpsc::channel();
    let begin = move || {
        let _ = sender.send(drag_out::begin(&window, &files).map_err(invalid));
    };
    app.run_on_main_thread(begin).map_err(invalid)?;
    outcome.recv().map_err(invalid)?
}
