//! Keeps a second copy of an archive, in a folder or a bucket.

use std::path::Path;

use serde::Serialize;

use super::holdings::{Holdings, history_of};
use super::original::{Original, holdings_of_file};
use super::place::{CopyPlace, holdings_in};
use super::second_copy::{Note, SecondCopy, no_second_copy};
use crate::bucket::Published;
use crate::disk::{canonicalize, folder_of};
use crate::model::{Error, ErrorCode, IoContext, Job, Result};
use crate::user::Context;
use crate::working_folder::link;

/// How often the work starts again because the archive or its copy changed meanwhile.
const ATTEMPTS: usize = 3;

/// What making a second copy did.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct BackedUp {
    /// The copy, as it is now.
    pub copy: SecondCopy,
    /// The bytes written or sent; none if it was current already.
    pub sent_bytes: u64,
}

/// Brings an archive's second copy up to date. A `place`, which is a folder or `s3://BUCKET/FOLDER`, is
/// remembered for later calls.
///
/// A damaged archive is not copied, and a copy that has versions which the archive lacks is not replaced.
pub fn backup(archive: &Path, place: Option<&Path>, context: &Context, job: &Job) -> Result<BackedUp> {
    let mut note = match place {
        Some(place) => choose_place(archive, place, context, job)?,
        None => {
            std::fs::metadata(archive).at(archive)?;
            Note::find(archive, context, job).ok_or_else(|| no_second_copy(archive))?
        }
    };
    let sent_bytes = copy_and_note(archive, &mut note, false, context, job)?;
    Ok(BackedUp { copy: note.describe(archive, context), sent_bytes })
}

/// As [`backup`], for the background saver: it does nothing for an archive without a second
/// copy, and reads little while neither has changed.
pub(crate) fn keep_second_copy_current(archive: &Path, context: &Context, job: &Job) -> Result<()> {
    let Some(mut note) = Note::find(archive, context, job) else { return Ok(()) };
    let is_unchanged = note.is_current(archive);
    copy_and_note(archive, &mut note, is_unchanged, context, job).map(drop)
}

/// A place that can never take the copy is refused before it displaces the one that is remembered.
fn choose_place(archive: &Path, place: &Path, context: &Context, job: &Job) -> Result<Note> {
    let original = Original::open(archive, context, job)?;
    let history = history_of(&original.archive)?;
    let is_ours =
        |copy: &Holdings| copy.is_related_to(history) && copy.is_encrypted == original.holdings.is_encrypted;
    let name = archive.file_name().unwrap_or_default();
    let place = CopyPlace::at(place, context, job)?.of_archive(name, is_ours)?;
    let present = match &place {
        CopyPlace::File(file) => {
            check_folder(archive, file, context, job)?;
            holdings_of_file(file, context, job)?
        }
        CopyPlace::Bucket(bucket) => Published::read(bucket)?.as_ref().map(holdings_in).transpose()?,
    };
    if let Some(Err(error)) = present.map(|copy| original.may_replace(&copy))
        && error.code() != ErrorCode::CopyIsAhead
    {
        return Err(error.at(place.shown()));
    }
    let earlier = Note::of(&original.archive).filter(|note| note.place() == place.in_full());
    let note = earlier.unwrap_or_else(|| Note::new(&place.in_full()));
    note.store(&original.archive).map(|()| note)
}

fn check_folder(archive: &Path, copy: &Path, context: &Context, job: &Job) -> Result<()> {
    let folder = canonicalize(folder_of(copy)).at(folder_of(copy))?;
    let elsewhere = "Choose a folder on another disk.";
    if same_file::is_same_file(archive, copy).unwrap_or(false) {
        return Err(Error::invalid("is the archive itself").at(copy).with_hint(elsewhere));
    }
    if link(archive, context).is_some_and(|link| folder.starts_with(&link.folder)) {
        return Err(Error::invalid("is in the folder that the archive keeps")
            .at(folder)
            .with_hint(elsewhere));
    }
    if are_on_one_disk(archive, &folder) {
        job.warn(format!(
            "{} is on the archive's own disk: unless it is synced, one failure takes both",
            folder.display()
        ));
    }
    Ok(())
}

fn are_on_one_disk(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let disk = |path: &Path| Some(std::os::unix::fs::MetadataExt::dev(&std::fs::metadata(path).ok()?));
    #[cfg(not(unix))]
    let disk = |path: &Path| Some(canonicalize(path).ok()?.components().next()?.as_os_str().to_owned());
    disk(one).is_some() && disk(one) == disk(other)
}

/// With `only_if_behind`, a copy that has every version is left alone, though another computer wrote it.
fn copy_and_note(
    archive: &Path,
    note: &mut Note,
    only_if_behind: bool,
    context: &Context,
    job: &Job,
) -> Result<u64> {
    let mut attempt = 1;
    loop {
        let original = Original::open(archive, context, job)?;
        let outcome = CopyPlace::at(note.place(), context, job).and_then(|place| match place {
            CopyPlace::File(file) => original.copy_to_file(&file, only_if_behind, job),
            CopyPlace::Bucket(bucket) => original.copy_to_bucket(&bucket, only_if_behind, job),
        });
        match &outcome {
            Ok(_) => note.succeed(original.stamp),
            Err(error) if error.code() == ErrorCode::Cancelled => return outcome,
            Err(error)
                if attempt < ATTEMPTS
                    && (error.code() == ErrorCode::ChangedMeanwhile || original.archive.is_stale()) =>
            {
                attempt += 1;
                continue;
            }
            Err(error) => note.fail(error),
        }
        // The user may have chosen another place, or none, while this was under way.
        if Note::read(archive, context).is_some_and(|now| now.place() == note.place()) {
            note.store(&original.archive)?;
        }
        return outcome;
    }
}
