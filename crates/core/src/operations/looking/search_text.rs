//! Looks for a phrase inside one file, be it text or a document.

use std::io::Read;

use regex::{Regex, RegexBuilder};

use super::documents::{packed_format_of, read_document};
use crate::formats::text::{decode_whole, starts_as_binary};
use crate::model::{Entry, Error, Result, Tree, limits};

const EXCERPT_CHARS: usize = 160;
/// Enough to tell most binary files from text, so that photos and films are not read through.
const HEAD_BYTES: u64 = 8 << 10;

/// What is looked for, in any case.
pub(super) struct Phrase {
    pub exact: Regex,
    /// Word processors curl quotes and have many kinds of space, which nobody types into a search.
    typeset: Regex,
}

pub(super) struct Match {
    /// Documents have no lines.
    pub line: Option<u32>,
    pub excerpt: String,
}

impl Phrase {
    pub fn new(query: &str) -> Result<Self> {
        let refusal = || Error::invalid("give a few words to search for");
        let build = |pattern: &str| RegexBuilder::new(pattern).case_insensitive(true).build();
        if query.is_empty() {
            return Err(refusal());
        }
        let exact = regex::escape(query);
        let typeset: String = exact.chars().map(look_alikes).collect();
        Ok(Self {
            exact: build(&exact).map_err(|_| refusal())?,
            typeset: build(&typeset).map_err(|_| refusal())?,
        })
    }

    /// The first match. Fails for a file that might have one, and cannot be read.
    pub fn find_in(&self, contents: &Tree, entry: &Entry) -> Result<Option<Match>> {
        if let Some(format) = packed_format_of(entry) {
            let text = read_document(contents, entry, format)?.to_plain_text();
            return Ok(first_match(&text, &self.typeset).map(|found| Match { line: None, ..found }));
        }
        if entry.size > limits::TEXT_BYTES {
            return Ok(None);
        }
        let (mut reader, mut bytes) = (contents.open(entry)?, Vec::new());
        reader.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
        if starts_as_binary(&bytes) {
            return Ok(None);
        }
        reader.take(limits::TEXT_BYTES).read_to_end(&mut bytes)?;
        Ok(decode_whole(&bytes).and_then(|(text, _)| first_match(&text, &self.exact)))
    }
}

fn look_alikes(character: char) -> String {
    match character {
        '\'' | '‘' | '’' => "['‘’]".into(),
        '"' | '“' | '”' | '„' => "[\"“”„]".into(),
        _ if character.is_whitespace() => r"\s+".into(),
        _ => character.into(),
    }
}

fn first_match(text: &str, pattern: &Regex) -> Option<Match> {
    let (before, rest) = text.split_at(pattern.find(text)?.start());
    let lead = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
    let lead = &lead[lead.char_indices().nth_back(EXCERPT_CHARS / 4).map_or(0, |(at, _)| at)..];
    let excerpt: String =
        lead.chars().chain(rest.chars()).take_while(|&c| c != '\n').take(EXCERPT_CHARS).collect();
    Some(Match { line: Some(before.matches('\n').count() as u32 + 1), excerpt: excerpt.trim().into() })
}
