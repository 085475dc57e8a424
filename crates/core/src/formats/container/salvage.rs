//! Finds the members of a damaged ZIP that can still be proved good.

use std::io::{self, BufRead, Read};

use jiff::tz::TimeZone;

use super::header::{LOCAL_HEADER_BYTES, LOCAL_SIGNATURE, UNUSED, number_at};
use super::member::{ZIP64_FIELD, extra_fields};
use super::reader::stream;
use super::{Attributes, Member, Method, ZipReader};
use crate::disk::{ArchiveFile, Section};
use crate::model::{Job, Result};

const SIZES_FOLLOW_DATA: u64 = 1 << 3;
const DESCRIPTOR_SIGNATURE: &[u8; 4] = b"PK\x07\x08";

/// Gives a reader of the good members, and the names of those that were seen and are bad.
pub(crate) fn salvage(file: ArchiveFile, job: &Job) -> Result<(ZipReader, Vec<String>)> {
    let length = file.length();
    job.begin("Searching the damaged archive", length);
    let is_good = |member: &Member| {
        stream(&file, member).is_ok_and(|mut reader| io::copy(&mut reader, &mut io::sink()).is_ok())
    };
    let listed = ZipReader::open(file.clone()).map(|zip| zip.members).unwrap_or_default();

    let listed: foldhash::HashMap<u64, Member> =
        listed.into_iter().map(|member| (member.header_start, member)).collect();
    let (mut good, mut bad) = (Vec::new(), Vec::new());
    let mut section = Section::new(&file, 0, length);
    let (zone, mut next) = (TimeZone::system(), 0);
    while let Some(start) = find(&mut section, next, LOCAL_SIGNATURE)? {
        job.advance(start - next)?;
        next = start + 1;
        let Some((member, data_start)) = local_member(&mut section, start, &zone) else { continue };
        if member.name.starts_with(UNUSED) && !listed.contains_key(&start) {
            next = data_start.saturating_add(member.packed);
            continue;
        }
        let mut readings = listed.get(&start).into_iter().chain([&member]);
        if let Some(proved) = readings.clone().find(|reading| is_good(reading)) {
            next = data_start.saturating_add(proved.packed);
            job.advance(proved.packed)?;
            good.push(proved.clone());
        } else if let Some(lost) = readings.next() {
            bad.push(lost.name.clone());
            // Stored bytes may be a ZIP themselves, whose members are not this archive's.
            if lost.method == Method::STORED {
                next = next.max(data_start.saturating_add(lost.packed));
            }
        }
    }
    let mut names = foldhash::HashSet::default();
    good.retain(|member| names.insert(member.name.clone()));
    bad.extend(listed.into_values().map(|member| member.name));
    bad.retain(|name| names.insert(name.clone()));
    bad.sort();
    Ok((ZipReader { file, length, members: good }, bad))
}

fn find(section: &mut Section<'_>, mut from: u64, signature: &[u8; 4]) -> io::Result<Option<u64>> {
    loop {
        section.move_to(from);
        let held = section.fill_buf()?;
        if held.is_empty() {
            return Ok(None);
        }
        let Some(offset) = memchr::memchr(signature[0], held) else {
            from += held.len() as u64;
            continue;
        };
        from += offset as u64;
        section.move_to(from);
        let mut found = [0; 4];
        if section.read_exact(&mut found).is_ok() && found == *signature {
            return Ok(Some(from));
        }
        from += 1;
    }
}

/// What the local header at `start` claims, and where its data begins.
fn local_member(section: &mut Section<'_>, start: u64, zone: &TimeZone) -> Option<(Member, u64)> {
    let mut header = [0; LOCAL_HEADER_BYTES as usize];
    section.move_to(start);
    section.read_exact(&mut header).ok()?;
    let mut name = vec![0; number_at(&header, 26, 2) as usize];
    let mut extra = vec![0; number_at(&header, 28, 2) as usize];
    section.read_exact(&mut name).and_then(|()| section.read_exact(&mut extra)).ok()?;
    let (flags, data_start) = (number_at(&header, 6, 2), section.position());
    let mut member = Member {
        name: String::from_utf8(name).ok()?,
        header_start: start,
        method: Method(number_at(&header, 8, 2) as u16),
        crc: number_at(&header, 14, 4) as u32,
        packed: number_at(&header, 18, 4),
        size: number_at(&header, 22, 4),
        encrypted: flags & 1 == 1,
        attributes: Attributes::parse(None, number_at(&header, 10, 4) as u32, &extra, zone),
    };
    if let Some((_, field)) = extra_fields(&extra).find(|(id, _)| *id == ZIP64_FIELD) {
        (member.size, member.packed) = (number_at(field, 0, 8), number_at(field, 8, 8));
    }
    if flags & SIZES_FOLLOW_DATA != 0 && read_descriptor(section, data_start, &mut member).is_none() {
        member.size = u64::MAX;
    }
    Some((member, data_start))
}

/// Streaming writers put the CRC and sizes after the data, whose end must first be found.
fn read_descriptor(section: &mut Section<'_>, data_start: u64, member: &mut Member) -> Option<()> {
    let descriptor_at = |section: &mut Section<'_>, at: u64| {
        let mut descriptor = Vec::new();
        section.move_to(at);
        section.take(12).read_to_end(&mut descriptor).ok()?;
        let skip = if descriptor.starts_with(DESCRIPTOR_SIGNATURE) { 4 } else { 0 };
        let matches = number_at(&descriptor, skip + 4, 4) == (at - data_start) & u64::from(u32::MAX);
        matches.then(|| number_at(&descriptor, skip, 4) as u32)
    };
    let mut end = data_start;
    if member.method == Method::DEFLATED {
        member.size =
            io::copy(&mut flate2::bufread::DeflateDecoder::new(&mut *section), &mut io::sink()).ok()?;
        end = section.position();
    } else {
        while let Some(at) = find(section, end, DESCRIPTOR_SIGNATURE).ok()? {
            end = at;
            if descriptor_at(section, at).is_some() {
                break;
            }
            end += 1;
        }
        member.size = end - data_start;
    }
    member.crc = descriptor_at(section, end)?;
    member.packed = end - data_start;
    Some(())
}
