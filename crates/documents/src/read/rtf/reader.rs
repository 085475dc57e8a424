//! Follows the groups of an RTF file.

use std::collections::{HashMap, HashSet};

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

use super::group::{Destination, Group, letter_named, story_named};
use super::story::Story;
use super::tokens::{Token, Tokens};
use crate::error::{Error, Result};
use crate::model::{Block, Content, Document, Paragraph, Picture, PictureFile, Role};
use crate::read::common::limits::{MAX_DEPTH, too_deep};
use crate::read::common::{Look, Tally, link_of_field, mark_as, picture_file, picture_id, symbol_letter};

pub(crate) fn read(bytes: &[u8]) -> Result<Document> {
    let mut reader = Reader::default();
    reader.read(bytes)?;
    let mut blocks = reader.story.into_blocks();
    for role in [Role::Footnote, Role::Comment, Role::Header, Role::Footer] {
        blocks.extend(reader.beside_body.remove(&role).unwrap_or_default());
    }
    Ok(reader.tally.into_document(Content::Text(blocks)))
}

pub(crate) fn read_pictures(bytes: &[u8]) -> Result<Vec<PictureFile>> {
    let mut reader = Reader { picture_files: Some(Vec::new()), ..Reader::default() };
    reader.read(bytes)?;
    Ok(reader.picture_files.unwrap_or_default())
}

#[derive(Default)]
struct Reader {
    group: Group,
    outer_groups: Vec<Group>,
    story: Story,
    outer_stories: Vec<Story>,
    beside_body: HashMap<Role, Vec<Block>>,
    seen_margins: HashSet<Vec<Block>>,
    tally: Tally,
    code_page: Option<&'static Encoding>,
    default_font: i32,
    font_code_pages: HashMap<i32, &'static Encoding>,
    symbol_fonts: HashSet<i32>,
    heading_styles: HashMap<i32, usize>,
    /// Text waits here, because a letter may take two bytes or two `\u`.
    bytes: Vec<u8>,
    units: Vec<u16>,
    stand_ins_left: usize,
    /// Whether `\*` came last, which lets a reader skip the group if it does not know the next word.
    is_optional: bool,
    instruction: String,
    comment_author: String,
    note_count: usize,
    picture_digits: Vec<u8>,
    picture_bytes: Vec<u8>,
    picture_files: Option<Vec<PictureFile>>,
}

impl Reader {
    fn read(&mut self, bytes: &[u8]) -> Result<()> {
        self.group.stand_ins = 1;
        for token in Tokens::new(bytes) {
            match token {
                Token::Text(text) => self.take_bytes(text)?,
                Token::Byte(byte) => self.take_bytes(&[byte])?,
                Token::Binary(data) if self.group.destination == Destination::Picture => {
                    self.picture_bytes.extend(data)
                }
                Token::Binary(data) => self.tally.objects.add_in_any_order(data),
                Token::Word { name: "u", number: Some(unit) } => {
                    self.flush_bytes()?;
                    self.units.push(unit as u16);
                    self.stand_ins_left = self.group.stand_ins;
                }
                Token::Word { name, number } => {
                    self.flush()?;
                    self.word(name, number)?;
                }
                Token::Open => self.open()?,
                Token::Close if self.outer_groups.len() <= 1 => {
                    self.flush()?;
                    return self.end_paragraph(false);
                }
                Token::Close => self.close()?,
            }
        }
        Err(Error::Damaged("it is cut short".into()))
    }

    fn open(&mut self) -> Result<()> {
        self.flush()?;
        if self.outer_groups.len() >= MAX_DEPTH {
            return Err(too_deep());
        }
        self.outer_groups.push(self.group.clone());
        self.group.began_story = false;
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        self.flush()?;
        if self.group.began_story {
            self.end_story()?;
        }
        let closed = std::mem::replace(&mut self.group, self.outer_groups.pop().unwrap_or_default());
        match closed.destination {
            same if same == self.group.destination => {}
            Destination::FieldInstruction => {
                self.group.link = link_of_field(&std::mem::take(&mut self.instruction)).map(Into::into);
            }
            Destination::Picture => self.end_picture()?,
            _ => {}
        }
        Ok(())
    }

    fn word(&mut self, name: &str, number: Option<i32>) -> Result<()> {
        let is_optional = std::mem::replace(&mut self.is_optional, name == "*");
        if self.group.destination == Destination::Nowhere || name == "*" {
            return Ok(());
        }
        if let Some(destination) = Destination::named(name) {
            self.group.destination = destination;
        } else if let Some(role) = story_named(name) {
            self.begin_story(role)?;
        } else if is_optional {
            self.group.destination = Destination::Nowhere;
        } else if let Some(letter) = letter_named(name) {
            self.take_text(letter)?;
        } else if !self.group.set(name, number) {
            self.structure(name, number)?;
        }
        Ok(())
    }

    fn structure(&mut self, name: &str, number: Option<i32>) -> Result<()> {
        let is_text = self.group.destination == Destination::Text;
        match name {
            "par" if self.group.is_deleted => {}
            "par" | "sect" | "page" if is_text => self.end_paragraph(self.group.paragraph.is_in_table)?,
            // The cells of a table inside a table become paragraphs.
            "nestcell" if is_text => self.end_paragraph(true)?,
            "cell" if is_text => {
                self.end_paragraph(true)?;
                self.story.end_cell(&mut self.tally)?;
            }
            "row" if is_text => self.story.end_row(),
            "mac" => self.code_page = Some(MACINTOSH),
            "ansicpg" => self.code_page = number.and_then(|it| codepage::to_encoding(it as u16)),
            "deff" => self.default_font = number.unwrap_or(0),
            "fcharset" => {
                self.font_code_pages.extend(self.group.font.zip(number.and_then(code_page_of_charset)))
            }
            _ if name.contains("rsid") || name.contains("lang") => {}
            _ => self.tally.formatting.add((name, number)),
        }
        Ok(())
    }

    fn take_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let skipped = self.stand_ins_left.min(bytes.len());
        self.stand_ins_left -= skipped;
        match self.group.destination {
            _ if skipped == bytes.len() => {}
            Destination::Picture => {
                self.picture_digits.extend(bytes.iter().filter(|it| it.is_ascii_hexdigit()))
            }
            Destination::Shape => self.tally.objects.add_in_any_order(bytes),
            Destination::Nowhere => {}
            _ => {
                self.flush_units()?;
                self.bytes.extend(&bytes[skipped..]);
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.stand_ins_left = 0;
        self.flush_units()?;
        self.flush_bytes()
    }

    fn flush_units(&mut self) -> Result<()> {
        if self.units.is_empty() {
            return Ok(());
        }
        let text = String::from_utf16_lossy(&std::mem::take(&mut self.units));
        self.take_text(&text)
    }

    fn flush_bytes(&mut self) -> Result<()> {
        if self.bytes.is_empty() {
            return Ok(());
        }
        let bytes = std::mem::take(&mut self.bytes);
        let font = self.group.font.unwrap_or(self.default_font);
        if self.group.destination == Destination::Text && self.symbol_fonts.contains(&font) {
            let letters = bytes.iter().map(|byte| symbol_letter(*byte).unwrap_or(char::from(*byte)));
            return self.take_text(&letters.collect::<String>());
        }
        let code_page = self.font_code_pages.get(&font).copied().or(self.code_page).unwrap_or(WINDOWS_1252);
        self.take_text(&code_page.decode_without_bom_handling(&bytes).0)
    }

    fn take_text(&mut self, text: &str) -> Result<()> {
        match self.group.destination {
            Destination::Text if !self.group.is_deleted => {
                // A heading is bold by being a heading.
                let look = self.group.look;
                let look = if self.heading().is_some() { Look { bold: false, ..look } } else { look };
                self.story.line.push(text, look, self.group.link.as_deref(), &mut self.tally)?;
            }
            Destination::Label => self.story.label += text,
            Destination::FieldInstruction => self.instruction += text,
            Destination::CommentAuthor => self.comment_author += text,
            Destination::Fonts => {
                self.tally.formatting.add(text);
                self.symbol_fonts
                    .extend(self.group.font.filter(|_| text.trim_end_matches(';').trim() == "Symbol"));
            }
            Destination::Styles => {
                let rank = heading_of_style(text.trim_end_matches(';'));
                self.heading_styles.extend(rank.map(|rank| (self.group.paragraph.style, rank)));
            }
            _ => {}
        }
        Ok(())
    }

    fn heading(&self) -> Option<usize> {
        self.group.paragraph.heading.or_else(|| self.heading_styles.get(&self.group.paragraph.style).copied())
    }

    fn end_paragraph(&mut self, is_in_table: bool) -> Result<()> {
        let written = std::mem::take(&mut self.story.label);
        let written = written.trim();
        // A bullet's own sign is a letter of a symbol font.
        let is_number = written.chars().any(|it| it.is_ascii_digit() || it == '.' || it == ')');
        let label = if is_number { written } else { "•" }.to_owned();
        let settings = self.group.paragraph;
        let kind = match self.heading() {
            Some(rank) => Paragraph::new(Role::Heading, rank, if is_number { label } else { String::new() }),
            None if settings.is_in_list || !written.is_empty() => {
                Paragraph::new(Role::ListItem, settings.list_depth + 1, label)
            }
            None => Paragraph::default(),
        };
        self.story.end_paragraph(kind, is_in_table, &mut self.tally)
    }

    fn begin_story(&mut self, role: Role) -> Result<()> {
        if self.group.is_deleted || self.group.began_story {
            self.group.destination = Destination::Nowhere;
            return Ok(());
        }
        if role == Role::Footnote {
            self.note_count += 1;
            self.story.line.push(
                &format!("[^{}]", self.note_count),
                Look::default(),
                None,
                &mut self.tally,
            )?;
        }
        self.outer_stories.push(std::mem::replace(&mut self.story, Story::new(role)));
        self.group = Group { began_story: true, stand_ins: self.group.stand_ins, ..Group::default() };
        Ok(())
    }

    fn end_story(&mut self) -> Result<()> {
        self.end_paragraph(false)?;
        let story = std::mem::replace(&mut self.story, self.outer_stories.pop().unwrap_or_default());
        let role = story.role;
        let label = match role {
            Role::Footnote => self.note_count.to_string(),
            Role::Comment => std::mem::take(&mut self.comment_author),
            _ => String::new(),
        };
        let mut blocks = story.into_blocks();
        mark_as(&mut blocks, role, label.trim());
        match role {
            Role::TextBox => self.story.line.anchored.append(&mut blocks),
            Role::Header | Role::Footer if !self.seen_margins.insert(blocks.clone()) => {}
            _ => self.beside_body.entry(role).or_default().append(&mut blocks),
        }
        Ok(())
    }

    fn end_picture(&mut self) -> Result<()> {
        let mut bytes = std::mem::take(&mut self.picture_bytes);
        let value = |digit: u8| char::from(digit).to_digit(16).unwrap_or(0) as u8;
        bytes.extend(self.picture_digits.chunks_exact(2).map(|pair| value(pair[0]) << 4 | value(pair[1])));
        self.picture_digits.clear();
        if self.group.is_deleted {
            return Ok(());
        }
        let id = picture_id(crc32fast::hash(&bytes), bytes.len() as u64);
        self.story.line.anchored.push(Block::Picture(Picture { id, description: String::new() }));
        if let Some(files) = &mut self.picture_files {
            files.extend(picture_file(bytes));
        }
        self.tally.spend(size_of::<Block>())
    }
}

fn heading_of_style(name: &str) -> Option<usize> {
    let name = name.trim().to_ascii_lowercase();
    if name == "title" {
        return Some(1);
    }
    name.strip_prefix("heading ")?.parse().ok()
}

fn code_page_of_charset(charset: i32) -> Option<&'static Encoding> {
    codepage::to_encoding(match charset {
        0 => 1252,
        77 => 10000,
        128 => 932,
        129 => 949,
        134 => 936,
        136 => 950,
        161 => 1253,
        162 => 1254,
        163 => 1258,
        177 => 1255,
        178 => 1256,
        186 => 1257,
        204 => 1251,
        222 => 874,
        238 => 1250,
        _ => return None,
    })
}
