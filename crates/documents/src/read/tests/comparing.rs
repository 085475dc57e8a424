//! What a comparison says of whole files, where it depends on the readers' digests.

use super::excel::workbook;
use super::files::{Parts, docx, pdf};
use super::powerpoint::talk;
use crate::{Comparison, Format, read};

fn compared(format: Format, old: &[u8], new: &[u8]) -> Comparison {
    Comparison::between(Some(&read(format, old).unwrap()), Some(&read(format, new).unwrap()))
}

fn edited(parts: &Parts, name: &str, from: &str, to: &str) -> Parts {
    let (_, bytes) = parts.0.iter().find(|(other, _)| other == name).unwrap();
    let text = String::from_utf8_lossy(bytes);
    assert!(text.contains(from));
    parts.clone().with(name, text.replace(from, to))
}

#[test]
fn a_named_range_is_mentioned_when_it_is_edited_and_not_when_it_shifts() {
    let file = |rows: &str, range: &str| {
        let names = format!("<definedNames><definedName>{range}</definedName></definedNames></workbook>");
        edited(&workbook("", rows), "xl/w.xml", "</workbook>", &names).zip()
    };
    let (row, new_row) = ("<row><c><v>1</v></c></row>", "<row><c><v>2</v></c></row>");
    let shifted = compared(Format::Xlsx, &file(row, "A1"), &file(&format!("{new_row}{row}"), "A2"));
    assert_eq!((&*shifted.summary, shifted.notes.len()), ("+1 row", 0));
    assert!(compared(Format::Xlsx, &file(row, "A1"), &file(row, "A2")).notes[0].contains("A named range"));
}

#[test]
fn accepting_tracked_changes_is_told() {
    let run = "<w:r><w:t>Ebb</w:t></w:r>";
    let (tracked, accepted) =
        (docx(&format!("<w:p><w:ins>{run}</w:ins></w:p>")), docx(&format!("<w:p>{run}</w:p>")));
    assert!(compared(Format::Docx, &tracked.zip(), &accepted.zip()).notes[0].contains("Tracked changes"));
}

#[test]
fn moving_a_slide_changes_no_drawing() {
    let old = edited(&talk(), "ppt/slide1.xml", "</p:spTree>", "<p:cxnSp/></p:spTree>");
    let old = edited(&old, "ppt/slide2.xml", "</p:spTree>", "<p:sp/></p:spTree>");
    let new = old.clone().relating("ppt/p.xml", &[("slide", "slide2.xml"), ("slide", "slide1.xml")]);
    assert_eq!(compared(Format::Pptx, &old.zip(), &new.zip()).notes, [""; 0]);
}

#[test]
fn a_rule_that_flows_with_the_text_is_no_changed_drawing() {
    let file = |word, y| pdf(&format!("BT /F 10 Tf ({word}) Tj ET 0 {y} m 99 {y} l S"), "", &[]);
    let comparison = compared(Format::Pdf, &file("Ebb", 5), &file("Flood", 9));
    assert_eq!((&*comparison.summary, comparison.notes.len()), ("+1 −1 words", 0));
}

#[test]
fn the_report_cannot_steer_a_terminal() {
    assert_eq!(compared(Format::Csv, b"a,b", b"a,\x1b[2J").to_string(), "B1: b → [2J\n");
}
