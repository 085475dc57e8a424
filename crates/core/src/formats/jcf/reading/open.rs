//! An open JCF, read by its index or the long way.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::content_folder::{HashedContent, hash_content, list_content, unsaved_content};
use crate::formats::container::{Member, ZipReader};
use crate::formats::jcf::contents::{Edge, Store};
use crate::formats::jcf::history::{History, NamedPatch, States};
use crate::formats::jcf::layout::{CHANGES, MANIFEST, Role, STORE_MANIFEST};
use crate::formats::jcf::manifest::identify::{Identified, Identifier};
use crate::formats::jcf::manifest::index::Index;
use crate::formats::jcf::manifest::parse;
use crate::formats::jcf::manifest::patch_names::Naming;
use crate::model::{Entry, Error, Job, Result, Tree};

/// An open JCF.
pub(crate) struct Jcf {
    pub history: History,
    pub store: Arc<Store>,
    /// `content/`, where it holds edits that no version has.
    pub unsaved: Option<Tree>,
    pub head: States,
    /// The patches that were found to lead somewhere.
    pub used_patches: HashSet<usize>,
    /// The entry that holds the list of changes, where the index vouched for it.
    pub indexed_changes: Option<&'static str>,
    pub checksum_fails: bool,
}

/// One way to read a manifest, and how much it leaves unexplained.
struct Attempt {
    jcf: Jcf,
    doubts: usize,
}

pub(crate) fn manifest_member(zip: &ZipReader) -> Result<&Member> {
    zip.find(MANIFEST).or_else(|| zip.find(STORE_MANIFEST)).ok_or_else(|| {
        Error::damaged("has no manifest.json")
            .with_hint("Repair can save what is still good into a new archive.")
    })
}

impl Jcf {
    pub fn open(zip: ZipReader, job: &Job) -> Result<Self> {
        let jcf = Self::read(zip, job)?;
        if let Some(unsaved) = &jcf.unsaved {
            let saved = jcf.head.values().map(|state| &state.entry).filter(|entry| entry.is_file());
            let gone: Vec<_> = saved.filter(|entry| unsaved.get(entry.path.as_str()).is_none()).collect();
            if let Some(first) = gone.first() {
                let others =
                    if gone.len() > 1 { format!(" and {} more", gone.len() - 1) } else { String::new() };
                job.warn(format!("another program took {}{others} out of the newest files", first.path));
            }
        }
        Ok(jcf)
    }

    fn read(zip: ZipReader, job: &Job) -> Result<Self> {
        if let Some(index) = Index::trusted(&zip)
            && let Some(history) = read_indexed(&zip, &index, job)
        {
            return Self::from_index(zip, &index, history, job);
        }
        let manifest = manifest_member(&zip)?.clone();
        Self::from_manifest(zip, &manifest, job)
    }

    fn from_index(zip: ZipReader, index: &Index, history: History, job: &Job) -> Result<Self> {
        let head = history.states(history.head);
        let content = if index.vouches_for_content(&zip) { None } else { Some(hash_content(&zip, job)?) };
        let mut store = Store::new(zip);
        list_content(&mut store, &head, content.as_ref())?;
        let edges = named_edges(&history, &store.zip);
        store.add_edges(&edges);
        let mut jcf = Self::new(history, head, store, &edges);
        jcf.indexed_changes = Some(index.changes_name());
        if content.is_some() {
            jcf.unsaved = unsaved_content(&jcf.store, &jcf.head)?;
        }
        Ok(jcf)
    }

    /// Reads the archive without any shortcut.
    pub fn from_manifest(zip: ZipReader, manifest: &Member, job: &Job) -> Result<Self> {
        let content = hash_content(&zip, job)?;
        job.begin("Reading the history", 0);
        let mut best = Self::attempt(&zip, manifest, &content, Naming::Older, job)?;
        if best.doubts > 0 {
            let other = Self::attempt(&zip, manifest, &content, Naming::Newer, job)?;
            if other.doubts < best.doubts {
                best = other;
            }
        }
        let mut jcf = best.jcf;
        jcf.unsaved = unsaved_content(&jcf.store, &jcf.head)?;
        jcf.checksum_fails = jcf.history.checksum && !parse::checksum_holds(&zip, manifest)?;
        Ok(jcf)
    }

    fn attempt(
        zip: &ZipReader,
        manifest: &Member,
        content: &HashedContent,
        naming: Naming,
        job: &Job,
    ) -> Result<Attempt> {
        let mut identifier = Identifier::new(zip, naming);
        let mut history = parse::parse(zip, manifest, &mut identifier, job)?;
        let mut store = Store::new(zip.try_clone()?);
        store.encrypted = std::mem::take(&mut identifier.encrypted);
        list_content(&mut store, &history.states(history.head), Some(content))?;
        let found = if history.compact {
            let edges = named_edges(&history, zip);
            store.add_edges(&edges);
            Identified { edges, doubts: 0 }
        } else {
            identifier.identify(&mut history, content, &mut store, job)?
        };
        history.compact &= manifest.name != CHANGES;
        let head = history.states(history.head);
        Ok(Attempt { jcf: Self::new(history, head, store, &found.edges), doubts: found.doubts })
    }

    /// An archive with no manifest: all of `content/` is unsaved.
    pub fn without_history(zip: ZipReader, job: &Job) -> Result<Self> {
        let content = hash_content(&zip, job)?;
        let mut store = Store::new(zip);
        list_content(&mut store, &States::new(), Some(&content))?;
        let mut jcf = Self::new(History::default(), States::new(), store, &[]);
        jcf.unsaved = unsaved_content(&jcf.store, &jcf.head)?;
        Ok(jcf)
    }

    fn new(history: History, head: States, store: Store, edges: &[Edge]) -> Self {
        Self {
            history,
            store: Arc::new(store),
            unsaved: None,
            head,
            used_patches: edges.iter().map(|edge| edge.member).collect(),
            indexed_changes: None,
            checksum_fails: false,
        }
    }

    pub fn tree(&self, version: Option<usize>) -> Result<Tree> {
        let entries = |states: &States| states.values().map(|state| state.entry.clone()).collect();
        let entries = if version == self.history.head {
            entries(&self.head)
        } else {
            entries(&self.history.states(version))
        };
        Tree::new(entries, self.store.clone())
    }

    /// What `content/` holds.
    pub fn newest(&self) -> Result<Tree> {
        self.unsaved.clone().map_or_else(|| self.tree(self.history.head), Ok)
    }

    /// The files of [`Self::newest`], without the cost of making it.
    pub fn newest_files(&self) -> impl Iterator<Item = &Entry> {
        let saved = self.unsaved.is_none().then(|| self.head.values().map(|state| &state.entry));
        saved
            .into_iter()
            .flatten()
            .filter(|entry| entry.is_file())
            .chain(self.unsaved.iter().flat_map(Tree::files))
    }
}

/// The history from the list of changes, with the parts that a save can copy.
fn read_indexed(zip: &ZipReader, index: &Index, job: &Job) -> Option<History> {
    let member = zip.find(index.changes_name())?;
    let mut history = parse::parse(zip, member, &mut Identifier::default(), job).ok()?;
    if !history.compact {
        return None;
    }
    if index.manifest.is_some() {
        history.compact = false;
        history.format_version = index.format_version.clone().unwrap_or_else(|| "1.0.0".into());
        for (record, part) in history.records.iter_mut().zip(index.manifest_parts()) {
            record.parts.manifest = Some(*part);
        }
    }
    for (record, part) in history.records.iter_mut().zip(&index.changes.parts) {
        record.parts.changes = Some(*part);
    }
    Some(history)
}

/// The patches that a history in Sheaf's own form names.
fn named_edges(history: &History, zip: &ZipReader) -> Vec<Edge> {
    let deltas = zip.members.iter().enumerate().filter(|(_, member)| Role::of(&member.name) == Role::Delta);
    let members: HashMap<&str, usize> = deltas.map(|(index, member)| (member.name.as_str(), index)).collect();
    let mut edges = Vec::new();
    for NamedPatch { name, target, base } in history.patches() {
        if let Some(&member) = members.get(name.as_str()) {
            edges.push(Edge { target, base, member });
        }
    }
    edges
}
