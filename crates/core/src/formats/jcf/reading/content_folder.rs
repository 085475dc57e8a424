//! What `content/` holds, and how that differs from the newest version.

use std::io::Read;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::formats::container::{Member, Stored, ZipReader, is_text};
use crate::formats::jcf::contents::{ContentFile, Store};
use crate::formats::jcf::history::States;
use crate::formats::jcf::layout::{CONTENT, Role};
use crate::model::{Digest, Entry, Hasher, Job, Kind, RelPath, Result, Tree, limits, side_by_side};

/// The files of `content/` that could be read.
pub(super) type HashedContent = HashMap<RelPath, Stored>;

/// A member's path below `content/`, if that is where it lies.
fn content_path(member: &Member) -> Option<&str> {
    member.name.strip_prefix(CONTENT).filter(|_| Role::of(&member.name) == Role::Content)
}

fn file_path(member: &Member) -> Option<&str> {
    content_path(member).filter(|_| member.kind() == Kind::File)
}

/// Reads all of `content/`, leaving out the members that are damaged.
pub(super) fn hash_content(zip: &ZipReader, job: &Job) -> Result<HashedContent> {
    let files: Vec<_> = zip.members.iter().filter_map(|member| Some((file_path(member)?, member))).collect();
    job.begin("Reading", files.iter().map(|(_, member)| member.size).fold(0, u64::saturating_add));
    let hashed = files.par_iter().filter_map(|&(path, member)| match hash_member(zip, member, job) {
        Err(error) if error.spoils_one_file() => None,
        outcome => Some(outcome.and_then(|stored| Ok((RelPath::new(path)?, stored)))),
    });
    hashed.collect::<Result<Vec<_>>>().map(HashMap::from_iter)
}

fn hash_member(zip: &ZipReader, member: &Member, job: &Job) -> Result<Stored> {
    let (mut stream, mut hasher, mut block) = (zip.stream(member)?, Hasher::default(), Vec::new());
    let mut text = member.size <= limits::TEXT_BYTES;
    while stream.by_ref().take(limits::TEXT_BYTES).read_to_end(&mut block)? > 0 {
        hasher.update(&block);
        text &= is_text(&block);
        job.advance(block.len() as u64)?;
        block.clear();
    }
    Ok(Stored { hash: hasher.finish(), size: member.size, text })
}

/// Tells the store what `content/` holds. A member that was not read is taken for the head's file,
/// which its hash proves or disproves when it is.
pub(super) fn list_content(store: &mut Store, head: &States, hashed: Option<&HashedContent>) -> Result<()> {
    store.sources.reserve(head.len());
    store.content.reserve(head.len());
    for member in 0..store.zip.members.len() {
        let Some(name) = file_path(&store.zip.members[member]) else { continue };
        let saved = head.get(name).map(|state| &state.entry);
        let path = saved.map_or_else(|| RelPath::new(name), |entry| Ok(entry.path.clone()))?;
        let found = hashed.and_then(|hashed| hashed.get(&path)).map(|stored| stored.hash);
        let hash = found.or(saved.and_then(|entry| entry.hash));
        let is_damaged = hashed.is_some() && found.is_none();
        // A good copy elsewhere beats a damaged member.
        if is_damaged && hash.is_some_and(|hash| store.has(&hash)) {
            store.content.insert(path, ContentFile { member, hash });
        } else {
            store.add_content(path, member, hash);
        }
    }
    Ok(())
}

/// `content/` as a tree, if its files differ from the head's. ZIP programs lose modes, times,
/// links and empty folders, so for those the head is believed.
pub(super) fn unsaved_content(store: &Arc<Store>, head: &States) -> Result<Option<Tree>> {
    let mut entries = listed_entries(store, head)?;
    add_files_held_elsewhere(&mut entries, head, store);
    add_folders_and_links(&mut entries, head);
    let content = Tree::new(entries.into_values().collect(), store.clone())?;
    // A head that is no proper tree, as when Kamaros lets a file linger where a folder now is, differs too.
    let Ok(saved) = Tree::new(head.values().map(|state| state.entry.clone()).collect(), store.clone()) else {
        return Ok(Some(content));
    };
    let differs = side_by_side(&saved, &content)
        .any(|pair| !matches!(pair, (Some(old), Some(new)) if old == new || old.same_contents(new)));
    Ok(differs.then_some(content))
}

fn listed_entries(store: &Store, head: &States) -> Result<HashMap<RelPath, Entry>> {
    let mut entries = HashMap::default();
    for member in &store.zip.members {
        let Some(name) = content_path(member) else { continue };
        let path = RelPath::new(name)?;
        let saved = head.get(&path).map(|state| &state.entry);
        let mut entry = match (store.zip.entry(member, path.clone()), saved) {
            (Ok(entry), _) => entry,
            (Err(_), Some(saved)) => saved.clone(),
            (Err(error), None) => return Err(error),
        };
        entry.hash = store.content.get(&path).and_then(|file| file.hash);
        let unchanged = saved.filter(|saved| saved.same_contents(&entry) || is_flattened_link(saved, &entry));
        entries.insert(path, unchanged.cloned().unwrap_or(entry));
    }
    Ok(entries)
}

/// Some ZIP programs turn a link into a file that holds its target.
fn is_flattened_link(saved: &Entry, found: &Entry) -> bool {
    saved.target.as_ref().is_some_and(|target| found.hash == Some(Digest::of(target.as_bytes())))
}

fn is_below_a_file(path: &RelPath, entries: &HashMap<RelPath, Entry>) -> bool {
    path.ancestors().any(|above| entries.get(above).is_some_and(|entry| !entry.is_directory()))
}

/// A file that `content/` lacks was not deleted if it is a binary with a blob, which is where the
/// specification looks for one. Nor if its contents are nowhere: reading it must then fail.
fn add_files_held_elsewhere(entries: &mut HashMap<RelPath, Entry>, head: &States, store: &Store) {
    let present: Vec<RelPath> = entries.keys().cloned().collect();
    let folders: HashSet<&str> = present.iter().flat_map(RelPath::ancestors).collect();
    let blobs: HashSet<Digest> =
        store.zip.members.iter().filter_map(|member| Role::of(&member.name).blob()).collect();
    for (path, state) in head.iter().filter(|(_, state)| state.entry.is_file()) {
        if entries.contains_key(path) || folders.contains(path.as_str()) || is_below_a_file(path, entries) {
            continue;
        }
        let stays = match state.entry.hash.filter(|hash| store.has(hash)) {
            Some(hash) => !state.text && blobs.contains(&hash),
            None => true,
        };
        if stays {
            entries.insert(path.clone(), state.entry.clone());
        }
    }
}

fn add_folders_and_links(entries: &mut HashMap<RelPath, Entry>, head: &States) {
    let occupied: HashSet<&str> = head.keys().filter_map(|path| path.ancestors().next()).collect();
    let present: Vec<RelPath> = entries.keys().cloned().collect();
    let mut wanted: HashSet<&str> = present.iter().flat_map(RelPath::ancestors).collect();
    // Deepest first, so that a folder knows whether anything in it is left.
    for (path, state) in head.iter().rev().filter(|(_, state)| !state.entry.is_file()) {
        let needed = wanted.contains(path.as_str());
        let stays =
            if state.entry.is_directory() { needed || !occupied.contains(path.as_str()) } else { !needed };
        if stays && !is_below_a_file(path, entries) && !entries.contains_key(path) {
            wanted.extend(path.ancestors().next());
            entries.insert(path.clone(), state.entry.clone());
        }
    }
}
