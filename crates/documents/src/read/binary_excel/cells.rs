use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Range, Reader, SheetType, SheetVisible, Xls, XlsError, Xlsb, XlsbError};

use super::styling::Styling;
use super::{xls_records, xlsb_records};
use crate::error::{Error, Result};
use crate::model::{Cell, Content, Document, Sheet};
use crate::read::common::{Address, Grid, Package, Tally};
use crate::read::ooxml::number_formats::{NumberFormats, UNKNOWN_STYLE};

pub(crate) fn read_xls(bytes: &[u8]) -> Result<Document> {
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(xls_error)?;
    let styling = xls_records::read(bytes).unwrap_or_default();
    let (listed, counts_from_1904) = (workbook.sheets_metadata().to_vec(), workbook.has_1904_epoch());
    read_sheets(&listed, styling, counts_from_1904, |name, sheet| {
        for (address, value) in used_cells(&workbook.worksheet_range(name).map_err(xls_error)?) {
            sheet.add_value(address, value)?;
        }
        for (address, formula) in used_cells(&workbook.worksheet_formula(name).map_err(xls_error)?) {
            sheet.add_formula(address, formula)?;
        }
        Ok(())
    })
}

pub(crate) fn read_xlsb(bytes: &[u8]) -> Result<Document> {
    let styling = xlsb_records::read(&Package::open(bytes)?)?;
    let mut workbook = Xlsb::new(Cursor::new(bytes)).map_err(xlsb_error)?;
    let (listed, counts_from_1904) = (workbook.sheets_metadata().to_vec(), workbook.has_1904_epoch());
    let address = |(row, column)| Address { row, column };
    read_sheets(&listed, styling, counts_from_1904, |name, sheet| {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(xlsb_error)?;
        while let Some(cell) = cells.next_cell().map_err(xlsb_error)? {
            sheet.add_value(address(cell.get_position()), &cell.get_value().clone().into())?;
        }
        drop(cells);
        let formulas = workbook.worksheet_cells_reader(name).and_then(|mut cells| cells.formulas());
        for cell in formulas.map_err(xlsb_error)? {
            sheet.add_formula(address(cell.get_position()), cell.get_value())?;
        }
        Ok(())
    })
}

fn xls_error(error: XlsError) -> Error {
    match error {
        XlsError::Password => Error::Password,
        XlsError::CellLimitExceeded { .. } => {
            Error::TooLarge("its cells are too many or too far apart".into())
        }
        _ => broken_records(),
    }
}

fn xlsb_error(error: XlsbError) -> Error {
    if matches!(error, XlsbError::Password) { Error::Password } else { broken_records() }
}

fn broken_records() -> Error {
    Error::Damaged("its records are broken or cut short".into())
}

fn used_cells<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = (Address, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    let address = move |row, column| Address { row: top + row as u32, column: left + column as u32 };
    range.used_cells().map(move |(row, column, value)| (address(row, column), value))
}

fn read_sheets(
    listed: &[calamine::Sheet],
    mut styling: Styling,
    counts_from_1904: bool,
    mut fill: impl FnMut(&str, &mut SheetBuilder) -> Result<()>,
) -> Result<Document> {
    let formats = NumberFormats::new(&styling.codes, &styling.format_ids, counts_from_1904);
    let mut styles = styling.sheets.into_iter();
    let mut sheets = Vec::new();
    for sheet in listed {
        let styles = styles.next().unwrap_or_default();
        let mut builder =
            SheetBuilder { formats: &formats, styles, grid: Grid::default(), tally: &mut styling.tally };
        if sheet.typ == SheetType::WorkSheet {
            fill(&sheet.name, &mut builder)?;
        }
        let hidden = sheet.visible != SheetVisible::Visible;
        sheets.push(Sheet {
            name: sheet.name.clone(),
            hidden,
            rows: builder.grid.into_rows(),
            blocks: Vec::new(),
        });
    }
    Ok(styling.tally.into_document(Content::Sheets(sheets)))
}

struct SheetBuilder<'a> {
    formats: &'a NumberFormats,
    styles: HashMap<Address, usize>,
    grid: Grid,
    tally: &'a mut Tally,
}

impl SheetBuilder<'_> {
    fn add_value(&mut self, address: Address, value: &Data) -> Result<()> {
        let style = self.styles.get(&address).copied().unwrap_or(UNKNOWN_STYLE);
        let cell = match value {
            Data::Int(number) => self.formats.cell(*number as f64, style),
            Data::Float(number) => self.formats.cell(*number, style),
            Data::DateTime(moment) => self.formats.cell_known_as_date(moment.as_f64(), style),
            Data::Bool(_) => Cell { text: value.to_string().to_uppercase(), ..Cell::default() },
            _ => Cell { text: value.to_string(), ..Cell::default() },
        };
        self.grid.add(address.row, Cell { column: address.column, ..cell }, self.tally)
    }

    fn add_formula(&mut self, address: Address, formula: &str) -> Result<()> {
        let formula = (!formula.is_empty()).then(|| format!("={formula}"));
        self.grid.add(address.row, Cell { column: address.column, formula, ..Cell::default() }, self.tally)
    }
}
