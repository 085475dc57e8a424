use std::io::{self, Read};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::spelling::as_typed;
use super::{Digest, Entry, Error, ErrorCode, Hasher, IoContext, Job, Kind, RelPath, Result, limits};

pub(crate) type Reader<'a> = Box<dyn Read + 'a>;

/// Where a tree's bytes come from.
pub(crate) trait Contents: Send + Sync {
    /// Streams one file. The reader fails, at the latest at its end, rather than give wrong bytes.
    fn open(&self, entry: &Entry) -> Result<Reader<'_>>;

    /// The base64 of a file's gzip, where it is kept that way and need not be compressed again.
    fn gzip_base64(&self, _: &Entry) -> Option<&str> {
        None
    }
}

/// The contents of a listing, which has none.
pub(crate) struct NoContents;

impl Contents for NoContents {
    fn open(&self, _: &Entry) -> Result<Reader<'_>> {
        Err(Error::new(ErrorCode::Unsupported, "this archive is a listing, and holds no contents"))
    }
}

/// Contents drawn from other trees, under any path.
struct Borrowed(HashMap<RelPath, (Arc<dyn Contents>, Entry)>);

impl Contents for Borrowed {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let (contents, original) =
            self.0.get(&entry.path).ok_or_else(|| io::Error::from(io::ErrorKind::NotFound))?;
        contents.open(original)
    }
}

/// The entries of a folder at one moment, and a way to read each file.
#[derive(Clone)]
pub struct Tree {
    entries: Arc<Vec<Entry>>,
    contents: Arc<dyn Contents>,
}

/// The tree with nothing in it.
impl Default for Tree {
    fn default() -> Self {
        Self::empty()
    }
}

/// Appends the folders that the entries' paths pass through and that are not listed.
pub(crate) fn add_implied_folders(entries: &mut Vec<Entry>) -> Result<()> {
    let mut folders: HashSet<RelPath> =
        entries.iter().filter(|entry| entry.is_directory()).map(|entry| entry.path.clone()).collect();
    let (mut next, mut spent) = (0, 0);
    while let Some(entry) = entries.get(next) {
        next += 1;
        if entry.path.ancestors().next().is_some_and(|parent| !folders.contains(parent))
            && let Some(parent) = entry.path.parent()
        {
            count_implied_folder(&mut spent, &parent)?;
            folders.insert(parent.clone());
            entries.push(Entry::new(parent, Kind::Directory));
        }
        if entries.len() > limits::ENTRIES {
            return Err(Error::new(
                ErrorCode::TooLarge,
                format!("has more than {} entries", limits::ENTRIES),
            ));
        }
    }
    Ok(())
}

/// One deep path implies hundreds of folders, each with nearly as long a path.
pub(crate) fn count_implied_folder(spent: &mut usize, folder: &RelPath) -> Result<()> {
    *spent += size_of::<Entry>() + folder.as_str().len();
    match *spent > limits::IMPLIED_FOLDER_BYTES {
        true => Err(Error::new(ErrorCode::TooLarge, "has too many deeply nested folders")),
        false => Ok(()),
    }
}

impl Tree {
    /// Sorts entries and adds missing parents; refuses a repeated path, or one below a file or link.
    pub(crate) fn new(mut entries: Vec<Entry>, contents: Arc<dyn Contents>) -> Result<Self> {
        add_implied_folders(&mut entries)?;
        entries.sort_by(|a, b| a.path.cmp(&b.path));
        entries.dedup_by(|a, b| a.path == b.path && a.is_directory() && b.is_directory());
        if let Some([first, second]) = entries.array_windows().find(|[a, b]| a.path == b.path) {
            let fault = match first.is_directory() || second.is_directory() {
                true => "is listed both as a folder and as a file or link",
                false => "is listed twice",
            };
            return Err(Error::damaged(format!("“{}” {fault}", first.path)));
        }
        Ok(Self { entries: Arc::new(entries), contents })
    }

    pub(crate) fn empty() -> Self {
        Self::without_entries(Arc::new(NoContents))
    }

    /// Empty folders, of which nothing more is known.
    pub(crate) fn of_folders(paths: impl Iterator<Item = RelPath>) -> Result<Self> {
        Self::new(paths.map(|path| Entry::new(path, Kind::Directory)).collect(), Arc::new(NoContents))
    }

    /// The entries alone, so that comparing them reads nothing.
    pub(crate) fn as_listing(&self) -> Self {
        Self { contents: Arc::new(NoContents), ..self.clone().mapped(|entry| entry.hash = None) }
    }

    /// A way to read entries that belong to no one tree.
    pub(crate) fn without_entries(contents: Arc<dyn Contents>) -> Self {
        Self { entries: Arc::default(), contents }
    }

    /// Builds a tree from entries of other trees, each placed at the given path.
    pub(crate) fn assemble<'a>(
        parts: impl IntoIterator<Item = (RelPath, &'a Tree, &'a Entry)>,
    ) -> Result<Self> {
        let (mut entries, mut sources) = (Vec::new(), HashMap::default());
        for (path, tree, entry) in parts {
            if entry.is_file() {
                sources.insert(path.clone(), (tree.contents.clone(), entry.clone()));
            }
            entries.push(Entry { path, ..entry.clone() });
        }
        Self::new(entries, Arc::new(Borrowed(sources)))
    }

    /// Every entry, sorted by path, so that a folder comes before what is in it.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entry at a path.
    pub fn get(&self, path: &str) -> Option<&Entry> {
        let at = self.entries.binary_search_by(|entry| entry.path.as_str().cmp(path)).ok()?;
        self.entries.get(at)
    }

    /// The entry that a person means by a path, which they may have typed in another Unicode form.
    pub fn find(&self, typed: &RelPath) -> Option<&Entry> {
        let meant = as_typed(typed.as_str());
        let by_looks = || self.entries.iter().find(|entry| as_typed(entry.path.as_str()) == meant);
        self.get(typed.as_str()).or_else(by_looks)
    }

    /// A typed path as this tree spells it, or as much of it as the tree has.
    pub(crate) fn spelling_of(&self, typed: &RelPath) -> RelPath {
        if let Some(entry) = self.find(typed) {
            return entry.path.clone();
        }
        let parent = typed.parent().map(|parent| self.spelling_of(&parent));
        RelPath::under(parent.as_ref(), typed.name()).unwrap_or_else(|_| typed.clone())
    }

    /// Typed paths as this tree spells them. It must have every one.
    pub(crate) fn require_all(&self, typed: &[RelPath]) -> Result<Vec<RelPath>> {
        typed.iter().map(|path| Ok(self.require(path)?.path.clone())).collect()
    }

    /// Streams a file. Its bytes are proved right only once the reader has reached its end.
    pub fn open(&self, entry: &Entry) -> Result<Box<dyn Read + '_>> {
        match entry.kind {
            Kind::File => self.contents.open(entry),
            _ => Err(Error::invalid("is not a file")),
        }
        .at(entry.path.as_str())
    }

    pub(crate) fn gzip_base64(&self, entry: &Entry) -> Option<&str> {
        self.contents.gzip_base64(entry)
    }

    /// Reads a whole file of up to 256 MiB.
    pub fn read(&self, entry: &Entry) -> Result<Vec<u8>> {
        let too_large =
            || Error::new(ErrorCode::TooLarge, "is too large to hold in memory").at(entry.path.as_str());
        if entry.size > limits::WHOLE_FILE_BYTES {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(entry.size.min(limits::TEXT_BYTES) as usize + 1);
        self.open(entry)?
            .take(limits::WHOLE_FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .at(entry.path.as_str())?;
        if bytes.len() as u64 > limits::WHOLE_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
    }

    /// Streams a file into `out`, counting its bytes as progress.
    pub(crate) fn copy(&self, entry: &Entry, out: &mut dyn io::Write, job: &Job) -> Result<u64> {
        let mut reader = self.open(entry)?;
        let mut buffer = vec![0; entry.size.saturating_add(1).clamp(1 << 10, 256 << 10) as usize];
        let mut total = 0;
        loop {
            let count = reader.read(&mut buffer).at(entry.path.as_str())?;
            job.advance(count as u64)?;
            if count == 0 {
                return Ok(total);
            }
            out.write_all(&buffer[..count])?;
            total += count as u64;
        }
    }

    /// The entry at a path, and those in it.
    pub(crate) fn within(&self, path: &RelPath) -> impl Iterator<Item = &Entry> {
        let inside = format!("{path}/");
        let start = self.entries.partition_point(|entry| entry.path.as_str() < inside.as_str());
        let below =
            self.entries[start..].iter().take_while(move |entry| entry.path.as_str().starts_with(&inside));
        self.get(path.as_str()).into_iter().chain(below)
    }

    /// Whether one is a mere clone of the other.
    pub(crate) fn shares_entries_with(&self, other: &Tree) -> bool {
        Arc::ptr_eq(&self.entries, &other.entries)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.is_file())
    }

    pub(crate) fn total_bytes(&self) -> u64 {
        self.files().fold(0, |sum, entry| sum.saturating_add(entry.size))
    }

    pub(crate) fn require(&self, path: &RelPath) -> Result<&Entry> {
        self.find(path)
            .ok_or_else(|| Error::new(ErrorCode::NotFound, "is not in this version").at(path.as_str()))
    }

    /// The entries that pass, with the folders above them.
    pub(crate) fn filtered(&self, keep: impl Fn(&Entry) -> bool) -> Tree {
        let kept: Vec<bool> = self.entries.iter().map(keep).collect();
        let mut needed = HashSet::default();
        for (entry, _) in self.entries.iter().zip(&kept).filter(|(_, kept)| **kept) {
            entry.path.ancestors().all(|folder| needed.insert(folder));
        }
        let entries = self.entries.iter().zip(kept);
        let entries = entries.filter(|(entry, kept)| *kept || needed.contains(entry.path.as_str()));
        Tree {
            entries: Arc::new(entries.map(|(entry, _)| entry.clone()).collect()),
            contents: self.contents.clone(),
        }
    }

    /// The same paths, with other facts about them.
    pub(crate) fn mapped(mut self, change: impl FnMut(&mut Entry)) -> Tree {
        Arc::make_mut(&mut self.entries).iter_mut().for_each(change);
        self
    }

    /// The same entries, read through what `wrap` makes of their contents.
    pub(crate) fn read_through<C: Contents + 'static>(
        self,
        wrap: impl FnOnce(Arc<dyn Contents>) -> C,
    ) -> Tree {
        Tree { entries: self.entries, contents: Arc::new(wrap(self.contents)) }
    }

    /// The same tree with a hash on every file that can be read.
    pub(crate) fn hashed(&self, job: &Job) -> Result<Tree> {
        let unknown = |entry: &Entry| entry.is_file() && entry.hash.is_none();
        if !self.entries.iter().any(unknown) {
            return Ok(self.clone());
        }
        let total = self.entries.iter().filter(|entry| unknown(entry)).map(|entry| entry.size);
        job.begin("Reading", total.fold(0, u64::saturating_add));
        let mut entries = self.entries.to_vec();
        entries.par_iter_mut().filter(|entry| unknown(entry)).try_for_each(|entry| {
            match self.hash_of(entry, job) {
                Ok((size, hash)) => (entry.size, entry.hash) = (size, Some(hash)),
                Err(error) if error.spoils_one_file() => {}
                Err(error) => return Err(error),
            }
            Ok(())
        })?;
        Ok(Tree { entries: Arc::new(entries), contents: self.contents.clone() })
    }

    /// Reads a file to its end, for its true size and hash.
    pub(crate) fn hash_of(&self, entry: &Entry, job: &Job) -> Result<(u64, Digest)> {
        let mut hasher = Hasher::default();
        Ok((self.copy(entry, &mut hasher, job)?, hasher.finish()))
    }
}
