//! Looking after an archive: checks, clean-up, repair and Snug's store.

use serde::Deserialize;
use sheaf_core::{Cleaned, Cleanup, Direction, Info, Repaired, Result, StoreStatus, Transferred, Verified};
use ts_rs::TS;

use crate::bridge::Call;
use crate::places::{Destination, Made, PlaceId};

pub fn info(call: &Call, archive: PlaceId) -> Result<Info> {
    sheaf_core::info(&call.opened(archive)?.archive, call.job())
}

pub fn verify(call: &Call, archive: PlaceId) -> Result<Verified> {
    sheaf_core::verify(&call.opened(archive)?.archive, call.job())
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Cleaning {
    archive: PlaceId,
    cleanup: Cleanup,
    dry_run: bool,
}

pub fn clean(call: &Call, Cleaning { archive, cleanup, dry_run }: Cleaning) -> Result<Cleaned> {
    sheaf_core::clean(
        &call.archive_path(archive)?,
        &cleanup,
        dry_run,
        &call.context()?,
        call.writing_job(dry_run),
    )
}

#[derive(Deserialize, TS)]
pub struct Repairing {
    damaged: PlaceId,
    /// `None` is the second copy, if there is one.
    other: Option<PlaceId>,
    to: Destination,
}

pub fn repair(call: &Call, request: Repairing) -> Result<Made<Repaired>> {
    let places = &call.shell.places;
    let (input, output) = (places.path(request.damaged)?, places.destination(&request.to)?);
    let other = request.other.map(|other| places.path(other)).transpose()?;
    let report = sheaf_core::repair_with(
        &input,
        other.as_deref(),
        &output,
        false,
        &call.context()?,
        call.writing_job(false),
    )?;
    Ok(Made { report, place: Some(places.grant(&output)) })
}

pub fn store_status(call: &Call, archive: PlaceId) -> Result<StoreStatus> {
    sheaf_core::store_status(&call.opened(archive)?.archive, call.job())
}

#[derive(Deserialize, TS)]
pub struct Transfer {
    archive: PlaceId,
    direction: Direction,
    store: PlaceId,
}

pub fn transfer_objects(call: &Call, request: Transfer) -> Result<Transferred> {
    let (opened, store) = (call.opened(request.archive)?, call.shell.places.path(request.store)?);
    sheaf_core::transfer_objects(&opened.archive, request.direction, &store, call.writing_job(false))
}
