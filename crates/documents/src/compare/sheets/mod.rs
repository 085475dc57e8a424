//! Compares two spreadsheets, so that an inserted row is one change and not a thousand.

mod axis;
mod cells;
mod formulas;
mod layout;
mod workbook;

pub use workbook::compare;
