//! The records of Excel 97 to 2003, by their names in [MS-XLS].

use std::io::{Cursor, Read};

use super::styling::{Styling, u16_at, u32_at, wide_text};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const LBL: u16 = 0x0018;
const FONT: u16 = 0x0031;
const CONTINUE: u16 = 0x003c;
const COL_INFO: u16 = 0x007d;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const XF: u16 = 0x00e0;
const MERGE_CELLS: u16 = 0x00e5;
const DRAWING_GROUP: u16 = 0x00eb;
const LABEL_SST: u16 = 0x00fd;
const TXO: u16 = 0x01b6;
const HLINK: u16 = 0x01b8;
const NUMBER: u16 = 0x0203;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BOF: u16 = 0x0809;

struct Record<'a> {
    kind: u16,
    data: &'a [u8],
}

/// The records from a BOF to its EOF. Charts have their own pair in between.
fn records(mut rest: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let mut depth = 0;
    std::iter::from_fn(move || {
        let kind = u16_at(rest, 0)?;
        let (data, after) = rest.get(4..)?.split_at_checked(usize::from(u16_at(rest, 2)?))?;
        rest = after;
        depth += i32::from(kind == BOF) - i32::from(kind == EOF);
        (depth > 0).then_some(Record { kind, data })
    })
}

/// Gives nothing for Excel 95 and older, whose stream has another name.
pub(super) fn read(file: &[u8]) -> Option<Styling> {
    let mut stream = Vec::new();
    let mut compound = cfb::CompoundFile::open(Cursor::new(file)).ok()?;
    compound.open_stream("Workbook").ok()?.read_to_end(&mut stream).ok()?;
    let mut styling = Styling::default();
    for record in records(&stream) {
        match record.kind {
            FORMAT => drop(styling.codes.insert(u16_at(record.data, 0)?.into(), format_code(record.data)?)),
            XF => styling.format_ids.push(u16_at(record.data, 2)?.into()),
            BOUND_SHEET => add_sheet(stream.get(u32_at(record.data, 0)? as usize..)?, &mut styling)?,
            _ => {}
        }
    }
    add_digests(&stream, &mut styling);
    Some(styling)
}

fn format_code(data: &[u8]) -> Option<String> {
    let (length, letters) = (usize::from(u16_at(data, 2)?), data.get(5..)?);
    let is_wide = data.get(4)? & 1 == 1;
    Some(if is_wide {
        wide_text(letters, length)
    } else {
        letters.iter().map(|it| char::from(*it)).collect()
    })
}

fn add_sheet(stream: &[u8], styling: &mut Styling) -> Option<()> {
    styling.sheets.push(Default::default());
    for Record { kind, data } in records(stream) {
        let styles = match kind {
            NUMBER | RK | FORMULA | LABEL_SST => data.get(4..6)?,
            MUL_RK => data.get(4..data.len().checked_sub(2)?)?,
            _ => continue,
        };
        let (row, first_column) = (u32::from(u16_at(data, 0)?), u32::from(u16_at(data, 2)?));
        for (column, cell) in (first_column..).zip(styles.chunks(6)) {
            styling.add_cell(row, column, u16_at(cell, 0)?.into());
        }
    }
    add_digests(stream, styling);
    Some(())
}

fn add_digests(stream: &[u8], styling: &mut Styling) {
    let mut continued = 0;
    for record in records(stream) {
        if record.kind != CONTINUE {
            continued = record.kind;
        }
        match continued {
            FONT | XF | FORMAT | COL_INFO | MERGE_CELLS => styling.tally.formatting.add(record.data),
            // Pictures, and the text of comments and boxes.
            DRAWING_GROUP | TXO => styling.tally.objects.add_in_any_order(record.data),
            HLINK | LBL => styling.tally.details.add(record.data),
            _ => {}
        }
    }
}
