//! A link as it is stored: one small file, named after the archive's path.

use std::fs;
use std::mem::take;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::baseline::Baseline;
use super::keeping::Keeping;
use super::sealing::{Names, Sealed};
use crate::archive::Identity;
use crate::disk::{self, Stamp, WriteLock, canonicalize, folder_of};
use crate::model::{Digest, IoContext, Job, RelPath, Result};
use crate::user::{Context, is_private, save_json};
use crate::working_folder::rules::Filter;

/// The two versions between which an interrupted restore left a folder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct InterruptedRestore {
    /// Restoring this version finishes it.
    pub target: String,
    /// Restoring this version undoes it.
    pub before: String,
    /// The paths that it was limited to, if it was.
    #[serde(default)]
    pub paths: Vec<RelPath>,
}

/// A file as the disk knows it. A rename leaves this as it is.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct FileId {
    inode: u64,
    size: u64,
    modified: i64,
}

impl FileId {
    pub fn of(path: &Path) -> Option<Self> {
        let stamp = Stamp::at(path, &fs::metadata(path).ok()?);
        Some(Self { inode: stamp.inode, size: stamp.size, modified: stamp.modified as i64 })
    }
}

/// None on a disk that does not number its folders.
pub(super) fn folder_inode(folder: &Path) -> Option<u64> {
    FileId::of(folder).map(|id| id.inode).filter(|&inode| inode != 0)
}

/// The first release stored only the two paths, the filter and the restore.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LinkRecord {
    #[serde(with = "any_path")]
    pub archive: PathBuf,
    #[serde(with = "any_path")]
    pub folder: PathBuf,
    pub filter: Filter,
    pub interrupted_restore: Option<InterruptedRestore>,
    #[serde(default)]
    pub keeping: Keeping,
    /// The archive as it was when the folder was last saved or restored.
    pub identity: Option<Identity>,
    /// None until the folder has first been compared with the archive.
    pub baseline: Option<Baseline>,
    /// The time of a version that is being saved with all that the folder holds. Should the process end
    /// before `baseline` follows, that version is still known as the folder's own.
    pub unconfirmed_save: Option<String>,
    /// While the archive's file is this one, it need not be opened to be recognised.
    pub(super) archive_file: Option<FileId>,
    pub(super) folder_inode: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) sealed: Option<Sealed>,
}

impl LinkRecord {
    /// The whole record, if it is sealed under a password that is known.
    pub(super) fn unsealed(mut self, context: &Context) -> Self {
        let Some(sealed) = &mut self.sealed else { return self };
        sealed.open(&self.archive, context);
        if let Some(Names { include, exclude, restored_paths, baseline }) = sealed.opened.clone() {
            (self.filter.include, self.filter.exclude) = (include, exclude);
            self.baseline = baseline.or(self.baseline);
            if let Some(restore) = &mut self.interrupted_restore {
                restore.paths = restored_paths;
            }
        }
        self
    }

    /// Whether part of it is missing for want of a password.
    pub(super) fn is_locked(&self) -> bool {
        self.sealed.as_ref().is_some_and(|sealed| sealed.opened.is_none())
    }

    /// The record as it may be written down.
    fn sealed(&self, context: &Context) -> Result<Self> {
        let mut bare = self.clone();
        let restore = bare.interrupted_restore.as_mut();
        let names = Names {
            include: take(&mut bare.filter.include),
            exclude: take(&mut bare.filter.exclude),
            restored_paths: restore.map(|restore| take(&mut restore.paths)).unwrap_or_default(),
            baseline: bare.baseline.take_if(|baseline| !baseline.is_exact()),
        };
        if self.is_locked()
            || self.sealed.as_ref().is_some_and(|sealed| sealed.opened.as_ref() == Some(&names))
        {
            return Ok(bare);
        }
        let has_secrets = names != Names::default() && is_private(&self.archive);
        bare.sealed = if has_secrets { Sealed::new(&names, &self.archive, context)? } else { None };
        Ok(if bare.sealed.is_some() { bare } else { Self { sealed: None, ..self.clone() } })
    }
}

/// A record, and the file that it is in.
pub(super) struct Filed {
    pub file: PathBuf,
    pub record: LinkRecord,
}

/// The links of one user. Whoever writes holds their lock.
#[derive(Clone, Copy)]
pub(super) struct Links<'a>(pub &'a Context);

impl Links<'_> {
    fn folder(self) -> PathBuf {
        self.0.data_folder.join("links")
    }

    fn file_for(self, archive: &Path) -> PathBuf {
        self.folder().join(format!("{}.json", Digest::of(archive.as_os_str().as_encoded_bytes())))
    }

    pub fn lock(self) -> Result<WriteLock> {
        fs::create_dir_all(self.folder()).at(self.folder())?;
        WriteLock::take(&self.folder().join("all"), &Job::new())
    }

    /// The link that was last written for a real path.
    pub fn at(self, archive: &Path) -> Option<Filed> {
        let mut filed = read(self.file_for(archive))?;
        filed.record.archive = archive.to_owned();
        Some(filed)
    }

    pub fn all(self) -> Vec<Filed> {
        let files = fs::read_dir(self.folder()).into_iter().flatten().flatten().map(|file| file.path());
        files
            .filter(|file| file.extension().is_some_and(|extension| extension == "json"))
            .filter_map(read)
            .collect()
    }

    /// Whether another archive has since been linked under a record's path.
    pub fn is_set_aside(self, filed: &Filed) -> bool {
        filed.file != self.file_for(&filed.record.archive)
    }

    /// Writes a record that was in the file `from`, if it is not new. Another archive's link under
    /// the same path is set aside, since that archive may only have been renamed.
    pub fn store(self, record: &LinkRecord, from: Option<&Path>) -> Result<()> {
        let file = self.file_for(&record.archive);
        let aside = file.with_extension("aside.json");
        let displaced =
            read(file.clone()).filter(|other| from != Some(&file) && other.record.identity.is_some());
        if let Some(displaced) = &displaced {
            save_json(&aside, &displaced.record)?;
        }
        save_json(&file, &record.sealed(self.0)?)?;
        match from {
            Some(from) if from != file && (from != aside || displaced.is_none()) => {
                disk::remove_file(from).at(from)
            }
            _ => Ok(()),
        }
    }
}

fn read(file: PathBuf) -> Option<Filed> {
    let record = serde_json::from_slice(&fs::read(&file).ok()?).ok()?;
    Some(Filed { file, record })
}

/// A path with no links in it, whether or not the file exists.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    let by_folder = || Some(canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    canonicalize(path).ok().or_else(by_folder).unwrap_or_else(|| path.to_owned())
}

/// A path as text, or as the system's own bytes where it is not Unicode.
mod any_path {
    use std::ffi::OsString;
    use std::path::{Path, PathBuf};

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Serialize, Deserialize)]
    #[serde(untagged)]
    enum Stored {
        Text(String),
        Bytes(OsString),
    }

    pub fn serialize<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
        path.as_os_str()
            .to_owned()
            .into_string()
            .map_or_else(Stored::Bytes, Stored::Text)
            .serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<PathBuf, D::Error> {
        Ok(match Stored::deserialize(deserializer)? {
            Stored::Text(text) => text.into(),
            Stored::Bytes(bytes) => bytes.into(),
        })
    }
}
