//! Joins two edits of one text, line by line.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

/// Lines of the base, and what takes their place.
#[derive(PartialEq)]
struct Edit<'a> {
    replaced: Range<usize>,
    lines: Vec<&'a str>,
}

fn edits<'a>(base: &'a str, edited: &'a str) -> Vec<Edit<'a>> {
    let input = InternedInput::new(base, edited);
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    diff.postprocess_lines(&input);
    let mut edits = Vec::new();
    for hunk in diff.hunks() {
        let tokens = &input.after[hunk.after.start as usize..hunk.after.end as usize];
        edits.push(Edit {
            replaced: hunk.before.start as usize..hunk.before.end as usize,
            lines: tokens.iter().map(|&token| input.interner[token]).collect(),
        });
    }
    edits
}

/// Nothing says whether new lines belong before or after an edit that they touch.
fn collide(first: &Edit<'_>, second: &Edit<'_>) -> bool {
    let one_only_adds = first.replaced.is_empty() || second.replaced.is_empty();
    second.replaced.start < first.replaced.end
        || (second.replaced.start == first.replaced.end && one_only_adds)
}

/// A PDF counts its own bytes and an RTF numbers its own styles, so lines from two of them make no document.
fn only_looks_like_text(text: &str) -> bool {
    text.contains('\0') || text.starts_with("%PDF") || text.starts_with("{\\rtf")
}

/// The text with both sides' edits, or nothing if they changed the same place in different ways.
pub(crate) fn merge_text(base: &str, ours: &str, theirs: &str) -> Option<String> {
    if [base, ours, theirs].into_iter().any(only_looks_like_text) {
        return None;
    }
    let mut all = edits(base, ours);
    all.extend(edits(base, theirs));
    all.sort_by_key(|edit| (edit.replaced.start, edit.replaced.end));
    all.dedup();
    if all.array_windows().any(|[first, second]| collide(first, second)) {
        return None;
    }
    let lines: Vec<&str> = base.split_inclusive('\n').collect();
    let (mut merged, mut next) = (String::new(), 0);
    for edit in all {
        merged.extend(lines.get(next..edit.replaced.start)?.iter().copied());
        merged.extend(edit.lines);
        next = edit.replaced.end;
    }
    merged.extend(lines.get(next..)?.iter().copied());
    Some(merged)
}

#[cfg(test)]
mod tests {
    use super::merge_text;

    const BASE: &str = "a\nb\nc\nd\n";

    #[test]
    fn edits_in_different_places_are_joined_in_either_order() {
        for (one, other, both) in [
            ("A\nb\nc\nd\n", "a\nb\nc\nD", "A\nb\nc\nD"),
            ("a\nB\nc\nd\n", "a\nb\nC\nd\n", "a\nB\nC\nd\n"),
            ("new\na\nb\nc\nd\n", "a\nb\nd\nend\n", "new\na\nb\nd\nend\n"),
            ("A\nb\nc\nd\n", "A\nb\nc\nD\r\n", "A\nb\nc\nD\r\n"),
        ] {
            assert_eq!(merge_text(BASE, one, other).as_deref(), Some(both));
            assert_eq!(merge_text(BASE, other, one).as_deref(), Some(both));
        }
    }

    #[test]
    fn edits_of_one_place_are_not() {
        for (one, other) in [
            ("a\nmine\nc\nd\n", "a\ntheirs\nc\nd\n"),
            ("a\nb\nc\nd\nmine\n", "a\nb\nc\nd\ntheirs\n"),
            ("a\nd\n", "a\nb\nnew\nc\nd\n"),
            ("a\nb\nc\nd", "a\nb\nc\nd\nmore\n"),
            ("", "a\nb\nC\nd\n"),
        ] {
            assert_eq!((merge_text(BASE, one, other), merge_text(BASE, other, one)), (None, None));
        }
        assert_eq!(merge_text("%PDF\na\nb\nc\n", "%PDF\nA\nb\nc\n", "%PDF\na\nb\nC\n"), None);
    }
}
