//! Finds messages, tags, names and text in all versions.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde::Serialize;

use super::search_text::{Match, Phrase};
use crate::archive::Archive;
use crate::model::{Entry, Job, RelPath, Result, SkipReason, Skipped, Tree, Version};

const MOST_HITS: usize = 500;
/// How many files are read side by side, between two reports of what is found.
const BATCH_FILES: usize = 32;

/// Where a search matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum HitKind {
    /// In a version's message.
    Message,
    /// In a tag or a ref.
    Tag,
    /// In a file's path.
    Name,
    /// In a file's text.
    Text,
}

/// One match. A file is given once, in the last version in which it matches.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Hit {
    /// Where it matched.
    pub kind: HitKind,
    /// The id of a version that has it.
    pub version: String,
    /// That version's number.
    pub number: u32,
    /// The file, for a name or a text.
    pub path: Option<RelPath>,
    /// Whether the newest version lacks that file.
    pub deleted: bool,
    /// The first matching line of a text that is not a document.
    pub line: Option<u32>,
    /// What matched, with its surroundings.
    pub excerpt: String,
    /// For a text, the numbers of all versions in which this file has it, rising.
    pub versions: Vec<u32>,
}

/// The result of a search.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Found {
    /// Messages and tags first, then names, then texts; each newest first.
    pub hits: Vec<Hit>,
    /// Whether there were more.
    pub truncated: bool,
    /// The files that could not be looked into, in one version or more.
    pub skipped: Vec<Skipped>,
}

/// Finds messages, tags, names and on request text in all versions, ignoring case.
pub fn search(archive: &Archive, query: &str, in_text: bool, job: &Job) -> Result<Found> {
    search_announced(archive, query, in_text, &mut |_| {}, job)
}

/// Like [`search`], and calls `announce` with what is found so far, each time before it reads more files.
pub fn search_announced(
    archive: &Archive,
    query: &str,
    in_text: bool,
    announce: &mut dyn FnMut(&Found),
    job: &Job,
) -> Result<Found> {
    let phrase = Phrase::new(query)?;
    let mut search = Search {
        archive,
        newest: archive.tree(None, job)?,
        files: Files::of(archive, job)?,
        found: Found { hits: Vec::new(), truncated: false, skipped: Vec::new() },
    };
    search.find_messages_and_names(&phrase);
    if in_text && archive.holds().contents {
        search.find_texts(&phrase, announce, job)?;
    }
    Ok(search.found)
}

/// One state of a file, and the last version that has it.
struct State {
    entry: Entry,
    last: usize,
}

/// Every state that any file had.
struct Files {
    /// The newest first.
    states: Vec<State>,
    /// For each version, the paths at which it differs from its parent.
    changed: Vec<HashSet<RelPath>>,
}

impl Files {
    fn of(archive: &Archive, job: &Job) -> Result<Self> {
        let history = archive.history();
        let count = history.count();
        let mut files = Self { states: Vec::new(), changed: vec![HashSet::default(); count] };
        // For each version, the files that its first child changes or drops.
        let mut ended: HashMap<usize, Vec<Entry>> = HashMap::default();
        job.begin("Searching", count as u64);
        for index in (0..count).rev() {
            job.advance(1)?;
            let entries = match ended.remove(&index).filter(|_| Some(index) != history.head()) {
                Some(entries) => entries,
                None => history.tree(index, job)?.files().cloned().collect(),
            };
            files.states.extend(entries.into_iter().map(|entry| State { entry, last: index }));
            if let Some(parent) = history.parent(index) {
                let changes = history.changes(index, job)?;
                files.changed[index] = changes.iter().map(|change| change.path.clone()).collect();
                let old = changes.into_iter().filter_map(|change| change.old);
                ended.insert(parent, old.filter(Entry::is_file).collect());
            }
        }
        Ok(files)
    }

    /// The numbers of the versions that have a state.
    fn numbers_with(&self, state: &State, archive: &Archive) -> Vec<u32> {
        let inherited_from = |&index: &usize| {
            archive.history().parent(index).filter(|_| !self.changed[index].contains(&state.entry.path))
        };
        let indices = std::iter::successors(Some(state.last), inherited_from);
        indices.map(|index| archive.versions()[index].number).collect()
    }
}

struct Search<'a> {
    archive: &'a Archive,
    newest: Tree,
    files: Files,
    found: Found,
}

impl Found {
    /// Gives its position, if there is room for it.
    fn add(&mut self, hit: Hit) -> Option<usize> {
        self.truncated |= self.hits.len() == MOST_HITS;
        if self.truncated {
            return None;
        }
        self.hits.push(hit);
        Some(self.hits.len() - 1)
    }
}

impl Hit {
    fn new(kind: HitKind, version: &Version, excerpt: &str) -> Self {
        Self {
            kind,
            version: version.id.clone(),
            number: version.number,
            path: None,
            deleted: false,
            line: None,
            excerpt: excerpt.into(),
            versions: Vec::new(),
        }
    }
}

impl Search<'_> {
    fn file_hit(&self, kind: HitKind, state: &State, excerpt: &str) -> Hit {
        let path = &state.entry.path;
        let hit = Hit::new(kind, &self.archive.versions()[state.last], excerpt);
        Hit { path: Some(path.clone()), deleted: self.newest.get(path.as_str()).is_none(), ..hit }
    }

    fn find_messages_and_names(&mut self, phrase: &Phrase) {
        for version in self.archive.versions().iter().rev() {
            for name in version.tags.iter().chain(&version.refs).filter(|name| phrase.exact.is_match(name)) {
                self.found.add(Hit::new(HitKind::Tag, version, name));
            }
            if phrase.exact.is_match(&version.message) {
                self.found.add(Hit::new(HitKind::Message, version, &version.message));
            }
        }
        let mut named = HashSet::default();
        for state in &self.files.states {
            let path = state.entry.path.as_str();
            if !self.found.truncated && phrase.exact.is_match(path) && named.insert(path) {
                self.found.add(self.file_hit(HitKind::Name, state, path));
            }
        }
    }

    fn find_texts(&mut self, phrase: &Phrase, announce: &mut dyn FnMut(&Found), job: &Job) -> Result<()> {
        let mut positions: HashMap<&RelPath, usize> = HashMap::default();
        let mut unread = HashSet::default();
        job.begin("Searching inside files", self.files.states.len() as u64);
        for batch in self.files.states.chunks(BATCH_FILES) {
            announce(&self.found);
            // With no room for more hits, only the older versions of those found are of interest.
            let is_wanted =
                |state: &&State| !self.found.truncated || positions.contains_key(&state.entry.path);
            let wanted: Vec<&State> = batch.iter().filter(is_wanted).collect();
            for (state, outcome) in wanted.iter().zip(look_into(self.archive, &wanted, phrase, job)?) {
                let path = &state.entry.path;
                match outcome {
                    Ok(Some(Match { line, excerpt })) => {
                        let hit = Hit { line, ..self.file_hit(HitKind::Text, state, &excerpt) };
                        let known = positions.get(path).copied();
                        let Some(position) = known.or_else(|| self.found.add(hit)) else { continue };
                        positions.insert(path, position);
                        let versions = &mut self.found.hits[position].versions;
                        versions.extend(self.files.numbers_with(state, self.archive));
                        versions.sort();
                        versions.dedup();
                    }
                    Err(error) if unread.insert(path) => {
                        self.found.skipped.push(Skipped::new(path, SkipReason::Unreadable, error.message()));
                    }
                    Ok(None) | Err(_) => {}
                }
            }
            job.advance(batch.len() as u64)?;
        }
        Ok(())
    }
}

fn look_into(
    archive: &Archive,
    states: &[&State],
    phrase: &Phrase,
    job: &Job,
) -> Result<Vec<Result<Option<Match>>>> {
    let mut trees: HashMap<usize, Tree> = HashMap::default();
    for run in states.chunk_by(|a, b| a.last == b.last) {
        trees.insert(run[0].last, archive.history().contents(run[0].last, job)?);
    }
    let look = |state: &&State| job.check().and_then(|()| phrase.find_in(&trees[&state.last], &state.entry));
    Ok(states.par_iter().map(look).collect())
}
