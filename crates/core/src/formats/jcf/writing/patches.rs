//! Makes the patches of versions that have none yet.

use std::io::Read;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::draft::Draft;
use crate::formats::container::{Attributes, Packed, ZipReader};
use crate::formats::jcf::contents::patch::{self, Unit};
use crate::formats::jcf::layout::{Role, fits_in_a_name, patch_name};
use crate::model::{Contents, Digest, Entry, Result, limits};

const PATCH_LEVEL: u32 = 9;
const BATCH_BYTES: u64 = 32 << 20;

struct Wanted {
    record: usize,
    delta: usize,
    name: String,
    older: Entry,
    newer: Entry,
}

impl Draft<'_> {
    /// An edit whose name is in `taken`, or whose patch cannot be proved, gets none: its old text
    /// then becomes a blob.
    pub(super) fn write_patches(&mut self, mut taken: HashSet<String>) -> Result<()> {
        let wanted = self.wanted_patches(&mut taken);
        self.job.begin("Saving the history", wanted.len() as u64);
        let written_zip = self.zip.written()?;
        let written: HashMap<Digest, usize> =
            self.written.values().map(|file| (file.hash, file.member)).collect();
        let level = if self.level() == 0 { 0 } else { PATCH_LEVEL };
        let mut rest = wanted.as_slice();
        while !rest.is_empty() {
            let mut bytes = 0;
            let fitting = rest.iter().take_while(|wanted| {
                bytes = wanted.older.size.saturating_add(wanted.newer.size).saturating_add(bytes);
                bytes <= BATCH_BYTES
            });
            let (batch, later) = rest.split_at(fitting.count().max(1));
            let made = batch.par_iter().map(|wanted| {
                self.job.advance(1)?;
                self.make_patch(wanted, &written, &written_zip)?
                    .map(|patch| Packed::new(patch.into_bytes(), level))
                    .transpose()
            });
            for (wanted, packed) in batch.iter().zip(made.collect::<Result<Vec<_>>>()?) {
                if let Some(packed) = packed {
                    self.zip.add(wanted.name.clone(), Attributes::default(), &packed)?;
                    self.history.records[wanted.record].deltas[wanted.delta].patched = true;
                }
            }
            rest = later;
        }
        for record in self.history.records.iter_mut().filter(|record| !record.settled) {
            record.touch();
            record.settled = true;
        }
        Ok(())
    }

    fn wanted_patches(&self, taken: &mut HashSet<String>) -> Vec<Wanted> {
        let earlier_versions = self.base.map_or(0, |base| base.history.records.len());
        let is_blob = |hash| {
            self.sources
                .store
                .as_ref()
                .and_then(|store| store.whole(&hash))
                .is_some_and(|member| Role::of(&member.name) != Role::Content)
        };
        let mut wanted = Vec::new();
        for (index, record) in self.history.records.iter().enumerate().filter(|(_, record)| !record.settled) {
            let Some(parent) =
                record.parent.map(|parent| &self.history.records[parent].id).filter(|id| fits_in_a_name(id))
            else {
                continue;
            };
            for step in record.steps() {
                let (Some(before), Some(after), Some((older, _))) = (step.before, step.after, step.edit())
                else {
                    continue;
                };
                // Kamaros has a blob of everything, which a patch would only add to.
                let kept_whole = index < earlier_versions && !self.collect_garbage && is_blob(older);
                let name = patch_name(parent, &after.entry.path);
                if before.text && after.text && !kept_whole && taken.insert(name.clone()) {
                    wanted.push(Wanted {
                        record: index,
                        delta: step.delta,
                        name,
                        older: before.entry.clone(),
                        newer: after.entry.clone(),
                    });
                }
            }
        }
        wanted
    }

    fn make_patch(
        &self,
        wanted: &Wanted,
        written: &HashMap<Digest, usize>,
        zip: &ZipReader,
    ) -> Result<Option<String>> {
        let text_of = |entry: &Entry| -> Result<Option<String>> {
            let read = || match entry.hash.and_then(|hash| written.get(&hash)) {
                Some(&member) => zip.read(&self.zip.members[member], limits::TEXT_BYTES),
                None => {
                    let mut bytes = Vec::new();
                    self.sources.open(entry)?.read_to_end(&mut bytes)?;
                    Ok(bytes)
                }
            };
            match read() {
                Ok(bytes) => Ok(String::from_utf8(bytes).ok()),
                Err(error) if error.spoils_one_file() => {
                    self.job.warn(format!(
                        "{}: an earlier version cannot be read: {}",
                        entry.path,
                        error.message()
                    ));
                    Ok(None)
                }
                Err(error) => Err(error.at(entry.path.as_str())),
            }
        };
        let Some((older, newer)) = text_of(&wanted.older)?.zip(text_of(&wanted.newer)?) else {
            return Ok(None);
        };
        let patch = patch::make(&newer, &older);
        let proved = patch::apply(patch.as_bytes(), newer.as_bytes(), Unit::Utf16).as_deref()
            == Some(older.as_bytes());
        Ok(proved.then_some(patch))
    }
}
