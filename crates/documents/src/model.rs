//! What a document holds, whatever its format.
//!
//! A *digest* stands for something that the model does not spell out. It means nothing by itself: when
//! two versions of a file have the same content and their digests differ, that thing changed.

use serde::{Deserialize, Serialize};

/// A document as its author reads it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Document {
    /// Its words, cells and pictures.
    pub content: Content,
    /// A digest of fonts, colours, sizes, styles and layout.
    pub formatting: u32,
    /// A digest of what is neither read nor formatting: charts, drawings, embedded files and macros.
    pub objects: u32,
    /// A digest of named ranges, rules for input, links that no text holds, and the marks of tracked changes.
    /// It also changes when cells only shift, so it tells something only if the content is the same.
    pub details: u32,
}

/// The four shapes that a document takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(rename = "DocumentContent"))]
#[serde(tag = "kind", content = "items", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Content {
    /// A text: its body, then its notes, comments, headers and footers.
    Text(Vec<Block>),
    /// A spreadsheet.
    Sheets(Vec<Sheet>),
    /// A presentation.
    Slides(Vec<Slide>),
    /// A PDF.
    Pages(Vec<Page>),
}

/// A piece of a text, a slide or a page.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Block {
    /// Words. Empty paragraphs are left out.
    Paragraph(Paragraph),
    /// A table.
    Table(Table),
    /// A picture. One inside a paragraph follows that paragraph.
    Picture(Picture),
}

/// A paragraph, a heading or an item of a list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Paragraph {
    /// What it is for.
    pub role: Role,
    /// A heading's rank or a list item's depth, from 1. Otherwise 0.
    pub level: u8,
    /// What stands before it unwritten: `•` or `2.1.`, a note's number, or a comment's author.
    pub label: String,
    /// Its text. Neighbours differ in emphasis or link. `\n` breaks a line, and `[^1]` refers to a note.
    pub spans: Vec<Span>,
}

impl Paragraph {
    /// A paragraph that has no text yet.
    pub(crate) fn new(role: Role, level: usize, label: String) -> Self {
        Self { role, level: level.min(9) as u8, label, spans: Vec::new() }
    }

    /// Its text without emphasis or label.
    pub fn text(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect()
    }
}

/// What a paragraph is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// Ordinary prose.
    #[default]
    Body,
    /// A title or a heading.
    Heading,
    /// An item of a list.
    ListItem,
    /// Prose in a box or a shape, after the paragraph that anchors it.
    TextBox,
    /// A footnote or an endnote.
    Footnote,
    /// A remark in the margin.
    Comment,
    /// What stands at the top of the pages.
    Header,
    /// What stands at the foot of the pages.
    Footer,
}

/// A stretch of text with one emphasis.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(rename = "TextSpan"))]
#[non_exhaustive]
pub struct Span {
    /// The text.
    pub text: String,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is italic.
    pub italic: bool,
    /// Where it links to. This is the document's text, and may be any address at all.
    pub link: Option<String>,
}

/// A table in a text or on a slide.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Table {
    /// Its rows, which may differ in length.
    pub rows: Vec<Vec<TableCell>>,
}

/// A cell of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TableCell {
    /// What it holds. A cell that is merged with the one above holds nothing.
    pub blocks: Vec<Block>,
    /// How many columns it spans, from 1.
    pub columns: u32,
}

impl TableCell {
    pub(crate) fn new(blocks: Vec<Block>, columns: Option<u32>) -> Self {
        Self { blocks, columns: columns.unwrap_or(1).clamp(1, 1000) }
    }
}

/// The place of a picture.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Picture {
    /// A digest of its bytes, and the id of its [`PictureFile`] if it has one.
    pub id: String,
    /// The author's description of it, or nothing.
    pub description: String,
}

/// A picture that a web view can draw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureFile {
    /// The id of each [`Picture`] that shows it.
    pub id: String,
    /// `image/png`, `image/jpeg`, `image/gif`, `image/bmp` or `image/webp`, judged by its bytes.
    pub media_type: &'static str,
    /// The file.
    pub bytes: Vec<u8>,
}

/// A sheet of a spreadsheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Sheet {
    /// The name on its tab. That of a CSV file is empty.
    pub name: String,
    /// Whether its tab is hidden.
    pub hidden: bool,
    /// The rows that hold something, in order.
    pub rows: Vec<Row>,
    /// The pictures and text boxes that float over it.
    pub blocks: Vec<Block>,
}

/// A row of a sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(rename = "SheetRow"))]
#[non_exhaustive]
pub struct Row {
    /// Its place, from 0.
    pub index: u32,
    /// The cells that hold something, in order.
    pub cells: Vec<Cell>,
}

/// A cell of a sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Cell {
    /// Its place in the row, from 0.
    pub column: u32,
    /// Its value as people read it: `2024-03-01`, `12.5%`.
    pub text: String,
    /// The number behind the text, which a number format may round. Dates count days from 1899-12-30.
    pub number: Option<f64>,
    /// Its formula, with the `=` and with references such as `B2`.
    pub formula: Option<String>,
    /// The comment on it.
    pub comment: Option<String>,
}

impl Cell {
    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty() && self.formula.is_none() && self.comment.is_none()
    }

    /// The bytes that it takes in memory.
    pub(crate) fn size(&self) -> usize {
        let length = |text: &Option<String>| text.as_ref().map_or(0, String::len);
        size_of::<Self>() + self.text.len() + length(&self.formula) + length(&self.comment)
    }

    /// Its address in the row at `row_index`, such as `B12`.
    pub fn address(&self, row_index: u32) -> String {
        format!("{}{}", Self::column_name(self.column), u64::from(row_index) + 1)
    }

    /// The letters of a column: `A` for 0, `AA` for 26.
    pub fn column_name(column: u32) -> String {
        let mut name = String::new();
        let mut rest = u64::from(column) + 1;
        while rest > 0 {
            rest -= 1;
            name.insert(0, char::from(b'A' + (rest % 26) as u8));
            rest /= 26;
        }
        name
    }
}

/// A slide of a presentation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Slide {
    /// Its title, or nothing. It is not among the blocks.
    pub title: String,
    /// Whether the show skips it.
    pub hidden: bool,
    /// What is on it, groups included, then the comments on it.
    pub blocks: Vec<Block>,
    /// The speaker's notes.
    pub notes: Vec<Block>,
}

/// A page of a PDF.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(rename = "PdfPage"))]
#[non_exhaustive]
pub struct Page {
    /// Its width in points, as it is shown.
    pub width: u32,
    /// Its height in points.
    pub height: u32,
    /// Its paragraphs and pictures, then its comments and filled-in fields.
    pub blocks: Vec<Block>,
    /// A digest of how it looks: where each letter, line and picture is drawn.
    pub drawing: u32,
}

impl Page {
    /// Whether it has a picture and no text.
    pub fn is_scan(&self) -> bool {
        !self.blocks.is_empty() && self.blocks.iter().all(|block| matches!(block, Block::Picture(_)))
    }
}
