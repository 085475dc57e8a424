//! Finds which columns and rows of a newer sheet are which of the older one.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::axis::Axis;
use crate::compare::lineup::{Bag, Items, align, hash_of};
use crate::model::{Cell, Sheet};

pub struct Layout {
    pub columns: Axis,
    pub rows: Axis,
    /// The position in `columns` of each column of the older sheet, and of the newer.
    pub old_positions: HashMap<u32, usize>,
    pub new_positions: HashMap<u32, usize>,
}

impl Layout {
    /// Columns come first, since their headings and values tell them apart whatever became of the rows.
    pub fn of(old: &Sheet, new: &Sheet) -> Self {
        let columns = line_up(&Lines::columns_of(old), &Lines::columns_of(new));
        let (mut old_positions, mut new_positions) = (HashMap::default(), HashMap::default());
        for (position, line) in columns.lines.iter().enumerate() {
            old_positions.extend(line.old.map(|index| (index, position)));
            new_positions.extend(line.new.map(|index| (index, position)));
        }
        let rows_of = |sheet, positions: &HashMap<u32, usize>| {
            let is_shared = |position: &usize| {
                let line = columns.lines[*position];
                line.old.is_some() && line.new.is_some()
            };
            Lines::rows_of(sheet, |cell| positions.get(&cell.column).copied().filter(is_shared))
        };
        let rows = line_up(&rows_of(old, &old_positions), &rows_of(new, &new_positions));
        Self { columns, rows, old_positions, new_positions }
    }
}

fn line_up(old: &Lines, new: &Lines) -> Axis {
    Axis::new(&align(old, new), &old.indices, &new.indices)
}

/// Equal for one number in any format.
fn hash_of_value(cell: &Cell) -> u64 {
    match cell.number {
        Some(number) => hash_of(number.to_bits()),
        None => hash_of(&cell.text),
    }
}

/// The rows or the columns that hold something.
#[derive(Default)]
struct Lines {
    indices: Vec<u32>,
    keys: Vec<u64>,
    values: Vec<Vec<u64>>,
}

impl Lines {
    /// A column with a heading of its own is known by that, whatever stands below it.
    fn columns_of(sheet: &Sheet) -> Self {
        let mut columns: BTreeMap<u32, Vec<&Cell>> = BTreeMap::new();
        for cell in sheet.rows.iter().flat_map(|row| &row.cells) {
            columns.entry(cell.column).or_default().push(cell);
        }
        let mut headings: HashMap<&str, usize> = HashMap::default();
        for top in columns.values().filter_map(|cells| cells.first()).filter(|top| top.number.is_none()) {
            *headings.entry(&top.text).or_default() += 1;
        }
        let mut lines = Self::default();
        for (index, cells) in columns {
            let values: Vec<u64> = cells.iter().map(|cell| hash_of_value(cell)).collect();
            let heading = cells.first().filter(|top| headings.get(top.text.as_str()) == Some(&1));
            lines.push(index, heading.map_or_else(|| hash_of(&values), |top| hash_of(&top.text)), values);
        }
        lines
    }

    /// Only the cells to which `position` gives a column count.
    fn rows_of(sheet: &Sheet, position: impl Fn(&Cell) -> Option<usize>) -> Self {
        let mut lines = Self::default();
        for row in &sheet.rows {
            let value = |cell| Some(hash_of((position(cell)?, hash_of_value(cell))));
            let mut values: Vec<u64> = row.cells.iter().filter_map(value).collect();
            values.sort_unstable();
            lines.push(row.index, hash_of(&values), values);
        }
        lines
    }

    fn push(&mut self, index: u32, key: u64, values: Vec<u64>) {
        self.indices.push(index);
        self.keys.push(key);
        self.values.push(values);
    }
}

impl Items for Lines {
    fn keys(&self) -> &[u64] {
        &self.keys
    }

    fn bag(&self, index: usize) -> Bag {
        Bag::of_hashes(self.values[index].iter().copied())
    }

    fn can_move(&self, index: usize) -> bool {
        self.values[index].len() > 1
    }
}
