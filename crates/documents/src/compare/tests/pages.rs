use super::building::{blocks, told};
use crate::model::{Content, Page};

fn pdf(pages: &[&[&str]], drawing: u32) -> Content {
    Content::Pages(
        pages.iter().map(|texts| Page { blocks: blocks(texts), drawing, ..Page::default() }).collect(),
    )
}

#[test]
fn words_that_only_flowed_onto_another_page_are_no_change() {
    let old: [&[&str]; 3] = [
        &["Bees", "Our count began in May and went on", "1"],
        &["Bees", "until the clover was over. It rained", "2"],
        &["Bees", "on one walk in seven.", "3"],
    ];
    let new: [&[&str]; 3] = [
        &["Bees", "Our careful count began in May and", "1"],
        &["Bees", "went on until the clover was over.", "2"],
        &["Bees", "It rained on one walk in seven.", "3"],
    ];
    assert_eq!(
        told(pdf(&old, 0), pdf(&new, 1)),
        ["+1 word", "@ Page 1", "Our{+ careful+} count began in May and"]
    );
}

#[test]
fn a_scan_and_a_new_look_are_named() {
    assert_eq!(
        told(pdf(&[&["!one"]], 0), pdf(&[&["!two"]], 1))[..3],
        ["1 picture", "A picture was replaced.", "No text: a scan."]
    );
    assert_eq!(
        told(pdf(&[&["Bees"]], 0), pdf(&[&["Bees"]], 1)),
        ["1 page", "The words are the same. Only the look of the pages changed."]
    );
}
