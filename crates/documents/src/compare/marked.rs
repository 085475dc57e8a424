//! A document with its changes marked in it, ready to be drawn or printed.

use serde::Serialize;

use crate::model::Role;

/// What became of a word, a paragraph, a cell, a slide or a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Mark {
    /// Nothing.
    Same,
    /// It is new.
    Added,
    /// It is gone.
    Removed,
    /// Something in it changed.
    Edited,
    /// It says the same, and looks different.
    Restyled,
    /// It stood here, and now stands elsewhere.
    MovedAway,
    /// It stood elsewhere, and may have been edited too.
    MovedHere,
}

impl Mark {
    /// The mark of something that both files have, given those of its parts.
    pub(super) fn of_parts(marks: impl Iterator<Item = Self>) -> Self {
        marks.fold(Self::Same, |whole, part| match (whole, part) {
            (_, Self::Same) => whole,
            (Self::Same | Self::Restyled, Self::Restyled) => Self::Restyled,
            _ => Self::Edited,
        })
    }
}

/// A paragraph, a table or a picture.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Passage {
    /// What became of it.
    pub mark: Mark,
    /// Shared by both ends of a move.
    pub move_number: Option<usize>,
    /// The page of a PDF that it is on, from 1.
    pub page: Option<usize>,
    /// What it is.
    pub body: PassageBody,
}

impl Passage {
    pub(super) fn new(mark: Mark, body: PassageBody) -> Self {
        Self { mark, move_number: None, page: None, body }
    }

    pub(super) fn is_changed(&self) -> bool {
        self.mark != Mark::Same
    }
}

/// What a passage is.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum PassageBody {
    /// Words.
    Paragraph {
        /// What it is for.
        role: Role,
        /// A heading's rank or a list item's depth.
        level: u8,
        /// Its bullet, number or author.
        label: String,
        /// The older and the newer words, in reading order.
        pieces: Vec<Piece>,
    },
    /// A table.
    Table {
        /// The older and the newer rows.
        rows: Vec<MarkedRow>,
    },
    /// A picture.
    Picture {
        /// The id of its file.
        id: String,
        /// The id of the picture that it replaced.
        replaced: Option<String>,
        /// The author's description.
        description: String,
    },
}

/// A stretch of text with one emphasis and one mark.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct Piece {
    /// The text. A paragraph break that came or went is `¶`.
    pub text: String,
    /// What became of it.
    pub mark: Mark,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is italic.
    pub italic: bool,
    /// Where it links to.
    pub link: Option<String>,
}

/// A row of a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct MarkedRow {
    /// What became of it.
    pub mark: Mark,
    /// The older and the newer cells.
    pub cells: Vec<MarkedCell>,
}

/// A cell of a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct MarkedCell {
    /// What became of it.
    pub mark: Mark,
    /// How many columns it spans.
    pub columns: u32,
    /// What it holds.
    pub passages: Vec<Passage>,
}

/// A slide.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct MarkedSlide {
    /// What became of it.
    pub mark: Mark,
    /// Its number in the newer file, or in the older if it is gone.
    pub number: usize,
    /// The number that it had, if it moved.
    pub moved_from: Option<usize>,
    /// Whether the show skips it.
    pub hidden: bool,
    /// Its title as a heading, then what is on it.
    pub passages: Vec<Passage>,
    /// The speaker's notes.
    pub notes: Vec<Passage>,
}

/// A page of a PDF, beside the page that it was.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
pub struct MarkedPage {
    /// What became of it.
    pub mark: Mark,
    /// Its number in the older file.
    pub old: Option<usize>,
    /// Its number in the newer file.
    pub new: Option<usize>,
}
