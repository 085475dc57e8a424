use super::files::{Parts, cells_of, compound_file, office, sheets_of, text_of};
use crate::Format;

/// Style 1 is a date, 2 a percentage, 3 a price, 4 a duration and 5 a long date.
pub fn workbook(properties: &str, rows: &str) -> Parts {
    let sheets = r#"<sheets><sheet name="Stock" sheetId="9" r:id="r1"/><sheet name="Old" state="hidden" r:id="r4"/></sheets>"#;
    let styles = r##"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="#,##0.00\ &quot;€&quot;"/>
        <numFmt numFmtId="165" formatCode="[$-F800]dddd\,\ mmmm\ dd\,\ yyyy"/></numFmts>
        <cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>
        <xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="46"/><xf numFmtId="165"/></cellXfs></styleSheet>"##;
    let strings =
        "<sst><si><r><t>Ro</t></r><r><t>pe_x000D_ _x005F_x0041_</t></r><rPh><t>hint</t></rPh></si></sst>";
    let relations =
        [("worksheet", "a.xml"), ("styles", "s.xml"), ("sharedStrings", "t.xml"), ("worksheet", "b.xml")];
    office("xl/w.xml", format!("<workbook><workbookPr {properties}/>{sheets}</workbook>"))
        .relating("xl/w.xml", &relations)
        .with(
            "xl/a.xml",
            format!(
                r#"<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{rows}</sheetData></worksheet>"#
            ),
        )
        .with("xl/b.xml", "<worksheet/>")
        .with("xl/s.xml", styles)
        .with("xl/t.xml", strings)
}

fn cells(properties: &str, rows: &str) -> Vec<String> {
    cells_of(&sheets_of(Format::Xlsx, &workbook(properties, rows).zip())[0])
}

pub const VALUES: &str = r#"<row><c t="s"><v>0</v></c><c s="1"><v>45352</v></c><c s="2"><v>0.125</v></c>
    <c s="3"><v>1234.5</v></c><c s="4"><v>1.5</v></c><c s="5"><v>45352</v></c></row>
    <row><c><v>0.30000000000000004</v></c><c t="b"><v>1</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c s="1"/>
    <c t="inlineStr"><is><t>Tar</t></is></c><c t="d" s="1"><v>2024-03-01T00:00:00Z</v></c><c s="1"><v>-1</v></c></row>"#;

#[test]
fn values_read_as_people_see_them() {
    let expected = [
        "A1 Rope _x0041_",
        "B1 2024-03-01",
        "C1 12.50%",
        "D1 1,234.50 €",
        "E1 36:00:00",
        "F1 Friday, March 01, 2024",
        "A2 0.3",
        "B2 TRUE",
        "C2 #DIV/0! =1/0",
        "E2 Tar",
        "F2 2024-03-01",
        "G2 -1",
    ];
    assert_eq!(cells("", VALUES), expected);
}

#[test]
fn a_half_is_rounded_up_as_excel_does() {
    let row = r#"<row><c s="3"><v>1.005</v></c><c s="3"><v>-2.675</v></c><c s="3"><v>1.00499</v></c></row>"#;
    assert_eq!(cells("", row), ["A1 1.01 €", "B1 -2.68 €", "C1 1.00 €"]);
}

#[test]
fn dates_may_count_from_1904() {
    let file = workbook(r#"date1904="1""#, r#"<row><c s="1"><v>43890</v></c></row>"#).zip();
    let cell = &sheets_of(Format::Xlsx, &file)[0].rows[0].cells[0];
    assert_eq!((&*cell.text, cell.number), ("2024-03-01", Some(45352.0)));
}

#[test]
fn a_shared_formula_moves_with_its_cell() {
    let rows = r#"<row r="2"><c r="C2"><f t="shared" si="0" ref="C2:D3">A2*$B$1</f><v>1</v></c></row>
        <row r="3"><c r="D3"><f t="shared" si="0"/><v>2</v></c><c><f>_xlfn.CONCAT(A1)</f></c></row>"#;
    assert_eq!(cells("", rows), ["C2 1 =A2*$B$1", "D3 2 =B3*$B$1", "E3  =CONCAT(A1)"]);
}

#[test]
fn far_corners_and_comments_cost_only_their_cells() {
    let comments = r#"<comments><comment ref="A1"><text><t>Check</t></text></comment></comments>"#;
    let file = workbook("", r#"<row><c r="XFD1048576"><v>2</v></c></row><row><c r="A1"><v>1</v></c></row>"#)
        .relating("xl/a.xml", &[("comments", "c.xml")])
        .with("xl/c.xml", comments);
    let table = "|  | A | XFD |\n|---|---|---|\n| 1 | 1 (comment: Check) |  |\n| 1048576 |  | 2 |";
    assert_eq!(text_of(Format::Xlsx, &file.zip()), format!("## Stock\n\n{table}\n\n## Old (hidden)\n"));
}

#[test]
fn the_bytes_decide_and_not_the_name() {
    assert_eq!(sheets_of(Format::Xls, &workbook("", VALUES).zip())[0].name, "Stock");
    assert_eq!(cells_of(&sheets_of(Format::Xls, b"a\tb\n")[0]), ["A1 a", "B1 b"]);
}

pub fn xls() -> Vec<u8> {
    let record =
        |kind: u16, data: &[u8]| [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat();
    let begin = |kind| record(0x809, &[0, 6, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let style = |format| record(0xe0, &[[0, 0, format, 0].as_slice(), &[0; 16]].concat());
    let number = |column, style, value: f64| {
        record(0x203, &[[0, 0, column, 0, style, 0].as_slice(), &value.to_le_bytes()].concat())
    };
    let globals = |offset: usize| {
        let sheet = record(0x85, &[&(offset as u32).to_le_bytes(), b"\0\0\x05\0Stock".as_slice()].concat());
        [
            begin(5),
            record(0x41e, b"\xa4\0\x04\0\x000.0%"),
            style(0),
            style(14),
            style(164),
            sheet,
            record(0xa, &[]),
        ]
        .concat()
    };
    let sheet =
        [begin(0x10), number(0, 0, 7.0), number(1, 1, 45352.0), number(2, 2, 0.125), record(0xa, &[])];
    compound_file("Workbook", &[globals(globals(0).len()), sheet.concat()].concat())
}

#[test]
fn an_xls_has_its_number_formats() {
    assert_eq!(cells_of(&sheets_of(Format::Xls, &xls())[0]), ["A1 7", "B1 2024-03-01", "C1 12.5%"]);
}

pub fn xlsb() -> Parts {
    let record = |kind: u16, data: &[u8]| {
        let kind = if kind < 128 { vec![kind as u8] } else { vec![kind as u8 | 128, (kind >> 7) as u8] };
        [&kind, [data.len() as u8].as_slice(), data].concat()
    };
    let text = |text: &str| {
        [(text.len() as u32).to_le_bytes().to_vec(), text.bytes().flat_map(|it| [it, 0]).collect()].concat()
    };
    let style = |format| record(47, &[[0, 0, format, 0].as_slice(), &[0; 12]].concat());
    let number = |column, style, value: f64| {
        record(5, &[[column, 0, 0, 0, style, 0, 0, 0], value.to_le_bytes()].concat())
    };
    let listed = record(156, &[vec![0; 8], text("r1"), text("Stock")].concat());
    let styles = [record(617, &[3, 0, 0, 0]), style(0), style(14), style(10), record(618, &[])];
    let cells = [record(0, &[0; 17]), number(0, 0, 7.0), number(1, 1, 45352.0), number(2, 2, 0.125)].concat();
    office("xl/workbook.bin", [listed, record(144, &[]), record(157, &[0; 26]), record(132, &[])].concat())
        .relating("xl/workbook.bin", &[("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")])
        .with("xl/styles.bin", styles.concat())
        .with(
            "xl/worksheets/sheet1.bin",
            [record(148, &[0; 16]), record(145, &[]), cells, record(146, &[])].concat(),
        )
}

#[test]
fn an_xlsb_has_its_number_formats() {
    assert_eq!(cells_of(&sheets_of(Format::Xlsb, &xlsb().zip())[0]), ["A1 7", "B1 2024-03-01", "C1 12.50%"]);
}
