//! A ZIP describes each member twice, in the directory and in the member's own header. This finds
//! where the two disagree, and which of them leads to good bytes.

use std::io::{self, Read};

use jiff::tz::TimeZone;

use super::header::{LOCAL_HEADER_BYTES, LOCAL_SIGNATURE, number_at};
use super::member::{Attributes, Member, Method, ZIP64_FIELD, extra_fields};
use super::reader::{ZipReader, stream};
use crate::disk::{ArchiveFile, Section};
use crate::model::{Kind, Result};

const SIZES_FOLLOW_DATA: u64 = 1 << 3;
/// More than any writer puts in a header.
const MOST_EXTRA_FIELDS: usize = 6;

/// What a member's own header claims.
pub(crate) struct LocalHeader {
    /// Its name is empty unless it is UTF-8.
    pub member: Member,
    pub data_start: u64,
    /// Whether the CRC and the sizes are not here, but after the data.
    pub sizes_follow: bool,
}

impl LocalHeader {
    pub(super) fn read(section: &mut Section<'_>, start: u64, zone: &TimeZone) -> Option<Self> {
        let mut header = [0; LOCAL_HEADER_BYTES as usize];
        section.move_to(start);
        section.read_exact(&mut header).ok().filter(|()| header.starts_with(LOCAL_SIGNATURE))?;
        let mut name = vec![0; number_at(&header, 26, 2) as usize];
        let mut extra = vec![0; number_at(&header, 28, 2) as usize];
        section.read_exact(&mut name).and_then(|()| section.read_exact(&mut extra)).ok()?;
        let flags = number_at(&header, 6, 2);
        let mut member = Member {
            name: String::from_utf8(name).unwrap_or_default(),
            header_start: start,
            data_start: None,
            method: Method(number_at(&header, 8, 2) as u16),
            crc: number_at(&header, 14, 4) as u32,
            packed: number_at(&header, 18, 4),
            size: number_at(&header, 22, 4),
            encrypted: flags & 1 == 1,
            attributes: Attributes::parse(None, number_at(&header, 10, 4) as u32, &extra, zone),
        };
        if let Some((_, field)) = extra_fields(&extra).find(|(id, _)| *id == ZIP64_FIELD)
            && member.size.max(member.packed) == u64::from(u32::MAX)
        {
            (member.size, member.packed) = (number_at(field, 0, 8), number_at(field, 8, 8));
        }
        Some(Self { member, data_start: section.position(), sizes_follow: flags & SIZES_FOLLOW_DATA != 0 })
    }

    fn describes_data_of(&self, listed: &Member) -> bool {
        let own = &self.member;
        let same_sizes = own.crc == listed.crc && own.packed == listed.packed && own.size == listed.size;
        own.method == listed.method && own.encrypted == listed.encrypted && (same_sizes || self.sizes_follow)
    }

    /// A reader may have turned backslashes round, and taken off a folder that is around everything.
    fn other_name(&self, listed: &str) -> Option<String> {
        let own = &self.member.name;
        if own == listed || own.is_empty() {
            return None;
        }
        let turned = own.replace('\\', "/");
        let outer = turned.strip_suffix(listed);
        let agrees = outer.is_some_and(|outer| outer.is_empty() || outer.ends_with('/'));
        (!agrees).then(|| own.clone())
    }
}

/// A member that its own header describes otherwise than the directory does. If they agree on its
/// name and its data, only the directory calls it a link, which is usual except in what Sheaf wrote.
pub(crate) struct Disagreement {
    pub member: usize,
    /// The name in its own header, if that is another.
    pub other_name: Option<String>,
    /// Whether they differ on where its bytes are, or on how they unpack.
    pub on_data: bool,
}

pub(crate) fn disagreements(zip: &ZipReader) -> Vec<Disagreement> {
    let (mut section, mut found) = (zip.section().reading_at_most(4 << 10), Vec::new());
    for (member, listed) in zip.members.iter().enumerate() {
        let Some(local) = LocalHeader::read(&mut section, listed.header_start, &TimeZone::UTC) else {
            found.push(Disagreement { member, other_name: None, on_data: true });
            continue;
        };
        let (other_name, on_data) = (local.other_name(&listed.name), !local.describes_data_of(listed));
        let on_kind = listed.kind() == Kind::Symlink && local.member.kind() == Kind::File;
        if other_name.is_some() || on_data || on_kind {
            found.push(Disagreement { member, other_name, on_data });
        }
    }
    found
}

/// Whether a member unpacks to its size and CRC. It fails only for a reason that is not the member's.
pub(super) fn unpacks(file: &ArchiveFile, member: &Member) -> Result<bool> {
    match stream(file, member).and_then(|mut bytes| Ok(io::copy(&mut bytes, &mut io::sink())?)) {
        Ok(_) => Ok(true),
        Err(error) if error.spoils_one_file() => Ok(false),
        Err(error) => Err(error),
    }
}

/// A description of a member under which its bytes are good: the listed one, or one that mends a
/// fault of the directory or of its header.
pub(crate) fn sound_reading(zip: &ZipReader, index: usize) -> Result<Option<Member>> {
    let listed = &zip.members[index];
    if unpacks(&zip.file, listed)? {
        return Ok(Some(listed.clone()));
    }
    for reading in other_readings(zip, index) {
        if unpacks(&zip.file, &reading)? {
            return Ok(Some(reading));
        }
    }
    Ok(None)
}

fn other_readings(zip: &ZipReader, index: usize) -> Vec<Member> {
    let (listed, mut section) = (&zip.members[index], zip.section().reading_at_most(4 << 10));
    let local = LocalHeader::read(&mut section, listed.header_start, &TimeZone::UTC);
    let usual_start = local.as_ref().map(|local| local.data_start);
    let mut readings = Vec::new();
    // The header may be another member's, if it is the place in the directory that is wrong.
    if let Some(local) = local.filter(|local| local.other_name(&listed.name).is_none())
        && !local.describes_data_of(listed)
    {
        let mut own = Member { name: listed.name.clone(), attributes: listed.attributes, ..local.member };
        if local.sizes_follow {
            (own.crc, own.packed, own.size) = (listed.crc, listed.packed, listed.size);
        }
        readings.push(own);
    }
    readings.extend(
        place_after_previous(zip, index).map(|header_start| Member { header_start, ..listed.clone() }),
    );
    for start in possible_data_starts(&mut section, listed) {
        if Some(start) != usual_start {
            readings.push(Member { data_start: Some(start), ..listed.clone() });
        }
    }
    readings
}

fn place_after_previous(zip: &ZipReader, index: usize) -> Option<u64> {
    let place = match index.checked_sub(1).map(|previous| &zip.members[previous]) {
        Some(previous) => {
            let local = LocalHeader::read(&mut zip.section(), previous.header_start, &TimeZone::UTC)?;
            local.data_start.checked_add(previous.packed)?
        }
        None => 0,
    };
    (place != zip.members[index].header_start).then_some(place)
}

/// Where a damaged header may end: after the name, or after any of its extra fields.
fn possible_data_starts(section: &mut Section<'_>, listed: &Member) -> Vec<u64> {
    let mut starts = vec![listed.header_start.saturating_add(LOCAL_HEADER_BYTES + listed.name.len() as u64)];
    while let Some(&start) = starts.last().filter(|_| starts.len() <= MOST_EXTRA_FIELDS) {
        let mut field = [0; 4];
        section.move_to(start);
        if section.read_exact(&mut field).is_err() {
            break;
        }
        starts.push(start + 4 + number_at(&field, 2, 2));
    }
    starts
}
