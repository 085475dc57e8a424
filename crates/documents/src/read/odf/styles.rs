//! What OpenDocument's styles say. All emphasis is in them, even that of a single word.

use std::collections::HashMap;

use crate::read::common::{Counting, Digest, Element, Look};

pub(super) const LIST_LEVELS: usize = 10;
const MAX_AFFIX_LETTERS: usize = 255;

#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    bold: Option<bool>,
    italic: Option<bool>,
    /// Its properties. Names are no guide: automatic styles are numbered anew at each save.
    pub digest: Digest,
    text_digest: Digest,
    /// The rank of the heading that a paragraph in this style is, from 1.
    pub heading: Option<usize>,
    /// Of a sheet or a slide.
    pub hidden: bool,
}

impl Style {
    fn read(element: Element, parent: Self) -> Self {
        let mut style = parent;
        style.heading = heading_by_name(&element.string("name")).or(parent.heading);
        for properties in element.children().filter(|child| !child.is_text()) {
            style.digest.add_unless_empty(properties.attributes_digest());
            style.digest.add_unless_empty(properties.markup_digest());
            style.hidden |=
                properties.string("display") == "false" || properties.string("visibility") == "hidden";
        }
        if let Some(text) = element.child("text-properties") {
            let is_bold = |weight: &str| weight == "bold" || weight.parse().is_ok_and(|it: u32| it >= 600);
            style.bold = text.attribute("font-weight").map(|it| is_bold(&it)).or(parent.bold);
            style.italic = text.attribute("font-style").map(|it| it != "normal").or(parent.italic);
            style.text_digest.add_unless_empty(text.attributes_digest());
        }
        if let Some(number_format) = element.attribute("data-style-name") {
            style.digest.add(number_format);
        }
        style
    }

    /// The look of text in this style, inside text that looks like `outer`.
    pub fn look(self, outer: Look) -> Look {
        let mut rest = outer.rest;
        rest.add_unless_empty(self.text_digest);
        Look { bold: self.bold.unwrap_or(outer.bold), italic: self.italic.unwrap_or(outer.italic), rest }
    }
}

fn heading_by_name(name: &str) -> Option<usize> {
    if name == "Title" {
        return Some(1);
    }
    name.strip_prefix("Heading_20_")?.parse().ok()
}

/// How one level of a list is numbered.
pub(super) struct NumberedLevel {
    /// Nothing if the level has no label at all.
    counting: Option<Counting>,
    prefix: String,
    suffix: String,
    start: u32,
    /// How many levels the label shows: 2 for `3.1`.
    shown_levels: usize,
}

impl NumberedLevel {
    fn read(element: Element) -> Self {
        let counting = match element.string("num-format").as_str() {
            "" => None,
            "a" => Some(Counting::LowerLetter),
            "A" => Some(Counting::UpperLetter),
            "i" => Some(Counting::LowerRoman),
            "I" => Some(Counting::UpperRoman),
            _ => Some(Counting::Decimal),
        };
        let affix = |name| element.string(name).chars().take(MAX_AFFIX_LETTERS).collect();
        Self {
            counting,
            prefix: affix("num-prefix"),
            suffix: affix("num-suffix"),
            start: element.number("start-value").unwrap_or(1),
            shown_levels: element.number("display-levels").unwrap_or(1),
        }
    }
}

/// A list's style, and how far it has counted.
#[derive(Default)]
pub(super) struct List {
    /// By depth, from 0. The other levels have bullets.
    numbered: HashMap<usize, NumberedLevel>,
    numbers: [Option<u32>; LIST_LEVELS],
}

impl List {
    fn read(element: Element) -> Self {
        let mut list = Self::default();
        for level in element.children() {
            if let ("list-level-style-number" | "outline-level-style", Some(rank @ 1..=LIST_LEVELS)) =
                (level.name(), level.number("level"))
            {
                list.numbered.insert(rank - 1, NumberedLevel::read(level));
            }
        }
        list
    }

    pub fn restart(&mut self) {
        self.numbers = Default::default();
    }

    /// Counts an item, which may have a number of its own, and gives its label.
    pub fn next_label(&mut self, depth: usize, own_number: Option<u32>) -> String {
        self.numbers[depth + 1..].fill(None);
        let Some(level) = self.numbered.get(&depth) else { return "•".into() };
        let counted = self.numbers[depth].map_or(level.start, |last| last.saturating_add(1));
        self.numbers[depth] = own_number.or(Some(counted));
        let mut numbers = Vec::new();
        for outer in (depth + 1).saturating_sub(level.shown_levels)..=depth {
            if let Some(NumberedLevel { counting: Some(counting), start, .. }) = self.numbered.get(&outer) {
                numbers.push(counting.spell(self.numbers[outer].unwrap_or(*start)));
            }
        }
        format!("{}{}{}", level.prefix, numbers.join("."), level.suffix).trim().to_owned()
    }
}

#[derive(Default)]
pub(super) struct Styles {
    by_name: HashMap<String, Style>,
    lists: HashMap<String, List>,
    /// The numbering of headings, if the text has one.
    pub outline: Option<List>,
}

impl Styles {
    /// Takes in the styles of `styles.xml` or `content.xml`. They replace others of the same name.
    pub fn add(&mut self, root: Element) {
        let groups = root.children().filter(|child| child.name().ends_with("styles"));
        for element in groups.flat_map(Element::children) {
            match element.name() {
                "style" => {
                    // Writers list a parent before its children.
                    let parent = self.named(element, "parent-style-name");
                    self.by_name.insert(element.string("name"), Style::read(element, parent));
                }
                "list-style" => drop(self.lists.insert(element.string("name"), List::read(element))),
                "outline-style" => self.outline = Some(List::read(element)),
                _ => {}
            }
        }
    }

    fn named(&self, element: Element, attribute: &str) -> Style {
        let Some(name) = element.attribute(attribute) else { return Style::default() };
        let undefined = || Style { heading: heading_by_name(&name), ..Style::default() };
        self.by_name.get(&*name).copied().unwrap_or_else(undefined)
    }

    pub fn of(&self, element: Element) -> Style {
        self.named(element, "style-name")
    }

    pub fn list(&mut self, name: &str) -> Option<&mut List> {
        self.lists.get_mut(name)
    }
}
