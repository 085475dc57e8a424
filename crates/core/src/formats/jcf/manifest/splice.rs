//! Writes a manifest as one deflate stream of independent parts, one for each version, so that a
//! commit copies the old parts instead of printing and compressing them again.

use std::io::Read;

use super::parse::checksum_ending;
use crate::disk::Section;
use crate::formats::container::{Attributes, Member, Method, ZipReader, ZipWriter, deflate, seek_data};
use crate::formats::jcf::history::Part;
use crate::model::{Hasher, Job, Result, limits};

/// The document in the archive that was read, whose parts may be copied.
pub(crate) struct Earlier<'a> {
    pub zip: &'a ZipReader,
    pub member: &'a Member,
}

pub(crate) struct Document<'a> {
    pub name: &'a str,
    pub opening: Vec<u8>,
    /// For each version, its part in `earlier` if it is unchanged.
    pub reusable: Vec<Option<Part>>,
    pub earlier: Option<Earlier<'a>>,
    pub checksum: bool,
    /// Whether it may reach 4 GiB.
    pub wide: bool,
}

/// A part that has just been packed.
#[derive(Clone)]
pub(crate) struct PackedPart {
    packed: Vec<u8>,
    part: Part,
}

impl PackedPart {
    pub fn of(plain: &[u8]) -> Result<Self> {
        let packed = deflate::piece(plain, deflate::DEFAULT_LEVEL)?;
        let part = Part {
            offset: 0,
            packed: packed.len() as u64,
            packed_crc: crc32fast::hash(&packed),
            size: plain.len() as u64,
            crc: crc32fast::hash(plain),
        };
        Ok(Self { packed, part })
    }
}

/// Reads parts out of the earlier document.
struct PartReader<'a> {
    section: Section<'a>,
    data_start: u64,
}

impl<'a> PartReader<'a> {
    fn of(earlier: Earlier<'a>) -> Option<Self> {
        let mut section = earlier.zip.section();
        seek_data(&mut section, earlier.member).ok()?;
        Some(Self { data_start: section.position(), section })
    }

    /// A ZIP program may have packed the entry anew, and a disk may have flipped a bit.
    fn intact(&mut self, part: Part) -> Option<PackedPart> {
        if part.packed > limits::WHOLE_FILE_BYTES {
            return None;
        }
        self.section.move_to(self.data_start.checked_add(part.offset)?);
        let mut packed = vec![0; part.packed as usize];
        self.section.read_exact(&mut packed).ok()?;
        (crc32fast::hash(&packed) == part.packed_crc).then_some(PackedPart { packed, part })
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
    fn push(&mut self, PackedPart { packed, part }: PackedPart) -> Result<Part> {
        if let Some(hasher) = &mut self.checksum {
            let whole_stream = packed.as_slice().chain(&deflate::END[..]);
            std::io::copy(&mut flate2::bufread::DeflateDecoder::new(whole_stream), hasher)?;
        }
        self.zip.write(&packed)?;
        self.crc.combine(&crc32fast::Hasher::new_with_initial_len(part.crc, part.size));
        self.size = self.size.saturating_add(part.size);
        let offset = self.packed;
        self.packed += part.packed;
        Ok(Part { offset, ..part })
    }
}

impl Document<'_> {
    /// Writes the document, asking `print` for each version that has no good part, and gives the parts.
    /// `ending` is what follows the versions, less the last brace.
    pub fn write(
        self,
        zip: &mut ZipWriter<'_>,
        mut print: impl FnMut(usize) -> Result<PackedPart>,
        ending: impl FnOnce() -> Result<PackedPart>,
        job: &Job,
    ) -> Result<Vec<Part>> {
        let member = zip.open(self.name.into(), Attributes::default(), Method::DEFLATED, self.wide)?;
        let checksum = self.checksum.then(Hasher::default);
        let mut stream = Stream { zip, packed: 0, size: 0, crc: crc32fast::Hasher::new(), checksum };
        stream.push(PackedPart::of(&self.opening)?)?;
        let mut earlier = self.earlier.and_then(PartReader::of);
        let mut parts = Vec::new();
        for (index, reusable) in self.reusable.into_iter().enumerate() {
            job.advance(1)?;
            let copied = match (&mut earlier, reusable) {
                (Some(earlier), Some(part)) => earlier.intact(part),
                _ => None,
            };
            parts.push(stream.push(copied.map_or_else(|| print(index), Ok)?)?);
        }
        stream.push(ending()?)?;
        let closing = stream.checksum.take().map_or("}".into(), |mut hasher| {
            hasher.update(b"}");
            checksum_ending(hasher.finish())
        });
        stream.push(PackedPart::of(closing.as_bytes())?)?;
        let Stream { zip, crc, size, .. } = stream;
        zip.write(&deflate::END)?;
        zip.close(member, crc.finalize(), size)?;
        Ok(parts)
    }
}
