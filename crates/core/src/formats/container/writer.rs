use std::io::{Read, Seek, SeekFrom, Write};

use jiff::tz::TimeZone;

use super::member::{ZIP64_FIELD, push_field};
use super::reader::{for_pieces, stream};
use super::{Attributes, LOCAL_SIGNATURE, Member, Method, Packed, seek_data};
use crate::disk::{Replacement, Section};
use crate::model::{Entry, Error, ErrorCode, Result};

const BUFFER_BYTES: usize = 256 << 10;
const OVERFLOW: u64 = u32::MAX as u64;
const UTF8_NAMES: u16 = 1 << 11;
const MADE_ON_UNIX: u16 = 3 << 8 | 45;

/// Writes a ZIP in which every header has its sizes, so that a cut file can be read from the front.
pub(crate) struct ZipWriter<'a> {
    out: &'a mut Replacement,
    buffer: Vec<u8>,
    flushed: u64,
    zone: TimeZone,
    pub members: Vec<Member>,
}

/// A member whose bytes are being streamed.
pub(crate) struct OpenMember {
    member: Member,
    data_start: u64,
    wide: bool,
}

impl<'a> ZipWriter<'a> {
    pub fn new(out: &'a mut Replacement) -> Self {
        Self { out, buffer: Vec::new(), flushed: 0, zone: TimeZone::system(), members: Vec::new() }
    }

    fn position(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.out.file().seek(SeekFrom::Start(self.flushed))?;
        self.out.write_all(&self.buffer)?;
        self.flushed = self.position();
        self.buffer.clear();
        Ok(())
    }

    /// Unpacks a member that was written before the last flush.
    pub fn read_back(&self, member: &Member) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        stream(self.out.file(), member)?.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn add(&mut self, name: String, attributes: Attributes, packed: &Packed) -> Result<()> {
        let Packed { method, crc, size, ref bytes } = *packed;
        let packed = bytes.len() as u64;
        self.start(Member {
            name,
            header_start: 0,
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
        seek_data(from, member)?;
        self.start(Member { name, attributes, ..*member })?;
        for_pieces(from, member.packed, |piece| self.write(piece))
    }

    fn start(&mut self, mut member: Member) -> Result<()> {
        member.header_start = self.position();
        let header = self.local_header(&member, member.size.max(member.packed) >= OVERFLOW)?;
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
        let member =
            Member { name, header_start, method, crc: 0, packed: 0, size: 0, encrypted: false, attributes };
        self.write(&self.local_header(&member, wide)?)?;
        Ok(OpenMember { member, data_start: self.position(), wide })
    }

    pub fn close(&mut self, open: OpenMember, crc: u32, size: u64) -> Result<()> {
        let member = Member { crc, size, packed: self.position() - open.data_start, ..open.member };
        if !open.wide && size.max(member.packed) >= OVERFLOW {
            return Err(
                Error::new(ErrorCode::SourceChanged, "grew past 4 GiB while it was read").at(member.name)
            );
        }
        let header = self.local_header(&member, open.wide)?;
        self.flush()?;
        self.out.file().seek(SeekFrom::Start(member.header_start))?;
        self.out.write_all(&header)?;
        self.members.push(member);
        Ok(())
    }

    /// The fields that local and central headers share, from the version needed to the extra length.
    fn push_common(&self, header: &mut Vec<u8>, member: &Member, wide: bool, extra: &[u8]) -> Result<()> {
        let name_length = u16::try_from(member.name.len())
            .map_err(|_| Error::new(ErrorCode::TooLarge, "an entry's name is too long for ZIP"))?;
        for field in [if wide { 45 } else { 20 }, UTF8_NAMES, member.method.0] {
            header.extend(field.to_le_bytes());
        }
        let narrow = |size: u64| if wide { u32::MAX } else { size as u32 };
        for field in
            [member.attributes.dos_time(&self.zone), member.crc, narrow(member.packed), narrow(member.size)]
        {
            header.extend(field.to_le_bytes());
        }
        header.extend(name_length.to_le_bytes());
        header.extend((extra.len() as u16).to_le_bytes());
        Ok(())
    }

    fn local_header(&self, member: &Member, wide: bool) -> Result<Vec<u8>> {
        let (mut header, mut extra) = (Vec::with_capacity(64 + member.name.len()), Vec::new());
        if wide {
            push_field(&mut extra, ZIP64_FIELD, &[&member.size.to_le_bytes(), &member.packed.to_le_bytes()]);
        }
        member.attributes.push_fields(&mut extra, true);
        header.extend(LOCAL_SIGNATURE);
        self.push_common(&mut header, member, wide, &extra)?;
        header.extend(member.name.as_bytes());
        header.extend(extra);
        Ok(header)
    }

    /// Writes the directory, and gives the ZIP's length.
    pub fn finish(mut self) -> Result<u64> {
        let (members, start) = (std::mem::take(&mut self.members), self.position());
        let (mut header, mut extra) = (Vec::new(), Vec::new());
        for member in &members {
            let places = [member.size, member.packed, member.header_start];
            let wide = places.iter().any(|&value| value >= OVERFLOW);
            header.clear();
            extra.clear();
            if wide {
                push_field(&mut extra, ZIP64_FIELD, &[places.map(u64::to_le_bytes).as_flattened()]);
            }
            member.attributes.push_fields(&mut extra, false);
            header.extend(b"PK\x01\x02");
            header.extend(MADE_ON_UNIX.to_le_bytes());
            self.push_common(&mut header, member, wide, &extra)?;
            header.extend([0; 6]);
            header.extend(member.attributes.external().to_le_bytes());
            header.extend(if wide { u32::MAX } else { member.header_start as u32 }.to_le_bytes());
            header.extend(member.name.as_bytes());
            header.extend(&extra);
            self.write(&header)?;
        }
        self.write(&end_records(members.len() as u64, start, self.position()))?;
        self.flush()?;
        Ok(self.flushed)
    }
}

fn end_records(count: u64, start: u64, end: u64) -> Vec<u8> {
    let mut records = Vec::new();
    if count >= u16::MAX.into() || end >= OVERFLOW {
        records.extend(b"PK\x06\x06");
        records.extend(44u64.to_le_bytes());
        records.extend([MADE_ON_UNIX, 45, 0, 0, 0, 0].map(u16::to_le_bytes).as_flattened());
        records.extend([count, count, end - start, start].map(u64::to_le_bytes).as_flattened());
        records.extend(b"PK\x06\x07\0\0\0\0");
        records.extend(end.to_le_bytes());
        records.extend(1u32.to_le_bytes());
    }
    records.extend(b"PK\x05\x06\0\0\0\0");
    records.extend([u16::try_from(count).unwrap_or(u16::MAX); 2].map(u16::to_le_bytes).as_flattened());
    records
        .extend([end - start, start].map(|value| (value.min(OVERFLOW) as u32).to_le_bytes()).as_flattened());
    records.extend([0, 0]);
    records
}
