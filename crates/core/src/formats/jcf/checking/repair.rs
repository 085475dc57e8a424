//! Builds a sound history from what is left of a damaged JCF.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashSet;

use super::other_copy::OtherCopy;
use crate::disk::{ArchiveFile, Replacement};
use crate::formats::container::{Member, Salvaged, ZipReader, ZipWriter, disagreements, salvage};
use crate::formats::jcf::contents::named_edges;
use crate::formats::jcf::history::History;
use crate::formats::jcf::layout::{CHANGES, CONTENT, MANIFEST, Role, STORE_MANIFEST, is_jcf};
use crate::formats::jcf::reading::{Jcf, correct_directory};
use crate::formats::jcf::writing::Draft;
use crate::model::{Entry, Error, ErrorCode, Job, Kind, Label, RelPath, Result, SkipReason, Skipped, Tree};

/// What a repair could not save, and what else the user should know.
pub(crate) struct Recovery {
    pub lost: Vec<Skipped>,
    pub notes: Vec<String>,
}

/// What is lost, by path.
type Losses = BTreeMap<String, String>;

/// `spares` are trees that may hold good copies of what is damaged.
pub(crate) fn recover(
    damaged: ArchiveFile,
    spares: &[Tree],
    other: Option<&OtherCopy<'_>>,
    author: &str,
    out: &mut Replacement,
    job: &Job,
) -> Result<Recovery> {
    let (mut lost, mut notes) = (Losses::new(), Vec::new());
    let Salvaged { mut zip, bad } = salvage(damaged, job)?;
    // Most of a damaged pack is still good.
    let (packs, bad): (Vec<_>, Vec<_>) =
        bad.into_iter().partition(|member| Role::of(&member.name) == Role::Pack);
    zip.members.extend(packs.iter().cloned());
    let zip = as_jcf(zip, &mut lost, &mut notes, job)?;
    let mut jcf = open_best(zip, &mut notes, job)?;
    jcf.is_salvaged = true;
    if !jcf.store.encrypted.is_empty() {
        return Err(Error::new(ErrorCode::Encrypted, "has encrypted files, so Sheaf cannot repair it"));
    }
    if std::mem::take(&mut jcf.checksum_fails) {
        notes.push(
            "The manifest did not match its checksum: its messages, names and times may have been altered."
                .into(),
        );
    }
    let mut spares = spares.to_vec();
    spares.extend(other.map(OtherCopy::contents).transpose()?);
    let mended = mend(&mut jcf, &packs, &spares, job)?;
    notes.extend(mended.iter().map(|path| format!("{path} was mended from a good copy.")));
    let awaited = remove_unreadable(&mut jcf, &mut lost, job)?;
    for member in bad.iter().filter(|member| matches!(Role::of(&member.name), Role::Content | Role::Unknown))
    {
        let name = member.name.strip_prefix(CONTENT).unwrap_or(&member.name);
        if !jcf.head.contains_key(name.trim_end_matches('/')) {
            lost.entry(name.into()).or_insert_with(|| "its entry is damaged".into());
        }
    }
    if awaited.is_some() {
        notes.push("If a lost file is saved again just as it was, its versions come back.".into());
    }
    if other.is_some_and(|other| other.is_ahead_of(&jcf.history)) {
        notes.push(
            "The other copy has versions that this one lacks. Combining the two brings them in.".into(),
        );
    }
    if jcf.history.records.is_empty() {
        notes.push(write_without_history(jcf, other, author, out, job)?);
    } else {
        write(jcf, awaited, author, out, job)?;
    }
    let lost =
        lost.into_iter().map(|(path, detail)| Skipped::new(path, SkipReason::Unreadable, detail)).collect();
    Ok(Recovery { lost, notes })
}

/// Gives the good members the names that they have in a JCF.
fn as_jcf(mut zip: ZipReader, lost: &mut Losses, notes: &mut Vec<String>, job: &Job) -> Result<ZipReader> {
    if is_jcf(&mut zip) || zip.members.iter().any(|member| member.name.starts_with(CONTENT)) {
        correct_directory(&mut zip, job)?;
    } else {
        // A plain ZIP: its files become the one version.
        keep_both_names(&mut zip, notes);
        zip.members.iter_mut().for_each(|member| member.name.insert_str(0, CONTENT));
    }
    zip.members.retain(|member| {
        let path = member.name.strip_prefix(CONTENT).filter(|path| !path.is_empty());
        let Some(Err(fault)) = path.map(RelPath::new) else { return true };
        lost.insert(member.name.clone(), fault.message().into());
        false
    });
    if zip.members.is_empty() {
        return Err(Error::damaged("holds no ZIP entry that can be saved"));
    }
    Ok(zip)
}

/// Without a history, nothing tells which of an entry's two names is the damaged one.
fn keep_both_names(zip: &mut ZipReader, notes: &mut Vec<String>) {
    for dispute in disagreements(zip) {
        let listed = zip.members[dispute.member].clone();
        let Some(name) = dispute.other_name.filter(|_| !dispute.on_data && listed.kind() == Kind::File)
        else {
            continue;
        };
        let (own_folder, listed_folder) = (format!("{name}/"), format!("{}/", listed.name));
        let clashes = |other: &Member| {
            other.name == name
                || other.name.starts_with(&own_folder)
                || name.starts_with(&format!("{}/", other.name))
        };
        if !name.starts_with(&listed_folder) && !zip.members.iter().any(clashes) {
            notes.push(format!(
                "One file is called both {} and {name}, and is saved under both names.",
                listed.name
            ));
            zip.members.push(Member { name, ..listed });
        }
    }
}

/// Takes good copies from `spares`, also for what an earlier repair left out, and gives their paths.
fn mend(jcf: &mut Jcf, bad_packs: &[Member], spares: &[Tree], job: &Job) -> Result<BTreeSet<RelPath>> {
    let zip = jcf.store.zip.try_clone()?;
    let is_bad = |index: &usize| bad_packs.iter().any(|pack| pack.name == zip.members[*index].name);
    let damaged = (0..zip.members.len()).filter(is_bad).collect();
    let mut store = jcf.store.without(zip, damaged);
    if let Some(awaited) = jcf.awaited(job) {
        store.add_edges(&named_edges(&awaited, &store.zip));
        jcf.history.put_back(&awaited);
    }
    let found = store.add_spares(jcf.history.all_states().map(|state| &state.entry), spares, job)?;
    let paths = found.into_iter().map(|entry| entry.path.clone()).collect();
    jcf.store = Arc::new(store);
    jcf.head = jcf.history.states(jcf.history.head);
    Ok(paths)
}

/// Takes what cannot be read out of the versions, and gives the part of it that may yet return.
fn remove_unreadable(jcf: &mut Jcf, lost: &mut Losses, job: &Job) -> Result<Option<History>> {
    let (unreadable, _) = jcf.unreadable_files(job)?;
    for (path, hash) in unreadable.keys() {
        if jcf.head.get(path).is_some_and(|state| state.entry.hash == *hash) {
            lost.insert(path.to_string(), "its newest version is lost".into());
        } else {
            lost.entry(path.to_string()).or_insert_with(|| "an earlier version of it is lost".into());
        }
    }
    let is_sound =
        |entry: &Entry| !entry.is_file() || !unreadable.contains_key(&(entry.path.clone(), entry.hash));
    let awaited = jcf.history.only_states(|state| state.entry.hash.is_some_and(|hash| !jcf.store.has(&hash)));
    jcf.history.retain_states(|state| is_sound(&state.entry));
    jcf.head = jcf.history.states(jcf.history.head);
    jcf.unsaved = jcf.unsaved.take().map(|tree| tree.filtered(is_sound));
    Ok(awaited)
}

fn write(
    mut jcf: Jcf,
    awaited: Option<History>,
    author: &str,
    out: &mut Replacement,
    job: &Job,
) -> Result<()> {
    // Files that are only missing from content/ were lost with it, not deleted by anyone.
    let unsaved = jcf.unsaved.take();
    let is_new =
        |entry: &Entry| !jcf.head.get(&entry.path).is_some_and(|state| state.entry.same_contents(entry));
    let unsaved = unsaved.filter(|tree| tree.entries().iter().any(is_new));
    let mut draft = Draft::after(&jcf, author, ZipWriter::new(out), job)?;
    draft.awaited = awaited;
    finish(draft, unsaved.as_ref(), author)
}

/// Says where the history came from.
fn write_without_history(
    mut jcf: Jcf,
    other: Option<&OtherCopy<'_>>,
    author: &str,
    out: &mut Replacement,
    job: &Job,
) -> Result<String> {
    let survivors = jcf.unsaved.take().unwrap_or_default();
    let mut strays = stray_blobs(&jcf, job)?;
    let mut draft = Draft::after(&jcf, author, ZipWriter::new(out), job)?;
    let mut recovered = Some(survivors.clone());
    let mut note = "The list of versions is lost, so the files that survive are saved as a new history. \
                    Files beyond the damage cannot be named.";
    if let Some(other) = other.filter(|other| other.shares_a_file_with(&survivors)) {
        strays = strays.filtered(|entry| entry.hash.is_some_and(|hash| !other.jcf.store.has(&hash)));
        recovered = other.lend_history(&mut draft, &survivors)?;
        if !strays.entries().is_empty() && recovered.is_none() {
            recovered = Some(other.jcf.tree(other.jcf.history.head)?);
        }
        note = "The list of versions is lost, so the history is the other copy's. \
                Of anything saved since that was made, only the files that survive are added.";
    }
    if !strays.entries().is_empty() {
        draft.add_version(&strays, Label::now("Earlier contents whose names are lost", author))?;
    }
    finish(draft, recovered.as_ref(), author).map(|()| note.into())
}

fn finish(mut draft: Draft<'_>, recovered: Option<&Tree>, author: &str) -> Result<()> {
    if let Some(recovered) = recovered {
        draft.add_version(recovered, Label::now("Recovered files", author))?;
    }
    let (_, zip) = draft.finish(author)?;
    zip.finish().map(drop)
}

/// The manifest and the list of changes beside it each hold the whole history, so either will do.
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
