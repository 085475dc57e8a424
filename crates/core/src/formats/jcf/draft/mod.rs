//! Writes a JCF: a first one, or the next state of an open one.
//!
//! New files and patches are written first and the list of changes right after them, so that an
//! archive whose end is cut off usually keeps its history.

mod documents;
mod finish;
mod patches;

use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use super::history::{History, State, States, deltas_between};
use super::layout::{CONTENT, MEDIA_TYPE, MIMETYPE};
use super::open::Jcf;
use super::supply::Supply;
use crate::disk::Replacement;
use crate::formats::container::{Attributes, Packed, Stored, ZipWriter, deflate, is_text, pack_files};
use crate::model::{
    ChangeKind, Digest, Entry, Error, ErrorCode, Job, Kind, Label, RelPath, Result, Tree, compare, limits,
};

pub(crate) struct Draft<'a> {
    pub history: History,
    /// Whether to leave out the blobs and patches that no version needs.
    pub collect_garbage: bool,
    base: Option<&'a Jcf>,
    zip: ZipWriter<'a>,
    supply: Supply,
    /// The members of `content/` that are written already.
    written: HashMap<RelPath, (Digest, usize)>,
    /// The version that the next one follows.
    head: (States, Option<Tree>),
    job: &'a Job,
}

impl<'a> Draft<'a> {
    pub fn first(out: &'a mut Replacement, job: &'a Job) -> Result<Self> {
        let mut zip = ZipWriter::new(out);
        zip.add(MIMETYPE.into(), Attributes::default(), &Packed::new(MEDIA_TYPE.to_vec(), 0)?)?;
        let (history, supply, written) = (History::default(), Supply::default(), HashMap::default());
        Ok(Self {
            history,
            collect_garbage: false,
            base: None,
            zip,
            supply,
            written,
            head: Default::default(),
            job,
        })
    }

    /// Starts from an open archive, keeping any unsaved `content/` as a version by `author`.
    pub fn after(base: &'a Jcf, author: &str, out: &'a mut Replacement, job: &'a Job) -> Result<Self> {
        if !base.store.encrypted.is_empty() {
            return Err(Error::new(ErrorCode::Encrypted, "has encrypted files, so Sheaf cannot change it"));
        }
        if base.checksum_fails {
            return Err(Error::damaged(
                "its manifest does not match its checksum, so Sheaf will not build on it",
            )
            .with_hint("Repair can save what is still good into a new archive."));
        }
        let mut draft = Self::first(out, job)?;
        draft.history = base.history.clone();
        draft.collect_garbage = base.history.auto_gc();
        draft.base = Some(base);
        draft.supply.store = Some(base.store.clone());
        draft.head = (base.head.clone(), None);
        if let Some(unsaved) = &base.unsaved {
            draft.add_version(unsaved, Label::now("Unsaved changes found in the archive", author))?;
        }
        Ok(draft)
    }

    fn level(&self) -> u32 {
        self.history.compression_level().unwrap_or(deflate::DEFAULT_LEVEL)
    }

    /// Adds a version. Its files are read now, and again if their contents have to be stored.
    pub fn add_version(&mut self, tree: &Tree, label: Label) -> Result<()> {
        let files = self.differing_from_head(tree);
        let read = |entry: &&Entry| {
            if entry.size > limits::TEXT_BYTES {
                let known = entry.hash.map(|hash| (entry.size, hash));
                let (size, hash) = known.map_or_else(|| tree.hash_of(entry, self.job), Ok)?;
                return Ok(Stored { hash, size, text: false });
            }
            let bytes = tree.read(entry)?;
            self.job.advance(entry.size)?;
            Ok(Stored { hash: Digest::of(&bytes), size: bytes.len() as u64, text: is_text(&bytes) })
        };
        self.job.begin("Reading", files.iter().map(|entry| entry.size).fold(0, u64::saturating_add));
        let stored = files.par_iter().map(read).collect::<Result<Vec<_>>>()?;
        for (entry, stored) in files.iter().zip(&stored) {
            if !self.supply.has(&stored.hash) {
                self.supply.added.insert(stored.hash, (tree.clone(), (*entry).clone()));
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
            self.written.insert(entry.path.clone(), (stored.hash, first_member + offset));
        }
        self.append(tree, files.iter().map(|entry| &entry.path).zip(stored).collect(), label, moves)
    }

    /// Makes an existing version the head, and so the one in `content/`.
    pub fn move_head(&mut self, version: Option<usize>) {
        self.history.head = version;
        self.head = (self.history.states(version), None);
    }

    fn differing_from_head<'t>(&self, tree: &'t Tree) -> Vec<&'t Entry> {
        let is_saved = |entry: &Entry| {
            let saved = self.head.0.get(&entry.path).and_then(|state| state.entry.hash);
            saved.is_some_and(|hash| entry.hash == Some(hash) && self.supply.has(&hash))
        };
        tree.files().filter(|entry| !is_saved(entry)).collect()
    }

    /// Which file of the head each file of `tree` was renamed from.
    fn origins(&self, tree: &Tree, moves: &[(RelPath, RelPath)]) -> Result<HashMap<RelPath, RelPath>> {
        let (states, head_tree) = &self.head;
        let is_gone = |(path, state): (&RelPath, &Arc<State>)| {
            state.entry.is_file() && tree.get(path.as_str()).is_none()
        };
        if !moves.is_empty() || !states.iter().any(is_gone) {
            return Ok(moves.iter().map(|(from, to)| (to.clone(), from.clone())).collect());
        }
        let head_tree =
            head_tree.clone().or_else(|| self.base?.tree(self.history.head).ok()).unwrap_or_else(Tree::empty);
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
        let tree = tree.mapped(|entry| {
            entry.owner = None;
            if let Some(stored) = read.get(&entry.path) {
                (entry.hash, entry.size) = (Some(stored.hash), stored.size);
            }
        });
        let (origins, older) = (self.origins(&tree, moves)?, &self.head.0);
        let state_of = |entry: &Entry| {
            let previous = older
                .get(origins.get(&entry.path).unwrap_or(&entry.path))
                .filter(|state| state.entry.kind == entry.kind);
            if let Some(unchanged) = previous.filter(|state| state.entry == *entry) {
                return unchanged.clone();
            }
            let same = previous.filter(|state| state.entry.hash == entry.hash);
            let new_inode = || uuid::Uuid::new_v4().to_string().into();
            Arc::new(State {
                // A source without modes or times, such as a Windows disk, says nothing against the saved ones.
                entry: Entry {
                    mode: entry.mode.or(previous.and_then(|state| state.entry.mode)),
                    modified: entry.modified.or(same.and_then(|state| state.entry.modified)),
                    ..entry.clone()
                },
                inode: entry
                    .is_file()
                    .then(|| previous.and_then(|state| state.inode.clone()).unwrap_or_else(new_inode)),
                text: read
                    .get(&entry.path)
                    .map_or(same.is_some_and(|state| state.text), |stored| stored.text),
                unknown: same.and_then(|state| state.unknown.clone()),
            })
        };
        let held = tree.entries().iter().filter(|entry| entry.kind != Kind::Other);
        let states: States = held.map(|entry| (entry.path.clone(), state_of(entry))).collect();
        self.history.append(label, deltas_between(older, &states));
        self.head = (states, Some(tree));
        Ok(())
    }

    /// The head version, with the hashes of what was really read.
    pub fn head_tree(&self) -> Option<Tree> {
        self.head.1.clone()
    }
}
