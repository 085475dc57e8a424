//! Adding to the history: saving, editing and labelling.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use sheaf_core::{
    Amendment, CommitRequest, Committed, Counts, Edit, RelPath, Result, Secret, Skipped, Version,
};
use ts_rs::TS;

use crate::archives::Span;
use crate::bridge::Call;
use crate::error::invalid;
use crate::places::PlaceId;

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
    #[ts(optional)]
    allow_empty: Option<bool>,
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
    request.allow_empty = saving.allow_empty.unwrap_or_default();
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
pub struct Amending {
    archive: PlaceId,
    amendments: Vec<Amendment>,
}

pub fn amend(call: &Call, request: Amending) -> Result<()> {
    let (archive, context) = (call.archive_path(request.archive)?, call.context()?);
    let apply = |amendment| sheaf_core::amend(&archive, amendment, &context, call.writing_job(false));
    request.amendments.iter().try_for_each(apply)
}
