//! The `fileMap` of a 1.x manifest: the newest files, which Sheaf derives from the versions.

use foldhash::{HashMap, HashSet};
use jiff::Timestamp;
use serde_json::Value;

use super::changes::shared_ending;
use super::json::{Fields, Json, in_javascript_order};
use crate::formats::jcf::history::{History, Object, State, States};
use crate::model::{Digest, RelPath, Result};

/// When a file was first saved, and when its contents last changed.
#[derive(Clone, Copy)]
struct Lifetime {
    created: Timestamp,
    changed: Timestamp,
}

/// By inode, along the line of versions that leads to the head.
fn lifetimes(history: &History) -> HashMap<&str, Lifetime> {
    let mut lifetimes = HashMap::default();
    let newest_first: Vec<usize> = history.lineage(history.head).collect();
    for record in newest_first.into_iter().rev().map(|index| &history.records[index]) {
        let saved = record.label.time.unwrap_or_default();
        for delta in &record.deltas {
            let Some(state) = &delta.after else { continue };
            let Some(inode) = state.inode.as_deref() else { continue };
            let created = state.entry.modified.map_or(saved, |modified| modified.min(saved));
            let lifetime = lifetimes.entry(inode).or_insert(Lifetime { created, changed: saved });
            if delta.before.as_ref().is_none_or(|before| before.entry.hash != state.entry.hash) {
                lifetime.changed = saved;
            }
        }
    }
    lifetimes
}

fn media_type(state: &State) -> &'static str {
    match state.entry.path.extension().as_str() {
        "css" => "text/css",
        "csv" => "text/csv",
        "htm" | "html" => "text/html",
        "js" | "mjs" => "text/javascript",
        "md" => "text/markdown",
        "gif" => "image/gif",
        "jpeg" | "jpg" => "image/jpeg",
        "png" => "image/png",
        "svg" => "image/svg+xml",
        "webp" => "image/webp",
        "mp3" => "audio/mpeg",
        "mp4" => "video/mp4",
        "json" => "application/json",
        "pdf" => "application/pdf",
        "xml" => "application/xml",
        "zip" => "application/zip",
        "docx" => "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
        "pptx" => "application/vnd.openxmlformats-officedocument.presentationml.presentation",
        "xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "odp" => "application/vnd.oasis.opendocument.presentation",
        "ods" => "application/vnd.oasis.opendocument.spreadsheet",
        "odt" => "application/vnd.oasis.opendocument.text",
        _ if state.text => "text/plain",
        _ => "application/octet-stream",
    }
}

/// All that follows the versions, less the last brace; `head` are the newest states.
pub(crate) fn ending(history: &History, head: &States) -> Vec<u8> {
    let (lifetimes, no_note) = (lifetimes(history), Object::new());
    let mut json = shared_ending(history);
    json.key("fileMap").raw("{");
    let files = head.iter().filter(|(_, state)| state.entry.is_file());
    for (path, state) in in_javascript_order(files.map(|(path, state)| (path.as_str(), state))) {
        let inode = state.inode.as_deref().unwrap_or_default();
        let note = history.file_notes.get(inode).unwrap_or(&no_note);
        write_entry(json.key(path), state, lifetimes.get(inode), note);
    }
    json.raw("}");
    json.bytes
}

/// What another program said in `note` stands.
fn write_entry(json: &mut Json, state: &State, lifetime: Option<&Lifetime>, note: &Object) {
    json.raw("{").field("type", if state.text { "text" } else { "binary" });
    json.optional("inodeId", state.inode.as_ref());
    if state.text {
        json.field("encoding", "utf-8");
    } else {
        json.optional("currentHash", state.entry.hash).field("size", &state.entry.size);
    }
    if !note.contains_key("mime") {
        json.field("mime", media_type(state));
    }
    for (name, time) in times(state, lifetime) {
        if !note.contains_key(name) {
            json.optional(name, time);
        }
    }
    json.fields(note).raw("}");
}

/// In whole seconds, since the state has the exact time and these are written again by every save.
fn times(state: &State, lifetime: Option<&Lifetime>) -> [(&'static str, Option<String>); 2] {
    let created = lifetime.map(|lifetime| lifetime.created);
    let modified = state.entry.modified.or(lifetime.map(|lifetime| lifetime.changed));
    let printed = |time: Option<Timestamp>| time.map(|time| format!("{time:.0}"));
    [("created_at", printed(created)), ("modified_at", printed(modified))]
}

/// Keeps what cannot be derived as notes, and gives the paths that are called encrypted.
pub(super) fn read(history: &mut History, map: Fields) -> Result<HashSet<RelPath>> {
    let (head, lifetimes) = (history.states(history.head), lifetimes(history));
    let (mut encrypted, mut notes, mut remarks) = (HashSet::default(), Vec::new(), Vec::new());
    for (path, entry) in map.rest {
        let mut entry = Fields::of(entry, format!("fileMap[{path:?}]"))?;
        if entry.flag("encrypted")? {
            encrypted.insert(RelPath::new(&path)?);
        }
        let inode = entry.text(&["inodeId", "inode_id"])?.unwrap_or_default();
        let stated = entry.take(&["currentHash", "current_hash"]);
        let is_text = entry.take(&["type"]).is_some_and(|kind| kind == "text");
        entry.take(&["size", "encoding"]);
        if let Some(state) = head.get(path.as_str()) {
            if !is_text && contradicts(stated.as_ref(), state) {
                remarks
                    .push(format!("the currentHash of {path} in fileMap is not that of the newest version"));
            }
            let state = State { text: is_text, ..State::clone(state) };
            drop_derived(&mut entry.rest, &state, lifetimes.get(inode.as_str()));
        }
        if !entry.rest.is_empty() {
            notes.push((inode, entry.rest));
        }
    }
    history.file_notes.extend(notes);
    history.remarks.extend(remarks);
    Ok(encrypted)
}

fn contradicts(stated: Option<&Value>, state: &State) -> bool {
    let stated = stated.and_then(Value::as_str).filter(|text| !text.is_empty());
    stated.is_some_and(|text| Digest::parse(text) != state.entry.hash)
}

fn drop_derived(note: &mut Object, state: &State, lifetime: Option<&Lifetime>) {
    let [created, modified] = times(state, lifetime);
    for (name, derived) in [("mime", Some(media_type(state).to_owned())), created, modified] {
        if note.get(name).and_then(Value::as_str) == derived.as_deref() {
            note.shift_remove(name);
        }
    }
}
