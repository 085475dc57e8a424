//! Changes an archive's files without a folder.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::new_version::{Committed, NewVersion};
use crate::archive::Archive;
use crate::model::{Entry, Error, ErrorCode, Job, RelPath, Result, Skipped, Tree, Version};
use crate::user::Context;
use crate::working_folder::{Filter, SourceReader, WhenChanged, link_of, retry_if_changed, update_link};

/// One change to the newest version.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(tag = "action", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Edit {
    /// Adds files and folders under their own names, replacing files of the same path.
    Add {
        /// What to add.
        sources: Vec<PathBuf>,
        /// The folder of the archive to add them to; by default its top.
        under: Option<RelPath>,
    },
    /// Renames or moves a file or a folder.
    Rename {
        /// Its path now.
        from: RelPath,
        /// Its new path.
        to: RelPath,
    },
    /// Deletes files and folders. Earlier versions keep them.
    Delete {
        /// What to delete.
        paths: Vec<RelPath>,
    },
}

/// Makes one change, and saves it as a version.
pub fn edit(archive: &Path, change: &Edit, message: &str, context: &Context, job: &Job) -> Result<Committed> {
    let (archive, _lock) = Archive::open_to_change(archive, false, context, job)?;
    let newest = archive.tree(None, job)?;
    let is_linked = link_of(&archive).is_some();
    let mut committed = retry_if_changed(|when_changed| {
        let Edited { tree, moves, skipped } = edited(&archive, &newest, change, when_changed, job)?;
        // Formats without empty folders must not keep one that the change has emptied.
        let tree = if archive.holds().folders { tree } else { tree.filtered(|entry| !entry.is_directory()) };
        let next = NewVersion {
            newest: &newest,
            tree: &tree,
            spare: &tree,
            message,
            moves: &moves,
            automatic: false,
            equals_folder: false,
        };
        Ok(Committed { skipped, ..next.save(&archive, false, job)? })
    })?;
    if let Some(version) = &committed.version
        && is_linked
    {
        committed.behind = committed.changes.len() as u32;
        // So that the loss of this version would be noticed. The version itself is safe without it.
        let _ = note_new_head(&archive, version);
    }
    Ok(committed)
}

#[derive(Default)]
struct Edited {
    tree: Tree,
    moves: Vec<(RelPath, RelPath)>,
    skipped: Vec<Skipped>,
}

fn edited(
    archive: &Archive,
    newest: &Tree,
    change: &Edit,
    when_changed: WhenChanged,
    job: &Job,
) -> Result<Edited> {
    let mut edited = Edited::default();
    match change {
        Edit::Add { sources, under } => {
            let filter = &Filter::default();
            let reader =
                SourceReader { archive: archive.profile(), filter, when_changed, is_plan: false, job };
            let under = under.as_ref().map(|typed| newest.spelling_of(typed));
            let added = reader.read_loose(sources, under.as_ref())?;
            let held = archive.format().project(&added.tree, archive.history().options(), false, job)?;
            edited.tree = merged(newest, &held.tree)?;
            edited.skipped = [added.skipped, held.skipped].concat();
        }
        Edit::Rename { from, to } => {
            let from = &newest.require(from)?.path;
            // Giving a name another spelling is a rename like any other.
            let to = Some(newest.spelling_of(to)).filter(|meant| meant != from).unwrap_or_else(|| to.clone());
            edited.tree = renamed(newest, from, &to, &mut edited.moves)?;
        }
        Edit::Delete { paths } => {
            let paths = newest.require_all(paths)?;
            edited.tree = newest.filtered(|entry| !entry.path.is_within_any(&paths));
        }
    }
    Ok(edited)
}

fn note_new_head(archive: &Archive, version: &Version) -> Result<()> {
    let mark = archive.history().mark_of_saved(version)?;
    update_link(archive.path(), archive.context(), |link| {
        link.identity = link.identity.take().map(|known| known.with_head(mark));
    })
}

fn taken(path: &RelPath) -> Error {
    Error::new(ErrorCode::Exists, "is in the archive already").at(path.as_str())
}

fn merged(newest: &Tree, added: &Tree) -> Result<Tree> {
    let existing = |entry: &Entry| newest.get(entry.path.as_str());
    if let Some(clash) = added
        .entries()
        .iter()
        .find(|entry| existing(entry).is_some_and(|old| old.is_directory() != entry.is_directory()))
    {
        return Err(taken(&clash.path)
            .with_hint("A file cannot replace a folder, nor a folder a file. Delete it first."));
    }
    let kept = newest
        .entries()
        .iter()
        .filter(|entry| entry.is_directory() || added.get(entry.path.as_str()).is_none());
    let new = added.entries().iter().filter(|entry| !entry.is_directory() || existing(entry).is_none());
    Tree::assemble(
        kept.map(|entry| (entry.path.clone(), newest, entry))
            .chain(new.map(|entry| (entry.path.clone(), added, entry))),
    )
}

fn renamed(newest: &Tree, from: &RelPath, to: &RelPath, moves: &mut Vec<(RelPath, RelPath)>) -> Result<Tree> {
    let in_the_way =
        to.ancestors().filter_map(|folder| newest.get(folder)).find(|entry| !entry.is_directory());
    if let Some(entry) = newest.get(to.as_str()).or(in_the_way) {
        return Err(taken(&entry.path));
    }
    if to.is_within(from) {
        return Err(Error::invalid("cannot be moved into itself").at(from.as_str()));
    }
    let mut entries = Vec::new();
    for entry in newest.entries() {
        let mut path = entry.path.clone();
        if path.is_within(from) {
            path = RelPath::new(&format!("{to}{}", &path.as_str()[from.as_str().len()..]))?;
            moves.push((entry.path.clone(), path.clone()));
        }
        entries.push((path, newest, entry));
    }
    Tree::assemble(entries)
}
