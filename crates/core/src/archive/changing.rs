//! Opens an archive in order to change it.

use std::fs;
use std::path::Path;

use super::Archive;
use crate::disk::{ArchiveFile, WriteLock};
use crate::formats::{Format, Holds, WriteOptions, head_of, starts_as_jcf};
use crate::model::{IoContext, Job, Result};
use crate::user::Context;

/// What reading a source needs to know of the archive that it is for.
#[derive(Clone, Copy)]
pub(crate) struct ArchiveProfile<'a> {
    pub path: &'a Path,
    pub format: Format,
    pub holds: Holds,
    pub options: WriteOptions,
    pub context: &'a Context,
}

impl<'a> ArchiveProfile<'a> {
    /// Every JCF takes a source in the same way.
    pub fn of_jcf(path: &'a Path, context: &'a Context) -> Self {
        Self {
            path,
            format: Format::Jcf,
            holds: Format::Jcf.holds(),
            options: WriteOptions::default(),
            context,
        }
    }
}

impl Archive {
    pub(crate) fn profile(&self) -> ArchiveProfile<'_> {
        ArchiveProfile {
            path: self.path(),
            format: self.format(),
            holds: self.holds(),
            options: self.history().options(),
            context: self.context(),
        }
    }

    /// Waits for the sole right to change an archive, and only then reads it. A dry run needs no right.
    pub(crate) fn open_to_change(
        path: &Path,
        dry_run: bool,
        context: &Context,
        job: &Job,
    ) -> Result<(Self, Option<WriteLock>)> {
        Self::open_to_change_beside(path, dry_run, context, job, |_| ())
            .map(|(archive, lock, _)| (archive, lock))
    }

    /// The same, and if the archive's first bytes tell its shape, `work` runs while the rest is read.
    pub(crate) fn open_to_change_beside<T: Send>(
        path: &Path,
        dry_run: bool,
        context: &Context,
        job: &Job,
        work: impl Fn(ArchiveProfile<'_>) -> T + Sync,
    ) -> Result<(Self, Option<WriteLock>, Option<T>)> {
        let is_file = fs::metadata(path).at(path)?.is_file();
        let lock = (!dry_run).then(|| WriteLock::take(path, job)).transpose()?;
        let mut done = None;
        let archive = rayon::in_place_scope(|scope| {
            if is_file
                && ArchiveFile::open(path)
                    .and_then(|file| head_of(&file))
                    .is_ok_and(|head| starts_as_jcf(&head))
            {
                scope.spawn(|_| done = Some(work(ArchiveProfile::of_jcf(path, context))));
            }
            Self::open(path, context, job)
        })?;
        if archive.path() != path {
            drop(lock);
            return Self::open_to_change_beside(archive.path(), dry_run, context, job, work);
        }
        let done = done.filter(|_| archive.format() == Format::Jcf);
        Ok((archive, lock, done))
    }
}
