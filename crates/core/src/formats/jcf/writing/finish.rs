//! Writes everything that the new versions did not: kept entries and blobs, around the documents.

use std::sync::Arc;

use foldhash::HashSet;

use super::blobs::needed_blobs;
use super::documents::FreshParts;
use super::draft::Draft;
use crate::formats::container::{Attributes, Member, Packed, ZipWriter, deflate, pack_files};
use crate::formats::jcf::history::History;
use crate::formats::jcf::layout::{BLOBS, CONTENT, INDEX, Role};
use crate::formats::jcf::manifest::index::Index;
use crate::model::{Digest, Entry, Kind, Label, Result, Tree};

/// A member of the earlier archive, with the name and attributes that it gets.
struct Kept<'a> {
    member: &'a Member,
    name: String,
    attributes: Attributes,
}

impl<'a> Draft<'a> {
    /// Writes all but the directory, and gives the history and the ZIP.
    pub fn finish(mut self, author: &str) -> Result<(History, ZipWriter<'a>)> {
        self.stamp_metadata(author);
        self.history.settle_format_version();
        if let Some(base) = self.base {
            self.history.drop_stale_notes(&base.head, &self.head);
        }
        let kept = self.kept_patches_and_unknowns();
        self.write_patches(kept.iter().map(|kept| kept.name.clone()).collect())?;
        let (history, head, mut fresh) = (self.history.clone(), self.head.clone(), None);
        // The pool prints and packs the manifest's new parts while this thread writes the rest.
        let changes = rayon::in_place_scope(|scope| {
            if !history.compact {
                scope.spawn(|_| fresh = Some(FreshParts::of(&history, &head)));
            }
            let changes = self.write_changes()?;
            self.write_contents(kept).map(|()| changes)
        })?;
        let manifest = fresh.map(|fresh| self.write_full_manifest(fresh?)).transpose()?;
        let index = serde_json::to_vec(&Index::new(&self.history, changes, manifest, &self.zip.members))
            .map_err(std::io::Error::from)?;
        self.zip.add(INDEX.into(), Attributes::default(), &Packed::new(index, deflate::DEFAULT_LEVEL)?)?;
        Ok((self.history, self.zip))
    }

    fn write_contents(&mut self, mut kept: Vec<Kept<'a>>) -> Result<()> {
        let mut to_pack = self.place_content(&mut kept)?;
        self.place_blobs(&mut kept, &mut to_pack)?;
        if let Some(base) = self.base {
            kept.sort_by_key(|kept| kept.member.header_start);
            self.job.begin("Copying what is unchanged", kept.iter().map(|kept| kept.member.packed).sum());
            let mut section = base.store.zip.section();
            for Kept { member, name, attributes } in kept {
                self.zip.copy(&mut section, member, name, attributes)?;
                self.job.advance(member.packed)?;
            }
        }
        let (sources, level) =
            (Tree::without_entries(Arc::new(std::mem::take(&mut self.sources))), self.level());
        self.job
            .begin("Compressing", to_pack.iter().map(|(_, entry)| entry.size).fold(0, u64::saturating_add));
        let to_pack: Vec<_> = to_pack.iter().map(|(name, entry)| (name.clone(), &sources, entry)).collect();
        pack_files(&mut self.zip, &to_pack, level, self.job).map(drop)
    }

    fn stamp_metadata(&mut self, author: &str) {
        let now = Label::now("", author).timestamp();
        let metadata = &mut self.history.metadata;
        if metadata.get("author").is_none_or(|author| author == "") {
            metadata.insert("author".into(), author.into());
        }
        metadata.entry("created_at").or_insert_with(|| now.clone().into());
        metadata.insert("last_modified".into(), now.into());
        metadata.entry("application").or_insert_with(|| concat!("Sheaf ", env!("CARGO_PKG_VERSION")).into());
    }

    fn lacks_contents(&self) -> bool {
        let written: HashSet<Digest> = self.written.values().map(|file| file.hash).collect();
        let mut files = self.history.all_states().filter(|state| state.entry.is_file());
        files.any(|state| {
            !state.entry.hash.is_some_and(|hash| self.sources.has(&hash) || written.contains(&hash))
        })
    }

    /// Another program's patches give way to Sheaf's. Where contents are missing nothing is thrown
    /// out, since a stray entry may be what recovers them.
    fn kept_patches_and_unknowns(&mut self) -> Vec<Kept<'a>> {
        let Some(base) = self.base else { return Vec::new() };
        let whole = !self.lacks_contents();
        self.collect_garbage &= whole;
        let named: HashSet<String> = self.history.patches().into_iter().map(|patch| patch.name).collect();
        let members = base.store.zip.members.iter().enumerate().filter(|(index, member)| {
            match Role::of(&member.name) {
                Role::Unknown => true,
                Role::Delta => {
                    named.contains(&member.name)
                        || !(self.collect_garbage || (whole && base.used_patches.contains(index)))
                }
                _ => false,
            }
        });
        members
            .map(|(_, member)| Kept { member, name: member.name.clone(), attributes: member.attributes })
            .collect()
    }

    /// Gives the head's files that are neither written yet nor unchanged.
    fn place_content(&mut self, kept: &mut Vec<Kept<'a>>) -> Result<Vec<(String, Entry)>> {
        let states = &self.head;
        let occupied: HashSet<&str> = states.keys().filter_map(|path| path.ancestors().next()).collect();
        let mut to_pack = Vec::new();
        for (path, entry) in states.iter().map(|(path, state)| (path, &state.entry)) {
            match entry.kind {
                // Any ZIP program makes such a folder by itself, and an entry for each adds 6% to a source tree.
                Kind::Directory
                    if occupied.contains(path.as_str()) && entry.mode.is_none_or(|mode| mode == 0o755) => {}
                Kind::File if self.written.contains_key(path) => {}
                Kind::File => {
                    let name = [CONTENT, path.as_str()].concat();
                    let in_place = self.base.and_then(|base| {
                        let file = base.store.content.get(path)?;
                        base.store.zip.members.get(file.member).filter(|_| file.hash == entry.hash)
                    });
                    match in_place {
                        Some(member) => kept.push(Kept { member, name, attributes: Attributes::of(entry) }),
                        None if entry.hash.is_some_and(|hash| self.sources.has(&hash)) => {
                            to_pack.push((name, entry.clone()));
                        }
                        None => self.job.warn(format!("{path}: its contents are not in the archive")),
                    }
                }
                _ => self.zip.add_folder_or_link(CONTENT, entry)?,
            }
        }
        Ok(to_pack)
    }

    fn place_blobs(&self, kept: &mut Vec<Kept<'a>>, to_pack: &mut Vec<(String, Entry)>) -> Result<()> {
        let in_content: HashSet<Digest> = self.head.values().filter_map(|state| state.entry.hash).collect();
        let names =
            kept.iter().map(|kept| &kept.name).chain(self.zip.members.iter().map(|member| &member.name));
        let present: HashSet<&str> =
            names.map(String::as_str).filter(|name| Role::of(name) == Role::Delta).collect();
        let patches =
            self.history.patches().into_iter().filter(|patch| present.contains(patch.name.as_str()));
        let patches: Vec<_> = patches.map(|patch| (patch.target, patch.base)).collect();
        let mut blobs = needed_blobs(&self.history, &in_content, &patches, |hash| self.sources.has(hash));
        let store = self.base.map(|base| &*base.store);
        if let Some(store) = store.filter(|_| !self.collect_garbage) {
            let blob_of = |member: &Member| {
                if let Role::Blob(hash) = Role::of(&member.name) { Some(hash) } else { None }
            };
            blobs.extend(
                store.zip.members.iter().filter_map(blob_of).filter(|hash| !in_content.contains(hash)),
            );
        }
        let mut unplaced = HashSet::default();
        let mut seen = HashSet::default();
        for hash in blobs.into_iter().filter(|hash| seen.insert(*hash)) {
            match store.and_then(|store| store.whole(&hash)) {
                Some(member) => kept.push(Kept {
                    member,
                    name: format!("{BLOBS}{hash}"),
                    attributes: Attributes::default(),
                }),
                None => drop(unplaced.insert(hash)),
            }
        }
        for entry in self.history.all_states().map(|state| &state.entry) {
            if let Some(hash) = entry.hash.filter(|hash| !unplaced.is_empty() && unplaced.remove(hash)) {
                let path = entry.path.clone();
                to_pack.push((
                    format!("{BLOBS}{hash}"),
                    Entry { size: entry.size, hash: Some(hash), ..Entry::new(path, Kind::File) },
                ));
            }
        }
        Ok(())
    }
}
