//! Decides which of the earlier archive's entries go on, under which names, and what must be packed anew.

use foldhash::HashSet;

use super::blobs::needed_blobs;
use super::draft::Draft;
use crate::formats::container::Attributes;
use crate::formats::jcf::contents::Store;
use crate::formats::jcf::history::Form;
use crate::formats::jcf::layout::{BLOBS, CONTENT, Role, patch_name};
use crate::model::{Digest, Entry, Kind};

/// A member of the earlier archive, with the name and attributes that it gets.
pub(super) struct Kept {
    pub member: usize,
    pub name: String,
    pub attributes: Attributes,
}

#[derive(Default)]
pub(super) struct Placement {
    pub folders_and_links: Vec<Entry>,
    pub kept: Vec<Kept>,
    /// Files to compress, each after the name that it gets.
    pub to_pack: Vec<(String, Entry)>,
}

impl Placement {
    pub fn keep_as_it_is(&mut self, member: usize, store: &Store) {
        let earlier = &store.zip.members[member];
        self.kept.push(Kept { member, name: earlier.name.clone(), attributes: earlier.attributes });
    }

    pub fn kept_names(&self) -> HashSet<String> {
        self.kept.iter().map(|kept| kept.name.clone()).collect()
    }
}

impl Draft<'_> {
    /// A patch whose text can be had gives way to a piece in format 3.0.0, and to a new patch if it
    /// is damaged or gone. One that waits for its base stays.
    pub(super) fn unmark_replaced_patches(&mut self) {
        let Some(store) = &self.sources.store else { return };
        let is_packed = self.history.form() == Form::Packed;
        let is_salvaged = self.base.is_some_and(|base| base.is_salvaged);
        if !is_packed && !is_salvaged && store.damaged.is_empty() {
            return;
        }
        let good = store.edges.iter().filter(|edge| !is_packed && !store.damaged.contains(&edge.member));
        let good: HashSet<&str> = good.map(|edge| store.zip.members[edge.member].name.as_str()).collect();
        let mut replaced: HashSet<String> = HashSet::default();
        for patch in self.history.patches() {
            if !good.contains(patch.name.as_str()) && self.sources.has(&patch.target) {
                replaced.insert(patch.name);
            }
        }
        for index in (0..self.history.records.len()).filter(|_| !replaced.is_empty()) {
            let Some(parent) = self.history.records[index].parent else { continue };
            let parent_id = self.history.records[parent].id.clone();
            let record = &mut self.history.records[index];
            for at in 0..record.deltas.len() {
                let delta = &mut record.deltas[at];
                if delta.patched && replaced.contains(&patch_name(&parent_id, &delta.path)) {
                    delta.patched = false;
                    record.settled = false;
                    record.touch();
                }
            }
        }
    }

    /// Another program's patches give way to Sheaf's, once all that they lead to can be had.
    pub(super) fn keep_patches_and_unknowns(&self, is_complete: bool, placement: &mut Placement) {
        let Some(store) = &self.sources.store else { return };
        let histories = self.awaited.iter().chain([&self.history]);
        let named: HashSet<String> =
            histories.flat_map(|history| history.patches()).map(|patch| patch.name).collect();
        let used: HashSet<usize> = store.edges.iter().map(|edge| edge.member).collect();
        for (index, member) in store.zip.members.iter().enumerate() {
            let stays = match Role::of(&member.name) {
                Role::Unknown => true,
                Role::Delta if named.contains(&member.name) => true,
                Role::Delta if store.damaged.contains(&index) => false,
                Role::Delta => !(self.collect_garbage || (is_complete && used.contains(&index))),
                _ => false,
            };
            if stays {
                placement.keep_as_it_is(index, store);
            }
        }
    }

    /// The blobs that formats 1.0.0 and 2.0.0 need.
    pub(super) fn blobs_beside_patches(&self, placement: &Placement) -> Vec<Digest> {
        let kept = placement.kept.iter().map(|kept| &kept.name);
        let names = kept.chain(self.zip.members.iter().map(|member| &member.name));
        let present: HashSet<&String> = names.filter(|name| Role::of(name) == Role::Delta).collect();
        let patches = self.history.patches().into_iter().filter(|patch| present.contains(&patch.name));
        let patches: Vec<_> = patches.map(|patch| (patch.target, patch.base)).collect();
        needed_blobs(&self.history, &self.in_content(), &patches, |hash| self.sources.has(hash))
    }

    fn in_content(&self) -> HashSet<Digest> {
        self.head.values().filter_map(|state| state.entry.hash).collect()
    }

    /// Places the head's entries that are not written yet.
    pub(super) fn place_content(&self, placement: &mut Placement) {
        let occupied: HashSet<&str> = self.head.keys().filter_map(|path| path.ancestors().next()).collect();
        for (path, state) in &self.head {
            let entry = &state.entry;
            match entry.kind {
                // Any ZIP program makes such a folder by itself, and an entry for each adds 6% to a source tree.
                Kind::Directory
                    if occupied.contains(path.as_str()) && entry.mode.is_none_or(|mode| mode == 0o755) => {}
                Kind::File if self.written.contains_key(path) => {}
                Kind::File => self.place_file(entry, placement),
                _ => placement.folders_and_links.push(entry.clone()),
            }
        }
    }

    fn place_file(&self, entry: &Entry, placement: &mut Placement) {
        let name = [CONTENT, entry.path.as_str()].concat();
        let can_read = || entry.hash.is_some_and(|hash| self.sources.has(&hash));
        if let Some(store) = &self.sources.store
            && let Some(file) = store.content.get(&entry.path).filter(|file| file.hash == entry.hash)
            && !(store.damaged.contains(&file.member) && can_read())
        {
            placement.kept.push(Kept { member: file.member, name, attributes: Attributes::of(entry) });
        } else if can_read() {
            placement.to_pack.push((name, entry.clone()));
        } else {
            self.job.warn(format!("{}: its contents are not in the archive", entry.path));
        }
    }

    /// Places the blobs that are `needed`, and those that nothing says may go.
    pub(super) fn place_blobs(&self, needed: Vec<Digest>, placement: &mut Placement) {
        let mut placed = self.in_content();
        let mut unpacked = HashSet::default();
        let mut keep = |hash: Digest, member: usize| {
            placement.kept.push(Kept {
                member,
                name: format!("{BLOBS}{hash}"),
                attributes: Attributes::default(),
            });
        };
        let store = self.sources.store.as_deref();
        for hash in needed.into_iter().filter(|hash| placed.insert(*hash)) {
            match store.and_then(|store| store.whole_index(&hash)) {
                Some(member) => keep(hash, member),
                None => drop(unpacked.insert(hash)),
            }
        }
        for (hash, member) in store.map(|store| self.unneeded_blobs(store)).unwrap_or_default() {
            if placed.insert(hash) {
                keep(hash, member);
            }
        }
        for entry in self.history.all_states().map(|state| &state.entry) {
            if let Some(hash) = entry.hash.filter(|hash| !unpacked.is_empty() && unpacked.remove(hash)) {
                let blob = Entry {
                    size: entry.size,
                    hash: Some(hash),
                    ..Entry::new(entry.path.clone(), Kind::File)
                };
                placement.to_pack.push((format!("{BLOBS}{hash}"), blob));
            }
        }
    }

    /// Members that stay as blobs all the same, each after its hash: garbage that is not being
    /// collected, and damaged files that nothing replaces, of which most bytes are still right.
    fn unneeded_blobs(&self, store: &Store) -> Vec<(Digest, usize)> {
        let mut blobs = Vec::new();
        if self.collect_garbage {
            return blobs;
        }
        // What a version has is in the packs now, if it is not needed as a blob.
        let mut packed: HashSet<Digest> = HashSet::default();
        if self.history.form() == Form::Packed {
            packed
                .extend(self.history.packs.iter().flat_map(|pack| &pack.pieces).map(|piece| piece.contents));
        }
        for (index, member) in store.zip.members.iter().enumerate() {
            let Some(hash) = Role::of(&member.name).blob() else { continue };
            let is_replaced =
                self.sources.has(&hash) && (store.damaged.contains(&index) || packed.contains(&hash));
            blobs.extend((!is_replaced).then_some((hash, index)));
        }
        for file in store.content.values().filter(|file| store.damaged.contains(&file.member)) {
            blobs.extend(file.hash.filter(|hash| !self.sources.has(hash)).map(|hash| (hash, file.member)));
        }
        blobs
    }
}
