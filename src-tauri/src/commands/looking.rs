//! Looking inside: pages of changes and of files, and one file's preview and history.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use sheaf_core::{Change, FileEvent, RelPath, Result, Tree};
use ts_rs::TS;

use crate::archives::shown_file::ShownFile;
use crate::archives::text_diff::{self, TextDiff};
use crate::archives::{FileRow, Span};
use crate::bridge::Call;
use crate::places::PlaceId;

/// A folder's history has an event for every change to every file in it.
const MOST_EVENTS: usize = 10_000;

/// Which rows of a long list are wanted.
#[derive(Deserialize, TS)]
pub struct PageRequest {
    start: usize,
    count: usize,
    /// A path whose place in the list is wanted too.
    find: Option<String>,
}

#[derive(Serialize, TS)]
pub struct Page<T> {
    rows: Vec<T>,
    total: usize,
    found: Option<usize>,
}

impl PageRequest {
    fn of<'a, S, T>(&self, all: &'a [S], path: impl Fn(&'a S) -> &'a str, row: impl Fn(&S) -> T) -> Page<T> {
        Page {
            rows: all.iter().skip(self.start).take(self.count).map(row).collect(),
            total: all.len(),
            found: self.find.as_ref().and_then(|wanted| all.iter().position(|item| path(item) == wanted)),
        }
    }
}

#[derive(Deserialize, TS)]
pub struct ChangesRequest {
    archive: PlaceId,
    span: Span,
    filter: String,
    page: PageRequest,
}

pub fn changes(call: &Call, request: ChangesRequest) -> Result<Page<Change>> {
    let all = call.opened(request.archive)?.changes(&request.span, call.job())?;
    let filter = request.filter.to_lowercase();
    let matches =
        |change: &&Change| filter.is_empty() || change.path.as_str().to_lowercase().contains(&filter);
    let matching: Vec<_> = all.iter().filter(matches).collect();
    Ok(request.page.of(&matching, |change| change.path.as_str(), |change| (*change).clone()))
}

#[derive(Deserialize, TS)]
pub struct FilesRequest {
    archive: PlaceId,
    span: Span,
    filter: String,
    /// The open folders; `None` opens all.
    expanded: Option<HashSet<String>>,
    page: PageRequest,
}

pub fn files(call: &Call, request: FilesRequest) -> Result<Page<FileRow>> {
    let outline = call.opened(request.archive)?.outline(&request.span, call.job())?;
    let visible = outline.visible(request.expanded.as_ref(), &request.filter);
    Ok(request.page.of(&visible, |index| outline.path(*index), |index| outline.row(*index)))
}

#[derive(Deserialize, TS)]
pub struct FolderRequest {
    archive: PlaceId,
    span: Span,
    /// Empty for the top.
    folder: String,
}

/// The paths of the files that are directly in a folder, in the order of the list of files.
pub fn files_in(call: &Call, request: FolderRequest) -> Result<Vec<String>> {
    Ok(call.opened(request.archive)?.outline(&request.span, call.job())?.files_in(&request.folder))
}

#[derive(Deserialize, TS)]
pub struct PreviewRequest {
    archive: PlaceId,
    span: Span,
    path: RelPath,
    compare: bool,
}

#[derive(Serialize, TS)]
pub struct Preview {
    /// What the span did to the file, if anything.
    change: Option<Change>,
    /// Given when comparing, and for a deleted file.
    old: Option<ShownFile>,
    new: Option<ShownFile>,
    /// Given when comparing texts; a missing side counts as empty.
    diff: Option<TextDiff>,
}

pub fn preview(call: &Call, request: PreviewRequest) -> Result<Preview> {
    let (opened, job, span) = (call.opened(request.archive)?, call.job(), &request.span);
    let read =
        |tree: Tree, path: &RelPath| tree.get(path.as_str()).map(|entry| ShownFile::read(&tree, entry));
    let mut new = read(opened.tree_after(span, job)?, &request.path);
    let change = match request.compare || new.is_none() || *span == Span::Unsaved {
        true => opened.changes(span, job)?.iter().find(|change| change.path == request.path).cloned(),
        false => None,
    };
    let mut old = match change.as_ref().and_then(|change| change.old.as_ref()) {
        Some(entry) => opened.tree_before(span, job)?.and_then(|tree| read(tree, &entry.path)),
        None => None,
    };
    let diff = if request.compare && change.is_some() { compare_texts(&mut old, &mut new) } else { None };
    if diff.is_none() {
        for file in old.iter_mut().chain(&mut new) {
            file.partial |= file.text.as_mut().is_some_and(text_diff::shorten);
        }
    }
    Ok(Preview { change, old, new, diff })
}

fn compare_texts(old: &mut Option<ShownFile>, new: &mut Option<ShownFile>) -> Option<TextDiff> {
    let (mut no_old, mut no_new) = (String::new(), String::new());
    let old_text = old.as_mut().map_or(Some(&mut no_old), |file| file.text.as_mut())?;
    let new_text = new.as_mut().map_or(Some(&mut no_new), |file| file.text.as_mut())?;
    let (diff, was_cut) = text_diff::diff(old_text, new_text);
    old.iter_mut().chain(new).for_each(|file| file.partial |= was_cut);
    Some(diff)
}

#[derive(Deserialize, TS)]
pub struct HistoryRequest {
    archive: PlaceId,
    path: RelPath,
    at: Option<String>,
}

pub fn file_history(call: &Call, request: HistoryRequest) -> Result<Vec<FileEvent>> {
    let mut events = sheaf_core::file_history(
        &call.opened(request.archive)?.archive,
        &request.path,
        request.at.as_deref(),
        call.job(),
    )?;
    events.truncate(MOST_EVENTS);
    Ok(events)
}
