//! The o200k tokenizer of bpe-openai, with shortcuts that leave its counts as they are.
//!
//! It splits text into words and counts each. Source code repeats its words, so their counts are
//! remembered; and most of it is ASCII, whose words are found without the regular expression.
//! Base64 has millions of short words that never repeat, which [`ShortWords`] counts.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::LazyLock;

use bpe_openai::o200k_base;
use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::short_words::{SHORT_BYTES, ShortWords};

const BATCH_WORDS: usize = 32;
const SLOTS: usize = 1 << 16;
/// A slot is a word of up to this many bytes, then its length and count in one byte.
const SLOT_WORD_BYTES: usize = 15;
/// Indents, rules and words of other scripts repeat too, and are the slowest to count.
const LONG_WORD_BYTES: usize = 100;

static SHORT_WORDS: LazyLock<ShortWords> = LazyLock::new(|| {
    let bpe = &o200k_base().bpe;
    ShortWords::new((0..bpe.num_tokens() as u32).map(|rank| (bpe.token_bytes(rank), rank)))
});

thread_local! {
    static KNOWN: RefCell<Vec<u128>> = RefCell::new(vec![0; SLOTS]);
    static KNOWN_LONG: RefCell<HashMap<Box<[u8]>, u64>> = RefCell::default();
}

/// Loads the vocabulary, which takes long enough to be worth doing beside other work.
pub(crate) fn load() {
    LazyLock::force(&SHORT_WORDS);
}

pub(crate) fn count(mut text: &str) -> u64 {
    let tokenizer = o200k_base();
    let (mut total, mut batch) = (0, Vec::with_capacity(BATCH_WORDS));
    while let Some(length) =
        ascii_word(text.as_bytes()).or_else(|| tokenizer.split(text).next().map(str::len))
    {
        let word = &text.as_bytes()[..length];
        match length {
            1 => total += 1,
            2..=SLOT_WORD_BYTES => batch.push(Word::new(word)),
            _ => total += count_long(word),
        }
        if batch.len() == BATCH_WORDS {
            total += count_batch(&mut batch);
        }
        text = &text[length..];
    }
    total + count_batch(&mut batch)
}

fn count_long(word: &[u8]) -> u64 {
    KNOWN_LONG.with_borrow_mut(|known| {
        known.get(word).copied().unwrap_or_else(|| {
            let count = o200k_base().bpe.count(word) as u64;
            if known.len() == SLOTS {
                known.clear();
            }
            known.extend((word.len() <= LONG_WORD_BYTES).then(|| (word.into(), count)));
            count
        })
    })
}

struct Word<'a> {
    bytes: &'a [u8],
    key: u128,
    slot: usize,
}

impl<'a> Word<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let key = bytes.iter().fold(0, |key, byte| key << 8 | u128::from(*byte)) << 4 | bytes.len() as u128;
        Self { bytes, key, slot: FixedState::default().hash_one(key) as usize % SLOTS }
    }
}

/// All slots are read before any is looked at, so that their waits for memory overlap.
fn count_batch(batch: &mut Vec<Word>) -> u64 {
    KNOWN.with_borrow_mut(|known| {
        let mut held = [0; BATCH_WORDS];
        batch.iter().zip(&mut held).for_each(|(word, held)| *held = known[word.slot]);
        let count = |(word, mut held): (Word, u128)| {
            if held >> 4 != word.key {
                let count = match word.bytes.len() {
                    ..=SHORT_BYTES => SHORT_WORDS.count(word.bytes),
                    _ => o200k_base().bpe.count(word.bytes),
                };
                held = word.key << 4 | count as u128;
                known[word.slot] = held;
            }
            (held & 0xf) as u64
        };
        batch.drain(..).zip(held).map(count).sum()
    })
}

/// The length of the first word, unless a character outside ASCII could have a say in it.
fn ascii_word(text: &[u8]) -> Option<usize> {
    fn run(text: &[u8], from: usize, belongs: impl Fn(&u8) -> bool) -> Option<usize> {
        let end = from + text[from..].iter().take_while(|byte| belongs(byte)).count();
        text.get(end).is_none_or(u8::is_ascii).then_some(end)
    }
    let is_line_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let is_symbol = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && !is_space(byte);
    let first = text.first().filter(|first| first.is_ascii())?;
    let second_is = |test: &dyn Fn(&u8) -> bool| text.get(1).is_some_and(test);

    if first.is_ascii_digit() {
        return run(&text[..text.len().min(3)], 0, u8::is_ascii_digit);
    }
    if first.is_ascii_alphabetic() || second_is(&u8::is_ascii_alphabetic) && !is_line_end(first) {
        let start = usize::from(!first.is_ascii_alphabetic());
        let end = run(text, run(text, start, u8::is_ascii_uppercase)?, u8::is_ascii_lowercase)?;
        // The library knows which contractions there are.
        return (text.get(end) != Some(&b'\'')).then_some(end);
    }
    if is_symbol(first) || *first == b' ' && second_is(&is_symbol) {
        return run(text, run(text, 1, is_symbol)?, |byte| is_line_end(byte) || *byte == b'/');
    }
    let end = run(text, 0, is_space)?;
    Some(match text[..end].iter().rposition(is_line_end) {
        Some(last) => last + 1,
        None if end == text.len() => end,
        // The last space goes with the word that follows.
        None => (end - 1).max(1),
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::formats::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn the_shortcuts_change_no_count(
            text in "([\\x00-\\x7f]|[ \t\r\n/']|[a-z]{1,9}|[A-Z]{1,3}|[0-9]{1,4}|'s|'LL|  |[éÉ日٣🦀\u{a0}\u{301}ſ]){0,80}"
        ) {
            let mut rest = text.as_str();
            for word in o200k_base().split(&text) {
                prop_assert!(ascii_word(rest.as_bytes()).is_none_or(|length| length == word.len()), "{:?}", rest);
                rest = &rest[word.len()..];
            }
            prop_assert_eq!(count(&text), o200k_base().count(&text) as u64);
        }

        #[test]
        fn short_words_count_as_in_the_library(text in "([A-Za-z+/]|[aeinst]{1,5}|[ =-]{1,4}|[éя日]){1,40}") {
            for word in (1..=SHORT_BYTES).flat_map(|length| text.as_bytes().windows(length)) {
                prop_assert_eq!(SHORT_WORDS.count(word), o200k_base().bpe.count(word), "{:?}", word);
            }
        }
    }
}
