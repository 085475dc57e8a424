use std::io::Write;

use flate2::write::ZlibEncoder;
use jiff::Timestamp;

use super::layout::{END_OF_ENTRIES, END_OF_ENTRY, END_OF_FOLDER, KEY, MARK, Totals, WRAPPER_MARK};
use super::record::{Record, Unknown, whole_seconds};
use crate::formats::Projection;
use crate::formats::bounded::{self, Budget};
use crate::model::{Entry, Job, Kind, Result, SkipReason, Skipped, Tree};

/// The tree as a listing holds it: times in whole seconds, and no hashes.
pub(crate) fn project(tree: &Tree) -> Projection {
    let has_no_type = |entry: &Entry| entry.kind == Kind::Other && entry.special.is_none();
    let untyped = tree.entries().iter().filter(|entry| has_no_type(entry));
    let skipped = untyped.map(|entry| Skipped::new(&entry.path, SkipReason::NotHeld, "of an unknown type"));
    let listed = tree.filtered(|entry| !has_no_type(entry)).mapped(|entry| {
        entry.hash = None;
        entry.modified = entry.modified.and_then(|time| Timestamp::from_second(whole_seconds(time)).ok());
    });
    Projection { tree: listed, skipped: skipped.collect() }
}

/// Writes a listing, on request inside the `COMPRESSED_V1` wrapper.
pub(crate) fn write(tree: &Tree, wrap: bool, out: &mut dyn Write, job: &Job) -> Result<()> {
    let text = listing(tree, job)?;
    if !wrap {
        return Ok(out.write_all(text.as_bytes())?);
    }
    let cost: usize = tree.entries().iter().map(|entry| Budget::ENTRY + entry.path.as_str().len()).sum();
    let packed = bounded::pack(text.as_bytes(), cost + text.len(), |level| {
        let mut encoder = ZlibEncoder::new(Vec::new(), level);
        encoder.write_all(text.as_bytes())?;
        encoder.finish()
    })?;
    Ok(writeln!(out, "{WRAPPER_MARK}1:{}", hex::encode(packed))?)
}

/// A key that keeps a folder's entries together: as text, "a.txt" sorts between "a" and "a/b".
fn by_parts(entry: &Entry) -> impl Iterator<Item = u8> {
    entry.path.as_str().bytes().map(|byte| if byte == b'/' { 0 } else { byte })
}

fn listing(tree: &Tree, job: &Job) -> Result<String> {
    let mut entries: Vec<&Entry> = tree.entries().iter().collect();
    entries.sort_by(|a, b| by_parts(a).cmp(by_parts(b)));
    job.begin("Listing", entries.len() as u64);

    let (mut text, mut totals) = (format!("{MARK}1:\n{KEY}\n"), Totals::default());
    let mut add = |totals: &mut Totals, record: &str, separator: char| {
        totals.hash(record, separator);
        text.push_str(record);
        text.extend([separator, '\n']);
    };
    let root = root_of(&entries);
    add(&mut totals, &root.to_text(), END_OF_ENTRY);
    let mut open_folders = 0;
    for entry in entries {
        job.advance(1)?;
        let depth = entry.path.ancestors().count();
        for _ in depth..open_folders {
            add(&mut totals, "", END_OF_FOLDER);
        }
        open_folders = depth + usize::from(entry.is_directory());
        let mut record = Record::of(entry);
        record.unknown = record.unknown.combine(root.unknown, |own, shared| own && !shared);
        add(&mut totals, &record.to_text(), END_OF_ENTRY);
        totals.count(entry);
    }
    let fields = totals.fields().map(|(name, value)| format!("{name}:{value}"));
    Ok(text + &format!("{END_OF_ENTRIES}\nDIGEST:{}\n", fields.join(" ")))
}

/// A tree has no entry for its root, which borrows from the others and says what all of them lack.
fn root_of(entries: &[&Entry]) -> Record<'static> {
    let first = entries.first().map(|entry| Record::of(entry));
    let unknown = entries.iter().map(|entry| Unknown::of(entry));
    Record {
        kind: Kind::Directory,
        special: None,
        mode: 0o755,
        uid: first.as_ref().map_or(0, |first| first.uid),
        gid: first.as_ref().map_or(0, |first| first.gid),
        size: 0,
        seconds: entries.iter().filter_map(|entry| entry.modified).max().map_or(0, whole_seconds),
        name: ".".into(),
        target: None,
        unknown: unknown.reduce(|all, one| all.combine(one, |a, b| a && b)).unwrap_or_default(),
    }
}
