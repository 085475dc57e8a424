use std::fmt::Write as _;
use std::io::Write;
use std::path::Path;

use flate2::write::GzEncoder;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::layout::TYPES;
use super::store::{Deposit, Store};
use crate::formats::bounded;
use crate::model::{Digest, Entry, Job, Kind, Label, Result, Tree};

/// The most that reading spends of its budget on an entry or a hash, besides their text.
const READING_COST: usize = 1200;
/// The keys that `defaults` can stand in for.
const OWNER_KEYS: [&str; 4] = ["owner", "group", "uid", "gid"];

/// Puts a tree's files in the store, and only then writes the manifest that names them.
pub(crate) fn write(tree: &Tree, label: &Label, store: &Path, out: &mut dyn Write, job: &Job) -> Result<()> {
    let store = Store::at(store);
    store.create_private(job)?;
    job.begin("Storing", tree.total_bytes());
    let deposit = Deposit::new(&store, job);
    let stored = |entry: &Entry| entry.is_file().then(|| deposit.add_file(tree, entry)).transpose();
    let objects: Vec<_> = tree.entries().par_iter().map(stored).collect::<Result<_>>()?;
    deposit.commit()?;

    let text = manifest(tree.entries(), &objects, label);
    let hashes = objects.iter().flatten().collect::<HashSet<_>>().len();
    let cost = (objects.len() + hashes) * READING_COST + text.len();
    let packed = bounded::pack(text.as_bytes(), cost, |level| {
        let mut encoder = GzEncoder::new(Vec::new(), level);
        encoder.write_all(text.as_bytes())?;
        encoder.finish()
    })?;
    Ok(out.write_all(&packed)?)
}

/// In double quotes, with whatever YAML forbids or folds written as an escape.
fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\0'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{2028}'
            | '\u{2029}'
            | '\u{feff}'
            | '\u{fffe}'
            | '\u{ffff}' => {
                _ = write!(out, "\\u{:04x}", u32::from(character));
            }
            _ => out.push(character),
        }
    }
    out + "\""
}

fn owner_values(entry: &Entry) -> [Option<String>; 4] {
    let Some(owner) = &entry.owner else { return Default::default() };
    let number = |id: Option<u32>| id.map(|id| id.to_string());
    [
        owner.user.as_deref().map(quoted),
        owner.group.as_deref().map(quoted),
        number(owner.uid),
        number(owner.gid),
    ]
}

fn permissions(entry: &Entry) -> Option<String> {
    entry.mode.map(|mode| format!("\"{:04o}\"", mode & 0o7777))
}

/// The commonest value. There is none if any entry lacks one, as it would inherit the default.
fn commonest(values: impl Iterator<Item = Option<String>>) -> Option<String> {
    let mut counts: HashMap<String, usize> = HashMap::default();
    for value in values {
        *counts.entry(value?).or_default() += 1;
    }
    counts.into_iter().map(|(value, count)| (count, value)).max().map(|(_, value)| value)
}

fn add(text: &mut String, indent: &str, key: &str, value: Option<&str>) {
    if let Some(value) = value {
        text.extend([indent, key, ": ", value, "\n"]);
    }
}

fn manifest(entries: &[Entry], objects: &[Option<(u64, Digest)>], label: &Label) -> String {
    let mut text = String::from("format: snug\nversion: 1\nhashAlgorithm: sha256\n");
    let time = label.time.map(|_| label.timestamp()).unwrap_or_default();
    for (key, value) in [("created", &time), ("author", &label.author), ("message", &label.message)] {
        add(&mut text, "", key, (!value.is_empty()).then(|| quoted(value)).as_deref());
    }

    let mut anchors: HashMap<Digest, usize> = HashMap::default();
    text += if objects.iter().any(Option::is_some) { "hashes:\n" } else { "hashes: {}\n" };
    for (size, hash) in objects.iter().flatten() {
        let number = anchors.len() + 1;
        if *anchors.entry(*hash).or_insert(number) == number {
            _ = writeln!(text, "  \"{hash}\": &h{number}\n    hash: \"{hash}\"");
            _ = writeln!(text, "    size: {size}\n    algorithm: sha256");
        }
    }

    let default_owner =
        [0, 1, 2, 3].map(|key| commonest(entries.iter().map(|e| owner_values(e)[key].take())));
    let mut defaults = String::new();
    for (key, value) in OWNER_KEYS.iter().zip(&default_owner) {
        add(&mut defaults, "  ", key, value.as_deref());
    }
    for (key, kind) in [("filePerms", Kind::File), ("dirPerms", Kind::Directory)] {
        let of_kind = entries.iter().filter(|entry| entry.kind == kind);
        add(&mut defaults, "  ", key, commonest(of_kind.map(permissions)).as_deref());
    }
    text.extend(["metadata: &defaults", if defaults.is_empty() { " {}\n" } else { "\n" }, &defaults]);

    text += if entries.is_empty() { "entries: []\n" } else { "entries:\n" };
    for (entry, object) in entries.iter().zip(objects) {
        let kind = TYPES.iter().find(|(_, kind, special)| (*kind, *special) == (entry.kind, entry.special));
        add(&mut text, "  - ", "type", Some(kind.map_or("other", |(name, ..)| name)));
        let anchor = object.and_then(|(_, hash)| anchors.get(&hash));
        let merge = anchor.map_or("*defaults".into(), |number| format!("[*h{number}, *defaults]"));
        let fields = [
            ("path", Some(quoted(entry.path.as_str()))),
            ("hash", object.map(|(_, hash)| format!("\"{hash}\""))),
            ("<<", Some(merge)),
            ("target", entry.target.as_deref().map(quoted)),
            ("permissions", permissions(entry)),
            ("modified", entry.modified.map(|time| format!("\"{time}\""))),
        ];
        let owner = OWNER_KEYS.into_iter().zip(owner_values(entry)).zip(&default_owner);
        let own_owner = owner.filter(|((_, value), default)| value != *default).map(|(field, _)| field);
        for (key, value) in fields.into_iter().chain(own_owner) {
            add(&mut text, "    ", key, value.as_deref());
        }
    }
    text
}
