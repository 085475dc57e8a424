//! A flow of text being built: the body, a note, a header or a text box.

use crate::error::Result;
use crate::model::{Block, Paragraph, Role, Table, TableCell};
use crate::read::common::{Line, Tally};

/// RTF has no element for a table: one is a stretch of rows, and ends at the first paragraph outside it.
#[derive(Default)]
pub(super) struct Story {
    pub role: Role,
    pub line: Line,
    /// The bullet or number of the paragraph in `line`.
    pub label: String,
    blocks: Vec<Block>,
    cell: Vec<Block>,
    row: Vec<TableCell>,
    rows: Vec<Vec<TableCell>>,
}

impl Story {
    pub fn new(role: Role) -> Self {
        Self { role, ..Self::default() }
    }

    pub fn end_paragraph(&mut self, kind: Paragraph, is_in_table: bool, tally: &mut Tally) -> Result<()> {
        let line = std::mem::take(&mut self.line);
        if is_in_table {
            return line.finish(kind, &mut self.cell, tally);
        }
        self.end_table();
        line.finish(kind, &mut self.blocks, tally)
    }

    pub fn end_cell(&mut self, tally: &mut Tally) -> Result<()> {
        self.row.push(TableCell::new(std::mem::take(&mut self.cell), None));
        tally.spend(size_of::<TableCell>())
    }

    pub fn end_row(&mut self) {
        if !self.row.is_empty() {
            self.rows.push(std::mem::take(&mut self.row));
        }
    }

    fn end_table(&mut self) {
        self.end_row();
        if !self.rows.is_empty() {
            self.blocks.push(Block::Table(Table { rows: std::mem::take(&mut self.rows) }));
        }
        self.blocks.append(&mut self.cell);
    }

    /// The blocks, once the last paragraph has ended.
    pub fn into_blocks(mut self) -> Vec<Block> {
        self.end_table();
        self.blocks
    }
}
