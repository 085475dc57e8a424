//! Where an archive's second copy is, and how it stands. Like a link, this is kept in the user's data folder.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::holdings::history_of;
use crate::archive::Archive;
use crate::bucket::Address;
use crate::disk::{Stamp, folder_of};
use crate::model::{Digest, Error, ErrorCode, IoContext, Job, Result};
use crate::user::{Context, save_json};

/// An archive's second copy, as of the last attempt to bring it up to date.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SecondCopy {
    /// Its file, or its folder in a bucket.
    pub place: String,
    /// The bucket's address with its service, as a new computer needs it.
    pub address: Option<String>,
    /// When it was last brought up to date, in RFC 3339 and UTC.
    pub copied_at: Option<String>,
    /// Whether the archive has stayed the same since then.
    pub is_current: bool,
    /// Why the last attempt failed, if it did.
    pub failure: Option<String>,
    /// Whether it has versions that the archive lacks, so that the two must be combined.
    pub is_ahead: bool,
}

/// Text where it can be, for whoever looks at the file.
#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum NotedPath {
    Text(String),
    Bytes(OsString),
}

impl NotedPath {
    fn of(path: &Path) -> Self {
        path.as_os_str().to_owned().into_string().map_or_else(Self::Bytes, Self::Text)
    }

    fn path(&self) -> &Path {
        match self {
            Self::Text(text) => Path::new(text),
            Self::Bytes(bytes) => Path::new(bytes),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Note {
    archive: NotedPath,
    /// A version by which the archive is known again under another name.
    version: Option<String>,
    place: NotedPath,
    copied_at: Option<String>,
    /// The archive's size and time when it was copied.
    copied_state: Option<String>,
    failure: Option<String>,
    is_ahead: bool,
}

fn notes_folder(context: &Context) -> PathBuf {
    context.data_folder.join("second-copies")
}

fn note_file(real_archive: &Path, context: &Context) -> PathBuf {
    notes_folder(context).join(format!("{}.json", Digest::of(real_archive.as_os_str().as_encoded_bytes())))
}

fn read_file(file: &Path) -> Option<Note> {
    serde_json::from_slice(&fs::read(file).ok()?).ok()
}

fn all_notes(context: &Context) -> Vec<Note> {
    let files = fs::read_dir(notes_folder(context)).into_iter().flatten().flatten();
    files.filter_map(|file| read_file(&file.path())).collect()
}

fn state_of(stamp: Stamp) -> String {
    format!("{} {}", stamp.size, stamp.modified)
}

/// The notes that this archive had under names which are gone.
fn notes_left_behind(real_archive: &Path, context: &Context) -> Vec<Note> {
    let mut notes = all_notes(context);
    notes.retain(|note| {
        !note.archive.path().exists() && !same_file::is_same_file(note.place(), real_archive).unwrap_or(false)
    });
    if notes.is_empty() {
        return notes;
    }
    let Ok(archive) = Archive::open(real_archive, context, &Job::new()) else { return Vec::new() };
    let Ok(history) = history_of(&archive) else { return Vec::new() };
    let (positions, removed) = (history.positions(), history.removed());
    let is_known = |id: &str| positions.contains_key(id) || removed.has_version(id);
    notes.retain(|note| note.version.as_deref().is_some_and(is_known));
    notes
}

impl Note {
    pub fn new(place: &Path) -> Self {
        Self {
            archive: NotedPath::of(Path::new("")),
            version: None,
            place: NotedPath::of(place),
            copied_at: None,
            copied_state: None,
            failure: None,
            is_ahead: false,
        }
    }

    pub fn read(archive: &Path, context: &Context) -> Option<Self> {
        let real = dunce::canonicalize(archive).ok()?;
        if let Some(note) = read_file(&note_file(&real, context)) {
            return Some(note);
        }
        let earlier =
            notes_left_behind(&real, context).into_iter().max_by_key(|note| note.copied_at.clone())?;
        let note = Self { archive: NotedPath::of(&real), ..earlier.clone() };
        // Where the folder is gone too, its disk may only be unplugged.
        if save_json(&note_file(&real, context), &note).is_ok() && folder_of(earlier.archive.path()).is_dir()
        {
            let _ = fs::remove_file(note_file(earlier.archive.path(), context));
        }
        Some(note)
    }

    pub fn require(archive: &Path, context: &Context) -> Result<Self> {
        fs::metadata(archive).at(archive)?;
        Self::read(archive, context).ok_or_else(|| {
            Error::new(ErrorCode::NotFound, "has no second copy")
                .at(archive)
                .with_hint("Name a place: a folder on another disk, or s3://BUCKET/FOLDER.")
        })
    }

    pub fn store(&self, archive: &Archive) -> Result<()> {
        let real = dunce::canonicalize(archive.path()).at(archive.path())?;
        let version = archive.history().head().map(|head| archive.history().id(head));
        save_json(
            &note_file(&real, archive.context()),
            &Self { archive: NotedPath::of(&real), version, ..self.clone() },
        )
    }

    pub fn place(&self) -> &Path {
        self.place.path()
    }

    pub fn is_current(&self, archive: &Path) -> bool {
        fs::metadata(archive).is_ok_and(|metadata| self.copied_state == Some(state_of(Stamp::of(&metadata))))
    }

    pub fn succeed(&mut self, copied: Stamp) {
        self.copied_at = Some(format!("{:.3}", jiff::Timestamp::now()));
        self.copied_state = Some(state_of(copied));
        self.failure = None;
        self.is_ahead = false;
    }

    pub fn fail(&mut self, error: &Error) {
        self.failure = Some(error.to_string());
        self.is_ahead = error.code() == ErrorCode::CopyIsAhead;
    }

    /// After a combine, the copy has nothing that the archive lacks.
    pub fn note_combined(archive: &Archive) -> Result<()> {
        match Self::read(archive.path(), archive.context()) {
            Some(note) if note.is_ahead => Self { failure: None, is_ahead: false, ..note }.store(archive),
            _ => Ok(()),
        }
    }

    pub fn describe(&self, archive: &Path, context: &Context) -> SecondCopy {
        let address = Address::of_place(self.place(), context).ok().flatten();
        SecondCopy {
            place: address.as_ref().map_or_else(|| self.place().display().to_string(), Address::short),
            address: address.as_ref().map(Address::to_string),
            copied_at: self.copied_at.clone(),
            is_current: self.is_current(archive),
            failure: self.failure.clone(),
            is_ahead: self.is_ahead,
        }
    }
}

/// The archive's second copy, if it has one. The copy itself is not looked at.
pub fn second_copy(archive: &Path, context: &Context) -> Option<SecondCopy> {
    Some(Note::read(archive, context)?.describe(archive, context))
}

pub(crate) fn second_copy_place(archive: &Path, context: &Context) -> Option<PathBuf> {
    Some(Note::read(archive, context)?.place().to_owned())
}

/// Every archive of this user that has a second copy, and is there now.
pub fn archives_with_second_copies(context: &Context) -> Vec<PathBuf> {
    let archives = all_notes(context).into_iter().map(|note| note.archive.path().to_owned());
    archives.filter(|archive| archive.is_file()).collect()
}

/// Stops keeping a second copy of an archive. The copy stays where it is.
pub fn stop_second_copy(archive: &Path, context: &Context) -> Result<()> {
    let real = dunce::canonicalize(archive).at(archive)?;
    let earlier = notes_left_behind(&real, context);
    for name in earlier.iter().map(|note| note.archive.path()).chain([real.as_path()]) {
        let file = note_file(name, context);
        if file.exists() {
            fs::remove_file(&file).at(&file)?;
        }
    }
    Ok(())
}
