use std::collections::HashMap;

use crate::read::common::{Address, Tally};

/// What calamine does not tell about a workbook.
#[derive(Default)]
pub(super) struct Styling {
    /// The workbook's own number formats, by id.
    pub codes: HashMap<u32, String>,
    /// The id of each cell style's number format.
    pub format_ids: Vec<u32>,
    /// The style of each cell, for each sheet in the order of the tabs.
    pub sheets: Vec<HashMap<Address, usize>>,
    pub tally: Tally,
}

impl Styling {
    /// Notes the style of a cell of the last sheet.
    pub fn add_cell(&mut self, row: u32, column: u32, style: usize) {
        self.tally.formatting.add(style);
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.insert(Address { row, column }, style);
        }
    }
}

pub(super) fn u16_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

pub(super) fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

/// At most `length` units of UTF-16.
pub(super) fn wide_text(bytes: &[u8], length: usize) -> String {
    let units: Vec<u16> = bytes.as_chunks().0.iter().take(length).map(|it| u16::from_le_bytes(*it)).collect();
    String::from_utf16_lossy(&units)
}
