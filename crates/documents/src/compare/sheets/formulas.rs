//! Tells an edited formula from one whose references only followed their cells to a new place.

use super::layout::Layout;

/// A sheet that both files have.
pub struct SheetPair<'a> {
    pub old_name: &'a str,
    pub new_name: &'a str,
    pub layout: &'a Layout,
}

/// Whether `new` is `old`, or what a spreadsheet program makes of it when rows, columns or sheets shift.
pub fn is_same_formula(old: &str, new: &str, own: &Layout, sheets: &[SheetPair<'_>]) -> bool {
    if old == new {
        return true;
    }
    let (old, new) = (tokens(old), tokens(new));
    if old.len() != new.len() {
        return false;
    }
    let mut layout = own;
    for (at, (&before, &after)) in old.iter().zip(&new).enumerate() {
        if old.get(at + 1) == Some(&"!") {
            let (was, is) = (sheet_name(before), sheet_name(after));
            match sheets.iter().find(|pair| pair.old_name == was && pair.new_name == is) {
                Some(pair) => layout = pair.layout,
                None if before == after => {}
                None => return false,
            }
            continue;
        }
        let is_in_range = old.get(at + 1) == Some(&":") || old[..at].last() == Some(&":");
        if before != after && !is_carried(before, after, is_in_range, layout) {
            return false;
        }
        let reference_goes_on = before == "!" || before == ":" || old.get(at + 1) == Some(&":");
        if !reference_goes_on {
            layout = own;
        }
    }
    true
}

/// Quoted texts, names and references, and single signs.
fn tokens(formula: &str) -> Vec<&str> {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '$' | '_' | '.');
    let mut tokens = Vec::new();
    let mut rest = formula;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' => quoted_length(rest, first),
            _ if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        tokens.push(token);
        rest = after;
    }
    tokens
}

/// A doubled quote stands for itself.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut length = 0;
    while text[length..].starts_with(quote) {
        let Some(inside) = text[length + 1..].find(quote) else { return text.len() };
        length += inside + 2;
    }
    length
}

fn sheet_name(token: &str) -> String {
    let unquoted = token.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    unquoted.map_or_else(|| token.into(), |name| name.replace("''", "'"))
}

fn is_carried(old: &str, new: &str, is_in_range: bool, layout: &Layout) -> bool {
    let (Some(before), Some(after)) = (Reference::parse(old), Reference::parse(new)) else { return false };
    // Letters or digits alone refer to a whole column or row only in a range, as in B:B.
    let is_reference = is_in_range || (before.column.is_some() && before.row.is_some());
    let column_fits = match (before.column, after.column) {
        (Some(old), Some(new)) => old == new || layout.columns.carries(old, new),
        (old, new) => old == new,
    };
    let row_fits = match (before.row, after.row) {
        (Some(old), Some(new)) => old == new || layout.rows.carries(old, new),
        (old, new) => old == new,
    };
    is_reference && column_fits && row_fits && before.anchors == after.anchors
}

/// Such as `B2`, `$B$2`, `B` or `2`, counted from 0.
struct Reference {
    column: Option<u32>,
    row: Option<u32>,
    /// Whether a `$` stands before the letters, and before the digits.
    anchors: [bool; 2],
}

impl Reference {
    fn parse(token: &str) -> Option<Self> {
        let (front, digits) = token.split_at(token.find(|c: char| c.is_ascii_digit()).unwrap_or(token.len()));
        let letters = front.trim_matches('$');
        if letters.len() > 3 || !letters.bytes().all(|letter| letter.is_ascii_uppercase()) {
            return None;
        }
        let column = letters.bytes().fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A') + 1);
        let row: u32 = if digits.is_empty() { 0 } else { digits.parse().ok()? };
        let anchors = [front.starts_with('$'), front.ends_with('$')];
        Some(Self { column: column.checked_sub(1), row: row.checked_sub(1), anchors })
    }
}
