//! Builds paragraphs from the runs that a file cuts them into.

use super::digest::Digest;
use super::tally::Tally;
use crate::error::Result;
use crate::model::{Block, Paragraph, Role, Span};

/// How a run of text looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Look {
    pub bold: bool,
    pub italic: bool,
    /// Its font, size, colour and the like.
    pub rest: Digest,
}

/// A paragraph being read.
#[derive(Default)]
pub(crate) struct Line {
    spans: Vec<Span>,
    length: usize,
    look: Look,
    /// Where the look changes, so that it does not matter where else the runs are cut.
    changes_of_look: Digest,
    /// Pictures and text boxes, which follow the paragraph.
    pub anchored: Vec<Block>,
}

impl Line {
    pub fn push(&mut self, text: &str, look: Look, link: Option<&str>, tally: &mut Tally) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        if look != self.look {
            self.changes_of_look.add((self.length, look));
            self.look = look;
        }
        self.length += text.len();
        tally.spend(text.len() + link.map_or(0, str::len))?;
        if let Some(last) = self.spans.last_mut()
            && last.bold == look.bold
            && last.italic == look.italic
            && last.link.as_deref() == link
        {
            last.text.push_str(text);
            return Ok(());
        }
        let link = link.map(str::to_owned);
        self.spans.push(Span { text: text.to_owned(), bold: look.bold, italic: look.italic, link });
        tally.spend(size_of::<Span>())
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn ends_with_space(&self) -> bool {
        self.spans.last().is_some_and(|span| span.text.ends_with(' '))
    }

    /// The text alone, for a cell of a sheet, which is counted when it is stored.
    pub fn into_text(self, tally: &mut Tally) -> String {
        tally.formatting.add_unless_empty(self.changes_of_look);
        tally.refund(self.length + self.spans.len() * size_of::<Span>());
        self.spans.into_iter().map(|span| span.text).collect()
    }

    /// Adds the text to `blocks` with the role, level and label of `paragraph`, unless it is blank.
    pub fn finish(
        mut self,
        mut paragraph: Paragraph,
        blocks: &mut Vec<Block>,
        tally: &mut Tally,
    ) -> Result<()> {
        // Blank lines and spaces at the ends are layout.
        tally.formatting.add((self.length, self.changes_of_look));
        trim(&mut self.spans);
        if !self.spans.is_empty() {
            tally.spend(size_of::<Block>() + paragraph.label.len())?;
            self.spans.shrink_to_fit();
            paragraph.spans = self.spans;
            blocks.push(Block::Paragraph(paragraph));
        }
        blocks.append(&mut self.anchored);
        Ok(())
    }
}

fn trim(spans: &mut Vec<Span>) {
    let is_blank = |span: &Span| span.text.trim_start().is_empty();
    while spans.last().is_some_and(is_blank) {
        spans.pop();
    }
    let blank = spans.iter().take_while(|span| is_blank(span)).count();
    spans.drain(..blank);
    if let Some(first) = spans.first_mut() {
        first.text.drain(..first.text.len() - first.text.trim_start().len());
    }
    if let Some(last) = spans.last_mut() {
        last.text.truncate(last.text.trim_end().len());
    }
}

/// Makes blocks a note, a comment, a header or a text box, with `label` on the first paragraph.
pub(crate) fn mark_as(blocks: &mut [Block], role: Role, label: &str) {
    let mut label = label;
    for block in blocks {
        match block {
            // A text box keeps its headings and lists.
            Block::Paragraph(paragraph) if role == Role::TextBox && paragraph.role != Role::Body => {}
            Block::Paragraph(paragraph) => {
                paragraph.role = role;
                paragraph.level = 0;
                paragraph.label = std::mem::take(&mut label).to_owned();
            }
            Block::Table(table) if role != Role::TextBox => {
                for cell in table.rows.iter_mut().flatten() {
                    mark_as(&mut cell.blocks, role, "");
                }
            }
            _ => {}
        }
    }
}

/// The text of the paragraphs among `blocks`.
pub(crate) fn plain_text(blocks: &[Block], separator: &str) -> String {
    let mut texts = Vec::new();
    for block in blocks {
        if let Block::Paragraph(paragraph) = block {
            texts.push(paragraph.text());
        }
    }
    texts.join(separator)
}

/// The Greek letter that the Symbol font draws for a Latin one.
pub(crate) fn symbol_letter(code: u8) -> Option<char> {
    match code {
        b'A'..=b'Z' => "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ".chars().nth(usize::from(code - b'A')),
        b'a'..=b'z' => "αβχδεφγηιϕκλμνοπθρστυϖωξψζ".chars().nth(usize::from(code - b'a')),
        0xa3 => Some('≤'),
        0xae => Some('→'),
        0xb0 => Some('°'),
        0xb1 => Some('±'),
        0xb3 => Some('≥'),
        0xb4 => Some('×'),
        0xb7 => Some('•'),
        0xb9 => Some('≠'),
        b' '..=b'?' => Some(char::from(code)),
        _ => None,
    }
}

/// Where a field of Word, such as `HYPERLINK "https://example.org"`, leads outside the document.
pub(crate) fn link_of_field(instruction: &str) -> Option<String> {
    let arguments = instruction.trim_start().strip_prefix("HYPERLINK")?.trim_start();
    let address = match arguments.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next()?,
        None => arguments.split_whitespace().next()?,
    };
    let is_switch = arguments.starts_with('\\');
    (!is_switch && !address.is_empty() && !address.starts_with('#')).then(|| address.to_owned())
}
