use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::following::Following;
use super::history::{VersionHistory, VersionToSave};
use super::inner_history::InnerHistory;
use super::numbered_files::{Numbering, numbered_name};
use super::numbered_history::NumberedHistory;
use super::read::{self, Body};
use super::resolve::find_version;
use super::summary::Summary;
use super::write::{AfterWriting, Target};
use crate::disk::{Stamp, WhenPresent, canonicalize};
use crate::formats::{Format, Holds, NameReading, has_encrypted_name, snug, zip};
use crate::model::{
    Change, Contents, Error, ErrorCode, IoContext, Job, RelPath, Result, Tree, Version, as_typed,
};
use crate::user::Context;

/// An archive as it was when it was opened. Open it again after any change.
pub struct Archive {
    path: PathBuf,
    format: Format,
    stamp: Stamp,
    context: Context,
    history: Box<dyn VersionHistory>,
    versions: OnceLock<Vec<Version>>,
    doubts: zip::Doubts,
    password: Option<String>,
}

impl Archive {
    /// Opens an archive, recognising its format by its content.
    pub fn open(path: &Path, context: &Context, job: &Job) -> Result<Self> {
        // An index and numbered files lie beside the real file, not beside a link to it.
        let path = &if path.is_symlink() { canonicalize(path).at(path)? } else { path.to_owned() };
        let read::Opened { path, format, stamp, body, password } =
            read::open(path, path, context, job).at(path)?;
        if password.is_none() && has_encrypted_name(&path) {
            job.warn(format!("{}: is not encrypted, despite its name", path.display()));
        }
        let mut doubts = zip::Doubts::default();
        let history: Box<dyn VersionHistory> = match body {
            Body::Jcf(jcf) => {
                if jcf.checksum_fails {
                    job.warn(format!("{}: its manifest does not match its checksum", path.display()));
                }
                Box::new(InnerHistory { jcf, format, archive_bytes: stamp.size })
            }
            Body::Single(newest) => {
                for warning in &newest.snapshot.warnings {
                    job.warn(format!("{}: {warning}", path.display()));
                }
                doubts = newest.doubts.clone();
                let numbering = Numbering::of(&path, context)?;
                if let Some(file) = &newest.file {
                    file.look_also_at(&numbered_name(&path, numbering.next));
                }
                let (path, context) = (path.clone(), context.clone());
                Box::new(NumberedHistory { path, format, stamp, context, newest, numbering })
            }
        };
        Ok(Self {
            path,
            format,
            stamp,
            context: context.clone(),
            history,
            versions: OnceLock::new(),
            doubts,
            password,
        })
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
        self.history.holds()
    }

    /// Facts that need no further reading.
    pub fn summary(&self) -> Summary {
        Summary { has_password: self.has_password(), ..self.history.summary() }
    }

    /// The ways to read the names of a ZIP that does not say which code page they are in, the one in use
    /// first. [`Context::set_code_page`] chooses another.
    pub fn name_readings(&self) -> &[NameReading] {
        &self.doubts.name_readings
    }

    /// Settles the password now. A ZIP lists without one, and would ask only when a file is read.
    pub fn unlock(&self) -> Result<()> {
        let Some(path) = &self.doubts.encrypted_file else { return Ok(()) };
        let tree = self.history.newest()?;
        match tree.open(tree.require(path)?) {
            Err(error) if error.code() == ErrorCode::Encrypted => Err(error),
            _ => Ok(()),
        }
    }

    /// Whether the file on disk is no longer the one that was read.
    pub fn is_stale(&self) -> bool {
        !std::fs::metadata(&self.path).is_ok_and(|metadata| Stamp::of(&metadata).same_bytes(&self.stamp))
    }

    /// Every version on every branch, oldest first.
    pub fn versions(&self) -> &[Version] {
        self.versions.get_or_init(|| self.history.versions())
    }

    /// The version that the next one will follow.
    pub fn head(&self) -> Option<&Version> {
        self.versions().get(self.history.head()?)
    }

    /// Finds a version by id, unique prefix of one, tag, ref, number, or `HEAD~2`.
    pub fn resolve(&self, name: &str) -> Result<&Version> {
        Ok(&self.versions()[self.index_of(name)?])
    }

    /// A version's tree; without a name, the newest state, which for a JCF is `content/`.
    pub fn tree(&self, at: Option<&str>, job: &Job) -> Result<Tree> {
        match at {
            Some(name) => self.tree_at(Some(self.index_of(name)?), job),
            None => Ok(self.following(self.history.newest().at(&self.path)?)),
        }
    }

    /// Whether a JCF's `content/` holds edits that no version has.
    pub fn has_unsaved_content(&self) -> bool {
        self.history.has_unsaved_content()
    }

    /// What a version changed.
    pub fn changes(&self, version: &str, job: &Job) -> Result<Vec<Change>> {
        self.history.changes(self.index_of(version)?, job)
    }

    pub(crate) fn history(&self) -> &dyn VersionHistory {
        &*self.history
    }

    pub(crate) fn has_password(&self) -> bool {
        self.password.is_some()
    }

    pub(crate) fn context(&self) -> &Context {
        &self.context
    }

    pub(crate) fn index_of(&self, name: &str) -> Result<usize> {
        find_version(self.history(), name).at(&self.path)
    }

    /// The tree of a version; of none, the empty tree.
    pub(crate) fn tree_at(&self, index: Option<usize>, job: &Job) -> Result<Tree> {
        match index {
            Some(index) => Ok(self.following(self.history.tree(index, job).at(&self.path)?)),
            None => Ok(Tree::empty()),
        }
    }

    /// Lets a JCF's tree be read after later saves too.
    fn following(&self, tree: Tree) -> Tree {
        if self.format != Format::Jcf {
            return tree;
        }
        let (path, context) = (self.path.clone(), self.context.clone());
        let reopen = move || -> Result<Arc<dyn Contents>> {
            match read::open(&path, &path, &context, &Job::new())?.body {
                Body::Jcf(jcf) => Ok(jcf.store.clone()),
                Body::Single(_) => Err(Error::new(ErrorCode::NotAnArchive, "is no longer a JCF")),
            }
        };
        tree.read_through(|contents| Following::new(contents, Arc::new(reopen)))
    }

    /// A typed path as the history spells it.
    pub(crate) fn spelling_of(&self, typed: &RelPath, job: &Job) -> Result<RelPath> {
        let meant = as_typed(typed.as_str());
        let mut alike = None;
        for index in (0..self.history.count()).rev() {
            let changes = self.history.changes(index, job)?;
            for entry in changes.iter().flat_map(|change| change.old.iter().chain(&change.new)) {
                for path in [entry.path.as_str()].into_iter().chain(entry.path.ancestors()) {
                    if path == typed.as_str() {
                        return Ok(typed.clone());
                    }
                    if alike.is_none() && as_typed(path) == meant {
                        alike = Some(RelPath::new(path)?);
                    }
                }
            }
        }
        Ok(alike.unwrap_or_else(|| typed.clone()))
    }

    pub(crate) fn require_contents(&self) -> Result<()> {
        if self.holds().contents {
            return Ok(());
        }
        Err(Error::new(ErrorCode::Unsupported, "is a listing, and holds no contents")
            .at(&self.path)
            .with_hint("Convert it, giving the folder that has the contents."))
    }

    pub(crate) fn as_target<'a>(&'a self, job: &'a Job) -> Target<'a> {
        Target {
            path: &self.path,
            format: self.format,
            options: self.history.options(),
            password: self.password.clone(),
            when_present: WhenPresent::ReplaceUnchanged(self.stamp),
            context: &self.context,
            job,
        }
    }

    /// Saves the next version. The caller holds the lock.
    pub(crate) fn save(&self, next: VersionToSave<'_>, job: &Job) -> Result<Option<Version>> {
        if next.tree.is_some() && self.format != Format::Ultra {
            self.require_contents()?;
        }
        self.history.save(next, &self.as_target(job))
    }

    /// What a save does when there is nothing to save: it mends damage, also from `spare`, and clears
    /// away what an interrupted save left. The caller holds the lock.
    pub(crate) fn tidy(&self, spare: &Tree, job: &Job) -> Result<()> {
        let Ok(jcf) = self.history.rewritable() else { return Ok(()) };
        let target = self.as_target(job);
        if !jcf.can_be_mended(spare, job).at(&self.path)? {
            return target.in_place(jcf).map(drop);
        }
        let mended = target.write_jcf(Some(jcf), AfterWriting::PutInPlace, |draft| {
            draft.spares.push(spare.clone());
            Ok(())
        });
        mended.map(drop)
    }

    /// The manifest of each version of a Snug, oldest first.
    pub(crate) fn snug_manifests(&self, job: &Job) -> Result<Vec<snug::Manifest>> {
        if self.format != Format::Snug {
            let message = format!("is a {} file, and only Snug has a store", self.format);
            return Err(Error::new(ErrorCode::Unsupported, message).at(&self.path));
        }
        let earlier = Numbering::of(&self.path, &self.context)?.earlier;
        let paths = earlier.into_iter().map(|file| file.path).chain([self.path.clone()]);
        paths.map(|path| snug::read(&path, &self.context.store, job).at(&path)).collect()
    }
}
