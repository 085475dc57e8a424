//! Compares two PDF files: their words as one flow, and their pages one beside the other.

use foldhash::{HashMap, HashSet};

use super::lineup::{Step, align, pair_replacements};
use super::marked::{Mark, MarkedPage, Passage};
use super::prose::{Breaks, Outline, Redliner, references};
use crate::model::{Block, Page};

/// How many paragraphs at the top and at the foot of a page may be a running head or a page number.
const MARGIN_BLOCKS: usize = 2;

/// The words, without regard to where pages end.
pub fn words(old: &[Page], new: &[Page], redliner: &mut Redliner) -> Vec<Passage> {
    redliner.breaks = Breaks::Guessed;
    let (old_margins, new_margins) = (repeated_margins(old), repeated_margins(new));
    let unchanged: HashSet<&String> = old_margins.intersection(&new_margins).collect();
    let (old, new) = (Body::of(old, &unchanged), Body::of(new, &unchanged));
    let mut passages = redliner.blocks(&old.blocks, &new.blocks);
    let mut next = 0;
    for passage in &mut passages {
        let is_gone = matches!(passage.mark, Mark::Removed | Mark::MovedAway);
        passage.page = new.pages.get(next).or(new.pages.last()).copied();
        next += usize::from(!is_gone);
    }
    passages
}

pub fn side_by_side(old: &[Page], new: &[Page], redliner: &mut Redliner) -> Vec<MarkedPage> {
    let tally = &mut redliner.tally;
    tally.pages.added = new.len().saturating_sub(old.len());
    tally.pages.removed = old.len().saturating_sub(new.len());
    let mut pages = Vec::new();
    for step in pair_replacements(align(&outline(old), &outline(new)), |_| true) {
        let mark = match step {
            Step::Kept(pair) if old[pair.old] == new[pair.new] => Mark::Same,
            Step::Kept(_) => Mark::Edited,
            Step::Removed(_) | Step::MovedAway(_) => Mark::Removed,
            Step::Added(_) | Step::MovedHere(_) => Mark::Added,
        };
        tally.pages.edited += usize::from(mark != Mark::Same);
        let number = |index: usize| index + 1;
        pages.push(MarkedPage { mark, old: step.old_index().map(number), new: step.new_index().map(number) });
    }
    pages
}

/// Says so if there are pages whose words cannot be read.
pub fn scan_note(pages: &[Page]) -> Option<String> {
    let scans = pages.iter().filter(|page| page.is_scan()).count();
    let has_text = pages.iter().any(|page| !page.is_scan() && !page.blocks.is_empty());
    match scans {
        0 if has_text || pages.is_empty() => None,
        0 => Some("No text: its pages are blank, or only drawn.".into()),
        _ if !has_text => Some("No text: a scan.".into()),
        1 => Some("One page has no text: a scan or a picture.".into()),
        _ => Some(format!("{scans} pages have no text: scans or pictures.")),
    }
}

fn outline(pages: &[Page]) -> Outline<'_> {
    Outline::new(pages.iter().map(|page| references(&page.blocks))).without_moves()
}

/// The blocks of all pages, and for each the number of its page.
struct Body<'a> {
    blocks: Vec<&'a Block>,
    pages: Vec<usize>,
}

impl<'a> Body<'a> {
    /// Running heads and page numbers would cut into the text at other places each time that it reflows.
    fn of(pages: &'a [Page], margins: &HashSet<&String>) -> Self {
        let mut body = Self { blocks: Vec::new(), pages: Vec::new() };
        for (page_index, page) in pages.iter().enumerate() {
            for (index, block) in page.blocks.iter().enumerate() {
                if !margin_text(page, page_index, index).is_some_and(|text| margins.contains(&text)) {
                    body.blocks.push(block);
                    body.pages.push(page_index + 1);
                }
            }
        }
        body
    }
}

/// The text of a block near a page's top or foot. A number that may be the page's own is left out.
fn margin_text(page: &Page, page_index: usize, index: usize) -> Option<String> {
    let is_near_edge = index < MARGIN_BLOCKS || index + MARGIN_BLOCKS >= page.blocks.len();
    let Block::Paragraph(paragraph) = page.blocks.get(index).filter(|_| is_near_edge)? else { return None };
    let text = paragraph.text();
    let mut words: Vec<String> = text.split_whitespace().map(String::from).collect();
    if let Some(word) = words.iter_mut().find(|word| word.parse::<u16>().is_ok()) {
        // Page numbers keep one distance from the page's place, as no other numbers do.
        *word = format!("#{}", word.parse::<i64>().ok()? - page_index as i64);
    }
    Some(words.join(" "))
}

/// What stands in the margins of at least three pages, and of a third of all.
fn repeated_margins(pages: &[Page]) -> HashSet<String> {
    let mut counts: HashMap<String, usize> = HashMap::default();
    for (page_index, page) in pages.iter().enumerate() {
        let texts = (0..page.blocks.len()).filter_map(|index| margin_text(page, page_index, index));
        for text in texts.collect::<HashSet<_>>() {
            *counts.entry(text).or_default() += 1;
        }
    }
    let least = (pages.len() / 3).max(3);
    counts.into_iter().filter(|(_, count)| *count >= least).map(|(text, _)| text).collect()
}
