//! Patches in diff-match-patch's text form.
//!
//! They are made from a line diff, which is far faster than that library's own and always gives the
//! same result. They are applied only where they match exactly, since a fuzzy match can report
//! success with the wrong text.

use std::fmt::Write;
use std::ops::Range;

use diff_match_patch_rs::{Compat, DiffMatchPatch, Ops};
use imara_diff::{Algorithm, Diff, InternedInput};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode, utf8_percent_encode};

/// What `encodeURI` escapes, less the space. `decodeURI` would not undo any further escapes.
const ESCAPED: &AsciiSet = &CONTROLS
    .add(b'"')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
/// Google's library pads a shorter context as if the text ended there.
const CONTEXT_CHARS: usize = 4;
/// Edits this close share a hunk; a gap any longer has room for both contexts.
const JOIN_BYTES: usize = 32;
const LONG_LINE_BYTES: usize = 400;
/// The character diff is quadratic, so it only gets short runs without spaces.
const CHARACTER_DIFF_BYTES: Range<usize> = 200..1500;

/// What a patch's offsets count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Utf16,
    CodePoint,
    Byte,
}

impl Unit {
    pub const ALL: [Self; 3] = [Self::Utf16, Self::CodePoint, Self::Byte];

    fn count(self, bytes: &[u8]) -> usize {
        let starts = || bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        match self {
            _ if bytes.is_ascii() => bytes.len(),
            Self::Utf16 => starts() + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
            Self::CodePoint => starts(),
            Self::Byte => bytes.len(),
        }
    }

    /// The length of the start of `bytes` that holds exactly `units`.
    fn span(self, bytes: &[u8], mut units: usize) -> Option<usize> {
        let mut at = 0;
        while units > 0 {
            // No byte counts for more than two units, so this step cannot overshoot by a character.
            let step =
                bytes.get(at..(at + units.div_ceil(2)).min(bytes.len())).filter(|step| !step.is_empty())?;
            units = units.checked_sub(self.count(step))?;
            at += step.len();
        }
        while self != Self::Byte && bytes.get(at).is_some_and(|byte| byte & 0xc0 == 0x80) {
            at += 1;
        }
        Some(at)
    }
}

/// A run of the source that gives way to a run of the target.
struct Edit {
    source: Range<usize>,
    target: Range<usize>,
}

/// Makes the patch that turns `source` into `target`, with offsets in UTF-16 units.
pub(crate) fn make(source: &str, target: &str) -> String {
    let whole = Edit { source: 0..source.len(), target: 0..target.len() };
    let by_line = split(source, target, &whole, |c| c == '\n');
    let edits: Vec<Edit> = by_line.into_iter().flat_map(|edit| refine(source, target, edit)).collect();
    let units = |text: &str| Unit::Utf16.count(text.as_bytes());
    let (mut patch, mut counted_bytes, mut start) = (String::new(), 0, 0);
    for hunk in edits.chunk_by(|a, b| b.source.start - a.source.end <= JOIN_BYTES) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let before = &source[..first.source.start];
        let before = &before[before.char_indices().nth_back(CONTEXT_CHARS - 1).map_or(0, |(at, _)| at)..];
        let after = &source[last.source.end..];
        let after = &after[..after.char_indices().nth(CONTEXT_CHARS).map_or(after.len(), |(at, _)| at)];
        // Earlier hunks count as applied, so offsets are those of the target.
        start += units(&target[counted_bytes..first.target.start - before.len()]);
        counted_bytes = first.target.start - before.len();
        let context = units(before) + units(after);
        let range = |length| match length {
            0 => format!("{start},0"),
            1 => format!("{}", start + 1),
            _ => format!("{},{length}", start + 1),
        };
        let removed = range(context + units(&source[first.source.start..last.source.end]));
        let added = range(context + units(&target[first.target.start..last.target.end]));
        let _ = writeln!(patch, "@@ -{removed} +{added} @@");
        let mut line = |sign: char, text: &str| {
            if !text.is_empty() {
                let _ = writeln!(patch, "{sign}{}", utf8_percent_encode(text, ESCAPED));
            }
        };
        line(' ', before);
        let mut kept_from = first.source.start;
        for edit in hunk {
            line(' ', &source[kept_from..edit.source.start]);
            line('-', &source[edit.source.clone()]);
            line('+', &target[edit.target.clone()]);
            kept_from = edit.source.end;
        }
        line(' ', after);
    }
    patch
}

/// Diffs one edit in tokens that each end on a character that `ends_token` accepts.
fn split(source: &str, target: &str, edit: &Edit, ends_token: fn(char) -> bool) -> Vec<Edit> {
    let tokens = [&source[edit.source.clone()], &target[edit.target.clone()]]
        .map(|text| text.split_inclusive(ends_token));
    let offsets = |tokens: std::str::SplitInclusive<'_, fn(char) -> bool>, start: usize| {
        let ends = tokens.scan(start, |at, token| Some(*at + token.len()).inspect(|end| *at = *end));
        std::iter::once(start).chain(ends).collect::<Vec<_>>()
    };
    let [source_tokens, target_tokens] = tokens;
    let mut input = InternedInput::default();
    input.update_before(source_tokens.clone());
    input.update_after(target_tokens.clone());
    let (from, to) = (offsets(source_tokens, edit.source.start), offsets(target_tokens, edit.target.start));
    let diff = Diff::compute(Algorithm::Myers, &input);
    let edits = diff.hunks().map(|hunk| Edit {
        source: from[hunk.before.start as usize]..from[hunk.before.end as usize],
        target: to[hunk.after.start as usize]..to[hunk.after.end as usize],
    });
    edits.map(|edit| trim(source, target, edit)).collect()
}

/// Drops the characters that both sides start or end with.
fn trim(source: &str, target: &str, Edit { source: from, target: to }: Edit) -> Edit {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
    }
    let (old, new) = (&source[from.clone()], &target[to.clone()]);
    let prefix = shared(old.chars(), new.chars());
    let suffix = shared(old[prefix..].chars().rev(), new[prefix..].chars().rev());
    Edit { source: from.start + prefix..from.end - suffix, target: to.start + prefix..to.end - suffix }
}

/// Narrows an edit of long lines, as in prose or minified code, to words and then to characters.
fn refine(source: &str, target: &str, edit: Edit) -> Vec<Edit> {
    let has_long_line = |text: &str| text.split('\n').any(|line| line.len() > LONG_LINE_BYTES);
    if !has_long_line(&source[edit.source.clone()]) || edit.target.is_empty() {
        return vec![edit];
    }
    let by_word = split(source, target, &edit, |c| !c.is_alphanumeric());
    let few = by_word.len() <= 16;
    let narrow =
        |edit: Edit| few.then(|| by_character(source, target, &edit)).flatten().unwrap_or_else(|| vec![edit]);
    by_word.into_iter().flat_map(narrow).collect()
}

fn by_character(source: &str, target: &str, edit: &Edit) -> Option<Vec<Edit>> {
    if ![&edit.source, &edit.target].iter().all(|run| CHARACTER_DIFF_BYTES.contains(&run.len())) {
        return None;
    }
    let mut engine = DiffMatchPatch::new();
    engine.set_timeout(None);
    engine.set_checklines(false);
    let (old, new) = (&source[edit.source.clone()], &target[edit.target.clone()]);
    let (mut from, mut to, mut edits) = (edit.source.start, edit.target.start, Vec::new());
    for run in engine.diff_main::<Compat>(old, new).ok()? {
        let bytes: usize = run.data().iter().map(|c| c.len_utf8()).sum();
        let next_from = from + if run.op() == Ops::Insert { 0 } else { bytes };
        let next_to = to + if run.op() == Ops::Delete { 0 } else { bytes };
        source.get(from..next_from).and(target.get(to..next_to))?;
        if run.op() != Ops::Equal {
            edits.push(Edit { source: from..next_from, target: to..next_to });
        }
        (from, to) = (next_from, next_to);
    }
    (from == edit.source.end && to == edit.target.end).then_some(edits)
}

/// Applies a patch exactly, or not at all.
pub(crate) fn apply(patch: &[u8], base: &[u8], unit: Unit) -> Option<Vec<u8>> {
    let lines = patch.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    let mut lines = lines.filter_map(|line| line.split_first()).peekable();
    let (mut out, mut rest, mut counted, mut units) = (Vec::with_capacity(base.len()), base, 0, 0);
    let decoded = |text: &[u8]| percent_decode(text).collect::<Vec<u8>>();
    while let Some((sign, header)) = lines.next() {
        let start = hunk_start(std::str::from_utf8(header).ok().filter(|_| *sign == b'@')?)?;
        // Context may overlap a neighbouring hunk, so the outer context is compared and never consumed.
        let before =
            lines.next_if(|(sign, _)| **sign == b' ').map(|(_, text)| decoded(text)).unwrap_or_default();
        units += unit.count(&out[counted..]);
        counted = out.len();
        let (kept, ahead) =
            rest.split_at(unit.span(rest, start.checked_add(unit.count(&before))?.checked_sub(units)?)?);
        out.extend_from_slice(kept);
        rest = ahead;
        if !out.ends_with(&before) {
            return None;
        }
        while let Some((sign, text)) = lines.next_if(|(sign, _)| **sign != b'@') {
            let text = decoded(text);
            let is_last = lines.peek().is_none_or(|(sign, _)| **sign == b'@');
            match sign {
                b'+' => out.extend(text),
                b'-' => rest = rest.strip_prefix(text.as_slice())?,
                b' ' if is_last => drop(rest.strip_prefix(text.as_slice())?),
                b' ' => {
                    rest = rest.strip_prefix(text.as_slice())?;
                    out.extend(text);
                }
                _ => return None,
            }
        }
    }
    out.extend_from_slice(rest);
    Some(out)
}

/// The zero-based start in `@ -a,b +c,d @@`, a header less its first character.
fn hunk_start(header: &str) -> Option<usize> {
    let (_, range) = header.strip_prefix("@ -")?.strip_suffix(" @@")?.split_once(" +")?;
    let (start, length) = range.split_once(',').unwrap_or((range, "1"));
    start.parse::<usize>().ok()?.checked_sub(usize::from(length != "0"))
}

#[cfg(test)]
mod tests {
    use diff_match_patch_rs::{Efficient, PatchInput};
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn offsets_count_utf16_units_and_context_is_four_characters() {
        assert_eq!(make("😀😀 one two", "😀😀 one 2%"), "@@ -6,7 +6,6 @@\n one \n-two\n+2%25\n");
        assert_eq!(make("", "a+b\n"), "@@ -0,0 +1,4 @@\n+a+b%0A\n");
        assert_eq!(make("x", ""), "@@ -1 +0,0 @@\n-x\n");
    }

    #[test]
    fn a_patch_does_not_apply_to_another_base() {
        let patch = make("let total = 1;\n", "let total = 2;\n");
        assert_eq!(apply(patch.as_bytes(), b"// note\nlet total = 1;\n", Unit::Utf16), None);
    }

    #[test]
    fn an_edit_in_a_long_line_gives_a_short_patch() {
        for filler in ["word ", "字"] {
            let line = |mark: &str| format!("{mark}{}{mark}", filler.repeat(300));
            assert!(make(&line("a"), &line("b")).len() < 200, "{filler}");
        }
    }

    fn edited_text() -> impl Strategy<Value = (String, String)> {
        let run = "(a|b|é|😀|字|%|\\+| |\r\n|\n|abcdefghij){0,40}|[ab字]{300,500}";
        prop::collection::vec((run, run, run), 0..5).prop_map(|runs| {
            let side =
                |pick: fn(&(String, String, String)) -> String| runs.iter().map(pick).collect::<String>();
            (side(|(kept, old, _)| format!("{kept}{old}")), side(|(kept, _, new)| format!("{kept}{new}")))
        })
    }

    proptest! {
        #![proptest_config(crate::formats::testing::seeded(60))]

        #[test]
        fn every_patch_gives_its_target((source, target) in edited_text()) {
            let rebuilt = apply(make(&source, &target).as_bytes(), source.as_bytes(), Unit::Utf16);
            prop_assert_eq!(rebuilt, Some(target.into_bytes()));
        }

        #[test]
        fn reads_the_librarys_patches_in_code_points_and_bytes((source, target) in edited_text()) {
            let engine = DiffMatchPatch::new();
            let by_char = engine.patch_to_text(&engine.patch_make::<Compat>(PatchInput::Texts(&source, &target)).unwrap());
            let by_byte = engine.patch_to_text(&engine.patch_make::<Efficient>(PatchInput::Texts(&source, &target)).unwrap());
            for (patch, unit) in [(by_char, Unit::CodePoint), (by_byte, Unit::Byte)] {
                prop_assert_eq!(apply(patch.as_bytes(), source.as_bytes(), unit), Some(target.clone().into_bytes()));
            }
        }
    }
}
