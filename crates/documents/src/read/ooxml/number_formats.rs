//! Excel's number formats, which make a number a date, a price or a percentage.

use std::collections::HashMap;
use std::rc::Rc;

use ssfmt::{DateSystem, FormatOptions, NumberFormat};

use crate::model::Cell;
use crate::read::common::general_number;

/// A style that no workbook has.
pub(crate) const UNKNOWN_STYLE: usize = usize::MAX;
/// The longest format that Excel takes.
const MAX_CODE_LETTERS: usize = 255;
const DAYS_FROM_1900_TO_1904: f64 = 1462.0;
/// The day after 9999-12-31.
const END_OF_DATES: f64 = 2_958_466.0;

/// The number format of each cell style of a workbook.
#[derive(Default)]
pub(crate) struct NumberFormats {
    by_style: Vec<Option<Rc<NumberFormat>>>,
    options: FormatOptions,
}

impl NumberFormats {
    /// `codes` has the workbook's own formats by id, and `format_ids` the id of each style's.
    pub fn new(codes: &HashMap<u32, String>, format_ids: &[u32], counts_from_1904: bool) -> Self {
        let mut parsed = HashMap::new();
        let mut by_style = Vec::new();
        for id in format_ids {
            let code = codes.get(id).map(String::as_str).or_else(|| built_in(*id));
            by_style.push(parsed.entry(id).or_insert_with(|| code.and_then(parse)).clone());
        }
        let date_system = if counts_from_1904 { DateSystem::Date1904 } else { DateSystem::Date1900 };
        Self { by_style, options: FormatOptions { date_system, ..FormatOptions::default() } }
    }

    fn of(&self, style: usize) -> Option<&NumberFormat> {
        self.by_style.get(style)?.as_deref()
    }

    fn epoch(&self) -> f64 {
        if self.options.date_system == DateSystem::Date1904 { DAYS_FROM_1900_TO_1904 } else { 0.0 }
    }

    /// A cell that holds a number.
    pub fn cell(&self, number: f64, style: usize) -> Cell {
        self.formatted(number, self.of(style))
    }

    /// A cell whose number is a date or a time, even if its style was not found.
    pub fn cell_known_as_date(&self, number: f64, style: usize) -> Cell {
        if self.of(style).is_some() {
            return self.cell(number, style);
        }
        let code = if number.fract() == 0.0 { "yyyy-mm-dd" } else { "yyyy-mm-dd hh:mm:ss" };
        self.formatted(number, parse(if number < 1.0 { "hh:mm:ss" } else { code }).as_deref())
    }

    fn formatted(&self, number: f64, format: Option<&NumberFormat>) -> Cell {
        if !number.is_finite() {
            return Cell { text: "#NUM!".into(), ..Cell::default() };
        }
        let is_date = format.is_some_and(NumberFormat::is_date_format);
        let fits = if is_date { (0.0..END_OF_DATES).contains(&number) } else { number.abs() < 1e15 };
        // 1.005 is stored as slightly less. Excel rounds the decimal number, and shows 1.01.
        let nudged =
            if is_date || number.fract() == 0.0 { number } else { number * (1.0 + 2.0 * f64::EPSILON) };
        let shown = format.filter(|_| fits).and_then(|format| format.try_format(nudged, &self.options).ok());
        // A format may hide a value, which a comparison must not.
        let text = match shown.as_deref().map(str::trim) {
            Some(text) if !text.is_empty() => text.to_owned(),
            _ => general_number(number),
        };
        let number = if is_date && number >= 1.0 { number + self.epoch() } else { number };
        Cell { text, number: Some(number), ..Cell::default() }
    }

    /// A cell that holds a date, as strict files write it. `days` counts from 1899-12-30.
    pub fn iso_date_cell(&self, written: &str, days: f64, style: usize) -> Cell {
        if self.of(style).is_none() || (1.0..self.epoch().max(61.0)).contains(&days) || days < 0.0 {
            let text = written.trim_end_matches("T00:00:00").replace('T', " ");
            return Cell { text, number: Some(days), ..Cell::default() };
        }
        self.cell(if days >= 1.0 { days - self.epoch() } else { days }, style)
    }
}

fn parse(code: &str) -> Option<Rc<NumberFormat>> {
    if code.eq_ignore_ascii_case("general") || code == "@" || code.chars().count() > MAX_CODE_LETTERS {
        return None;
    }
    // A date stays a date even if its format is not understood.
    let stand_in = || NumberFormat::parse("yyyy-mm-dd").ok().filter(|_| code.to_lowercase().contains("yy"));
    NumberFormat::parse(code).ok().or_else(stand_in).map(Rc::new)
}

/// Some formats follow the reader's country. Those dates are shown in the one order that all can read.
fn built_in(id: u32) -> Option<&'static str> {
    match id {
        5 | 6 | 41 | 42 => Some("#,##0"),
        7 | 8 | 43 | 44 => Some("#,##0.00"),
        14 | 27..=31 | 34..=36 | 50..=58 => Some("yyyy-mm-dd"),
        22 => Some("yyyy-mm-dd hh:mm"),
        32 | 33 => Some("h:mm:ss"),
        _ => ssfmt::format_code_from_id(id),
    }
}
