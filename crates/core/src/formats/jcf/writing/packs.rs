//! Writes the packs of format 3.0.0. A pack that needs no change is left as it is.

use std::io::{Read, Seek};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::chains::{Chains, Wanted};
use super::draft::Draft;
use super::pieces::{NewPiece, PieceMaker};
use super::placing::Placement;
use crate::formats::container::{Attributes, Method, Packed, ZipWriter};
use crate::formats::jcf::contents::Store;
use crate::formats::jcf::history::{Form, Pack, Piece};
use crate::formats::jcf::layout::{Role, pack_name};
use crate::model::{Digest, Error, Result};

/// A pack takes no more pieces once it is this long. Until then, each save writes it again.
const FULL_PACK_BYTES: u64 = 512 << 10;
/// How much is compared at once, on all cores.
const BATCH_BYTES: u64 = 16 << 20;

/// A pack of the earlier archive.
struct OldPack<'a> {
    pack: &'a Pack,
    member: usize,
    /// The pieces that go on, each after its offset.
    staying: Vec<(u64, Piece)>,
}

impl Draft<'_> {
    /// Gives the contents that are to be blobs.
    pub(super) fn write_packs(&mut self, placement: &mut Placement) -> Result<Vec<Digest>> {
        let store = self.sources.store.clone();
        let mut listed: HashSet<Digest> = self.history.numbered_contents().into_iter().collect();
        let mut blobs = self.lasting_blobs(&listed);
        listed.extend(self.awaited.iter().flat_map(|part| part.numbered_contents()).chain([Digest::of(&[])]));
        let earlier = std::mem::take(&mut self.history.packs);
        let mut old = store.as_ref().map(|store| old_packs(&earlier, store, &listed)).unwrap_or_default();
        let wanted = self.plan_pieces(&mut old, &blobs);

        let last_number = earlier.iter().map(|pack| pack.number).max().unwrap_or(0);
        let mut writer = PackWriter { last_number, ..PackWriter::default() };
        if let Some(store) = &store {
            for (index, old_pack) in old.iter().enumerate() {
                let member = &store.zip.members[old_pack.member];
                let grows = index + 1 == old.len() && !wanted.is_empty() && member.size < FULL_PACK_BYTES;
                let is_whole = old_pack.staying.len() == old_pack.pack.pieces.len();
                if is_whole && !grows && !store.damaged.contains(&old_pack.member) {
                    placement.keep_as_it_is(old_pack.member, store);
                    self.history.packs.push(old_pack.pack.clone());
                } else {
                    writer.take_over(old_pack, store, &mut self.zip)?;
                }
            }
        }
        blobs.extend(self.write_pieces(&wanted, &mut writer)?);
        writer.close_pack(&mut self.zip)?;
        self.history.packs.extend(writer.packs);
        Ok(blobs)
    }

    /// The blobs of a packed archive were tried as differences once, and are not tried again.
    fn lasting_blobs(&self, listed: &HashSet<Digest>) -> Vec<Digest> {
        let is_packed = self.base.is_some_and(|base| base.history.form() == Form::Packed);
        let Some(store) = self.sources.store.as_ref().filter(|_| is_packed) else { return Vec::new() };
        let blobs = store.zip.members.iter().filter_map(|member| Role::of(&member.name).blob());
        blobs.filter(|hash| listed.contains(hash) && store.has(hash)).collect()
    }

    fn plan_pieces(&self, old: &mut [OldPack<'_>], blobs: &[Digest]) -> Vec<Wanted> {
        let pieces: Vec<Piece> = old.iter().flat_map(|pack| &pack.staying).map(|(_, piece)| *piece).collect();
        let written: HashSet<Digest> = self.written.values().map(|file| file.hash).collect();
        let can_read = |hash: &Digest| self.sources.has(hash) || written.contains(hash);
        let in_content = self.head.values().filter_map(|state| state.entry.hash).filter(can_read);
        let mut chains = Chains::new(&pieces, in_content.chain(blobs.iter().copied()));
        let wanted = chains.plan(&self.history, &self.head, can_read);
        if self.collect_garbage {
            let mut index = 0;
            for pack in old {
                // A piece whose contents are out of reach waits for its base.
                pack.staying.retain(|(_, piece)| {
                    index += 1;
                    chains.used.contains(&(index - 1)) || !chains.reaches(&piece.contents)
                });
            }
        }
        wanted
    }

    /// Gives the contents that got no piece.
    fn write_pieces(&mut self, mut wanted: &[Wanted], writer: &mut PackWriter) -> Result<Vec<Digest>> {
        let size_of = |wanted: &Wanted| {
            wanted.file.size.saturating_add(wanted.base.as_ref().map_or(0, |base| base.size))
        };
        self.job.begin("Saving the history", wanted.iter().map(size_of).fold(0, u64::saturating_add));
        let written: HashMap<Digest, usize> =
            self.written.values().map(|file| (file.hash, file.member)).collect();
        let (written_zip, mut unpacked) = (self.zip.written()?, Vec::new());
        while !wanted.is_empty() {
            let mut bytes = 0;
            let fitting = wanted.iter().take_while(|wanted| {
                bytes = size_of(wanted).saturating_add(bytes);
                bytes <= BATCH_BYTES
            });
            let (batch, later) = wanted.split_at(fitting.count().max(1));
            let open = |hash| match written.get(&hash) {
                Some(&member) => written_zip.stream(&self.zip.members[member]),
                None => self.sources.stream(hash),
            };
            let maker = PieceMaker { open: &open, job: self.job };
            let made = batch.par_iter().map(|wanted| {
                let made = maker.make(wanted, self.sources.whole_length(&wanted.file))?;
                self.job.advance(size_of(wanted)).map(|()| made)
            });
            for (wanted, made) in batch.iter().zip(made.collect::<Result<Vec<_>>>()?) {
                let Some(NewPiece { piece, mut bytes }) = made else {
                    unpacked.extend(wanted.file.hash);
                    continue;
                };
                bytes.rewind()?;
                writer.add(piece, &mut bytes, &mut self.zip)?;
            }
            wanted = later;
        }
        Ok(unpacked)
    }
}

/// A piece goes when it is broken, or when no version has its contents or its base.
fn old_packs<'p>(packs: &'p [Pack], store: &Store, listed: &HashSet<Digest>) -> Vec<OldPack<'p>> {
    let members =
        store.zip.members.iter().enumerate().filter(|(_, member)| Role::of(&member.name) == Role::Pack);
    let members: HashMap<&str, usize> =
        members.map(|(index, member)| (member.name.as_str(), index)).collect();
    let mut old = Vec::new();
    for pack in packs {
        let Some(&member) = members.get(pack_name(pack.number).as_str()) else { continue };
        let mut staying = Vec::new();
        for (offset, piece) in pack.placed() {
            let is_needed = listed.contains(&piece.contents) && listed.contains(&piece.base);
            // Of a damaged pack, a piece that nothing was read through has not been proved.
            let is_doubtful =
                store.damaged.contains(&member) && store.has_without(piece.contents, member, offset);
            if is_needed && !is_doubtful && !store.broken_pieces.contains(&(member, offset)) {
                staying.push((offset, *piece));
            }
        }
        old.push(OldPack { pack, member, staying });
    }
    old
}

#[derive(Default)]
struct PackWriter {
    last_number: u32,
    packs: Vec<Pack>,
    /// The pack that is being filled.
    pieces: Vec<Piece>,
    bytes: Vec<u8>,
}

impl PackWriter {
    fn take_over(&mut self, old: &OldPack<'_>, store: &Store, zip: &mut ZipWriter<'_>) -> Result<()> {
        let size = store.zip.members[old.member].size;
        if size > 2 * FULL_PACK_BYTES {
            for &(offset, piece) in &old.staying {
                self.add(piece, &mut store.open_piece(old.member, offset, piece.length)?, zip)?;
            }
            return Ok(());
        }
        let mut bytes = Vec::with_capacity(size as usize);
        store.open_piece(old.member, 0, size)?.read_to_end(&mut bytes)?;
        for &(offset, piece) in &old.staying {
            self.add(piece, &mut bytes.get(offset as usize..).unwrap_or_default(), zip)?;
        }
        Ok(())
    }

    fn add(&mut self, piece: Piece, bytes: &mut dyn Read, zip: &mut ZipWriter<'_>) -> Result<()> {
        if piece.length >= FULL_PACK_BYTES {
            return self.add_alone(piece, bytes, zip);
        }
        let start = self.bytes.len();
        self.bytes.resize(start + piece.length as usize, 0);
        bytes.read_exact(&mut self.bytes[start..])?;
        self.pieces.push(piece);
        if self.bytes.len() as u64 >= FULL_PACK_BYTES { self.close_pack(zip) } else { Ok(()) }
    }

    fn add_alone(&mut self, piece: Piece, bytes: &mut dyn Read, zip: &mut ZipWriter<'_>) -> Result<()> {
        let name = self.start_pack(vec![piece])?;
        let member = zip.open(name, Attributes::default(), Method::STORED, piece.length >= 1 << 31)?;
        let (mut crc, mut left) = (crc32fast::Hasher::new(), piece.length);
        while left > 0 {
            let mut block = vec![0; left.min(FULL_PACK_BYTES) as usize];
            bytes.read_exact(&mut block)?;
            crc.update(&block);
            zip.write(&block)?;
            left -= block.len() as u64;
        }
        zip.close(member, crc.finalize(), piece.length)
    }

    fn close_pack(&mut self, zip: &mut ZipWriter<'_>) -> Result<()> {
        if self.pieces.is_empty() {
            return Ok(());
        }
        let pieces = std::mem::take(&mut self.pieces);
        let name = self.start_pack(pieces)?;
        zip.add(name, Attributes::default(), &Packed::new(std::mem::take(&mut self.bytes), 0)?)
    }

    fn start_pack(&mut self, pieces: Vec<Piece>) -> Result<String> {
        self.last_number =
            self.last_number.checked_add(1).ok_or_else(|| Error::damaged("has too many packs"))?;
        self.packs.push(Pack { number: self.last_number, pieces });
        Ok(pack_name(self.last_number))
    }
}
