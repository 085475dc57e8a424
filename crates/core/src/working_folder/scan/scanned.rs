//! A folder as it was found, from which whatever cannot be read is taken out and named.

use std::cmp::Reverse;
use std::fs;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::contents::{FolderContents, WhenChanged};
use super::hash_cache::HashCache;
use super::owners::Owners;
use super::walk::{Listing, Walker};
use crate::disk::folder_of;
use crate::model::{
    Digest, Entry, Error, ErrorCode, Hasher, IoContext, Job, RelPath, Result, SkipReason, Skipped, Tree,
};
use crate::working_folder::own_files::OwnFiles;
use crate::working_folder::rules::{Filter, Rules};

/// A file written this shortly before a scan may be gone before it is packed, so it is held in memory.
const RESTLESS_FOR: Duration = Duration::from_secs(10);
const SNAPSHOT_BYTES: u64 = 4 << 20;
const ALL_SNAPSHOTS_BYTES: u64 = 64 << 20;

pub(crate) struct ScanOptions<'a> {
    pub filter: &'a Filter,
    pub own_files: &'a OwnFiles,
    pub data_folder: &'a Path,
    /// Whether the names and hashes of its files must be written nowhere.
    pub is_private: bool,
    pub when_changed: WhenChanged,
}

/// A folder, or a single file.
pub(crate) struct Scan {
    /// Files that have not been touched since they were last read have their hash.
    pub tree: Tree,
    pub skipped: Vec<Skipped>,
    pub rules: Rules,
    contents: Arc<FolderContents>,
    cache: HashCache,
    started: SystemTime,
}

impl Scan {
    /// `source` is a real path.
    pub fn of(source: &Path, options: &ScanOptions<'_>, job: &Job) -> Result<Self> {
        let started = SystemTime::now();
        let metadata = fs::metadata(source).at(source)?;
        let root = if metadata.is_dir() { source } else { folder_of(source) };
        let cache = HashCache::load(options.data_folder, source, options.is_private);
        let rules = Rules::new(root, options.filter, job)?;
        let own_files = options.own_files;
        let walker =
            Walker { root, rules: &rules, own_files, known: cache.known(), owners: Owners::default(), job };
        let found = if metadata.is_dir() { walker.walk()? } else { one_file(source, &metadata, &walker)? };
        drop(walker);

        let mut contents = FolderContents {
            root: root.to_owned(),
            stamps: found.stamps.into_iter().collect(),
            snapshots: HashMap::default(),
            when_changed: options.when_changed,
            job: job.clone(),
        };
        let mut entries = found.entries;
        if options.when_changed == WhenChanged::Warn {
            contents.snapshots = snapshot_restless_files(&mut entries, &contents, started);
        }
        let contents = Arc::new(contents);
        let mut tree = Tree::new(entries, contents.clone()).at(source)?;
        if !options.filter.include.is_empty() && metadata.is_dir() {
            tree = tree.filtered(|entry| rules.includes(entry));
        }
        Ok(Self { tree, skipped: found.skipped, rules, contents, cache, started })
    }

    /// The real folder that the tree's paths start from.
    pub fn root(&self) -> &Path {
        &self.contents.root
    }

    /// Whether the entry at `path` is still the one that the scan saw.
    pub fn is_untouched(&self, path: &RelPath) -> bool {
        self.contents.is_untouched(path)
    }

    /// Gives every file its hash. It reads those that have none, and those that are `doubted`: an
    /// edit through a memory map may leave a file's stamp as it was.
    pub fn hash_files(&mut self, doubted: impl Fn(&Entry) -> bool, job: &Job) -> Result<()> {
        let unknown: Vec<&Entry> =
            self.tree.files().filter(|file| file.hash.is_none() || doubted(file)).collect();
        job.begin("Reading", unknown.iter().map(|file| file.size).fold(0, u64::saturating_add));
        let outcomes: Vec<_> =
            unknown.par_iter().map(|file| (file.path.clone(), self.tree.hash_of(file, job))).collect();
        let (mut hashes, mut failures) = (HashMap::default(), Vec::new());
        for (path, outcome) in outcomes {
            match outcome {
                Ok(size_and_hash) => drop(hashes.insert(path, size_and_hash)),
                Err(error) => failures.push((path, error)),
            }
        }
        self.leave_out(failures)?;
        if !hashes.is_empty() {
            self.tree = std::mem::take(&mut self.tree).mapped(|entry| {
                if let Some(&(size, hash)) = hashes.get(&entry.path) {
                    (entry.size, entry.hash) = (size, Some(hash));
                }
            });
        }
        self.remember(&self.tree);
        Ok(())
    }

    /// A file's size and hash as it is on the disk now, even if the scan holds a snapshot of it.
    pub fn read_again(&self, file: &Entry, job: &Job) -> Result<(u64, Digest)> {
        let mut hasher = Hasher::default();
        let size = std::io::copy(&mut self.contents.open_on_disk(file)?, &mut hasher)?;
        job.advance(size)?;
        Ok((size, hasher.finish()))
    }

    /// Finds most unreadable files at little cost, by their first byte.
    pub fn try_each_file(&mut self) -> Result<()> {
        let first_byte = |file: &Entry| -> Result<usize> { Ok(self.tree.open(file)?.read(&mut [0])?) };
        let files: Vec<&Entry> = self.tree.files().collect();
        let failures = files.par_iter().filter_map(|file| Some((file.path.clone(), first_byte(file).err()?)));
        let failures = failures.collect();
        self.leave_out(failures)
    }

    fn leave_out(&mut self, failures: Vec<(RelPath, Error)>) -> Result<()> {
        let mut unreadable = HashSet::default();
        for (path, error) in failures {
            let may_settle = self.contents.when_changed == WhenChanged::Fail && !self.is_untouched(&path);
            if error.code() != ErrorCode::SourceChanged || may_settle {
                return Err(error);
            }
            self.skipped.push(Skipped::new(&path, SkipReason::Unreadable, error.message()));
            unreadable.insert(path);
        }
        if !unreadable.is_empty() {
            self.tree = self.tree.filtered(|entry| !unreadable.contains(&entry.path));
        }
        Ok(())
    }

    /// Keeps the hashes that were learnt by reading this scan's files.
    pub fn remember(&self, hashed: &Tree) {
        let files = hashed
            .files()
            .filter_map(|entry| Some((&entry.path, self.contents.stamps.get(&entry.path)?, entry.hash?)));
        self.cache.save(files.filter(|(_, stamp, _)| stamp.is_settled(self.started)));
    }

    /// Tells whether the scan before this one saw these very contents at an entry's path.
    pub fn seen_last_time(&self) -> impl Fn(&Entry) -> bool {
        let known = self.cache.known();
        move |entry| entry.hash.is_some() && known.last_hash(&entry.path) == entry.hash
    }
}

fn one_file(file: &Path, metadata: &fs::Metadata, walker: &Walker<'_>) -> Result<Listing> {
    if !metadata.is_file() {
        return Err(Error::invalid("is neither a folder nor a file").at(file));
    }
    let Some(name) = file.file_name().and_then(|name| name.to_str()) else {
        return Err(Error::invalid("its name is not UTF-8, so no format can hold it").at(file));
    };
    let mut listing = Listing::default();
    walker.add(RelPath::new(name)?, metadata, &mut listing);
    Ok(listing)
}

/// The newest first, since they are the likeliest to go. One that fails here is found out later.
fn snapshot_restless_files(
    entries: &mut [Entry],
    contents: &FolderContents,
    started: SystemTime,
) -> HashMap<RelPath, Vec<u8>> {
    let is_recent = |entry: &Entry| entry.modified().is_some_and(|time| time > started - RESTLESS_FOR);
    let is_small_file = |entry: &Entry| entry.is_file() && entry.size <= SNAPSHOT_BYTES;
    let mut restless: Vec<_> =
        entries.iter_mut().filter(|entry| is_small_file(entry) && is_recent(entry)).collect();
    restless.sort_by_key(|entry| Reverse(entry.modified));
    let (mut snapshots, mut total) = (HashMap::default(), 0);
    for entry in restless {
        total += entry.size;
        if total > ALL_SNAPSHOTS_BYTES {
            break;
        }
        let mut bytes = Vec::new();
        if contents.open_on_disk(entry).is_ok_and(|mut file| file.read_to_end(&mut bytes).is_ok()) {
            entry.size = bytes.len() as u64;
            entry.hash = None;
            snapshots.insert(entry.path.clone(), bytes);
        }
    }
    snapshots
}
