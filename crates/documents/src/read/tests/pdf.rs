use super::files::{pdf, pdf_stream, text_of};
use crate::{Content, Format, Page, read};

fn words(content: &str) -> String {
    read(Format::Pdf, &pdf(&format!("BT /F 10 Tf 12 TL 50 800 Td {content} ET"), "", &[]))
        .unwrap()
        .to_plain_text()
}

fn page(file: &[u8]) -> Page {
    let Content::Pages(mut pages) = read(Format::Pdf, file).unwrap().content else { panic!("not a PDF") };
    pages.remove(0)
}

#[test]
fn gaps_part_words_and_kerning_does_not() {
    assert_eq!(words(r"[(W) 80 (ave) -20 (s) -280 (\001ll) -280 (caf\002) 440 (e)] TJ"), "Waves fill café\n");
}

#[test]
fn lines_join_into_paragraphs() {
    let lines = "(The tide comes into the har-) Tj (bour twice a day, and leaves) ' (again.) ' (A second paragraph follows.) '";
    assert_eq!(
        words(lines),
        "The tide comes into the harbour twice a day, and leaves again.\nA second paragraph follows.\n"
    );
}

#[test]
fn turned_text_and_replaced_glyphs_are_read() {
    assert_eq!(words("0 1 -1 0 90 90 Tm (Up the side) Tj"), "Up the side\n");
    assert_eq!(words("(a) Tj /Span << /ActualText (ff) >> BDC (X) Tj EMC (ix) Tj"), "affix\n");
}

#[test]
fn hebrew_is_put_in_reading_order() {
    let letter = |code| format!("/Span << /ActualText <feff05{code}> >> BDC (x) Tj EMC ");
    assert_eq!(words(&format!("{}{}( 12 ) Tj {}", letter("d2"), letter("d1"), letter("d0"))), "א 12 בג\n");
}

pub fn annotated() -> Vec<u8> {
    let form = pdf_stream("/Subtype /Form /BBox [0 0 99 99]", "BT /F 10 Tf (In a form) Tj ET /X5 Do");
    let notes = "/Annots [<< /Subtype /Text /T (Editor) /Contents <feff00e9> >> << /Subtype /Widget /T (Port) /V (Brest) >>]";
    pdf("/X5 Do", notes, &[form])
}

#[test]
fn forms_comments_and_fields_are_read() {
    assert_eq!(
        text_of(Format::Pdf, &annotated()),
        "## Page 1\n\nIn a form\n\nComment by Editor: é\n\nPort: Brest\n"
    );
}

#[test]
fn a_page_of_one_picture_is_a_scan() {
    let scan =
        |pixels| pdf("/X5 Do", "/Rotate 90", &[pdf_stream("/Subtype /Image /Width 2 /Height 1", pixels)]);
    let first = page(&scan("ab"));
    assert!(first.is_scan() && (first.width, first.height) == (842, 595));
    assert_ne!(first.blocks, page(&scan("cd")).blocks);
    assert!(!page(&pdf("", "", &[])).is_scan());
}

#[test]
fn a_colour_changes_only_the_drawing() {
    let in_colour = |colour| page(&pdf(&format!("{colour} rg BT /F 10 Tf (Ebb) Tj ET"), "", &[]));
    let (red, blue) = (in_colour("1 0 0"), in_colour("0 0 1"));
    assert!(red.blocks == blue.blocks && red.drawing != blue.drawing);
}
