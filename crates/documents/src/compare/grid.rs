//! A sheet with its changes marked in it.

use serde::Serialize;

use super::marked::{Mark, Passage};

/// The older and the newer rows and columns of a sheet, in one grid. Long blank stretches are left out.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Grid {
    /// The name on its tab.
    pub name: String,
    /// What became of it.
    pub mark: Mark,
    /// Whether its tab is hidden.
    pub hidden: bool,
    /// Its columns.
    pub columns: Vec<GridLine>,
    /// For each column, the most characters that one of its cells shows.
    pub widths: Vec<usize>,
    /// Its rows. They may be a million, so they are serialised a few at a time by whoever shows them.
    #[serde(skip)]
    pub rows: Vec<GridRow>,
    /// How many rows there are.
    pub row_count: usize,
    /// Where each change starts, in reading order.
    pub changes: Vec<GridSpot>,
    /// The pictures and text boxes that float over it.
    pub passages: Vec<Passage>,
}

impl Grid {
    /// The first cell whose value, formula or comment holds `text`, in any case.
    pub fn find(&self, text: &str) -> Option<GridSpot> {
        let wanted = text.to_lowercase();
        let holds = |cell: &&GridCell| {
            let Some(CellValue { text, formula, comment, .. }) = &cell.now else { return false };
            [text].into_iter().chain(formula).chain(comment).any(|text| text.to_lowercase().contains(&wanted))
        };
        let mut rows = self.rows.iter().enumerate();
        rows.find_map(|(row, line)| Some(GridSpot { row, column: line.cells.iter().find(holds)?.column }))
    }
}

/// A place in a grid, by positions among its rows and columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct GridSpot {
    /// The row.
    pub row: usize,
    /// The column.
    pub column: usize,
}

/// A row or a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct GridLine {
    /// Whether it came, went or moved.
    pub mark: Mark,
    /// Its index in the older sheet, from 0.
    pub old: Option<u32>,
    /// Its index in the newer sheet.
    pub new: Option<u32>,
}

impl GridLine {
    /// Its index in the newer sheet, or in the older if it is gone.
    pub fn index(&self) -> u32 {
        self.new.or(self.old).unwrap_or(0)
    }
}

/// A row.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct GridRow {
    /// Which it is.
    pub line: GridLine,
    /// The cells that hold or held something, in order.
    pub cells: Vec<GridCell>,
}

/// A cell.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct GridCell {
    /// Its position among the grid's columns.
    pub column: usize,
    /// What became of it. It is added or removed only with its row or column.
    pub mark: Mark,
    /// What it holds.
    pub now: Option<CellValue>,
    /// What it held, if that differs.
    pub was: Option<CellValue>,
}

/// What a cell holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CellValue {
    /// Its value as people read it.
    pub text: String,
    /// Whether that is a number or a date.
    pub is_number: bool,
    /// Its formula.
    pub formula: Option<String>,
    /// The comment on it.
    pub comment: Option<String>,
}
