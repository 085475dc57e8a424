//! XML as a flat tree over its source.
//!
//! Names are matched without their prefix, so strict and transitional OOXML read alike. Entities that a
//! document declares are never expanded.

use std::borrow::Cow;
use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::events::attributes::{Attribute, Attributes};
use quick_xml::events::{BytesStart, Event};

use super::digest::Digest;
use super::limits::{MAX_DEPTH, MAX_NODES, too_deep};
use crate::error::{Error, Result};

/// A parsed part.
pub(crate) struct Xml {
    source: String,
    /// In document order. The first is the root.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, PartialEq)]
enum NodeKind {
    Element,
    Text,
    CData,
}

/// Offsets in the source. An element's name is `start..name_end`, and its attributes run on to `end`.
struct Node {
    kind: NodeKind,
    start: u32,
    name_end: u32,
    end: u32,
    /// The index of the first node that is not inside this one.
    after: u32,
}

impl Xml {
    /// `source` is no longer than the limit on unpacked bytes allows, so its offsets fit 32 bits.
    pub fn parse(source: String, part: &str) -> Result<Self> {
        let damaged = || Error::Damaged(format!("{} is not well-formed XML", part.escape_debug()));
        let mut reader = Reader::from_str(&source);
        let mut nodes: Vec<Node> = Vec::new();
        let mut open = Vec::new();
        loop {
            let index = nodes.len();
            match reader.read_event().map_err(|_| damaged())? {
                Event::Start(tag) => {
                    nodes.push(element_node(&source, &tag, index));
                    open.push(index);
                }
                Event::Empty(tag) => nodes.push(element_node(&source, &tag, index)),
                Event::End(_) => nodes[open.pop().ok_or_else(damaged)?].after = index as u32,
                Event::Text(text) if !open.is_empty() => {
                    push_text(&mut nodes, offset(&source, &text), text.len())
                }
                Event::GeneralRef(name) if !open.is_empty() => {
                    push_text(&mut nodes, offset(&source, &name).saturating_sub(1), name.len() + "&;".len());
                }
                Event::CData(text) if !open.is_empty() => {
                    nodes.push(text_node(NodeKind::CData, offset(&source, &text), text.len(), index));
                }
                Event::Eof => return Err(damaged()),
                _ => {}
            }
            if open.len() > MAX_DEPTH {
                return Err(too_deep());
            }
            if nodes.len() > MAX_NODES {
                return Err(Error::TooLarge(format!("a part has more than {MAX_NODES} elements")));
            }
            if open.is_empty() && !nodes.is_empty() {
                return Ok(Self { source, nodes });
            }
        }
    }

    pub fn root(&self) -> Element<'_> {
        Element { xml: self, index: 0 }
    }
}

/// Where `piece`, which the parser borrowed from `source`, starts in it.
fn offset(source: &str, piece: &str) -> u32 {
    piece.as_ptr().addr().wrapping_sub(source.as_ptr().addr()) as u32
}

fn element_node(source: &str, tag: &BytesStart, index: usize) -> Node {
    let name = tag.local_name().into_inner();
    let start = offset(source, name);
    let name_end = start.saturating_add(name.len() as u32);
    let end = name_end.saturating_add(tag.attributes_raw().len() as u32);
    Node { kind: NodeKind::Element, start, name_end, end, after: index as u32 + 1 }
}

fn text_node(kind: NodeKind, start: u32, length: usize, index: usize) -> Node {
    Node { kind, start, name_end: start, end: start.saturating_add(length as u32), after: index as u32 + 1 }
}

/// The parser cuts text at each `&amp;`. The pieces are joined again.
fn push_text(nodes: &mut Vec<Node>, start: u32, length: usize) {
    let node = text_node(NodeKind::Text, start, length, nodes.len());
    match nodes.last_mut() {
        Some(last) if last.kind == NodeKind::Text && last.end == start => last.end = node.end,
        _ => nodes.push(node),
    }
}

/// An element, or a text, whose name is empty.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    xml: &'a Xml,
    index: usize,
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.xml.nodes[self.index]
    }

    fn source(self, start: u32, end: u32) -> &'a str {
        self.xml.source.get(start as usize..end as usize).unwrap_or_default()
    }

    pub fn name(self) -> &'a str {
        self.source(self.node().start, self.node().name_end)
    }

    pub fn is_text(self) -> bool {
        self.node().kind != NodeKind::Element
    }

    /// The elements and texts directly inside.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut next = self.index + 1;
        let end = self.node().after as usize;
        std::iter::from_fn(move || {
            let child = (next < end).then_some(Self { xml: self.xml, index: next })?;
            next = child.node().after as usize;
            Some(child)
        })
    }

    pub fn children_named(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.children_named(name).next()
    }

    /// The first element at the end of a path of names.
    pub fn at(self, path: &[&str]) -> Option<Self> {
        path.iter().try_fold(self, |element, name| element.child(name))
    }

    fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.node().after as usize).map(move |index| Self { xml: self.xml, index })
    }

    /// The elements of this name at any depth, but not those inside one another.
    pub fn find_all(self, name: &str) -> impl Iterator<Item = Self> {
        let mut covered = 0;
        self.descendants().filter(move |element| {
            let is_found = element.index >= covered && element.name() == name;
            if is_found {
                covered = element.node().after as usize;
            }
            is_found
        })
    }

    pub fn find(self, name: &str) -> Option<Self> {
        self.find_all(name).next()
    }

    /// All the text inside.
    pub fn text(self) -> Cow<'a, str> {
        let raw = self.source(self.node().start, self.node().end);
        match self.node().kind {
            NodeKind::Text => unescape(raw),
            NodeKind::CData => raw.into(),
            NodeKind::Element => {
                let mut text = Cow::Borrowed("");
                for piece in self.descendants().filter(|node| node.is_text()) {
                    text += piece.text();
                }
                text
            }
        }
    }

    fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let raw = if self.is_text() { "" } else { self.source(self.node().name_end, self.node().end) };
        let mut attributes = Attributes::new(raw, 0);
        attributes.with_checks(false);
        attributes.map_while(|attribute| attribute.ok())
    }

    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        self.attributes().find(|attribute| attribute.key.local_name().into_inner() == name).map(value)
    }

    /// An attribute that has a prefix: `r:id` where there is also an `id`.
    pub fn prefixed_attribute(self, name: &str) -> Option<Cow<'a, str>> {
        let has_name = |key: &str| key.split_once(':').is_some_and(|(_, local)| local == name);
        self.attributes().find(|attribute| has_name(attribute.key.0)).map(value)
    }

    /// An attribute, or nothing if it is missing.
    pub fn string(self, name: &str) -> String {
        self.attribute(name).unwrap_or_default().into_owned()
    }

    pub fn number<T: FromStr>(self, name: &str) -> Option<T> {
        self.attribute(name)?.trim().parse().ok()
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        Some(matches!(&*self.attribute(name)?, "1" | "true" | "on"))
    }

    /// A digest of the attributes, without those that change whenever a file is saved.
    pub fn attributes_digest(self) -> Digest {
        let mut digest = Digest::default();
        for attribute in self.attributes() {
            let name = attribute.key.local_name().into_inner();
            if !attribute.key.0.starts_with("xmlns") && !is_bookkeeping(name) {
                digest.add((name, &attribute.value));
            }
        }
        digest
    }

    /// A digest of the elements inside and their attributes, without text or bookkeeping.
    pub fn markup_digest(self) -> Digest {
        let mut digest = Digest::default();
        for child in self.children() {
            if !child.is_text() && !is_bookkeeping(child.name()) {
                digest.add((child.name(), child.attributes_digest(), child.markup_digest()));
            }
        }
        digest
    }
}

/// Revision marks, proofing state and serial numbers, as elements or as attributes.
fn is_bookkeeping(name: &str) -> bool {
    const NAMES: [&str; 18] = [
        "lang",
        "altLang",
        "noProof",
        "dirty",
        "err",
        "smtClean",
        "hint",
        "latentStyles",
        "extLst",
        "id",
        "embed",
        "uid",
        "paraId",
        "textId",
        "spans",
        "dyDescent",
        "ins",
        "del",
    ];
    NAMES.contains(&name) || name.contains("rsid") || name.ends_with("PrChange")
}

fn value(attribute: Attribute<'_>) -> Cow<'_, str> {
    match attribute.value {
        Cow::Borrowed(raw) => unescape(raw),
        Cow::Owned(raw) => unescape(&raw).into_owned().into(),
    }
}

fn unescape(raw: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(raw).unwrap_or(raw.into())
}
