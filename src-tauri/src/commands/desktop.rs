//! The rest of the desktop: dialogs, the clipboard and other programs.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use serde::Deserialize;
use sheaf_core::{Error, ErrorCode, RelPath, Result};
use ts_rs::TS;

use crate::archives::Span;
use crate::bridge::Call;
use crate::dialogs::{self, Wanted};
use crate::error::invalid;
use crate::lock::locked;
use crate::places::{Place, PlaceId};

/// Extensions that some system runs, installs or follows when it is asked to open them.
const RUNNABLE: &str = "ahk apk app appimage application appref-ms appx bash bat chm cmd com command cpl csh deb \
    desktop dmg exe fileloc flatpak flatpakref gadget hta inetloc inf jar jnlp js jse ksh lnk mpkg msc msi msix msp \
    php pif pkg pl ps1 psm1 py pyc pyw pyz rb reg rpm run scf scpt scr sh snap tcl terminal tool url vb vbe vbs \
    webloc workflow ws wsf wsh zsh";

#[derive(Deserialize, TS)]
pub struct PickRequest {
    wanted: Wanted,
    title: String,
    /// The dialog starts in this place's folder.
    near: Option<PlaceId>,
}

pub fn pick(call: &Call, request: PickRequest) -> Result<Vec<Place>> {
    let near = request.near.map(|near| call.shell.places.path(near)).transpose()?;
    let picked =
        dialogs::pick(call.app, request.wanted, &request.title, near.as_deref().and_then(Path::parent));
    Ok(call.shell.places.grant_all(&picked))
}

pub fn copy(call: &Call, text: String) -> Result<()> {
    let refused = |error| Error::new(ErrorCode::Io, format!("the clipboard refused the text: {error}"));
    let mut kept = locked(&call.shell.clipboard);
    let clipboard = kept.take().map_or_else(arboard::Clipboard::new, Ok).map_err(refused)?;
    kept.insert(clipboard).set_text(text).map_err(refused)
}

/// Shows a folder, or the folder that a file is in, in the file manager.
pub fn show_folder(call: &Call, place: PlaceId) -> Result<()> {
    let path = call.shell.places.path(place)?;
    // To macOS, opening a folder such as Tool.app means running it.
    let can_open = |folder: &&Path| folder.is_dir() && !has_runnable_name(&folder.to_string_lossy());
    launch(path.ancestors().find(can_open).ok_or_else(|| invalid("is in no folder").at(&path))?)
}

#[derive(Deserialize, TS)]
pub struct FileRequest {
    archive: PlaceId,
    span: Span,
    path: RelPath,
}

/// The question is a native dialog, so that the page cannot answer it.
pub fn open_copy(call: &Call, request: FileRequest) -> Result<()> {
    let opened = call.opened(request.archive)?;
    let tree = opened.tree_after(&request.span, call.job())?;
    let missing = || Error::new(ErrorCode::NotFound, "is not in this version").at(request.path.as_str());
    let entry = tree.get(request.path.as_str()).ok_or_else(missing)?;
    let name = request.path.name().replace(['\\', ':'], "_");
    let mut contents = tree.open(entry)?;
    let mut start = Vec::new();
    contents.by_ref().take(16).read_to_end(&mut start)?;

    let question = format!(
        "“{name}” may run as a program when it is opened. Go on only if you trust where it came from."
    );
    if would_run(&name, &start) && !dialogs::confirm(call.app, "Open a program?", &question) {
        return Ok(());
    }
    let question = format!(
        "Another program can open only a copy of “{name}” without the password. That copy stays in the temporary folder."
    );
    if opened.archive.summary().has_password
        && !dialogs::confirm(call.app, "Make an unprotected copy?", &question)
    {
        return Ok(());
    }
    let folder = tempfile::Builder::new().prefix("sheaf-copy-").tempdir()?;
    let path = folder.path().join(&name);
    write_read_only(&path, start.chain(contents)).map_err(|error| Error::from(error).at(&name))?;
    launch(&path)?;
    // The other program may outlive Sheaf; the system clears its temporary folder in time.
    let _ = folder.keep();
    Ok(())
}

/// Read-only, so that nobody edits a copy in the belief that it will be kept.
fn write_read_only(path: &Path, mut contents: impl Read) -> std::io::Result<()> {
    let mut file = File::create_new(path)?;
    std::io::copy(&mut contents, &mut file)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}

fn has_runnable_name(name: &str) -> bool {
    // Windows ignores trailing dots and spaces.
    let extension = name.trim_end_matches(['.', ' ']).rsplit_once('.').map(|(_, extension)| extension);
    extension.is_some_and(|extension| RUNNABLE.split(' ').any(|known| known.eq_ignore_ascii_case(extension)))
}

fn would_run(name: &str, start: &[u8]) -> bool {
    let signatures: [&[u8]; 6] =
        [b"#!", b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"[Desktop Entry]"];
    has_runnable_name(name) || signatures.iter().any(|signature| start.starts_with(signature))
}

fn launch(path: &Path) -> Result<()> {
    open::that_detached(path)
        .map_err(|error| Error::new(ErrorCode::Io, format!("no program would open it: {error}")).at(path))
}

#[derive(Deserialize, TS)]
pub struct TextFile {
    name: String,
    text: String,
}

/// Asks where to save a text. `None` if the user cancels.
pub fn save_text(call: &Call, file: TextFile) -> Result<Option<Place>> {
    let Some(path) = dialogs::save_as(call.app, "Save the text", &file.name) else { return Ok(None) };
    let write = || -> std::io::Result<()> {
        // Made like any new file, where tempfile's own would be readable by its owner alone.
        let folder = path.parent().unwrap_or(&path);
        let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        temporary.write_all(file.text.as_bytes())?;
        temporary.as_file().sync_all()?;
        temporary.persist(&path)?;
        Ok(())
    };
    write().map_err(|error| Error::from(error).at(&path))?;
    Ok(Some(call.shell.places.grant(&path)))
}

#[cfg(test)]
mod tests {
    use super::would_run;

    #[test]
    fn programs_are_known_by_name_or_by_their_first_bytes() {
        for name in ["setup.EXE", "photo.jpg.bat", "start.desktop", "note.cmd. "] {
            assert!(would_run(name, b""), "{name}");
        }
        assert!(would_run("notes.txt", b"#!/bin/sh"));
        assert!(would_run("tool", b"\x7fELF"));
        assert!(!would_run("notes.txt", b"# Notes"));
        assert!(!would_run("exe", b""));
    }
}
