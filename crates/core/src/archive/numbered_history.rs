//! The history of a format that has none inside it: the file, and the numbered files before it.

use std::path::PathBuf;

use rayon::prelude::*;

use super::findings::{Finding, Verified};
use super::history::{VersionHistory, VersionToSave};
use super::identity::{Identity, Mark};
use super::numbered_files::{self, NumberedFile, Numbering};
use super::read::{self, Body, Single};
use super::summary::{Shares, Summary};
use super::write::Target;
use crate::disk::{self, Stamp};
use crate::formats::jcf::Jcf;
use crate::formats::{Format, Holds, WriteOptions};
use crate::model::{Change, Counts, Error, ErrorCode, IoContext, Job, Label, Result, Tree, Version, compare};
use crate::user::Context;

pub(super) struct NumberedHistory {
    pub path: PathBuf,
    pub format: Format,
    pub stamp: Stamp,
    pub context: Context,
    pub newest: Box<Single>,
    pub numbering: Numbering,
}

impl NumberedHistory {
    fn read(&self, index: usize, job: &Job) -> Result<(Label, Tree)> {
        let Some(NumberedFile { path, .. }) = self.numbering.earlier.get(index) else {
            return Ok((self.newest.snapshot.label.clone(), self.newest.snapshot.tree.clone()));
        };
        match read::open(path, &self.path, &self.context, job).at(path)?.body {
            Body::Single(single) => Ok((single.snapshot.label, single.snapshot.tree)),
            Body::Jcf(_) => Err(Error::damaged("is not an earlier version of this archive").at(path)),
        }
    }

    fn version(&self, index: usize, label: Label, counts: Option<Counts>) -> Version {
        let parent = self.parent(index).map(|parent| self.id(parent));
        Version::new(self.id(index), index, parent, label, counts)
    }

    fn is_as_read(&self) -> bool {
        std::fs::metadata(&self.path).is_ok_and(|metadata| Stamp::of(&metadata).same_bytes(&self.stamp))
    }
}

impl VersionHistory for NumberedHistory {
    fn count(&self) -> usize {
        self.numbering.earlier.len() + 1
    }

    fn head(&self) -> Option<usize> {
        Some(self.numbering.earlier.len())
    }

    fn parent(&self, index: usize) -> Option<usize> {
        index.checked_sub(1)
    }

    /// A version's id stays the same when a commit moves its file aside.
    fn id(&self, index: usize) -> String {
        match self.numbering.earlier.get(index) {
            Some(file) => format!("v{}", file.number),
            None => {
                format!("v{}", u64::from(self.numbering.next) + (index - self.numbering.earlier.len()) as u64)
            }
        }
    }

    fn named(&self, _: &str) -> Option<usize> {
        None
    }

    fn identity(&self) -> Identity {
        Identity { lineage: None, versions: self.numbering.marks(), head: Some(self.numbering.newest) }
    }

    fn mark_of_saved(&self, _: &Version) -> Result<Mark> {
        Mark::of_file(&self.path).at(&self.path)
    }

    fn versions(&self) -> Vec<Version> {
        let job = Job::new();
        let mut versions = Vec::new();
        let mut previous = Some(Tree::empty());
        for index in 0..self.count() {
            match self.read(index, &job) {
                Ok((label, tree)) => {
                    let changes = previous.and_then(|previous| compare(&previous, &tree, &job).ok());
                    versions.push(self.version(index, label, changes.as_deref().map(Counts::of)));
                    previous = Some(tree);
                }
                Err(error) => {
                    let label = Label { message: format!("Cannot be read: {error}"), ..Label::default() };
                    versions.push(self.version(index, label, None));
                    previous = None;
                }
            }
        }
        versions
    }

    fn label(&self, index: usize, job: &Job) -> Result<Label> {
        self.read(index, job).map(|(label, _)| label)
    }

    fn tree(&self, index: usize, job: &Job) -> Result<Tree> {
        self.read(index, job).map(|(_, tree)| tree)
    }

    fn newest(&self) -> Result<Tree> {
        Ok(self.newest.snapshot.tree.clone())
    }

    fn has_unsaved_content(&self) -> bool {
        false
    }

    fn changes(&self, index: usize, job: &Job) -> Result<Vec<Change>> {
        let before = self.parent(index).map(|parent| self.tree(parent, job)).transpose()?;
        compare(&before.unwrap_or_default(), &self.tree(index, job)?, job)
    }

    fn contents(&self, index: usize, job: &Job) -> Result<Tree> {
        self.tree(index, job)
    }

    fn holds(&self) -> Holds {
        if self.format == Format::Babel {
            return Holds::ONE_FILE;
        }
        Holds { contents: self.newest.has_contents, ..self.format.holds() }
    }

    fn options(&self) -> WriteOptions {
        self.newest.options
    }

    fn summary(&self) -> Summary {
        let snapshot = &self.newest.snapshot;
        Summary {
            format_version: self.newest.format_version.clone(),
            versions: self.count() as u32,
            author: snapshot.label.author.clone(),
            ..Summary::of_files(self.format, self.stamp.size, self.options(), snapshot.tree.files())
        }
    }

    fn shares(&self) -> Shares {
        let earlier = self.numbering.earlier.iter().filter_map(|file| std::fs::metadata(&file.path).ok());
        Shares { newest: self.stamp.size, earlier: earlier.map(|file| file.len()).sum(), ..Shares::default() }
    }

    fn verify(&self, job: &Job) -> Result<Verified> {
        let mut report = Verified { files: 0, versions: self.count() as u32, findings: Vec::new() };
        for index in 0..self.count() {
            match self.tree(index, job) {
                Err(error) => report.findings.push(finding(error, index, Vec::new())?),
                Ok(tree) if self.holds().contents => {
                    report.findings.extend(unreadable_files(&tree, index, job)?);
                    report.files += tree.files().count() as u64;
                }
                Ok(_) => {}
            }
        }
        Ok(report)
    }

    fn save(&self, next: VersionToSave<'_>, target: &Target<'_>) -> Result<Option<Version>> {
        let Some(tree) = next.tree else { return Ok(None) };
        let counts = Counts::of(&compare(&self.newest.snapshot.tree, tree, target.job)?);
        let mut kept = None;
        let keep_earlier = || {
            kept = Some(numbered_files::keep_as(&self.path, self.numbering.next, target.job)?);
            Ok(())
        };
        if let Err(error) = target.write_single(tree, &next.label, next.folder_name, &|_, _| {}, keep_earlier)
        {
            if let Some(kept) = kept.filter(|_| self.is_as_read()) {
                let _ = disk::remove_file(&kept);
            }
            return Err(error);
        }
        if let Err(error) = self.numbering.note_successor(&self.path, &self.context) {
            target.job.warn(format!("which numbered files are its history was not noted: {error}"));
        }
        Ok(Some(self.version(self.count(), next.label, Some(counts))))
    }

    fn rewritable(&self) -> Result<&Jcf> {
        let message = format!("this {} file has no history inside it to change", self.format);
        Err(Error::new(ErrorCode::Unsupported, message).at(&self.path).with_hint("Convert it to JCF first."))
    }
}

fn finding(error: Error, version: usize, files: Vec<String>) -> Result<Finding> {
    if error.code() == ErrorCode::Cancelled {
        return Err(error);
    }
    Ok(Finding { is_error: true, message: error.to_string(), versions: vec![version as u32 + 1], files })
}

fn unreadable_files(tree: &Tree, version: usize, job: &Job) -> Result<Vec<Finding>> {
    job.begin("Checking every file", tree.total_bytes());
    let files: Vec<_> = tree.files().collect();
    let failures = files.par_iter().filter_map(|entry| {
        let error = tree.copy(entry, &mut std::io::sink(), job).err()?;
        Some(finding(error, version, vec![entry.path.to_string()]))
    });
    failures.collect()
}
