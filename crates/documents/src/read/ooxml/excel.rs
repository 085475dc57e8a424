//! A workbook. Only the cells that exist are read, whatever size a sheet declares.

use std::borrow::Cow;
use std::collections::HashMap;

use super::drawing::Shapes;
use super::number_formats::NumberFormats;
use super::relations::{Relations, objects_digest};
use crate::error::{Error, Result};
use crate::model::{Cell, Content, Document, Role, Sheet};
use crate::read::common::{Address, Element, Grid, Tally, mark_as, parse_address, serial_of_iso_date};

pub(crate) fn read(workbook: Element, relations: &Relations) -> Result<Document> {
    let package = relations.package;
    let mut tally = Tally::default();
    tally.objects = objects_digest(package);
    tally.details.add(workbook.child("definedNames").map(|names| (names.markup_digest(), names.text())));
    tally.formatting = package.digest_of_parts(|name| name.contains("/theme/") || name.contains("/tables/"));

    let counts_from_1904 = workbook.child("workbookPr").and_then(|it| it.flag("date1904")).unwrap_or(false);
    let formats = number_formats(relations, counts_from_1904, &mut tally)?;
    let strings = shared_strings(relations, &mut tally)?;
    let mut sheets = Vec::new();
    for listed in workbook.child("sheets").into_iter().flat_map(|list| list.children_named("sheet")) {
        let hidden = matches!(&*listed.string("state"), "hidden" | "veryHidden");
        let mut sheet = Sheet { name: listed.string("name"), hidden, ..Sheet::default() };
        tally.spend(size_of::<Sheet>())?;
        // A module of old macros is listed as a sheet without a part.
        if let Some(part) = relations.target(listed, "id") {
            let reader = SheetReader {
                strings: &strings,
                formats: &formats,
                tally: &mut tally,
                grid: Grid::default(),
                shared_formulas: HashMap::new(),
            };
            reader.read(package.xml(part)?.root(), &Relations::of(package, part)?, &mut sheet)?;
        }
        sheets.push(sheet);
    }
    Ok(tally.into_document(Content::Sheets(sheets)))
}

fn number_formats(relations: &Relations, counts_from_1904: bool, tally: &mut Tally) -> Result<NumberFormats> {
    let Some(styles) = relations.xml("styles")? else { return Ok(NumberFormats::default()) };
    tally.formatting.add(styles.root().markup_digest());
    let mut codes = HashMap::new();
    for format in styles.root().child("numFmts").into_iter().flat_map(Element::children) {
        if let Some(id) = format.number("numFmtId") {
            codes.insert(id, format.string("formatCode"));
        }
    }
    // A parsed format takes some kilobytes at most.
    tally.spend(codes.len() * 4096)?;
    let cell_styles = styles.root().child("cellXfs").into_iter().flat_map(|list| list.children_named("xf"));
    let ids: Vec<u32> = cell_styles.map(|style| style.number("numFmtId").unwrap_or(0)).collect();
    Ok(NumberFormats::new(&codes, &ids, counts_from_1904))
}

fn shared_strings(relations: &Relations, tally: &mut Tally) -> Result<Vec<String>> {
    let Some(xml) = relations.xml("sharedStrings")? else { return Ok(Vec::new()) };
    for properties in xml.root().find_all("rPr") {
        tally.formatting.add(properties.markup_digest());
    }
    Ok(xml.root().children_named("si").map(rich_text).collect())
}

/// A string's text or runs, without the hints on how to pronounce it.
fn rich_text(string: Element) -> String {
    let mut text = String::new();
    for child in string.children() {
        match child.name() {
            "t" => text += &child.text(),
            "r" => text.extend(child.child("t").map(Element::text)),
            _ => {}
        }
    }
    unescape(text)
}

/// Excel writes what XML cannot hold as `_x000D_`.
fn unescape(text: String) -> String {
    if !text.contains("_x") && !text.contains('\r') {
        return text;
    }
    let mut plain = String::new();
    let mut rest = text.as_str();
    while let Some((before, after)) = rest.split_once("_x") {
        plain += before;
        let digits = after.get(..5).and_then(|code| code.strip_suffix('_'));
        match digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(letter) => {
                plain.push(letter);
                rest = &after[5..];
            }
            None => {
                plain += "_x";
                rest = after;
            }
        }
    }
    (plain + rest).replace('\r', "")
}

struct SharedFormula {
    text: String,
    origin: Address,
}

struct SheetReader<'a> {
    strings: &'a [String],
    formats: &'a NumberFormats,
    tally: &'a mut Tally,
    grid: Grid,
    shared_formulas: HashMap<u32, SharedFormula>,
}

impl SheetReader<'_> {
    fn read(mut self, root: Element, relations: &Relations, sheet: &mut Sheet) -> Result<()> {
        for child in root.children() {
            match child.name() {
                "sheetData" => self.rows(child)?,
                // The selection and the scroll position are saved too, and are no change.
                "" | "dimension" | "sheetViews" => {}
                "dataValidations" => self.tally.details.add((child.markup_digest(), child.text())),
                "hyperlinks" => {
                    for link in child.children() {
                        self.tally.details.add((relations.target(link, "id"), link.attribute("location")));
                    }
                }
                _ => self.tally.formatting.add((
                    child.attributes_digest(),
                    child.markup_digest(),
                    child.text(),
                )),
            }
        }
        self.comments(relations)?;
        if let Some(part) = relations.part("drawing") {
            let drawing = relations.package.xml(part)?;
            self.tally.formatting.add((drawing.root().markup_digest(), drawing.root().text()));
            Shapes::new(&Relations::of(relations.package, part)?, self.tally)
                .read(drawing.root(), &mut sheet.blocks)?;
            mark_as(&mut sheet.blocks, Role::TextBox, "");
        }
        sheet.rows = self.grid.into_rows();
        Ok(())
    }

    /// A row or a cell without an address follows the one before.
    fn rows(&mut self, data: Element) -> Result<()> {
        let mut next = Address { row: 0, column: 0 };
        for row in data.children_named("row") {
            next.row = row.number::<u32>("r").map_or(next.row, |number| number.saturating_sub(1));
            self.tally.formatting.add(row.attributes_digest());
            for cell in row.children_named("c") {
                let address = cell.attribute("r").and_then(|text| parse_address(&text)).unwrap_or(next);
                self.cell(cell, address)?;
                next = Address { row: address.row, column: address.column.saturating_add(1) };
            }
            next = Address { row: next.row.saturating_add(1), column: 0 };
        }
        Ok(())
    }

    fn cell(&mut self, element: Element, address: Address) -> Result<()> {
        let style = element.number("s").unwrap_or(0);
        if style != 0 {
            self.tally.formatting.add((address, style));
        }
        let mut cell = self.value(element, style)?;
        cell.column = address.column;
        cell.formula = element.child("f").and_then(|formula| self.formula(formula, address));
        self.grid.add(address.row, cell, self.tally)
    }

    fn value(&self, element: Element, style: usize) -> Result<Cell> {
        let text_cell = |text: String| Cell { text, ..Cell::default() };
        if let Some(string) = element.child("is") {
            return Ok(text_cell(rich_text(string)));
        }
        let value = element.child("v").map(Element::text).unwrap_or_default();
        if value.is_empty() {
            return Ok(Cell::default());
        }
        Ok(match &*element.attribute("t").unwrap_or(Cow::Borrowed("n")) {
            "s" => {
                let string = value.trim().parse().ok().and_then(|index: usize| self.strings.get(index));
                text_cell(
                    string.ok_or_else(|| Error::Damaged("the text of a cell is missing".into()))?.clone(),
                )
            }
            "b" => text_cell(if matches!(value.trim(), "0" | "false") { "FALSE" } else { "TRUE" }.into()),
            "d" => match serial_of_iso_date(&value) {
                Some(days) => self.formats.iso_date_cell(&value, days, style),
                None => text_cell(value.into_owned()),
            },
            "n" => match value.trim().parse() {
                Ok(number) => self.formats.cell(number, style),
                Err(_) => text_cell(value.into_owned()),
            },
            _ => text_cell(unescape(value.into_owned())),
        })
    }

    /// A formula that was filled down or across is written only in its first cell.
    fn formula(&mut self, element: Element, address: Address) -> Option<String> {
        // The prefixes mark functions that are newer than the format. Excel does not show them.
        let text = element.text().replace("_xlfn.", "").replace("_xlws.", "").replace("_xlpm.", "");
        let group = element.number("si");
        if text.is_empty() {
            let SharedFormula { text, origin } = self.shared_formulas.get(&group?)?;
            let moved = calamine::expand_shared_formula(
                text,
                (origin.row, origin.column),
                (address.row, address.column),
            );
            return Some(format!("={}", moved.as_ref().unwrap_or(text)));
        }
        let formula = format!("={text}");
        if let Some(group) = group {
            self.shared_formulas.insert(group, SharedFormula { text, origin: address });
        }
        Some(formula)
    }

    /// A thread of comments also has a plain copy with a notice for older programs, which it replaces.
    fn comments(&mut self, relations: &Relations) -> Result<()> {
        if let Some(xml) = relations.xml("comments")? {
            for comment in xml.root().find_all("comment") {
                self.comment(
                    &comment.string("ref"),
                    comment.child("text").map(rich_text).unwrap_or_default(),
                )?;
            }
        }
        let Some(xml) = relations.xml("threadedComment")? else { return Ok(()) };
        let mut threads: HashMap<String, Vec<Cow<str>>> = HashMap::new();
        for remark in xml.root().children_named("threadedComment") {
            threads.entry(remark.string("ref")).or_default().extend(remark.child("text").map(Element::text));
        }
        for (address, remarks) in threads {
            self.comment(&address, remarks.join("\n"))?;
        }
        Ok(())
    }

    fn comment(&mut self, address: &str, text: String) -> Result<()> {
        let Some(Address { row, column }) = parse_address(address) else { return Ok(()) };
        self.grid.add(row, Cell { column, comment: Some(text), ..Cell::default() }, self.tally)
    }
}
