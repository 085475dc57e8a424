use std::io::Read;

use foldhash::HashMap;
use jiff::tz::TimeZone;

use super::header::END_RECORD_BYTES;
use super::print::{OVERFLOW, central_header, end_records, local_header};
use super::reader::for_pieces;
use super::{Attributes, Member, Method, Packed, ZipReader, seek_data};
use crate::disk::{Output, Section};
use crate::model::{Entry, Error, ErrorCode, Result};

const BUFFER_BYTES: usize = 256 << 10;

/// Writes a ZIP in which every header has its sizes, so that a cut file can be read from the front.
pub(crate) struct ZipWriter<'a> {
    out: &'a mut dyn Output,
    earlier: Option<Earlier<'a>>,
    buffer: Vec<u8>,
    flushed: u64,
    zone: TimeZone,
    pub members: Vec<Member>,
}

/// The ZIP that is being extended, whose members need not be written again.
struct Earlier<'a> {
    zip: &'a ZipReader,
    by_name: HashMap<&'a str, &'a Member>,
}

impl Earlier<'_> {
    /// The member that has this name and these very bytes already.
    fn twin(&self, name: &str, packed: &Packed) -> Option<&Member> {
        let member = *self.by_name.get(name)?;
        let is_alike = member.crc == packed.crc
            && member.method == packed.method
            && member.size == packed.size
            && member.packed == packed.bytes.len() as u64;
        if !is_alike {
            return None;
        }
        let mut section = self.zip.section().reading_at_most(member.packed + 512);
        let mut stored = vec![0; packed.bytes.len()];
        seek_data(&mut section, member).ok()?;
        section.read_exact(&mut stored).ok()?;
        (stored == packed.bytes).then_some(member)
    }
}

/// A member whose bytes are being streamed.
pub(crate) struct OpenMember {
    member: Member,
    data_start: u64,
    wide: bool,
}

impl<'a> ZipWriter<'a> {
    pub fn new(out: &'a mut dyn Output) -> Self {
        Self::starting_at(0, out)
    }

    pub(super) fn starting_at(start: u64, out: &'a mut dyn Output) -> Self {
        let zone = TimeZone::system();
        Self { out, earlier: None, buffer: Vec::new(), flushed: start, zone, members: Vec::new() }
    }

    /// Writes after the end of a ZIP. What that has already is only listed, at its old place.
    pub(super) fn after(zip: &'a ZipReader, out: &'a mut dyn Output) -> Self {
        let by_name = zip.members.iter().map(|member| (member.name.as_str(), member)).collect();
        Self { earlier: Some(Earlier { zip, by_name }), ..Self::starting_at(zip.length, out) }
    }

    fn position(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        self.out.write_at(&self.buffer, self.flushed)?;
        self.flushed = self.position();
        self.buffer.clear();
        Ok(())
    }

    /// A reader of all that has been written so far, for use with [`Self::members`].
    pub fn written(&mut self) -> Result<ZipReader> {
        self.flush()?;
        Ok(ZipReader { file: self.out.written()?, length: self.flushed, members: Vec::new() })
    }

    pub fn add(&mut self, name: String, attributes: Attributes, packed: &Packed) -> Result<()> {
        if let Some(twin) = self.earlier.as_ref().and_then(|earlier| earlier.twin(&name, packed)) {
            self.members.push(Member { name, attributes, ..*twin });
            return Ok(());
        }
        let Packed { method, crc, size, ref bytes } = *packed;
        let packed = bytes.len() as u64;
        self.start(Member {
            name,
            header_start: 0,
            data_start: None,
            method,
            crc,
            packed,
            size,
            encrypted: false,
            attributes,
        })?;
        self.write(bytes)
    }

    pub fn add_folder_or_link(&mut self, prefix: &str, entry: &Entry) -> Result<()> {
        let slash = if entry.is_directory() { "/" } else { "" };
        let target = Packed::new(entry.target.clone().unwrap_or_default().into_bytes(), 0)?;
        self.add(format!("{prefix}{}{slash}", entry.path), Attributes::of(entry), &target)
    }

    /// Copies another ZIP's member without unpacking it.
    pub fn copy(
        &mut self,
        from: &mut Section<'_>,
        member: &Member,
        name: String,
        attributes: Attributes,
    ) -> Result<()> {
        if member.encrypted {
            return Err(Error::new(ErrorCode::Encrypted, format!("its entry {} is encrypted", member.name)));
        }
        if self.earlier.as_ref().is_some_and(|earlier| earlier.zip.file.is_same_as(from.file())) {
            self.members.push(Member { name, attributes, ..*member });
            return Ok(());
        }
        seek_data(from, member)?;
        self.start(Member { name, attributes, ..*member })?;
        for_pieces(from, member.packed, |piece| self.write(piece))
    }

    fn start(&mut self, mut member: Member) -> Result<()> {
        member.header_start = self.position();
        member.data_start = None;
        let header = local_header(&member, member.size.max(member.packed) >= OVERFLOW, &self.zone)?;
        self.members.push(member);
        self.write(&header)
    }

    /// Starts a member of unknown length; `wide` leaves room for sizes of 4 GiB and more.
    pub fn open(
        &mut self,
        name: String,
        attributes: Attributes,
        method: Method,
        wide: bool,
    ) -> Result<OpenMember> {
        let header_start = self.position();
        let member = Member {
            name,
            header_start,
            data_start: None,
            method,
            crc: 0,
            packed: 0,
            size: 0,
            encrypted: false,
            attributes,
        };
        self.write(&local_header(&member, wide, &self.zone)?)?;
        Ok(OpenMember { member, data_start: self.position(), wide })
    }

    pub fn close(&mut self, open: OpenMember, crc: u32, size: u64) -> Result<()> {
        let member = Member { crc, size, packed: self.position() - open.data_start, ..open.member };
        if !open.wide && size.max(member.packed) >= OVERFLOW {
            return Err(
                Error::new(ErrorCode::SourceChanged, "grew past 4 GiB while it was read").at(member.name)
            );
        }
        let header = local_header(&member, open.wide, &self.zone)?;
        self.flush()?;
        self.out.write_at(&header, member.header_start)?;
        self.members.push(member);
        Ok(())
    }

    /// Writes the directory, and gives the ZIP's length.
    pub fn finish(mut self) -> Result<u64> {
        let end_record = self.write_directory()?;
        self.write(&end_record)?;
        self.flush()?;
        Ok(self.flushed)
    }

    /// Writes all but the last record, without which no reader sees the directory, and gives that.
    pub(super) fn write_directory(&mut self) -> Result<Vec<u8>> {
        let (members, start) = (std::mem::take(&mut self.members), self.position());
        for member in &members {
            self.write(&central_header(member, &self.zone)?)?;
        }
        let mut records = end_records(members.len() as u64, start, self.position());
        let last = records.split_off(records.len() - END_RECORD_BYTES);
        self.write(&records)?;
        self.flush().map(|()| last)
    }

    /// Ends a writer that came [`after`](Self::after) a ZIP.
    pub fn into_members(mut self) -> Result<Vec<Member>> {
        self.flush()?;
        Ok(self.members)
    }
}
