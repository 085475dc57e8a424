//! Judges each code page by how much the names, read in it, look like one of its languages.
//!
//! Every figure is a cost: the negative natural logarithm of a rough probability. Costs of the same
//! bytes can be compared, whether a code page takes them one or two at a time.

use std::collections::BTreeSet;

use super::languages::{Language, Script};
use super::pages::{CODE_PAGES, CodePage};

/// More names than this add time and no certainty.
const SAMPLE_BYTES: usize = 4 << 10;
/// What it is worth that the user's own locale has the language.
const LOCALE_BONUS: f64 = 4.0;

const ASCII: f64 = 3.0;
const USUAL_SYMBOL: f64 = 6.0;
const LONE_LETTER: f64 = 3.0;
const FOREIGN_LETTER: f64 = 9.0;
const NONSENSE: f64 = 15.0;
const USUAL_SYMBOLS: &str = "°§ºª№–—‘’“”„«»€£½×©®´·…¿¡　、。・（）【】「」《》～，：－＿";
/// Letters that only end a word.
const FINAL_LETTERS: &str = "ςךםןףץةى";

/// All code pages, the likeliest for these names first.
pub(crate) fn likeliest_first(names: &[&[u8]], locale: Option<&str>) -> Vec<&'static CodePage> {
    let locale = locale.unwrap_or_default().to_ascii_lowercase().replace('_', "-");
    let sample = sample_of(names);
    let mut costs: Vec<(f64, &CodePage)> = Vec::new();
    for page in &CODE_PAGES {
        let text = page.decode(&sample);
        let by_language = page.languages.iter().map(|language| cost_in(language, &text, &locale));
        // A page's languages share its likelihood, or one with many would fit anything.
        let choice = (page.languages.len() as f64).ln();
        costs.push((page.rarity + choice + by_language.fold(f64::INFINITY, f64::min), page));
    }
    costs.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    costs.into_iter().map(|(_, page)| page).collect()
}

/// Each folder's name counts once, however many files are in it. No code page has `/` inside a character.
fn sample_of(names: &[&[u8]]) -> Vec<u8> {
    let parts = names.iter().flat_map(|name| name.split(|byte| *byte == b'/'));
    let (mut seen, mut sample) = (BTreeSet::new(), Vec::new());
    for part in parts.filter(|part| !part.is_ascii()) {
        if seen.insert(part) {
            sample.extend_from_slice(part);
            sample.push(b'/');
        }
        if sample.len() > SAMPLE_BYTES {
            break;
        }
    }
    sample
}

fn cost_in(language: &Language, text: &str, locale: &str) -> f64 {
    let is_local =
        |tag: &&str| locale.strip_prefix(tag).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    let mut cost = if language.locales.iter().any(is_local) { -LOCALE_BONUS } else { 0.0 };
    let (mut before, mut previous) = ('/', '/');
    for character in text.chars() {
        cost += cost_alone(character, &language.script) + cost_of_pair(previous, character, &language.script);
        if !previous.is_ascii() && is_letter(previous) && !is_letter(before) && !is_letter(character) {
            cost += if matches!(language.script, Script::Signs { .. }) { 0.0 } else { LONE_LETTER };
        }
        (before, previous) = (previous, character);
    }
    cost
}

fn cost_alone(character: char, script: &Script) -> f64 {
    if character.is_ascii() {
        return ASCII;
    }
    if USUAL_SYMBOLS.contains(character) {
        return USUAL_SYMBOL;
    }
    match script {
        Script::Latin(letters) | Script::Alphabet(letters) => cost_of_letter(character, letters),
        Script::Signs { frequent, .. } if frequent.contains(character) => 5.5,
        Script::Signs { .. } if is_kana(character) => 5.5,
        Script::Signs { frequent, standard, everyday } => {
            let mut buffer = [0; 4];
            let (bytes, ..) = standard.encode(character.encode_utf8(&mut buffer));
            let is_everyday = match *bytes {
                // The second byte of what was later added to the Chinese and Korean standards is lower.
                [first, second] => {
                    everyday.contains(&u16::from_be_bytes([first, second]))
                        && (second >= 0xa1 || *everyday.end() < 0xc800)
                }
                _ => false,
            };
            // The longer the list of frequent signs, the less is left for the others.
            if is_everyday { 7.5 + frequent.len() as f64 / 300.0 } else { NONSENSE }
        }
    }
}

fn is_kana(character: char) -> bool {
    ('ぁ'..='ヶ').contains(&character)
}

/// A letter's share is taken to fall evenly with its rank.
fn cost_of_letter(character: char, letters: &str) -> f64 {
    let lower = character.to_lowercase().next().unwrap_or(character);
    let Some(rank) = letters.chars().position(|letter| letter == lower || letter == character) else {
        return if character.is_alphabetic() { FOREIGN_LETTER } else { NONSENSE };
    };
    let count = letters.chars().count() as f64;
    let spread = (count / 3.5).max(2.5);
    rank as f64 / spread + (spread * (1.0 - (-count / spread).exp())).ln()
}

fn is_letter(character: char) -> bool {
    let is_thai_mark = ('\u{e31}'..='\u{e4e}').contains(&character);
    is_thai_mark || character.is_alphabetic() && !"ºª".contains(character)
}

fn cost_of_pair(previous: char, next: char, script: &Script) -> f64 {
    if previous.is_ascii() && next.is_ascii() {
        return 0.0;
    }
    let capital = if next.is_uppercase() && !next.is_ascii() { 1.0 } else { 0.0 };
    if !is_letter(previous) || !is_letter(next) {
        let is_inside_a_word = !previous.is_ascii() && next.is_lowercase();
        let starts_with_accent = is_letter(next) && !next.is_ascii() && matches!(script, Script::Latin(_));
        return capital + if is_inside_a_word || starts_with_accent { 2.0 } else { 0.0 };
    }
    let is_mixed = previous.is_ascii() != next.is_ascii();
    let neighbours = match script {
        Script::Latin(_) if is_mixed => 0.7,
        Script::Latin(_) => 2.0,
        Script::Alphabet(_) if is_mixed => 6.0,
        Script::Signs { .. } if is_mixed => 3.0,
        Script::Alphabet(_) | Script::Signs { .. } => 0.0,
    };
    let is_misplaced = previous.is_lowercase() && next.is_uppercase() || FINAL_LETTERS.contains(previous);
    capital + neighbours + if is_misplaced { 5.0 } else { 0.0 }
}
