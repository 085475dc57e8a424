//! A comparison as text for a terminal: only what changed, with `[-gone-]` and `{+new+}` words.

use std::fmt::{self, Display, Formatter, Write};

use super::comparison::{Comparison, Marked};
use super::grid::{CellValue, Grid, GridCell, GridLine, GridRow};
use super::marked::{Mark, MarkedRow, MarkedSlide, Passage, PassageBody, Piece};
use crate::model::{Cell, Role};
use crate::text::without_controls;

/// How much unchanged text is given on each side of a change.
const CONTEXT_CHARS: usize = 60;

impl Display for Comparison {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut report = String::new();
        self.write_report(&mut report)?;
        out.write_str(&without_controls(report))
    }
}

impl Comparison {
    fn write_report(&self, out: &mut String) -> fmt::Result {
        for note in &self.notes {
            writeln!(out, "{note}")?;
        }
        match &self.marked {
            Marked::Text { passages } | Marked::Pages { passages, .. } => write_passages(out, passages),
            Marked::Sheets { grids } => grids.iter().try_for_each(|grid| write_grid(out, grid)),
            Marked::Slides { slides } => slides.iter().try_for_each(|slide| write_slide(out, slide)),
        }
    }
}

/// Each run of changes stands under the heading, or on the page, where it is.
fn write_passages(out: &mut String, passages: &[Passage]) -> fmt::Result {
    let (mut place, mut last_written) = (String::new(), String::new());
    for passage in passages {
        if let Some(page) = passage.page {
            place = format!("Page {page}");
        } else if let PassageBody::Paragraph { role: Role::Heading, pieces, .. } = &passage.body {
            place = if passage.is_changed() { String::new() } else { marked_text(pieces) };
        }
        if passage.is_changed() && place != last_written && !place.is_empty() {
            writeln!(out, "@ {place}")?;
            last_written.clone_from(&place);
        }
        write_passage(out, passage)?;
    }
    Ok(())
}

fn write_passage(out: &mut String, passage: &Passage) -> fmt::Result {
    if !passage.is_changed() {
        return Ok(());
    }
    let PassageBody::Table { rows } = &passage.body else {
        return writeln!(out, "{}{}", remark(passage.mark), passage_text(passage));
    };
    let has_moved = matches!(passage.mark, Mark::MovedAway | Mark::MovedHere);
    if let Some(first) = rows.first().filter(|_| has_moved) {
        writeln!(out, "{}the table {}", remark(passage.mark), row_text(first))?;
    }
    for row in rows.iter().filter(|row| row.mark != Mark::Same) {
        writeln!(out, "{}{}", remark(row.mark), row_text(row))?;
    }
    Ok(())
}

fn remark(mark: Mark) -> &'static str {
    match mark {
        Mark::MovedAway => "(moved away) ",
        Mark::MovedHere => "(moved here) ",
        Mark::Restyled => "(formatting) ",
        _ => "",
    }
}

fn passage_text(passage: &Passage) -> String {
    match &passage.body {
        PassageBody::Paragraph { role, level, label, pieces } => {
            let lead = match role {
                Role::Heading => format!("{} {label}", "#".repeat(usize::from(*level))),
                Role::Footnote => format!("Note {label}:"),
                Role::Comment => format!("Comment by {label}:"),
                Role::Header => "Header:".into(),
                Role::Footer => "Footer:".into(),
                _ => label.clone(),
            };
            format!("{} {}", lead.trim_end(), marked_text(pieces)).trim_start().into()
        }
        PassageBody::Table { rows } => rows.iter().map(row_text).collect::<Vec<_>>().join(" "),
        PassageBody::Picture { replaced, description, .. } => {
            let what = if replaced.is_some() { "replaced picture" } else { "picture" };
            let colon = if description.is_empty() { "" } else { ": " };
            bracketed(&format!("({what}{colon}{description})"), passage.mark)
        }
    }
}

fn row_text(row: &MarkedRow) -> String {
    let mut text = String::from("|");
    for cell in &row.cells {
        for passage in &cell.passages {
            text += &format!(" {}", passage_text(passage));
        }
        text += " |";
    }
    text
}

fn marked_text(pieces: &[Piece]) -> String {
    let mut text = String::new();
    for run in pieces.chunk_by(|a, b| a.mark == b.mark) {
        let words: String = run.iter().map(|piece| piece.text.as_str()).collect();
        match run[0].mark {
            Mark::Same => text += &shortened(&words),
            mark => text += &bracketed(&words, mark),
        }
    }
    text.replace('\n', " ")
}

fn bracketed(text: &str, mark: Mark) -> String {
    match mark {
        Mark::Added => format!("{{+{text}+}}"),
        Mark::Removed => format!("[-{text}-]"),
        _ => text.into(),
    }
}

/// Leaves out the middle of a long text, between words where it has spaces.
fn shortened(text: &str) -> String {
    let head_end = text.char_indices().nth(CONTEXT_CHARS).map_or(text.len(), |(at, _)| at);
    let tail_start = text.char_indices().nth_back(CONTEXT_CHARS).map_or(0, |(at, _)| at);
    if tail_start < head_end + CONTEXT_CHARS {
        return text.into();
    }
    let (head, tail) = (&text[..head_end], &text[tail_start..]);
    let head = head.rsplit_once(' ').map_or(head, |(whole_words, _)| whole_words);
    let tail = tail.split_once(' ').map_or(tail, |(_, whole_words)| whole_words);
    format!("{head} … {tail}")
}

fn write_slide(out: &mut String, slide: &MarkedSlide) -> fmt::Result {
    let deed = match (slide.mark, slide.moved_from) {
        (Mark::Same, _) => return Ok(()),
        (Mark::Added, _) => " (added)".into(),
        (Mark::Removed, _) => " (removed)".into(),
        (_, Some(from)) => format!(" (was slide {from})"),
        _ => String::new(),
    };
    write!(out, "@ Slide {}{deed}", slide.number)?;
    match slide.passages.first() {
        Some(Passage { mark: Mark::Same, body: PassageBody::Paragraph { pieces, .. }, .. }) => {
            writeln!(out, ": {}", marked_text(pieces))?;
        }
        _ => writeln!(out)?,
    }
    slide.passages.iter().try_for_each(|passage| write_passage(out, passage))?;
    if slide.notes.iter().any(Passage::is_changed) {
        writeln!(out, "@ Notes of slide {}", slide.number)?;
    }
    slide.notes.iter().try_for_each(|passage| write_passage(out, passage))
}

fn write_grid(out: &mut String, grid: &Grid) -> fmt::Result {
    let (sheet, of_sheet) = match grid.name.as_str() {
        "" => (String::new(), String::new()),
        name => (format!("{name}!"), format!(" of {name}")),
    };
    match grid.mark {
        Mark::Same => return Ok(()),
        Mark::Added if !sheet.is_empty() => writeln!(out, "Sheet {} added", grid.name)?,
        Mark::Removed if !sheet.is_empty() => writeln!(out, "Sheet {} removed", grid.name)?,
        Mark::MovedHere => writeln!(out, "Sheet {} moved", grid.name)?,
        _ => {}
    }
    if !matches!(grid.mark, Mark::Added | Mark::Removed) {
        for (position, line) in grid.columns.iter().enumerate() {
            let Some(deed) = deed(line, Cell::column_name) else { continue };
            let cells = grid.rows.iter().filter(|row| row.line.mark != line.mark).filter_map(|row| {
                let found = row.cells.binary_search_by_key(&position, |cell| cell.column).ok()?;
                listed(grid, row, &row.cells[found], line.mark)
            });
            let name = Cell::column_name(line.index());
            writeln!(out, "Column {name}{of_sheet} {deed}{}", after_colon(cells.collect()))?;
        }
    }
    for row in &grid.rows {
        if let Some(deed) = deed(&row.line, row_name) {
            let cells = row.cells.iter().filter_map(|cell| listed(grid, row, cell, row.line.mark));
            writeln!(
                out,
                "Row {}{of_sheet} {deed}{}",
                row_name(row.line.index()),
                after_colon(cells.collect())
            )?;
        }
        for cell in row.cells.iter().filter(|cell| matches!(cell.mark, Mark::Edited | Mark::Restyled)) {
            let (was, now) = (value_text(cell.was.as_ref()), value_text(cell.now.as_ref()));
            writeln!(out, "{sheet}{}: {}{was} → {now}", address(grid, row, cell), remark(cell.mark))?;
        }
    }
    grid.passages.iter().try_for_each(|passage| write_passage(out, passage))
}

fn row_name(index: u32) -> String {
    (u64::from(index) + 1).to_string()
}

fn deed(line: &GridLine, name: fn(u32) -> String) -> Option<String> {
    match line.mark {
        Mark::Added => Some("added".into()),
        Mark::Removed => Some("removed".into()),
        Mark::MovedHere => Some(format!("moved from {}", name(line.old?))),
        _ => None,
    }
}

/// A cell that came or went with its row or column, whose mark is `with`.
fn listed(grid: &Grid, row: &GridRow, cell: &GridCell, with: Mark) -> Option<String> {
    let value = value_text(cell.now.as_ref().or(cell.was.as_ref()));
    (cell.mark == with).then(|| format!("{} {value}", address(grid, row, cell)))
}

fn after_colon(cells: Vec<String>) -> String {
    if cells.is_empty() { String::new() } else { format!(": {}", cells.join(" | ")) }
}

/// In the newer file, unless the cell went with its row or column.
fn address(grid: &Grid, row: &GridRow, cell: &GridCell) -> String {
    let index = |line: GridLine| line.old.filter(|_| cell.mark == Mark::Removed).unwrap_or(line.index());
    Cell::column_name(index(grid.columns[cell.column])) + &row_name(index(row.line))
}

fn value_text(value: Option<&CellValue>) -> String {
    let Some(value) = value else { return "(empty)".into() };
    let formula = value.formula.iter().map(|formula| format!(" ({formula})"));
    let comment = value.comment.iter().map(|comment| format!(" (comment: {comment})"));
    let text: String = [value.text.clone()].into_iter().chain(formula).chain(comment).collect();
    text.trim_start().replace('\n', " ")
}
