//! Cuts texts down to what the page can show without freezing, and finds the lines that differ.

use imara_diff::{Algorithm, Diff, InternedInput};
use serde::Serialize;
use ts_rs::TS;

const SHOWN_BYTES: usize = 1 << 20;
const LINE_BYTES: usize = 10_000;
/// Lines kept around the differences of two texts that are too long to show whole.
const CONTEXT_LINES: usize = 3;

/// Lines `start..end` of the old text became those of the new one, counted from 0.
#[derive(Debug, PartialEq, Serialize, TS)]
pub struct Hunk {
    old: (u32, u32),
    new: (u32, u32),
}

#[derive(Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct TextDiff {
    hunks: Vec<Hunk>,
    /// How many equal lines were left off the start of both texts.
    skipped_lines: usize,
}

/// Keeps the start of a long text and of each long line. True if anything was cut.
pub fn shorten(text: &mut String) -> bool {
    let mut kept = String::new();
    for line in text.split_inclusive('\n') {
        if kept.len() >= SHOWN_BYTES {
            break;
        }
        kept.push_str(&line[..line.floor_char_boundary(LINE_BYTES)]);
        if line.len() > LINE_BYTES {
            kept.push_str("…\n");
        }
    }
    std::mem::replace(text, kept) != *text
}

/// Shortens both texts to the part where they differ, if they are long. True if anything was cut.
pub fn diff(old: &mut String, new: &mut String) -> (TextDiff, bool) {
    let is_long = old.len().max(new.len()) > SHOWN_BYTES;
    let skipped_lines = if is_long { trim_equal_ends(old, new) } else { 0 };
    let was_cut = is_long | shorten(old) | shorten(new);

    let input = InternedInput::new(old.as_str(), new.as_str());
    let mut lines = Diff::compute(Algorithm::Histogram, &input);
    lines.postprocess_lines(&input);
    let hunks = lines.hunks().map(|hunk| Hunk {
        old: (hunk.before.start, hunk.before.end),
        new: (hunk.after.start, hunk.after.end),
    });
    (TextDiff { hunks: hunks.collect(), skipped_lines }, was_cut)
}

/// Returns the number of lines taken from the start.
fn trim_equal_ends(old: &mut String, new: &mut String) -> usize {
    fn equal_run<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> (usize, usize) {
        let mut lengths: Vec<_> = pairs.take_while(|(a, b)| a == b).map(|(line, _)| line.len()).collect();
        lengths.truncate(lengths.len().saturating_sub(CONTEXT_LINES));
        (lengths.len(), lengths.iter().sum())
    }
    let (lines, start) = equal_run(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    old.drain(..start);
    new.drain(..start);
    let (_, end) = equal_run(old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()));
    old.truncate(old.len() - end);
    new.truncate(new.len() - end);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_text_stays_whole() {
        let mut text = String::from("one\ntwo");
        assert!(!shorten(&mut text));
        assert_eq!(text, "one\ntwo");
    }

    #[test]
    fn a_long_line_is_cut_between_characters() {
        let mut text = "語".repeat(LINE_BYTES) + "\nnext";
        assert!(shorten(&mut text));
        assert_eq!(text, "語".repeat(LINE_BYTES / 3) + "…\nnext");
    }

    #[test]
    fn a_change_deep_in_a_long_text_is_the_part_that_is_shown() {
        let mut old: String = (0..400_000).map(|number| format!("{number}\n")).collect();
        let mut new = old.replace("\n300000\n", "\nchanged\n");
        let (found, was_cut) = diff(&mut old, &mut new);
        assert!(was_cut);
        assert_eq!(new, "299997\n299998\n299999\nchanged\n300001\n300002\n300003\n");
        assert_eq!((found.skipped_lines, found.hunks), (299_997, vec![Hunk { old: (3, 4), new: (3, 4) }]));
    }
}
