use super::building::{Dice, between, told};
use crate::compare::{Mark, Marked};
use crate::model::{Cell, Content, Row, Sheet};

/// Cells are parted by `|`, and `5=A1` is a value with its formula.
fn sheet(name: &str, rows: &[impl AsRef<str>]) -> Sheet {
    let cell = |(text, column): (&str, u32)| {
        let (text, formula) =
            text.find('=').map_or((text, None), |at| (&text[..at], Some(text[at..].into())));
        Cell { column, text: text.into(), number: text.parse().ok(), formula, ..Cell::default() }
    };
    let row = |(text, index): (&str, u32)| Row {
        index,
        cells: text.split('|').zip(0..).filter(|(text, _)| !text.is_empty()).map(cell).collect(),
    };
    let rows = rows.iter().map(AsRef::as_ref).zip(0..).map(row).filter(|row| !row.cells.is_empty());
    Sheet { name: name.into(), rows: rows.collect(), ..Sheet::default() }
}

fn costs(rows: &[impl AsRef<str>]) -> Content {
    Content::Sheets(vec![sheet("Costs", rows)])
}

#[test]
fn an_inserted_row_is_one_row_and_the_formulas_below_it_are_the_same() {
    let old = ["Item|Price|Double", "desk|90|180=B2*2", "pen|2|4=$B$3*2", "Sum|92=SUM(B2:B3)"];
    let new = ["Item|Price|Double", "desk|90|180=B2*2", "lamp|8", "pen|2|4=$B$4*2", "Sum|100=SUM(B2:B4)"];
    assert_eq!(
        told(costs(&old), costs(&new)),
        [
            "1 cell, +1 row",
            "Row 3 of Costs added: A3 lamp | B3 8",
            "Costs!B5: 92 (=SUM(B2:B3)) → 100 (=SUM(B2:B4))"
        ]
    );
}

#[test]
fn a_column_and_a_row_come_and_go_at_once() {
    let old = ["Item|Price", "desk|90", "pen|2", "ink|5=B3+3"];
    let new = ["Item|Shop|Price", "pen|Ink & Co|2", "ink||5=C2+3"];
    assert_eq!(
        told(costs(&old), costs(&new)),
        [
            "−1 row, +1 column",
            "Column B of Costs added: B1 Shop | B2 Ink & Co",
            "Row 2 of Costs removed: A2 desk | B2 90"
        ]
    );
}

#[test]
fn an_edited_formula_is_a_change_though_its_value_is_the_same() {
    let lines = told(costs(&["a|2|2|4=B1*2"]), costs(&["a|2|2|4=C1*2"]));
    assert_eq!(lines, ["1 cell", "Costs!D1: 4 (=B1*2) → 4 (=C1*2)"]);
}

#[test]
fn references_follow_a_renamed_sheet_and_its_rows() {
    let old = vec![sheet("Data", &["a|1", "b|2"]), sheet("Sums", &["x|3=SUM(Data!B1:B2)+A1"])];
    let new = vec![sheet("Our data", &["", "a|1", "b|2"]), sheet("Sums", &["x|3=SUM('Our data'!B2:B3)+A1"])];
    assert_eq!(
        told(Content::Sheets(old), Content::Sheets(new)),
        ["+1 row", "The sheet “Data” is now called “Our data”.", "Row 1 of Our data added"]
    );
}

#[test]
fn clearing_and_filling_in_shift_nothing() {
    let lines = told(costs(&["a|1", "b|2", "", "d|4"]), costs(&["a|1", "", "c", "d|4"]));
    assert_eq!(lines, ["3 cells", "Costs!A2: b → (empty)", "Costs!B2: 2 → (empty)", "Costs!A3: (empty) → c"]);
}

#[test]
fn sorting_moves_rows_and_changes_no_cell() {
    let (old, new) =
        (["Item|Price", "pen|2", "desk|90", "ink|5"], ["Item|Price", "desk|90", "ink|5", "pen|2"]);
    assert_eq!(told(costs(&old), costs(&new)), ["1 row moved", "Row 4 of Costs moved from 2"]);
}

#[test]
fn a_number_format_is_formatting_and_a_change_that_it_hides_is_shown() {
    let priced = |text: &str, number| {
        let mut sheet = sheet("Costs", &["pen|0"]);
        sheet.rows[0].cells[1] =
            Cell { column: 1, text: text.into(), number: Some(number), ..Cell::default() };
        Content::Sheets(vec![sheet])
    };
    assert_eq!(told(priced("2", 2.0), priced("2.00", 2.0))[1], "Only formatting changed.");
    assert_eq!(told(priced("2", 2.1), priced("2", 2.2))[1], "Costs!B1: 2 (2.1) → 2 (2.2)");
}

#[test]
fn a_far_corner_makes_no_large_grid() {
    let mut far = sheet("Costs", &["a", "b"]);
    (far.rows[1].index, far.rows[1].cells[0].column) = (1_048_575, 16_383);
    let comparison = between(costs(&["a"]), Content::Sheets(vec![far]));
    assert!(comparison.to_string().contains("XFD1048576 b"), "{comparison}");
    let Marked::Sheets { grids } = comparison.marked else { panic!("no sheets") };
    assert!(grids[0].rows.len() < 20 && grids[0].columns.len() < 20);
}

#[test]
fn the_grid_holds_every_cell_of_both_sheets_in_its_place() {
    let mut dice = Dice(3);
    for _ in 0..1000 {
        let mut random = || {
            let (rows, columns) = (dice.below(7), 1 + dice.below(5));
            let mut row =
                || (0..columns).map(|_| ["", "", "a", "b", "1", "2"][dice.below(6)]).collect::<Vec<_>>();
            sheet("Costs", &(0..rows).map(|_| row().join("|")).collect::<Vec<_>>())
        };
        let (old, new) = (random(), random());
        let comparison = between(Content::Sheets(vec![old.clone()]), Content::Sheets(vec![new.clone()]));
        let Marked::Sheets { grids } = comparison.marked else { panic!("no sheets") };
        let (mut older, mut newer) = (Vec::new(), Vec::new());
        for row in &grids[0].rows {
            for cell in &row.cells {
                let column = grids[0].columns[cell.column];
                let was = if cell.mark == Mark::Same { &cell.now } else { &cell.was };
                older.extend(was.clone().map(|was| (row.line.old.unwrap(), column.old.unwrap(), was.text)));
                newer.extend(
                    cell.now.clone().map(|now| (row.line.new.unwrap(), column.new.unwrap(), now.text)),
                );
            }
        }
        older.sort();
        let cells_of = |sheet: &Sheet| -> Vec<_> {
            let placed = |row: &Row| {
                row.cells.iter().map(|c| (row.index, c.column, c.text.clone())).collect::<Vec<_>>()
            };
            sheet.rows.iter().flat_map(placed).collect()
        };
        assert_eq!((older, newer), (cells_of(&old), cells_of(&new)));
    }
}
