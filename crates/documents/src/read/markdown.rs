//! Markdown as a text. HTML in it stays the letters that were typed.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::common::limits::{MAX_BYTES, too_many_bytes};
use super::common::{Line, Look, Tally, picture_id};
use super::guard::on_thread_of_its_own;
use crate::error::Result;
use crate::model::{Block, Content, Document, Paragraph, Picture, Role, Table, TableCell};

/// Reads Markdown, with tables, footnotes and task lists. Its pictures have no files.
pub fn read_markdown(text: &str) -> Result<Document> {
    // The parser's tree takes many times the text's size.
    if text.len() > MAX_BYTES / 16 {
        return Err(too_many_bytes("its words would take"));
    }
    on_thread_of_its_own(text.into(), |bytes| parse(&String::from_utf8_lossy(bytes)))
}

fn parse(text: &str) -> Result<Document> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_TASKLISTS;
    let mut builder = Builder::default();
    for event in Parser::new_ext(text.trim_start_matches('\u{feff}'), options) {
        match event {
            Event::Start(tag) => builder.start(tag)?,
            Event::End(tag) => builder.end(tag)?,
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => {
                builder.push(&text)?
            }
            Event::FootnoteReference(name) => builder.push(&format!("[^{name}]"))?,
            Event::TaskListMarker(is_done) => builder.push(if is_done { "☒ " } else { "☐ " })?,
            Event::SoftBreak => builder.push(" ")?,
            Event::HardBreak => builder.push("\n")?,
            _ => {}
        }
    }
    builder.tally.formatting.add(text);
    Ok(builder.tally.into_document(Content::Text(builder.blocks)))
}

#[derive(Default)]
struct Builder {
    blocks: Vec<Block>,
    tally: Tally,
    line: Line,
    /// The role and label that the text in `line` will get.
    kind: Paragraph,
    bold_depth: usize,
    italic_depth: usize,
    quote_depth: usize,
    link: Option<String>,
    /// The picture whose description is being read.
    picture: Option<Picture>,
    /// For each open list, the number of its next item if it has numbers.
    lists: Vec<Option<u64>>,
    rows: Vec<Vec<TableCell>>,
}

impl Builder {
    fn push(&mut self, text: &str) -> Result<()> {
        if let Some(picture) = &mut self.picture {
            picture.description += text;
            return Ok(());
        }
        let look = Look { bold: self.bold_depth > 0, italic: self.italic_depth > 0, ..Look::default() };
        self.line.push(text, look, self.link.as_deref(), &mut self.tally)
    }

    fn start(&mut self, tag: Tag) -> Result<()> {
        match tag {
            Tag::Strong => self.bold_depth += 1,
            Tag::Emphasis => self.italic_depth += 1,
            Tag::Link { dest_url, .. } => self.link = Some(dest_url.into_string()),
            Tag::Image { dest_url, .. } => {
                let id = picture_id(crc32fast::hash(dest_url.as_bytes()), 0);
                self.picture = Some(Picture { id, description: String::new() });
            }
            Tag::TableHead | Tag::TableRow => self.rows.push(Vec::new()),
            block => self.start_block(block)?,
        }
        Ok(())
    }

    fn start_block(&mut self, tag: Tag) -> Result<()> {
        // The text of an item in a tight list has no paragraph around it to end it.
        if !self.line.is_empty() {
            self.end_paragraph()?;
        }
        match tag {
            Tag::Heading { level, .. } => {
                self.kind = Paragraph::new(Role::Heading, level as usize, String::new())
            }
            Tag::FootnoteDefinition(name) => {
                self.kind = Paragraph::new(Role::Footnote, 0, name.into_string())
            }
            Tag::CodeBlock(_) => self.kind = Paragraph::new(Role::TextBox, 0, String::new()),
            Tag::BlockQuote(_) => self.quote_depth += 1,
            Tag::List(first) => self.lists.push(first),
            Tag::Item => {
                let mut label = "•".to_owned();
                if let Some(Some(number)) = self.lists.last_mut() {
                    label = format!("{number}.");
                    *number += 1;
                }
                self.kind = Paragraph::new(Role::ListItem, self.lists.len(), label);
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, tag: TagEnd) -> Result<()> {
        match tag {
            TagEnd::Strong => self.bold_depth -= 1,
            TagEnd::Emphasis => self.italic_depth -= 1,
            TagEnd::Link => self.link = None,
            TagEnd::Image => self.line.anchored.extend(self.picture.take().map(Block::Picture)),
            TagEnd::BlockQuote(_) => self.quote_depth -= 1,
            TagEnd::List(_) => drop(self.lists.pop()),
            TagEnd::TableCell => {
                let mut blocks = Vec::new();
                std::mem::take(&mut self.line).finish(Paragraph::default(), &mut blocks, &mut self.tally)?;
                self.tally.spend(size_of::<TableCell>())?;
                if let Some(row) = self.rows.last_mut() {
                    row.push(TableCell::new(blocks, None));
                }
            }
            TagEnd::Table => self.blocks.push(Block::Table(Table { rows: std::mem::take(&mut self.rows) })),
            _ => self.end_paragraph()?,
        }
        Ok(())
    }

    fn end_paragraph(&mut self) -> Result<()> {
        let mut kind = std::mem::take(&mut self.kind);
        if self.quote_depth > 0 && kind.role == Role::Body {
            kind.role = Role::TextBox;
        }
        std::mem::take(&mut self.line).finish(kind, &mut self.blocks, &mut self.tally)
    }
}
