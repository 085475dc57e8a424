//! Search, whose hits the page can ask for while it still runs.

use serde::Deserialize;
use sheaf_core::{Found, Result};
use ts_rs::TS;

use crate::bridge::Call;
use crate::lock::locked;
use crate::places::PlaceId;

#[derive(Deserialize, TS)]
pub struct SearchRequest {
    archive: PlaceId,
    query: String,
}

pub fn search(call: &Call, request: SearchRequest) -> Result<Found> {
    let opened = call.opened(request.archive)?;
    let mut announce = |found: &Found| {
        locked(&opened.found_so_far).insert(request.query.clone(), found.clone());
    };
    let outcome =
        sheaf_core::search_announced(&opened.archive, &request.query, true, &mut announce, call.job());
    locked(&opened.found_so_far).remove(&request.query);
    outcome
}

pub fn found_so_far(call: &Call, request: SearchRequest) -> Result<Option<Found>> {
    let opened = call.opened(request.archive)?;
    Ok(locked(&opened.found_so_far).get(&request.query).cloned())
}
