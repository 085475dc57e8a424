//! Tells how small an archive would be in format 3.0.0, by making the differences of a few of its files.

use std::io::{self, Read};

use rayon::prelude::*;

use super::chains::{Chains, Wanted};
use super::pieces::PieceMaker;
use crate::formats::container::Member;
use crate::formats::jcf::contents::missing;
use crate::formats::jcf::deltas::{chunks, document};
use crate::formats::jcf::history::Form;
use crate::formats::jcf::layout::{CHANGES, MANIFEST, Role};
use crate::formats::jcf::reading::Jcf;
use crate::model::{Entry, Job, Reader, Result};

/// Compacting is offered when it saves this much, and a third.
const WORTHWHILE_BYTES: u64 = 10_000_000;
const SAMPLES: u64 = 6;
/// Both headers of an entry, without its name.
const HEADER_BYTES: u64 = 94;

/// A blob that could become a difference.
struct Candidate<'a> {
    wanted: &'a Wanted,
    packed: u64,
}

fn footprint(member: &Member) -> u64 {
    member.packed + HEADER_BYTES + 2 * member.name.len() as u64
}

impl Jcf {
    /// About how large the archive would be with compact history, if that is worth offering.
    pub fn worthwhile_compact_size(&self, job: &Job) -> Result<Option<u64>> {
        let zip = &self.store.zip;
        let is_worthwhile =
            |size: u64| zip.length.saturating_sub(size) >= WORTHWHILE_BYTES.max(zip.length / 3);
        let mut size = self.size_without_blobs();
        if self.history.form() == Form::Packed || !self.store.encrypted.is_empty() || !is_worthwhile(size) {
            return Ok(None);
        }
        let in_content = self.head.values().filter_map(|state| state.entry.hash);
        let wanted =
            Chains::new(&[], in_content).plan(&self.history, &self.head, |hash| self.store.has(hash));
        let mut candidates = Vec::new();
        for wanted in &wanted {
            let Some(blob) = wanted.file.hash.and_then(|hash| self.store.whole(&hash)) else { continue };
            if wanted.base.is_some() {
                candidates.push(Candidate { wanted, packed: blob.packed });
            } else {
                size += blob.packed;
            }
        }
        if is_worthwhile(size) {
            size += self.size_as_differences(&candidates, job)?;
        }
        Ok(is_worthwhile(size).then_some(size))
    }

    /// Patches shrink a little. The two lists of versions take about what the one list of changes does.
    fn size_without_blobs(&self) -> u64 {
        let zip = &self.store.zip;
        let list = zip.find(CHANGES).or_else(|| zip.find(MANIFEST).filter(|_| self.history.compact));
        let mut size = list.map_or(100 * self.history.all_states().count() as u64, |list| list.packed);
        for member in &zip.members {
            size += match Role::of(&member.name) {
                Role::Content | Role::Unknown => footprint(member),
                Role::Delta => member.packed / 4 * 3,
                _ => 0,
            };
        }
        size
    }

    /// The samples lie evenly among the candidates' bytes, so each stands for the same share of them.
    fn size_as_differences(&self, candidates: &[Candidate<'_>], job: &Job) -> Result<u64> {
        let total: u64 = candidates.iter().map(|candidate| candidate.packed).sum();
        let share = total / SAMPLES;
        let (mut sampled, mut passed) = (Vec::new(), 0);
        for candidate in candidates {
            let bytes = passed..passed + candidate.packed;
            let hits = (0..SAMPLES).filter(|sample| bytes.contains(&(sample * share + share / 2))).count();
            sampled.extend((hits > 0).then_some((candidate, hits as f64 * share as f64)));
            passed = bytes.end;
        }
        let sizes = sampled.into_par_iter().map(|(candidate, stands_for)| match self.ratio(candidate, job) {
            Err(error) if error.spoils_one_file() => Ok(stands_for as u64),
            ratio => Ok((ratio?.min(1.0) * stands_for) as u64),
        });
        sizes.sum()
    }

    /// A difference's length against its blob's. Of a large file, only the start is tried.
    fn ratio(&self, candidate: &Candidate<'_>, job: &Job) -> Result<f64> {
        let (file, packed) = (&candidate.wanted.file, candidate.packed as f64);
        let base = candidate.wanted.base.as_ref().ok_or_else(missing)?;
        if file.size.max(base.size) <= document::DOCUMENT_BYTES {
            let open = |hash| self.store.stream(hash);
            let made = PieceMaker { open: &open, job }.make(candidate.wanted, candidate.packed)?;
            return Ok(made.map_or(1.0, |made| made.piece.length as f64 / packed));
        }
        let length =
            chunks::write(&|| self.start_of(base), &|| self.start_of(file), u64::MAX, &mut io::sink(), job)?;
        let tried = file.size.min(document::DOCUMENT_BYTES) as f64 / file.size as f64;
        Ok(length.map_or(1.0, |length| length as f64 / (packed * tried)))
    }

    fn start_of(&self, file: &Entry) -> Result<Reader<'_>> {
        Ok(Box::new(self.store.stream(file.hash.ok_or_else(missing)?)?.take(document::DOCUMENT_BYTES)))
    }
}
