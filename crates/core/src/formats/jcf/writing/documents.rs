//! Writes the lists of versions, the manifest and the index.

use super::draft::Draft;
use super::mend::SMALL_ARCHIVE_BYTES;
use crate::formats::container::{Attributes, Packed, deflate};
use crate::formats::jcf::history::{Cursor, Form, History, States};
use crate::formats::jcf::layout::{AWAITED, INDEX, MANIFEST};
use crate::formats::jcf::manifest::changes::Style;
use crate::formats::jcf::manifest::index::{Index, Indexed, seal};
use crate::formats::jcf::manifest::splice::{Document, Earlier, PackedPart};
use crate::formats::jcf::manifest::{changes, file_map, full};
use crate::model::Result;

/// The parts of the full manifest that nearly every write needs anew.
pub(super) struct FreshParts {
    head: Option<PackedPart>,
    ending: PackedPart,
}

impl FreshParts {
    pub fn of(history: &History, head: &States) -> Result<Self> {
        let unwritten = history.head.filter(|&index| history.records[index].parts.manifest.is_none());
        let (head, ending) = rayon::join(
            || unwritten.map(|index| PackedPart::of(&full::version(history, index, head))).transpose(),
            || PackedPart::of(&file_map::ending(history, head)),
        );
        Ok(Self { head: head?, ending: ending? })
    }
}

impl<'a> Draft<'a> {
    fn earlier(&self, name: Option<&str>) -> Option<Earlier<'a>> {
        let zip = &self.base?.store.zip;
        Some(Earlier { zip, member: zip.find(name?)? })
    }

    /// Whether a document that lists every state this many times could come near 4 GiB.
    fn could_be_huge(&self, times: usize) -> bool {
        let once =
            self.history.all_states().map(|state| 2 * state.entry.path.as_str().len() + 400).sum::<usize>();
        once.saturating_mul(times) >= 1 << 30
    }

    /// Writes the list of changes, or the manifest of format 3.0.0 that stands for it, under `name`.
    pub(super) fn write_changes(&mut self, name: &str, ending: PackedPart) -> Result<Indexed> {
        let history = &self.history;
        let mut document = Document {
            name,
            opening: changes::opening("2.0.0", "versionChanges"),
            reusable: history.records.iter().map(|record| record.parts.changes).collect(),
            earlier: self.earlier(self.base.and_then(|base| base.indexed_changes)),
            checksum: history.checksum,
            wide: self.could_be_huge(1),
        };
        match history.form() {
            Form::Full => {}
            Form::Changes => document.opening = changes::opening(&history.format_version, "versionChanges"),
            Form::Packed => {
                document.opening = changes::opening(&history.format_version, "versionLists");
                document.reusable.clear();
            }
        }
        self.job.begin("Saving the history", history.records.len() as u64);
        let print = |index| PackedPart::of(&changes::version(history, index, Style::Complete));
        let parts = document.write(&mut self.zip, print, || Ok(ending), self.job)?;
        Ok(Indexed::of(self.zip.members.last(), parts))
    }

    /// Writes one copy of each list of versions.
    pub(super) fn write_lists(&mut self, prefix: &str) -> Result<()> {
        for list in &self.history.lists {
            let stored = Packed::new(list.packed.to_vec(), 0)?;
            self.zip.add(format!("{prefix}{}", list.hash), Attributes::default(), &stored)?;
        }
        Ok(())
    }

    pub(super) fn write_awaited(&mut self) -> Result<()> {
        let Some(awaited) = &self.awaited else { return Ok(()) };
        let packed = Packed::new(changes::document(awaited), deflate::DEFAULT_LEVEL)?;
        self.zip.add(AWAITED.into(), Attributes::default(), &packed)
    }

    /// The index comes last, since it vouches for all before it.
    pub(super) fn write_index(&mut self, changes: Indexed, manifest: Option<Indexed>) -> Result<()> {
        let mut index = Index::new(&self.history, changes, manifest, &self.zip.members);
        let written = self.zip.written()?;
        if self.is_sound && written.length < SMALL_ARCHIVE_BYTES {
            index.seal = Some(seal(&written, &self.zip.members, written.length)?);
        }
        let bytes = serde_json::to_vec(&index).map_err(std::io::Error::from)?;
        self.zip.add(INDEX.into(), Attributes::default(), &Packed::new(bytes, deflate::DEFAULT_LEVEL)?)
    }

    /// `fresh` may have to wait, so it is asked as late as can be.
    pub(super) fn write_full_manifest<'f>(
        &mut self,
        fresh: impl Fn() -> Result<&'f FreshParts>,
    ) -> Result<Indexed> {
        let history = &self.history;
        let document = Document {
            name: MANIFEST,
            opening: changes::opening(&history.format_version, "versionHistory"),
            reusable: history.records.iter().map(|record| record.parts.manifest).collect(),
            earlier: self.earlier(Some(MANIFEST)),
            checksum: history.checksum,
            wide: self.could_be_huge(history.records.len() + 1),
        };
        self.job.begin("Writing the manifest", history.records.len() as u64);
        let mut cursor = Cursor::default();
        let print = |index| {
            if Some(index) == history.head
                && let Some(part) = &fresh()?.head
            {
                return Ok(part.clone());
            }
            cursor.move_to(&history.records, Some(index));
            PackedPart::of(&full::version(history, index, &cursor.states))
        };
        let parts = document.write(&mut self.zip, print, || Ok(fresh()?.ending.clone()), self.job)?;
        Ok(Indexed::of(self.zip.members.last(), parts))
    }
}
