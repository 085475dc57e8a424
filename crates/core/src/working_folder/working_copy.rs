//! A folder, as one archive would save it.

use std::path::{Path, PathBuf};

use super::scan::Scan;
use super::{Filter, SourceReader, WhenChanged, link};
use crate::archive::{Archive, ArchiveProfile};
use crate::formats::{Holds, Projection};
use crate::model::{Error, ErrorCode, Job, Result, Skipped, Tree};

/// A source, read for one archive.
pub(crate) struct WorkingCopy {
    pub source: PathBuf,
    pub filter: Filter,
    /// As it is, with hashes where the archive holds contents.
    pub found: Tree,
    /// As the archive would hold it.
    pub held: Tree,
    pub skipped: Vec<Skipped>,
    pub scan: Option<Scan>,
}

impl WorkingCopy {
    pub fn read(
        archive: ArchiveProfile<'_>,
        from: Option<&Path>,
        when_changed: WhenChanged,
        job: &Job,
    ) -> Result<Self> {
        let link = link(archive.path, archive.context);
        let linked = link.as_ref().map(|link| link.folder.as_path());
        let source = from.or(linked).ok_or_else(|| {
            Error::new(ErrorCode::NotLinked, "has no linked folder")
                .at(archive.path)
                .with_hint("Name a folder, or link one.")
        })?;
        if from.is_none() && !source.exists() {
            return Err(Error::new(ErrorCode::LinkMissing, "the linked folder is missing")
                .at(source)
                .with_hint("If it was moved, link the archive to its new place."));
        }
        let filter = link.as_ref().map(|link| link.filter.clone()).unwrap_or_default();
        let reading = SourceReader { archive, filter: &filter, when_changed, job };
        let read = if from.is_some() { reading.read(source)? } else { reading.scan(source)? };
        let ArchiveProfile { format, holds, options, .. } = archive;
        let mut found = read.tree;
        if holds.contents && holds.binary {
            found = found.hashed(job)?;
            read.scan.iter().for_each(|scan| scan.remember(&found));
        }
        let Projection { tree: held, mut skipped } = format.project(&found, options, filter.all, job)?;
        skipped.extend(read.skipped);
        skipped.sort();
        Ok(Self { source: source.to_owned(), filter, found, held, skipped, scan: read.scan })
    }

    /// A single-file Babel stores no name, so its file goes by the source's.
    pub fn aligned(&self, archive: &Archive, tree: Tree) -> Result<Tree> {
        match (self.held.entries(), tree.entries()) {
            ([theirs], [ours]) if archive.holds() == Holds::ONE_FILE => {
                Tree::assemble([(theirs.path.clone(), &tree, ours)])
            }
            _ => Ok(tree),
        }
    }
}
