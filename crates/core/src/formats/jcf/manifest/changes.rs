//! A version as its list of changes: the manifest of format 2.0.0, and the cache inside 1.0.0.

use std::sync::Arc;

use foldhash::HashMap;
use jiff::Timestamp;
use serde::Deserialize;

use super::json::{Bounded, Json, invalid};
use crate::formats::jcf::history::{Cursor, Delta, History, Object, Record, State};
use crate::model::{Digest, Entry, Kind, Label, RelPath, Result};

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
    sort: Sort,
    inode_id: Option<Arc<str>>,
    #[serde(default)]
    size: u64,
    hash: Option<Digest>,
    mode: Option<u32>,
    modified: Option<Timestamp>,
    target: Option<String>,
    #[serde(default)]
    patch: bool,
    other: Option<Box<Bounded>>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Sort {
    Text,
    Binary,
    Folder,
    Link,
}

/// Builds records from versions in the order of the document.
#[derive(Default)]
pub(crate) struct ChangesReader {
    pub records: Vec<Record>,
    ids: HashMap<String, usize>,
    cursor: Cursor,
}

impl ChangesReader {
    pub fn push(&mut self, version: ChangedVersion) -> Result<()> {
        let index = self.records.len();
        let fault = |field: &str, fault: &str| invalid(&format!("versionChanges[{index}].{field}"), fault);
        let parent = version.parent_id.map(|id| {
            self.ids.get(&id).copied().ok_or_else(|| fault("parentId", "names no earlier version"))
        });
        let parent = parent.transpose()?;
        if self.ids.insert(version.id.clone(), index).is_some() {
            return Err(fault("id", "is used twice"));
        }
        self.cursor.move_to(&self.records, parent);
        let older = &self.cursor.states;
        let mut deltas = Vec::with_capacity(version.set.len() + version.remove.len());
        for set in version.set {
            let kind = match set.sort {
                Sort::Text | Sort::Binary => Kind::File,
                Sort::Folder => Kind::Directory,
                Sort::Link => Kind::Symlink,
            };
            if (kind == Kind::File) != set.inode_id.is_some() {
                return Err(fault("set", "must give files, and only files, an inodeId"));
            }
            let SetState { size, hash, mode, modified, target, .. } = set;
            let entry = Entry {
                size,
                hash,
                mode: mode.map(|mode| mode & 0o7777),
                modified,
                target,
                ..Entry::new(set.path.clone(), kind)
            };
            let unknown = set.other.map(|other| Arc::new(other.into_object()));
            let after =
                Some(Arc::new(State { entry, inode: set.inode_id, text: set.sort == Sort::Text, unknown }));
            deltas.push(Delta {
                before: older.get(&set.path).cloned(),
                path: set.path,
                after,
                patched: set.patch,
            });
        }
        let removal =
            |path: RelPath| Delta { before: older.get(&path).cloned(), path, after: None, patched: false };
        deltas.extend(version.remove.into_iter().map(removal));
        deltas.sort_by(|a, b| a.path.cmp(&b.path));
        if let Some([twice, _]) = deltas.array_windows().find(|[a, b]| a.path == b.path) {
            return Err(fault("set", &format!("changes {:?} twice", twice.path)));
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

/// Writes the fields that a version has in both documents, leaving its object open.
pub(crate) fn open_version(history: &History, index: usize) -> Json {
    let record = &history.records[index];
    let mut json = Json::default();
    json.raw(if index == 0 { "{" } else { ",{" })
        .field("id", &record.id)
        .field("timestamp", &record.label.timestamp())
        .field("message", &record.label.message)
        .field("author", &record.label.author)
        .field("parentId", &record.parent.map(|parent| &history.records[parent].id))
        .optional("tags", Some(&record.tags).filter(|tags| !tags.is_empty()));
    json
}

pub(crate) fn write_facts<'a>(json: &'a mut Json, entry: &Entry) -> &'a mut Json {
    json.optional("mode", entry.mode)
        .optional("modified", entry.modified)
        .optional("target", entry.target.as_ref())
}

pub(crate) fn version(history: &History, index: usize) -> Vec<u8> {
    let record = &history.records[index];
    let mut json = open_version(history, index);
    json.optional("automatic", record.label.automatic.then_some(true)).key("set").raw("[");
    for (delta, state) in record.deltas.iter().filter_map(|delta| Some((delta, delta.after.as_ref()?))) {
        let sort = match state.entry.kind {
            Kind::Directory => "folder",
            Kind::Symlink => "link",
            _ if state.text => "text",
            _ => "binary",
        };
        json.item().raw("{").field("path", &delta.path).field("type", sort);
        write_facts(&mut json, &state.entry)
            .optional("size", state.inode.as_ref().map(|_| state.entry.size))
            .optional("inodeId", state.inode.as_ref())
            .optional("hash", state.entry.hash)
            .optional("patch", delta.patched.then_some(true));
        if let Some(unknown) = &state.unknown {
            json.key("other").object(unknown);
        }
        json.raw("}");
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
