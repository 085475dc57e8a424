//! The paragraphs and tables of one part of a Word file, with its tracked changes accepted.

use super::drawing::Shapes;
use super::relations::{Relations, first_alternative};
use super::word_fields::Fields;
use super::word_numbering::{LIST_LEVELS, Numbering};
use super::word_styles::{Style, Styles};
use crate::error::Result;
use crate::model::{Block, Paragraph, Role, Table, TableCell};
use crate::read::common::{Element, Line, Look, Tally, link_of_field, mark_as, symbol_letter};

/// What lasts from one part to the next.
#[derive(Default)]
pub(super) struct Shared {
    pub styles: Styles,
    pub numbering: Numbering,
    pub tally: Tally,
    /// In the order of the text, which numbers them.
    pub notes: Vec<NoteReference>,
}

pub(super) struct NoteReference {
    pub is_endnote: bool,
    pub id: String,
}

pub(super) struct Prose<'a> {
    shared: &'a mut Shared,
    relations: &'a Relations<'a>,
    fields: Fields,
}

/// What a run takes from the elements around it.
#[derive(Clone, Copy, Default)]
struct Surroundings<'a> {
    style: Style,
    link: Option<&'a str>,
}

impl<'a> Prose<'a> {
    pub fn new(shared: &'a mut Shared, relations: &'a Relations<'a>) -> Self {
        Self { shared, relations, fields: Fields::default() }
    }

    pub fn blocks(&mut self, parent: Element) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        let mut line = Line::default();
        self.add_blocks(parent, &mut line, &mut blocks)?;
        line.finish(Paragraph::default(), &mut blocks, &mut self.shared.tally)?;
        Ok(blocks)
    }

    /// `line` holds the text of paragraphs whose end was deleted, which join the next one.
    fn add_blocks(&mut self, parent: Element, line: &mut Line, blocks: &mut Vec<Block>) -> Result<()> {
        for child in parent.children() {
            match child.name() {
                "p" => self.paragraph(child, line, blocks)?,
                "tbl" => {
                    std::mem::take(line).finish(Paragraph::default(), blocks, &mut self.shared.tally)?;
                    self.table(child, blocks)?;
                }
                "sectPr" | "tcPr" => self.add_formatting(child),
                "del" | "moveFrom" | "sdtPr" => {}
                "AlternateContent" => {
                    if let Some(choice) = first_alternative(child) {
                        self.add_blocks(choice, line, blocks)?;
                    }
                }
                _ => self.add_blocks(child, line, blocks)?,
            }
        }
        Ok(())
    }

    fn add_formatting(&mut self, properties: Element) {
        self.shared.tally.formatting.add_unless_empty(properties.markup_digest());
    }

    fn paragraph(&mut self, paragraph: Element, line: &mut Line, blocks: &mut Vec<Block>) -> Result<()> {
        let properties = paragraph.child("pPr");
        let style = properties.map(|it| self.shared.styles.resolve(it)).unwrap_or_default();
        // A heading is bold by being a heading.
        let inherited = if style.heading().is_some() { Style::default() } else { style };
        self.runs(paragraph, Surroundings { style: inherited, link: None }, line)?;
        self.fields.end_paragraph();

        let end = properties.and_then(|it| it.child("rPr"));
        if end.is_some_and(|end| end.child("del").or(end.child("moveFrom")).is_some()) {
            return Ok(());
        }
        let depth = style.list_level.unwrap_or(0).min(LIST_LEVELS - 1);
        let label = style.list.and_then(|list| self.shared.numbering.next_label(list, depth));
        let kind = match (style.heading(), label) {
            (Some(rank), label) => Paragraph::new(Role::Heading, rank, label.unwrap_or_default()),
            (None, Some(label)) if !label.is_empty() => Paragraph::new(Role::ListItem, depth + 1, label),
            _ => Paragraph::default(),
        };
        std::mem::take(line).finish(kind, blocks, &mut self.shared.tally)
    }

    fn runs(&mut self, parent: Element, around: Surroundings, line: &mut Line) -> Result<()> {
        for child in parent.children() {
            match child.name() {
                "r" => self.run(child, around, line)?,
                "pPr" => self.add_formatting(child),
                "del" | "moveFrom" | "sdtPr" => {}
                "hyperlink" => {
                    let link = self.relations.target(child, "id");
                    self.runs(child, Surroundings { link, ..around }, line)?;
                }
                "fldSimple" => {
                    let link = link_of_field(&child.string("instr"));
                    self.runs(child, Surroundings { link: link.as_deref().or(around.link), ..around }, line)?;
                }
                "AlternateContent" => {
                    if let Some(choice) = first_alternative(child) {
                        self.runs(choice, around, line)?;
                    }
                }
                "oMath" => {
                    self.shared.tally.objects.add_in_any_order(child.markup_digest());
                    self.equation(child, line)?;
                }
                _ => self.runs(child, around, line)?,
            }
        }
        Ok(())
    }

    /// An equation on one line, as far as fractions, powers, roots and brackets go.
    fn equation(&mut self, parent: Element, line: &mut Line) -> Result<()> {
        for child in parent.children() {
            let (before, after) = match child.name() {
                "r" => {
                    self.run(child, Surroundings::default(), line)?;
                    continue;
                }
                "del" | "moveFrom" => continue,
                "den" => ("/", ""),
                "sup" if child.find("t").is_some() => ("^", ""),
                "sub" if child.find("t").is_some() => ("_", ""),
                "rad" => ("√(", ")"),
                "d" => ("(", ")"),
                _ => ("", ""),
            };
            self.push(before, Look::default(), None, line)?;
            self.equation(child, line)?;
            self.push(after, Look::default(), None, line)?;
        }
        Ok(())
    }

    fn run(&mut self, run: Element, around: Surroundings, line: &mut Line) -> Result<()> {
        let properties = run.child("rPr");
        let style = properties.map_or(around.style, |it| self.shared.styles.resolve(it).over(around.style));
        let rest = properties.map(Element::markup_digest).unwrap_or_default();
        let look = Look { bold: style.bold == Some(true), italic: style.italic == Some(true), rest };
        self.run_content(run, look, around.link, line)
    }

    fn run_content(&mut self, run: Element, look: Look, link: Option<&str>, line: &mut Line) -> Result<()> {
        for child in run.children() {
            match child.name() {
                "t" => self.push(&child.text(), look, link, line)?,
                "tab" | "ptab" => self.push("\t", look, link, line)?,
                "br" | "cr" => self.push("\n", look, link, line)?,
                "noBreakHyphen" => self.push("-", look, link, line)?,
                "sym" | "symEx" => self.push(&symbol(child).to_string(), look, link, line)?,
                "instrText" => self.fields.instruct(&child.text()),
                "fldChar" => {
                    self.push(&form_value(child).unwrap_or_default(), look, link, line)?;
                    self.fields.mark(&child.string("fldCharType"));
                }
                "footnoteReference" | "endnoteReference" => {
                    let is_endnote = child.name() == "endnoteReference";
                    self.shared.notes.push(NoteReference { is_endnote, id: child.string("id") });
                    self.push(&format!("[^{}]", self.shared.notes.len()), Look::default(), None, line)?;
                }
                "drawing" | "pict" | "object" => {
                    self.drawing(child, &mut String::new(), &mut line.anchored)?
                }
                "ruby" => {
                    if let Some(base) = child.child("rubyBase") {
                        self.runs(base, Surroundings::default(), line)?;
                    }
                }
                "AlternateContent" => {
                    if let Some(choice) = first_alternative(child) {
                        self.run_content(choice, look, link, line)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn push(&mut self, text: &str, look: Look, link: Option<&str>, line: &mut Line) -> Result<()> {
        if self.fields.is_in_instruction() {
            return Ok(());
        }
        line.push(text, look, link.or(self.fields.link()), &mut self.shared.tally)
    }

    /// `description` is the last one seen, as it comes before its picture.
    fn drawing(&mut self, parent: Element, description: &mut String, blocks: &mut Vec<Block>) -> Result<()> {
        for child in parent.children() {
            match child.name() {
                "docPr" => *description = child.string("descr"),
                "blip" | "imagedata" => {
                    self.shared.tally.spend(size_of::<Block>() + description.len())?;
                    blocks.extend(self.relations.picture(child, description).map(Block::Picture));
                }
                "txbxContent" => {
                    let outer_fields = std::mem::take(&mut self.fields);
                    let mut boxed = self.blocks(child)?;
                    self.fields = outer_fields;
                    mark_as(&mut boxed, Role::TextBox, "");
                    blocks.append(&mut boxed);
                }
                "relIds" => Shapes::new(self.relations, &mut self.shared.tally).smart_art(child, blocks)?,
                // WordArt and watermarks.
                "textpath" => {
                    let mut line = Line::default();
                    self.push(&child.string("string"), Look::default(), None, &mut line)?;
                    line.finish(
                        Paragraph::new(Role::TextBox, 0, String::new()),
                        blocks,
                        &mut self.shared.tally,
                    )?;
                }
                "Fallback" | "shapetype" => {}
                "posOffset" | "align" => self.shared.tally.formatting.add(child.text()),
                "anchor" | "inline" => self.drawing(child, description, blocks)?,
                name => {
                    if matches!(name, "wsp" | "shape" | "rect" | "oval" | "line") {
                        self.shared.tally.objects.add_in_any_order(name);
                    }
                    self.shared.tally.formatting.add_unless_empty(child.attributes_digest());
                    self.drawing(child, description, blocks)?;
                }
            }
        }
        Ok(())
    }

    fn table(&mut self, table: Element, blocks: &mut Vec<Block>) -> Result<()> {
        for properties in table.children().filter(|child| matches!(child.name(), "tblPr" | "tblGrid")) {
            self.add_formatting(properties);
        }
        let mut rows = Vec::new();
        // Content controls may stand between a table, its rows and their cells.
        for row in table.find_all("tr").filter(|row| row.at(&["trPr", "del"]).is_none()) {
            let mut cells = Vec::new();
            if let Some(properties) = row.child("trPr") {
                self.add_formatting(properties);
                let skipped =
                    properties.child("gridBefore").and_then(|it| it.number("val")).filter(|it| *it > 0);
                cells.extend(skipped.map(|columns| TableCell::new(Vec::new(), Some(columns))));
            }
            for cell in row.find_all("tc").filter(|cell| cell.at(&["tcPr", "cellDel"]).is_none()) {
                let columns = cell.at(&["tcPr", "gridSpan"]).and_then(|span| span.number("val"));
                self.shared.tally.spend(size_of::<TableCell>())?;
                cells.push(TableCell::new(self.blocks(cell)?, columns));
            }
            rows.push(cells);
        }
        if !rows.is_empty() {
            blocks.push(Block::Table(Table { rows }));
        }
        Ok(())
    }
}

fn symbol(element: Element) -> char {
    let code = u32::from_str_radix(&element.string("char"), 16).unwrap_or(0xfffd);
    let letter = if element.string("font") == "Symbol" { symbol_letter(code as u8) } else { None };
    letter.or(char::from_u32(code)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// What a check box or a drop-down list of a form shows. Neither has a result as text.
fn form_value(field: Element) -> Option<String> {
    let data = field.child("ffData")?;
    if let Some(check_box) = data.child("checkBox") {
        let state = check_box.child("checked").or(check_box.child("default"));
        let is_checked = state.is_some_and(|state| state.flag("val").unwrap_or(true));
        return Some(if is_checked { "☒" } else { "☐" }.into());
    }
    let list = data.child("ddList")?;
    let chosen = list.child("result").and_then(|result| result.number("val")).unwrap_or(0);
    Some(list.children_named("listEntry").nth(chosen)?.string("val"))
}
