//! Putting a version on disk: restore, switch and extract.

use serde::{Deserialize, Serialize};
use sheaf_core::{
    Change, Counts, ExtractRequest, Extracted, RelPath, RestoreRequest, Restored, Result, Skipped, Version,
};
use ts_rs::TS;

use crate::bridge::Call;
use crate::places::{Destination, Made, Place, PlaceId};

/// A plan lists this many of its changes; the counts tell of the rest.
const LISTED_CHANGES: usize = 2000;

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Restoring {
    archive: PlaceId,
    /// With none, the linked folder catches up with the archive.
    version: Option<String>,
    paths: Vec<RelPath>,
    to: Option<Destination>,
    dry_run: bool,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Restoration {
    folder: Option<Place>,
    counts: Counts,
    first_changes: Vec<Change>,
    unsaved: u32,
    saved_as: Option<u32>,
    kept_aside: Vec<String>,
    version: Option<Version>,
    undo: Option<String>,
    skipped: Vec<Skipped>,
    uncovered: Vec<RelPath>,
}

fn restoration(call: &Call, restored: Restored) -> Restoration {
    let Restored {
        folder,
        mut changes,
        unsaved,
        saved_as,
        kept_aside,
        version,
        undo,
        skipped,
        uncovered,
        ..
    } = restored;
    let counts = Counts::of(&changes);
    changes.truncate(LISTED_CHANGES);
    let folder = folder.map(|folder| call.shell.places.grant(&folder));
    Restoration {
        folder,
        counts,
        first_changes: changes,
        unsaved,
        saved_as,
        kept_aside,
        version,
        undo,
        skipped,
        uncovered,
    }
}

pub fn restore(call: &Call, restoring: Restoring) -> Result<Restoration> {
    let mut request = RestoreRequest::default();
    request.archive = call.archive_path(restoring.archive)?;
    request.catch_up = restoring.version.is_none();
    request.version = restoring.version.unwrap_or_default();
    request.paths = restoring.paths;
    request.to = restoring.to.map(|to| call.shell.places.destination(&to)).transpose()?;
    request.dry_run = restoring.dry_run;
    Ok(restoration(call, sheaf_core::restore(&request, &call.context()?, call.writing_job(request.dry_run))?))
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Switching {
    archive: PlaceId,
    name: String,
    dry_run: bool,
}

pub fn switch_branch(call: &Call, Switching { archive, name, dry_run }: Switching) -> Result<Restoration> {
    let archive = call.archive_path(archive)?;
    Ok(restoration(
        call,
        sheaf_core::switch(&archive, &name, dry_run, &call.context()?, call.writing_job(dry_run))?,
    ))
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Extraction {
    archive: PlaceId,
    at: Option<String>,
    paths: Vec<RelPath>,
    to: Destination,
    force: bool,
    partial: bool,
    dry_run: bool,
}

pub fn extract(call: &Call, extraction: Extraction) -> Result<Made<Extracted>> {
    let (places, dry_run) = (&call.shell.places, extraction.dry_run);
    let mut request = ExtractRequest::default();
    request.at = extraction.at;
    request.paths = extraction.paths;
    request.output = places.destination(&extraction.to)?;
    request.force = extraction.force;
    request.partial = extraction.partial;
    request.dry_run = dry_run;
    let opened = call.opened(extraction.archive)?;
    let report = sheaf_core::extract(&opened.archive, &request, call.writing_job(dry_run))?;
    Ok(Made { place: (!dry_run).then(|| places.grant(&request.output)), report })
}
