//! Pairs the sheets of two spreadsheets, and makes a grid of each.

use super::cells::Cells;
use super::formulas::SheetPair;
use super::layout::Layout;
use crate::compare::grid::{Grid, GridLine, GridRow, GridSpot};
use crate::compare::lineup::{Bag, Items, Step, align, hash_of, pair_replacements};
use crate::compare::marked::Mark;
use crate::compare::prose::{Redliner, references};
use crate::compare::tally::{Count, Tally};
use crate::model::Sheet;

pub fn compare(old: &[Sheet], new: &[Sheet], redliner: &mut Redliner) -> Vec<Grid> {
    let nothing = Sheet::default();
    let mut matches = Vec::new();
    for step in pair_replacements(align(&Tabs::new(old), &Tabs::new(new)), |_| true) {
        let (mark, old, new) = match step {
            Step::Kept(pair) => (Mark::Same, &old[pair.old], &new[pair.new]),
            Step::MovedHere(pair) => (Mark::MovedHere, &old[pair.old], &new[pair.new]),
            Step::Removed(index) => (Mark::Removed, &old[index], &nothing),
            Step::Added(index) => (Mark::Added, &nothing, &new[index]),
            Step::MovedAway(_) => continue,
        };
        count(&mut redliner.tally.sheets, mark);
        matches.push(Match { mark, old, new, layout: Layout::of(old, new) });
    }
    let pairs: Vec<SheetPair<'_>> = matches.iter().map(Match::pair).collect();
    matches.iter().map(|one| one.grid(&pairs, redliner)).collect()
}

struct Match<'a> {
    mark: Mark,
    old: &'a Sheet,
    new: &'a Sheet,
    layout: Layout,
}

impl Match<'_> {
    fn pair(&self) -> SheetPair<'_> {
        SheetPair { old_name: &self.old.name, new_name: &self.new.name, layout: &self.layout }
    }

    fn grid(&self, sheets: &[SheetPair<'_>], redliner: &mut Redliner) -> Grid {
        let Self { old, new, layout, .. } = self;
        let cells = Cells { old, new, layout, sheets };
        let rows: Vec<GridRow> = layout.rows.lines.iter().map(|line| cells.row(*line)).collect();
        let columns = layout.columns.lines.clone();
        let passages = redliner.blocks(&references(&old.blocks), &references(&new.blocks));
        let (mut mark, mut changes) = (self.mark, Vec::new());
        if !matches!(self.mark, Mark::Added | Mark::Removed) {
            changes = find_changes(&rows, &columns, &mut redliner.tally);
            let remarks = self.remarks();
            let is_same = changes.is_empty() && remarks.is_empty();
            if mark == Mark::Same && (!is_same || passages.iter().any(|passage| passage.is_changed())) {
                mark = Mark::Edited;
            }
            redliner.tally.remarks.extend(remarks);
        }
        let shown = if mark == Mark::Removed { old } else { new };
        Grid {
            name: shown.name.clone(),
            mark,
            hidden: shown.hidden,
            widths: widths(&rows, columns.len()),
            columns,
            row_count: rows.len(),
            rows,
            changes,
            passages,
        }
    }

    fn remarks(&self) -> Vec<String> {
        let Self { old, new, .. } = self;
        let mut remarks = Vec::new();
        if old.name != new.name {
            remarks.push(format!("The sheet “{}” is now called “{}”.", old.name, new.name));
        }
        if old.hidden != new.hidden {
            let state = if new.hidden { "now hidden" } else { "no longer hidden" };
            remarks.push(format!("The sheet “{}” is {state}.", new.name));
        }
        remarks
    }
}

fn count(count: &mut Count, mark: Mark) {
    match mark {
        Mark::Added => count.added += 1,
        Mark::Removed => count.removed += 1,
        Mark::MovedHere => count.moved += 1,
        _ => {}
    }
}

fn find_changes(rows: &[GridRow], columns: &[GridLine], tally: &mut Tally) -> Vec<GridSpot> {
    let mut changes = Vec::new();
    for (column, line) in columns.iter().enumerate().filter(|(_, line)| line.mark != Mark::Same) {
        count(&mut tally.columns, line.mark);
        let is_filled = |row: &GridRow| row.cells.binary_search_by_key(&column, |cell| cell.column).is_ok();
        changes.push(GridSpot { row: rows.iter().position(is_filled).unwrap_or(0), column });
    }
    for (position, row) in rows.iter().enumerate() {
        count(&mut tally.rows, row.line.mark);
        if row.line.mark != Mark::Same {
            changes.push(GridSpot { row: position, column: 0 });
        }
        for cell in row.cells.iter().filter(|cell| matches!(cell.mark, Mark::Edited | Mark::Restyled)) {
            tally.cells.edited += usize::from(cell.mark == Mark::Edited);
            tally.is_restyled |= cell.mark == Mark::Restyled;
            changes.push(GridSpot { row: position, column: cell.column });
        }
    }
    changes.sort_unstable();
    changes.dedup();
    changes
}

fn widths(rows: &[GridRow], column_count: usize) -> Vec<usize> {
    let mut widths = vec![0; column_count];
    for cell in rows.iter().flat_map(|row| &row.cells) {
        let values = cell.was.iter().chain(&cell.now);
        let width: usize = values.map(|value| value.text.chars().count() + 1).sum();
        widths[cell.column] = widths[cell.column].max(width);
    }
    widths
}

/// Sheets are known by their names, and a renamed one by its cells.
struct Tabs<'a> {
    sheets: &'a [Sheet],
    keys: Vec<u64>,
}

impl<'a> Tabs<'a> {
    fn new(sheets: &'a [Sheet]) -> Self {
        Self { sheets, keys: sheets.iter().map(|sheet| hash_of(&sheet.name)).collect() }
    }
}

impl Items for Tabs<'_> {
    fn keys(&self) -> &[u64] {
        &self.keys
    }

    fn bag(&self, index: usize) -> Bag {
        let cells = self.sheets[index].rows.iter().flat_map(|row| &row.cells);
        Bag::of_hashes(cells.map(|cell| hash_of(&cell.text)))
    }

    fn can_move(&self, _: usize) -> bool {
        true
    }
}
