use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::archive::prove_jcf;
use crate::disk::{ArchiveFile, Output, Replacement, WhenPresent, WriteLock};
use crate::formats::{Format, jcf};
use crate::model::{Error, ErrorCode, IoContext, Job, Result, Skipped};
use crate::user::Context;
use crate::working_folder::set_link;

/// What a repair saved, and what it could not.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Repaired {
    /// The new archive.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub output: PathBuf,
    /// How many files its newest version has.
    pub files: u64,
    /// How many versions it has.
    pub versions: u32,
    /// The files that are known to be lost, in some version or in all.
    pub lost: Vec<Skipped>,
    /// What else was found.
    pub notes: Vec<String>,
}

/// Writes a new JCF with all of a damaged JCF or ZIP that can be proved good. The input is only read.
pub fn repair(input: &Path, output: &Path, force: bool, context: &Context, job: &Job) -> Result<Repaired> {
    if let Some(format) = Format::detect(input)?.filter(|format| !matches!(format, Format::Jcf | Format::Zip))
    {
        return Err(Error::new(
            ErrorCode::Unsupported,
            format!("is a {format} file, and only JCF and ZIP can be repaired"),
        )
        .at(input));
    }
    if !input.is_file() {
        return Err(Error::new(ErrorCode::NotAnArchive, "is not a file").at(input));
    }
    if Format::from_name(output) != Some(Format::Jcf)
        || same_file::is_same_file(input, output).unwrap_or(false)
    {
        return Err(
            Error::invalid("the repaired archive must be a new file whose name ends in .jcf").at(output)
        );
    }
    if !force && output.symlink_metadata().is_ok() {
        return Err(Error::exists(output));
    }
    let (_lock, mut out) = (WriteLock::take(output, job)?, Replacement::begin(output, job)?);
    let recovery =
        jcf::recover(ArchiveFile::open(input).at(input)?, &context.author, &mut out, job).at(input)?;
    let repaired = prove_jcf(out.written()?, job).at(input)?;
    let (files, versions) =
        (repaired.newest()?.files().count() as u64, repaired.history.records.len() as u32);
    drop(repaired);
    out.commit(if force { WhenPresent::Replace } else { WhenPresent::Refuse })?;
    set_link(output, None, context)?;
    Ok(Repaired { output: output.to_owned(), files, versions, lost: recovery.lost, notes: recovery.notes })
}
