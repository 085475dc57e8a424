//! Lays sections out as Markdown, in parts that keep to a number of tokens.
//!
//! Every block ends in a blank line and the next starts with `#`. No token spans such a seam, so the
//! tokens of a part are exactly the sum of its blocks'.

use rayon::prelude::*;

use serde::Serialize;

use super::tokens::count;
use crate::model::{Error, Job, Result};

/// A piece of Markdown that stands on its own.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PromptPart {
    /// The Markdown.
    pub text: String,
    /// Its o200k tokens.
    pub tokens: u64,
}

impl PromptPart {
    pub(super) fn append(&mut self, block: &Self) {
        self.text += &block.text;
        self.tokens += block.tokens;
    }
}

/// No part's number takes more tokens than this one.
const LARGEST_NUMBER: usize = 999_999_999;
/// Few tokens stand for more bytes, so text beyond this many a token is not tried for a part.
const BYTES_PER_TOKEN: usize = 8;

/// A heading with a fenced block.
pub(super) struct Section {
    pub heading: String,
    pub language: &'static str,
    pub text: String,
}

impl Section {
    fn block(&self, text: &str, note: &str) -> PromptPart {
        let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(3.max(longest_run + 1));
        let line_end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
        let Self { heading, language, .. } = self;
        counted(format!("## {heading}{note}\n\n{fence}{language}\n{text}{line_end}{fence}\n\n"))
    }

    /// The section whole if it fits, or else cut between lines, or inside a line that is too long.
    fn blocks(&self, room: u64, job: &Job) -> Result<Vec<PromptPart>> {
        let whole = self.block(&self.text, "");
        if whole.tokens <= room {
            return Ok(vec![whole]);
        }
        let (mut blocks, mut rest, mut line) = (Vec::new(), self.text.as_str(), 1);
        loop {
            let continues_line =
                !blocks.is_empty() && !self.text[..self.text.len() - rest.len()].ends_with('\n');
            let note = format!(" (from {}line {line})", if continues_line { "within " } else { "" });
            let overhead = self.block("", &note).tokens;
            let mut reach = (room as usize).saturating_mul(BYTES_PER_TOKEN);
            let taken = loop {
                job.check()?;
                let taken = lines_within(rest, reach);
                if taken.is_empty() || overhead >= room {
                    return Err(too_few_tokens());
                }
                let block = self.block(taken, &note);
                if block.tokens <= room {
                    blocks.push(block);
                    break taken;
                }
                // In proportion, and a little less, so that few tries are needed.
                let share = (room - overhead) as f64 / (block.tokens - overhead) as f64;
                reach = (taken.len() as f64 * share * 0.97) as usize;
            };
            (line, rest) = (line + taken.matches('\n').count(), &rest[taken.len()..]);
            if rest.is_empty() {
                return Ok(blocks);
            }
        }
    }
}

/// The whole lines within so many bytes, or the start of the first line.
fn lines_within(text: &str, bytes: usize) -> &str {
    let start = &text[..text.floor_char_boundary(bytes)];
    match start.rfind('\n') {
        Some(end) if start.len() < text.len() => &start[..=end],
        _ => start,
    }
}

fn counted(mut text: String) -> PromptPart {
    text.shrink_to_fit();
    PromptPart { tokens: count(&text), text }
}

fn too_few_tokens() -> Error {
    Error::invalid("the limit of tokens leaves no room for text under a part's headings")
        .with_hint("Raise it.")
}

pub(super) fn parts(
    title: &str,
    sections: Vec<Section>,
    limit: Option<u64>,
    job: &Job,
) -> Result<Vec<PromptPart>> {
    let heading = |number: usize, of: usize| match of {
        1 => counted(format!("# {title}\n\n")),
        _ => counted(format!("# {title} (part {number} of {of})\n\n")),
    };
    let room = limit.unwrap_or(u64::MAX).saturating_sub(heading(LARGEST_NUMBER, LARGEST_NUMBER).tokens);
    job.begin("Counting tokens", sections.len() as u64);
    let blocks =
        sections.into_par_iter().map(|section| job.advance(1).and_then(|()| section.blocks(room, job)));
    let mut bodies: Vec<PromptPart> = Vec::new();
    for block in blocks.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
        match bodies.last_mut().filter(|body| body.tokens + block.tokens <= room) {
            Some(body) => body.append(&block),
            None => bodies.push(block),
        }
    }
    let of = bodies.len();
    let titled = |(mut body, number): (PromptPart, usize)| {
        let heading = heading(number, of);
        body.text.insert_str(0, &heading.text);
        PromptPart { tokens: body.tokens + heading.tokens, ..body }
    };
    Ok(bodies.into_iter().zip(1..).map(titled).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::formats::testing::seeded;

    fn laid_out(texts: &[String], limit: Option<u64>) -> Result<Vec<PromptPart>> {
        let section = |text: &String| Section { heading: "f".into(), language: "text", text: text.clone() };
        parts("T", texts.iter().map(section).collect(), limit, &Job::new())
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn parts_keep_the_limit_and_lose_nothing(
            texts in prop::collection::vec("(\n|```|/| |[A-S]{1,9}|日|🦀){0,300}", 1..4),
            limit in 60..300u64,
        ) {
            let parts = laid_out(&texts, Some(limit)).unwrap();
            for part in &parts {
                prop_assert!(part.tokens <= limit);
                prop_assert_eq!(part.tokens, count(&part.text));
            }
            let letters = |text: String| text.replace(|c| !matches!(c, 'A'..='S' | '/' | '日' | '🦀'), "");
            prop_assert_eq!(letters(parts.into_iter().map(|part| part.text).collect()), letters(texts.concat()));
        }
    }

    #[test]
    fn a_fence_is_longer_than_any_inside() {
        let parts = laid_out(&["```sh\nls\n```".into()], None).unwrap();
        assert_eq!(parts[0].text, "# T\n\n## f\n\n````text\n```sh\nls\n```\n````\n\n");
    }

    #[test]
    fn a_limit_below_the_headings_is_refused() {
        for limit in [0, 20] {
            assert!(laid_out(&["some text".into()], Some(limit)).unwrap_err().message().contains("no room"));
        }
    }
}
