//! An archive of any format, seen as versions and trees.

mod changing;
mod numbered;
mod read;
mod resolve;
mod summary;
mod write;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub(crate) use changing::ArchiveProfile;
pub(crate) use numbered::is_companion;
use read::{Body, Single};
pub use summary::{Config, Summary};
pub(crate) use write::{AfterWriting, Target, prove_jcf};

use crate::disk::Stamp;
use crate::formats::jcf::{History, Jcf};
use crate::formats::{Format, Holds, WriteOptions, snug};
use crate::model::{Change, Counts, Error, ErrorCode, IoContext, Job, Label, Result, Tree, Version, compare};
use crate::user::Context;

/// An archive as it was when it was opened. Open it again after any change.
pub struct Archive {
    path: PathBuf,
    format: Format,
    stamp: Stamp,
    context: Context,
    body: Body,
    /// For a format without history, the numbered files before this one.
    earlier: Vec<(u32, PathBuf)>,
    versions: OnceLock<Vec<Version>>,
}

impl Archive {
    /// Opens an archive, recognising its format by its content.
    pub fn open(path: &Path, context: &Context, job: &Job) -> Result<Self> {
        // An index and numbered files lie beside the real file, not beside a link to it.
        let path = &if path.is_symlink() { dunce::canonicalize(path).at(path)? } else { path.to_owned() };
        let read::Opened { path, format, stamp, body } = read::open(path, path, context, job).at(path)?;
        let earlier = match &body {
            Body::Jcf(jcf) => {
                if jcf.checksum_fails {
                    job.warn(format!("{}: its manifest does not match its checksum", path.display()));
                }
                Vec::new()
            }
            Body::Single(single) => {
                single
                    .snapshot
                    .warnings
                    .iter()
                    .for_each(|warning| job.warn(format!("{}: {warning}", path.display())));
                numbered::earlier_files(&path)
            }
        };
        Ok(Self { path, format, stamp, context: context.clone(), body, earlier, versions: OnceLock::new() })
    }

    /// The file that was read; for a Codebase's index, its main file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What this very archive holds.
    pub fn holds(&self) -> Holds {
        match &self.body {
            Body::Single(_) if self.format == Format::Babel => Holds::ONE_FILE,
            Body::Single(single) => Holds { contents: single.has_contents, ..self.format.holds() },
            Body::Jcf(_) => self.format.holds(),
        }
    }

    /// Whether the file on disk is no longer the one that was read.
    pub fn is_stale(&self) -> bool {
        !std::fs::metadata(&self.path).is_ok_and(|metadata| Stamp::of(&metadata).same_bytes(&self.stamp))
    }

    /// Every version on every branch, oldest first.
    pub fn versions(&self) -> &[Version] {
        self.versions.get_or_init(|| match &self.body {
            Body::Jcf(jcf) => {
                (0..jcf.history.records.len()).map(|index| describe(&jcf.history, index)).collect()
            }
            Body::Single(_) => self.numbered_versions(),
        })
    }

    /// The version that the next one will follow.
    pub fn head(&self) -> Option<&Version> {
        self.versions().get(self.head_index()?)
    }

    /// Finds a version by id, unique prefix of one, tag, ref, number, or `HEAD~2`.
    pub fn resolve(&self, name: &str) -> Result<&Version> {
        Ok(&self.versions()[self.index_of(name)?])
    }

    /// A version's tree; without a name, the newest state, which for a JCF is `content/`.
    pub fn tree(&self, at: Option<&str>, job: &Job) -> Result<Tree> {
        match (at, &self.body) {
            (Some(name), _) => self.tree_at(Some(self.index_of(name)?), job),
            (None, Body::Jcf(jcf)) => jcf.newest().at(&self.path),
            (None, Body::Single(single)) => Ok(single.snapshot.tree.clone()),
        }
    }

    /// Whether a JCF's `content/` holds edits that no version has.
    pub fn has_unsaved_content(&self) -> bool {
        self.jcf().is_some_and(|jcf| jcf.unsaved.is_some())
    }

    /// What a version changed.
    pub fn changes(&self, version: &str, job: &Job) -> Result<Vec<Change>> {
        self.changes_at(self.index_of(version)?, job)
    }

    pub(crate) fn changes_at(&self, index: usize, job: &Job) -> Result<Vec<Change>> {
        match &self.body {
            Body::Jcf(jcf) => Ok(jcf.history.records[index].changes()),
            Body::Single(_) => {
                compare(&self.tree_at(index.checked_sub(1), job)?, &self.tree_at(Some(index), job)?, job)
            }
        }
    }

    pub(crate) fn tree_at(&self, index: Option<usize>, job: &Job) -> Result<Tree> {
        match (index, &self.body) {
            (None, _) => Ok(Tree::empty()),
            (_, Body::Jcf(jcf)) => jcf.tree(index).at(&self.path),
            (Some(index), Body::Single(_)) => {
                self.with_single(index, job, |single| single.snapshot.tree.clone())
            }
        }
    }

    pub(crate) fn label_at(&self, index: usize, job: &Job) -> Result<Label> {
        match &self.body {
            Body::Jcf(jcf) => Ok(jcf.history.records[index].label.clone()),
            Body::Single(_) => self.with_single(index, job, |single| single.snapshot.label.clone()),
        }
    }

    pub(crate) fn version_count(&self) -> usize {
        self.jcf().map_or(self.earlier.len() + 1, |jcf| jcf.history.records.len())
    }

    pub(crate) fn head_index(&self) -> Option<usize> {
        self.jcf().map_or(Some(self.earlier.len()), |jcf| jcf.history.head)
    }

    pub(crate) fn parent_of(&self, index: usize) -> Option<usize> {
        self.jcf().map_or(index.checked_sub(1), |jcf| jcf.history.records[index].parent)
    }

    /// A version's id. A numbered file's stays the same when a commit moves it aside.
    pub(crate) fn id_at(&self, index: usize) -> String {
        match (self.jcf(), self.earlier.get(index)) {
            (Some(jcf), _) => jcf.history.records[index].id.clone(),
            (None, Some((number, _))) => format!("v{number}"),
            (None, None) => {
                format!("v{}", u64::from(self.own_number()) + (index - self.earlier.len()) as u64)
            }
        }
    }

    fn own_number(&self) -> u32 {
        self.earlier.last().map_or(1, |(number, _)| number.saturating_add(1))
    }

    pub(crate) fn jcf(&self) -> Option<&Jcf> {
        if let Body::Jcf(jcf) = &self.body { Some(jcf) } else { None }
    }

    /// The JCF, for work that only a history inside the file allows.
    pub(crate) fn require_jcf(&self) -> Result<&Jcf> {
        self.jcf().ok_or_else(|| {
            Error::new(
                ErrorCode::Unsupported,
                format!("this {} file has no history inside it to change", self.format),
            )
            .at(&self.path)
            .with_hint("Convert it to JCF first.")
        })
    }

    pub(crate) fn require_contents(&self) -> Result<()> {
        match self.holds().contents {
            true => Ok(()),
            false => Err(Error::new(ErrorCode::Unsupported, "is a listing, and holds no contents")
                .at(&self.path)
                .with_hint("Convert it, giving the folder that has the contents.")),
        }
    }

    /// The choices that it was written with, which a commit keeps.
    pub(crate) fn options(&self) -> WriteOptions {
        match &self.body {
            Body::Jcf(jcf) => WriteOptions {
                compact: jcf.history.compact,
                checksum: jcf.history.checksum,
                ..WriteOptions::default()
            },
            Body::Single(single) => single.options,
        }
    }

    pub(crate) fn context(&self) -> &Context {
        &self.context
    }

    /// The manifest of each version of a Snug, oldest first.
    pub(crate) fn snug_manifests(&self, job: &Job) -> Result<Vec<snug::Manifest>> {
        if self.format != Format::Snug {
            return Err(Error::new(
                ErrorCode::Unsupported,
                format!("is a {} file, and only Snug has a store", self.format),
            )
            .at(&self.path));
        }
        let paths = self.earlier.iter().map(|(_, path)| path).chain([&self.path]);
        paths.map(|path| snug::read(path, &self.context.store, job).at(path)).collect()
    }

    fn with_single<T>(&self, index: usize, job: &Job, take: impl FnOnce(&Single) -> T) -> Result<T> {
        let earlier = self
            .earlier
            .get(index)
            .map(|(_, path)| read::open(path, &self.path, &self.context, job).at(path))
            .transpose()?;
        match earlier.as_ref().map_or(&self.body, |opened| &opened.body) {
            Body::Single(single) => Ok(take(single)),
            Body::Jcf(_) => {
                Err(Error::damaged("is not an earlier version of this archive").at(&self.earlier[index].1))
            }
        }
    }

    fn numbered_versions(&self) -> Vec<Version> {
        let (job, mut previous) = (Job::new(), Some(Tree::empty()));
        let version = |index: usize| {
            let read = self.with_single(index, &job, |single| {
                (single.snapshot.label.clone(), Some(single.snapshot.tree.clone()))
            });
            let (label, tree) = read.unwrap_or_else(|error| {
                (Label { message: format!("Cannot be read: {error}"), ..Label::default() }, None)
            });
            let changes =
                previous.as_ref().zip(tree.as_ref()).and_then(|(old, new)| compare(old, new, &job).ok());
            previous = tree;
            self.numbered_version(index, label, changes.map(|changes| Counts::of(&changes)))
        };
        (0..self.version_count()).map(version).collect()
    }

    fn numbered_version(&self, index: usize, label: Label, counts: Option<Counts>) -> Version {
        let parent = index.checked_sub(1).map(|parent| self.id_at(parent));
        Version::new(self.id_at(index), index, parent, label, counts)
    }
}

fn describe(history: &History, index: usize) -> Version {
    let record = &history.records[index];
    let parent = record.parent.map(|parent| history.records[parent].id.clone());
    let counts = Some(Counts::of(&record.changes()));
    let refs = history.refs.iter().filter(|(_, at)| **at == index).map(|(name, _)| name.clone()).collect();
    Version {
        tags: record.tags.clone(),
        refs,
        ..Version::new(record.id.clone(), index, parent, record.label.clone(), counts)
    }
}
