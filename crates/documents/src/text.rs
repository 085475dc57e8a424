//! A document as text, for terminals, prompts and search.

use crate::model::{Block, Cell, Content, Document, Paragraph, Role, Sheet, Slide, Span, Table};

/// A sheet is written as a table unless that takes this many times more cells than it has.
const MAX_TABLE_SPARSENESS: usize = 8;

impl Document {
    /// The document as Markdown-like text, without control characters.
    pub fn to_text(&self) -> String {
        let mut parts = Vec::new();
        match &self.content {
            Content::Text(blocks) => add_blocks(blocks, &mut parts),
            Content::Sheets(sheets) => sheets.iter().for_each(|sheet| add_sheet(sheet, &mut parts)),
            Content::Slides(slides) => {
                for (index, slide) in slides.iter().enumerate() {
                    add_slide(index + 1, slide, &mut parts);
                }
            }
            Content::Pages(pages) => {
                for (index, page) in pages.iter().enumerate() {
                    parts.push(format!("## Page {}", index + 1));
                    if page.is_scan() {
                        parts.push("(no text: a scan)".into());
                    } else {
                        add_blocks(&page.blocks, &mut parts);
                    }
                }
            }
        }
        if parts.is_empty() {
            return String::new();
        }
        without_controls(parts.join("\n\n") + "\n")
    }

    /// Only the author's words, for search: a line for each paragraph, and for each row of a sheet.
    pub fn to_plain_text(&self) -> String {
        let mut text = String::new();
        match &self.content {
            Content::Text(blocks) => add_plain(blocks, &mut text),
            Content::Pages(pages) => pages.iter().for_each(|page| add_plain(&page.blocks, &mut text)),
            Content::Slides(slides) => {
                for slide in slides {
                    add_line(&slide.title, &mut text);
                    add_plain(&slide.blocks, &mut text);
                    add_plain(&slide.notes, &mut text);
                }
            }
            Content::Sheets(sheets) => {
                for sheet in sheets {
                    add_line(&sheet.name, &mut text);
                    for row in &sheet.rows {
                        let words =
                            row.cells.iter().flat_map(|cell| [Some(&*cell.text), cell.comment.as_deref()]);
                        add_line(&words.flatten().collect::<Vec<_>>().join("\t"), &mut text);
                    }
                    add_plain(&sheet.blocks, &mut text);
                }
            }
        }
        without_controls(text)
    }
}

fn add_line(line: &str, text: &mut String) {
    if !line.is_empty() {
        // Nobody types a line break or a no-break space into a search.
        *text += &line.replace(['\n', '\u{a0}'], " ");
        text.push('\n');
    }
}

fn add_plain(blocks: &[Block], text: &mut String) {
    for block in blocks {
        match block {
            Block::Paragraph(paragraph) => add_line(&paragraph.text(), text),
            Block::Table(table) => table.rows.iter().flatten().for_each(|cell| add_plain(&cell.blocks, text)),
            Block::Picture(picture) => add_line(&picture.description, text),
        }
    }
}

/// A document can hold the escape sequences that steer a terminal. Soft hyphens would split words.
pub(crate) fn without_controls(text: String) -> String {
    let is_unwanted =
        |letter: char| (letter.is_control() && !matches!(letter, '\n' | '\t')) || letter == '\u{ad}';
    if text.contains(is_unwanted) { text.replace(is_unwanted, "") } else { text }
}

fn add_blocks(blocks: &[Block], parts: &mut Vec<String>) {
    let mut follows_item = false;
    for block in blocks {
        let is_item = matches!(block, Block::Paragraph(paragraph) if paragraph.role == Role::ListItem);
        let text = match block {
            Block::Paragraph(paragraph) => paragraph_text(paragraph),
            Block::Table(table) => table_text(table),
            Block::Picture(picture) if picture.description.is_empty() => "[picture]".into(),
            Block::Picture(picture) => format!("[picture: {}]", picture.description.replace('\n', " ")),
        };
        match parts.last_mut() {
            Some(list) if is_item && follows_item => *list += &format!("\n{text}"),
            _ => parts.push(text),
        }
        follows_item = is_item;
    }
}

fn paragraph_text(paragraph: &Paragraph) -> String {
    let Paragraph { label, level, .. } = paragraph;
    let text = marked_text(&paragraph.spans);
    let level = usize::from(*level).max(1);
    match paragraph.role {
        Role::Body => text,
        Role::Heading if label.is_empty() => format!("{} {}", "#".repeat(level), text.replace('\n', " ")),
        Role::Heading => format!("{} {label} {}", "#".repeat(level), text.replace('\n', " ")),
        Role::ListItem => {
            format!("{}{} {text}", "  ".repeat(level - 1), if label == "•" { "-" } else { label })
        }
        Role::TextBox => format!("> {text}"),
        Role::Footnote if label.is_empty() => format!("    {text}"),
        Role::Footnote => format!("[^{label}]: {text}"),
        Role::Comment if label.is_empty() => format!("Comment: {text}"),
        Role::Comment => format!("Comment by {label}: {text}"),
        Role::Header => format!("Header: {text}"),
        Role::Footer => format!("Footer: {text}"),
    }
}

/// Marks never split a word: one whose emphasis changes halfway has that of its start.
fn marked_text(spans: &[Span]) -> String {
    let mut whole_words: Vec<Span> = Vec::new();
    for span in spans {
        let mut rest = span.text.as_str();
        if let Some(last) = whole_words.last_mut() {
            let is_alike = last.bold == span.bold && last.italic == span.italic && last.link == span.link;
            let taken = if is_alike { rest.len() } else { length_of_rest_of_word(&last.text, rest) };
            last.text += &rest[..taken];
            rest = &rest[taken..];
        }
        if !rest.is_empty() {
            whole_words.push(Span { text: rest.to_owned(), link: span.link.clone(), ..*span });
        }
    }
    whole_words.iter().map(marked_span).collect()
}

fn length_of_rest_of_word(before: &str, after: &str) -> usize {
    // Chinese and Japanese have no spaces, so a change of emphasis there is no fault to mend.
    let is_in_word = |letter: char| letter.is_alphanumeric() && !('\u{2e80}'..='\u{9fff}').contains(&letter);
    if !before.ends_with(is_in_word) {
        return 0;
    }
    after.len() - after.trim_start_matches(is_in_word).len()
}

fn marked_span(span: &Span) -> String {
    let words = span.text.trim();
    let marks = "*".repeat(2 * usize::from(span.bold) + usize::from(span.italic));
    let marked = match &span.link {
        _ if words.is_empty() => return span.text.clone(),
        Some(link) if link != words => format!("[{marks}{words}{marks}]({link})"),
        _ if marks.is_empty() => return span.text.clone(),
        _ => format!("{marks}{words}{marks}"),
    };
    span.text.replacen(words, &marked, 1)
}

fn table_text(table: &Table) -> String {
    let mut rows = Vec::new();
    for row in &table.rows {
        let mut cells = Vec::new();
        for cell in row {
            cells.push(cell_text(&cell.blocks));
            cells.extend((1..cell.columns.min(64)).map(|_| String::new()));
        }
        rows.push(cells);
    }
    markdown_table(&rows)
}

/// The content of a cell on one line. A table inside it becomes a list of its cells.
fn cell_text(blocks: &[Block]) -> String {
    let mut parts = Vec::new();
    for block in blocks {
        match block {
            Block::Table(table) => {
                parts.extend(table.rows.iter().flatten().map(|cell| cell_text(&cell.blocks)))
            }
            other => add_blocks(std::slice::from_ref(other), &mut parts),
        }
    }
    parts.retain(|part| !part.is_empty());
    parts.join(" / ")
}

fn markdown_table(rows: &[Vec<String>]) -> String {
    let mut lines = Vec::new();
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| cell.replace('|', "\\|").replace('\n', " ")).collect();
        lines.push(format!("| {} |", cells.join(" | ")));
        if lines.len() == 1 {
            lines.push(format!("|{}", "---|".repeat(row.len())));
        }
    }
    lines.join("\n")
}

fn add_sheet(sheet: &Sheet, parts: &mut Vec<String>) {
    if !sheet.name.is_empty() {
        parts.push(format!("## {}{}", sheet.name, if sheet.hidden { " (hidden)" } else { "" }));
    }
    let mut columns: Vec<u32> =
        sheet.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.column).collect();
    let cell_count = columns.len();
    columns.sort_unstable();
    columns.dedup();
    if columns.len().saturating_mul(sheet.rows.len()) > (cell_count * MAX_TABLE_SPARSENESS).max(1000) {
        parts.push(list_of_cells(sheet));
    } else if cell_count > 0 {
        parts.push(table_of_cells(sheet, &columns));
    }
    add_blocks(&sheet.blocks, parts);
}

fn list_of_cells(sheet: &Sheet) -> String {
    let mut lines = Vec::new();
    for row in &sheet.rows {
        lines.extend(
            row.cells.iter().map(|cell| format!("{}: {}", cell.address(row.index), value_text(cell))),
        );
    }
    lines.join("\n")
}

/// Empty rows and columns are left out, so the others have their numbers and letters.
fn table_of_cells(sheet: &Sheet, columns: &[u32]) -> String {
    let letters = columns.iter().map(|column| Cell::column_name(*column));
    let mut rows = vec![std::iter::once(String::new()).chain(letters).collect()];
    for row in &sheet.rows {
        let mut texts = vec![String::new(); columns.len() + 1];
        texts[0] = (u64::from(row.index) + 1).to_string();
        for cell in &row.cells {
            texts[columns.partition_point(|column| *column < cell.column) + 1] = value_text(cell);
        }
        rows.push(texts);
    }
    markdown_table(&rows)
}

fn value_text(cell: &Cell) -> String {
    let mut text = cell.text.clone();
    if let Some(formula) = &cell.formula {
        text += &format!(" ({formula})");
    }
    if let Some(comment) = &cell.comment {
        text += &format!(" (comment: {comment})");
    }
    text.trim().to_owned()
}

fn add_slide(number: usize, slide: &Slide, parts: &mut Vec<String>) {
    let hidden = if slide.hidden { " (hidden)" } else { "" };
    let colon = if slide.title.is_empty() { "" } else { ": " };
    parts.push(format!("## Slide {number}{hidden}{colon}{}", slide.title));
    add_blocks(&slide.blocks, parts);
    if !slide.notes.is_empty() {
        parts.push("### Notes".into());
        add_blocks(&slide.notes, parts);
    }
}
