use std::path::{Path, PathBuf};

use serde::Serialize;

use super::source::{Reading, patiently};
use crate::archive::{Archive, Shape};
use crate::folder::{Filter, Scan, WhenChanged};
use crate::formats::{Holds, Projection};
use crate::model::{Change, Error, ErrorCode, Job, Result, Skipped, Tree, compare};
use crate::user::link;

/// How a folder differs from an archive's newest version.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Status {
    /// The folder, file or archive that was compared.
    #[serde(serialize_with = "crate::user::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub source: PathBuf,
    /// What a commit would save.
    pub changes: Vec<Change>,
    /// What a commit would leave out.
    pub skipped: Vec<Skipped>,
    /// The source as the archive would hold it.
    #[serde(skip)]
    pub tree: Tree,
}

/// Compares an archive with a source, by default its linked folder.
pub fn status(archive: &Archive, from: Option<&Path>, job: &Job) -> Result<Status> {
    patiently(|when_changed| {
        let working = Working::read(archive.shape(), from, when_changed, job)?;
        let changes = compare(&working.aligned(archive, archive.tree(None, job)?)?, &working.held, job)?;
        Ok(Status { source: working.source, changes, skipped: working.skipped, tree: working.held })
    })
}

/// A source, read for one archive.
pub(super) struct Working {
    pub source: PathBuf,
    pub filter: Filter,
    /// As it is, with hashes where the archive holds contents.
    pub found: Tree,
    /// As the archive would hold it.
    pub held: Tree,
    pub skipped: Vec<Skipped>,
    pub scan: Option<Scan>,
}

impl Working {
    pub fn read(
        archive: Shape<'_>,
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
        let reading = Reading { archive, filter: &filter, when_changed, job };
        let read = if from.is_some() { reading.read(source)? } else { reading.scan(source)? };
        let Shape { format, holds, options, .. } = archive;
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
