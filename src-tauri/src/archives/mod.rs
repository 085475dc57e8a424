//! The open archives. They stay here, and the page asks for a page of rows or one file at a time.

pub mod documents;
mod order;
mod outline;
mod read_ahead;
mod recent;
pub mod shown_file;
pub mod text_diff;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use serde::Deserialize;
use sheaf_core::{Archive, Change, Found, Job, Kind, Result, Status, Tree, Watch};
use tauri::AppHandle;
use ts_rs::TS;

use documents::Documents;
pub use outline::{FileRow, Outline};
pub use read_ahead::ReadAhead;
use recent::RecentlyUsed;

use crate::error::invalid;
use crate::events::Event;
use crate::lock::locked;
use crate::places::PlaceId;

/// The stretch of history on show: its changes, and the files at its end.
#[derive(Clone, PartialEq, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Span {
    /// One version, against its parent.
    Version {
        id: String,
    },
    Between {
        old: String,
        new: String,
    },
    /// The linked folder, against the archive.
    Unsaved,
    /// What the archive holds now, against its newest version; another program may have edited it.
    Contents,
}

#[derive(Default)]
pub struct Archives {
    opened: Mutex<HashMap<PlaceId, Arc<Opened>>>,
    watches: Mutex<HashMap<PlaceId, (Option<PathBuf>, Watch)>>,
    pub read_ahead: Mutex<Option<ReadAhead>>,
}

impl Archives {
    pub fn get(&self, id: PlaceId) -> Result<Arc<Opened>> {
        locked(&self.opened).get(&id).cloned().ok_or_else(|| invalid("the archive is not open"))
    }

    pub fn insert(&self, id: PlaceId, archive: Archive) -> Arc<Opened> {
        let mut all = locked(&self.opened);
        // The page may still be showing the last look at the folder, until it asks for a new one.
        let status = all.get(&id).and_then(|earlier| locked(&earlier.status).clone());
        let opened = Arc::new(Opened {
            archive,
            status: Mutex::new(status),
            trees: RecentlyUsed::default(),
            outlines: RecentlyUsed::default(),
            changes: RecentlyUsed::default(),
            documents: Documents::default(),
            found_so_far: Mutex::default(),
        });
        all.insert(id, opened.clone());
        opened
    }

    /// Tells the page whenever `file` or `folder` changes.
    pub fn watch(&self, app: &AppHandle, id: PlaceId, file: PathBuf, folder: Option<PathBuf>) {
        let mut watches = locked(&self.watches);
        if watches.get(&id).is_some_and(|(watched, _)| *watched == folder) {
            return;
        }
        let app = app.clone();
        let report = move || Event::DiskChanged { archive: id }.send(&app);
        let watch = Watch::start(&file, folder.as_deref(), report);
        watches.insert(id, (folder, watch));
    }

    pub fn close(&self, id: PlaceId) {
        locked(&self.opened).remove(&id);
        locked(&self.watches).remove(&id);
    }
}

/// An archive as it was opened, with what was lately worked out from it.
pub struct Opened {
    pub archive: Archive,
    status: Mutex<Option<Unsaved>>,
    trees: RecentlyUsed<Option<String>, Tree>,
    outlines: RecentlyUsed<Option<String>, Arc<Outline>>,
    changes: RecentlyUsed<Span, Arc<Vec<Change>>>,
    pub documents: Documents,
    /// What the searches that are running have found, by their queries.
    pub found_so_far: Mutex<HashMap<String, Found>>,
}

#[derive(Clone)]
struct Unsaved {
    changes: Arc<Vec<Change>>,
    folder: Tree,
}

impl Opened {
    pub fn set_status(&self, status: Status) {
        *locked(&self.status) = Some(Unsaved { changes: in_order(status.changes), folder: status.tree });
    }

    pub fn tree(&self, at: Option<&str>, job: &Job) -> Result<Tree> {
        self.trees.get_or_make(at.map(String::from), || self.archive.tree(at, job))
    }

    pub fn changes(&self, span: &Span, job: &Job) -> Result<Arc<Vec<Change>>> {
        if *span == Span::Unsaved {
            return Ok(self.unsaved()?.changes);
        }
        self.changes.get_or_make(span.clone(), || {
            let changes = match span {
                Span::Version { id } => self.archive.changes(id, job)?,
                _ => match self.tree_before(span, job)? {
                    Some(before) => sheaf_core::compare(&before, &self.tree_after(span, job)?, job)?,
                    None => Vec::new(),
                },
            };
            Ok(in_order(changes))
        })
    }

    pub fn tree_before(&self, span: &Span, job: &Job) -> Result<Option<Tree>> {
        let version = match span {
            Span::Version { id } => self.archive.resolve(id)?.parent.as_ref(),
            Span::Between { old, .. } => Some(old),
            Span::Contents => self.archive.head().map(|head| &head.id),
            Span::Unsaved => return self.tree(None, job).map(Some),
        };
        version.map(|id| self.tree(Some(id), job)).transpose()
    }

    pub fn tree_after(&self, span: &Span, job: &Job) -> Result<Tree> {
        match span {
            Span::Unsaved => Ok(self.unsaved()?.folder),
            _ => self.tree(span.end(), job),
        }
    }

    pub fn outline(&self, span: &Span, job: &Job) -> Result<Arc<Outline>> {
        let make = || Ok(Arc::new(Outline::of(self.tree_after(span, job)?)));
        match span {
            Span::Unsaved => make(),
            _ => self.outlines.get_or_make(span.end().map(String::from), make),
        }
    }

    fn unsaved(&self) -> Result<Unsaved> {
        locked(&self.status).clone().ok_or_else(|| invalid("the linked folder has not been read yet"))
    }
}

fn in_order(mut changes: Vec<Change>) -> Arc<Vec<Change>> {
    changes.sort_by_cached_key(|change| {
        let entry = change.new.as_ref().or(change.old.as_ref());
        order::path_key(change.path.as_str(), entry.is_some_and(|entry| entry.kind == Kind::Directory))
    });
    Arc::new(changes)
}

impl Span {
    /// The version at the end, if it is one.
    fn end(&self) -> Option<&str> {
        match self {
            Self::Version { id } | Self::Between { new: id, .. } => Some(id),
            Self::Unsaved | Self::Contents => None,
        }
    }
}
