//! An archive's copies: combining, the second copy, and fetching it back.

use serde::{Deserialize, Serialize};
use sheaf_core::{Archive, BackedUp, CombineRequest, Combined, Counts, Result, SecondCopy};
use ts_rs::TS;

use super::elsewhere::Elsewhere;
use crate::background::saver;
use crate::bridge::Call;
use crate::places::{Place, PlaceId};

/// A plan lists this many of its changes; the counts tell of the rest.
const LISTED_CHANGES: usize = 2000;

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Combining {
    archive: PlaceId,
    /// `None` is the second copy.
    other: Option<PlaceId>,
    dry_run: bool,
}

#[derive(Serialize, TS)]
pub struct Combination {
    report: Combined,
    counts: Counts,
}

pub fn combine(call: &Call, combining: Combining) -> Result<Combination> {
    let mut request = CombineRequest::default();
    request.archive = call.archive_path(combining.archive)?;
    request.other = combining.other.map(|other| call.shell.places.path(other)).transpose()?;
    request.dry_run = combining.dry_run;
    let mut report = sheaf_core::combine(&request, &call.context()?, call.writing_job(request.dry_run))?;
    let counts = Counts::of(&report.changes);
    report.changes.truncate(LISTED_CHANGES);
    Ok(Combination { report, counts })
}

#[derive(Deserialize, TS)]
pub struct TwoArchives {
    archive: PlaceId,
    other: PlaceId,
}

pub fn are_copies(call: &Call, request: TwoArchives) -> Result<bool> {
    let other = Archive::open(&call.shell.places.path(request.other)?, &call.context()?, call.job())?;
    Ok(sheaf_core::are_copies(&call.opened(request.archive)?.archive, &other))
}

pub fn conflicted_copies(call: &Call, archive: PlaceId) -> Result<Vec<Place>> {
    let found = sheaf_core::conflicted_copies(&call.opened(archive)?.archive, call.job())?;
    Ok(call.shell.places.grant_all(&found))
}

pub fn second_copy(call: &Call, archive: PlaceId) -> Result<Option<SecondCopy>> {
    Ok(sheaf_core::second_copy(&call.opened(archive)?.archive))
}

pub fn stop_second_copy(call: &Call, archive: PlaceId) -> Result<()> {
    sheaf_core::stop_second_copy(&call.opened(archive)?.archive)?;
    saver::refresh(call.app);
    Ok(())
}

#[derive(Deserialize, TS)]
pub struct BackingUp {
    archive: PlaceId,
    /// `None` is the place that is remembered.
    place: Option<Elsewhere>,
}

pub fn backup(call: &Call, request: BackingUp) -> Result<BackedUp> {
    let (archive, job) = (call.archive_path(request.archive)?, call.writing_job(false));
    let outcome = match request.place {
        Some(place) => {
            place.reach(call, |place, context| sheaf_core::backup(&archive, Some(place), context, job))
        }
        None => sheaf_core::backup(&archive, None, &call.context()?, job),
    };
    // The place is remembered even if the copy failed.
    saver::refresh(call.app);
    outcome
}

#[derive(Deserialize, TS)]
pub struct Fetching {
    place: Elsewhere,
    into: PlaceId,
}

pub fn fetch(call: &Call, request: Fetching) -> Result<Place> {
    let (folder, job) = (call.shell.places.path(request.into)?, call.writing_job(false));
    let fetched =
        request.place.reach(call, |place, context| sheaf_core::fetch(place, &folder, context, job))?;
    Ok(call.shell.places.grant(&fetched.archive))
}
