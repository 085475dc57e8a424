//! The keys to a bucket: from the environment, or from the system's keyring.

use std::path::Path;

use super::address::Address;
use crate::model::{Error, ErrorCode, Result};
use crate::user::{BucketKeys, Context, keyring};

fn name_in_keyring(address: &Address) -> String {
    format!("bucket {} at {}", address.bucket, address.endpoint.as_deref().unwrap_or("Amazon S3"))
}

fn remembered(address: &Address, context: &Context) -> Option<BucketKeys> {
    let both = keyring::remembered(&name_in_keyring(address), context)?;
    let (id, secret) = both.split_once(' ')?;
    Some(BucketKeys::new(id, secret))
}

/// They go into the headers of requests, which cannot hold every character.
fn checked(keys: BucketKeys) -> Result<BucketKeys> {
    let is_valid = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_graphic());
    if is_valid(&keys.id) && is_valid(&keys.secret) && keys.token.as_deref().is_none_or(is_valid) {
        return Ok(keys);
    }
    Err(Error::new(ErrorCode::KeysNeeded, "a key is empty, or has a space or an unusual character in it"))
}

pub(super) fn keys_for(address: &Address, context: &Context) -> Result<BucketKeys> {
    match context.buckets.keys.clone().or_else(|| remembered(address, context)) {
        Some(keys) => checked(keys),
        None => Err(Error::new(ErrorCode::KeysNeeded, "there are no keys for this bucket")
            .with_hint("Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or enter them in Sheaf's window.")),
    }
}

/// Puts the context's keys in the system's keyring, for all later work with the bucket of `place`.
pub fn remember_bucket_keys(place: &Path, context: &Context) -> Result<()> {
    let address = Address::of_place(place, context)?;
    let address = address.ok_or_else(|| Error::invalid("is not a bucket, and needs no keys").at(place))?;
    let keys = keys_for(&address, context)?;
    if keys.token.is_some() {
        return Err(Error::invalid("these keys are a session's and will expire, so they are not remembered"));
    }
    keyring::remember(&name_in_keyring(&address), &format!("{} {}", keys.id, keys.secret), context)
}
