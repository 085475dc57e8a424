//! Finds a copy in the place that the user gave: a file, a folder or a bucket.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use super::holdings::Holdings;
use crate::bucket::{Address, Bucket, Published, download, in_parallel};
use crate::disk::{ArchiveFile, Replacement, StagingFolder, WhenPresent, folder_of};
use crate::formats::jcf::History;
use crate::model::{Error, ErrorCode, IoContext, Job, Result};
use crate::user::Context;

/// Where a copy is, or is to be.
pub(super) enum CopyPlace {
    File(PathBuf),
    Bucket(Box<Bucket>),
}

/// A copy as a file that can be opened. One from a bucket is removed when this is dropped.
pub(crate) struct ReadableCopy {
    pub path: PathBuf,
    /// What the user knows it as.
    pub name: String,
    _staging: Option<StagingFolder>,
}

pub(super) fn holdings_in(published: &Published) -> Result<Holdings> {
    serde_json::from_value(published.about().clone())
        .map_err(|_| Error::damaged("does not say which versions it holds"))
}

/// The copies in the folders directly inside.
fn copies_inside(bucket: &Bucket) -> Result<Vec<(String, Holdings)>> {
    let look = |name: String| match Published::read(&bucket.child(&name)) {
        Ok(found) => Ok(found.and_then(|found| holdings_in(&found).ok()).map(|holdings| (name, holdings))),
        // Other programs' folders are none of our business.
        Err(error) if error.spoils_one_file() => Ok(None),
        Err(error) => Err(error),
    };
    Ok(in_parallel(bucket.folders()?.into_iter(), look)?.into_iter().flatten().collect())
}

impl CopyPlace {
    /// Exactly this file, or this folder of a bucket.
    pub fn at(place: &Path, context: &Context, job: &Job) -> Result<Self> {
        match Address::of_place(place, context)? {
            Some(address) => Ok(Self::Bucket(Box::new(Bucket::open(&address, context, job)?))),
            None => Ok(Self::File(std::path::absolute(place).at(place)?)),
        }
    }

    /// The copy of the archive `name`: the place itself if it is one, or else one inside it.
    /// In a bucket, `is_ours` finds a copy that another computer has made under another name.
    pub fn of_archive(self, name: &OsStr, is_ours: impl Fn(&Holdings) -> bool) -> Result<Self> {
        let bucket = match self {
            Self::File(folder) if folder.is_dir() => return Ok(Self::File(folder.join(name))),
            Self::File(file) if file.is_file() || file.file_name() == Some(name) => {
                return Ok(Self::File(file));
            }
            Self::File(place) => {
                return Err(Error::new(ErrorCode::NotFound, "no such file or folder").at(place));
            }
            Self::Bucket(bucket) => bucket,
        };
        let name = name.to_string_lossy();
        if bucket.address.name() == name || Published::read(&bucket)?.is_some() {
            return Ok(Self::Bucket(bucket));
        }
        let mut ours = copies_inside(&bucket)?;
        ours.retain(|(_, holdings)| is_ours(holdings));
        let chosen = match ours.as_slice() {
            [(only, _)] => only.as_str(),
            _ => &name,
        };
        Ok(Self::Bucket(Box::new(bucket.child(chosen))))
    }

    /// The names of the copies directly inside this place.
    pub fn names_inside(&self) -> Result<Vec<String>> {
        let mut names: Vec<String> = match self {
            Self::Bucket(bucket) => copies_inside(bucket)?.into_iter().map(|(name, _)| name).collect(),
            Self::File(folder) => {
                let children = fs::read_dir(folder).at(folder)?.flatten();
                let names = children.filter_map(|child| child.file_name().into_string().ok());
                names.filter(|name| name.ends_with(".jcf") || name.ends_with(".jcf.age")).collect()
            }
        };
        names.sort();
        Ok(names)
    }

    pub fn child(&self, name: &str) -> Self {
        match self {
            Self::File(folder) => Self::File(folder.join(name)),
            Self::Bucket(bucket) => Self::Bucket(Box::new(bucket.child(name))),
        }
    }

    pub fn holds_a_copy(&self) -> Result<bool> {
        match self {
            Self::File(file) => Ok(file.is_file()),
            Self::Bucket(bucket) => Ok(Published::read(bucket)?.is_some()),
        }
    }

    /// What [`Self::at`] takes, in any working folder and environment.
    pub fn in_full(&self) -> PathBuf {
        match self {
            Self::File(file) => file.clone(),
            Self::Bucket(bucket) => bucket.address.to_string().into(),
        }
    }

    pub fn shown(&self) -> String {
        match self {
            Self::File(file) => file.display().to_string(),
            Self::Bucket(bucket) => bucket.address.short(),
        }
    }

    /// From a bucket it fetches only what `archive` lacks, into a temporary file beside that.
    pub fn readable(&self, archive: &Path, job: &Job) -> Result<ReadableCopy> {
        let bucket = match self {
            Self::File(file) => {
                return Ok(ReadableCopy { path: file.clone(), name: self.shown(), _staging: None });
            }
            Self::Bucket(bucket) => bucket,
        };
        let staging = StagingFolder::inside(folder_of(archive)).at(folder_of(archive))?;
        let path = staging.path().join(archive.file_name().unwrap_or(OsStr::new("copy")));
        let similar = ArchiveFile::open(archive).ok();
        download(bucket, similar.as_ref(), || Replacement::begin(&path, job))?
            .commit(WhenPresent::Replace)?;
        Ok(ReadableCopy { path, name: self.shown(), _staging: Some(staging) })
    }
}

/// The copy of `archive` in `place`, ready to be read. Without its history, any copy may be its own.
pub(crate) fn readable_copy(
    place: &Path,
    archive: &Path,
    history: Option<&History>,
    context: &Context,
    job: &Job,
) -> Result<ReadableCopy> {
    let is_ours = |holdings: &Holdings| history.is_none_or(|history| holdings.is_related_to(history));
    let name = archive.file_name().unwrap_or_default();
    let mut copy = CopyPlace::at(place, context, job)?.of_archive(name, is_ours)?.readable(archive, job)?;
    if place.is_file() {
        copy.name = place.display().to_string();
    }
    Ok(copy)
}
