//! Writes the manifest of format 1.0.0, which lists every file in every version.

use foldhash::HashMap;
use serde_json::Value;

use super::changes::{Style, open_version, write_facts};
use super::dialect::email_in;
use super::json::{Json, in_javascript_order};
use crate::formats::jcf::history::{History, Object, State, States, Step};
use crate::formats::jcf::layout::{BLOBS, patch_name};
use crate::model::Kind;

fn of_kind(states: &States, kind: Kind) -> impl Iterator<Item = (&str, &State)> {
    states
        .iter()
        .filter(move |(_, state)| state.entry.kind == kind)
        .map(|(path, state)| (path.as_str(), &**state))
}

/// Writes other programs' fields, then an `extra` in which `own` fills Sheaf's part.
fn write_extra(json: &mut Json, unknown: Option<&Object>, own: impl FnOnce(&mut Json)) {
    let extra = unknown.and_then(|unknown| unknown.get("extra"));
    if let Some(unknown) = unknown {
        json.fields(unknown.iter().filter(|(key, _)| *key != "extra"));
    }
    json.key("extra").raw("{");
    match extra {
        Some(Value::Object(theirs)) => drop(json.fields(theirs)),
        Some(misshapen) if !misshapen.is_null() => drop(json.key("value").value(misshapen)),
        _ => {}
    }
    own(json.key("sheaf").raw("{"));
    json.raw("}}");
}

/// One element of `versionHistory`; `states` are that version's.
pub(crate) fn version(history: &History, index: usize, states: &States) -> Vec<u8> {
    let record = &history.records[index];
    let parent_id = record.parent.map_or("", |parent| &history.records[parent].id);
    let (mut changed, mut deleted) = (HashMap::default(), Vec::new());
    let steps = record.steps();
    for step in &steps {
        match (step.before, step.after) {
            (_, Some(after)) => drop(changed.insert(after.entry.path.as_str(), step)),
            (Some(gone), None)
                if gone.entry.is_file()
                    && !states.get(&gone.entry.path).is_some_and(|new| new.entry.is_file()) =>
            {
                deleted.push((gone.entry.path.as_str(), (gone, true)));
            }
            _ => {}
        }
    }
    let mut json = open_version(history, index, Style::Complete);
    json.bytes.reserve(states.len() * 250);
    if !record.unknown.contains_key("email") {
        json.optional("email", email_in(&record.label.author));
    }
    json.key("fileStates").raw("{");
    let live = of_kind(states, Kind::File).map(|(path, state)| (path, (state, false)));
    for (path, (state, is_marker)) in in_javascript_order(live.chain(deleted)) {
        json.key(path).raw("{").optional("inodeId", state.inode.as_ref()).field("path", path);
        if is_marker {
            // The file's last state may not name its contents, and no patch leads back to them.
            json.optional("hash", state.entry.hash);
            json.optional("contentRef", state.entry.hash.map(|hash| format!("{BLOBS}{hash}")));
            json.raw(r#","size":0,"deleted":true,"changeType":"deleted"}"#);
            continue;
        }
        let step = changed.get(path).copied();
        let change = step.and_then(change_type);
        json.field("size", &state.entry.size)
            .optional("hash", state.entry.hash.filter(|_| !state.text || change.is_some()));
        if step.is_some_and(|step| record.deltas[step.delta].patched) {
            json.field("contentRef", &patch_name(parent_id, &state.entry.path));
        } else if let Some(hash) = state.entry.hash.filter(|_| !state.text && change.is_some()) {
            json.field("contentRef", &format!("{BLOBS}{hash}"));
        }
        write_extra(json.optional("changeType", change), state.unknown.as_deref(), |json| {
            write_facts(json, &state.entry).optional("lost", state.entry.hash.is_none().then_some(true));
        });
        json.raw("}");
    }
    write_extra(json.raw("}"), Some(&record.unknown), |json| {
        json.optional("automatic", record.label.automatic.then_some(true));
        for (name, kind) in [("folders", Kind::Directory), ("links", Kind::Symlink)] {
            json.key(name).raw("{");
            for (path, state) in in_javascript_order(of_kind(states, kind)) {
                write_facts(json.key(path).raw("{"), &state.entry).raw("}");
            }
            json.raw("}");
        }
    });
    json.raw("}");
    json.bytes
}

fn change_type(step: &Step<'_>) -> Option<&'static str> {
    let after = &step.after?.entry;
    match step.before.map(|before| &before.entry) {
        None => Some("added"),
        Some(before) if before.path != after.path => Some("renamed"),
        Some(before) => (before.hash != after.hash || !before.same_as(after)).then_some("modified"),
    }
}
