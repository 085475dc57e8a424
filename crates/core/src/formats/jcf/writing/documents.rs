//! Writes the list of changes and the full manifest.

use super::draft::Draft;
use crate::formats::jcf::history::{Cursor, History, States};
use crate::formats::jcf::layout::{CHANGES, MANIFEST};
use crate::formats::jcf::manifest::index::Indexed;
use crate::formats::jcf::manifest::splice::{Document, Earlier, Piece};
use crate::formats::jcf::manifest::{changes, file_map, full};
use crate::model::Result;

/// The parts of the full manifest that nearly every write needs anew.
pub(super) struct FreshParts {
    head: Option<Piece>,
    ending: Piece,
}

impl FreshParts {
    pub fn of(history: &History, head: &States) -> Result<Self> {
        let unwritten = history.head.filter(|&index| history.records[index].parts.manifest.is_none());
        let (head, ending) = rayon::join(
            || unwritten.map(|index| Piece::of(&full::version(history, index, head))).transpose(),
            || Piece::of(&file_map::ending(history, head)),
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

    pub(super) fn write_changes(&mut self) -> Result<Indexed> {
        let history = &self.history;
        let document = Document {
            name: if history.compact { MANIFEST } else { CHANGES },
            opening: changes::opening(
                if history.compact { &history.format_version } else { "2.0.0" },
                "versionChanges",
            ),
            reusable: history.records.iter().map(|record| record.parts.changes).collect(),
            earlier: self.earlier(self.base.and_then(|base| base.indexed_changes)),
            ending: Piece::of(&changes::ending(history))?,
            checksum: history.checksum,
            wide: self.could_be_huge(1),
        };
        self.job.begin("Saving the history", history.records.len() as u64);
        let print = |index| Piece::of(&changes::version(history, index));
        let parts = document.write(&mut self.zip, print, self.job)?;
        Ok(Indexed::of(self.zip.members.last(), parts))
    }

    pub(super) fn write_full_manifest(&mut self, mut fresh: FreshParts) -> Result<Indexed> {
        let history = &self.history;
        let document = Document {
            name: MANIFEST,
            opening: changes::opening(&history.format_version, "versionHistory"),
            reusable: history.records.iter().map(|record| record.parts.manifest).collect(),
            earlier: self.earlier(Some(MANIFEST)),
            ending: fresh.ending,
            checksum: history.checksum,
            wide: self.could_be_huge(history.records.len() + 1),
        };
        self.job.begin("Writing the manifest", history.records.len() as u64);
        let mut cursor = Cursor::default();
        let print = |index| match fresh.head.take_if(|_| Some(index) == history.head) {
            Some(piece) => Ok(piece),
            None => {
                cursor.move_to(&history.records, Some(index));
                Piece::of(&full::version(history, index, &cursor.states))
            }
        };
        let parts = document.write(&mut self.zip, print, self.job)?;
        Ok(Indexed::of(self.zip.members.last(), parts))
    }
}
