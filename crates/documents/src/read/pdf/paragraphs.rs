//! Joins a page's lines into paragraphs, so that a sentence is found however it was wrapped.

use super::lines::TextLine;

pub(super) fn paragraphs(lines: &[TextLine]) -> Vec<String> {
    let spacing = usual_spacing(lines);
    let mut paragraphs: Vec<String> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        match paragraphs.last_mut() {
            Some(paragraph) if continues(&lines[index - 1], line, spacing) => append(paragraph, &line.text),
            _ => paragraphs.push(line.text.clone()),
        }
    }
    paragraphs
}

/// How far `line` is below `above`, in parts of the font's size.
fn drop_between(above: &TextLine, line: &TextLine) -> f64 {
    (line.start - above.start).cross(above.direction) / above.size
}

/// The spacing of the page's tighter lines. Gaps between paragraphs are wider.
fn usual_spacing(lines: &[TextLine]) -> f64 {
    let drops = lines.windows(2).map(|pair| drop_between(&pair[0], &pair[1]));
    let mut drops: Vec<f64> = drops.filter(|drop| (0.9..2.6).contains(drop)).collect();
    drops.sort_by(f64::total_cmp);
    drops.get(drops.len() / 3).copied().unwrap_or(1.2)
}

fn continues(above: &TextLine, line: &TextLine, spacing: f64) -> bool {
    let drop = drop_between(above, line);
    if !(drop > 0.0 && drop < spacing * 1.2) || (line.size / above.size - 1.0).abs() > 0.15 {
        return false;
    }
    // The rows of a table, and the items of a list.
    if above.text.contains('\t')
        || line.text.contains('\t')
        || line.text.starts_with(['•', '●', '▪', '◦', '\u{f0b7}'])
    {
        return false;
    }
    if is_cut_by_hyphen(&above.text, &line.text) {
        return true;
    }
    // A line that left room for the next word ended its paragraph. A letter is half as wide as it is high.
    let room = (line.end - above.end).dot(above.direction) / above.size;
    let next_word = line.text.chars().take_while(|letter| *letter != ' ').count().min(20);
    let indent = (line.start - above.start).dot(above.direction) / above.size;
    let ends_sentence = above.text.ends_with(['.', '!', '?', ':', '”', '。']);
    room < 0.6 * next_word as f64 + 1.5 && !(ends_sentence && indent > 0.8)
}

fn is_cut_by_hyphen(before: &str, after: &str) -> bool {
    let word = before.strip_suffix(['-', '\u{2010}', '\u{ad}']);
    word.is_some_and(|word| word.ends_with(char::is_alphabetic)) && after.starts_with(char::is_lowercase)
}

fn append(paragraph: &mut String, line: &str) {
    let has_no_spaces = |letter: char| matches!(letter, '\u{2e80}'..='\u{9fff}' | '\u{ff00}'..='\u{ffef}');
    if is_cut_by_hyphen(paragraph, line) {
        paragraph.pop();
    } else if !(paragraph.ends_with(has_no_spaces) && line.starts_with(has_no_spaces)) {
        paragraph.push(' ');
    }
    *paragraph += line;
}
