//! Where an archive's second copy is, and how it stands. Like a link, this is kept in the user's data folder.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::holdings::history_of;
use crate::archive::Archive;
use crate::bucket::Address;
use crate::disk::{Stamp, canonicalize, folder_of};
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
    copied_at: Option<Timestamp>,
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

fn orphaned_notes(context: &Context) -> Vec<Note> {
    let mut notes = all_notes(context);
    notes.retain(|note| !note.archive.path().exists());
    notes
}

/// The notes that this archive had under names which are gone.
fn notes_left_behind(archive: &Archive) -> Vec<Note> {
    let mut notes = orphaned_notes(archive.context());
    notes.retain(|note| !same_file::is_same_file(note.place(), archive.path()).unwrap_or(false));
    let Some(history) = history_of(archive).ok().filter(|_| !notes.is_empty()) else { return Vec::new() };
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

    /// The note for this very path. The archive is not opened.
    pub fn read(archive: &Path, context: &Context) -> Option<Self> {
        read_file(&note_file(&canonicalize(archive).ok()?, context))
    }

    /// The archive's note, which follows it if it has been renamed or moved.
    pub fn of(archive: &Archive) -> Option<Self> {
        if let Some(note) = Self::read(archive.path(), archive.context()) {
            return Some(note);
        }
        let note = notes_left_behind(archive).into_iter().max_by_key(|note| note.copied_at)?;
        // Where the folder is gone too, its disk may only be unplugged.
        if note.store(archive).is_ok() && folder_of(note.archive.path()).is_dir() {
            let _ = fs::remove_file(note_file(note.archive.path(), archive.context()));
        }
        Some(note)
    }

    /// As [`Self::of`], but it opens the archive only if it may have been renamed.
    pub fn find(archive: &Path, context: &Context, job: &Job) -> Option<Self> {
        let note = Self::read(archive, context);
        if note.is_some() || orphaned_notes(context).is_empty() {
            return note;
        }
        Self::of(&Archive::open(archive, context, job).ok()?)
    }

    pub fn store(&self, archive: &Archive) -> Result<()> {
        let real = canonicalize(archive.path()).at(archive.path())?;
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
        self.copied_at = Some(Timestamp::now());
        self.copied_state = Some(state_of(copied));
        self.failure = None;
        self.is_ahead = false;
    }

    pub fn fail(&mut self, error: &Error) {
        self.failure = Some(error.to_string());
        self.is_ahead = error.code() == ErrorCode::CopyIsAhead;
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    pub fn is_ahead(&self) -> bool {
        self.is_ahead
    }

    pub fn copied_at(&self) -> Option<Timestamp> {
        self.copied_at
    }

    /// After combining, the next attempt tells anew whether the copy is ahead.
    pub fn note_combined(archive: &Path, context: &Context) -> Result<()> {
        let Some(note) = Self::read(archive, context).filter(|note| note.is_ahead) else { return Ok(()) };
        let note = Self { failure: None, is_ahead: false, copied_state: None, ..note };
        save_json(&note_file(note.archive.path(), context), &note)
    }

    pub fn describe(&self, archive: &Path, context: &Context) -> SecondCopy {
        let address = Address::of_place(self.place(), context).ok().flatten();
        SecondCopy {
            place: address.as_ref().map_or_else(|| self.place().display().to_string(), Address::short),
            address: address.as_ref().map(Address::to_string),
            copied_at: self.copied_at.map(|time| format!("{time:.3}")),
            is_current: self.is_current(archive),
            failure: self.failure.clone(),
            is_ahead: self.is_ahead,
        }
    }
}

pub(super) fn no_second_copy(archive: &Path) -> Error {
    Error::new(ErrorCode::NotFound, "has no second copy")
        .at(archive)
        .with_hint("Name a place: a folder on another disk, or s3://BUCKET/FOLDER.")
}

/// The archive's second copy, if it has one. The copy itself is not looked at.
pub fn second_copy(archive: &Archive) -> Option<SecondCopy> {
    Some(Note::of(archive)?.describe(archive.path(), archive.context()))
}

pub(crate) fn second_copy_place(archive: &Path, context: &Context, job: &Job) -> Option<PathBuf> {
    Some(Note::find(archive, context, job)?.place().to_owned())
}

/// Every archive of this user that has a second copy, and is there now.
pub fn archives_with_second_copies(context: &Context) -> Vec<PathBuf> {
    let archives = all_notes(context).into_iter().map(|note| note.archive.path().to_owned());
    archives.filter(|archive| archive.is_file()).collect()
}

/// Stops keeping a second copy of an archive. The copy stays where it is.
pub fn stop_second_copy(archive: &Archive) -> Result<()> {
    let (real, context) = (canonicalize(archive.path()).at(archive.path())?, archive.context());
    let earlier = notes_left_behind(archive);
    for name in earlier.iter().map(|note| note.archive.path()).chain([real.as_path()]) {
        let file = note_file(name, context);
        if file.exists() {
            fs::remove_file(&file).at(&file)?;
        }
    }
    Ok(())
}
