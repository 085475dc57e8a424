//! The settings that last until a group's closing brace.

use std::rc::Rc;

use crate::model::Role;
use crate::read::common::Look;

/// Where the text of a group goes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Destination {
    #[default]
    Text,
    Nowhere,
    Fonts,
    Styles,
    /// The bullet or number of a list item, as its writer counted it.
    Label,
    FieldInstruction,
    CommentAuthor,
    Picture,
    /// A shape or an embedded object, of which only some inner groups are read.
    Shape,
}

impl Destination {
    /// The destination that a control word starts.
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "fonttbl" => Self::Fonts,
            "stylesheet" => Self::Styles,
            "listtext" | "pntext" => Self::Label,
            "fldinst" => Self::FieldInstruction,
            "atnauthor" => Self::CommentAuthor,
            "pict" => Self::Picture,
            "shp" | "shpgrp" | "shpinst" | "shppict" | "object" | "do" | "upr" => Self::Shape,
            "result" | "ud" | "nesttableprops" | "mmath" | "moMath" | "moMathPara" => Self::Text,
            // The last four repeat, for older readers, what was given before.
            "info" | "colortbl" | "listtable" | "listoverridetable" | "revtbl" | "pn" | "xe" | "tc"
            | "objdata" | "ftnsep" | "ftnsepc" | "aftnsep" | "aftnsepc" | "NeXTGraphic" | "nonshppict"
            | "shprslt" | "nonesttables" | "mmathPict" => Self::Nowhere,
            _ => return None,
        })
    }
}

/// The role of the text that a control word starts beside the body.
pub(super) fn story_named(word: &str) -> Option<Role> {
    match word {
        "footnote" => Some(Role::Footnote),
        "annotation" => Some(Role::Comment),
        "header" | "headerl" | "headerr" | "headerf" => Some(Role::Header),
        "footer" | "footerl" | "footerr" | "footerf" => Some(Role::Footer),
        "shptxt" | "dptxbxtext" => Some(Role::TextBox),
        _ => None,
    }
}

/// The letter that a control word stands for.
pub(super) fn letter_named(word: &str) -> Option<&'static str> {
    Some(match word {
        "line" => "\n",
        "tab" => "\t",
        "~" => "\u{a0}",
        "_" => "-",
        "emdash" => "—",
        "endash" => "–",
        "emspace" | "enspace" | "qmspace" => " ",
        "bullet" => "•",
        "lquote" => "‘",
        "rquote" => "’",
        "ldblquote" => "“",
        "rdblquote" => "”",
        "zwj" => "\u{200d}",
        "zwnj" => "\u{200c}",
        _ => return None,
    })
}

/// What `\pard` resets.
#[derive(Clone, Copy, Default)]
pub(super) struct ParagraphSettings {
    pub style: i32,
    pub heading: Option<usize>,
    pub is_in_table: bool,
    pub is_in_list: bool,
    pub list_depth: usize,
}

#[derive(Clone, Default)]
pub(super) struct Group {
    pub destination: Destination,
    pub look: Look,
    pub font: Option<i32>,
    pub is_deleted: bool,
    pub paragraph: ParagraphSettings,
    /// How many stand-ins for older readers follow each `\u`.
    pub stand_ins: usize,
    pub link: Option<Rc<str>>,
    /// Whether this very group began a note, a header or the like.
    pub began_story: bool,
}

impl Group {
    /// Takes a control word that sets something. Returns whether it was one.
    pub fn set(&mut self, word: &str, number: Option<i32>) -> bool {
        let is_on = number != Some(0);
        let count = number.unwrap_or(0).max(0) as usize;
        match word {
            "b" => self.look.bold = is_on,
            "i" => self.look.italic = is_on,
            "plain" => {
                self.look = Look::default();
                self.font = None;
                self.is_deleted = false;
            }
            "f" => {
                self.font = number;
                self.look.rest.add(number);
            }
            "fs" | "cf" | "cb" | "highlight" | "ul" | "ulnone" | "uldb" | "strike" | "super" | "sub"
            | "nosupersub" | "caps" | "scaps" | "v" => self.look.rest.add((word, number)),
            "deleted" => self.is_deleted = is_on,
            "uc" => self.stand_ins = count,
            "pard" => self.paragraph = ParagraphSettings::default(),
            "s" => self.paragraph.style = number.unwrap_or(0),
            "outlinelevel" => self.paragraph.heading = (count < 9).then_some(count + 1),
            "intbl" => self.paragraph.is_in_table = true,
            "itap" => self.paragraph.is_in_table = count > 0,
            "ls" => self.paragraph.is_in_list = is_on,
            "ilvl" => self.paragraph.list_depth = count,
            _ => return false,
        }
        true
    }
}
