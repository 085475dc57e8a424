//! OpenDocument's paragraphs, lists, tables and frames, which texts, cells and slides share.

use super::styles::{LIST_LEVELS, Styles};
use crate::error::Result;
use crate::model::{Block, Paragraph, Role, Table, TableCell};
use crate::read::common::{Element, Line, Look, Package, Tally, mark_as};

/// More spaces or repeated cells in a row than a page has room for.
const MAX_REPEATS: usize = 1024;

pub(super) struct Prose<'a> {
    package: &'a Package<'a>,
    pub styles: Styles,
    pub tally: Tally,
    /// Footnotes and comments are written where they belong, and listed after the body.
    pub notes: Vec<Block>,
    pub comments: Vec<Block>,
    note_count: usize,
}

/// The list that an element is in.
#[derive(Clone, Copy)]
struct InList<'a> {
    style: &'a str,
    depth: usize,
}

impl<'a> Prose<'a> {
    pub fn new(package: &'a Package<'a>) -> Self {
        let (styles, tally) = (Styles::default(), Tally::default());
        Self { package, styles, tally, notes: Vec::new(), comments: Vec::new(), note_count: 0 }
    }

    pub fn blocks(&mut self, parent: Element) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        for child in parent.children() {
            self.add(child, &mut blocks)?;
        }
        Ok(blocks)
    }

    pub fn add(&mut self, element: Element, blocks: &mut Vec<Block>) -> Result<()> {
        match element.name() {
            "p" | "h" => self.paragraph(element, None, blocks)?,
            "list" => self.list(element, None, blocks)?,
            "table" => self.table(element, blocks)?,
            "frame" => self.frame(element, blocks)?,
            "annotation" => self.comment(element)?,
            // What was deleted is kept here, apart from the text.
            "" | "tracked-changes" => {}
            name => {
                if is_shape(name) {
                    self.tally.objects.add_in_any_order(name);
                    self.add_placement(element);
                }
                blocks.append(&mut self.blocks(element)?);
            }
        }
        Ok(())
    }

    pub fn add_style(&mut self, element: Element) {
        self.tally.formatting.add_unless_empty(self.styles.of(element).digest);
    }

    fn add_placement(&mut self, shape: Element) {
        self.add_style(shape);
        self.tally
            .formatting
            .add(["x", "y", "width", "height", "x1", "y1"].map(|name| shape.attribute(name)));
    }

    /// `item` has the depth and label of the list item that the paragraph begins.
    fn paragraph(
        &mut self,
        element: Element,
        item: Option<Paragraph>,
        blocks: &mut Vec<Block>,
    ) -> Result<()> {
        self.add_style(element);
        let style = self.styles.of(element);
        let is_heading = element.name() == "h";
        let rank = if is_heading { element.number("outline-level").or(Some(1)) } else { style.heading };
        // A heading is bold by being a heading.
        let look = if rank.is_some() { Look::default() } else { style.look(Look::default()) };
        let mut line = Line::default();
        self.inline(element, look, None, &mut line)?;

        let kind = match (rank, item) {
            (Some(rank), Some(item)) => Paragraph::new(Role::Heading, rank, item.label),
            (Some(rank), None) if is_heading => {
                Paragraph::new(Role::Heading, rank, self.outline_label(element, rank))
            }
            (Some(rank), None) => Paragraph::new(Role::Heading, rank, String::new()),
            (None, item) => item.filter(|item| !item.label.is_empty()).unwrap_or_default(),
        };
        line.finish(kind, blocks, &mut self.tally)
    }

    /// The text of a paragraph in a cell of a sheet.
    pub fn text_of_paragraph(&mut self, paragraph: Element) -> Result<String> {
        let mut line = Line::default();
        self.inline(paragraph, Look::default(), None, &mut line)?;
        for link in paragraph.find_all("a") {
            self.tally.details.add(link.attribute("href"));
        }
        Ok(line.into_text(&mut self.tally))
    }

    fn outline_label(&mut self, heading: Element, rank: usize) -> String {
        match &mut self.styles.outline {
            Some(outline) if heading.flag("is-list-header") != Some(true) => {
                outline.next_label(rank.clamp(1, LIST_LEVELS) - 1, None).replace('•', "")
            }
            _ => String::new(),
        }
    }

    fn inline(&mut self, parent: Element, look: Look, link: Option<&str>, line: &mut Line) -> Result<()> {
        for child in parent.children() {
            match child.name() {
                "" => line.push(
                    &collapse_spaces(&child.text(), line.ends_with_space()),
                    look,
                    link,
                    &mut self.tally,
                )?,
                "s" => {
                    let spaces = " ".repeat(child.number("c").unwrap_or(1).min(MAX_REPEATS));
                    line.push(&spaces, look, link, &mut self.tally)?;
                }
                "tab" => line.push("\t", look, link, &mut self.tally)?,
                "line-break" => line.push("\n", look, link, &mut self.tally)?,
                "span" => self.inline(child, self.styles.of(child).look(look), link, line)?,
                "a" => {
                    let address = child.attribute("href").filter(|address| !address.starts_with('#'));
                    self.inline(child, look, address.as_deref(), line)?;
                }
                "note" => self.note(child, line)?,
                "annotation" => self.comment(child)?,
                "ruby-text" | "number" | "script" | "event-listeners" => {}
                name if name == "frame" || name == "g" || is_shape(name) => {
                    let mut own = Vec::new();
                    self.add(child, &mut own)?;
                    mark_as(&mut own, Role::TextBox, "");
                    line.anchored.append(&mut own);
                }
                _ => self.inline(child, look, link, line)?,
            }
        }
        Ok(())
    }

    fn note(&mut self, note: Element, line: &mut Line) -> Result<()> {
        self.note_count += 1;
        let label = self.note_count.to_string();
        line.push(&format!("[^{label}]"), Look::default(), None, &mut self.tally)?;
        let mut blocks = self.blocks(note)?;
        mark_as(&mut blocks, Role::Footnote, &label);
        self.notes.append(&mut blocks);
        Ok(())
    }

    fn comment(&mut self, comment: Element) -> Result<()> {
        let mut blocks = self.blocks(comment)?;
        mark_as(&mut blocks, Role::Comment, &comment.child("creator").map(Element::text).unwrap_or_default());
        self.comments.append(&mut blocks);
        Ok(())
    }

    fn list(&mut self, list: Element, outer: Option<InList>, blocks: &mut Vec<Block>) -> Result<()> {
        let own_style = list.string("style-name");
        let place = match outer {
            Some(outer) => InList { style: outer.style, depth: (outer.depth + 1).min(LIST_LEVELS - 1) },
            None => InList { style: &own_style, depth: 0 },
        };
        let continues =
            list.flag("continue-numbering") == Some(true) || list.attribute("continue-list").is_some();
        if outer.is_none()
            && !continues
            && let Some(style) = self.styles.list(place.style)
        {
            style.restart();
        }
        for item in list.children() {
            let mut needs_label = item.name() == "list-item";
            for child in item.children() {
                match child.name() {
                    "list" => self.list(child, Some(place), blocks)?,
                    "p" | "h" if needs_label => {
                        needs_label = false;
                        let style = self.styles.list(place.style);
                        let label = style.map(|it| it.next_label(place.depth, item.number("start-value")));
                        let kind =
                            Paragraph::new(Role::ListItem, place.depth + 1, label.unwrap_or("•".into()));
                        self.paragraph(child, Some(kind), blocks)?;
                    }
                    _ => self.add(child, blocks)?,
                }
            }
        }
        Ok(())
    }

    fn table(&mut self, table: Element, blocks: &mut Vec<Block>) -> Result<()> {
        self.add_style(table);
        table.children_named("table-column").for_each(|column| self.add_style(column));
        let mut rows = Vec::new();
        for row in table.find_all("table-row") {
            let mut cells = Vec::new();
            // A covered cell is merged either with one to its left, or with one above.
            let mut covered_from_left = 0;
            for cell in row.children().filter(|child| child.name().ends_with("table-cell")) {
                self.add_style(cell);
                let before = self.tally.spent();
                let own = TableCell::new(self.blocks(cell)?, cell.number("number-columns-spanned"));
                let size = self.tally.spent() - before + size_of::<TableCell>();
                for _ in 0..cell.number("number-columns-repeated").unwrap_or(1).min(MAX_REPEATS) {
                    self.tally.spend(size)?;
                    if covered_from_left > 0 && cell.name() == "covered-table-cell" {
                        covered_from_left -= 1;
                    } else {
                        covered_from_left = own.columns - 1;
                        cells.push(own.clone());
                    }
                }
            }
            rows.push(cells);
        }
        blocks.push(Block::Table(Table { rows }));
        Ok(())
    }

    /// What a frame holds after its first content is a stand-in for programs that cannot show that.
    fn frame(&mut self, frame: Element, blocks: &mut Vec<Block>) -> Result<()> {
        self.add_placement(frame);
        let Some(content) = frame.children().find(|child| !child.is_text()) else { return Ok(()) };
        if content.name() == "image" {
            let description =
                frame.child("desc").or(frame.child("title")).map(Element::text).unwrap_or_default();
            self.tally.spend(size_of::<Block>() + description.len())?;
            let part = content.attribute("href").unwrap_or_else(|| content.text());
            blocks.push(Block::Picture(
                self.package.picture(part.trim_start_matches("./"), description.into_owned()),
            ));
        }
        self.add(content, blocks)
    }
}

fn is_shape(name: &str) -> bool {
    const SHAPES: [&str; 10] = [
        "custom-shape",
        "rect",
        "ellipse",
        "circle",
        "line",
        "connector",
        "polygon",
        "polyline",
        "path",
        "caption",
    ];
    SHAPES.contains(&name)
}

/// White space in the XML counts as one space. Further ones are written as elements.
fn collapse_spaces(text: &str, mut follows_space: bool) -> String {
    let mut collapsed = String::with_capacity(text.len());
    for letter in text.chars() {
        let is_space = letter.is_ascii_whitespace();
        if !is_space {
            collapsed.push(letter);
        } else if !follows_space {
            collapsed.push(' ');
        }
        follows_space = is_space;
    }
    collapsed
}
