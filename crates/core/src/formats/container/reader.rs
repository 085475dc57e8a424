use std::io::{self, BufRead, Read};

use jiff::tz::TimeZone;
use zip::result::ZipError;

use super::header::{
    CENTRAL_HEADER_BYTES, CENTRAL_SIGNATURE, LOCAL_HEADER_BYTES, LOCAL_SIGNATURE, UNUSED, number_at,
};
use super::layout::whole_length;
use super::member::{Attributes, Member, Method};
use crate::disk::{ArchiveFile, Section};
use crate::formats::code_page;
use crate::model::{Entry, Error, ErrorCode, IoContext, Kind, Reader, RelPath, Result, limits};

/// How much of a directory's start may be overwritten once the ZIP has been extended.
const OVERWRITTEN_BYTES: u64 = LOCAL_HEADER_BYTES + UNUSED.len() as u64;
const UNIX_HOSTS: [u8; 2] = [3, 19];

/// An open ZIP whose members can be read from many threads.
pub(crate) struct ZipReader {
    pub file: ArchiveFile,
    pub length: u64,
    pub members: Vec<Member>,
}

fn broken(why: impl std::fmt::Display) -> Error {
    Error::damaged(format!("is cut short or damaged: {why}"))
        .with_hint("Repair can save what is still good into a new archive.")
}

/// Whether a failed read has a reason of its own, and so says nothing of the ZIP's bytes.
fn is_explained(error: &io::Error) -> bool {
    error.raw_os_error().is_some() || error.get_ref().is_some_and(|inner| inner.is::<Error>())
}

impl ZipReader {
    pub fn open(file: ArchiveFile) -> Result<Self> {
        let length = whole_length(&file);
        let file = file.up_to(length);
        let directory =
            zip::ZipArchive::new(Section::new(&file, 0, length)).map_err(|error| match error {
                ZipError::InvalidArchive(_) => broken("the list of entries at its end cannot be read"),
                ZipError::Io(error) if is_explained(&error) => error.into(),
                error => broken(format_args!("the list of entries at its end cannot be read ({error})")),
            })?;
        // The last directory in a cut file may be that of a ZIP stored inside it.
        let mut start = [0; 4];
        if directory.offset() > 0
            && Section::new(&file, 0, length).read_exact(&mut start).is_ok()
            && start == *LOCAL_SIGNATURE
        {
            return Err(broken("its ZIP directory is missing or out of place"));
        }
        if directory.has_duplicate_names() {
            return Err(broken("two of its entries have the same name"));
        }
        let (mut headers, mut extra) = (Section::new(&file, 0, length), Vec::new());
        let (zone, mut members, mut raw_names) = (TimeZone::system(), Vec::new(), Vec::new());
        for index in 0..directory.len() {
            let listed = directory.by_index_data(index).map_err(broken)?;
            let mut header = [0; CENTRAL_HEADER_BYTES];
            headers.move_to(listed.central_header_start());
            headers.read_exact(&mut header)?;
            if !header.starts_with(CENTRAL_SIGNATURE) {
                return Err(broken("the list of entries at its end cannot be read"));
            }
            headers.move_to(headers.position() + number_at(&header, 28, 2));
            extra.resize(number_at(&header, 30, 2) as usize, 0);
            headers.read_exact(&mut extra)?;
            let from_unix = UNIX_HOSTS.contains(&header[5]);
            let mode = Some(listed.external_attributes() >> 16).filter(|&mode| from_unix && mode != 0);
            let name = match std::str::from_utf8(listed.name_raw()) {
                Ok(name) if from_unix => name.to_owned(),
                Ok(name) => name.replace('\\', "/"),
                Err(_) => {
                    raw_names.push((index, listed.name_raw().to_vec()));
                    String::new()
                }
            };
            members.push(Member {
                name,
                data_start: None,
                header_start: listed.header_start(),
                method: Method(number_at(&header, 10, 2) as u16),
                crc: listed.crc32(),
                packed: listed.compressed_size(),
                size: listed.size(),
                encrypted: listed.encrypted(),
                attributes: Attributes::parse(mode, number_at(&header, 12, 4) as u32, &extra, &zone),
            });
        }
        let directory_start = directory.central_directory_start();
        drop(directory);
        file.recognise_by(directory_start.saturating_add(OVERWRITTEN_BYTES).min(length)..length)?;
        decode_legacy_names(&mut members, &raw_names);
        // Members that share bytes are how a small ZIP is made to unpack into terabytes.
        if members.iter().fold(0, |sum: u64, member| sum.saturating_add(member.packed)) > length {
            return Err(broken("its entries claim more bytes than the file has"));
        }
        Ok(Self { file, length, members })
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { file: self.file.clone(), length: self.length, members: self.members.clone() })
    }

    pub fn find(&self, name: &str) -> Option<&Member> {
        self.members.iter().rev().find(|member| member.name == name)
    }

    /// A reader of the whole file, to hand to [`seek_data`] for member after member.
    pub fn section(&self) -> Section<'_> {
        Section::new(&self.file, 0, self.length)
    }

    /// Fails if a save has extended the file since, so that its bytes up to `length` are no whole ZIP now.
    pub fn check_not_extended(&self) -> Result<()> {
        let state = Self::open(self.file.clone());
        if state.is_ok_and(|state| state.length == self.length) {
            return Ok(());
        }
        Err(Error::new(ErrorCode::ChangedMeanwhile, "was saved to while it was being copied")
            .with_hint("Try again."))
    }

    pub fn stream(&self, member: &Member) -> Result<Reader<'_>> {
        stream(&self.file, member)
    }

    /// Reads a member that is no larger than `limit`.
    pub fn read(&self, member: &Member, limit: u64) -> Result<Vec<u8>> {
        if member.size > limit {
            return Err(Error::new(
                ErrorCode::TooLarge,
                format!("{} is larger than {limit} bytes", member.name),
            ));
        }
        let mut bytes = Vec::with_capacity(member.size.min(member.packed.saturating_mul(20)) as usize + 1);
        self.stream(member)?.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The entry that a member stands for at `path`.
    pub fn entry(&self, member: &Member, path: RelPath) -> Result<Entry> {
        let mut entry = Entry::new(path, member.kind());
        entry.mode = member.attributes.mode.map(|mode| mode & 0o7777);
        entry.modified = member.attributes.modified;
        match entry.kind {
            Kind::File => entry.size = member.size,
            Kind::Symlink => {
                let target = self.read(member, limits::PATH_BYTES as u64).at(&member.name)?;
                let target =
                    String::from_utf8(target).map_err(|_| Error::damaged("the link's target is not UTF-8"));
                entry.target = Some(target.at(&member.name)?);
            }
            _ => {}
        }
        Ok(entry)
    }
}

/// Names that are not UTF-8 are in the code page of whoever zipped them.
fn decode_legacy_names(members: &mut [Member], raw_names: &[(usize, Vec<u8>)]) {
    if raw_names.is_empty() {
        return;
    }
    let names: Vec<&[u8]> = raw_names.iter().map(|(_, name)| name.as_slice()).collect();
    let Some(page) = code_page::likeliest_first(&names, None).into_iter().next() else { return };
    for (index, name) in raw_names {
        members[*index].name = page.decode(name).replace('\\', "/");
    }
}

/// Moves past a member's local header, to its packed bytes.
pub(crate) fn seek_data(section: &mut Section<'_>, member: &Member) -> Result<()> {
    if let Some(start) = member.data_start {
        section.move_to(start);
        return Ok(());
    }
    let mut header = [0; LOCAL_HEADER_BYTES as usize];
    section.move_to(member.header_start);
    section.read_exact(&mut header)?;
    if !header.starts_with(LOCAL_SIGNATURE) {
        return Err(Error::damaged(format!("the ZIP header of {} is damaged", member.name))
            .with_hint("Repair can save what is still good into a new archive."));
    }
    section.move_to(section.position() + number_at(&header, 26, 2) + number_at(&header, 28, 2));
    Ok(())
}

/// Unpacks a member, checking its size and CRC.
pub(super) fn stream<'a>(file: &'a ArchiveFile, member: &Member) -> Result<Reader<'a>> {
    if member.encrypted {
        return Err(Error::new(ErrorCode::Encrypted, "is encrypted, which Sheaf cannot read"));
    }
    // One read usually brings the header and the data; a longer header only costs a second.
    let likely_header = LOCAL_HEADER_BYTES + member.name.len() as u64 + 64;
    let likely_end = member.header_start.saturating_add(likely_header).saturating_add(member.packed);
    let mut section = Section::new(file, member.header_start, likely_end);
    seek_data(&mut section, member)?;
    let data_end = section.position().saturating_add(member.packed);
    if data_end > likely_end {
        section = Section::new(file, section.position(), data_end);
    }
    let packed = section.take(member.packed);
    let inner: Reader<'a> = match member.method {
        Method::STORED => Box::new(packed),
        Method::DEFLATED => Box::new(flate2::bufread::DeflateDecoder::new(packed)),
        Method::DEFLATED_64 => Box::new(deflate64::Deflate64Decoder::with_buffer(packed)),
        Method(other) => {
            return Err(Error::new(ErrorCode::Unsupported, format!("is packed with ZIP method {other}"))
                .with_hint("Sheaf reads stored and deflated entries. Zip it again with Deflate."));
        }
    };
    Ok(Box::new(Verified {
        inner,
        crc: crc32fast::Hasher::new(),
        expected_crc: member.crc,
        left: member.size,
    }))
}

/// Hands the next `count` bytes to `take`, piece by piece.
pub(super) fn for_pieces(
    section: &mut Section<'_>,
    mut count: u64,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    while count > 0 {
        let held = section.fill_buf()?;
        let length = count.min(held.len() as u64) as usize;
        if length == 0 {
            return Err(broken("an entry runs past the end of the file"));
        }
        take(&held[..length])?;
        section.consume(length);
        count -= length as u64;
    }
    Ok(())
}

struct Verified<'a> {
    inner: Reader<'a>,
    crc: crc32fast::Hasher,
    expected_crc: u32,
    left: u64,
}

impl Read for Verified<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged =
            |why: &str| io::Error::from(Error::damaged(format!("the stored bytes are damaged ({why})")));
        let count = match self.inner.read(buffer) {
            Err(error) if !is_explained(&error) => return Err(damaged("they do not unpack")),
            outcome => outcome?,
        };
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| damaged("longer than declared"))?;
        self.crc.update(&buffer[..count]);
        if count == 0 && !buffer.is_empty() {
            if self.left > 0 {
                return Err(damaged("shorter than declared"));
            }
            if self.crc.clone().finalize() != self.expected_crc {
                return Err(damaged("wrong CRC"));
            }
        }
        Ok(count)
    }
}
