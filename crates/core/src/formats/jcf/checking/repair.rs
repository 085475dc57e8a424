//! Builds a sound history from what is left of a damaged JCF.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::disk::{ArchiveFile, Replacement};
use crate::formats::container::{ZipReader, ZipWriter, salvage};
use crate::formats::jcf::layout::{CHANGES, CONTENT, MANIFEST, Role, STORE_MANIFEST, is_jcf};
use crate::formats::jcf::reading::Jcf;
use crate::formats::jcf::writing::Draft;
use crate::model::{Entry, Error, ErrorCode, Job, Kind, Label, RelPath, Result, SkipReason, Skipped, Tree};

/// What a repair could not save, and what else the user should know.
pub(crate) struct Recovery {
    pub lost: Vec<Skipped>,
    pub notes: Vec<String>,
}

pub(crate) fn recover(
    damaged: ArchiveFile,
    author: &str,
    out: &mut Replacement,
    job: &Job,
) -> Result<Recovery> {
    let (mut zip, bad_entries) = salvage(damaged, job)?;
    let mut lost: BTreeMap<String, String> = BTreeMap::new();
    if !is_jcf(&mut zip) && !zip.members.iter().any(|member| member.name.starts_with(CONTENT)) {
        // A plain ZIP: its files become the one version.
        zip.members.iter_mut().for_each(|member| member.name.insert_str(0, CONTENT));
    }
    zip.members.retain(|member| {
        let fault = member
            .name
            .strip_prefix(CONTENT)
            .filter(|path| !path.is_empty())
            .and_then(|path| RelPath::new(path).err());
        fault.map(|fault| lost.insert(member.name.clone(), fault.message().into())).is_none()
    });
    if zip.members.is_empty() {
        return Err(Error::damaged("holds no ZIP entry that can be saved"));
    }
    let mut notes = Vec::new();
    let mut jcf = open_best(zip, &mut notes, job)?;
    if !jcf.store.encrypted.is_empty() {
        return Err(Error::new(ErrorCode::Encrypted, "has encrypted files, so Sheaf cannot repair it"));
    }
    if std::mem::take(&mut jcf.checksum_fails) {
        notes.push(
            "The manifest did not match its checksum: its messages, names and times may have been altered."
                .into(),
        );
    }
    let (unreadable, _) = jcf.unreadable_files(job)?;
    let is_sound =
        |entry: &Entry| !entry.is_file() || !unreadable.contains_key(&(entry.path.clone(), entry.hash));
    let is_newest = |(path, hash): &super::verify::Held| {
        jcf.head.get(path).is_some_and(|state| state.entry.hash == *hash)
    };
    for held in unreadable.keys() {
        let detail =
            if is_newest(held) { "its newest version is lost" } else { "an earlier version of it is lost" };
        let known = lost.entry(held.0.to_string()).or_insert_with(|| detail.into());
        *known = known.as_str().max(detail).into();
    }
    for name in bad_entries.iter().filter(|name| matches!(Role::of(name), Role::Content | Role::Unknown)) {
        lost.entry(name.strip_prefix(CONTENT).unwrap_or(name).into())
            .or_insert_with(|| "its entry is damaged".into());
    }
    jcf.history.retain_states(|state| is_sound(&state.entry));
    jcf.head = jcf.history.states(jcf.history.head);
    // Files that are only missing from content/ were lost with it, not deleted by anyone.
    let unsaved = jcf.unsaved.take().map(|tree| tree.filtered(is_sound));
    let is_new =
        |entry: &Entry| !jcf.head.get(&entry.path).is_some_and(|state| state.entry.same_contents(entry));
    let unsaved = unsaved.filter(|tree| tree.entries().iter().any(is_new));
    let strays = if jcf.history.records.is_empty() { stray_blobs(&jcf, job)? } else { Tree::empty() };

    let mut draft = Draft::after(&jcf, author, ZipWriter::new(out), job)?;
    draft.collect_garbage = true;
    if !strays.entries().is_empty() {
        draft.add_version(&strays, Label::now("Earlier contents whose names are lost", author))?;
    }
    if unsaved.is_some() || jcf.history.records.is_empty() {
        draft.add_version(&unsaved.unwrap_or_else(Tree::empty), Label::now("Recovered files", author))?;
    }
    let (_, zip) = draft.finish(author)?;
    zip.finish()?;
    let lost =
        lost.into_iter().map(|(path, detail)| Skipped::new(path, SkipReason::Unreadable, detail)).collect();
    Ok(Recovery { lost, notes })
}

/// The manifest and the cached list of changes each hold the whole history, so either will do.
fn open_best(zip: ZipReader, notes: &mut Vec<String>, job: &Job) -> Result<Jcf> {
    for manifest in [MANIFEST, CHANGES, STORE_MANIFEST].into_iter().filter_map(|name| zip.find(name)) {
        match Jcf::from_manifest(zip.try_clone()?, manifest, job) {
            Ok(jcf) => return Ok(jcf),
            Err(error) if matches!(error.code(), ErrorCode::Damaged | ErrorCode::UnsafePath) => {
                notes.push(format!("{} could not be used: {}.", manifest.name, error.message()));
            }
            Err(error) => return Err(error),
        }
    }
    notes.push(
        "The list of versions is lost, so the files that survive are saved as a new history. \
                Files beyond the damage cannot be named."
            .into(),
    );
    Jcf::without_history(zip, job)
}

/// The blobs that match their names, as files called after them.
fn stray_blobs(jcf: &Jcf, job: &Job) -> Result<Tree> {
    let in_content: HashSet<_> = jcf.store.content.values().filter_map(|file| file.hash).collect();
    let contents = Tree::without_entries(jcf.store.clone());
    let mut entries = Vec::new();
    for member in &jcf.store.zip.members {
        if let Role::Blob(hash) = Role::of(&member.name) {
            let path = RelPath::new(&format!("recovered/{hash}"))?;
            let entry = Entry { size: member.size, hash: Some(hash), ..Entry::new(path, Kind::File) };
            entries.extend(
                (!in_content.contains(&hash) && contents.hash_of(&entry, job).is_ok()).then_some(entry),
            );
        }
    }
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    entries.dedup_by(|a, b| a.path == b.path);
    Tree::new(entries, jcf.store.clone())
}
