//! Opens a JCF of any dialect.

use std::io::Read;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::document;
use super::history::{History, States};
use super::identify::{Identifier, Naming};
use super::index::Index;
use super::layout::{CHANGES, CONTENT, MANIFEST, Role, STORE_MANIFEST, patch_name};
use super::store::{Edge, Store};
use crate::formats::container::{Member, Stored, ZipReader, is_text};
use crate::model::{Digest, Entry, Error, Hasher, Job, Kind, RelPath, Result, Tree, limits, side_by_side};

/// An open JCF.
pub(crate) struct Jcf {
    pub history: History,
    pub store: Arc<Store>,
    /// `content/`, where it holds edits that no version has.
    pub unsaved: Option<Tree>,
    pub(super) head: States,
    /// The patches that were found to lead somewhere.
    pub(super) used_patches: HashSet<usize>,
    /// The entry that holds the list of changes, where the index vouched for it.
    pub(super) indexed_changes: Option<&'static str>,
    pub checksum_fails: bool,
}

/// The members under `content/`, by path.
fn content_members(zip: &ZipReader) -> impl Iterator<Item = (usize, &Member, &str)> {
    let members =
        zip.members.iter().enumerate().filter(|(_, member)| Role::of(&member.name) == Role::Content);
    members.map(|(index, member)| (index, member, &member.name[CONTENT.len()..]))
}

pub(super) fn manifest_member(zip: &ZipReader) -> Result<&Member> {
    zip.find(MANIFEST).or_else(|| zip.find(STORE_MANIFEST)).ok_or_else(|| {
        Error::damaged("has no manifest.json")
            .with_hint("Repair can save what is still good into a new archive.")
    })
}

impl Jcf {
    pub fn open(zip: ZipReader, job: &Job) -> Result<Self> {
        let Some((index, history)) = Index::trusted(&zip).and_then(|index| read_indexed(&zip, index, job))
        else {
            let manifest = manifest_member(&zip)?.clone();
            return Self::from_manifest(zip, &manifest, job);
        };
        let head = history.states(history.head);
        let vouched = index.vouches_for_content(&zip);
        let content = if vouched { None } else { Some(hash_content(&zip, job)?) };
        let mut store = Store::new(zip);
        list_content(&mut store, &head, content.as_ref())?;
        let edges = named_edges(&history, &store.zip);
        store.add_edges(&edges);
        let jcf = Self::assemble(history, head, store, &edges, content.as_ref())?;
        Ok(Self { indexed_changes: Some(index.changes_name()), ..jcf })
    }

    /// Reads the archive without any shortcut.
    pub(super) fn from_manifest(zip: ZipReader, manifest: &Member, job: &Job) -> Result<Self> {
        let content = hash_content(&zip, job)?;
        job.begin("Reading the history", 0);
        let attempt = |naming| -> Result<(usize, Self)> {
            let mut identifier = Identifier::new(&zip, naming);
            let mut history = document::parse(&zip, manifest, &mut identifier, job)?;
            let lists_changes = history.compact;
            history.compact &= manifest.name != CHANGES;
            let mut store = Store::new(zip.try_clone()?);
            store.encrypted = std::mem::take(&mut identifier.encrypted);
            list_content(&mut store, &history.states(history.head), Some(&content))?;
            let (edges, doubts) = if lists_changes {
                let edges = named_edges(&history, &store.zip);
                store.add_edges(&edges);
                (edges, 0)
            } else {
                let found =
                    identifier.identify(&mut history.records, history.head, &content, &mut store, job)?;
                (found.edges, found.doubts)
            };
            let head = history.states(history.head);
            Ok((doubts, Self::assemble(history, head, store, &edges, Some(&content))?))
        };
        let (doubts, mut jcf) = attempt(Naming::Older)?;
        if doubts > 0
            && let (fewer, other) = attempt(Naming::Newer)?
            && fewer < doubts
        {
            jcf = other;
        }
        jcf.checksum_fails = jcf.history.checksum && !document::checksum_holds(&zip, manifest)?;
        Ok(jcf)
    }

    /// An archive with no manifest: all of `content/` is unsaved.
    pub(super) fn without_history(zip: ZipReader, job: &Job) -> Result<Self> {
        let content = hash_content(&zip, job)?;
        let mut store = Store::new(zip);
        list_content(&mut store, &States::new(), Some(&content))?;
        Self::assemble(History::default(), States::new(), store, &[], Some(&content))
    }

    fn assemble(
        history: History,
        head: States,
        store: Store,
        edges: &[Edge],
        content: Option<&HashMap<RelPath, Stored>>,
    ) -> Result<Self> {
        let used_patches = edges.iter().map(|edge| edge.member).collect();
        let store = Arc::new(store);
        let mut jcf = Self {
            history,
            store,
            unsaved: None,
            head,
            used_patches,
            indexed_changes: None,
            checksum_fails: false,
        };
        if content.is_some() {
            jcf.unsaved = jcf.unsaved_content()?;
        }
        Ok(jcf)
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

    /// `content/` as a tree, if its files differ from the head's. ZIP programs lose modes, times,
    /// links and empty folders, so for those the head is believed.
    fn unsaved_content(&self) -> Result<Option<Tree>> {
        let mut entries: HashMap<RelPath, Entry> = HashMap::default();
        for (_, member, path) in content_members(&self.store.zip) {
            let path = RelPath::new(path)?;
            let saved = self.head.get(&path).map(|state| &state.entry);
            let mut entry = match (self.store.zip.entry(member, path.clone()), saved) {
                (Ok(entry), _) => entry,
                (Err(_), Some(saved)) => saved.clone(),
                (Err(error), None) => return Err(error),
            };
            entry.hash = self.store.content.get(&path).and_then(|&(_, hash)| hash);
            let as_flattened_link =
                |saved: &Entry| saved.target.as_ref().map(|target| Digest::of(target.as_bytes()));
            let unchanged = |saved: &&Entry| {
                saved.same_contents(&entry)
                    || (entry.hash.is_some() && as_flattened_link(saved) == entry.hash)
            };
            entries.insert(path, saved.filter(unchanged).cloned().unwrap_or(entry));
        }
        let occupied: HashSet<&str> = self.head.keys().filter_map(|path| path.ancestors().next()).collect();
        let present: Vec<RelPath> = entries.keys().cloned().collect();
        let mut wanted: HashSet<&str> = present.iter().flat_map(RelPath::ancestors).collect();
        // Deepest first, so that a folder knows whether anything in it is left.
        for (path, state) in self.head.iter().rev().filter(|(_, state)| !state.entry.is_file()) {
            let is_folder = state.entry.is_directory();
            let needed = wanted.contains(path.as_str());
            let blocked =
                path.ancestors().any(|above| entries.get(above).is_some_and(|entry| !entry.is_directory()));
            let stays = if is_folder { needed || !occupied.contains(path.as_str()) } else { !needed };
            if stays && !blocked && !entries.contains_key(path) {
                wanted.extend(path.ancestors().next());
                entries.insert(path.clone(), state.entry.clone());
            }
        }
        let content = Tree::new(entries.into_values().collect(), self.store.clone())?;
        // A head that is no proper tree, as when Kamaros lets a file linger where a folder now is, differs too.
        let Ok(head) = self.tree(self.history.head) else { return Ok(Some(content)) };
        let differs = side_by_side(&head, &content)
            .any(|pair| !matches!(pair, (Some(old), Some(new)) if old == new || old.same_contents(new)));
        Ok(differs.then_some(content))
    }
}

fn read_indexed(zip: &ZipReader, index: Index, job: &Job) -> Option<(Index, History)> {
    let member = zip.find(index.changes_name())?;
    let mut history = document::parse(zip, member, &mut Identifier::default(), job)
        .ok()
        .filter(|history| history.compact)?;
    if let Some(manifest) = &index.manifest {
        history.compact = false;
        history.format_version = "1.0.0".into();
        history
            .records
            .iter_mut()
            .zip(&manifest.parts)
            .for_each(|(record, part)| record.parts.manifest = Some(*part));
    }
    history
        .records
        .iter_mut()
        .zip(&index.changes.parts)
        .for_each(|(record, part)| record.parts.changes = Some(*part));
    Some((index, history))
}

/// The patches that a history in Sheaf's own form names.
fn named_edges(history: &History, zip: &ZipReader) -> Vec<Edge> {
    let deltas = zip.members.iter().enumerate().filter(|(_, member)| Role::of(&member.name) == Role::Delta);
    let members: HashMap<&str, usize> = deltas.map(|(index, member)| (member.name.as_str(), index)).collect();
    let edge = |(name, target, base): (String, _, _)| {
        Some(Edge { target, base, member: *members.get(name.as_str())? })
    };
    history.patches().filter_map(edge).collect()
}

impl History {
    /// Each patch's name, with the hashes that it gives and needs.
    pub(super) fn patches(&self) -> impl Iterator<Item = (String, Digest, Digest)> {
        let with_patches =
            self.records.iter().filter(|record| record.deltas.iter().any(|delta| delta.patched));
        with_patches.flat_map(move |record| {
            record.steps().into_iter().filter_map(move |step| {
                let delta = Some(&record.deltas[step.delta]).filter(|delta| delta.patched)?;
                let (older, newer) = step.edit()?;
                Some((patch_name(&self.records[record.parent?].id, &delta.path), older, newer))
            })
        })
    }
}

/// Reads all of `content/`, leaving out the members that are damaged.
fn hash_content(zip: &ZipReader, job: &Job) -> Result<HashMap<RelPath, Stored>> {
    let files: Vec<_> = content_members(zip).filter(|(_, member, _)| member.kind() == Kind::File).collect();
    job.begin("Reading", files.iter().fold(0, |sum, (_, member, _)| sum.saturating_add(member.size)));
    let read = |member: &Member| -> Result<Stored> {
        let (mut stream, mut hasher, mut block) = (zip.stream(member)?, Hasher::default(), Vec::new());
        let mut text = member.size <= limits::TEXT_BYTES;
        while stream.by_ref().take(limits::TEXT_BYTES).read_to_end(&mut block)? > 0 {
            hasher.update(&block);
            text &= is_text(&block);
            job.advance(block.len() as u64)?;
            block.clear();
        }
        Ok(Stored { hash: hasher.finish(), size: member.size, text })
    };
    let hashed = files.par_iter().filter_map(|&(_, member, path)| match read(member) {
        Err(error) if error.spoils_one_file() => None,
        outcome => Some(outcome.and_then(|stored| Ok((RelPath::new(path)?, stored)))),
    });
    hashed.collect::<Result<Vec<_>>>().map(HashMap::from_iter)
}

/// Tells the store what `content/` holds. A member that was not read is taken for the head's file,
/// which its hash proves or disproves when it is.
fn list_content(store: &mut Store, head: &States, hashed: Option<&HashMap<RelPath, Stored>>) -> Result<()> {
    let mut files = Vec::new();
    for (index, _, name) in content_members(&store.zip).filter(|(_, member, _)| member.kind() == Kind::File) {
        let saved = head.get(name).map(|state| &state.entry);
        let path = saved.map_or_else(|| RelPath::new(name), |entry| Ok(entry.path.clone()))?;
        let found = hashed.and_then(|hashed| hashed.get(&path)).map(|stored| stored.hash);
        files.push((
            path,
            index,
            found.or(saved.and_then(|entry| entry.hash)),
            found.is_some() || hashed.is_none(),
        ));
    }
    store.sources.reserve(files.len());
    store.content.reserve(files.len());
    for (path, index, hash, readable) in files {
        // A good copy elsewhere beats a damaged member.
        if readable || hash.is_none_or(|hash| !store.has(&hash)) {
            store.add_content(path, index, hash);
        } else {
            store.content.insert(path, (index, hash));
        }
    }
    Ok(())
}
