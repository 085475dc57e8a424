//! Reads the parts of a 1.x manifest, in every known spelling, and checks their fields.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use serde_json::Value;

use super::file_map;
use super::json::{Fields, into_text, invalid};
use crate::formats::jcf::history::{History, Object};
use crate::model::{Digest, Entry, Error, ErrorCode, Kind, Label, RelPath, Result, parse_time};

/// A file's state as a manifest gives it, before its contents are identified.
pub(crate) struct ListedFile {
    pub entry: Entry,
    pub inode: String,
    /// Kamaros gives none, and its `contentRef` is not to be believed.
    pub size: Option<u64>,
    pub content_ref: Option<String>,
    pub marked_modified: bool,
    pub deleted: bool,
    /// Sheaf's mark on a state that it could not identify when it took the archive over.
    pub lost: bool,
    pub encrypted: bool,
    pub unknown: Option<Arc<Object>>,
}

/// A version as a manifest gives it.
pub(crate) struct ListedVersion {
    pub place: String,
    pub id: String,
    pub parent: Option<String>,
    pub label: Label,
    pub tags: Vec<String>,
    pub unknown: Object,
    pub files: Vec<ListedFile>,
    pub folders_and_links: Vec<Entry>,
    /// Sheaf names every patch in `contentRef`, so nothing has to be guessed.
    pub written_by_sheaf: bool,
}

fn time_of(value: Value) -> Option<jiff::Timestamp> {
    parse_time(value.as_str()?)
}

/// The address in an author given as `Name <address>`.
pub(super) fn email_in(author: &str) -> Option<&str> {
    let (_, address) = author.trim_end().strip_suffix('>')?.rsplit_once('<')?;
    address.contains('@').then_some(address)
}

pub(crate) fn version(value: Value, index: usize) -> Result<ListedVersion> {
    let mut fields = Fields::of(value, format!("versionHistory[{index}]"))?;
    let id = fields.text(&["id"])?.filter(|id| !id.is_empty());
    let id = fields.required("id", id)?;
    let time = fields.take_as(&["timestamp"], "an ISO 8601 time", time_of)?;
    let mut label = Label {
        automatic: false,
        time: Some(fields.required("timestamp", time)?),
        message: fields.text(&["message"])?.unwrap_or_default(),
        author: fields.text(&["author"])?.unwrap_or_default(),
    };
    let states = fields.object(&["fileStates", "file_states"])?;
    let Fields { place, rest: states } = fields.required("fileStates", states)?;
    let files =
        states.into_iter().map(|(path, state)| file(&path, Fields::of(state, format!("{place}[{path:?}]"))?));
    let files = files.collect::<Result<_>>()?;
    let mut own = fields.own_extra()?;
    if let Some(own) = &mut own {
        label.automatic = own.flag("automatic")?;
    }
    if fields
        .rest
        .get("email")
        .and_then(Value::as_str)
        .is_some_and(|email| Some(email) == email_in(&label.author))
    {
        fields.rest.shift_remove("email");
    }
    let mut folders_and_links = Vec::new();
    for (name, kind) in [("folders", Kind::Directory), ("links", Kind::Symlink)] {
        let Some(Fields { place, rest }) = own.as_mut().map(|own| own.object(&[name])).transpose()?.flatten()
        else {
            continue;
        };
        for (path, facts) in rest {
            let mut entry = Entry::new(RelPath::new(&path)?, kind);
            read_facts(&mut Fields::of(facts, format!("{place}[{path:?}]"))?, &mut entry)?;
            folders_and_links.push(entry);
        }
    }
    Ok(ListedVersion {
        id,
        parent: fields.text(&["parentId", "parent_id"])?.filter(|id| !id.is_empty()),
        label,
        tags: fields.texts("tags")?,
        files,
        folders_and_links,
        written_by_sheaf: own.is_some(),
        unknown: fields.rest,
        place: fields.place,
    })
}

fn read_facts(facts: &mut Fields, entry: &mut Entry) -> Result<()> {
    entry.mode =
        facts.take_as(&["mode"], "a mode", |value| value.as_u64())?.map(|mode| (mode & 0o7777) as u32);
    entry.modified = facts.take_as(&["modified"], "an ISO 8601 time", time_of)?;
    entry.target = facts.text(&["target"])?;
    Ok(())
}

fn file(path: &str, mut fields: Fields) -> Result<ListedFile> {
    let mut entry = Entry::new(RelPath::new(path)?, Kind::File);
    if fields.text(&["path"])?.is_some_and(|stated| stated != path) {
        return Err(fields.fault("path", "differs from its key"));
    }
    let hash = |value: Value| {
        value.as_str().and_then(|text| Digest::parse(text).map(Some).or(text.is_empty().then_some(None)))
    };
    entry.hash = fields.take_as(&["hash"], "a SHA-256 of 64 hex digits", hash)?.flatten();
    let mut lost = false;
    if let Some(mut own) = fields.own_extra()? {
        read_facts(&mut own, &mut entry)?;
        lost = own.flag("lost")?;
    }
    let change = fields.text(&["changeType", "change_type"])?;
    Ok(ListedFile {
        entry,
        inode: fields.text(&["inodeId", "inode_id"])?.unwrap_or_default(),
        size: fields.take_as(&["size"], "a whole number of bytes", |value| value.as_u64())?,
        content_ref: fields.text(&["contentRef", "content_ref"])?,
        marked_modified: change.as_deref() == Some("modified"),
        deleted: fields.flag("deleted")?,
        lost,
        encrypted: fields.flag("encrypted")?,
        unknown: (!fields.rest.is_empty()).then(|| Arc::new(fields.rest)),
    })
}

/// Section 7's migration: any 1.x to 3.x reads as this release knows it, keeping unknown fields.
pub(crate) fn major_version(version: &str) -> Result<u32> {
    let numbers: Option<Vec<u32>> = version.split('.').map(|part| part.parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[major @ 1..=3, _, _]) => Ok(major),
        Some([_, _, _]) => Err(Error::new(
            ErrorCode::Unsupported,
            format!("is JCF format {version}, and this Sheaf reads 1.x to 3.x"),
        )
        .with_hint("A newer Sheaf may open it.")),
        _ => Err(invalid("formatVersion", "must look like 1.0.0")),
    }
}

/// Fills in all that lies outside the versions, and gives the paths that `fileMap` calls encrypted.
pub(crate) fn read_outer_fields(history: &mut History, mut fields: Fields) -> Result<HashSet<RelPath>> {
    let metadata = fields.object(&["metadata"])?;
    read_metadata(history, fields.required("metadata", metadata)?)?;
    let refs = fields.object(&["refs"])?;
    read_refs(history, fields.required("refs", refs)?)?;
    if let Some(config) = fields.object(&["config"])? {
        history.config = checked_config(config)?;
    }
    let items = |value| if let Value::Array(items) = value { Some(items) } else { None };
    let renames = fields.take_as(&["renameLog", "rename_log"], "a list", items)?.unwrap_or_default();
    for (index, rename) in renames.into_iter().enumerate() {
        let mut rename = Fields::of(rename, format!("renameLog[{index}]"))?;
        respell(&mut rename, &[&["inodeId", "inode_id"], &["fromPath", "from_path", "from"]]);
        respell(&mut rename, &[&["toPath", "to_path", "to"], &["versionId", "version_id"]]);
        history.rename_log.push(rename.rest);
    }
    history.checksum = fields.text(&["_checksum"])?.is_some();
    let mut encrypted = HashSet::default();
    if history.compact {
        let notes = fields.object(&["fileNotes"])?.map(|notes| notes.rest).unwrap_or_default();
        for (inode, note) in notes {
            history.file_notes.insert(inode, Fields::of(note, "fileNotes".into())?.rest);
        }
    } else {
        let map = fields.object(&["fileMap", "file_map"])?;
        encrypted = file_map::read(history, fields.required("fileMap", map)?)?;
    }
    history.unknown = fields.rest;
    Ok(encrypted)
}

/// Moves fields from their other spellings to their first.
fn respell(fields: &mut Fields, spellings: &[&[&str]]) {
    for names in spellings {
        if let [proper, others @ ..] = names
            && let Some(value) = fields.take(others)
        {
            fields.rest.entry(*proper).or_insert(value);
        }
    }
}

fn read_metadata(history: &mut History, mut fields: Fields) -> Result<()> {
    respell(&mut fields, &[&["created_at", "created"], &["last_modified", "lastModified"]]);
    let mut known = Object::new();
    for name in ["author", "application", "description"] {
        known.extend(fields.text(&[name])?.map(|text| (name.into(), text.into())));
    }
    for name in ["created_at", "last_modified"] {
        let time = fields.take_as(&[name], "an ISO 8601 time", time_of)?;
        known.extend(time.map(|time| (name.into(), format!("{time:.3}").into())));
    }
    known.extend(
        Some(fields.texts("tags")?).filter(|tags| !tags.is_empty()).map(|tags| ("tags".into(), tags.into())),
    );
    if let Some(mut own) = fields.own_extra()? {
        history.current_ref = own.text(&["currentRef"])?;
    }
    for name in ["author", "created_at", "last_modified", "application"] {
        if known.get(name).is_none_or(|value| name == "author" && value == "") {
            history.remarks.push(format!("metadata.{name} is missing"));
        }
    }
    known.extend(fields.rest);
    history.metadata = known;
    Ok(())
}

fn read_refs(history: &mut History, mut fields: Fields) -> Result<()> {
    let ids: HashMap<String, usize> =
        history.records.iter().enumerate().map(|(at, record)| (record.id.clone(), at)).collect();
    history.head = match fields.text(&["head"])?.filter(|id| !id.is_empty()) {
        Some(id) => {
            Some(*ids.get(&id).ok_or_else(|| fields.fault("head", &format!("names no version: {id:?}")))?)
        }
        None => history.records.len().checked_sub(1),
    };
    if let Some(Value::Object(tags)) = fields.rest.get_mut("tags") {
        tags.retain(|name, id| {
            let Some(&at) = id.as_str().and_then(|id| ids.get(id)) else { return true };
            let record = &mut history.records[at];
            record.tags.extend((!record.tags.contains(name)).then(|| name.clone()));
            false
        });
        if tags.is_empty() {
            fields.rest.shift_remove("tags");
        }
    }
    for (name, value) in fields.rest {
        match into_text(value.clone()).and_then(|id| ids.get(&id)) {
            Some(&at) => drop(history.refs.insert(name, at)),
            None => drop(history.unknown_refs.insert(name, value)),
        }
    }
    // Another program may have moved the head without the ref.
    history.current_ref.take_if(|name| history.refs.get(name) != history.head.as_ref());
    Ok(())
}

fn checked_config(fields: Fields) -> Result<Object> {
    let mut copy = Fields { place: fields.place, rest: fields.rest.clone() };
    copy.flag("autoGC")?;
    copy.take_as(&["compressionLevel"], "a number from 0 to 9", |value| {
        value.as_u64().filter(|level| *level <= 9)
    })?;
    copy.take_as(&["maxHistorySize"], "a number of megabytes", |value| {
        value.as_f64().filter(|size| *size >= 0.0)
    })?;
    Ok(fields.rest)
}
