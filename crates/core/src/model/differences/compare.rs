//! The changes between two trees, with renames recognised.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use foldhash::HashMap;
use itertools::{EitherOrBoth, Itertools};
use rayon::prelude::*;

use crate::model::{Change, Digest, Entry, Job, Result, Tree};

/// Edited renames are sought among files up to this size, and up to this many on each side.
const SIMILAR_FILE_BYTES: u64 = 4 << 20;
const SIMILAR_FILES: usize = 3000;
/// A span found in more files than this is boilerplate, and says nothing of which one moved.
const COMMON_SPAN: usize = 40;

/// Lists what differs between two trees, sorted by path.
pub fn compare(old: &Tree, new: &Tree, job: &Job) -> Result<Vec<Change>> {
    let (old, new) = (old.hashed(job)?, new.hashed(job)?);
    let (mut pairs, mut gone, mut come) = (Vec::new(), Vec::new(), Vec::new());
    for pair in side_by_side(&old, &new) {
        match pair {
            (Some(before), None) if before.is_file() => gone.push(Some(before)),
            (None, Some(after)) if after.is_file() => come.push(Some(after)),
            (Some(before), Some(after)) if before.same_as(after) => {}
            other => pairs.push(other),
        }
    }
    for (from, to) in identical(&gone, &come) {
        pairs.push((gone[from].take(), come[to].take()));
    }
    for (from, to) in similar((&old, &gone), (&new, &come)) {
        if gone[from].is_some() && come[to].is_some() {
            pairs.push((gone[from].take(), come[to].take()));
        }
    }
    job.check()?;
    pairs.extend(
        gone.into_iter().map(|before| (before, None)).chain(come.into_iter().map(|after| (None, after))),
    );
    let mut changes: Vec<_> = pairs
        .into_iter()
        .filter_map(|(before, after)| Change::between(before.cloned(), after.cloned()))
        .collect();
    Change::tidy(&mut changes);
    Ok(changes)
}

/// Whether a user would see no difference. The files must have their hashes.
pub(crate) fn are_equal(one: &Tree, other: &Tree) -> bool {
    side_by_side(one, other).all(|(one, other)| one.zip(other).is_some_and(|(one, other)| one.same_as(other)))
}

/// Every path of either tree, in order, with its entry in each.
pub(crate) fn side_by_side<'a>(
    old: &'a Tree,
    new: &'a Tree,
) -> impl Iterator<Item = (Option<&'a Entry>, Option<&'a Entry>)> {
    let pairs = old.entries().iter().merge_join_by(new.entries(), |old, new| old.path.cmp(&new.path));
    pairs.map(EitherOrBoth::left_and_right)
}

fn present<'a>(entries: &[Option<&'a Entry>]) -> impl Iterator<Item = (usize, &'a Entry)> {
    entries.iter().enumerate().filter_map(|(at, entry)| Some((at, (*entry)?)))
}

/// Pairs files of equal contents, those of equal name first. Empty files need the name too.
fn identical(gone: &[Option<&Entry>], come: &[Option<&Entry>]) -> Vec<(usize, usize)> {
    let (mut gone, mut come, mut pairs) = (gone.to_vec(), come.to_vec(), Vec::new());
    for by_name in [true, false] {
        fn key(entry: &Entry, by_name: bool) -> Option<(Digest, &str)> {
            (by_name || entry.size > 0).then_some((entry.hash?, if by_name { entry.path.name() } else { "" }))
        }
        let mut waiting: HashMap<_, std::collections::VecDeque<usize>> = HashMap::default();
        for (from, key) in present(&gone).filter_map(|(from, entry)| Some((from, key(entry, by_name)?))) {
            waiting.entry(key).or_default().push_back(from);
        }
        for (to, slot) in come.iter_mut().enumerate() {
            if let Some(from) = slot.and_then(|entry| waiting.get_mut(&key(entry, by_name)?)?.pop_front()) {
                (gone[from], *slot) = (None, None);
                pairs.push((from, to));
            }
        }
    }
    pairs
}

/// Pairs of files that share at least half their bytes, best first.
fn similar(gone: (&Tree, &[Option<&Entry>]), come: (&Tree, &[Option<&Entry>])) -> Vec<(usize, usize)> {
    fn candidates<'a>(entries: &[Option<&'a Entry>]) -> Vec<(usize, &'a Entry)> {
        present(entries).filter(|(_, entry)| (1..=SIMILAR_FILE_BYTES).contains(&entry.size)).collect()
    }
    let (sources, targets) = (candidates(gone.1), candidates(come.1));
    let source_bytes: u64 = sources.iter().map(|(_, entry)| entry.size).sum();
    if sources.is_empty() || sources.len().max(targets.len()) > SIMILAR_FILES || source_bytes > 64 << 20 {
        return Vec::new();
    }
    let sizes = sources.iter().map(|(_, entry)| entry.size);
    let plausible = sizes.clone().min().unwrap_or(0) / 2..=sizes.max().unwrap_or(0) * 2;
    let mut holders: HashMap<u64, Vec<(usize, u64)>> = HashMap::default();
    for &(from, entry) in &sources {
        for (span, bytes) in spans(gone.0, entry) {
            holders.entry(span).or_default().push((from, bytes));
        }
    }
    let matches_of = |&(to, entry): &(usize, &Entry)| {
        let mut shared: HashMap<usize, u64> = HashMap::default();
        for (span, bytes) in spans(come.0, entry) {
            for &(from, theirs) in
                holders.get(&span).filter(|all| all.len() <= COMMON_SPAN).into_iter().flatten()
            {
                *shared.entry(from).or_default() += bytes.min(theirs);
            }
        }
        let scored = shared.into_iter().filter_map(|(from, bytes)| {
            let percent = bytes * 100 / gone.1[from]?.size.max(entry.size);
            (percent >= 50).then_some((Reverse(percent), from, to))
        });
        scored.collect::<Vec<_>>()
    };
    let targets = targets.par_iter().filter(|(_, entry)| plausible.contains(&entry.size));
    let mut scored: Vec<_> = targets.flat_map_iter(matches_of).collect();
    scored.sort_unstable();
    scored.into_iter().map(|(_, from, to)| (from, to)).collect()
}

/// How many bytes of a file lie in each distinct line; in words, where it has hardly any lines.
fn spans(tree: &Tree, entry: &Entry) -> HashMap<u64, u64> {
    let bytes = tree.read(entry).unwrap_or_default();
    let by_words = memchr::memchr_iter(b'\n', &bytes).nth(2).is_none();
    let hasher = foldhash::fast::FixedState::default();
    let mut spans = HashMap::default();
    let pieces = bytes.split_inclusive(|&byte| byte == b'\n' || (by_words && byte == b' '));
    for span in pieces.flat_map(|piece| piece.chunks(128)) {
        *spans.entry(hasher.hash_one(span.trim_ascii_end())).or_default() += span.len() as u64;
    }
    spans
}
