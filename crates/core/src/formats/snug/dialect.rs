//! Rewrites a manifest as short pieces of standard YAML without anchors or aliases.
//!
//! The specification's `*defaults.dirPerms` is not YAML, an alias bomb must never be expanded, and the
//! parser needs forty times a document's size in memory. So `&name` becomes the tag `!a7`, `*name.field`
//! becomes `!r7 "field"`, and long lists are cut between their items. Lines stay where they were.

use std::fmt::Write as _;

use foldhash::HashMap;

use crate::formats::bounded::too_large;
use crate::formats::text::{excerpt, line_at};
use crate::model::{Error, Result};

pub(super) const ANCHOR_TAG: char = 'a';
pub(super) const ALIAS_TAG: char = 'r';
pub(super) const NESTING: usize = 64;
const PIECE_BYTES: usize = if cfg!(any(test, fuzzing)) { 200 } else { 128 << 10 };
/// The most values in what cannot be cut, such as one list in brackets.
const UNCUT_VALUES: usize = 1_000_000;
const UNCUT_BYTES: usize = 64 << 20;

/// A mapping of its own, with some of the top-level keys, or some of one key's items.
pub(super) struct Piece {
    pub text: String,
    /// What to add to a line of `text` for the line of the manifest.
    pub line_offset: usize,
}

/// A top-level key with nothing else on its line, whose items follow.
struct Section<'a> {
    key_line: &'a str,
    /// The column of its items, and whether they start with a dash.
    items: Option<(usize, bool)>,
}

pub(super) struct Pieces<'a> {
    text: &'a str,
    at: usize,
    line_start: usize,
    piece: Piece,
    piece_start: usize,
    lines_before_piece: usize,
    anchors: HashMap<&'a str, usize>,
    anchor_count: usize,
    brackets: usize,
    root_column: Option<usize>,
    section: Option<Section<'a>>,
    /// The column of the last key or dash; a scalar runs on over lines that are indented further.
    parent_column: usize,
    /// Where the node that is being read started, should it turn out to be a key.
    node_column: Option<usize>,
    is_anchored: bool,
}

fn is_blank(byte: Option<u8>) -> bool {
    matches!(byte, None | Some(b' ' | b'\t' | b'\r' | b'\n'))
}

fn is_flow_mark(byte: Option<u8>) -> bool {
    matches!(byte, Some(b',' | b'[' | b']' | b'{' | b'}'))
}

impl<'a> Pieces<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            line_start: 0,
            piece: Piece { text: String::new(), line_offset: 0 },
            piece_start: 0,
            lines_before_piece: 0,
            anchors: HashMap::default(),
            anchor_count: 0,
            brackets: 0,
            root_column: None,
            section: None,
            parent_column: 0,
            node_column: None,
            is_anchored: false,
        }
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece>> {
        while self.at < self.text.len() {
            let starts_line = self.at == self.line_start && self.brackets == 0;
            let finished = match starts_line.then(|| self.start_line()).flatten() {
                Some(key_line) if self.piece.text.len() >= PIECE_BYTES => Some(self.cut(key_line)?),
                _ => None,
            };
            self.token()?;
            if finished.is_some() {
                return Ok(finished);
            }
        }
        (!self.piece.text.is_empty()).then(|| self.cut("")).transpose()
    }

    fn too_long(&self) -> Error {
        too_large(format!(
            "line {}: the YAML item that starts here is too large",
            self.lines_before_piece + 1
        ))
    }

    fn cut(&mut self, key_line: &str) -> Result<Piece> {
        if self.piece.text.bytes().filter(|byte| b",:-?[{".contains(byte)).count() > UNCUT_VALUES {
            return Err(self.too_long());
        }
        self.lines_before_piece += self.text[self.piece_start..self.at].matches('\n').count();
        self.piece_start = self.at;
        let line_offset = self.lines_before_piece.saturating_sub(usize::from(!key_line.is_empty()));
        Ok(std::mem::replace(&mut self.piece, Piece { text: key_line.to_owned(), line_offset }))
    }

    /// If the text may be cut before this line, gives the line that the next piece must start with.
    fn start_line(&mut self) -> Option<&'a str> {
        let line = &self.text[self.at..(self.line_end(self.at) + 1).min(self.text.len())];
        let starts_with =
            |text: &str, mark: &str| text.strip_prefix(mark).is_some_and(|r| is_blank(r.bytes().next()));
        if starts_with(line, "---") || starts_with(line, "...") {
            self.at += 3;
            return None;
        }
        if line.starts_with('%') {
            self.at = self.line_end(self.at);
            return None;
        }
        let content = line.trim_start();
        if content.is_empty() || content.starts_with(['#', ':']) {
            return None;
        }
        let place = (line.len() - content.len(), starts_with(content, "-"));
        if place == (*self.root_column.get_or_insert(place.0), false) {
            let after_key = content.split_once(':').map(|(_, rest)| rest.trim_start());
            let has_items = line.len() < 200 && after_key.is_some_and(|r| r.is_empty() || r.starts_with('#'));
            self.section = has_items.then_some(Section { key_line: line, items: None });
            return Some("");
        }
        let section = self.section.as_mut()?;
        let first = section.items;
        section.items.get_or_insert(place);
        (first == Some(place)).then_some(section.key_line)
    }

    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[from..]).map_or(self.text.len(), |length| from + length)
    }

    fn fault(&self, what: &str) -> Error {
        Error::damaged(format!("line {}: {what}", line_at(self.text.as_bytes(), self.at)))
    }

    fn copy_to(&mut self, end: usize) -> Result<()> {
        if self.piece.text.len() + (end - self.at) > UNCUT_BYTES {
            return Err(self.too_long());
        }
        self.piece.text.push_str(&self.text[self.at..end]);
        self.at = end;
        Ok(())
    }

    fn token(&mut self) -> Result<()> {
        let Some(byte) = self.byte(self.at) else { return Ok(()) };
        let (next, column) = (self.byte(self.at + 1), self.at - self.line_start);
        match byte {
            b' ' | b'\t' | b'\r' => {}
            b'\n' => (self.line_start, self.node_column) = (self.at + 1, None),
            b'#' => {
                self.at = self.line_end(self.at);
                return Ok(());
            }
            b'-' | b'?' | b':' if is_blank(next) || self.brackets > 0 && byte != b'-' => {
                let key_column = self.node_column.take().filter(|_| byte == b':');
                if self.brackets == 0 {
                    self.parent_column = key_column.unwrap_or(column);
                }
                self.is_anchored = false;
            }
            b'[' | b'{' if self.brackets == NESTING => {
                return Err(self.fault("the YAML is nested too deeply"));
            }
            b'[' | b'{' => (self.brackets, self.is_anchored) = (self.brackets + 1, false),
            b']' | b'}' => self.brackets = self.brackets.saturating_sub(1),
            b',' => self.is_anchored = false,
            _ => {
                self.node_column.get_or_insert(column);
                return self.node(byte);
            }
        }
        self.copy_to(self.at + 1)
    }

    fn node(&mut self, first: u8) -> Result<()> {
        let end = match first {
            b'&' | b'*' | b'!' => return self.property(first),
            b'"' | b'\'' => self.quoted_end(first)?,
            b'|' | b'>' if self.brackets == 0 => self.block_end(),
            _ => {
                let end = self.plain_end();
                // A file called 1.10 or a mode of 0o644 must keep its spelling.
                if b"0123456789+-.tTfF".contains(&first) && !self.is_anchored {
                    self.piece.text.push_str("!!str ");
                }
                end
            }
        };
        self.is_anchored = false;
        self.copy_to(end)
    }

    fn property(&mut self, mark: u8) -> Result<()> {
        let start = self.at + 1;
        let ends_name = |at: &usize| is_blank(self.byte(*at)) || is_flow_mark(self.byte(*at));
        let mut end = (start..).find(ends_name).unwrap_or(start);
        let name = &self.text[start..end];
        match mark {
            b'&' => {
                self.anchors.insert(name, self.anchor_count);
                _ = write!(self.piece.text, "!{ANCHOR_TAG}{} ", self.anchor_count);
                (self.anchor_count, self.is_anchored) = (self.anchor_count + 1, true);
            }
            b'*' => {
                let whole = self.anchors.get(name).map(|id| (id, ""));
                let dotted =
                    || name.split_once('.').and_then(|(name, field)| Some((self.anchors.get(name)?, field)));
                let unknown = || self.fault(&format!("the alias {} has no anchor", excerpt(name)));
                let (id, field) = whole.or_else(dotted).ok_or_else(unknown)?;
                _ = write!(self.piece.text, "!{ALIAS_TAG}{id} '{}'", field.replace('\'', "''"));
            }
            // Every scalar is read as text, so a tag has nothing to add.
            _ => end = (end..).find(|at| self.byte(*at) != Some(b' ')).unwrap_or(end),
        }
        self.at = end;
        self.copy_to(end)
    }

    fn quoted_end(&self, quote: u8) -> Result<usize> {
        let mut at = self.at + 1;
        loop {
            match self.byte(at) {
                None => return Err(self.fault("a quotation has no end, so the YAML may be cut short")),
                Some(b'\\') if quote == b'"' => at += 2,
                Some(b'\'') if quote == b'\'' && self.byte(at + 1) == Some(b'\'') => at += 2,
                Some(byte) if byte == quote => return Ok(at + 1),
                Some(_) => at += 1,
            }
        }
    }

    /// Where the next line's content starts, if that line belongs to the scalar before it.
    fn continuation(&self, line_end: usize) -> Option<usize> {
        let content = (line_end..self.text.len()).find(|at| !is_blank(self.byte(*at)))?;
        let column = content - line_end - self.text[line_end..content].rfind('\n')? - 1;
        (self.brackets > 0 || column > self.parent_column).then_some(content)
    }

    fn block_end(&self) -> usize {
        let mut end = self.line_end(self.at);
        while let Some(content) = self.continuation(end) {
            end = self.line_end(content);
        }
        end
    }

    fn plain_end(&self) -> usize {
        let ends_word = |byte| is_blank(byte) || self.brackets > 0 && is_flow_mark(byte);
        let mut at = self.at + 1;
        loop {
            match self.byte(at) {
                None => return at,
                Some(b'\n') => match self.continuation(at) {
                    Some(content) if self.byte(content) != Some(b'#') => at = content,
                    _ => return at,
                },
                Some(b':') if ends_word(self.byte(at + 1)) => return at,
                Some(b'#') if is_blank(self.byte(at - 1)) => return at,
                byte if self.brackets > 0 && is_flow_mark(byte) => return at,
                Some(_) => at += 1,
            }
        }
    }
}
