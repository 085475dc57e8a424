//! Writes everything that the new versions did not, in its order.

use std::sync::{Arc, LazyLock};

use super::documents::FreshParts;
use super::draft::Draft;
use super::placing::Placement;
use crate::formats::container::{ZipWriter, pack_files};
use crate::formats::jcf::history::{Form, History};
use crate::formats::jcf::layout::{CHANGES, CONTENT, LIST, LIST_COPY, MANIFEST};
use crate::formats::jcf::manifest::splice::PackedPart;
use crate::formats::jcf::manifest::{changes, packed};
use crate::model::{Error, ErrorCode, Label, Result, Tree};

impl<'a> Draft<'a> {
    /// Writes all but the directory, and gives the history and the ZIP.
    pub fn finish(mut self, author: &str) -> Result<(History, ZipWriter<'a>)> {
        self.stamp_metadata(author);
        self.history.settle_format_version();
        if self.collect_garbage {
            self.awaited = None;
        }
        self.check_and_mend()?;
        if let Some(base) = self.base {
            self.collect_garbage |= base.history.auto_gc() || base.is_salvaged;
            self.history.drop_stale_notes(&base.head, &self.head);
        }
        let placement = self.write_earlier_contents()?;
        if self.history.form() == Form::Full {
            self.write_with_full_manifest(placement)?;
        } else {
            self.write_with_compact_manifest(placement)?;
        }
        Ok((self.history, self.zip))
    }

    /// Writes the new patches or packs, and decides where all other contents go.
    fn write_earlier_contents(&mut self) -> Result<Placement> {
        // Where contents are missing nothing is thrown out, since a stray entry may be what recovers them.
        let is_complete = !self.lacks_contents();
        self.collect_garbage &= is_complete;
        self.leave_packed_form()?;
        self.unmark_replaced_patches();
        let mut placement = Placement::default();
        self.keep_patches_and_unknowns(is_complete, &mut placement);
        let blobs = if self.history.form() == Form::Packed {
            self.write_packs(&mut placement)?
        } else {
            self.write_patches(placement.kept_names())?;
            self.blobs_beside_patches(&placement)
        };
        self.place_content(&mut placement);
        self.place_blobs(blobs, &mut placement);
        Ok(placement)
    }

    /// Going back from format 3.0.0, every version needs its patches made.
    fn leave_packed_form(&mut self) -> Result<()> {
        if self.history.form() == Form::Packed
            || self.base.is_none_or(|base| base.history.form() != Form::Packed)
        {
            return Ok(());
        }
        if self
            .history
            .packs
            .iter()
            .flat_map(|pack| &pack.pieces)
            .any(|piece| !self.sources.has(&piece.contents))
        {
            return Err(Error::new(
                ErrorCode::MissingContents,
                "has earlier versions that wait for lost contents, which only compact history can keep",
            )
            .with_hint("Save the lost files again. To give them up, repair the archive and then run gc."));
        }
        self.history.packs.clear();
        self.history.lists.clear();
        for record in &mut self.history.records {
            record.settled = false;
        }
        Ok(())
    }

    fn write_with_full_manifest(&mut self, placement: Placement) -> Result<()> {
        let (history, head) = (self.history.clone(), self.head.clone());
        let fresh = LazyLock::new(|| FreshParts::of(&history, &head));
        // The manifest's new parts are made while this thread copies all that is old. Making them
        // needs the pool, so no thread of the pool may wait for them.
        std::thread::scope(|scope| {
            scope.spawn(|| _ = LazyLock::force(&fresh));
            let changes = self.write_changes(CHANGES, PackedPart::of(&changes::ending(&history))?)?;
            self.write_contents(placement)?;
            let manifest = self.write_full_manifest(|| fresh.as_ref().map_err(Error::clone))?;
            self.write_index(changes, Some(manifest))
        })
    }

    /// All that lists the versions is written twice, on either side of the contents.
    fn write_with_compact_manifest(&mut self, placement: Placement) -> Result<()> {
        let ending = if self.history.form() == Form::Packed {
            self.history.lists = packed::version_lists(&self.history)?;
            PackedPart::of(&packed::ending(&self.history))?
        } else {
            PackedPart::of(&changes::ending(&self.history))?
        };
        self.write_lists(LIST)?;
        self.write_changes(CHANGES, ending.clone())?;
        self.write_contents(placement)?;
        self.write_lists(LIST_COPY)?;
        let manifest = self.write_changes(MANIFEST, ending)?;
        self.write_index(manifest, None)
    }

    fn write_contents(&mut self, placement: Placement) -> Result<()> {
        let Placement { folders_and_links, mut kept, to_pack } = placement;
        for entry in &folders_and_links {
            self.zip.add_folder_or_link(CONTENT, entry)?;
        }
        if let Some(store) = &self.sources.store {
            let members = &store.zip.members;
            kept.sort_by_key(|kept| members[kept.member].header_start);
            self.job.begin(
                "Copying what is unchanged",
                kept.iter().map(|kept| members[kept.member].packed).sum(),
            );
            let mut section = store.zip.section();
            for kept in kept {
                self.zip.copy(&mut section, &members[kept.member], kept.name, kept.attributes)?;
                self.job.advance(members[kept.member].packed)?;
            }
        }
        let (sources, level) =
            (Tree::without_entries(Arc::new(std::mem::take(&mut self.sources))), self.level());
        self.job
            .begin("Compressing", to_pack.iter().map(|(_, entry)| entry.size).fold(0, u64::saturating_add));
        let to_pack: Vec<_> = to_pack.iter().map(|(name, entry)| (name.clone(), &sources, entry)).collect();
        pack_files(&mut self.zip, &to_pack, level, self.job)?;
        self.write_awaited()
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
}
