//! A folder that the user chose, or a bucket whose address they typed.

use std::path::Path;

use serde::Deserialize;
use sheaf_core::{Context, Error, ErrorCode, Result};
use ts_rs::TS;

use crate::bridge::Call;
use crate::error::invalid;
use crate::places::PlaceId;

#[derive(Deserialize, TS)]
pub struct Keys {
    id: String,
    secret: String,
}

#[derive(Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Elsewhere {
    Folder { folder: PlaceId },
    Bucket { address: String, keys: Option<Keys> },
}

impl Elsewhere {
    /// Does `work` with the place. Typed keys go to the keyring if later work will go on from this.
    pub fn reach<T>(self, call: &Call, work: impl FnOnce(&Path, &Context) -> Result<T>) -> Result<T> {
        let mut context = call.context()?;
        let (address, keys) = match self {
            Self::Folder { folder } => return work(&call.shell.places.path(folder)?, &context),
            Self::Bucket { address, keys } => (address, keys),
        };
        // The page never names a path.
        if !address.starts_with("s3://") {
            return Err(invalid("that is not a bucket's address"));
        }
        let place = Path::new(&address);
        let Some(keys) = keys else { return work(place, &context) };
        context.set_bucket_keys(&keys.id, &keys.secret);
        let outcome = work(place, &context);
        let goes_on =
            |code| matches!(code, ErrorCode::CopyIsAhead | ErrorCode::Cancelled | ErrorCode::Unreachable);
        if outcome.as_ref().err().map(Error::code).is_none_or(goes_on)
            && let Err(error) = sheaf_core::remember_bucket_keys(place, &context)
        {
            call.warn(format!("The keys are not remembered, so you will be asked again: {error}"));
        }
        outcome
    }
}
