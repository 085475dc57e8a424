//! Compares two documents, and says truthfully what differs beyond the marks.

use serde::Serialize;

use super::grid::Grid;
use super::marked::{MarkedPage, MarkedSlide, Passage};
use super::prose::{Redliner, references};
use super::tally::{Tally, counted};
use super::{pages, sheets, slides};
use crate::model::{Block, Content, Document, Page, Sheet, Slide};

/// One document with the changes from an older one marked in it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Comparison {
    /// A few words, such as "+120 −8 words", "3 cells" or "formatting". Empty if nothing differs.
    pub summary: String,
    /// Sentences on what the marks do not show, such as "A picture was replaced."
    pub notes: Vec<String>,
    /// The document.
    pub marked: Marked,
}

/// The four shapes that a marked document takes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Marked {
    /// A text.
    Text {
        /// Its paragraphs, tables and pictures.
        passages: Vec<Passage>,
    },
    /// A spreadsheet.
    Sheets {
        /// Its sheets.
        grids: Vec<Grid>,
    },
    /// A presentation.
    Slides {
        /// Its slides.
        slides: Vec<MarkedSlide>,
    },
    /// A PDF.
    Pages {
        /// Its words.
        passages: Vec<Passage>,
        /// Its pages.
        pages: Vec<MarkedPage>,
    },
}

impl Comparison {
    /// A document as it is, with no marks.
    pub fn unchanged(document: &Document) -> Self {
        let marked = mark(Some(&document.content), Some(&document.content), &mut Redliner::new());
        Self { summary: String::new(), notes: scan_note(document).into_iter().collect(), marked }
    }

    /// The changes from `old` to `new`. With one of them missing, all is added or removed.
    pub fn between(old: Option<&Document>, new: Option<&Document>) -> Self {
        let mut redliner = Redliner::new();
        let marked = mark(old.map(|old| &old.content), new.map(|new| &new.content), &mut redliner);
        let tally = redliner.tally;
        let mut comparison = Self { summary: tally.summary(), notes: tally.notes(), marked };
        match (old, new) {
            (Some(old), Some(new)) => comparison.explain(old, new, &tally),
            // That its pictures came or went with it goes without saying.
            _ => comparison.notes.clear(),
        }
        comparison.notes.dedup();
        comparison.notes.extend(new.or(old).and_then(scan_note));
        comparison
    }

    fn explain(&mut self, old: &Document, new: &Document, tally: &Tally) {
        let says_the_same = self.summary.is_empty() && self.notes.is_empty();
        let is_restyled = tally.is_restyled || old.formatting != new.formatting;
        if std::mem::discriminant(&old.content) != std::mem::discriminant(&new.content) {
            self.notes = vec!["It was another kind of document before, so all of it counts as new.".into()];
        } else if old.objects != new.objects {
            self.notes.push("A chart, a drawing or another object that is not shown here changed.".into());
        } else if says_the_same && tally.pages.edited > 0 {
            self.summary = counted(tally.pages.edited, "page");
            self.notes.push("The words are the same. Only the look of the pages changed.".into());
        } else if says_the_same && old.details != new.details {
            self.notes.push(details_note(&new.content).into());
        } else if says_the_same && is_restyled {
            self.summary = "formatting".into();
            self.notes.push("Only formatting changed.".into());
        } else if says_the_same {
            self.notes.push("No difference was found. It may only have been saved again.".into());
        }
    }
}

fn details_note(content: &Content) -> &'static str {
    match content {
        Content::Sheets(_) => "The cells are the same. A named range, a link or a rule for input changed.",
        Content::Pages(_) => "The words are the same. A link changed.",
        _ => "The words are the same. Tracked changes were accepted, or others were recorded.",
    }
}

fn scan_note(document: &Document) -> Option<String> {
    match &document.content {
        Content::Pages(pages) => pages::scan_note(pages),
        _ => None,
    }
}

/// The newer content decides the shape, and an older one of another shape counts as nothing.
fn mark(old: Option<&Content>, new: Option<&Content>, redliner: &mut Redliner) -> Marked {
    let (before, after) = (Parts::of(old), Parts::of(new));
    match new.or(old) {
        Some(Content::Text(_)) | None => {
            Marked::Text { passages: redliner.blocks(&references(before.blocks), &references(after.blocks)) }
        }
        Some(Content::Sheets(_)) => {
            Marked::Sheets { grids: sheets::compare(before.sheets, after.sheets, redliner) }
        }
        Some(Content::Slides(_)) => {
            Marked::Slides { slides: slides::compare(before.slides, after.slides, redliner) }
        }
        Some(Content::Pages(_)) => Marked::Pages {
            passages: pages::words(before.pages, after.pages, redliner),
            pages: pages::side_by_side(before.pages, after.pages, redliner),
        },
    }
}

/// A content in which all shapes but its own are empty.
#[derive(Default)]
struct Parts<'a> {
    blocks: &'a [Block],
    sheets: &'a [Sheet],
    slides: &'a [Slide],
    pages: &'a [Page],
}

impl<'a> Parts<'a> {
    fn of(content: Option<&'a Content>) -> Self {
        let none = Self::default();
        match content {
            Some(Content::Text(blocks)) => Self { blocks, ..none },
            Some(Content::Sheets(sheets)) => Self { sheets, ..none },
            Some(Content::Slides(slides)) => Self { slides, ..none },
            Some(Content::Pages(pages)) => Self { pages, ..none },
            None => none,
        }
    }
}
