//! Turns listed versions into records in which every file has its hash.
//!
//! The specification gives text no hash. Each such text gets a stand-in name as the versions stream
//! by; then the patches are applied from `content/` backwards to learn the true ones.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::dialect::{ListedFile, ListedVersion};
use super::history::{Cursor, Record, State, States, deltas_between};
use super::json::invalid;
use super::layout::{self, BLOBS, DELTAS};
use super::patch::{self, Unit};
use super::store::{Edge, Source, Store};
use crate::formats::container::{Stored, ZipReader};
use crate::model::{Digest, Entry, Job, RelPath, Result, add_implied_folders, count_implied_folder};

/// Which version's id a patch is named after. The specification shows both.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Naming {
    #[default]
    Older,
    Newer,
}

/// What a state said of itself. Some writers repeat it in later versions, where it means nothing.
#[derive(Clone, Default, PartialEq)]
struct Clue {
    content_ref: Option<String>,
    marked_modified: bool,
}

#[derive(Default)]
pub(super) struct Identifier {
    naming: Naming,
    patches: BTreeMap<String, usize>,
    records: Vec<Record>,
    ids: HashMap<String, usize>,
    /// Versions listed before their parent, by the parent's id.
    waiting: HashMap<String, Vec<ListedVersion>>,
    cursor: Cursor,
    /// For each record, the clues of its files by inode.
    clues: Vec<Arc<HashMap<Arc<str>, Clue>>>,
    /// The size that each stand-in must turn out to have.
    stand_ins: HashMap<Digest, Option<u64>>,
    true_hashes: HashMap<Digest, Digest>,
    texts: HashSet<Digest>,
    edges: Vec<Edge>,
    implied_bytes: usize,
    pub encrypted: HashSet<RelPath>,
}

/// Records with true hashes, and the patches between those hashes.
pub(super) struct Identified {
    pub edges: Vec<Edge>,
    /// How many contents stay unknown or patches unused, where patches had to be found by name.
    pub doubts: usize,
}

impl Identifier {
    pub fn new(zip: &ZipReader, naming: Naming) -> Self {
        let names = zip.members.iter().enumerate().map(|(index, member)| (&member.name, index));
        let patches = names.filter(|(name, _)| name.starts_with(DELTAS) && name.ends_with(".patch"));
        Self {
            naming,
            patches: patches.map(|(name, index)| (name.clone(), index)).collect(),
            ..Self::default()
        }
    }

    pub fn push(&mut self, version: ListedVersion) -> Result<()> {
        if let Some(parent) = version.parent.clone().filter(|parent| !self.ids.contains_key(parent)) {
            self.waiting.entry(parent).or_default().push(version);
            return Ok(());
        }
        let mut ready = vec![version];
        while let Some(version) = ready.pop() {
            if self.ids.insert(version.id.clone(), self.records.len()).is_some() {
                return Err(invalid(&format!("{}.id", version.place), "is used twice"));
            }
            ready.extend(self.waiting.remove(&version.id).unwrap_or_default().into_iter().rev());
            self.record(version)?;
        }
        Ok(())
    }

    /// Ends the list. The records' hashes are not true until [`Self::identify`] has run.
    pub fn take_records(&mut self) -> Result<Vec<Record>> {
        let orphan =
            self.waiting.values().flatten().min_by_key(|version| (version.place.len(), &version.place));
        match orphan {
            Some(orphan) => Err(invalid(
                &format!("{}.parentId", orphan.place),
                "leads to no first version, or in a circle",
            )),
            None => Ok(std::mem::take(&mut self.records)),
        }
    }

    fn record(&mut self, version: ListedVersion) -> Result<()> {
        let parent = version.parent.as_ref().and_then(|id| self.ids.get(id).copied());
        self.cursor.move_to(&self.records, parent);
        let older = std::mem::take(&mut self.cursor.states);
        let mut by_inode: HashMap<&str, &State> =
            older.values().filter_map(|state| Some((state.inode.as_deref()?, &**state))).collect();
        let old_clues = parent.map(|parent| self.clues[parent].clone()).unwrap_or_default();
        let clue_of = |state: &State| {
            state.inode.as_ref().and_then(|inode| old_clues.get(inode)).cloned().unwrap_or_default()
        };
        let patch_prefix = match self.naming {
            _ if version.written_by_sheaf => None,
            Naming::Older => version.parent.as_ref(),
            Naming::Newer => Some(&version.id),
        };
        let patch_prefix = patch_prefix.map(|id| format!("{DELTAS}{id}_")).filter(|prefix| {
            self.patches.range(prefix.clone()..).next().is_some_and(|(name, _)| name.starts_with(prefix))
        });
        let (markers, files): (Vec<_>, Vec<_>) = version.files.into_iter().partition(|file| file.deleted);
        let (mut states, mut clues, mut patched) = (Vec::new(), HashMap::default(), HashSet::default());
        for (file, inode) in with_distinct_inodes(files, &older) {
            let previous = by_inode.remove(&*inode);
            let clue = previous.map(clue_of).unwrap_or_default();
            let (hash, patch) = self.name_contents(&file, previous, &clue, patch_prefix.as_deref());
            if patch.is_some() && version.written_by_sheaf {
                patched.insert(file.entry.path.clone());
            }
            if file.encrypted {
                self.encrypted.insert(file.entry.path.clone());
            }
            let is_plain_blob = file.entry.hash.is_some()
                && file.content_ref.as_ref().is_some_and(|name| name.starts_with(BLOBS));
            let says_something = file.content_ref.is_some() || file.marked_modified;
            if says_something && !is_plain_blob && !version.written_by_sheaf && file.size.is_some() {
                clues.insert(
                    inode.clone(),
                    Clue { content_ref: file.content_ref, marked_modified: file.marked_modified },
                );
            }
            let entry = Entry { hash, size: file.size.unwrap_or(u64::MAX), ..file.entry };
            states.push(State { entry, inode: Some(inode), text: false, unknown: file.unknown });
        }
        let markers: HashMap<_, _> = markers.iter().map(|marker| (&marker.entry.path, marker)).collect();
        for gone in by_inode.into_values() {
            self.note_deletion(
                gone,
                markers.get(&gone.entry.path).copied(),
                &clue_of(gone),
                patch_prefix.as_deref(),
            );
        }
        states.extend(version.folders_and_links.into_iter().map(State::plain));
        let mut entries: Vec<Entry> = states.iter().map(|state| state.entry.clone()).collect();
        add_implied_folders(&mut entries)?;
        let implied = entries.split_off(states.len());
        for folder in implied.iter().filter(|folder| !older.contains_key(&folder.path)) {
            count_implied_folder(&mut self.implied_bytes, &folder.path)?;
        }
        // A file that Kamaros lets linger where a folder now is stays, and is reported when that version is read.
        let states = implied.into_iter().map(State::plain).chain(states);
        let mut deltas = deltas_between(
            &older,
            &states.map(|state| (state.entry.path.clone(), Arc::new(state))).collect(),
        );
        deltas.iter_mut().for_each(|delta| delta.patched = patched.contains(&delta.path));
        self.cursor.states = older;
        self.clues.push(if clues == *old_clues { old_clues } else { Arc::new(clues) });
        let ListedVersion { id, label, tags, unknown, written_by_sheaf: settled, .. } = version;
        self.records.push(Record {
            id,
            parent,
            label,
            tags,
            unknown,
            deltas,
            settled,
            parts: Default::default(),
        });
        Ok(())
    }

    fn patch_by_name(&self, prefix: Option<&str>, paths: &[&RelPath]) -> Option<usize> {
        let prefix = prefix?;
        let mut spellings =
            paths.iter().flat_map(|path| [layout::path_hash(path), path.as_str().replace('/', "_")]);
        spellings.find_map(|spelling| self.patches.get(&format!("{prefix}{spelling}.patch")).copied())
    }

    /// Gives a file its hash or a stand-in, and the patch that leads from it to its previous text.
    fn name_contents(
        &mut self,
        file: &ListedFile,
        previous: Option<&State>,
        clue: &Clue,
        prefix: Option<&str>,
    ) -> (Option<Digest>, Option<usize>) {
        if file.lost || (file.size.is_none() && file.entry.hash.is_some()) {
            return (file.entry.hash, None);
        }
        let new_ref = file.content_ref.as_deref().filter(|_| file.content_ref != clue.content_ref);
        let patch_ref = new_ref.filter(|name| name.starts_with(DELTAS));
        let stated = file.entry.hash.or_else(|| Digest::parse(new_ref?.strip_prefix(BLOBS)?));
        let older = previous.and_then(|state| state.entry.hash);
        let patch =
            previous.filter(|_| stated.is_none() || stated != older).and_then(|previous| match patch_ref {
                Some(name) => self.patches.get(name).copied(),
                None => self.patch_by_name(prefix, &[&file.entry.path, &previous.entry.path]),
            });
        let unchanged = previous.is_some_and(|previous| Some(previous.entry.size) == file.size)
            && patch.is_none()
            && patch_ref.is_none()
            && (clue.marked_modified || !file.marked_modified);
        let hash = stated.or(older.filter(|_| unchanged)).unwrap_or_else(|| {
            let stand_in =
                Digest::of(format!("\0stand-in {} {}", self.records.len(), file.entry.path).as_bytes());
            self.stand_ins.insert(stand_in, file.size);
            stand_in
        });
        // A writer may add the hash later, to the last state of a text that it is about to keep as a blob.
        if let Some(stand_in) =
            older.filter(|older| unchanged && *older != hash && self.stand_ins.contains_key(older))
        {
            self.true_hashes.insert(stand_in, hash);
        }
        if stated.is_none() || patch.is_some() {
            self.texts.insert(hash);
        }
        if let Some((target, member)) = older.zip(patch) {
            self.texts.insert(target);
            self.edges.push(Edge { target, base: hash, member });
        }
        (Some(hash), patch)
    }

    /// A deleted text may be kept as a blob, or as a patch from the empty string.
    fn note_deletion(
        &mut self,
        gone: &State,
        marker: Option<&ListedFile>,
        clue: &Clue,
        prefix: Option<&str>,
    ) {
        let Some(target) = gone.entry.hash.filter(|_| gone.entry.size != u64::MAX) else { return };
        let new_ref = marker.and_then(|marker| {
            marker.content_ref.as_deref().filter(|_| marker.content_ref != clue.content_ref)
        });
        let blob = new_ref
            .and_then(|name| Digest::parse(name.strip_prefix(BLOBS)?))
            .or(marker.and_then(|marker| marker.entry.hash));
        if let Some(hash) = blob.filter(|_| self.stand_ins.contains_key(&target)) {
            self.true_hashes.insert(target, hash);
        }
        let patch = new_ref.and_then(|name| self.patches.get(name).copied());
        if let Some(member) = patch.or_else(|| self.patch_by_name(prefix, &[&gone.entry.path])) {
            self.edges.push(Edge { target, base: Digest::of(&[]), member });
        }
    }

    /// Replaces every stand-in by its true hash, or by none, and teaches `store` the patches.
    pub fn identify(
        mut self,
        records: &mut [Record],
        head: Option<usize>,
        content: &HashMap<RelPath, Stored>,
        store: &mut Store,
        job: &Job,
    ) -> Result<Identified> {
        self.cursor.move_to(records, head);
        for (path, state) in &self.cursor.states {
            if let Some((hash, found)) = state.entry.hash.zip(content.get(path))
                && self.stand_ins.get(&hash).is_some_and(|size| size.is_none_or(|size| size == found.size))
            {
                self.true_hashes.insert(hash, found.hash);
            }
        }
        self.follow_patches(store, job)?;
        // Of all texts, only the empty one is known by its size.
        for (stand_in, _) in self.stand_ins.iter().filter(|(_, size)| **size == Some(0)) {
            self.true_hashes.entry(*stand_in).or_insert_with(|| Digest::of(&[]));
        }
        let true_edge = |edge: &Edge| {
            Some(Edge { target: self.truth(edge.target)?, base: self.truth(edge.base)?, ..*edge })
        };
        let edges: Vec<Edge> = self.edges.iter().filter_map(true_edge).collect();
        store.add_edges(&edges);
        let mut texts: HashSet<Digest> = self.texts.iter().filter_map(|&hash| self.truth(hash)).collect();
        texts.extend(content.values().filter(|found| found.text).map(|found| found.hash));
        for found in content.values().filter(|found| !found.text) {
            texts.remove(&found.hash);
        }
        let settle = |state: &mut Arc<State>| {
            let state = Arc::make_mut(state);
            state.entry.hash = state.entry.hash.and_then(|hash| self.truth(hash));
            state.text = state.entry.hash.is_some_and(|hash| texts.contains(&hash));
            if state.entry.size == u64::MAX {
                state.entry.size =
                    state.entry.hash.and_then(|hash| store.whole(&hash)).map_or(0, |member| member.size);
            }
        };
        for record in records {
            record
                .deltas
                .iter_mut()
                .flat_map(|delta| delta.before.iter_mut().chain(&mut delta.after))
                .for_each(settle);
            record.deltas.retain(|delta| delta.before != delta.after);
        }
        let used: HashSet<usize> = edges.iter().map(|edge| edge.member).collect();
        let unknown = self.stand_ins.len() - self.true_hashes.len();
        let doubts = if self.stand_ins.is_empty() { 0 } else { unknown + self.patches.len() - used.len() };
        Ok(Identified { edges, doubts })
    }

    fn truth(&self, hash: Digest) -> Option<Digest> {
        if self.stand_ins.contains_key(&hash) { self.true_hashes.get(&hash).copied() } else { Some(hash) }
    }

    /// Newest first, so that each patch's base is known by the time that it is reached.
    fn follow_patches(&mut self, store: &mut Store, job: &Job) -> Result<()> {
        let (mut units, mut recent) = (Unit::ALL, HashMap::<Digest, Vec<u8>>::default());
        for edge in self.edges.clone().into_iter().rev() {
            job.check()?;
            let Some(base) = self.truth(edge.base).filter(|base| store.has(base)) else { continue };
            let target = match self.truth(edge.target) {
                Some(known) => known,
                None => {
                    let base_text = recent.remove(&base).map_or_else(|| store.text(base), Ok);
                    let (Ok(base_text), Ok(patch)) = (base_text, store.read_patch(edge.member)) else {
                        continue;
                    };
                    let size = self.stand_ins.get(&edge.target).copied().flatten();
                    let fits = |text: &Vec<u8>| size.is_none_or(|size| size == text.len() as u64);
                    let attempt =
                        |(at, &unit)| Some((at, patch::apply(&patch, &base_text, unit).filter(fits)?));
                    let Some((at, text)) = units.iter().enumerate().find_map(attempt) else { continue };
                    // One writer counts in one unit, so the one that last worked goes first.
                    units[..=at].rotate_right(1);
                    let hash = Digest::of(&text);
                    self.true_hashes.insert(edge.target, hash);
                    if recent.len() < 256 {
                        recent.insert(hash, text);
                    }
                    hash
                }
            };
            store.sources.entry(target).or_insert(Source::Patched { base, member: edge.member });
        }
        Ok(())
    }
}

/// Kamaros may leave an inode empty, or give one to two paths; a file that stayed put has first claim.
fn with_distinct_inodes(files: Vec<ListedFile>, older: &States) -> Vec<(ListedFile, Arc<str>)> {
    let inode_before = |file: &ListedFile| older.get(&file.entry.path).and_then(|state| state.inode.clone());
    let (stayed, others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| inode_before(file).as_deref() == Some(&file.inode));
    let mut claimed: HashSet<Arc<str>> = HashSet::from_iter(["".into()]);
    let claim = |file: ListedFile| {
        let mut wishes = [Some(file.inode.as_str().into()), inode_before(&file)].into_iter().flatten();
        let inode = wishes.find(|inode| claimed.insert(inode.clone()));
        (file, inode.unwrap_or_else(|| uuid::Uuid::new_v4().to_string().into()))
    };
    stayed.into_iter().chain(others).map(claim).collect()
}
