//! The bullets and numbers of Word's lists, which a file leaves to be counted.

use std::collections::HashMap;

use crate::read::common::{Counting, Element};

pub(super) const LIST_LEVELS: usize = 9;
/// Word's own limit.
const MAX_PATTERN_LETTERS: usize = 255;

#[derive(Clone, Default)]
struct Level {
    /// The label, with `%1` for the number of the first level. A bullet has no number.
    pattern: String,
    counting: Counting,
    start: u32,
}

type Levels = HashMap<usize, Level>;

/// A list as paragraphs name it. Lists with one definition count on from each other.
struct List {
    definition: u32,
    own_levels: Levels,
    /// The numbers that levels start again from, until the list's first item has used them.
    restarts: HashMap<usize, u32>,
}

#[derive(Default)]
pub(super) struct Numbering {
    definitions: HashMap<u32, Levels>,
    lists: HashMap<u32, List>,
    /// The number of the next item at each level, by definition.
    next_numbers: HashMap<u32, [Option<u32>; LIST_LEVELS]>,
}

impl Numbering {
    pub fn read(root: Element) -> Self {
        let mut numbering = Self::default();
        let mut definitions_by_style = HashMap::new();
        let mut borrowed_styles = HashMap::new();
        for definition in root.children_named("abstractNum") {
            let Some(id) = definition.number("abstractNumId") else { continue };
            numbering.definitions.insert(id, levels(definition));
            definitions_by_style.extend(definition.child("styleLink").map(|link| (link.string("val"), id)));
            borrowed_styles.extend(definition.child("numStyleLink").map(|link| (id, link.string("val"))));
        }
        let lent = |style: &String| definitions_by_style.get(style).copied();
        let lenders: HashMap<u32, u32> =
            borrowed_styles.iter().filter_map(|(id, style)| Some((*id, lent(style)?))).collect();
        for list in root.children_named("num") {
            let Some(id) = list.number("numId") else { continue };
            let Some(definition) = list.child("abstractNumId").and_then(|it| it.number("val")) else {
                continue;
            };
            let definition = lenders.get(&definition).copied().unwrap_or(definition);
            let restarts = list.children_named("lvlOverride").filter_map(restart).collect();
            numbering.lists.insert(id, List { definition, own_levels: levels(list), restarts });
        }
        numbering
    }

    /// Counts an item and gives its label, or nothing if there is no such list.
    pub fn next_label(&mut self, list: u32, depth: usize) -> Option<String> {
        let list = self.lists.get_mut(&list)?;
        let definition = self.definitions.get(&list.definition)?;
        let level_at = |depth: usize| list.own_levels.get(&depth).or(definition.get(&depth));
        let level = level_at(depth)?;
        let next = self.next_numbers.entry(list.definition).or_default();
        let number = list.restarts.remove(&depth).or(next[depth]).unwrap_or(level.start);
        next[depth] = Some(number.saturating_add(1));
        next[depth + 1..].fill(None);

        let mut label = level.pattern.clone();
        for (outer, next) in next.iter().enumerate().take(depth + 1) {
            let Some(level) = level_at(outer) else { continue };
            let number = next.map_or(level.start, |next| next - 1);
            label = label.replace(&format!("%{}", outer + 1), &level.counting.spell(number));
        }
        Some(label)
    }
}

fn restart(change: Element) -> Option<(usize, u32)> {
    Some((change.number("ilvl")?, change.child("startOverride")?.number("val")?))
}

fn levels(parent: Element) -> Levels {
    parent.find_all("lvl").filter_map(|element| Some((element.number("ilvl")?, level(element)))).collect()
}

fn level(element: Element) -> Level {
    let value = |name| element.find(name).map(|child| child.string("val")).unwrap_or_default();
    let format = value("numFmt");
    let counting = match format.as_str() {
        "lowerLetter" => Counting::LowerLetter,
        "upperLetter" => Counting::UpperLetter,
        "lowerRoman" => Counting::LowerRoman,
        "upperRoman" => Counting::UpperRoman,
        _ => Counting::Decimal,
    };
    let pattern = match format.as_str() {
        // A bullet's own sign is a letter of a symbol font.
        "bullet" => "•".into(),
        "none" => String::new(),
        _ => value("lvlText").trim().chars().take(MAX_PATTERN_LETTERS).collect(),
    };
    Level { pattern, counting, start: value("start").parse().unwrap_or(0) }
}
