//! The entries' names as text, in whatever code page the ZIP's maker had.

use serde::Serialize;

use super::directory::Listed;
use crate::formats::code_page::{self, CodePage};

/// How many names a reading shows.
const SHOWN_NAMES: usize = 5;

/// One way to read the names of a ZIP that does not say which code page they are in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct NameReading {
    /// The code page, such as "cp852".
    pub code_page: String,
    /// The languages that it is for, such as "Central European".
    pub label: String,
    /// A few of the names, read that way.
    pub names: Vec<String>,
}

/// What is known of the names' code page besides the names.
#[derive(Clone, Copy, Default)]
pub(crate) struct NameHints<'a> {
    pub chosen: Option<&'static CodePage>,
    pub locale: Option<&'a str>,
}

pub(super) struct Names {
    /// One for each entry, with `/` between its parts.
    pub all: Vec<String>,
    /// The one in use first, then the others that differ, by likelihood. None if all names are Unicode.
    pub readings: Vec<NameReading>,
}

pub(super) fn decode(listed: &[Listed], hints: NameHints<'_>) -> Names {
    let has_legacy_names = listed.iter().any(|one| is_legacy(one, false));
    let legacy = listed.iter().filter(|one| is_legacy(one, has_legacy_names));
    let legacy: Vec<&[u8]> = legacy.map(|one| one.entry.name_raw()).collect();
    let mut pages = Vec::new();
    if has_legacy_names {
        pages.extend(hints.chosen);
        pages.extend(code_page::likeliest_first(&legacy, hints.locale));
    }
    let name_of = |one: &Listed| match pages.first() {
        Some(page) if is_legacy(one, true) => page.decode(one.entry.name_raw()).replace('\\', "/"),
        _ if one.is_from_unix => String::from_utf8_lossy(one.entry.name_raw()).into_owned(),
        _ => String::from_utf8_lossy(one.entry.name_raw()).replace('\\', "/"),
    };
    Names { all: listed.iter().map(name_of).collect(), readings: readings(&legacy, &pages) }
}

/// Many archivers write UTF-8 without saying so, but a short Chinese name can be valid UTF-8 by chance.
fn is_legacy(listed: &Listed, others_are: bool) -> bool {
    let Ok(name) = std::str::from_utf8(listed.entry.name_raw()) else { return true };
    if name.is_ascii() || listed.is_unicode || listed.is_from_unix {
        return false;
    }
    let could_be_chance = name.chars().all(|character| character.len_utf8() <= 2);
    could_be_chance && (others_are || name.contains(is_seldom_written))
}

/// Controls, phonetic signs, and letters that Greek and Cyrillic have long dropped.
fn is_seldom_written(character: char) -> bool {
    matches!(character, '\u{80}'..='\u{9f}' | '\u{260}'..='\u{2af}' | '\u{3d8}'..='\u{3ff}' | '\u{464}'..='\u{48f}')
}

fn readings(names: &[&[u8]], pages: &[&CodePage]) -> Vec<NameReading> {
    let shown: Vec<&[u8]> =
        names.iter().copied().step_by((names.len() / SHOWN_NAMES).max(1)).take(SHOWN_NAMES).collect();
    let all = names[..names.len().min(1000)].join(&b'/');
    let (mut readings, mut texts) = (Vec::new(), Vec::new());
    for page in pages {
        let text = page.decode(&all);
        let is_impossible = !readings.is_empty() && text.contains(char::REPLACEMENT_CHARACTER);
        if is_impossible || texts.contains(&text) {
            continue;
        }
        texts.push(text);
        let names = shown.iter().map(|name| page.decode(name)).collect();
        readings.push(NameReading { code_page: page.name.into(), label: page.label.into(), names });
    }
    readings
}
