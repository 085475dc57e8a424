//! Prints ZIP's headers and end records.

use jiff::tz::TimeZone;

use super::header::{CENTRAL_SIGNATURE, LOCAL_SIGNATURE, number_at};
use super::member::{Member, ZIP64_FIELD, push_field};
use crate::model::{Error, ErrorCode, Result};

/// From here on, a size or a place needs ZIP64's wide fields.
pub(super) const OVERFLOW: u64 = u32::MAX as u64;
const UTF8_NAMES: u16 = 1 << 11;
const MADE_ON_UNIX: u16 = 3 << 8 | 45;

/// The fields that local and central headers share, from the version needed to the extra length.
fn push_common(
    header: &mut Vec<u8>,
    member: &Member,
    wide: bool,
    extra: &[u8],
    zone: &TimeZone,
) -> Result<()> {
    let name_length = u16::try_from(member.name.len())
        .map_err(|_| Error::new(ErrorCode::TooLarge, "an entry's name is too long for ZIP"))?;
    for field in [if wide { 45 } else { 20 }, UTF8_NAMES, member.method.0] {
        header.extend(field.to_le_bytes());
    }
    let narrow = |size: u64| if wide { u32::MAX } else { size as u32 };
    for field in [member.attributes.dos_time(zone), member.crc, narrow(member.packed), narrow(member.size)] {
        header.extend(field.to_le_bytes());
    }
    header.extend(name_length.to_le_bytes());
    header.extend((extra.len() as u16).to_le_bytes());
    Ok(())
}

pub(super) fn local_header(member: &Member, wide: bool, zone: &TimeZone) -> Result<Vec<u8>> {
    let (mut header, mut extra) = (Vec::with_capacity(64 + member.name.len()), Vec::new());
    if wide {
        push_field(&mut extra, ZIP64_FIELD, &[&member.size.to_le_bytes(), &member.packed.to_le_bytes()]);
    }
    member.attributes.push_fields(&mut extra, true);
    header.extend(LOCAL_SIGNATURE);
    push_common(&mut header, member, wide, &extra, zone)?;
    header.extend(member.name.as_bytes());
    header.extend(extra);
    Ok(header)
}

/// Whether this is the local header that a member would get, in some time zone.
pub(super) fn is_header_of(member: &Member, found: &[u8]) -> bool {
    const DOS_TIME: std::ops::Range<usize> = 10..14;
    let wide = number_at(found, 18, 4) == OVERFLOW;
    local_header(member, wide, &TimeZone::UTC).is_ok_and(|wanted| {
        found.starts_with(&wanted[..DOS_TIME.start])
            && found.get(DOS_TIME.end..) == wanted.get(DOS_TIME.end..)
    })
}

pub(super) fn central_header(member: &Member, zone: &TimeZone) -> Result<Vec<u8>> {
    let (mut header, mut extra) = (Vec::with_capacity(64 + member.name.len()), Vec::new());
    let places = [member.size, member.packed, member.header_start];
    let wide = places.iter().any(|&value| value >= OVERFLOW);
    if wide {
        push_field(&mut extra, ZIP64_FIELD, &[places.map(u64::to_le_bytes).as_flattened()]);
    }
    member.attributes.push_fields(&mut extra, false);
    header.extend(CENTRAL_SIGNATURE);
    header.extend(MADE_ON_UNIX.to_le_bytes());
    push_common(&mut header, member, wide, &extra, zone)?;
    header.extend([0; 6]);
    header.extend(member.attributes.external().to_le_bytes());
    header.extend(if wide { u32::MAX } else { member.header_start as u32 }.to_le_bytes());
    header.extend(member.name.as_bytes());
    header.extend(extra);
    Ok(header)
}

/// What follows a directory of `count` entries that lies at `start..end`.
pub(super) fn end_records(count: u64, start: u64, end: u64) -> Vec<u8> {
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
