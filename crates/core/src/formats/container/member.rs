use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::header::number_at;
use crate::model::{Entry, Kind};

pub(super) const ZIP64_FIELD: u16 = 0x0001;
const NTFS_FIELD: u16 = 0x000a;
const TIME_FIELD: u16 = 0x5455;
/// Info-ZIP's older field, which Finder still writes: the time of access, then that of change.
const OLD_TIME_FIELD: u16 = 0x5855;
/// Sheaf's own local field. ZIP keeps modes in the directory alone, which a cut archive has lost.
const MODE_FIELD: u16 = 0x6853;
const TYPE_MASK: u32 = 0o170_000;
const REGULAR: u32 = 0o100_000;
const DIRECTORY: u32 = 0o040_000;
const SYMLINK: u32 = 0o120_000;
const NTFS_EPOCH_TICKS: i128 = 116_444_736_000_000_000;

/// How a member's bytes are packed, as ZIP numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Method(pub u16);

impl Method {
    pub const STORED: Self = Self(0);
    pub const DEFLATED: Self = Self(8);
    pub const DEFLATED_64: Self = Self(9);
}

/// A member's Unix type and mode, and its time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Attributes {
    pub mode: Option<u32>,
    pub modified: Option<Timestamp>,
}

/// One entry of a ZIP.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub name: String,
    pub header_start: u64,
    /// Where its packed bytes start, if its header is too damaged to tell.
    pub data_start: Option<u64>,
    pub method: Method,
    pub crc: u32,
    pub packed: u64,
    pub size: u64,
    pub encrypted: bool,
    pub attributes: Attributes,
}

impl Member {
    pub fn kind(&self) -> Kind {
        match self.attributes.mode.map(|mode| mode & TYPE_MASK) {
            _ if self.name.ends_with('/') => Kind::Directory,
            Some(SYMLINK) => Kind::Symlink,
            _ => Kind::File,
        }
    }
}

/// The fields of an "extra" area, by id.
pub(super) fn extra_fields(mut extra: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (field, rest) = extra.split_at_checked(4 + number_at(extra, 2, 2) as usize)?;
        extra = rest;
        Some((number_at(field, 0, 2) as u16, &field[4..]))
    })
}

pub(super) fn push_field(extra: &mut Vec<u8>, id: u16, parts: &[&[u8]]) {
    extra.extend(id.to_le_bytes());
    extra.extend((parts.iter().map(|part| part.len()).sum::<usize>() as u16).to_le_bytes());
    parts.iter().for_each(|part| extra.extend(*part));
}

impl Attributes {
    pub fn of(entry: &Entry) -> Self {
        let (kind, usual) = match entry.kind {
            Kind::Directory => (DIRECTORY, 0o755),
            Kind::Symlink => (SYMLINK, 0o777),
            _ => (REGULAR, 0o644),
        };
        Self { mode: Some(kind | entry.mode.unwrap_or(usual) & 0o7777), modified: entry.modified }
    }

    /// Reads a header's DOS time (date in the high half) and its extra fields.
    pub fn parse(mut mode: Option<u32>, dos: u32, extra: &[u8], zone: &TimeZone) -> Self {
        let (mut precise, mut seconds) = (None, None);
        for (id, field) in extra_fields(extra) {
            match id {
                MODE_FIELD => mode = mode.or(Some(number_at(field, 0, 4) as u32)),
                NTFS_FIELD if field.len() >= 32 => {
                    let ticks = i128::from(number_at(field, 8, 8)) - NTFS_EPOCH_TICKS;
                    precise = Timestamp::from_nanosecond(ticks * 100).ok();
                }
                TIME_FIELD if field.len() >= 5 && field[0] & 1 == 1 => {
                    let raw = number_at(field, 1, 4) as u32;
                    // The field is signed, but writers use it unsigned after 2038; the DOS year tells.
                    let after_2037 = dos >> 25 >= 2038 - 1980;
                    seconds =
                        Timestamp::from_second(if after_2037 { raw.into() } else { (raw as i32).into() })
                            .ok();
                }
                OLD_TIME_FIELD if field.len() >= 8 && seconds.is_none() => {
                    seconds = Timestamp::from_second(number_at(field, 4, 4) as i64).ok();
                }
                _ => {}
            }
        }
        let from_dos = || {
            let bits = |shift: u32, width: u32| (dos >> shift & ((1 << width) - 1)) as i8;
            let (year, second) = (1980 + i16::from(bits(25, 7)), bits(0, 5) * 2);
            let civil = jiff::civil::DateTime::new(
                year,
                bits(21, 4),
                bits(16, 5),
                bits(11, 5),
                bits(5, 6),
                second,
                0,
            );
            zone.to_timestamp(civil.ok()?).ok()
        };
        Self { mode, modified: precise.or(seconds).or_else(from_dos) }
    }

    /// The DOS time, clamped to the years that it can hold.
    pub(super) fn dos_time(&self, zone: &TimeZone) -> u32 {
        let Some(time) = self.modified.map(|time| zone.to_datetime(time)) else { return 0x0021_0000 };
        match time.year() {
            ..1980 => 0x0021_0000,
            2108.. => 0xff9f_bf7d,
            year => {
                let [month, day, hour, minute, second] =
                    [time.month(), time.day(), time.hour(), time.minute(), time.second()]
                        .map(|part| part as u32);
                (year as u32 - 1980) << 25 | month << 21 | day << 16 | hour << 11 | minute << 5 | (second / 2)
            }
        }
    }

    pub(super) fn push_fields(&self, extra: &mut Vec<u8>, local: bool) {
        if let Some(time) = self.modified {
            if let Ok(seconds) = i32::try_from(time.as_second()) {
                push_field(extra, TIME_FIELD, &[&[1], &seconds.to_le_bytes()]);
            } else if let Ok(ticks) = u64::try_from(time.as_nanosecond() / 100 + NTFS_EPOCH_TICKS) {
                let ticks = ticks.to_le_bytes();
                push_field(extra, NTFS_FIELD, &[&[0, 0, 0, 0, 1, 0, 24, 0], &ticks, &ticks, &ticks]);
            }
        }
        if let Some(mode) = self.mode.filter(|&mode| local && mode != REGULAR | 0o644) {
            push_field(extra, MODE_FIELD, &[&mode.to_le_bytes()]);
        }
    }

    pub(super) fn external(&self) -> u32 {
        let mode = self.mode.unwrap_or(REGULAR | 0o644);
        mode << 16 | if mode & TYPE_MASK == DIRECTORY { 0x10 } else { 0 }
    }
}
