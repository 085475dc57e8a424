//! The kept folders: how each is looked after, and how it is doing.

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};
use sheaf_core::{Archive, Context, Counts, Keeping, Result};
use ts_rs::TS;

use crate::background::saver;
use crate::bridge::Call;
use crate::places::{Place, PlaceId};

/// An archive on the home screen.
#[derive(Serialize, TS)]
pub struct Listed {
    place: Place,
    bytes: Option<u64>,
    /// When its file was last written, in seconds since 1970.
    written: Option<u64>,
    kept: Option<KeptFolder>,
}

#[derive(Serialize, TS)]
pub struct KeptFolder {
    folder: Place,
    keeping: Keeping,
    trouble: Option<String>,
}

/// The recent archives, and all that save automatically however long ago they were opened.
pub fn home(call: &Call, (): ()) -> Result<Vec<Listed>> {
    // Settings that cannot be read are no reason for an empty list.
    let context = call.context().ok();
    let automatic = context.as_ref().map(saver::automatic_archives).unwrap_or_default();
    let mut paths: Vec<PathBuf> = call.shell.preferences.get().recents;
    for (archive, _) in automatic {
        if !paths.contains(&archive) {
            paths.push(archive);
        }
    }
    let mut listed = Vec::new();
    for path in paths {
        let facts = path.metadata().ok();
        let written = facts.as_ref().and_then(|facts| facts.modified().ok()?.duration_since(UNIX_EPOCH).ok());
        listed.push(Listed {
            place: call.shell.places.grant(&path),
            bytes: facts.map(|facts| facts.len()),
            written: written.map(|time| time.as_secs()),
            kept: context.as_ref().and_then(|context| kept_folder(call, &path, context)),
        });
    }
    Ok(listed)
}

fn kept_folder(call: &Call, archive: &Path, context: &Context) -> Option<KeptFolder> {
    let of_absent_archive = || {
        let found = saver::automatic_archives(context).into_iter().find(|(path, _)| path == archive);
        found.map(|(_, link)| link)
    };
    let link = sheaf_core::link(archive, context).or_else(of_absent_archive)?;
    Some(KeptFolder {
        folder: call.shell.places.grant(&link.folder),
        trouble: trouble(archive, &link.keeping, context),
        keeping: link.keeping,
    })
}

pub fn trouble(archive: &Path, keeping: &Keeping, context: &Context) -> Option<String> {
    sheaf_core::saving_trouble(archive, context).filter(|_| keeping.automatic == Some(true))
}

#[derive(Serialize, TS)]
pub struct FolderGlance {
    unsaved: Counts,
    /// When the newest version was saved.
    saved: Option<String>,
}

/// Compares an archive that need not be open with its folder.
pub fn glance(call: &Call, archive: PlaceId) -> Result<FolderGlance> {
    let archive = Archive::open(&call.shell.places.path(archive)?, &call.context()?, call.job())?;
    let status = sheaf_core::status(&archive, None, call.job())?;
    // They are shown when the user opens the archive.
    call.job().take_warnings();
    let saved = archive.head().map(|head| head.timestamp.clone());
    Ok(FolderGlance { unsaved: Counts::of(&status.changes), saved })
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum KeepingChoice {
    Automatic(bool),
    ThinByAge(bool),
    /// The user has seen that most of the folder changed.
    SweepingSeen,
}

#[derive(Deserialize, TS)]
pub struct KeepingRequest {
    archive: PlaceId,
    choice: KeepingChoice,
}

pub fn set_keeping(call: &Call, request: KeepingRequest) -> Result<()> {
    let archive = call.shell.places.path(request.archive)?;
    sheaf_core::update_keeping(&archive, &call.context()?, |keeping| match request.choice {
        KeepingChoice::Automatic(enabled) => keeping.automatic = Some(enabled),
        KeepingChoice::ThinByAge(enabled) => keeping.thin_by_age = enabled,
        KeepingChoice::SweepingSeen => keeping.before_sweeping = None,
    })?;
    saver::refresh(call.app);
    Ok(())
}

pub fn set_paused(call: &Call, paused: bool) -> Result<()> {
    saver::set_paused(call.app, paused);
    Ok(())
}
