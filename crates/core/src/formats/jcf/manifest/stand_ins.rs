//! Learns the true hashes of texts that a manifest lists without one, by applying the patches from
//! `content/` backwards.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::formats::container::Stored;
use crate::formats::jcf::contents::patch::{self, Unit};
use crate::formats::jcf::contents::{Edge, Source, Store};
use crate::formats::jcf::history::{Record, State, States};
use crate::model::{Digest, Job, RelPath, Result};

/// The size of a file whose state gives none, until its contents are found.
pub(super) const UNKNOWN_SIZE: u64 = u64::MAX;
const RECENT_TEXTS: usize = 256;

/// Made-up hashes, and what is known of the contents that they stand for.
#[derive(Default)]
pub(super) struct StandIns {
    /// The size that each must turn out to have.
    sizes: HashMap<Digest, Option<u64>>,
    true_hashes: HashMap<Digest, Digest>,
    /// The contents that are texts, by true hash or by stand-in.
    pub texts: HashSet<Digest>,
    /// The patches, oldest first, between true hashes or stand-ins.
    pub edges: Vec<Edge>,
}

impl StandIns {
    pub fn add(&mut self, version: usize, path: &RelPath, size: Option<u64>) -> Digest {
        let stand_in = Digest::of(format!("\0stand-in {version} {path}").as_bytes());
        self.sizes.insert(stand_in, size);
        stand_in
    }

    /// Notes a true hash. It does nothing if `name` is no stand-in.
    pub fn learn(&mut self, name: Digest, hash: Digest) {
        if self.sizes.contains_key(&name) {
            self.true_hashes.insert(name, hash);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.sizes.is_empty()
    }

    pub fn unknown_count(&self) -> usize {
        self.sizes.len() - self.true_hashes.len()
    }

    fn true_hash(&self, name: Digest) -> Option<Digest> {
        if self.sizes.contains_key(&name) { self.true_hashes.get(&name).copied() } else { Some(name) }
    }

    fn allows_size(&self, name: Digest, size: u64) -> bool {
        self.sizes.get(&name).copied().flatten().is_none_or(|expected| expected == size)
    }

    pub fn learn_from_content(&mut self, head: &States, content: &HashMap<RelPath, Stored>) {
        for (path, state) in head {
            if let (Some(name), Some(found)) = (state.entry.hash, content.get(path))
                && self.allows_size(name, found.size)
            {
                self.learn(name, found.hash);
            }
        }
    }

    /// Newest first, so that each patch's base is known by the time that it is reached.
    pub fn learn_from_patches(&mut self, store: &mut Store, job: &Job) -> Result<()> {
        let mut units = Unit::ALL;
        let mut recent: HashMap<Digest, Vec<u8>> = HashMap::default();
        for edge in self.edges.clone().into_iter().rev() {
            job.check()?;
            let Some(base) = self.true_hash(edge.base).filter(|base| store.has(base)) else { continue };
            if self.true_hash(edge.target).is_none() {
                let base_text = recent.remove(&base).map_or_else(|| store.text(base), Ok);
                let (Ok(base_text), Ok(patch)) = (base_text, store.read_patch(edge.member)) else { continue };
                let Some(text) = self.apply(&patch, &base_text, edge.target, &mut units) else { continue };
                let hash = Digest::of(&text);
                self.learn(edge.target, hash);
                if recent.len() < RECENT_TEXTS {
                    recent.insert(hash, text);
                }
            }
            if let Some(target) = self.true_hash(edge.target) {
                store.sources.entry(target).or_insert(Source::Derived(Arc::new(Edge {
                    target,
                    base,
                    ..edge
                })));
            }
        }
        Ok(())
    }

    fn apply(&self, patch: &[u8], base: &[u8], target: Digest, units: &mut [Unit]) -> Option<Vec<u8>> {
        for at in 0..units.len() {
            if let Some(text) = patch::apply(patch, base, units[at])
                && self.allows_size(target, text.len() as u64)
            {
                // One writer counts in one unit, so the one that last worked goes first.
                units[..=at].rotate_right(1);
                return Some(text);
            }
        }
        None
    }

    /// Of all texts, only the empty one is known by its size.
    pub fn learn_empty_texts(&mut self) {
        for (stand_in, size) in &self.sizes {
            if *size == Some(0) {
                self.true_hashes.entry(*stand_in).or_insert_with(|| Digest::of(&[]));
            }
        }
    }

    /// The patches whose both ends are known.
    pub fn true_edges(&self) -> Vec<Edge> {
        let true_edge = |edge: &Edge| {
            Some(Edge { target: self.true_hash(edge.target)?, base: self.true_hash(edge.base)?, ..*edge })
        };
        self.edges.iter().filter_map(true_edge).collect()
    }

    fn true_texts(&self, content: &HashMap<RelPath, Stored>) -> HashSet<Digest> {
        let mut texts: HashSet<Digest> = self.texts.iter().filter_map(|&name| self.true_hash(name)).collect();
        for found in content.values() {
            if found.text {
                texts.insert(found.hash);
            } else {
                texts.remove(&found.hash);
            }
        }
        texts
    }

    /// Replaces every stand-in by its true hash, or by none.
    pub fn replace_in(&self, records: &mut [Record], content: &HashMap<RelPath, Stored>, store: &Store) {
        let texts = self.true_texts(content);
        for record in records {
            for delta in &mut record.deltas {
                for state in delta.before.iter_mut().chain(&mut delta.after) {
                    self.replace_in_state(Arc::make_mut(state), &texts, store);
                }
            }
            record.deltas.retain(|delta| delta.before != delta.after);
        }
    }

    fn replace_in_state(&self, state: &mut State, texts: &HashSet<Digest>, store: &Store) {
        let hash = state.entry.hash.and_then(|name| self.true_hash(name));
        state.entry.hash = hash;
        state.text = hash.is_some_and(|hash| texts.contains(&hash));
        if state.entry.size == UNKNOWN_SIZE {
            state.entry.size = hash.and_then(|hash| store.whole(&hash)).map_or(0, |member| member.size);
        }
    }
}
