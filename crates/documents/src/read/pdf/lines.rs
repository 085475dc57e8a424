//! Joins letters into words and lines, in the order in which they are drawn.
//!
//! That is the reading order in nearly all files, also across columns. Distances are parts of the font's size.

use hayro_font::kurbo::{Point, Vec2};
use unicode_normalization::UnicodeNormalization;

/// Less than the narrowest space, and more than kerning.
const WORD_GAP: f64 = 0.13;
/// A gap that parts the cells of a table.
const CELL_GAP: f64 = 2.0;
/// More than a superscript is raised, and less than the tightest line spacing.
const LINE_SHIFT: f64 = 0.65;

/// A glyph on the page.
pub(super) struct Letter {
    pub text: String,
    pub start: Point,
    pub end: Point,
    /// The way that the line runs, of length 1.
    pub direction: Vec2,
    pub size: f64,
}

pub(super) struct TextLine {
    pub text: String,
    pub start: Point,
    pub end: Point,
    pub direction: Vec2,
    /// That of its largest letter.
    pub size: f64,
}

#[derive(Default)]
pub(super) struct Lines {
    lines: Vec<TextLine>,
    /// Those of the line that is being drawn.
    letters: Vec<Letter>,
}

impl Lines {
    pub fn add(&mut self, letter: Letter) {
        if self.letters.last().is_some_and(|last| !is_on_line(&letter, last)) {
            self.end_line();
        }
        if !self.letters.is_empty() || !letter.text.trim().is_empty() {
            self.letters.push(letter);
        }
    }

    fn end_line(&mut self) {
        self.lines.extend(line_of(&mut self.letters).filter(|line| !line.text.is_empty()));
        self.letters.clear();
    }

    pub fn finish(mut self) -> Vec<TextLine> {
        self.end_line();
        self.lines
    }
}

fn line_of(letters: &mut [Letter]) -> Option<TextLine> {
    let direction = letters.first()?.direction;
    // Writers draw Hebrew and Arabic in any order, so there the places decide.
    let has_right_to_left = letters.iter().any(|letter| letter.text.contains(is_right_to_left));
    if has_right_to_left {
        let place = |letter: &Letter| letter.start.to_vec2().dot(direction);
        letters.sort_by(|one, other| place(one).total_cmp(&place(other)));
        // The line is reversed below, and a ligature's letters are in reading order already.
        for letter in letters.iter_mut().filter(|letter| letter.text.contains(is_right_to_left)) {
            letter.text = letter.text.chars().rev().collect();
        }
    }
    let Letter { text, start, end, size, .. } = letters.first()?;
    let mut line = TextLine { text: text.clone(), start: *start, end: *end, direction, size: *size };
    for pair in letters.windows(2) {
        extend(&mut line, &pair[0], &pair[1]);
    }
    if has_right_to_left {
        line.text = in_reading_order(&line.text);
    }
    line.text = spelled_out(line.text.trim());
    Some(line)
}

fn is_on_line(letter: &Letter, last: &Letter) -> bool {
    let shift = last.direction.cross(letter.start - last.start).abs();
    last.direction.dot(letter.direction) > 0.95 && shift <= LINE_SHIFT * letter.size.max(last.size)
}

fn extend(line: &mut TextLine, last: &Letter, letter: &Letter) {
    let size = letter.size.max(last.size);
    let gap = (letter.start - last.end).dot(last.direction) / size;
    let gap_backwards = (last.start - letter.end).dot(last.direction) / size;
    // Some writers make text bold by drawing it twice.
    if letter.text == last.text && letter.start.distance(last.start) < 0.2 * last.start.distance(last.end) {
        return;
    }
    // TeX draws an accent, steps back, and draws the letter under it.
    if let Some(accent) =
        combining_accent(&last.text).filter(|_| gap < -WORD_GAP && line.text.ends_with(&last.text))
    {
        line.text.truncate(line.text.len() - last.text.len());
        line.text.extend(letter.text.replace('ı', "i").chars().chain([accent]).nfc());
        line.end = letter.end;
        return;
    }
    let gap = gap.max(gap_backwards);
    let is_space = letter.text.trim().is_empty();
    if !line.text.ends_with([' ', '\t']) && (is_space || gap > WORD_GAP) {
        line.text.push(if gap > CELL_GAP { '\t' } else { ' ' });
    }
    if !is_space {
        line.text += &letter.text;
        line.end = letter.end;
        line.size = line.size.max(letter.size);
    }
}

fn combining_accent(text: &str) -> Option<char> {
    const SPACING: &str = "`´ˆ˜¯˘˙¨˚˝ˇ¸";
    const COMBINING: &str =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    let letter: char = text.parse().ok()?;
    COMBINING.chars().nth(SPACING.chars().position(|accent| accent == letter)?)
}

/// Ligatures and the joined forms of Arabic become the letters that people type.
fn spelled_out(text: &str) -> String {
    let mut spelled = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '\u{fb00}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' => {
                spelled.extend(std::iter::once(letter).nfkc())
            }
            '\u{200b}' | '\u{feff}' => {}
            _ if letter.is_control() && letter != '\t' => {}
            _ => spelled.push(letter),
        }
    }
    spelled
}

fn is_right_to_left(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
        && !letter.is_numeric()
}

/// Takes a line as it is seen from the left.
fn in_reading_order(text: &str) -> String {
    let is_left_to_right = |letter: char| letter.is_alphanumeric() && !is_right_to_left(letter);
    let mut letters: Vec<char> = text.chars().collect();
    if text.matches(is_right_to_left).count() >= text.matches(is_left_to_right).count() {
        letters.reverse();
        reverse_stretches(&mut letters, is_left_to_right, is_right_to_left);
    } else {
        reverse_stretches(&mut letters, is_right_to_left, is_left_to_right);
    }
    letters.into_iter().collect()
}

/// Reverses each stretch from one chosen letter to another that has no letter of the other kind inside.
fn reverse_stretches(
    letters: &mut [char],
    is_chosen: impl Fn(char) -> bool,
    is_other: impl Fn(char) -> bool,
) {
    for stretch in letters.split_mut(|letter| is_other(*letter)) {
        let first = stretch.iter().position(|letter| is_chosen(*letter));
        let last = stretch.iter().rposition(|letter| is_chosen(*letter));
        if let (Some(first), Some(last)) = (first, last) {
            stretch[first..=last].reverse();
        }
    }
}
