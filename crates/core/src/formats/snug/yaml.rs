//! Parses a manifest's YAML. This is the only file that knows serde_yaml.

use std::fmt;
use std::rc::Rc;

use foldhash::HashMap;
use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::dialect::{ALIAS_TAG, ANCHOR_TAG, NESTING, Piece, Pieces};
use crate::formats::bounded::Budget;
use crate::formats::text::excerpt;
use crate::model::{Error, Job, Result};

const MERGE_KEY: &str = "<<";
/// The most keys in a mapping that takes part in a merge or a dotted alias, which copy or search them.
const TEMPLATE_KEYS: usize = 64;
const KEY_BYTES: usize = 256;
/// What a node takes in memory besides its text.
const NODE_BYTES: usize = 64;
const PIECE_MEMORY: usize = 256 << 20;

type Pair = (Rc<str>, Node);

/// A value with its aliases resolved. They share what they name, and are never expanded.
#[derive(Clone)]
pub(super) enum Node {
    Null,
    Text(Rc<str>),
    List(Rc<[Node]>, usize),
    Map(Rc<[Pair]>, usize),
}

impl Node {
    pub fn text(&self) -> Option<&Rc<str>> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let Self::Map(pairs, _) = self else { return None };
        pairs.iter().take(2 * TEMPLATE_KEYS).find(|(found, _)| **found == *key).map(|(_, value)| value)
    }

    fn depth(&self) -> usize {
        if let Self::List(_, depth) | Self::Map(_, depth) = self { *depth } else { 0 }
    }
}

/// Calls `take` with each top-level key and its value; a long list or mapping comes in several calls.
pub(super) fn for_each_key(
    text: &str,
    budget: &mut Budget,
    job: &Job,
    mut take: impl FnMut(&str, &Node, &mut Budget) -> Result<()>,
) -> Result<()> {
    let (mut pieces, mut builder) = (Pieces::new(text), Builder::default());
    while let Some(piece) = pieces.next_piece()? {
        job.check()?;
        builder.built = 0;
        let root = builder.deserialize(serde_yaml::Deserializer::from_str(&piece.text));
        // What is dropped again costs a share too, which bounds the time.
        budget.spend(std::mem::take(&mut builder.anchored) + builder.built / 4)?;
        if let Node::Map(pairs, _) = root.map_err(|error| placed(&error, &piece))? {
            pairs.iter().try_for_each(|(key, value)| take(key, value, budget))?;
        }
    }
    Ok(())
}

/// The parser's message, with the line of the manifest in place of that of the piece.
fn placed(error: &serde_yaml::Error, piece: &Piece) -> Error {
    let message = error.to_string();
    let cause = [" at line ", " at position "]
        .iter()
        .fold(&*message, |text, place| text.split(place).next().unwrap_or(text));
    let cause: String = cause.rsplit(": ").next().unwrap_or(cause).chars().take(200).collect();
    let line = piece.line_offset + error.location().map_or(1, |location| location.line());
    Error::damaged(format!("line {line}: the YAML is not valid: {cause}"))
}

#[derive(Default)]
struct Builder {
    anchors: HashMap<usize, Node>,
    /// The bytes of nodes made for this piece.
    built: usize,
    /// How many of those an anchor keeps alive.
    anchored: usize,
}

impl Builder {
    fn count<E: de::Error>(&mut self, text_bytes: usize) -> std::result::Result<(), E> {
        self.built += NODE_BYTES + text_bytes;
        if self.built > PIECE_MEMORY { Err(E::custom("it expands too far")) } else { Ok(()) }
    }

    fn merge<E: de::Error>(&mut self, source: &Node, pairs: &mut Vec<Pair>) -> std::result::Result<(), E> {
        let templates =
            if let Node::List(items, _) = source { &**items } else { std::slice::from_ref(source) };
        for template in templates {
            let Node::Map(merged, _) = template else { return Err(E::custom("only mappings can be merged")) };
            self.count(merged.len() * NODE_BYTES)?;
            for pair in merged.iter() {
                if pairs.len().max(merged.len()) > TEMPLATE_KEYS {
                    return Err(E::custom("a merge has too many keys"));
                }
                if pairs.iter().all(|(key, _)| *key != pair.0) {
                    pairs.push(pair.clone());
                }
            }
        }
        Ok(())
    }
}

/// Aliases can nest without end, and dropping such a chain would overflow the stack.
fn depth_above<'a, E: de::Error>(nodes: impl Iterator<Item = &'a Node>) -> std::result::Result<usize, E> {
    let depth = 1 + nodes.map(Node::depth).max().unwrap_or(0);
    if depth > NESTING { Err(E::custom("it is nested too deeply")) } else { Ok(depth) }
}

impl<'de> DeserializeSeed<'de> for &mut Builder {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> std::result::Result<Node, D::Error> {
        self.count(0)?;
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_as_text {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> std::result::Result<Node, E> {
            self.visit_str(&value.to_string())
        }
    )*};
}

impl<'de> Visitor<'de> for &mut Builder {
    type Value = Node;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value")
    }

    visit_as_text!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Node, E> {
        self.built += text.len();
        Ok(Node::Text(text.into()))
    }

    fn visit_unit<E: de::Error>(self) -> std::result::Result<Node, E> {
        Ok(Node::Null)
    }

    fn visit_none<E: de::Error>(self) -> std::result::Result<Node, E> {
        Ok(Node::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> std::result::Result<Node, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(&mut *self)? {
            items.push(item);
        }
        let depth = depth_above(items.iter())?;
        Ok(Node::List(items.into(), depth))
    }

    /// A mapping's own keys win over merged ones, and an earlier merge over a later.
    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> std::result::Result<Node, A::Error> {
        let (mut pairs, mut merges) = (Vec::new(), Vec::new());
        while let Some(key) = access.next_key_seed(&mut *self)? {
            match (key, access.next_value_seed(&mut *self)?) {
                (Node::Text(key), value) if &*key == MERGE_KEY => merges.push(value),
                (Node::Text(key), value) if key.len() <= KEY_BYTES => pairs.push((key, value)),
                _ => return Err(de::Error::custom("a key is too long, or not text")),
            }
        }
        merges.iter().try_for_each(|source| self.merge(source, &mut pairs))?;
        let depth = depth_above(pairs.iter().map(|(_, value)| value))?;
        Ok(Node::Map(pairs.into(), depth))
    }

    /// serde_yaml presents a tagged value as an enum.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> std::result::Result<Node, A::Error> {
        let (tag, content): (String, _) = access.variant()?;
        let before = self.built;
        let node = content.newtype_variant_seed(&mut *self)?;
        let id = |kind: char| tag.strip_prefix(kind)?.parse::<usize>().ok();
        if let Some(id) = id(ANCHOR_TAG) {
            self.anchored += self.built - before;
            self.anchors.insert(id, node.clone());
        }
        let Some(id) = id(ALIAS_TAG) else { return Ok(node) };
        let named =
            self.anchors.get(&id).ok_or_else(|| de::Error::custom("an alias is inside its own anchor"))?;
        let fields = node.text().into_iter().flat_map(|fields| fields.split_terminator('.'));
        let found = fields.into_iter().try_fold(named, |node, field| {
            node.get(field).ok_or_else(|| de::Error::custom(format!("the anchor has no {}", excerpt(field))))
        });
        found.cloned()
    }
}
