//! Joins a page's lines into paragraphs, so that a sentence is found however it was wrapped.

use hayro_font::kurbo::Vec2;

use super::lines::TextLine;

/// How many lines before and after show where a column's margin is.
const NEARBY_LINES: usize = 4;

pub(super) fn paragraphs(lines: &[TextLine]) -> Vec<String> {
    let spacing = usual_spacing(lines);
    let mut paragraphs: Vec<String> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        match paragraphs.last_mut() {
            Some(paragraph) if continues(lines, index, spacing) => append(paragraph, &line.text),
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

/// Whether the line at `index` belongs to the paragraph of the one before.
fn continues(lines: &[TextLine], index: usize, spacing: f64) -> bool {
    let (above, line) = (&lines[index - 1], &lines[index]);
    let drop = drop_between(above, line);
    if !(drop > 0.0 && drop < spacing * 1.2) || (line.size / above.size - 1.0).abs() > 0.15 {
        return false;
    }
    // The rows of a table, and the items of a list.
    if above.text.contains('\t') || line.text.contains('\t') || starts_item(&line.text) {
        return false;
    }
    if is_cut_by_hyphen(&above.text, &line.text) {
        return true;
    }
    // A line that left room for the next word ended its paragraph. A letter is half as wide as it is high.
    let nearby = &lines[index.saturating_sub(NEARBY_LINES)..lines.len().min(index + NEARBY_LINES)];
    let room = room_after(above, nearby);
    let next_word = line.text.chars().take_while(|letter| *letter != ' ').count().min(20);
    let indent = (line.start - above.start).dot(above.direction) / above.size;
    let ends_sentence = above.text.ends_with(['.', '!', '?', ':', '”', '。']);
    room < 0.6 * next_word as f64 + 1.5 && !(ends_sentence && indent > 0.8)
}

/// How much further the lines that share its margin reach.
fn room_after(line: &TextLine, nearby: &[TextLine]) -> f64 {
    let along = |offset: Vec2| offset.dot(line.direction) / line.size;
    let is_alike = |other: &&TextLine| {
        along(other.start - line.start).abs() < 3.0 && (other.size / line.size - 1.0).abs() < 0.05
    };
    nearby.iter().filter(is_alike).map(|other| along(other.end - line.end)).fold(0.0, f64::max)
}

fn starts_item(text: &str) -> bool {
    let first_word = text.split(' ').next().unwrap_or_default();
    let is_number = first_word.strip_suffix(['.', ')']).is_some_and(|it| it.parse::<u8>().is_ok());
    is_number || text.starts_with(['•', '●', '▪', '◦', '\u{f0b7}'])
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
