//! A version as its list of changes: the manifest of format 2.0.0, the cache inside 1.0.0, and
//! abridged, a line of a list in 3.0.0.

use std::sync::Arc;

use foldhash::HashMap;
use jiff::Timestamp;
use serde::Deserialize;

use super::json::{Bounded, Json, invalid};
use crate::formats::jcf::history::{Cursor, Delta, History, Object, Record, State};
use crate::model::{Digest, Entry, Error, Kind, Label, RelPath, Result};

/// The versions come first, so that a commit finds all its old parts unmoved.
pub(crate) fn opening(format_version: &str, list: &str) -> Vec<u8> {
    let mut json = Json::default();
    json.raw("{").field("formatVersion", format_version).key(list).raw("[");
    json.bytes
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ChangedVersion {
    id: String,
    parent_id: Option<String>,
    /// Abridged: how many versions earlier the parent is, if not one; 0 for none.
    back: Option<usize>,
    timestamp: Timestamp,
    message: String,
    author: String,
    #[serde(default)]
    tags: Vec<String>,
    #[serde(default)]
    automatic: bool,
    #[serde(default)]
    set: Vec<SetState>,
    #[serde(default)]
    remove: Vec<RelPath>,
    other: Option<Bounded>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SetState {
    path: RelPath,
    #[serde(rename = "type")]
    sort: Option<Sort>,
    inode_id: Option<Arc<str>>,
    size: Option<u64>,
    hash: Option<Digest>,
    mode: Option<u32>,
    modified: Option<Timestamp>,
    target: Option<String>,
    #[serde(default)]
    patch: bool,
    other: Option<Box<Bounded>>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Sort {
    Text,
    Binary,
    Folder,
    Link,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Complete,
    /// Leaves out what the parent version says already.
    Abridged,
}

impl SetState {
    fn into_state(self, sort: Sort) -> Option<State> {
        let kind = match sort {
            Sort::Text | Sort::Binary => Kind::File,
            Sort::Folder => Kind::Directory,
            Sort::Link => Kind::Symlink,
        };
        if (kind == Kind::File) != self.inode_id.is_some() {
            return None;
        }
        let entry = Entry {
            size: self.size.unwrap_or(0),
            hash: self.hash,
            mode: self.mode.map(|mode| mode & 0o7777),
            modified: self.modified,
            target: self.target,
            ..Entry::new(self.path, kind)
        };
        let unknown = self.other.map(|other| Arc::new(other.into_object()));
        Some(State { entry, inode: self.inode_id, text: sort == Sort::Text, unknown })
    }

    fn applied_to(self, before: &State) -> State {
        let mut state = before.clone();
        let entry = &mut state.entry;
        entry.size = self.size.unwrap_or(entry.size);
        entry.hash = self.hash.or(entry.hash);
        entry.mode = self.mode.map(|mode| mode & 0o7777).or(entry.mode);
        entry.modified = self.modified.or(entry.modified);
        state
    }
}

/// Builds records from versions in the order of the document.
pub(crate) struct ChangesReader {
    pub records: Vec<Record>,
    style: Style,
    ids: HashMap<String, usize>,
    cursor: Cursor,
}

impl ChangesReader {
    pub fn new(style: Style) -> Self {
        Self { records: Vec::new(), style, ids: HashMap::default(), cursor: Cursor::default() }
    }

    fn fault(&self, field: &str, fault: &str) -> Error {
        invalid(&format!("versionChanges[{}].{field}", self.records.len()), fault)
    }

    fn parent_of(&self, version: &ChangedVersion) -> Result<Option<usize>> {
        let parent = match (self.style, &version.parent_id, version.back) {
            (Style::Complete, None, _) | (Style::Abridged, _, Some(0)) => return Ok(None),
            (Style::Complete, Some(id), _) => self.ids.get(id).copied(),
            (Style::Abridged, _, back) => self.records.len().checked_sub(back.unwrap_or(1)),
        };
        parent.map(Some).ok_or_else(|| self.fault("parentId", "names no earlier version"))
    }

    fn delta_of(&self, set: SetState) -> Result<Delta> {
        let before = self.cursor.states.get(&set.path).cloned();
        let (path, patched) = (set.path.clone(), set.patch);
        let after = match (set.sort, &before) {
            (Some(sort), _) => set
                .into_state(sort)
                .ok_or_else(|| self.fault("set", "must give files, and only files, an inodeId"))?,
            (None, Some(before)) if self.style == Style::Abridged => set.applied_to(before),
            (None, _) => return Err(self.fault("set", &format!("gives {path:?} no type"))),
        };
        Ok(Delta { path, before, after: Some(Arc::new(after)), patched })
    }

    pub fn push(&mut self, version: ChangedVersion) -> Result<()> {
        let parent = self.parent_of(&version)?;
        if self.ids.insert(version.id.clone(), self.records.len()).is_some() {
            return Err(self.fault("id", "is used twice"));
        }
        self.cursor.move_to(&self.records, parent);
        let older = &self.cursor.states;
        let mut deltas = Vec::with_capacity(version.set.len() + version.remove.len());
        for set in version.set {
            deltas.push(self.delta_of(set)?);
        }
        let removal =
            |path: RelPath| Delta { before: older.get(&path).cloned(), path, after: None, patched: false };
        deltas.extend(version.remove.into_iter().map(removal));
        deltas.sort_by(|a, b| a.path.cmp(&b.path));
        if let Some([twice, _]) = deltas.array_windows().find(|[a, b]| a.path == b.path) {
            return Err(self.fault("set", &format!("changes {:?} twice", twice.path)));
        }
        self.records.push(Record {
            id: version.id,
            parent,
            label: Label {
                message: version.message,
                author: version.author,
                time: Some(version.timestamp),
                automatic: version.automatic,
            },
            tags: version.tags,
            unknown: version.other.map(Bounded::into_object).unwrap_or_default(),
            deltas,
            settled: true,
            parts: Default::default(),
        });
        Ok(())
    }
}

/// Writes the fields that a version has in every document, leaving its object open.
pub(crate) fn open_version(history: &History, index: usize, style: Style) -> Json {
    let record = &history.records[index];
    let mut json = Json::default();
    json.raw(if index == 0 || style == Style::Abridged { "{" } else { ",{" })
        .field("id", &record.id)
        .field("timestamp", &record.label.timestamp())
        .field("message", &record.label.message)
        .field("author", &record.label.author);
    if style == Style::Abridged {
        let back = record.parent.map_or(0, |parent| index - parent);
        json.optional("back", (back != 1).then_some(back));
    } else {
        json.field("parentId", &record.parent.map(|parent| &history.records[parent].id));
    }
    json.optional("tags", Some(&record.tags).filter(|tags| !tags.is_empty()));
    json
}

pub(crate) fn write_facts<'a>(json: &'a mut Json, entry: &Entry) -> &'a mut Json {
    json.optional("mode", entry.mode)
        .optional("modified", entry.modified)
        .optional("target", entry.target.as_ref())
}

fn write_state(json: &mut Json, state: &State) {
    let sort = match state.entry.kind {
        Kind::Directory => "folder",
        Kind::Symlink => "link",
        _ if state.text => "text",
        _ => "binary",
    };
    write_facts(json.field("type", sort), &state.entry)
        .optional("size", state.inode.as_ref().map(|_| state.entry.size))
        .optional("inodeId", state.inode.as_ref())
        .optional("hash", state.entry.hash);
    if let Some(unknown) = &state.unknown {
        json.key("other").object(unknown);
    }
}

/// Whether new values for the mode, the time, the size and the hash make `after` of `before`.
fn can_abridge(before: &State, after: &State) -> bool {
    let (old, new) = (&before.entry, &after.entry);
    let loses_a_fact = (old.mode.is_some() && new.mode.is_none())
        || (old.modified.is_some() && new.modified.is_none())
        || (old.hash.is_some() && new.hash.is_none());
    let is_same_thing = old.kind == new.kind && old.target == new.target && before.inode == after.inode;
    is_same_thing && !loses_a_fact && before.text == after.text && before.unknown == after.unknown
}

fn write_differences(json: &mut Json, old: &Entry, new: &Entry) {
    json.optional("mode", new.mode.filter(|_| new.mode != old.mode))
        .optional("modified", new.modified.filter(|_| new.modified != old.modified))
        .optional("size", (new.is_file() && new.size != old.size).then_some(new.size))
        .optional("hash", new.hash.filter(|_| new.hash != old.hash));
}

pub(crate) fn version(history: &History, index: usize, style: Style) -> Vec<u8> {
    let record = &history.records[index];
    let mut json = open_version(history, index, style);
    json.optional("automatic", record.label.automatic.then_some(true)).key("set").raw("[");
    for delta in &record.deltas {
        let Some(after) = &delta.after else { continue };
        json.item().raw("{").field("path", &delta.path);
        match &delta.before {
            Some(before) if style == Style::Abridged && can_abridge(before, after) => {
                write_differences(&mut json, &before.entry, &after.entry);
            }
            _ => write_state(&mut json, after),
        }
        json.optional("patch", delta.patched.then_some(true)).raw("}");
    }
    let removed: Vec<_> =
        record.deltas.iter().filter(|delta| delta.after.is_none()).map(|delta| &delta.path).collect();
    json.raw("]").optional("remove", Some(removed).filter(|removed| !removed.is_empty()));
    if !record.unknown.is_empty() {
        json.key("other").object(&record.unknown);
    }
    json.raw("}");
    json.bytes
}

/// A whole document of format 2.0.0.
pub(crate) fn document(history: &History) -> Vec<u8> {
    let mut bytes = opening("2.0.0", "versionChanges");
    for index in 0..history.records.len() {
        bytes.extend(version(history, index, Style::Complete));
    }
    bytes.extend(ending(history));
    bytes.push(b'}');
    bytes
}

/// All that follows the versions, less the last brace.
pub(crate) fn ending(history: &History) -> Vec<u8> {
    let mut json = shared_ending(history);
    if !history.file_notes.is_empty() {
        let notes = history.file_notes.iter().map(|(inode, note)| (inode.clone(), note.clone().into()));
        json.key("fileNotes").object(&notes.collect());
    }
    json.bytes
}

pub(crate) fn shared_ending(history: &History) -> Json {
    let mut metadata = history.metadata.clone();
    if let Some(name) = &history.current_ref
        && let Some(extra) = metadata.entry("extra").or_insert_with(|| serde_json::json!({})).as_object_mut()
    {
        extra.insert("sheaf".into(), serde_json::json!({ "currentRef": name }));
    }
    let id = |index: Option<usize>| index.map_or("", |index| history.records[index].id.as_str()).into();
    let mut refs = Object::from_iter([("head".into(), id(history.head))]);
    refs.extend(history.unknown_refs.clone());
    refs.extend(history.refs.iter().map(|(name, &index)| (name.clone(), id(Some(index)))));
    let mut json = Json::default();
    json.raw("]").key("metadata").object(&metadata).key("refs").object(&refs).key("renameLog").raw("[");
    history.rename_log.iter().fold(&mut json, |json, rename| json.item().object(rename)).raw("]");
    if !history.config.is_empty() {
        json.key("config").object(&history.config);
    }
    json.fields(&history.unknown);
    json
}
