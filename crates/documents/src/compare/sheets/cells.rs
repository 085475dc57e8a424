//! Compares the cells of two sheets whose rows and columns are lined up.

use super::formulas::{SheetPair, is_same_formula};
use super::layout::Layout;
use crate::compare::grid::{CellValue, GridCell, GridLine, GridRow};
use crate::compare::marked::Mark;
use crate::model::{Cell, Sheet};

/// Calculating again may change a number's last digits, which no one has edited.
const ROUNDING: f64 = 1e-14;

pub struct Cells<'a> {
    pub old: &'a Sheet,
    pub new: &'a Sheet,
    pub layout: &'a Layout,
    pub sheets: &'a [SheetPair<'a>],
}

impl Cells<'_> {
    pub fn row(&self, line: GridLine) -> GridRow {
        let mut placed: Vec<Placed<'_>> = Vec::new();
        for cell in cells_at(self.old, line.old) {
            let column = self.layout.old_positions.get(&cell.column);
            placed.extend(column.map(|&column| Placed { column, old: Some(cell), new: None }));
        }
        for cell in cells_at(self.new, line.new) {
            let column = self.layout.new_positions.get(&cell.column);
            placed.extend(column.map(|&column| Placed { column, old: None, new: Some(cell) }));
        }
        placed.sort_by_key(|cell| cell.column);
        placed.dedup_by(|later, earlier| {
            let is_same_place = later.column == earlier.column;
            if is_same_place {
                earlier.new = later.new;
            }
            is_same_place
        });
        GridRow { line, cells: placed.iter().map(|cell| self.cell(line, cell)).collect() }
    }

    fn cell(&self, row: GridLine, placed: &Placed<'_>) -> GridCell {
        let Placed { column, old, new } = *placed;
        let marks = [row.mark, self.layout.columns.lines[column].mark];
        let mark = match (old, new) {
            (Some(old), Some(new)) => self.compare(old, new),
            (None, _) if marks.contains(&Mark::Added) => Mark::Added,
            (_, None) if marks.contains(&Mark::Removed) => Mark::Removed,
            _ => Mark::Edited,
        };
        let mut was = old.filter(|_| mark != Mark::Same).map(value_of);
        let mut now = new.map(value_of);
        // Both round to the same text, so only the numbers behind it show the change.
        if let (Some(old), Some(new), Some(was), Some(now)) = (old, new, &mut was, &mut now)
            && let (Some(before), Some(after)) = (old.number, new.number)
            && old.text == new.text
            && !is_same_value(old, new)
        {
            was.text = format!("{} ({before})", old.text);
            now.text = format!("{} ({after})", new.text);
        }
        GridCell { column, mark, now, was }
    }

    fn compare(&self, old: &Cell, new: &Cell) -> Mark {
        let has_same_formula = match (&old.formula, &new.formula) {
            (Some(old), Some(new)) => is_same_formula(old, new, self.layout, self.sheets),
            (old, new) => old == new,
        };
        if !has_same_formula || !is_same_value(old, new) || old.comment != new.comment {
            return Mark::Edited;
        }
        if old.text == new.text { Mark::Same } else { Mark::Restyled }
    }
}

/// What one place of the grid holds in each sheet.
#[derive(Clone, Copy)]
struct Placed<'a> {
    column: usize,
    old: Option<&'a Cell>,
    new: Option<&'a Cell>,
}

fn cells_at(sheet: &Sheet, index: Option<u32>) -> &[Cell] {
    let found = index.and_then(|index| sheet.rows.binary_search_by_key(&index, |row| row.index).ok());
    found.map_or(&[], |found| &sheet.rows[found].cells)
}

fn is_same_value(old: &Cell, new: &Cell) -> bool {
    match (old.number, new.number) {
        (Some(before), Some(after)) if old.text == new.text => {
            before.to_bits() == after.to_bits() || (before - after).abs() <= before.abs() * ROUNDING
        }
        (Some(before), Some(after)) => before == after,
        _ => old.text == new.text,
    }
}

fn value_of(cell: &Cell) -> CellValue {
    CellValue {
        text: cell.text.clone(),
        is_number: cell.number.is_some(),
        formula: cell.formula.clone(),
        comment: cell.comment.clone(),
    }
}
