//! DrawingML: the shapes of slides, those that float over sheets, and SmartArt.

use super::relations::{Relations, first_alternative};
use crate::error::Result;
use crate::model::{Block, Paragraph, Role, Table, TableCell};
use crate::read::common::{Counting, Element, Line, Look, Tally, plain_text};

const LIST_LEVELS: usize = 9;

/// Reads the shapes of one part.
pub(super) struct Shapes<'a> {
    pub relations: &'a Relations<'a>,
    pub tally: &'a mut Tally,
    /// The text of the first title.
    pub title: String,
    /// Whether placeholders for body text have bullets unless they say otherwise, as on slides.
    pub has_bullets: bool,
}

impl<'a> Shapes<'a> {
    pub fn new(relations: &'a Relations<'a>, tally: &'a mut Tally) -> Self {
        Self { relations, tally, title: String::new(), has_bullets: false }
    }

    pub fn read(&mut self, parent: Element, blocks: &mut Vec<Block>) -> Result<()> {
        for child in parent.children() {
            match child.name() {
                "sp" => self.shape(child, blocks)?,
                "pic" | "bg" => self.picture(child, blocks)?,
                "tbl" => self.table(child, blocks)?,
                "relIds" => self.smart_art(child, blocks)?,
                "cxnSp" => self.tally.objects.add_in_any_order("connector"),
                "AlternateContent" => {
                    if let Some(choice) = first_alternative(child) {
                        self.read(choice, blocks)?;
                    }
                }
                _ => self.read(child, blocks)?,
            }
        }
        Ok(())
    }

    fn shape(&mut self, shape: Element, blocks: &mut Vec<Block>) -> Result<()> {
        let placeholder = shape.at(&["nvSpPr", "nvPr", "ph"]).map(|element| element.string("type"));
        let is_body = matches!(placeholder.as_deref(), Some("" | "body" | "obj"));
        let mut own = Vec::new();
        if let Some(body) = shape.child("txBody") {
            self.paragraphs(body, is_body && self.has_bullets, &mut own)?;
        }
        match placeholder.as_deref() {
            Some("title" | "ctrTitle") if self.title.is_empty() => {
                self.title = plain_text(&own, " ").replace('\n', " ");
            }
            // It would make every slide after a new one a changed slide.
            Some("sldNum") => {}
            None if own.is_empty() => {
                self.tally
                    .objects
                    .add_in_any_order(shape.find("prstGeom").map(|geometry| geometry.string("prst")));
            }
            _ => blocks.append(&mut own),
        }
        self.picture(shape, blocks)
    }

    fn picture(&mut self, shape: Element, blocks: &mut Vec<Block>) -> Result<()> {
        let Some(blip) = shape.find("blip") else { return Ok(()) };
        let description = shape.find("cNvPr").map(|names| names.string("descr")).unwrap_or_default();
        blocks.extend(self.relations.picture(blip, &description).map(Block::Picture));
        self.tally.spend(size_of::<Block>() + description.len())
    }

    fn table(&mut self, table: Element, blocks: &mut Vec<Block>) -> Result<()> {
        let mut rows = Vec::new();
        for row in table.children_named("tr") {
            let mut cells = Vec::new();
            for cell in row.children_named("tc").filter(|cell| cell.flag("hMerge") != Some(true)) {
                let mut own = Vec::new();
                if let Some(body) = cell.child("txBody") {
                    self.paragraphs(body, false, &mut own)?;
                }
                self.tally.spend(size_of::<TableCell>())?;
                cells.push(TableCell::new(own, cell.number("gridSpan")));
            }
            rows.push(cells);
        }
        blocks.push(Block::Table(Table { rows }));
        Ok(())
    }

    /// The words of a diagram are in a part of their own.
    pub fn smart_art(&mut self, ids: Element, blocks: &mut Vec<Block>) -> Result<()> {
        let Some(part) = self.relations.target(ids, "dm") else { return Ok(()) };
        let Some(data) = self.relations.package.optional_xml(part)? else { return Ok(()) };
        self.tally.formatting.add(data.root().markup_digest());
        for body in data.root().find_all("pt").filter_map(|point| point.child("t")) {
            self.paragraphs(body, false, blocks)?;
        }
        Ok(())
    }

    pub fn paragraphs(&mut self, body: Element, has_bullets: bool, blocks: &mut Vec<Block>) -> Result<()> {
        let mut counts = [0; LIST_LEVELS];
        for paragraph in body.children_named("p") {
            let mut line = Line::default();
            for run in paragraph.children() {
                self.run(run, &mut line)?;
            }
            if !line.is_empty() {
                line.finish(list_item(paragraph, has_bullets, &mut counts), blocks, self.tally)?;
            }
        }
        Ok(())
    }

    fn run(&mut self, run: Element, line: &mut Line) -> Result<()> {
        if run.name() == "br" {
            return line.push("\n", Look::default(), None, self.tally);
        }
        let properties = run.child("rPr");
        let is_set = |name| properties.and_then(|it| it.flag(name)).unwrap_or(false);
        let look = Look { bold: is_set("b"), italic: is_set("i"), ..Look::default() };
        let link = properties.and_then(|it| self.relations.target(it.child("hlinkClick")?, "id"));
        // An equation has its texts further down than a run or a field.
        for text in run.find_all("t") {
            line.push(&text.text(), look, link, self.tally)?;
        }
        Ok(())
    }
}

/// The role and label of a paragraph. `counts` has the numbered items so far at each level.
fn list_item(paragraph: Element, has_bullets: bool, counts: &mut [u32; LIST_LEVELS]) -> Paragraph {
    let properties = paragraph.child("pPr");
    let child = |name| properties.and_then(|it| it.child(name));
    let depth = properties.and_then(|it| it.number("lvl")).unwrap_or(0).min(LIST_LEVELS - 1);
    if let Some(numbering) = child("buAutoNum") {
        counts[depth + 1..].fill(0);
        let number = numbering.number("startAt").unwrap_or(1u32).saturating_add(counts[depth]);
        counts[depth] += 1;
        return Paragraph::new(Role::ListItem, depth + 1, number_label(&numbering.string("type"), number));
    }
    counts[depth..].fill(0);
    if child("buNone").is_none() && (has_bullets || child("buChar").or(child("buBlip")).is_some()) {
        return Paragraph::new(Role::ListItem, depth + 1, "•".into());
    }
    Paragraph::default()
}

/// `scheme` is a name such as `romanLcParenR`.
fn number_label(scheme: &str, number: u32) -> String {
    let counting = match scheme.get(..7) {
        Some("alphaLc") => Counting::LowerLetter,
        Some("alphaUc") => Counting::UpperLetter,
        Some("romanLc") => Counting::LowerRoman,
        Some("romanUc") => Counting::UpperRoman,
        _ => Counting::Decimal,
    };
    let end = if scheme.contains("Paren") { ')' } else { '.' };
    format!("{}{end}", counting.spell(number))
}
