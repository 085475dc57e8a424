use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rayon::prelude::*;

use super::contents::{FolderContents, WhenChanged, unreadable};
use super::hash_cache::{HashCache, Known};
use super::owners::{Owners, special};
use crate::disk::{Stamp, folder_of, is_temporary, platform};
use crate::model::{Entry, Error, IoContext, Job, Kind, RelPath, Result, SkipReason, Skipped, Tree};
use crate::working_folder::filter::{Filter, Globs, IGNORE_FILES, IgnoreRules};

pub(crate) struct ScanOptions<'a> {
    pub filter: &'a Filter,
    /// Tells, from a folder's real path and a name in it, what is Sheaf's own and must not be saved.
    pub is_own: &'a (dyn Fn(&Path, &str) -> bool + Sync),
    pub data_folder: &'a Path,
    pub when_changed: WhenChanged,
}

/// A folder, or a single file, as it was found.
pub(crate) struct Scan {
    /// Files that have not been touched since they were last read have their hash.
    pub tree: Tree,
    pub skipped: Vec<Skipped>,
    contents: Arc<FolderContents>,
    cache: HashCache,
    started: SystemTime,
}

struct Walker<'a> {
    root: &'a Path,
    options: &'a ScanOptions<'a>,
    globs: Globs,
    known: Known<'a>,
    owners: Owners,
}

#[derive(Default)]
struct Listing {
    entries: Vec<(Entry, Stamp)>,
    skipped: Vec<Skipped>,
    folders: Vec<(Option<RelPath>, IgnoreRules)>,
}

impl Scan {
    pub fn of(source: &Path, options: &ScanOptions<'_>, job: &Job) -> Result<Self> {
        let started = SystemTime::now();
        let real = dunce::canonicalize(source).at(source)?;
        let metadata = fs::metadata(&real).at(source)?;
        let root = if metadata.is_dir() { &real } else { folder_of(&real) };
        let cache = HashCache::load(options.data_folder, &real);
        let walker = Walker {
            root,
            options,
            globs: options.filter.compile()?,
            known: cache.known(),
            owners: Owners::default(),
        };
        let mut found = Listing::default();
        if metadata.is_dir() {
            found.folders.push((None, IgnoreRules::default()));
        } else if metadata.is_file() {
            let name = real.file_name().and_then(|name| name.to_str());
            let name = name.ok_or_else(|| {
                Error::invalid("its name is not UTF-8, so no format can hold it").at(source)
            })?;
            walker.add(RelPath::new(name)?, &metadata, &mut found)?;
        } else {
            return Err(Error::invalid("is neither a folder nor a file").at(source));
        }
        job.begin("Looking through the folder", 0);
        while !found.folders.is_empty() {
            let level = std::mem::take(&mut found.folders);
            let listings = level
                .par_iter()
                .map(|(folder, rules)| job.advance(1).and_then(|()| walker.list(folder.as_ref(), rules)));
            for listing in listings.collect::<Result<Vec<_>>>()? {
                found.entries.extend(listing.entries);
                found.skipped.extend(listing.skipped);
                found.folders.extend(listing.folders);
            }
        }
        let stamps = found.entries.iter().map(|(entry, stamp)| (entry.path.clone(), *stamp)).collect();
        let contents = Arc::new(FolderContents {
            root: root.to_owned(),
            stamps,
            when_changed: options.when_changed,
            job: job.clone(),
        });
        let mut tree =
            Tree::new(found.entries.into_iter().map(|(entry, _)| entry).collect(), contents.clone())
                .at(source)?;
        if !options.filter.include.is_empty() && metadata.is_dir() {
            tree = tree.filtered(|entry| walker.globs.includes(entry));
        }
        found.skipped.sort();
        drop(walker);
        Ok(Self { tree, skipped: found.skipped, contents, cache, started })
    }

    /// The real folder that the tree's paths start from.
    pub fn root(&self) -> &PathBuf {
        &self.contents.root
    }

    /// Whether the entry at `path` is still the one that the scan saw.
    pub fn is_untouched(&self, path: &RelPath) -> bool {
        let found = path.on_disk(self.root()).symlink_metadata().ok().map(|metadata| Stamp::of(&metadata));
        found.is_some() && found.as_ref() == self.contents.stamps.get(path)
    }

    /// Keeps the hashes that were learnt by reading this scan's files.
    pub fn remember(&self, hashed: &Tree) {
        let files = hashed
            .files()
            .filter_map(|entry| Some((&entry.path, self.contents.stamps.get(&entry.path)?, entry.hash?)));
        self.cache.save(files.filter(|(_, stamp, _)| stamp.is_settled(self.started)));
    }
}

/// Something that vanishes between two calls was simply not there.
fn unless_gone<T>(outcome: io::Result<T>, path: impl Fn() -> PathBuf) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            Ok(None)
        }
        Err(error) => Err(unreadable(error, &path())),
    }
}

impl Walker<'_> {
    fn list(&self, folder: Option<&RelPath>, above: &IgnoreRules) -> Result<Listing> {
        let here = folder.map_or_else(|| self.root.to_owned(), |folder| folder.on_disk(self.root));
        let children = fs::read_dir(&here).and_then(|children| children.collect::<io::Result<Vec<_>>>());
        let children =
            unless_gone(children, || here.clone())?.ok_or_else(|| Error::changed_while_read().at(&here))?;
        let children: Vec<_> = children.into_iter().map(|child| (child.file_name(), child)).collect();
        let mut rules = above.clone();
        for wanted in IGNORE_FILES.iter().filter(|_| !self.options.filter.all) {
            if children
                .iter()
                .any(|(name, child)| name == wanted && child.file_type().is_ok_and(|kind| kind.is_file()))
            {
                let text = unless_gone(fs::read(here.join(wanted)), || here.join(wanted))?;
                rules = rules.with_file(folder, &text.unwrap_or_default());
            }
        }
        let mut listing = Listing::default();
        for (name, child) in children.iter().filter(|(name, _)| !is_temporary(name)) {
            let path = match RelPath::under(folder, &name.to_string_lossy()) {
                Ok(path) => path,
                Err(fault) => {
                    listing.skipped.push(Skipped::new(
                        child.path().display(),
                        SkipReason::BadName,
                        fault.message(),
                    ));
                    continue;
                }
            };
            let is_directory = child.file_type().is_ok_and(|kind| kind.is_dir());
            let by_rules = if self.options.filter.all { None } else { rules.refusal(&path, is_directory) };
            let (reason, detail) = if (self.options.is_own)(&here, path.name()) {
                (SkipReason::OwnFile, "Sheaf's own file".into())
            } else if let Some(detail) =
                by_rules.or_else(|| self.globs.refusal(&path, is_directory).map(String::from))
            {
                (SkipReason::Ignored, detail)
            } else if name.to_str().is_none() {
                (SkipReason::BadName, "its name is not UTF-8".into())
            } else {
                if let Some(metadata) = unless_gone(child.metadata(), || child.path())? {
                    listing.folders.extend(metadata.is_dir().then(|| (Some(path.clone()), rules.clone())));
                    self.add(path, &metadata, &mut listing)?;
                }
                continue;
            };
            listing.skipped.push(Skipped::new(path, reason, detail));
        }
        Ok(listing)
    }

    fn add(&self, path: RelPath, metadata: &Metadata, listing: &mut Listing) -> Result<()> {
        let stamp = Stamp::of(metadata);
        let mut entry = Entry::new(path, Kind::Other);
        entry.mode = platform::mode_of(metadata);
        entry.modified = jiff::Timestamp::from_nanosecond(stamp.modified).ok();
        entry.owner = self.owners.of(metadata);
        if metadata.is_file() {
            (entry.kind, entry.size, entry.hash) =
                (Kind::File, stamp.size, self.known.hash(&entry.path, &stamp));
        } else if metadata.is_dir() {
            entry.kind = Kind::Directory;
        } else if metadata.is_symlink() {
            let link = entry.path.on_disk(self.root);
            let Some(target) = unless_gone(fs::read_link(&link), || link.clone())? else { return Ok(()) };
            let Some(target) = target.to_str() else {
                listing.skipped.push(Skipped::new(
                    entry.path,
                    SkipReason::BadName,
                    "a link whose target is not UTF-8",
                ));
                return Ok(());
            };
            entry.kind = Kind::Symlink;
            entry.target = Some(if cfg!(windows) { target.replace('\\', "/") } else { target.into() });
        } else {
            entry.special = special(metadata);
        }
        listing.entries.push((entry, stamp));
        Ok(())
    }
}
