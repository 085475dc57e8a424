//! Adding to the history: saving, editing, restoring and switching.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use sheaf_core::{
    Change, CommitRequest, Committed, Counts, Edit, RelPath, RestoreRequest, Restored, Result, Secret,
    Skipped, Version,
};
use ts_rs::TS;

use crate::archives::Span;
use crate::bridge::{Call, invalid};
use crate::places::{Destination, Place, PlaceId};

/// A plan lists this many of its changes; the counts tell of the rest.
const LISTED_CHANGES: usize = 2000;

/// Which unsaved changes are ticked: all or none, with exceptions.
#[derive(Deserialize, TS)]
pub struct Ticks {
    all: bool,
    except: HashSet<RelPath>,
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Saving {
    archive: PlaceId,
    /// The linked folder, unless another source is given.
    from: Option<PlaceId>,
    message: String,
    ticks: Option<Ticks>,
    dry_run: bool,
}

#[derive(Serialize, TS)]
pub struct Saved {
    version: Option<Version>,
    counts: Counts,
    skipped: Vec<Skipped>,
    secrets: Vec<Secret>,
}

impl From<Committed> for Saved {
    fn from(committed: Committed) -> Self {
        let Committed { version, changes, skipped, secrets, .. } = committed;
        Self { version, counts: Counts::of(&changes), skipped, secrets }
    }
}

pub fn commit(call: &Call, saving: Saving) -> Result<Saved> {
    let mut request = CommitRequest::default();
    request.archive = call.archive_path(saving.archive)?;
    request.from = saving.from.map(|from| call.shell.places.path(from)).transpose()?;
    request.message = saving.message;
    request.dry_run = saving.dry_run;
    if let Some(ticks) = saving.ticks {
        let unsaved = call.opened(saving.archive)?.changes(&Span::Unsaved, call.job())?;
        let ticked = unsaved.iter().filter(|change| ticks.all != ticks.except.contains(&change.path));
        request.only = ticked.map(|change| change.path.clone()).collect();
        // To the engine, no paths would mean all of them.
        if request.only.is_empty() {
            return Err(invalid("no change is ticked"));
        }
    }
    sheaf_core::commit(&request, &call.context()?, call.writing_job(saving.dry_run)).map(Saved::from)
}

#[derive(Deserialize, TS)]
#[serde(tag = "action", rename_all = "camelCase")]
pub enum FileEdit {
    Add { sources: Vec<PlaceId>, under: Option<RelPath> },
    Rename { from: RelPath, to: RelPath },
    Delete { paths: Vec<RelPath> },
}

#[derive(Deserialize, TS)]
pub struct Editing {
    archive: PlaceId,
    edit: FileEdit,
    message: String,
}

pub fn edit(call: &Call, editing: Editing) -> Result<Saved> {
    let edit = match editing.edit {
        FileEdit::Add { sources, under } => Edit::Add { sources: call.shell.places.paths(&sources)?, under },
        FileEdit::Rename { from, to } => Edit::Rename { from, to },
        FileEdit::Delete { paths } => Edit::Delete { paths },
    };
    let archive = call.archive_path(editing.archive)?;
    sheaf_core::edit(&archive, &edit, &editing.message, &call.context()?, call.writing_job(false))
        .map(Saved::from)
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Restoring {
    archive: PlaceId,
    version: String,
    paths: Vec<RelPath>,
    to: Option<Destination>,
    dry_run: bool,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Restoration {
    folder: Option<Place>,
    counts: Counts,
    first_changes: Vec<Change>,
    unsaved: u32,
    saved_as: Option<u32>,
    kept_aside: Vec<String>,
    version: Option<Version>,
    undo: Option<String>,
}

fn restoration(call: &Call, restored: Restored) -> Restoration {
    let Restored { folder, mut changes, unsaved, saved_as, kept_aside, version, undo, .. } = restored;
    let counts = Counts::of(&changes);
    changes.truncate(LISTED_CHANGES);
    let folder = folder.map(|folder| call.shell.places.grant(&folder));
    Restoration { folder, counts, first_changes: changes, unsaved, saved_as, kept_aside, version, undo }
}

pub fn restore(call: &Call, restoring: Restoring) -> Result<Restoration> {
    let mut request = RestoreRequest::default();
    request.archive = call.archive_path(restoring.archive)?;
    request.version = restoring.version;
    request.paths = restoring.paths;
    request.to = restoring.to.map(|to| call.shell.places.destination(&to)).transpose()?;
    request.dry_run = restoring.dry_run;
    Ok(restoration(call, sheaf_core::restore(&request, &call.context()?, call.writing_job(request.dry_run))?))
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Switching {
    archive: PlaceId,
    name: String,
    dry_run: bool,
}

pub fn switch_branch(call: &Call, Switching { archive, name, dry_run }: Switching) -> Result<Restoration> {
    let archive = call.archive_path(archive)?;
    Ok(restoration(
        call,
        sheaf_core::switch(&archive, &name, dry_run, &call.context()?, call.writing_job(dry_run))?,
    ))
}
