//! Writes a manifest as one deflate stream of independent parts, one for each version, so that a
//! commit copies the old parts instead of printing and compressing them again.

use std::io::Read;

use serde::{Deserialize, Serialize};

use super::document::checksum_ending;
use crate::formats::container::{Attributes, Member, Method, ZipReader, ZipWriter, deflate, seek_data};
use crate::model::{Hasher, Job, Result, limits};

/// One part: its offset in the stream, then the length and CRC of its packed and its plain bytes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Part(u64, u64, u32, u64, u32);

/// The document in the archive that was read, whose parts may be copied.
pub(super) struct Earlier<'a> {
    pub zip: &'a ZipReader,
    pub member: &'a Member,
}

pub(super) struct Document<'a> {
    pub name: &'a str,
    pub opening: &'a str,
    /// For each version, its part in `earlier` if it is unchanged.
    pub reusable: Vec<Option<Part>>,
    pub earlier: Option<Earlier<'a>>,
    /// What follows the versions, less the last brace.
    pub ending: Piece,
    pub checksum: bool,
    /// Whether it may reach 4 GiB.
    pub wide: bool,
}

/// A part that has just been packed.
pub(super) struct Piece(Vec<u8>, Part);

impl Piece {
    pub fn of(plain: &[u8]) -> Result<Self> {
        let packed = deflate::piece(plain, deflate::DEFAULT_LEVEL)?;
        let part = Part(
            0,
            packed.len() as u64,
            crc32fast::hash(&packed),
            plain.len() as u64,
            crc32fast::hash(plain),
        );
        Ok(Self(packed, part))
    }
}

struct Stream<'z, 'a> {
    zip: &'z mut ZipWriter<'a>,
    packed: u64,
    size: u64,
    crc: crc32fast::Hasher,
    checksum: Option<Hasher>,
}

impl Stream<'_, '_> {
    fn push(&mut self, packed: &[u8], Part(_, length, packed_crc, size, crc): Part) -> Result<Part> {
        if let Some(hasher) = &mut self.checksum {
            std::io::copy(
                &mut flate2::bufread::DeflateDecoder::new(packed.chain(&deflate::END[..])),
                hasher,
            )?;
        }
        self.zip.write(packed)?;
        self.crc.combine(&crc32fast::Hasher::new_with_initial_len(crc, size));
        self.size = self.size.saturating_add(size);
        self.packed += length;
        Ok(Part(self.packed - length, length, packed_crc, size, crc))
    }

    fn push_new(&mut self, Piece(packed, part): Piece) -> Result<Part> {
        self.push(&packed, part)
    }
}

impl Document<'_> {
    /// Writes the document, asking `print` for each version that has no good part, and gives the parts.
    pub fn write(
        self,
        zip: &mut ZipWriter<'_>,
        mut print: impl FnMut(usize) -> Result<Piece>,
        job: &Job,
    ) -> Result<Vec<Part>> {
        let member = zip.open(self.name.into(), Attributes::default(), Method::DEFLATED, self.wide)?;
        let checksum = self.checksum.then(Hasher::default);
        let mut stream = Stream { zip, packed: 0, size: 0, crc: crc32fast::Hasher::new(), checksum };
        stream.push_new(Piece::of(self.opening.as_bytes())?)?;
        let mut earlier = self.earlier.and_then(|Earlier { zip, member }| {
            let mut section = zip.section();
            seek_data(&mut section, member).ok().map(|()| (section.position(), section))
        });
        let (mut parts, mut packed) = (Vec::new(), Vec::new());
        for (index, reusable) in self.reusable.into_iter().enumerate() {
            job.advance(1)?;
            // A ZIP program may have packed the entry anew, and a disk may have flipped a bit.
            let intact = reusable
                .zip(earlier.as_mut())
                .filter(|(Part(_, length, ..), _)| *length <= limits::WHOLE_FILE_BYTES);
            let intact =
                intact.and_then(|(part @ Part(offset, length, packed_crc, ..), (start, section))| {
                    section.move_to(start.checked_add(offset)?);
                    packed.resize(length as usize, 0);
                    section.read_exact(&mut packed).ok()?;
                    (crc32fast::hash(&packed) == packed_crc).then_some(part)
                });
            parts.push(match intact {
                Some(part) => stream.push(&packed, part)?,
                None => stream.push_new(print(index)?)?,
            });
        }
        stream.push_new(self.ending)?;
        let closing = stream.checksum.take().map_or("}".into(), |mut hasher| {
            hasher.update(b"}");
            checksum_ending(hasher.finish())
        });
        stream.push_new(Piece::of(closing.as_bytes())?)?;
        let Stream { zip, crc, size, .. } = stream;
        zip.write(&deflate::END)?;
        zip.close(member, crc.finalize(), size)?;
        Ok(parts)
    }
}
