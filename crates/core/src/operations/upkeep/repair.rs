use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::archive::{Archive, ArchiveProfile, prove_jcf};
use crate::disk::encryption::OnDamage;
use crate::disk::{Output, Replacement, WhenPresent, WriteLock};
use crate::formats::{Format, has_encrypted_name, jcf};
use crate::model::{Error, ErrorCode, IoContext, Job, Result, Skipped, Tree};
use crate::operations::copies::place::{ReadableCopy, readable_copy};
use crate::operations::copies::second_copy::second_copy_place;
use crate::user::{Context, PASSWORD_NOT_KEPT, Unlocked, open_plain};
use crate::working_folder::{Link, SourceReader, WhenChanged, link, set_link};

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
/// Good copies are taken from its second copy and its linked folder, to which the new archive is linked too.
pub fn repair(input: &Path, output: &Path, force: bool, context: &Context, job: &Job) -> Result<Repaired> {
    repair_with(input, None, output, force, context, job)
}

/// As [`repair`], with `other` in place of the second copy: any other copy, or the folder or bucket that has it.
pub fn repair_with(
    input: &Path,
    other: Option<&Path>,
    output: &Path,
    force: bool,
    context: &Context,
    job: &Job,
) -> Result<Repaired> {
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
    let Unlocked { file, password } = open_plain(input, OnDamage::ReadZeros, context)?;
    let password = password_for(output, password, context, job)?;
    let other = match other {
        Some(place) => Some(OpenedCopy::open(place, input, context, job)?),
        None => OpenedCopy::second_copy_of(input, context, job)?,
    };
    if other.as_ref().is_some_and(|other| same_file::is_same_file(&other.copy.path, output).unwrap_or(false))
    {
        return Err(Error::invalid("is the copy that the repair reads from").at(output));
    }
    let other = other.as_ref().map(OpenedCopy::for_repair).transpose()?;
    let _lock = WriteLock::take(output, job)?;
    let mut out = Replacement::begin_with(password.as_deref(), output, job)?;
    let link = link(input, context).filter(|link| link.folder.exists());
    let mut spares = Vec::new();
    if let Some(link) = &link {
        spares.extend(spare_folder(link, input, context, job)?);
    }
    let recovery = jcf::recover(file, &spares, other.as_ref(), &context.author, &mut out, job).at(input)?;
    let repaired = prove_jcf(out.written()?, job).at(input)?;
    let (files, versions) =
        (repaired.newest()?.files().count() as u64, repaired.history.records.len() as u32);
    drop(repaired);
    out.commit(if force { WhenPresent::Replace } else { WhenPresent::Refuse })?;
    set_link(output, link.as_ref().map(|link| (link.folder.as_path(), &link.filter)), context)?;
    Ok(Repaired { output: output.to_owned(), files, versions, lost: recovery.lost, notes: recovery.notes })
}

/// A repaired `.jcf.age` keeps the password of the damaged one.
fn password_for(
    output: &Path,
    earlier: Option<String>,
    context: &Context,
    job: &Job,
) -> Result<Option<String>> {
    if has_encrypted_name(output) {
        return earlier.map_or_else(|| context.password.choose(output), Ok).map(Some);
    }
    if earlier.is_some() {
        job.warn(PASSWORD_NOT_KEPT);
    }
    Ok(None)
}

struct OpenedCopy {
    archive: Archive,
    copy: ReadableCopy,
}

impl OpenedCopy {
    fn open(place: &Path, damaged: &Path, context: &Context, job: &Job) -> Result<Self> {
        let copy = readable_copy(place, damaged, None, context, job)?;
        let archive = Archive::open(&copy.path, context, job)?;
        archive.history().rewritable().at(&copy.name)?;
        Ok(Self { archive, copy })
    }

    /// A second copy that is out of reach must not stand in the way of a repair.
    fn second_copy_of(damaged: &Path, context: &Context, job: &Job) -> Result<Option<Self>> {
        let Some(place) = second_copy_place(damaged, context, job) else { return Ok(None) };
        match Self::open(&place, damaged, context, job) {
            Err(error) if error.code() != ErrorCode::Cancelled => {
                job.warn(format!("the second copy was not used: {error}"));
                Ok(None)
            }
            opened => opened.map(Some),
        }
    }

    fn for_repair(&self) -> Result<jcf::OtherCopy<'_>> {
        Ok(jcf::OtherCopy { jcf: self.archive.history().rewritable()?, name: Path::new(&self.copy.name) })
    }
}

/// A folder that cannot be read must not stand in the way of a repair.
fn spare_folder(link: &Link, archive: &Path, context: &Context, job: &Job) -> Result<Option<Tree>> {
    let reader = SourceReader {
        archive: ArchiveProfile::of_jcf(archive, context),
        filter: &link.filter,
        when_changed: WhenChanged::Fail,
        is_plan: false,
        job,
    };
    match reader.scan(&link.folder) {
        Ok(source) => Ok(Some(source.tree)),
        Err(error) if error.code() == ErrorCode::Cancelled => Err(error),
        Err(error) => {
            job.warn(format!("the linked folder was not searched for good copies: {error}"));
            Ok(None)
        }
    }
}
