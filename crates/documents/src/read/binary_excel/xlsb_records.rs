//! The records of a binary workbook, by their names in [MS-XLSB].

use super::styling::{Styling, u16_at, u32_at, wide_text};
use crate::error::Result;
use crate::read::common::Package;
use crate::read::ooxml::relations::{Relations, main_part, objects_digest};

const ROW_HDR: usize = 0;
const CELL_BLANK: usize = 1;
const FMLA_ERROR: usize = 11;
const FMT: usize = 44;
const XF: usize = 47;
const BUNDLE_SH: usize = 156;
const BEGIN_CELL_XFS: usize = 617;
const END_CELL_XFS: usize = 618;

struct Record<'a> {
    kind: usize,
    data: &'a [u8],
}

fn records(mut rest: &[u8]) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || {
        let kind = take_number(&mut rest)?;
        let length = take_number(&mut rest)?;
        Some(Record { kind, data: rest.split_off(..length)? })
    })
}

/// Seven bits a byte, the lowest first.
fn take_number(rest: &mut &[u8]) -> Option<usize> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = rest.split_off_first()?;
        number |= usize::from(byte & 0x7f) << shift;
        if byte & 0x80 == 0 {
            break;
        }
    }
    Some(number)
}

fn text_at(data: &[u8], offset: usize) -> Option<String> {
    Some(wide_text(data.get(offset + 4..)?, u32_at(data, offset)? as usize))
}

pub(super) fn read(package: &Package) -> Result<Styling> {
    let workbook = main_part(package)?;
    let relations = Relations::of(package, &workbook)?;
    let mut styling = Styling::default();
    styling.tally.objects = objects_digest(package);
    styling.tally.objects.add_in_any_order(
        package.digest_of_parts(|name| name.contains("/media/") || name.contains("comments")),
    );
    if let Some(part) = relations.part("styles") {
        let styles = package.bytes(part)?;
        styling.tally.formatting.add(&styles);
        add_styles(&styles, &mut styling);
    }
    for sheet in records(&package.bytes(&workbook)?).filter(|record| record.kind == BUNDLE_SH) {
        styling.sheets.push(Default::default());
        if let Some(part) = text_at(sheet.data, 8).and_then(|id| relations.target_of_id(&id)) {
            add_cells(&package.bytes(part)?, &mut styling);
        }
    }
    Ok(styling)
}

fn add_styles(part: &[u8], styling: &mut Styling) {
    let mut is_in_cell_styles = false;
    for Record { kind, data } in records(part) {
        match kind {
            FMT => styling.codes.extend(u16_at(data, 0).map(u32::from).zip(text_at(data, 2))),
            BEGIN_CELL_XFS | END_CELL_XFS => is_in_cell_styles = kind == BEGIN_CELL_XFS,
            XF if is_in_cell_styles => styling.format_ids.push(u16_at(data, 2).unwrap_or(0).into()),
            _ => {}
        }
    }
}

fn add_cells(part: &[u8], styling: &mut Styling) {
    let mut row = 0;
    for Record { kind, data } in records(part) {
        match (kind, u32_at(data, 0), u32_at(data, 4)) {
            (ROW_HDR, Some(index), _) => row = index,
            (CELL_BLANK..=FMLA_ERROR, Some(column), Some(style)) => {
                styling.add_cell(row, column, (style & 0x00ff_ffff) as usize);
            }
            _ => {}
        }
    }
}
