//! Opening an archive, and the folder that it is linked to.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sheaf_core::{
    Archive, Counts, Filter, Holds, InterruptedRestore, Keeping, NameReading, Result, Skipped, Summary,
    Version,
};
use ts_rs::TS;

use super::keeping;
use crate::background::saver;
use crate::bridge::Call;
use crate::lock::locked;
use crate::places::{Place, PlaceId};

#[derive(Deserialize, TS)]
pub struct OpenRequest {
    archive: PlaceId,
    /// Read the file even if it seems unchanged.
    afresh: bool,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Overview {
    summary: Summary,
    holds: Holds,
    /// Oldest first.
    versions: Vec<Version>,
    head: Option<String>,
    /// The ids of the versions that deleted or rewrote most of the folder.
    sweeping: Vec<String>,
    has_unsaved_content: bool,
    name_readings: Vec<NameReading>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LinkedFolder {
    folder: Place,
    /// Where the folder seems to be, if it is gone.
    moved_to: Option<Place>,
    filter: Filter,
    interrupted_restore: Option<InterruptedRestore>,
    keeping: Keeping,
    /// Why saving automatically fails.
    trouble: Option<String>,
}

#[derive(Serialize, TS)]
pub struct Opening {
    /// `None` if the archive is as the page last saw it.
    overview: Option<Overview>,
    link: Option<LinkedFolder>,
}

pub fn open(call: &Call, OpenRequest { archive: id, afresh }: OpenRequest) -> Result<Opening> {
    let (shell, context) = (call.shell, call.context()?);
    let earlier = call.opened(id).ok();
    let (opened, is_new) = match earlier.clone().filter(|opened| !afresh && !opened.archive.is_stale()) {
        Some(current) => (current, false),
        None => (shell.archives.insert(id, read(call, &shell.places.path(id)?)?), true),
    };
    let archive = &opened.archive;
    if earlier.is_none() {
        shell.preferences.note_recent(&shell.places.path(id)?);
    }
    let link = sheaf_core::link(archive.path(), &context);
    shell.archives.watch(
        call.app,
        id,
        archive.path().to_owned(),
        link.as_ref().map(|link| link.folder.clone()),
    );
    Ok(Opening {
        overview: is_new.then(|| Overview {
            summary: archive.summary(),
            holds: archive.holds(),
            versions: archive.versions().to_vec(),
            head: archive.head().map(|head| head.id.clone()),
            sweeping: sheaf_core::sweeping_versions(archive)
                .iter()
                .map(|version| version.id.clone())
                .collect(),
            has_unsaved_content: archive.has_unsaved_content(),
            name_readings: archive.name_readings().to_vec(),
        }),
        link: link.map(|link| LinkedFolder {
            folder: shell.places.grant(&link.folder),
            moved_to: sheaf_core::find_moved_folder(archive).map(|folder| shell.places.grant(&folder)),
            filter: link.filter,
            interrupted_restore: link.interrupted_restore,
            trouble: keeping::trouble(archive.path(), &link.keeping, &context),
            keeping: link.keeping,
        }),
    })
}

fn read(call: &Call, path: &Path) -> Result<Archive> {
    let ahead = locked(&call.shell.archives.read_ahead).take_if(|ahead| ahead.is_of(path));
    let ready = ahead.and_then(|ahead| {
        call.take_over(&ahead.job);
        ahead.finish()
    });
    let archive = ready.unwrap_or_else(|| Archive::open(path, &call.context()?, call.job()))?;
    archive.unlock()?;
    Ok(archive)
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct CodePageRequest {
    archive: PlaceId,
    code_page: String,
}

/// It holds once the archive is read afresh.
pub fn set_code_page(call: &Call, request: CodePageRequest) -> Result<()> {
    let path = call.archive_path(request.archive)?;
    call.context()?.set_code_page(Some(&path), &request.code_page)?;
    locked(&call.shell.code_pages).insert(path, request.code_page);
    Ok(())
}

pub fn close(call: &Call, archive: PlaceId) -> Result<()> {
    call.shell.archives.close(archive);
    Ok(())
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct FolderStatus {
    counts: Counts,
    behind: u32,
    versions_vanished: bool,
    skipped: Vec<Skipped>,
}

/// Looks at the linked folder. The changes themselves are then those of `Span::Unsaved`.
pub fn status(call: &Call, archive: PlaceId) -> Result<FolderStatus> {
    let opened = call.opened(archive)?;
    let mut status = sheaf_core::status(&opened.archive, None, call.job())?;
    let reply = FolderStatus {
        counts: Counts::of(&status.changes),
        behind: status.behind,
        versions_vanished: status.versions_vanished,
        skipped: std::mem::take(&mut status.skipped),
    };
    opened.set_status(status);
    Ok(reply)
}

#[derive(Deserialize, TS)]
pub struct LinkRequest {
    archive: PlaceId,
    /// `None` unlinks.
    folder: Option<PlaceId>,
    filter: Filter,
}

pub fn set_link(call: &Call, request: LinkRequest) -> Result<()> {
    let folder = request.folder.map(|folder| call.shell.places.path(folder)).transpose()?;
    let link = folder.as_deref().map(|folder| (folder, &request.filter));
    sheaf_core::set_link(&call.archive_path(request.archive)?, link, &call.context()?)?;
    saver::refresh(call.app);
    Ok(())
}
