use super::building::{Dice, between, block, blocks, document, told};
use crate::compare::{Comparison, Mark, Marked, PassageBody};
use crate::model::{Block, Content, Document, Slide, Table, TableCell};

const MEADOW: &str = "The meadow was mown once in late summer.";
const LAWN: &str = "Every lawn got cut weekly by the council.";
const BEES: &str = "Bumblebees preferred clover to anything else.";

fn text(paragraphs: &[impl AsRef<str>]) -> Content {
    Content::Text(blocks(paragraphs))
}

#[test]
fn a_changed_word_stands_under_its_heading() {
    let (old, new) = (["# Birds", MEADOW, "The heron waits."], ["# Birds", MEADOW, "The grey crane waits."]);
    assert_eq!(
        told(text(&old), text(&new)),
        ["+2 −1 words", "@ Birds", "The [-heron-]{+grey crane+} waits."]
    );
}

#[test]
fn a_moved_paragraph_is_a_move_even_when_edited() {
    let new = [LAWN, BEES, "The meadow was mown twice in late summer."];
    assert_eq!(
        told(text(&[MEADOW, LAWN, BEES]), text(&new)),
        [
            "+1 −1 words, 1 paragraph moved",
            &format!("(moved away) {MEADOW}"),
            "(moved here) The meadow was mown [-once-]{+twice+} in late summer."
        ]
    );
}

#[test]
fn splitting_or_joining_paragraphs_changes_no_word() {
    let (whole, parts) = ([format!("{MEADOW} {LAWN}")], [MEADOW, LAWN]);
    assert_eq!(told(text(&whole), text(&parts)), ["small edits", &format!("{MEADOW}{{+¶+}}")]);
    assert_eq!(told(text(&parts), text(&whole)), ["small edits", &format!("{MEADOW}[-¶-] {LAWN}")]);
}

#[test]
fn renumbered_notes_are_no_edit() {
    let old = [MEADOW.to_string(), format!("{LAWN}[^1]")];
    let new = [format!("{MEADOW}[^1]"), format!("{LAWN}[^2]")];
    assert_eq!(told(text(&old), text(&new)), ["small edits", &format!("{MEADOW}{{+[^1]+}}")]);
}

#[test]
fn text_without_spaces_is_compared_by_character() {
    let lines = told(text(&["今日は晴れです。"]), text(&["今日は曇りです。"]));
    assert_eq!(lines[1], "今日は[-晴れ-]{+曇り+}です。");
}

#[test]
fn what_no_word_shows_is_said() {
    assert_eq!(
        told(text(&["A grey heron."]), text(&["A *grey* heron."])),
        ["formatting", "Only formatting changed.", "(formatting) A grey heron."]
    );
    assert_eq!(
        told(text(&[MEADOW, "!one"]), text(&[MEADOW, "!two"])),
        ["1 picture", "A picture was replaced.", "(replaced picture)"]
    );
    let plain = document(text(&[MEADOW]));
    let notes = |new: Document| Comparison::between(Some(&plain), Some(&new)).notes.join(" ");
    assert_eq!(notes(Document { formatting: 1, ..plain.clone() }), "Only formatting changed.");
    assert!(notes(Document { formatting: 1, objects: 1, ..plain.clone() }).starts_with("A chart"));
    assert!(notes(plain.clone()).starts_with("No difference was found"));
}

#[test]
fn a_table_is_compared_by_row_and_cell() {
    let table = |rows: &[&str]| {
        let cell = |text| TableCell { blocks: vec![block(text)], columns: 1 };
        let rows = rows.iter().map(|row| row.split('|').map(cell).collect()).collect();
        Content::Text(vec![Block::Table(Table { rows })])
    };
    assert_eq!(
        told(
            table(&["Plot|Bees", "Meadow|12", "Lawn|3"]),
            table(&["Plot|Bees", "Verge|7", "Meadow|14", "Lawn|3"])
        ),
        ["+3 −1 words", "| {+Verge+} | {+7+} |", "| Meadow | [-12-]{+14+} |"]
    );
}

#[test]
fn slides_are_added_moved_and_edited() {
    let deck = |slides: &[(&str, &str, &str)]| {
        let slide = |&(title, body, notes): &(&str, &str, &str)| Slide {
            title: title.into(),
            blocks: blocks(&[body]),
            notes: blocks(&[notes]),
            ..Slide::default()
        };
        Content::Slides(slides.iter().map(slide).collect())
    };
    let old = deck(&[("Bees", BEES, "Smile"), ("Meadow", MEADOW, "Go slowly"), ("Lawn", LAWN, "End")]);
    let new = deck(&[
        ("Meadow", MEADOW, "Go quickly"),
        ("Lawn", LAWN, "End"),
        ("Bees", BEES, "Smile"),
        ("Thanks", "Questions?", "Bow"),
    ]);
    assert_eq!(
        told(old, new)[..6],
        [
            "+1 slide, +1 −1 words, 1 slide moved",
            "@ Slide 1: Meadow",
            "@ Notes of slide 1",
            "Go [-slowly-]{+quickly+}",
            "@ Slide 3 (was slide 1): Bees",
            "@ Slide 4 (added)"
        ]
    );
}

#[test]
fn a_long_text_with_every_paragraph_edited_stays_lined_up() {
    let mut dice = Dice(1);
    let mut sentence = || (0..30).map(|_| format!("w{} ", dice.below(3000))).collect::<String>();
    let old: Vec<String> = (0..600).map(|_| sentence() + "colour").collect();
    let mut new: Vec<String> = old.iter().map(|text| text.replace("colour", "color")).collect();
    new.splice(100..100, (0..20).map(|_| "new".to_owned()));
    assert_eq!(between(text(&old), text(&new)).summary, "+620 −600 words");
}

#[test]
fn accepting_every_change_gives_the_newer_text_and_rejecting_gives_the_older_words() {
    const WORDS: [&str; 9] = ["bee ", "clover ", "the ", ", ", "*", "蜂", "well-known ", "\n", "é "];
    let mut dice = Dice(7);
    for _ in 0..500 {
        let mut paragraphs = || -> Vec<String> {
            let count = dice.below(6);
            let mut paragraph = || (0..dice.below(9)).map(|_| WORDS[dice.below(9)]).collect::<String>() + ".";
            (0..count).map(|_| paragraph()).collect()
        };
        let (old, new) = (paragraphs(), paragraphs());
        let Marked::Text { passages } = between(text(&old), text(&new)).marked else { panic!("no text") };
        let (mut accepted, mut rejected) = (Vec::new(), String::new());
        for passage in passages {
            let PassageBody::Paragraph { pieces, .. } = passage.body else { panic!("no paragraph") };
            let without = |mark| -> String {
                let kept = pieces.iter().filter(|piece| piece.mark != mark);
                kept.map(|piece| piece.text.replace('¶', "")).collect()
            };
            if !matches!(passage.mark, Mark::Removed | Mark::MovedAway) {
                accepted.push(without(Mark::Removed));
            }
            if passage.mark != Mark::MovedHere {
                rejected += &without(Mark::Added);
            }
        }
        assert_eq!(
            accepted,
            new.iter().map(|text| text.replace('*', "")).collect::<Vec<_>>(),
            "from {old:?}"
        );
        let letters = |text: &str| text.replace([' ', '\n', '*'], "");
        assert_eq!(letters(&rejected), letters(&old.concat()), "to {new:?}");
    }
}
