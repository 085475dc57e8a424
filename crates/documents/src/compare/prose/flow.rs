//! One or more paragraphs as a row of words.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::model::{Paragraph, Span};

/// The key of the token that ends a paragraph.
const BREAK: &str = "\u{2029}";
/// The key of every reference to a note: one new note renumbers all that follow, which is no edit.
const NOTE: &str = "[^]";

/// A word, a sign or the end of a paragraph, with the space before it.
pub struct Token {
    pub start: usize,
    pub word: Range<usize>,
    pub paragraph: usize,
}

pub struct Flow<'a> {
    pub paragraphs: &'a [&'a Paragraph],
    pub text: String,
    pub tokens: Vec<Token>,
    spans: Vec<PlacedSpan<'a>>,
}

struct PlacedSpan<'a> {
    range: Range<usize>,
    span: &'a Span,
}

impl<'a> Flow<'a> {
    pub fn new(paragraphs: &'a [&'a Paragraph]) -> Self {
        let mut flow = Self { paragraphs, text: String::new(), tokens: Vec::new(), spans: Vec::new() };
        for (index, paragraph) in paragraphs.iter().enumerate() {
            let base = flow.text.len();
            for span in &paragraph.spans {
                let start = flow.text.len();
                flow.text.push_str(&span.text);
                flow.spans.push(PlacedSpan { range: start..flow.text.len(), span });
            }
            let mut start = base;
            for word in word_ranges(&flow.text[base..]) {
                flow.tokens.push(Token { start, word: base + word.start..base + word.end, paragraph: index });
                start = base + word.end;
            }
            flow.tokens.push(Token { start, word: flow.text.len()..flow.text.len(), paragraph: index });
        }
        flow
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().map(|token| match &self.text[token.word.clone()] {
            "" => BREAK,
            word if note_length(word).is_some() => NOTE,
            word => word,
        })
    }

    pub fn space_before(&self, token: &Token) -> &str {
        &self.text[token.start..token.word.start]
    }

    /// Counts as Word does: "well-known" is one word, and a comma is none.
    pub fn count_words(&self, tokens: Range<usize>) -> usize {
        let mut count = 0;
        for token in &self.tokens[tokens] {
            let word = &self.text[token.word.clone()];
            let before = self.text[..token.word.start].strip_suffix('-');
            let goes_on = count > 0 && before.is_some_and(|text| text.ends_with(char::is_alphanumeric));
            count += usize::from(is_word(word) && !goes_on);
        }
        count
    }

    /// The parts of the text in `range`, each with its emphasis.
    pub fn spans_in(&self, range: Range<usize>) -> impl Iterator<Item = (&str, &Span)> {
        let first = self.spans.partition_point(|placed| placed.range.end <= range.start);
        let within = self.spans[first..].iter().take_while(move |placed| placed.range.start < range.end);
        within.map(move |placed| {
            (&self.text[placed.range.start.max(range.start)..placed.range.end.min(range.end)], placed.span)
        })
    }
}

impl Token {
    pub fn ends_paragraph(&self) -> bool {
        self.word.is_empty()
    }
}

fn is_word(token: &str) -> bool {
    token.contains(char::is_alphanumeric) && note_length(token).is_none()
}

/// The length of the reference, such as `[^12]`, that a text starts with.
fn note_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix("[^")?;
    let label = rest.find(|c: char| !c.is_alphanumeric()).filter(|length| *length > 0)?;
    rest[label..].starts_with(']').then_some(label + 3)
}

/// Where the words, signs and references to notes are.
fn word_ranges(text: &str) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for (start, word) in text.split_word_bound_indices() {
        let is_taken = ranges.last().is_some_and(|last| start < last.end);
        if !is_taken && !word.trim().is_empty() {
            ranges.push(start..start + note_length(&text[start..]).unwrap_or(word.len()));
        }
    }
    ranges
}
