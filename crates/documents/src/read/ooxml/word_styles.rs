//! What Word's styles say about headings, lists and emphasis.

use std::collections::HashMap;

use crate::read::common::Element;

/// More than anyone builds, and an end to styles that are based on each other.
const MAX_ANCESTORS: usize = 16;
/// The outline level of what is not a heading.
const BODY_LEVEL: u8 = 9;

/// The properties that a style, a paragraph or a run sets.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub bold: Option<bool>,
    pub italic: Option<bool>,
    outline_level: Option<u8>,
    pub list: Option<u32>,
    pub list_level: Option<usize>,
}

impl Style {
    /// Reads a `pPr` or an `rPr`, without the style that it names.
    fn of(properties: Element) -> Self {
        let mut style = Self::default();
        for property in properties.children() {
            match property.name() {
                "b" => style.bold = Some(property.flag("val").unwrap_or(true)),
                "i" => style.italic = Some(property.flag("val").unwrap_or(true)),
                "outlineLvl" => style.outline_level = property.number("val"),
                "numPr" => {
                    style.list = property.child("numId").and_then(|id| id.number("val"));
                    style.list_level = property.child("ilvl").and_then(|level| level.number("val"));
                }
                _ => {}
            }
        }
        style
    }

    /// These properties, and those of `base` where these say nothing.
    pub fn over(self, base: Self) -> Self {
        Self {
            bold: self.bold.or(base.bold),
            italic: self.italic.or(base.italic),
            outline_level: self.outline_level.or(base.outline_level),
            list: self.list.or(base.list),
            list_level: self.list_level.or(base.list_level),
        }
    }

    /// The rank of a heading, from 1.
    pub fn heading(self) -> Option<usize> {
        self.outline_level.filter(|level| *level < BODY_LEVEL).map(|level| usize::from(level) + 1)
    }
}

/// A document's styles by id, each with what it inherits.
#[derive(Default)]
pub(super) struct Styles(HashMap<String, Style>);

impl Styles {
    pub fn read(root: Element) -> Self {
        let mut own = HashMap::new();
        let mut parents = HashMap::new();
        for element in root.children_named("style") {
            let properties = |name| element.child(name).map(Style::of).unwrap_or_default();
            let mut style = properties("pPr").over(properties("rPr"));
            let name = element.child("name").map(|name| name.string("val")).unwrap_or_default();
            style.outline_level = outline_level_by_name(&name).or(style.outline_level);
            own.insert(element.string("styleId"), style);
            if let Some(parent) = element.child("basedOn") {
                parents.insert(element.string("styleId"), parent.string("val"));
            }
        }
        let mut styles = HashMap::new();
        for id in own.keys() {
            let lineage = std::iter::successors(Some(id), |id| parents.get(*id)).take(MAX_ANCESTORS);
            let style =
                lineage.filter_map(|id| own.get(id)).fold(Style::default(), |it, base| it.over(*base));
            styles.insert(id.clone(), style);
        }
        Self(styles)
    }

    /// Reads a `pPr` or an `rPr` over the style that it names.
    pub fn resolve(&self, properties: Element) -> Style {
        let own = Style::of(properties);
        let Some(named) = properties.child("pStyle").or_else(|| properties.child("rStyle")) else {
            return own;
        };
        let id = named.attribute("val").unwrap_or_default();
        let undefined = || Style { outline_level: outline_level_by_name(&id), ..Style::default() };
        own.over(self.0.get(&*id).copied().unwrap_or_else(undefined))
    }
}

/// Built-in styles keep their English names in every language.
fn outline_level_by_name(name: &str) -> Option<u8> {
    let name = name.to_ascii_lowercase();
    if name == "title" {
        return Some(0);
    }
    name.strip_prefix("heading")?.trim().parse::<u8>().ok()?.checked_sub(1)
}
