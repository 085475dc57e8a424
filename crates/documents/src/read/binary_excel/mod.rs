//! Excel's two binary formats. calamine gives the values and formulas, and number formats are added here.

pub(super) mod cells;
mod styling;
mod xls_records;
mod xlsb_records;
