//! Reads a folder, a file or another archive as the tree to be saved.

use std::path::{Path, PathBuf};

use super::own_files::OwnFiles;
use super::rules::Filter;
use super::scan::{Scan, ScanOptions, WhenChanged};
use crate::archive::{Archive, ArchiveProfile};
use crate::disk::canonicalize;
use crate::formats::Format;
use crate::model::{Error, ErrorCode, IoContext, Job, RelPath, Result, Skipped, Tree};
use crate::user::is_private;

/// From this size on, looking for unreadable files first is cheaper than the risk of starting again.
const COSTLY_TO_REPEAT_BYTES: u64 = 256 << 20;
const CAREFUL_ATTEMPTS: usize = 3;

/// How sources are read for one archive.
#[derive(Clone, Copy)]
pub(crate) struct SourceReader<'a> {
    pub archive: ArchiveProfile<'a>,
    pub filter: &'a Filter,
    pub when_changed: WhenChanged,
    /// Whether no writing follows, in which an unreadable file would be found out.
    pub is_plan: bool,
    pub job: &'a Job,
}

pub(crate) struct Source {
    pub tree: Tree,
    pub skipped: Vec<Skipped>,
    /// Where it is a folder or a plain file.
    pub scan: Option<Scan>,
}

/// Runs `work` again when a file changes or fails under it. From the second run each file is read
/// beforehand: one that is restless is taken as it is, and one that fails is named and left out.
pub(crate) fn retry_if_changed<T>(mut work: impl FnMut(WhenChanged) -> Result<T>) -> Result<T> {
    let mut outcome = work(WhenChanged::Fail);
    for _ in 0..CAREFUL_ATTEMPTS {
        if !outcome.as_ref().is_err_and(|error| error.code() == ErrorCode::SourceChanged) {
            break;
        }
        outcome = work(WhenChanged::Warn);
    }
    outcome
}

/// Whether a source stands for what is in it. A `.docx` is a ZIP, and any lower-case prose looks
/// like Babel, so the name has to agree unless the content is unmistakable.
pub(crate) fn is_archive(source: &Path) -> Result<bool> {
    Ok(match Format::detect(source)? {
        Some(Format::Jcf) => true,
        found => found.is_some() && Format::from_name(source).is_some(),
    })
}

impl SourceReader<'_> {
    /// Reads a folder or a file from the disk, even if the file is an archive.
    pub fn scan(&self, source: &Path) -> Result<Source> {
        let mut scan = self.list(source)?;
        if self.archive.holds.contents {
            if self.when_changed == WhenChanged::Warn {
                scan.hash_files(|_| false, self.job)?;
            } else if self.is_plan || scan.tree.total_bytes() > COSTLY_TO_REPEAT_BYTES {
                scan.try_each_file()?;
            }
        }
        Ok(Source { tree: scan.tree.clone(), skipped: std::mem::take(&mut scan.skipped), scan: Some(scan) })
    }

    /// Looks through a folder, and reads none of its files yet.
    pub fn list(&self, source: &Path) -> Result<Scan> {
        if same_file::is_same_file(source, self.archive.path).unwrap_or(false) {
            return Err(Error::invalid("cannot be saved into itself").at(source));
        }
        let real = canonicalize(source).at(source)?;
        let options = ScanOptions {
            filter: self.filter,
            own_files: &OwnFiles::inside(&real, self.archive),
            data_folder: &self.archive.context.data_folder,
            is_private: is_private(self.archive.path),
            when_changed: self.when_changed,
        };
        Scan::of(&real, &options, self.job)
    }

    /// Reads a folder, a file, or the newest version of an archive.
    pub fn read(&self, source: &Path) -> Result<Source> {
        if !is_archive(source)? || same_file::is_same_file(source, self.archive.path).unwrap_or(false) {
            return self.scan(source);
        }
        let archive = Archive::open(source, self.archive.context, self.job)?;
        if self.archive.format != Format::Ultra {
            archive.require_contents()?;
        }
        let (tree, skipped) = self.filter.apply(&archive.tree(None, self.job)?)?;
        Ok(Source { tree, skipped, scan: None })
    }

    /// Reads files and folders to stand side by side under their own names, inside `under`.
    pub fn read_loose(&self, sources: &[PathBuf], under: Option<&RelPath>) -> Result<Source> {
        let (mut parts, mut skipped, mut names) = (Vec::new(), Vec::new(), foldhash::HashSet::default());
        for source in sources {
            let found = self.scan(source)?;
            let name = RelPath::under(under, &name_of(source))?;
            if !names.insert(name.clone()) {
                return Err(
                    Error::new(ErrorCode::Exists, "has the same name as another of the sources").at(source)
                );
            }
            skipped.extend(
                found
                    .skipped
                    .into_iter()
                    .map(|left| Skipped { path: format!("{name}/{}", left.path), ..left }),
            );
            parts.push((name, source.is_dir(), found.tree));
        }
        let folders = parts.iter().filter(|(_, is_folder, _)| *is_folder);
        let folders = Tree::of_folders(folders.map(|(name, ..)| name.clone()))?;
        let mut entries: Vec<_> =
            folders.entries().iter().map(|entry| (entry.path.clone(), &folders, entry)).collect();
        for (name, is_folder, tree) in &parts {
            for entry in tree.entries() {
                let path =
                    if *is_folder { RelPath::under(Some(name), entry.path.as_str())? } else { name.clone() };
                entries.push((path, tree, entry));
            }
        }
        Ok(Source { tree: Tree::assemble(entries)?, skipped, scan: None })
    }
}

/// A source's own name, also when it is given as `.`.
pub(crate) fn name_of(source: &Path) -> String {
    let real = canonicalize(source).unwrap_or_default();
    source
        .file_name()
        .or(real.file_name())
        .map_or("folder".into(), |name| name.to_string_lossy().into_owned())
}
