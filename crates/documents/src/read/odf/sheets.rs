//! A sheet of an OpenDocument spreadsheet. Each cell has its text as it was last shown.

use super::prose::Prose;
use crate::error::Result;
use crate::model::{Block, Cell, Role, Sheet};
use crate::read::common::{Element, Grid, general_number, mark_as, plain_text, serial_of_iso_date};

pub(super) fn read(table: Element, prose: &mut Prose) -> Result<Sheet> {
    let mut sheet =
        Sheet { name: table.string("name"), hidden: prose.styles.of(table).hidden, ..Sheet::default() };
    prose.tally.spend(size_of::<Sheet>())?;
    for column in table.find_all("table-column") {
        prose.add_style(column);
    }
    if let Some(shapes) = table.child("shapes") {
        sheet.blocks = prose.blocks(shapes)?;
    }
    let mut grid = Grid::default();
    let mut first = 0u32;
    for row in table.find_all("table-row") {
        let cells = read_row(row, prose, &mut sheet.blocks)?;
        let end = first.saturating_add(row.number("number-rows-repeated").unwrap_or(1));
        // Empty rows are repeated a million times, and cost nothing.
        if !cells.is_empty() {
            for index in first..end {
                cells.iter().try_for_each(|cell| grid.add(index, cell.clone(), &mut prose.tally))?;
            }
        }
        first = end;
    }
    mark_as(&mut sheet.blocks, Role::TextBox, "");
    sheet.rows = grid.into_rows();
    Ok(sheet)
}

fn read_row(row: Element, prose: &mut Prose, floating: &mut Vec<Block>) -> Result<Vec<Cell>> {
    prose.add_style(row);
    let mut cells = Vec::new();
    let mut first = 0u32;
    for element in row.children().filter(|child| child.name().ends_with("table-cell")) {
        prose.add_style(element);
        let cell = read_cell(element, prose, floating)?;
        let end = first.saturating_add(element.number("number-columns-repeated").unwrap_or(1));
        if !cell.is_empty() {
            if end - first > 1 {
                prose.tally.spend(cell.size().saturating_mul((end - first) as usize))?;
            }
            cells.extend((first..end).map(|column| Cell { column, ..cell.clone() }));
        }
        first = end;
    }
    Ok(cells)
}

fn read_cell(element: Element, prose: &mut Prose, floating: &mut Vec<Block>) -> Result<Cell> {
    let mut lines = Vec::new();
    let mut comment = None;
    for child in element.children() {
        match child.name() {
            "p" | "h" => lines.push(prose.text_of_paragraph(child)?),
            "annotation" => comment = Some(plain_text(&prose.blocks(child)?, "\n")),
            _ => prose.add(child, floating)?,
        }
    }
    let date = element.attribute("date-value");
    let number = element.number::<f64>("value").filter(|number| number.is_finite());
    let mut text = lines.join("\n");
    if text.is_empty() {
        let other = ["date-value", "time-value", "boolean-value", "string-value"];
        let written = || other.into_iter().find_map(|name| element.attribute(name)).map(String::from);
        text = number.map(general_number).or_else(written).unwrap_or_default();
    }
    let number =
        number.or_else(|| serial_of_iso_date(&date?)).or_else(|| days(&element.attribute("time-value")?));
    let formula = element.attribute("formula").map(|formula| usual_formula(&formula));
    Ok(Cell { column: 0, text, number, formula, comment })
}

/// A duration such as `PT12H30M00S`, in days.
fn days(duration: &str) -> Option<f64> {
    Some(duration.parse::<jiff::SignedDuration>().ok()?.as_secs_f64() / 86_400.0)
}

/// Turns `of:=SUM([.A1:.A3];[$Costs.B2])` into `=SUM(A1:A3,Costs!B2)`.
fn usual_formula(formula: &str) -> String {
    let body = formula.split_once('=').map_or(formula, |(_, body)| body);
    let mut usual = String::from("=");
    let mut quote = None;
    let mut in_reference = false;
    let mut previous = '=';
    for letter in body.chars() {
        let starts_address = in_reference && matches!(previous, '[' | ':');
        match letter {
            _ if quote.is_some() => {
                quote = quote.filter(|quote| *quote != letter);
                usual.push(letter);
            }
            '"' | '\'' => {
                quote = Some(letter);
                usual.push(letter);
            }
            '[' | ']' => in_reference = letter == '[',
            '$' | '.' if starts_address => {}
            '.' if in_reference => usual.push('!'),
            ';' => usual.push(','),
            _ => usual.push(letter),
        }
        previous = letter;
    }
    usual
}
