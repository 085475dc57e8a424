use super::files::{PNG, Parts, cells_of, open_document, sheets_of, text_of};
use crate::Format;

pub fn odt() -> Parts {
    let styles = r#"<style:style style:name="T1"><style:text-properties fo:font-weight="bold"/></style:style>
        <text:list-style style:name="L1"><text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="."/></text:list-style>"#;
    let body = r#"<text:tracked-changes><text:deletion><text:p>Gone</text:p></text:deletion></text:tracked-changes>
        <text:h text:outline-level="2">Tides</text:h>
        <text:p><text:span text:style-name="T1">High</text:span>
          water<text:note><text:note-citation>1</text:note-citation><text:note-body><text:p>Twice</text:p></text:note-body></text:note><text:s text:c="2"/>now<office:annotation><dc:creator>Editor</dc:creator><text:p>Sure?</text:p></office:annotation></text:p>
        <text:list text:style-name="L1"><text:list-item><text:p>Spring</text:p><text:list><text:list-item><text:p>Moon</text:p>
          </text:list-item></text:list></text:list-item><text:list-item><text:p>Neap</text:p></text:list-item></text:list>
        <table:table><table:table-header-rows><table:table-row><table:table-cell table:number-columns-spanned="2"><text:p>Ports</text:p>
          </table:table-cell><table:covered-table-cell/></table:table-row></table:table-header-rows></table:table>
        <text:p><draw:frame><draw:text-box><text:p>Boxed</text:p></draw:text-box></draw:frame>
          <draw:frame><draw:image xlink:href="Pictures/a.png"/><svg:desc>A pier</svg:desc></draw:frame></text:p>"#;
    let footer =
        "<s><style:master-page><style:footer><text:p>Draft</text:p></style:footer></style:master-page></s>";
    open_document("text", styles, body).with("styles.xml", footer).with("Pictures/a.png", PNG)
}

#[test]
fn a_text_is_read_with_all_its_parts() {
    let expected = [
        "## Tides",
        "**High** water[^1]  now",
        "1. Spring\n  - Moon\n2. Neap",
        "| Ports |  |\n|---|---|",
        "> Boxed",
        "[picture: A pier]",
        "[^1]: Twice",
        "Comment by Editor: Sure?",
        "Footer: Draft\n",
    ];
    assert_eq!(text_of(Format::Odt, &odt().zip()), expected.join("\n\n"));
}

pub fn ods() -> Parts {
    let body = r#"<table:table table:name="Stock">
        <table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>
        <table:table-row><table:table-cell table:number-columns-repeated="2" office:value="0.5"><text:p>50%</text:p></table:table-cell>
          <table:table-cell office:date-value="2024-03-01"/>
          <table:table-cell table:formula="of:=SUM([.A1:.$B$2];[$'a.b'.C3];&quot;[.;&quot;)" office:value="3"/></table:table-row>
        </table:table>"#;
    open_document("spreadsheet", "", body)
}

#[test]
fn a_sheet_has_only_its_filled_cells() {
    let sheets = sheets_of(Format::Ods, &ods().zip());
    let sum = r#"D1000001 3 =SUM(A1:$B$2,'a.b'!C3,"[.;")"#;
    assert_eq!(cells_of(&sheets[0]), ["A1000001 50%", "B1000001 50%", "C1000001 2024-03-01", sum]);
    let numbers: Vec<_> = sheets[0].rows[0].cells.iter().filter_map(|cell| cell.number).collect();
    assert_eq!(numbers, [0.5, 0.5, 45352.0, 3.0]);
}

#[test]
fn a_slide_has_its_title_and_notes() {
    let frame = |class, text| {
        format!(
            r#"<draw:frame presentation:class="{class}"><draw:text-box><text:p>{text}</text:p></draw:text-box></draw:frame>"#
        )
    };
    let group = "<draw:g><draw:custom-shape><text:p>Grouped</text:p></draw:custom-shape></draw:g>";
    let notes = format!("<presentation:notes>{}</presentation:notes>", frame("notes", "Speak up"));
    let page = format!(
        "<draw:page>{group}{}{}{notes}</draw:page>",
        frame("title", "Knots"),
        frame("page-number", "1")
    );
    let text = text_of(Format::Odp, &open_document("presentation", "", &page).zip());
    assert_eq!(text, "## Slide 1: Knots\n\nGrouped\n\n### Notes\n\nSpeak up\n");
}
