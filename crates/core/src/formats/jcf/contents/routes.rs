//! Works out by which patches and pieces contents are reached, and finds a way round damage.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::store::{Edge, PiecePlace, Source, Spare, Store};
use crate::formats::container::ZipReader;
use crate::formats::jcf::history::{History, NamedPatch};
use crate::formats::jcf::layout::{Role, pack_name};
use crate::model::{Digest, Entry, ErrorCode, Job, Result, Tree};

/// The patches and pieces that a history in Sheaf's own form names.
pub(crate) fn named_edges(history: &History, zip: &ZipReader) -> Vec<Edge> {
    let mut members: HashMap<&str, usize> = HashMap::default();
    for (index, member) in zip.members.iter().enumerate() {
        if matches!(Role::of(&member.name), Role::Delta | Role::Pack) {
            members.insert(&member.name, index);
        }
    }
    let mut edges = Vec::new();
    for NamedPatch { name, target, base } in history.patches() {
        edges.extend(members.get(name.as_str()).map(|&member| Edge::patch(target, base, member)));
    }
    for pack in &history.packs {
        let Some(&member) = members.get(pack_name(pack.number).as_str()) else { continue };
        for (offset, piece) in pack.placed() {
            let place = PiecePlace { encoding: piece.encoding, offset, length: piece.length };
            edges.push(Edge { target: piece.contents, base: piece.base, member, piece: Some(place) });
        }
    }
    edges
}

impl Store {
    /// Adds what the edges lead to, each by its shortest chain.
    pub fn add_edges(&mut self, edges: &[Edge]) {
        self.edges.extend(edges);
        self.follow_edges();
    }

    fn follow_edges(&mut self) {
        let mut by_base: HashMap<Digest, Vec<Edge>> = HashMap::default();
        for edge in &self.edges {
            by_base.entry(edge.base).or_default().push(*edge);
        }
        let mut reached: VecDeque<Digest> = by_base.keys().copied().filter(|base| self.has(base)).collect();
        while let Some(base) = reached.pop_front() {
            for edge in by_base.remove(&base).unwrap_or_default() {
                if !self.has(&edge.target) && self.try_edge(edge) {
                    reached.push_back(edge.target);
                }
            }
        }
    }

    /// Takes an edge as the source of its target. Most pieces of a damaged pack are good, so each is tried.
    fn try_edge(&mut self, edge: Edge) -> bool {
        self.sources.insert(edge.target, Source::Derived(Arc::new(edge)));
        if !self.damaged.contains(&edge.member) {
            return true;
        }
        if let Some(piece) = edge.piece {
            let read =
                self.stream(edge.target).and_then(|mut bytes| Ok(io::copy(&mut bytes, &mut io::sink())?));
            // A failure of the disk says nothing against the piece.
            if !read.is_err_and(|error| error.spoils_one_file()) {
                return true;
            }
            self.broken_pieces.insert((edge.member, piece.offset));
        }
        self.sources.remove(&edge.target);
        false
    }

    /// Every member that holds any of these contents, or lies on any way to them.
    pub fn members_behind(&self, mut contents: HashSet<Digest>) -> Vec<usize> {
        let mut by_target: HashMap<Digest, Vec<&Edge>> = HashMap::default();
        for edge in &self.edges {
            by_target.entry(edge.target).or_default().push(edge);
        }
        let (mut members, mut next) = (Vec::new(), Vec::from_iter(contents.iter().copied()));
        while let Some(hash) = next.pop() {
            members.extend(self.whole_index(&hash));
            for edge in by_target.remove(&hash).unwrap_or_default() {
                members.push(edge.member);
                next.extend(contents.insert(edge.base).then_some(edge.base));
            }
        }
        let twins =
            self.content.values().filter(|file| file.hash.is_some_and(|hash| contents.contains(&hash)));
        members.extend(twins.map(|file| file.member));
        members
    }

    /// The same store on a corrected `zip`, in which twins stand in for the `damaged` members.
    pub fn without(&self, zip: ZipReader, mut damaged: HashSet<usize>) -> Self {
        damaged.extend(&self.damaged);
        let mut store = Self::new(zip);
        store
            .sources
            .retain(|_, source| !matches!(source, Source::Whole(member) if damaged.contains(member)));
        store.sources.insert(Digest::of(&[]), Source::Empty);
        for file in self.content.values().filter(|file| !damaged.contains(&file.member)) {
            store.sources.extend(file.hash.map(|hash| (hash, Source::Whole(file.member))));
        }
        for (hash, source) in self.sources.iter().filter(|(_, source)| matches!(source, Source::Spare(_))) {
            store.sources.insert(*hash, source.clone());
        }
        store.content.clone_from(&self.content);
        store.damaged = damaged;
        store.add_edges(&self.edges);
        store
    }

    /// Looks in `trees` for those of the `wanted` files that are missing, and gives the ones that it found.
    pub fn add_spares<'e>(
        &mut self,
        wanted: impl Iterator<Item = &'e Entry>,
        trees: &[Tree],
        job: &Job,
    ) -> Result<Vec<&'e Entry>> {
        let mut missing: HashMap<Digest, &Entry> = HashMap::default();
        for entry in wanted {
            if let Some(hash) = entry.hash.filter(|hash| !self.has(hash)) {
                missing.entry(hash).or_insert(entry);
            }
        }
        let sizes: HashSet<u64> = missing.values().map(|entry| entry.size).collect();
        let mut found = Vec::new();
        for tree in trees {
            for entry in tree.files().filter(|entry| sizes.contains(&entry.size)) {
                if missing.is_empty() || entry.hash.is_some_and(|hash| !missing.contains_key(&hash)) {
                    continue;
                }
                let hash = match tree.hash_of(entry, job) {
                    Ok((_, hash)) => hash,
                    Err(error) if error.code() == ErrorCode::Cancelled => return Err(error),
                    Err(_) => continue,
                };
                if let Some(lost) = missing.remove(&hash) {
                    let spare = Spare { tree: tree.clone(), entry: entry.clone() };
                    self.sources.insert(hash, Source::Spare(Arc::new(spare)));
                    found.push(lost);
                }
            }
        }
        self.follow_edges();
        Ok(found)
    }
}
