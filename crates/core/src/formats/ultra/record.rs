//! One entry: 28 hex digits, a name, and sub-fields for what those cannot say.

use std::borrow::Cow;
use std::fmt::Write as _;

use jiff::Timestamp;
use percent_encoding::percent_decode_str;

use super::layout::{SEPARATORS, SUB_FIELD};
use crate::formats::text::excerpt;
use crate::model::{Entry, Kind, Special};

const FIXED_DIGITS: usize = 28;

/// Which facts the source lacked, so that the fixed fields hold mere stand-ins.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Unknown {
    pub mode: bool,
    pub owner: bool,
    pub time: bool,
}

impl Unknown {
    pub fn of(entry: &Entry) -> Self {
        let has_ids = entry.owner.as_ref().is_some_and(|owner| owner.uid.is_some() && owner.gid.is_some());
        Self { mode: entry.mode.is_none(), owner: !has_ids, time: entry.modified.is_none() }
    }

    pub fn combine(self, other: Self, how: fn(bool, bool) -> bool) -> Self {
        Self {
            mode: how(self.mode, other.mode),
            owner: how(self.owner, other.owner),
            time: how(self.time, other.time),
        }
    }
}

pub(super) struct Record<'a> {
    pub kind: Kind,
    pub special: Option<Special>,
    pub mode: u32,
    pub uid: u32,
    pub gid: u32,
    pub size: u64,
    pub seconds: i64,
    pub name: Cow<'a, str>,
    pub target: Option<Cow<'a, str>>,
    pub unknown: Unknown,
}

/// Rounds down, also before 1970.
pub(super) fn whole_seconds(time: Timestamp) -> i64 {
    time.as_nanosecond().div_euclid(1_000_000_000) as i64
}

/// A separator, or what some reader takes for the end of a line.
fn breaks_a_line(character: char) -> bool {
    SEPARATORS.contains(&character) || matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        if matches!(character, '%' | '\0'..='\x1f') || breaks_a_line(character) {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                _ = write!(out, "%{byte:02x}");
            }
        } else {
            out.push(character);
        }
    }
    out
}

impl<'a> Record<'a> {
    pub fn of(entry: &'a Entry) -> Self {
        let owner = entry.owner.as_deref();
        Self {
            kind: entry.kind,
            special: entry.special,
            mode: entry.mode.unwrap_or(if entry.is_directory() { 0o755 } else { 0o644 }) & 0o7777,
            uid: owner.and_then(|owner| owner.uid).unwrap_or(0),
            gid: owner.and_then(|owner| owner.gid).unwrap_or(0),
            size: entry.size,
            seconds: entry.modified.map_or(0, whole_seconds),
            name: entry.path.name().into(),
            target: entry.target.as_deref().map(Cow::from),
            unknown: Unknown::of(entry),
        }
    }

    fn type_digit(&self) -> u8 {
        let executable = u8::from(self.mode & 0o111 != 0);
        match (self.kind, self.special) {
            (Kind::File, _) => executable,
            (Kind::Directory, _) => 2 + executable,
            (Kind::Symlink, _) => 4,
            (Kind::Other, Some(Special::Socket)) => 5,
            (Kind::Other, Some(Special::Pipe) | None) => 6,
            (Kind::Other, Some(Special::BlockDevice)) => 7,
            (Kind::Other, Some(Special::CharacterDevice)) => 8,
        }
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("{:x}{:03x}", self.type_digit(), self.mode);
        let mut sub_fields = String::new();
        let mut add = |key: &str, value: &str| _ = write!(sub_fields, "{SUB_FIELD}{key}={value}");
        let numbers: [(_, i128, usize); 4] = [
            ("uid", self.uid.into(), 4),
            ("gid", self.gid.into(), 4),
            ("size", self.size.into(), 8),
            ("time", self.seconds.into(), 8),
        ];
        for (key, value, width) in numbers {
            let clamped = value.clamp(0, (1 << (4 * width)) - 1);
            _ = write!(text, "{clamped:0width$x}");
            if clamped != value {
                add(key, &format!("{}{:x}", if value < 0 { "-" } else { "" }, value.unsigned_abs()));
            }
        }
        if self.name.contains(breaks_a_line) {
            add("name", &escaped(&self.name));
        }
        if let Some(target) = &self.target {
            add("target", &escaped(target));
        }
        let Unknown { mode, owner, time } = self.unknown;
        let unknown = [(mode, "mode"), (owner, "owner"), (time, "time")];
        let unknown: Vec<_> = unknown.iter().filter(|(is, _)| *is).map(|(_, name)| *name).collect();
        if !unknown.is_empty() {
            add("unknown", &unknown.join(","));
        }
        text + &self.name.replace(breaks_a_line, "\u{fffd}") + &sub_fields
    }

    /// Fails with words that follow "the entry".
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let (fixed, rest) = text
            .split_at_checked(FIXED_DIGITS)
            .filter(|(fixed, _)| fixed.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .ok_or_else(|| format!("{} does not start with 28 hex digits", excerpt(text)))?;
        let number = |from: usize, to: usize| u32::from_str_radix(&fixed[from..to], 16).unwrap_or(0);
        let (kind, special) = match number(0, 1) {
            0 | 1 => (Kind::File, None),
            2 | 3 => (Kind::Directory, None),
            4 => (Kind::Symlink, None),
            5 => (Kind::Other, Some(Special::Socket)),
            6 => (Kind::Other, Some(Special::Pipe)),
            7 => (Kind::Other, Some(Special::BlockDevice)),
            8 => (Kind::Other, Some(Special::CharacterDevice)),
            reserved => return Err(format!("{} has the reserved type {reserved:x}", excerpt(rest))),
        };
        let mut parts = rest.split(SUB_FIELD);
        let mut record = Self {
            kind,
            special,
            mode: number(1, 4),
            uid: number(4, 8),
            gid: number(8, 12),
            size: number(12, 20).into(),
            seconds: number(20, 28).into(),
            name: parts.next().unwrap_or_default().into(),
            target: None,
            unknown: Unknown::default(),
        };
        for part in parts {
            if record.apply(part).is_none() {
                return Err(format!("{} has the bad sub-field {}", excerpt(&record.name), excerpt(part)));
            }
        }
        Ok(record)
    }

    /// Takes in one sub-field. Those of other programs are passed over.
    fn apply(&mut self, sub_field: &'a str) -> Option<()> {
        match sub_field.split_once('=').unwrap_or_default() {
            ("uid", value) => self.uid = u32::from_str_radix(value, 16).ok()?,
            ("gid", value) => self.gid = u32::from_str_radix(value, 16).ok()?,
            ("size", value) => self.size = u64::from_str_radix(value, 16).ok()?,
            ("time", value) => self.seconds = i64::from_str_radix(value, 16).ok()?,
            ("name", value) => self.name = percent_decode_str(value).decode_utf8().ok()?,
            ("target", value) => self.target = Some(percent_decode_str(value).decode_utf8().ok()?),
            ("unknown", value) => {
                let lists = |name| value.split(',').any(|listed| listed == name);
                self.unknown = Unknown { mode: lists("mode"), owner: lists("owner"), time: lists("time") };
            }
            _ => {}
        }
        Some(())
    }
}
