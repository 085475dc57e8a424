//! Gets an archive back from its second copy.

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::original::copy_hashing;
use super::place::CopyPlace;
use super::second_copy::Note;
use crate::archive::Archive;
use crate::bucket::download;
use crate::disk::{Replacement, Stamp, WhenPresent};
use crate::model::{Error, ErrorCode, IoContext, Job, Result};
use crate::user::Context;

/// What a fetch wrote.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fetched {
    /// The new archive.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub archive: PathBuf,
    /// Its size.
    pub bytes: u64,
}

/// Writes the second copy in `place` to `output`, which must be new, or into it if it is a folder.
/// The place is remembered as the new archive's second copy.
pub fn fetch(place: &Path, output: &Path, context: &Context, job: &Job) -> Result<Fetched> {
    let copy = find_copy(CopyPlace::at(place, context, job)?, output)?;
    let mut output = output.to_owned();
    if output.is_dir() {
        output.push(Path::new(&copy.shown()).file_name().unwrap_or_default());
    }
    if output.symlink_metadata().is_ok() {
        return Err(Error::exists(&output).with_hint("Choose another name, or combine it with the copy."));
    }
    let out = match &copy {
        CopyPlace::Bucket(bucket) => download(bucket, None, || Replacement::begin(&output, job))?,
        CopyPlace::File(file) => {
            let (mut source, mut out) = (File::open(file).at(file)?, Replacement::begin(&output, job)?);
            job.begin("Copying", source.metadata().at(file)?.len());
            copy_hashing(&mut source, &mut out, job).at(file)?;
            out
        }
    };
    out.commit(WhenPresent::Refuse)?;
    let stamp = Stamp::of(&output.metadata().at(&output)?);
    if let Err(error) = check_and_remember(&output, &copy, stamp, context, job) {
        job.warn(format!("the place is not remembered as its second copy: {error}"));
    }
    Ok(Fetched { archive: output, bytes: stamp.size })
}

fn check_and_remember(
    output: &Path,
    copy: &CopyPlace,
    stamp: Stamp,
    context: &Context,
    job: &Job,
) -> Result<()> {
    let archive = Archive::open(output, context, job)?;
    // Each piece from a bucket was proved by its hash.
    if matches!(copy, CopyPlace::File(_))
        && archive.history().verify(job)?.findings.iter().any(|finding| finding.is_error)
    {
        job.warn(format!("{} is damaged; verifying it tells where", copy.shown()));
    }
    let mut note = Note::new(&copy.in_full());
    note.succeed(stamp);
    note.store(&archive)
}

/// The place itself, the only copy inside it, or the one that has the output's name.
fn find_copy(place: CopyPlace, output: &Path) -> Result<CopyPlace> {
    if place.holds_a_copy()? {
        return Ok(place);
    }
    let names = place.names_inside()?;
    let wanted = output.file_name().unwrap_or_default();
    match names.as_slice() {
        [] => Err(Error::new(ErrorCode::NotFound, "holds no copy").at(place.shown())),
        [only] => Ok(place.child(only)),
        several => match several.iter().find(|name| name.as_str() == wanted) {
            Some(name) => Ok(place.child(name)),
            None => Err(Error::invalid(format!("holds several copies: {}", several.join(", ")))
                .at(place.shown())
                .with_hint("Add the name of one to the place.")),
        },
    }
}
