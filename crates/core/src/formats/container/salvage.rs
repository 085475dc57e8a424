//! Finds the members of a damaged ZIP that can still be proved good.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};

use foldhash::HashSet;
use jiff::tz::TimeZone;

use super::cross_check::{LocalHeader, sound_reading, unpacks};
use super::header::{LOCAL_HEADER_BYTES, LOCAL_SIGNATURE, UNUSED, number_at};
use super::member::{Member, Method};
use super::reader::ZipReader;
use crate::disk::{ArchiveFile, Section};
use crate::model::{Job, Result};

const DESCRIPTOR_SIGNATURE: &[u8; 4] = b"PK\x07\x08";

pub(crate) struct Salvaged {
    /// A reader of the good members.
    pub zip: ZipReader,
    /// The members that were seen and are bad.
    pub bad: Vec<Member>,
}

#[derive(Default)]
struct Found {
    good: Vec<Member>,
    bad: Vec<Member>,
}

/// Takes what the directory lists, if it can be read, and then searches the bytes in between.
pub(crate) fn salvage(file: ArchiveFile, job: &Job) -> Result<Salvaged> {
    job.begin("Searching the damaged archive", file.length());
    let listed = match ZipReader::open(file.clone()) {
        Ok(zip) => listed_members(&zip, job)?,
        Err(_) => Found::default(),
    };
    let unlisted = unlisted_members(&file, &listed.good, job)?;
    let mut names = HashSet::default();
    // Of two entries with one name, the later was written by a later save.
    let mut good: Vec<Member> = listed.good.into_iter().chain(unlisted.good.into_iter().rev()).collect();
    good.retain(|member| names.insert(member.name.clone()));
    good.sort_by_key(|member| member.header_start);
    let mut bad: Vec<Member> = listed.bad.into_iter().chain(unlisted.bad.into_iter().rev()).collect();
    bad.retain(|member| names.insert(member.name.clone()));
    Ok(Salvaged { zip: ZipReader { length: file.length(), file, members: good }, bad })
}

fn listed_members(zip: &ZipReader, job: &Job) -> Result<Found> {
    let mut found = Found::default();
    for (index, member) in zip.members.iter().enumerate() {
        match sound_reading(zip, index)? {
            Some(reading) => found.good.push(reading),
            None => found.bad.push(member.clone()),
        }
        job.advance(member.packed)?;
    }
    Ok(found)
}

fn unlisted_members(file: &ArchiveFile, listed: &[Member], job: &Job) -> Result<Found> {
    // An empty member unpacks anywhere, so its place proves nothing.
    let mut taken: BTreeMap<u64, u64> = BTreeMap::new();
    for member in listed.iter().filter(|member| member.packed > 0) {
        let length = LOCAL_HEADER_BYTES + member.name.len() as u64 + member.packed;
        taken.insert(member.header_start, member.header_start.saturating_add(length));
    }
    let listed_starts: HashSet<u64> = listed.iter().map(|member| member.header_start).collect();
    let (mut section, zone) = (Section::new(file, 0, file.length()), TimeZone::system());
    let (mut found, mut next) = (Found::default(), 0);
    while let Some(start) = find(&mut section, next, LOCAL_SIGNATURE)? {
        job.check()?;
        next = start + 1;
        if let Some((_, &end)) = taken.range(..=start).next_back().filter(|(_, end)| **end > start) {
            next = end;
            continue;
        }
        let Some(mut local) = LocalHeader::read(&mut section, start, &zone) else { continue };
        if local.member.name.is_empty() || (local.member.packed == 0 && listed_starts.contains(&start)) {
            continue;
        }
        if local.sizes_follow && read_descriptor(&mut section, local.data_start, &mut local.member).is_none()
        {
            local.member.size = u64::MAX;
        }
        let end = local.data_start.saturating_add(local.member.packed);
        if local.member.name.starts_with(UNUSED) {
            next = end;
        } else if unpacks(file, &local.member)? {
            next = end;
            found.good.push(local.member);
        } else {
            // Stored bytes may be a ZIP themselves, whose members are not this archive's.
            if local.member.method == Method::STORED {
                next = end;
            }
            found.bad.push(local.member);
        }
    }
    Ok(found)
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
