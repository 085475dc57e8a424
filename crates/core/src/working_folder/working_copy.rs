//! A folder, as one archive would save it.

use std::path::{Path, PathBuf};

use super::link::{LinkRecord, find_moved_folder, link_of, real_path};
use super::rules::Filter;
use super::scan::{Scan, WhenChanged};
use super::source::{SourceReader, is_archive};
use crate::archive::{Archive, ArchiveProfile};
use crate::formats::{Holds, Projection};
use crate::model::{Entry, Error, ErrorCode, Job, Result, Skipped, Tree};

/// What to read for an archive: its linked folder, or a source that the user named.
pub(crate) struct Origin {
    pub path: PathBuf,
    /// The link's, also for another source.
    pub filter: Filter,
    /// If this is the linked folder.
    pub link: Option<LinkRecord>,
}

impl Origin {
    pub fn of(archive: &Archive, named: Option<&Path>) -> Result<Self> {
        let Some(origin) = Self::among(link_of(archive), named) else {
            let error = Error::new(ErrorCode::NotLinked, "has no linked folder");
            return Err(error.at(archive.path()).with_hint("Name a folder, or link one."));
        };
        if named.is_some() || origin.path.exists() {
            return Ok(origin);
        }
        let hint = match find_moved_folder(archive) {
            Some(moved) => {
                format!("It seems to be {} now. If so, link the archive to that.", moved.display())
            }
            None => "If it was moved, link the archive to its new place.".into(),
        };
        Err(Error::new(ErrorCode::LinkMissing, "the linked folder is missing")
            .at(&origin.path)
            .with_hint(hint))
    }

    pub fn among(link: Option<LinkRecord>, named: Option<&Path>) -> Option<Self> {
        let path = named.or(link.as_ref().map(|link| link.folder.as_path()))?.to_owned();
        let filter = link.as_ref().map(|link| link.filter.clone()).unwrap_or_default();
        let link = link.filter(|link| real_path(&link.folder) == real_path(&path));
        Some(Self { path, filter, link })
    }

    /// Whether reading either would give the same.
    pub fn reads_as(&self, other: &Self) -> bool {
        self.path == other.path && self.filter == other.filter && self.link.is_some() == other.link.is_some()
    }
}

/// A source, read for one archive.
pub(crate) struct WorkingCopy {
    /// As it is, with hashes where the archive holds contents.
    pub found: Tree,
    /// As the archive would hold it.
    pub held: Tree,
    pub skipped: Vec<Skipped>,
    /// Unless the source is another archive.
    pub scan: Option<Scan>,
}

impl WorkingCopy {
    /// The files that are `doubted` are read even if they seem untouched.
    pub fn read(
        archive: ArchiveProfile<'_>,
        origin: &Origin,
        when_changed: WhenChanged,
        doubted: impl Fn(&Entry) -> bool,
        job: &Job,
    ) -> Result<Self> {
        let ArchiveProfile { format, holds, options, .. } = archive;
        let reader = SourceReader { archive, filter: &origin.filter, when_changed, is_plan: false, job };
        let needs_hashes = holds.contents && holds.binary;
        let (found, mut skipped, scan) = if origin.link.is_none() && is_archive(&origin.path)? {
            let source = reader.read(&origin.path)?;
            (if needs_hashes { source.tree.hashed(job)? } else { source.tree }, source.skipped, None)
        } else {
            let mut scan = reader.list(&origin.path)?;
            if needs_hashes || (holds.contents && when_changed == WhenChanged::Warn) {
                scan.hash_files(doubted, job)?;
            }
            (scan.tree.clone(), std::mem::take(&mut scan.skipped), Some(scan))
        };
        let Projection { tree: held, skipped: not_held } =
            format.project(&found, options, origin.filter.all, job)?;
        skipped.extend(not_held);
        skipped.sort();
        Ok(Self { found, held, skipped, scan })
    }

    /// Whether it has no file at all, as the place of an unplugged disk has none.
    pub fn is_empty(&self) -> bool {
        self.found.entries().iter().all(Entry::is_directory)
    }
}

/// A Babel of one file stores no name, so in a version of it the file goes by the source's.
pub(crate) fn named_as(source: &Tree, archive: &Archive, version: Tree) -> Result<Tree> {
    match (source.entries(), version.entries()) {
        ([theirs], [ours]) if archive.holds() == Holds::ONE_FILE => {
            Tree::assemble([(theirs.path.clone(), &version, ours)])
        }
        _ => Ok(version),
    }
}
