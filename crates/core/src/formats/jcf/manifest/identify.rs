//! Turns listed versions into records in which every file has its hash.
//!
//! The specification gives text no hash. Each such text gets a stand-in name as the versions stream
//! by; then the patches are applied from `content/` backwards to learn the true ones.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::dialect::{ListedFile, ListedVersion};
use super::json::invalid;
use super::patch_names::{Naming, PatchNames};
use super::stand_ins::{StandIns, UNKNOWN_SIZE};
use crate::formats::container::{Stored, ZipReader};
use crate::formats::jcf::contents::{Edge, Store};
use crate::formats::jcf::history::{Cursor, History, Record, State, States, deltas_between};
use crate::formats::jcf::layout::{BLOBS, DELTAS};
use crate::model::{Digest, Entry, Job, RelPath, Result, add_implied_folders, count_implied_folder};

/// What a state said of itself. Some writers repeat it in later versions, where it means nothing.
#[derive(Clone, Default, PartialEq)]
struct Clue {
    content_ref: Option<String>,
    marked_modified: bool,
}

impl Clue {
    /// What is worth remembering of a file in another program's version.
    fn of(file: &ListedFile) -> Option<Self> {
        let is_plain_blob = file.entry.hash.is_some()
            && file.content_ref.as_ref().is_some_and(|name| name.starts_with(BLOBS));
        let says_something = file.content_ref.is_some() || file.marked_modified;
        if !says_something || is_plain_blob || file.size.is_none() {
            return None;
        }
        Some(Self { content_ref: file.content_ref.clone(), marked_modified: file.marked_modified })
    }

    /// A file's `contentRef`, unless it only repeats the earlier one.
    fn new_ref<'f>(&self, file: &'f ListedFile) -> Option<&'f str> {
        file.content_ref.as_deref().filter(|_| file.content_ref != self.content_ref)
    }
}

/// The clues of a version's files, by inode.
type Clues = HashMap<Arc<str>, Clue>;

/// What a version is read against.
struct Parent {
    states: States,
    clues: Arc<Clues>,
    /// How the names of the patches that lead back to it start.
    patch_prefix: Option<String>,
}

impl Parent {
    fn clue_of(&self, state: Option<&State>) -> Clue {
        let inode = state.and_then(|state| state.inode.as_ref());
        inode.and_then(|inode| self.clues.get(inode)).cloned().unwrap_or_default()
    }
}

/// The files of one version.
#[derive(Default)]
struct Files {
    states: Vec<State>,
    clues: Clues,
    /// The paths that have a patch under Sheaf's name for it.
    patched: HashSet<RelPath>,
}

/// A file's hash or stand-in, and whether a patch leads from it to its previous text.
struct Named {
    hash: Option<Digest>,
    has_patch: bool,
}

#[derive(Default)]
pub(crate) struct Identifier {
    patches: PatchNames,
    records: Vec<Record>,
    ids: HashMap<String, usize>,
    /// Versions listed before their parent, by the parent's id.
    waiting: HashMap<String, Vec<ListedVersion>>,
    cursor: Cursor,
    /// One for each record.
    clues: Vec<Arc<Clues>>,
    stand_ins: StandIns,
    implied_bytes: usize,
    pub encrypted: HashSet<RelPath>,
}

impl Identifier {
    pub fn new(zip: &ZipReader, naming: Naming) -> Self {
        Self { patches: PatchNames::new(zip, naming), ..Self::default() }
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
            self.add_record(version)?;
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

    fn add_record(&mut self, version: ListedVersion) -> Result<()> {
        let parent_index = version.parent.as_ref().and_then(|id| self.ids.get(id).copied());
        self.cursor.move_to(&self.records, parent_index);
        let parent = Parent {
            states: std::mem::take(&mut self.cursor.states),
            clues: parent_index.map(|index| self.clues[index].clone()).unwrap_or_default(),
            patch_prefix: self.patches.prefix_of(&version),
        };
        let mut files = self.read_files(version.files, version.written_by_sheaf, &parent);
        files.states.extend(version.folders_and_links.into_iter().map(State::plain));
        let states = self.with_implied_folders(files.states, &parent.states)?;
        let mut deltas = deltas_between(&parent.states, &states);
        for delta in &mut deltas {
            delta.patched = files.patched.contains(&delta.path);
        }
        self.cursor.states = parent.states;
        self.clues.push(if files.clues == *parent.clues { parent.clues } else { Arc::new(files.clues) });
        self.records.push(Record {
            id: version.id,
            parent: parent_index,
            label: version.label,
            tags: version.tags,
            unknown: version.unknown,
            deltas,
            settled: version.written_by_sheaf,
            parts: Default::default(),
        });
        Ok(())
    }

    fn read_files(&mut self, listed: Vec<ListedFile>, written_by_sheaf: bool, parent: &Parent) -> Files {
        let mut unmatched: HashMap<&str, &State> =
            parent.states.values().filter_map(|state| Some((state.inode.as_deref()?, &**state))).collect();
        let (markers, live): (Vec<_>, Vec<_>) = listed.into_iter().partition(|file| file.deleted);
        let mut files = Files::default();
        for (file, inode) in with_distinct_inodes(live, &parent.states) {
            let named = self.name_contents(&file, unmatched.remove(&*inode), parent);
            if named.has_patch && written_by_sheaf {
                files.patched.insert(file.entry.path.clone());
            }
            if file.encrypted {
                self.encrypted.insert(file.entry.path.clone());
            }
            if !written_by_sheaf && let Some(clue) = Clue::of(&file) {
                files.clues.insert(inode.clone(), clue);
            }
            let entry = Entry { hash: named.hash, size: file.size.unwrap_or(UNKNOWN_SIZE), ..file.entry };
            files.states.push(State { entry, inode: Some(inode), text: false, unknown: file.unknown });
        }
        let markers: HashMap<_, _> = markers.iter().map(|marker| (&marker.entry.path, marker)).collect();
        for gone in unmatched.into_values() {
            self.note_deletion(gone, markers.get(&gone.entry.path).copied(), parent);
        }
        files
    }

    fn with_implied_folders(&mut self, listed: Vec<State>, older: &States) -> Result<States> {
        let mut entries: Vec<Entry> = listed.iter().map(|state| state.entry.clone()).collect();
        add_implied_folders(&mut entries)?;
        let implied = entries.split_off(listed.len());
        for folder in implied.iter().filter(|folder| !older.contains_key(&folder.path)) {
            count_implied_folder(&mut self.implied_bytes, &folder.path)?;
        }
        // A file that Kamaros lets linger where a folder now is stays, and is reported when that version is read.
        let states = implied.into_iter().map(State::plain).chain(listed);
        Ok(states.map(|state| (state.entry.path.clone(), Arc::new(state))).collect())
    }

    fn name_contents(&mut self, file: &ListedFile, previous: Option<&State>, parent: &Parent) -> Named {
        if file.lost || (file.size.is_none() && file.entry.hash.is_some()) {
            return Named { hash: file.entry.hash, has_patch: false };
        }
        let clue = parent.clue_of(previous);
        let new_ref = clue.new_ref(file);
        let patch_ref = new_ref.filter(|name| name.starts_with(DELTAS));
        let stated = file.entry.hash.or_else(|| blob_named(new_ref?));
        let older = previous.and_then(|state| state.entry.hash);
        let may_differ = stated.is_none() || stated != older;
        let patch = match (previous.filter(|_| may_differ), patch_ref) {
            (None, _) => None,
            (Some(_), Some(name)) => self.patches.member(name),
            (Some(previous), None) => {
                self.patches.find(parent.patch_prefix.as_deref(), &[&file.entry.path, &previous.entry.path])
            }
        };
        let unchanged = previous.is_some_and(|previous| Some(previous.entry.size) == file.size)
            && patch.is_none()
            && patch_ref.is_none()
            && (clue.marked_modified || !file.marked_modified);
        let carried = older.filter(|_| unchanged);
        let hash = match stated.or(carried) {
            Some(hash) => hash,
            None => self.stand_ins.add(self.records.len(), &file.entry.path, file.size),
        };
        // A writer may add the hash later, to the last state of a text that it is about to keep as a blob.
        if let Some(carried) = carried.filter(|carried| *carried != hash) {
            self.stand_ins.learn(carried, hash);
        }
        if stated.is_none() || patch.is_some() {
            self.stand_ins.texts.insert(hash);
        }
        if let (Some(target), Some(member)) = (older, patch) {
            self.stand_ins.texts.insert(target);
            self.stand_ins.edges.push(Edge::patch(target, hash, member));
        }
        Named { hash: Some(hash), has_patch: patch.is_some() }
    }

    /// A deleted text may be kept as a blob, or as a patch from the empty string.
    fn note_deletion(&mut self, gone: &State, marker: Option<&ListedFile>, parent: &Parent) {
        let Some(target) = gone.entry.hash.filter(|_| gone.entry.size != UNKNOWN_SIZE) else { return };
        let new_ref = marker.and_then(|marker| parent.clue_of(Some(gone)).new_ref(marker));
        if let Some(hash) = new_ref.and_then(blob_named).or_else(|| marker?.entry.hash) {
            self.stand_ins.learn(target, hash);
        }
        let by_ref = new_ref.and_then(|name| self.patches.member(name));
        let by_name = || self.patches.find(parent.patch_prefix.as_deref(), &[&gone.entry.path]);
        if let Some(member) = by_ref.or_else(by_name) {
            self.stand_ins.edges.push(Edge::patch(target, Digest::of(&[]), member));
        }
    }

    /// Replaces every stand-in by its true hash, or by none, and teaches `store` the patches. Gives
    /// how many contents stay unknown or patches unused, where patches had to be found by name.
    pub fn identify(
        mut self,
        history: &mut History,
        content: &HashMap<RelPath, Stored>,
        store: &mut Store,
        job: &Job,
    ) -> Result<usize> {
        self.cursor.move_to(&history.records, history.head);
        let mut stand_ins = self.stand_ins;
        stand_ins.learn_from_content(&self.cursor.states, content);
        stand_ins.learn_from_patches(store, job)?;
        stand_ins.learn_empty_texts();
        let edges = stand_ins.true_edges();
        store.add_edges(&edges);
        stand_ins.replace_in(&mut history.records, content, store);
        let used: HashSet<usize> = edges.iter().map(|edge| edge.member).collect();
        let unused = self.patches.count() - used.len();
        let doubts = if stand_ins.is_empty() { 0 } else { stand_ins.unknown_count() + unused };
        Ok(doubts)
    }
}

fn blob_named(content_ref: &str) -> Option<Digest> {
    Digest::parse(content_ref.strip_prefix(BLOBS)?)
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
