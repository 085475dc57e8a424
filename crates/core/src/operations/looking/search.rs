use foldhash::HashSet;
use rayon::prelude::*;
use regex::{Regex, RegexBuilder};
use serde::Serialize;

use crate::archive::Archive;
use crate::formats::text::decode_whole;
use crate::model::{Entry, Error, Job, RelPath, Result, Tree, Version, limits};

const MOST_HITS: usize = 500;
const EXCERPT_CHARS: usize = 160;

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
    /// The first matching line of a text.
    pub line: Option<u32>,
    /// What matched, with its surroundings.
    pub excerpt: String,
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
}

/// Finds messages, tags, names and on request text in all versions, ignoring case.
pub fn search(archive: &Archive, query: &str, in_text: bool, job: &Job) -> Result<Found> {
    let pattern = RegexBuilder::new(&regex::escape(query)).case_insensitive(true).build();
    let pattern = pattern
        .ok()
        .filter(|_| !query.is_empty())
        .ok_or_else(|| Error::invalid("give a few words to search for"))?;
    let (versions, newest) = (archive.versions(), archive.tree(None, job)?);
    let hit = |kind, version: &Version, path: Option<&RelPath>, line, excerpt: &str| Hit {
        kind,
        version: version.id.clone(),
        number: version.number,
        path: path.cloned(),
        deleted: path.is_some_and(|path| newest.get(path.as_str()).is_none()),
        line,
        excerpt: excerpt.into(),
    };
    let (mut hits, mut texts) = (Vec::new(), Vec::new());
    for version in versions.iter().rev() {
        let names = version.tags.iter().chain(&version.refs).map(|name| (HitKind::Tag, name));
        let matching =
            names.chain([(HitKind::Message, &version.message)]).filter(|(_, text)| pattern.is_match(text));
        hits.extend(matching.map(|(kind, text)| hit(kind, version, None, None, text)));
    }
    let (mut named, mut quoted) = (HashSet::default(), HashSet::default());
    let in_text = in_text && archive.holds().contents;
    job.begin("Searching", versions.len() as u64);
    for index in (0..versions.len()).rev() {
        job.advance(1)?;
        if hits.len() + texts.len() > MOST_HITS {
            break;
        }
        let files = last_seen_in(archive, index, job)?;
        let by_name = files
            .iter()
            .filter(|entry| pattern.is_match(entry.path.as_str()) && named.insert(entry.path.clone()));
        hits.extend(
            by_name.take(MOST_HITS + 1).map(|entry| {
                hit(HitKind::Name, &versions[index], Some(&entry.path), None, entry.path.as_str())
            }),
        );
        if in_text {
            let contents = archive.history().contents(index, job)?;
            let unquoted =
                files.par_iter().filter(|entry| !quoted.contains(&entry.path) && job.check().is_ok());
            let found: Vec<_> = unquoted
                .filter_map(|entry| Some((&entry.path, first_match(&contents, entry, &pattern)?)))
                .collect();
            for (path, (line, excerpt)) in found {
                quoted.insert(path.clone());
                texts.push(hit(HitKind::Text, &versions[index], Some(path), Some(line), &excerpt));
            }
        }
    }
    job.check()?;
    hits.extend(texts);
    let truncated = hits.len() > MOST_HITS;
    hits.truncate(MOST_HITS);
    Ok(Found { hits, truncated })
}

/// The files of a version that a child of it changes or drops; all of them where it has no child.
fn last_seen_in(archive: &Archive, index: usize, job: &Job) -> Result<Vec<Entry>> {
    let child =
        (index + 1..archive.history().count()).find(|&later| archive.history().parent(later) == Some(index));
    Ok(match child.filter(|_| Some(index) != archive.history().head()) {
        Some(child) => archive
            .history()
            .changes(child, job)?
            .into_iter()
            .filter_map(|change| change.old)
            .filter(Entry::is_file)
            .collect(),
        None => archive.tree_at(Some(index), job)?.files().cloned().collect(),
    })
}

fn first_match(contents: &Tree, entry: &Entry, pattern: &Regex) -> Option<(u32, String)> {
    let bytes = contents.read(Some(entry).filter(|entry| entry.size <= limits::TEXT_BYTES)?).ok()?;
    let (text, _) = decode_whole(&bytes)?;
    let (before, rest) = text.split_at(pattern.find(&text)?.start());
    let lead = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
    let lead = &lead[lead.char_indices().nth_back(EXCERPT_CHARS / 4).map_or(0, |(at, _)| at)..];
    let excerpt: String =
        lead.chars().chain(rest.chars()).take_while(|&c| c != '\n').take(EXCERPT_CHARS).collect();
    Some((before.matches('\n').count() as u32 + 1, excerpt.trim().into()))
}
