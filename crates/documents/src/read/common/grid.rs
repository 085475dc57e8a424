//! Builds a sheet from the cells that exist.

use super::tally::Tally;
use crate::error::{Error, Result};
use crate::model::{Cell, Row};

/// Far beyond any program's last row, and low enough to count on from.
const MAX_INDEX: u32 = 1 << 30;

/// Cells in any order. Of two at one address, the later adds to the earlier.
#[derive(Default)]
pub(crate) struct Grid {
    rows: Vec<Row>,
}

impl Grid {
    pub fn add(&mut self, row_index: u32, cell: Cell, tally: &mut Tally) -> Result<()> {
        if cell.is_empty() {
            return Ok(());
        }
        if row_index.max(cell.column) >= MAX_INDEX {
            return Err(Error::Damaged("a cell lies outside any sheet".into()));
        }
        tally.spend(cell.size())?;
        match self.rows.last_mut() {
            Some(row) if row.index == row_index => row.cells.push(cell),
            last => {
                if let Some(row) = last {
                    row.cells.shrink_to_fit();
                }
                tally.spend(size_of::<Row>())?;
                self.rows.push(Row { index: row_index, cells: vec![cell] });
            }
        }
        Ok(())
    }

    pub fn into_rows(mut self) -> Vec<Row> {
        self.rows.sort_by_key(|row| row.index);
        self.rows.dedup_by(|later, earlier| {
            let is_same = later.index == earlier.index;
            if is_same {
                earlier.cells.append(&mut later.cells);
            }
            is_same
        });
        for row in &mut self.rows {
            row.cells.sort_by_key(|cell| cell.column);
            row.cells.dedup_by(merge_if_same_column);
        }
        self.rows
    }
}

fn merge_if_same_column(later: &mut Cell, earlier: &mut Cell) -> bool {
    if later.column != earlier.column {
        return false;
    }
    if !later.text.is_empty() || later.number.is_some() {
        earlier.text = std::mem::take(&mut later.text);
        earlier.number = later.number;
    }
    earlier.formula = later.formula.take().or(earlier.formula.take());
    earlier.comment = later.comment.take().or(earlier.comment.take());
    true
}

/// A cell's row and column, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    pub row: u32,
    pub column: u32,
}

/// Reads an address such as `B12`.
pub(crate) fn parse_address(text: &str) -> Option<Address> {
    let (letters, digits) = text.split_at(text.find(|letter: char| !letter.is_ascii_alphabetic())?);
    let mut column = 0u32;
    for letter in letters.bytes() {
        column = column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)?;
    }
    Some(Address { row: digits.parse::<u32>().ok()?.checked_sub(1)?, column: column.checked_sub(1)? })
}

/// A number to the 15 digits that spreadsheets keep, so that 0.1 + 0.2 reads 0.3.
pub(crate) fn general_number(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        return (number as i64).to_string();
    }
    let rounded: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    if (1e-9..1e21).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:E}") }
}

/// The days from 1899-12-30 to `2024-03-01` or `2024-03-01T12:30:00`, or the part of a day in `12:30:00`.
pub(crate) fn serial_of_iso_date(text: &str) -> Option<f64> {
    let text = text.trim_end_matches('Z');
    if let Ok(moment) = text.parse::<jiff::civil::DateTime>() {
        let epoch = jiff::civil::datetime(1899, 12, 30, 0, 0, 0, 0);
        return Some(moment.duration_since(epoch).as_secs_f64() / 86_400.0);
    }
    let time: jiff::civil::Time = text.parse().ok()?;
    Some(time.duration_since(jiff::civil::Time::midnight()).as_secs_f64() / 86_400.0)
}
