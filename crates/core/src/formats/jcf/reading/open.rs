//! An open JCF, read by its index or the long way.

use std::sync::Arc;

use super::content_folder::{HashedContent, hash_content, list_content, unsaved_content};
use super::directory::correct_directory;
use crate::formats::container::{Member, ZipReader};
use crate::formats::jcf::contents::{Store, named_edges};
use crate::formats::jcf::history::{Form, History, States};
use crate::formats::jcf::layout::{AWAITED, CHANGES, MANIFEST, STORE_MANIFEST};
use crate::formats::jcf::manifest::identify::Identifier;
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
    /// What the archive's bytes came to when they were last known to be good.
    pub seal: Option<u32>,
    /// The entries that are read otherwise than the ZIP's directory says.
    pub misdescribed: Vec<String>,
    /// Whether its entries were sought and proved one by one, for a repair.
    pub is_salvaged: bool,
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

    fn read(mut zip: ZipReader, job: &Job) -> Result<Self> {
        let mut index = Index::read(&zip);
        let is_as_written = index.as_ref().is_some_and(|index| index.vouches_for_directory(&zip));
        let mut misdescribed = Vec::new();
        if !is_as_written {
            misdescribed = correct_directory(&mut zip, job)?;
            index = index.or_else(|| Index::read(&zip));
        }
        if let Some(name) = misdescribed.first() {
            job.warn(format!(
                "the archive's ZIP headers are damaged at {name}; the next save puts them right"
            ));
        }
        let index = index.filter(|index| index.is_current(&zip));
        let mut jcf = Self::read_history(zip, index.as_ref(), job)?;
        jcf.seal = index.and_then(|index| index.seal).filter(|_| is_as_written);
        jcf.misdescribed = misdescribed;
        Ok(jcf)
    }

    fn read_history(zip: ZipReader, index: Option<&Index>, job: &Job) -> Result<Self> {
        // A compact archive has its manifest twice.
        for name in [MANIFEST, CHANGES] {
            if let (Some(index), Some(member)) = (index, zip.find(name))
                && index.changes.describes(Some(member))
                && let Some(history) = read_indexed(&zip, member, index, job)
            {
                let mut jcf = Self::from_index(zip, index, history, job)?;
                jcf.indexed_changes = Some(name);
                return Ok(jcf);
            }
        }
        let manifest = manifest_member(&zip)?.clone();
        Self::from_manifest(zip, &manifest, job)
    }

    fn from_index(zip: ZipReader, index: &Index, history: History, job: &Job) -> Result<Self> {
        let head = history.states(history.head);
        let content = if index.vouches_for_content(&zip) { None } else { Some(hash_content(&zip, job)?) };
        let mut store = Store::new(zip);
        list_content(&mut store, &head, content.as_ref())?;
        store.add_edges(&named_edges(&history, &store.zip));
        let mut jcf = Self::new(history, head, store);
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
        let mut doubts = 0;
        if history.compact {
            store.add_edges(&named_edges(&history, zip));
        } else {
            doubts = identifier.identify(&mut history, content, &mut store, job)?;
        }
        // The list of changes is the copy of a compact manifest, or the cache beside a full one.
        if manifest.name == CHANGES && history.form() == Form::Changes {
            let index = Index::read(zip);
            history.compact = index.as_ref().is_some_and(|index| index.manifest.is_none());
            history.format_version =
                index.and_then(|index| index.format_version).unwrap_or(history.format_version);
        }
        let head = history.states(history.head);
        Ok(Attempt { jcf: Self::new(history, head, store), doubts })
    }

    /// An archive with no manifest: all of `content/` is unsaved.
    pub fn without_history(zip: ZipReader, job: &Job) -> Result<Self> {
        let content = hash_content(&zip, job)?;
        let mut store = Store::new(zip);
        list_content(&mut store, &States::new(), Some(&content))?;
        let mut jcf = Self::new(History::default(), States::new(), store);
        jcf.unsaved = unsaved_content(&jcf.store, &jcf.head)?;
        Ok(jcf)
    }

    fn new(history: History, head: States, store: Store) -> Self {
        Self {
            history,
            store: Arc::new(store),
            unsaved: None,
            head,
            seal: None,
            misdescribed: Vec::new(),
            is_salvaged: false,
            indexed_changes: None,
            checksum_fails: false,
        }
    }

    /// The files that a repair left out, if the versions that had them are still here.
    pub fn awaited(&self, job: &Job) -> Option<History> {
        let zip = &self.store.zip;
        let awaited = parse::parse(zip, zip.find(AWAITED)?, &mut Identifier::default(), job).ok()?;
        self.history.has_versions_of(&awaited).then_some(awaited)
    }

    /// Every save writes the manifest anew, so extending such an archive would save nothing.
    pub fn is_mostly_manifest(&self) -> bool {
        let zip = &self.store.zip;
        zip.find(MANIFEST).is_some_and(|manifest| manifest.packed > zip.length / 2)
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

/// The history from the list of changes in `member`, with the parts that a save can copy.
fn read_indexed(zip: &ZipReader, member: &Member, index: &Index, job: &Job) -> Option<History> {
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
