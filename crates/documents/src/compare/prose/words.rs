//! The redline of paragraphs that belong together, word by word.

use std::ops::Range;

use super::flow::{Flow, Token};
use crate::compare::lineup::{Stretch, differences};
use crate::compare::marked::{Mark, Passage, PassageBody, Piece};
use crate::compare::tally::Tally;
use crate::model::{Paragraph, Span};

/// Whether the places where paragraphs end are the author's, or a guess from how a page looks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Breaks {
    Written,
    Guessed,
}

/// A paragraph with one mark throughout.
pub fn whole(paragraph: &Paragraph, mark: Mark) -> Passage {
    let of_words = if matches!(mark, Mark::Added | Mark::Removed) { mark } else { Mark::Same };
    let pieces = paragraph.spans.iter().map(|span| piece(&span.text, span, of_words)).collect();
    Passage::new(mark, body(paragraph, pieces))
}

pub fn count(paragraph: &Paragraph) -> usize {
    let paragraphs = [paragraph];
    let flow = Flow::new(&paragraphs);
    flow.count_words(0..flow.tokens.len())
}

/// The newer paragraphs with the older words struck out in them. Neither list may be empty.
pub fn redline(old: &[&Paragraph], new: &[&Paragraph], breaks: Breaks, tally: &mut Tally) -> Vec<Passage> {
    let (old, new) = (Flow::new(old), Flow::new(new));
    // The last break stays out of it, so that every word is followed by one.
    let (old_end, new_end) = (old.tokens.len() - 1, new.tokens.len() - 1);
    let stretches = differences(old.keys().take(old_end), new.keys().take(new_end));
    let mut writer = Writer { old: &old, new: &new, breaks, tally, done: Vec::new(), open: Open::default() };
    let (mut old_at, mut new_at) = (0, 0);
    for stretch in join_close(stretches, &new) {
        writer.keep(old_at..stretch.old.start, new_at);
        writer.replace(&stretch);
        (old_at, new_at) = (stretch.old.end, stretch.new.end);
    }
    writer.keep(old_at..old.tokens.len(), new_at);
    writer.done
}

/// A rewritten phrase reads better whole than cut up by a chance "the" or comma.
fn join_close(stretches: Vec<Stretch>, new: &Flow<'_>) -> Vec<Stretch> {
    let size = |stretch: &Stretch| stretch.old.len().max(stretch.new.len());
    let mut joined: Vec<Stretch> = Vec::new();
    for mut next in stretches {
        while let Some(last) = joined.last() {
            let gap = last.new.end..next.new.start;
            let is_rewrite = last.old.len() + next.old.len() > 0 && last.new.len() + next.new.len() > 0;
            let is_chance = gap.len() <= 2 && 2 * gap.len() <= size(last).min(size(&next));
            if !is_rewrite || !is_chance || new.tokens[gap].iter().any(Token::ends_paragraph) {
                break;
            }
            next = Stretch { old: last.old.start..next.old.end, new: last.new.start..next.new.end };
            joined.pop();
        }
        joined.push(next);
    }
    joined
}

fn piece(text: &str, span: &Span, mark: Mark) -> Piece {
    Piece { text: text.into(), mark, bold: span.bold, italic: span.italic, link: span.link.clone() }
}

fn body(paragraph: &Paragraph, pieces: Vec<Piece>) -> PassageBody {
    let Paragraph { role, level, label, .. } = paragraph;
    PassageBody::Paragraph { role: *role, level: *level, label: label.clone(), pieces }
}

/// The paragraph that is being written.
#[derive(Default)]
struct Open {
    pieces: Vec<Piece>,
    is_restyled: bool,
}

impl Open {
    fn push(&mut self, text: &str, span: &Span, mark: Mark) {
        let continues = |last: &Piece| {
            last.mark == mark
                && last.bold == span.bold
                && last.italic == span.italic
                && last.link == span.link
        };
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if continues(last) => last.text.push_str(text),
            _ => self.pieces.push(piece(text, span, mark)),
        }
    }

    fn copy(&mut self, flow: &Flow<'_>, range: Range<usize>, mark: Mark) {
        for (text, span) in flow.spans_in(range) {
            self.push(text, span, mark);
        }
    }

    fn is_all(&self, mark: Mark) -> bool {
        !self.pieces.is_empty() && self.pieces.iter().all(|piece| piece.mark == mark)
    }

    fn mark(&self) -> Mark {
        let has = |mark| self.pieces.iter().any(|piece| piece.mark == mark);
        if self.is_all(Mark::Added) {
            Mark::Added
        } else if self.is_all(Mark::Removed) {
            Mark::Removed
        } else if has(Mark::Added) || has(Mark::Removed) {
            Mark::Edited
        } else if self.is_restyled || has(Mark::Restyled) {
            Mark::Restyled
        } else {
            Mark::Same
        }
    }
}

struct Writer<'a> {
    old: &'a Flow<'a>,
    new: &'a Flow<'a>,
    breaks: Breaks,
    tally: &'a mut Tally,
    done: Vec<Passage>,
    open: Open,
}

impl Writer<'_> {
    fn keep(&mut self, old_tokens: Range<usize>, new_start: usize) {
        let (old, new) = (self.old, self.new);
        for (index, (before, after)) in
            old.tokens[old_tokens].iter().zip(&new.tokens[new_start..]).enumerate()
        {
            if after.ends_paragraph() {
                let (was, is) = (old.paragraphs[before.paragraph], new.paragraphs[after.paragraph]);
                self.open.is_restyled |= was.role != is.role || was.level != is.level;
                self.open.copy(new, after.start..after.word.end, Mark::Same);
                self.close(is);
                continue;
            }
            let follows_removal = self.open.pieces.last().is_some_and(|last| last.mark == Mark::Removed);
            if follows_removal && new.space_before(after).is_empty() {
                self.open.copy(old, before.start..before.word.start, Mark::Removed);
            }
            // The space after an edit is part of that edit.
            let respaced = index > 0 && old.space_before(before) != new.space_before(after);
            self.open.is_restyled |= respaced && self.breaks == Breaks::Written;
            let mark = self.compare_looks(before, after);
            let goes_on = self.open.pieces.last().is_some_and(|last| last.mark == mark);
            self.open.copy(new, after.start..after.word.start, if goes_on { mark } else { Mark::Same });
            self.open.copy(new, after.word.clone(), mark);
        }
    }

    fn compare_looks(&mut self, before: &Token, after: &Token) -> Mark {
        let was = self.old.spans_in(before.word.clone()).map(|(_, span)| span);
        let is = self.new.spans_in(after.word.clone()).map(|(_, span)| span);
        let mut mark = Mark::Same;
        for (was, is) in was.zip(is) {
            self.tally.has_new_links |= was.link != is.link;
            if was.link != is.link || was.bold != is.bold || was.italic != is.italic {
                mark = Mark::Restyled;
            }
        }
        mark
    }

    fn replace(&mut self, stretch: &Stretch) {
        let (old, new) = (self.old, self.new);
        self.tally.words.removed += old.count_words(stretch.old.clone());
        self.tally.words.added += new.count_words(stretch.new.clone());
        let (gone, come) = (&old.tokens[stretch.old.clone()], &new.tokens[stretch.new.clone()]);
        // The space before a replaced word is not part of the change.
        let first = come.first().filter(|_| !gone.is_empty());
        if let Some(first) = first {
            self.open.copy(new, first.start..first.word.start, Mark::Same);
        }
        self.write(old, gone, Mark::Removed, first.is_some());
        self.write(new, come, Mark::Added, first.is_some());
    }

    fn write(&mut self, flow: &Flow<'_>, tokens: &[Token], mark: Mark, without_first_space: bool) {
        for (index, token) in tokens.iter().enumerate() {
            let start = if index == 0 && without_first_space { token.word.start } else { token.start };
            self.open.copy(flow, start..token.word.end, mark);
            if token.ends_paragraph() {
                self.write_break(flow.paragraphs[token.paragraph], mark);
            }
        }
    }

    fn write_break(&mut self, paragraph: &Paragraph, mark: Mark) {
        let is_whole = self.open.is_all(mark);
        if !is_whole && self.breaks == Breaks::Written {
            self.open.push("¶", &Span::default(), mark);
        }
        if is_whole || mark == Mark::Added {
            self.close(paragraph);
        }
    }

    fn close(&mut self, paragraph: &Paragraph) {
        let open = std::mem::take(&mut self.open);
        let mark = open.mark();
        self.tally.is_restyled |= mark == Mark::Restyled;
        self.tally.has_small_edits |= !matches!(mark, Mark::Same | Mark::Restyled);
        self.done.push(Passage::new(mark, body(paragraph, open.pieces)));
    }
}
