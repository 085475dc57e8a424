//! The files that a folder once had.

use std::collections::HashSet;

use serde::Serialize;
use sheaf_core::{ChangeKind, Kind, RelPath, Result};
use ts_rs::TS;

use crate::archives::Span;
use crate::bridge::Call;
use crate::places::PlaceId;

#[derive(Serialize, TS)]
pub struct Gone {
    path: RelPath,
    size: u64,
    /// The last version that has it.
    version: String,
    /// `None` if no version lacks it yet.
    deleted: Option<String>,
}

/// Latest first, so it starts with those that have left the folder since the last save.
pub fn deleted_files(call: &Call, archive: PlaceId) -> Result<Vec<Gone>> {
    let opened = call.opened(archive)?;
    let Some(head) = opened.archive.head() else { return Ok(Vec::new()) };
    // There are none if no folder is linked.
    let unsaved = opened.changes(&Span::Unsaved, call.job()).unwrap_or_default();
    let mut files = Vec::new();
    for change in unsaved.iter().filter(|change| change.kind == ChangeKind::Deleted) {
        if let Some(old) = change.old.as_ref().filter(|old| old.kind != Kind::Directory) {
            files.push(Gone {
                path: old.path.clone(),
                size: old.size,
                version: head.id.clone(),
                deleted: None,
            });
        }
    }
    let changed: HashSet<&RelPath> = unsaved.iter().map(|change| &change.path).collect();
    for file in sheaf_core::deleted_files(&opened.archive, call.job())? {
        if !changed.contains(&file.path) {
            files.push(Gone {
                path: file.path,
                size: file.size,
                version: file.version,
                deleted: Some(file.deleted),
            });
        }
    }
    Ok(files)
}
