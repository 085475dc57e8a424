//! The state being written, and the versions that are added to it.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use itertools::{EitherOrBoth, Itertools};
use rayon::prelude::*;

use super::inode_ids::InodeIds;
use super::sources::ContentSources;
use crate::formats::container::{Attributes, Packed, Stored, ZipWriter, deflate, is_text, pack_files};
use crate::formats::jcf::history::{Cursor, Delta, History, State, States};
use crate::formats::jcf::layout::{CONTENT, MEDIA_TYPE, MIMETYPE};
use crate::formats::jcf::reading::Jcf;
use crate::model::{
    ChangeKind, Digest, Entry, Error, ErrorCode, Job, Kind, Label, RelPath, Result, Tree, compare, limits,
};

pub(crate) struct Draft<'a> {
    pub history: History,
    /// Whether to leave out the blobs and patches that no version needs, and stop waiting for lost files.
    pub collect_garbage: bool,
    /// The files that a repair left out, until their contents turn up.
    pub(in crate::formats::jcf) awaited: Option<History>,
    /// Trees that may hold good copies of what the archive has lost.
    pub spares: Vec<Tree>,
    /// Whether all that is copied from the earlier archive is known to be good.
    pub(super) is_sound: bool,
    pub(super) base: Option<&'a Jcf>,
    pub(super) zip: ZipWriter<'a>,
    pub(super) sources: ContentSources,
    /// The members of `content/` that are written already.
    pub(super) written: HashMap<RelPath, WrittenFile>,
    /// The version that the next one follows.
    pub(super) head: States,
    /// The same as a tree, if it was added to this draft.
    head_tree: Option<Tree>,
    pub(super) job: &'a Job,
}

#[derive(Clone, Copy)]
pub(super) struct WrittenFile {
    pub hash: Digest,
    pub member: usize,
}

impl<'a> Draft<'a> {
    pub fn first(mut zip: ZipWriter<'a>, job: &'a Job) -> Result<Self> {
        zip.add(MIMETYPE.into(), Attributes::default(), &Packed::new(MEDIA_TYPE.to_vec(), 0)?)?;
        Ok(Self {
            history: History::default(),
            collect_garbage: false,
            awaited: None,
            spares: Vec::new(),
            is_sound: true,
            base: None,
            zip,
            sources: ContentSources::default(),
            written: HashMap::default(),
            head: States::new(),
            head_tree: None,
            job,
        })
    }

    /// Starts from an open archive, keeping any unsaved `content/` as a version by `author`.
    pub fn after(base: &'a Jcf, author: &str, zip: ZipWriter<'a>, job: &'a Job) -> Result<Self> {
        if !base.store.encrypted.is_empty() {
            return Err(Error::new(ErrorCode::Encrypted, "has encrypted files, so Sheaf cannot change it"));
        }
        if base.checksum_fails {
            return Err(Error::damaged(
                "its manifest does not match its checksum, so Sheaf will not build on it",
            )
            .with_hint("Repair can save what is still good into a new archive."));
        }
        let mut draft = Self::first(zip, job)?;
        draft.history = base.history.clone();
        draft.awaited = base.awaited(job);
        draft.base = Some(base);
        draft.sources.store = Some(base.store.clone());
        draft.head = base.head.clone();
        if let Some(unsaved) = &base.unsaved {
            draft.add_version(unsaved, Label::now("Unsaved changes found in the archive", author))?;
        }
        Ok(draft)
    }

    pub(super) fn lacks_contents(&self) -> bool {
        let written: HashSet<Digest> = self.written.values().map(|file| file.hash).collect();
        let is_there = |hash: Digest| self.sources.has(&hash) || written.contains(&hash);
        self.history
            .all_states()
            .any(|state| state.entry.is_file() && !state.entry.hash.is_some_and(is_there))
    }

    pub(super) fn level(&self) -> u32 {
        self.history.compression_level().unwrap_or(deflate::DEFAULT_LEVEL)
    }

    /// Adds a version. Its files are read now, and again if their contents have to be stored.
    pub fn add_version(&mut self, tree: &Tree, label: Label) -> Result<()> {
        let files = self.differing_from_head(tree);
        self.job.begin("Reading", files.iter().map(|entry| entry.size).fold(0, u64::saturating_add));
        let stored =
            files.par_iter().map(|entry| examine(tree, entry, self.job)).collect::<Result<Vec<_>>>()?;
        for (entry, stored) in files.iter().zip(&stored) {
            if !self.sources.has(&stored.hash) {
                self.sources.added.insert(stored.hash, (tree.clone(), (*entry).clone()));
            }
        }
        self.append(tree, files.iter().map(|entry| &entry.path).zip(stored).collect(), label, &[])
    }

    /// Adds the last version. Each new file is read once, straight into `content/`, and the version
    /// records what was read. `moves` are renames known for sure, as `(from, to)`.
    pub fn add_last_version(
        &mut self,
        tree: &Tree,
        label: Label,
        moves: &[(RelPath, RelPath)],
    ) -> Result<()> {
        let files = self.differing_from_head(tree);
        let named: Vec<_> =
            files.iter().map(|entry| (format!("{CONTENT}{}", entry.path), tree, *entry)).collect();
        self.job.begin("Compressing", files.iter().map(|entry| entry.size).fold(0, u64::saturating_add));
        let (first_member, level) = (self.zip.members.len(), self.level());
        let stored = pack_files(&mut self.zip, &named, level, self.job)?;
        for (offset, (entry, stored)) in files.iter().zip(&stored).enumerate() {
            self.written
                .insert(entry.path.clone(), WrittenFile { hash: stored.hash, member: first_member + offset });
        }
        self.append(tree, files.iter().map(|entry| &entry.path).zip(stored).collect(), label, moves)
    }

    /// Makes an existing version the head, and so the one in `content/`.
    pub fn move_head(&mut self, version: Option<usize>) {
        self.history.head = version;
        self.head = self.history.states(version);
        self.head_tree = None;
    }

    /// Every path of the head or of a tree, in order, with what each has there.
    fn beside_head<'t>(
        &self,
        tree: &'t Tree,
    ) -> impl Iterator<Item = (Option<&Arc<State>>, Option<&'t Entry>)> {
        let entries = tree.entries().iter().filter(|entry| entry.kind != Kind::Other);
        let pairs =
            self.head.values().merge_join_by(entries, |state, entry| state.entry.path.cmp(&entry.path));
        pairs.map(EitherOrBoth::left_and_right)
    }

    fn differing_from_head<'t>(&self, tree: &'t Tree) -> Vec<&'t Entry> {
        let is_saved = |saved: Option<&Arc<State>>, entry: &Entry| {
            let is_listed = saved.is_some_and(|state| state.entry.hash == entry.hash);
            // Contents that the archive has lost are read again, unless the tree lacks them too.
            is_listed && (entry.hash.is_some_and(|hash| self.sources.has(&hash)) || is_lost(tree, entry))
        };
        self.beside_head(tree)
            .filter_map(|(saved, entry)| entry.filter(|entry| entry.is_file() && !is_saved(saved, entry)))
            .collect()
    }

    /// Which file of the head each file of `tree` was renamed from.
    fn origins(&self, tree: &Tree, moves: &[(RelPath, RelPath)]) -> Result<HashMap<RelPath, RelPath>> {
        let mut gone = self.beside_head(tree).filter_map(|(saved, entry)| saved.filter(|_| entry.is_none()));
        if !moves.is_empty() || !gone.any(|state| state.entry.is_file()) {
            return Ok(moves.iter().map(|(from, to)| (to.clone(), from.clone())).collect());
        }
        let head_tree = self
            .head_tree
            .clone()
            .or_else(|| self.base?.tree(self.history.head).ok())
            .unwrap_or_else(Tree::empty);
        let renames = compare(&head_tree, tree, self.job)?
            .into_iter()
            .filter(|change| change.kind == ChangeKind::Renamed);
        Ok(renames.filter_map(|change| Some((change.path, change.old?.path))).collect())
    }

    fn append(
        &mut self,
        tree: &Tree,
        read: HashMap<&RelPath, Stored>,
        label: Label,
        moves: &[(RelPath, RelPath)],
    ) -> Result<()> {
        let tree = as_read(tree, &read);
        let origins = self.origins(&tree, moves)?;
        let mut ids = InodeIds::new();
        let delta = |(before, entry): (Option<&Arc<State>>, Option<&Entry>)| {
            let after = entry.map(|entry| {
                let previous = origins.get(&entry.path).map_or(before, |origin| self.head.get(origin));
                let previous = previous.filter(|state| state.entry.kind == entry.kind);
                next_state(Entry { owner: None, ..entry.clone() }, previous, read.get(&entry.path), &mut ids)
            });
            Delta::between(before, after.as_ref())
        };
        let deltas = self.beside_head(&tree).filter_map(delta).collect();
        if self.base.is_some() {
            self.spares.push(tree.clone());
        }
        let mut cursor = Cursor { at: self.history.head, states: std::mem::take(&mut self.head) };
        self.history.append(label, deltas);
        cursor.move_to(&self.history.records, self.history.head);
        self.head = cursor.states;
        self.head_tree = Some(tree);
        Ok(())
    }

    /// The head version, with the hashes of what was really read.
    pub fn head_tree(&self) -> Option<Tree> {
        self.head_tree.clone()
    }
}

/// A tree with the sizes and hashes of what was read. It usually has them, and is then not copied.
fn as_read(tree: &Tree, read: &HashMap<&RelPath, Stored>) -> Tree {
    let is_known = |(path, stored): (&&RelPath, &Stored)| {
        tree.get(path.as_str())
            .is_some_and(|entry| (entry.hash, entry.size) == (Some(stored.hash), stored.size))
    };
    if read.iter().all(is_known) {
        return tree.clone();
    }
    tree.clone().mapped(|entry| {
        if let Some(stored) = read.get(&entry.path) {
            (entry.hash, entry.size) = (Some(stored.hash), stored.size);
        }
    })
}

fn is_lost(tree: &Tree, entry: &Entry) -> bool {
    tree.open(entry).is_err_and(|error| error.code() == ErrorCode::MissingContents)
}

/// Learns a file's hash, and whether it is text.
fn examine(tree: &Tree, entry: &Entry, job: &Job) -> Result<Stored> {
    if entry.size > limits::TEXT_BYTES {
        let (size, hash) = match entry.hash {
            Some(hash) => (entry.size, hash),
            None => tree.hash_of(entry, job)?,
        };
        return Ok(Stored { hash, size, text: false });
    }
    let bytes = tree.read(entry)?;
    job.advance(entry.size)?;
    Ok(Stored { hash: Digest::of(&bytes), size: bytes.len() as u64, text: is_text(&bytes) })
}

/// An entry's state in a new version, given its `previous` one and what was `read` of it.
fn next_state(
    entry: Entry,
    previous: Option<&Arc<State>>,
    read: Option<&Stored>,
    ids: &mut InodeIds,
) -> Arc<State> {
    if let Some(unchanged) = previous.filter(|state| state.entry == entry) {
        return unchanged.clone();
    }
    let mut state = State::plain(entry.clone());
    // A source without modes or times, such as a Windows disk, says nothing against the saved ones.
    if let Some(previous) = previous {
        state.inode.clone_from(&previous.inode);
        state.entry.mode = entry.mode.or(previous.entry.mode);
        if previous.entry.hash == entry.hash {
            state.entry.modified = entry.modified.or(previous.entry.modified);
            state.text = previous.text;
            state.unknown.clone_from(&previous.unknown);
        }
    }
    if let Some(read) = read {
        state.text = read.text;
    }
    if entry.is_file() && state.inode.is_none() {
        state.inode = Some(ids.draw());
    }
    Arc::new(state)
}
