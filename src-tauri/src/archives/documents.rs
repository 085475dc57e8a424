//! The documents on show. The page gets a text whole, and a sheet's rows and the pictures as it needs them.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use serde::Serialize;
use sheaf_core::{Entry, Error, ErrorCode, Kind, Result, Tree};
use sheaf_documents::{Comparison, Document, Format, PictureFile};
use ts_rs::TS;

use crate::error::invalid;
use crate::lock::locked;

/// The one on show, and the one before it, which stays on show until the next is drawn.
const KEPT: usize = 2;

static LAST_NUMBER: AtomicU32 = AtomicU32::new(0);

/// How a file can be shown as a document.
#[derive(Clone, Copy, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum DocumentForm {
    /// In no other way.
    Packed,
    /// As text too: CSV and TSV.
    Table,
    /// As text too.
    Markdown,
}

impl DocumentForm {
    pub fn of(entry: &Entry) -> Option<Self> {
        let name = entry.path.name().to_ascii_lowercase();
        match Format::of(&name) {
            _ if entry.kind != Kind::File || entry.size == 0 => None,
            Some(format) if format.is_plain_text() => Some(Self::Table),
            Some(_) => Some(Self::Packed),
            None => (name.ends_with(".md") || name.ends_with(".markdown")).then_some(Self::Markdown),
        }
    }
}

/// One version of a document.
pub struct DocumentFile {
    tree: Tree,
    entry: Entry,
    pictures: OnceLock<Vec<PictureFile>>,
}

impl DocumentFile {
    /// An empty file counts as none, so that all that is then written into it is new.
    pub fn at(tree: Tree, path: &str) -> Option<Self> {
        let entry = tree.get(path).filter(|entry| entry.kind == Kind::File && entry.size > 0)?.clone();
        Some(Self { tree, entry, pictures: OnceLock::new() })
    }

    pub fn size(&self) -> u64 {
        self.entry.size
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        self.tree.read(&self.entry)
    }

    fn read(&self) -> Result<Document> {
        let outcome = match Format::of(self.entry.path.as_str()) {
            Some(format) => sheaf_documents::read(format, &self.bytes()?),
            None => sheaf_documents::read_markdown(&sheaf_core::readable_text(&self.tree, &self.entry)?),
        };
        outcome.map_err(|error| Error::new(ErrorCode::Unsupported, error.to_string()))
    }

    fn picture(&self, id: &str) -> Option<&PictureFile> {
        let read = || {
            sheaf_documents::read_pictures(Format::of(self.entry.path.as_str())?, &self.bytes().ok()?).ok()
        };
        self.pictures.get_or_init(|| read().unwrap_or_default()).iter().find(|picture| picture.id == id)
    }
}

/// A document, or two versions of it compared.
pub struct ReadDocument {
    pub old: Option<DocumentFile>,
    pub new: Option<DocumentFile>,
    pub comparison: Arc<Comparison>,
}

impl ReadDocument {
    pub fn alone(file: DocumentFile) -> Result<Self> {
        let comparison = Arc::new(Comparison::unchanged(&file.read()?));
        Ok(Self { old: None, new: Some(file), comparison })
    }

    pub fn compared(old: Option<DocumentFile>, new: Option<DocumentFile>) -> Result<Self> {
        let read = |file: &Option<DocumentFile>| file.as_ref().map(DocumentFile::read).transpose();
        let (before, after) = std::thread::scope(|scope| {
            let before = scope.spawn(|| read(&old));
            let after = read(&new);
            (before.join().unwrap_or_else(|_| Err(invalid("it could not be read"))), after)
        });
        let earlier =
            |error: Error| Error::new(error.code(), format!("in the earlier version, {}", error.message()));
        let (after, before) = (after?, before.map_err(earlier)?);
        let comparison = Arc::new(Comparison::between(before.as_ref(), after.as_ref()));
        Ok(Self { old, new, comparison })
    }

    pub fn picture(&self, id: &str) -> Option<&PictureFile> {
        self.new.iter().chain(&self.old).find_map(|file| file.picture(id))
    }
}

#[derive(Default)]
pub struct Documents(Mutex<BTreeMap<u32, Arc<ReadDocument>>>);

impl Documents {
    /// Its number is drawn before it is read, so that a slow, abandoned one cannot push out a later one.
    pub fn keep(&self, read: impl FnOnce() -> Result<ReadDocument>) -> Result<(u32, Arc<Comparison>)> {
        let number = LAST_NUMBER.fetch_add(1, Relaxed);
        let document = read()?;
        let comparison = document.comparison.clone();
        let mut kept = locked(&self.0);
        kept.insert(number, Arc::new(document));
        if kept.len() > KEPT {
            kept.pop_first();
        }
        Ok((number, comparison))
    }

    /// The comparison of these two files, if it is on show.
    pub fn comparison_of(&self, old: &DocumentFile, new: &DocumentFile) -> Option<Arc<Comparison>> {
        let is = |kept: &Option<DocumentFile>, file: &DocumentFile| {
            kept.as_ref().is_some_and(|kept| kept.entry == file.entry)
        };
        let kept = locked(&self.0);
        let shown = kept.values().find(|shown| is(&shown.old, old) && is(&shown.new, new))?;
        Some(shown.comparison.clone())
    }

    pub fn get(&self, number: u32) -> Result<Arc<ReadDocument>> {
        locked(&self.0).get(&number).cloned().ok_or_else(|| invalid("the document is no longer on show"))
    }
}
