//! Remembers a failure until it is over, so that it is told once however often the saver restarts.
//!
//! It is kept by the archive's path and not in its link, since the archive may be what is missing.

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::disk::canonicalize;
use crate::model::{Digest, Error, ErrorCode};
use crate::user::{Context, is_private, save_json};

const WITHOUT_NAMES: &str = "the last automatic save failed; save a version yourself to see why";

#[derive(PartialEq, Serialize, Deserialize)]
struct Trouble {
    code: String,
    message: String,
}

/// Why the archive's folder is not being saved automatically, if the last try failed.
pub fn saving_trouble(archive: &Path, context: &Context) -> Option<String> {
    read(archive, context).map(|trouble| trouble.message)
}

/// Records a failure, and says whether one of its kind was on record.
pub(super) fn remember(archive: &Path, error: &Error, context: &Context) -> bool {
    let may_name_a_secret = is_private(archive) && error.code() != ErrorCode::Encrypted;
    let message = if may_name_a_secret { WITHOUT_NAMES.into() } else { error.to_string() };
    let trouble = Trouble { code: format!("{:?}", error.code()), message };
    let earlier = read(archive, context);
    if earlier.as_ref() != Some(&trouble) {
        // On a full disk this fails too. The failure is told all the same.
        let _ = save_json(&file(archive, context), &trouble);
    }
    earlier.is_some_and(|earlier| earlier.code == trouble.code)
}

/// Says whether there was a failure to forget.
pub(super) fn forget(archive: &Path, context: &Context) -> bool {
    fs::remove_file(file(archive, context)).is_ok()
}

fn read(archive: &Path, context: &Context) -> Option<Trouble> {
    serde_json::from_slice(&fs::read(file(archive, context)).ok()?).ok()
}

fn file(archive: &Path, context: &Context) -> PathBuf {
    let real = canonicalize(archive).unwrap_or_else(|_| archive.to_owned());
    let name = format!("{}.json", Digest::of(real.as_os_str().as_encoded_bytes()));
    context.data_folder.join("troubles").join(name)
}
