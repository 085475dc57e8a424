//! A Word file: its body, then its notes, comments, headers and footers.

use std::collections::{HashMap, HashSet};

use super::relations::{Relations, objects_digest};
use super::word_numbering::Numbering;
use super::word_prose::{Prose, Shared};
use super::word_styles::Styles;
use crate::error::Result;
use crate::model::{Block, Content, Document, Role};
use crate::read::common::{Element, mark_as};

pub(crate) fn read(document: Element, relations: &Relations) -> Result<Document> {
    let mut shared = Shared::default();
    shared.tally.objects = objects_digest(relations.package);
    shared.tally.formatting = relations.package.digest_of_parts(|name| name.contains("/theme/"));
    shared.tally.formatting.add(document.child("background").map(Element::attributes_digest));
    if let Some(xml) = relations.xml("styles")? {
        shared.styles = Styles::read(xml.root());
        shared.tally.formatting.add(xml.root().markup_digest());
    }
    if let Some(xml) = relations.xml("numbering")? {
        shared.numbering = Numbering::read(xml.root());
        shared.tally.formatting.add(xml.root().markup_digest());
    }

    shared.tally.details.add(["ins", "del", "moveTo"].map(|mark| document.find_all(mark).count()));
    let mut blocks = Prose::new(&mut shared, relations).blocks(document)?;
    add_notes(relations, &mut shared, &mut blocks)?;
    add_comments(relations, &mut shared, &mut blocks)?;
    add_margins(document, Role::Header, relations, &mut shared, &mut blocks)?;
    add_margins(document, Role::Footer, relations, &mut shared, &mut blocks)?;
    Ok(shared.tally.into_document(Content::Text(blocks)))
}

/// Only notes that the text refers to count: a deleted one may linger in its part.
fn add_notes(relations: &Relations, shared: &mut Shared, blocks: &mut Vec<Block>) -> Result<()> {
    let references = std::mem::take(&mut shared.notes);
    if references.is_empty() {
        return Ok(());
    }
    let mut footnotes = notes_by_id("footnotes", relations, shared)?;
    let mut endnotes = notes_by_id("endnotes", relations, shared)?;
    for (index, reference) in references.iter().enumerate() {
        let notes = if reference.is_endnote { &mut endnotes } else { &mut footnotes };
        if let Some(mut note) = notes.remove(&reference.id) {
            mark_as(&mut note, Role::Footnote, &(index + 1).to_string());
            blocks.append(&mut note);
        }
    }
    Ok(())
}

fn notes_by_id(
    kind: &str,
    relations: &Relations,
    shared: &mut Shared,
) -> Result<HashMap<String, Vec<Block>>> {
    let mut notes = HashMap::new();
    let Some(part) = relations.part(kind) else { return Ok(notes) };
    let xml = relations.package.xml(part)?;
    let own_relations = Relations::of(relations.package, part)?;
    for note in xml.root().children().filter(|child| !child.is_text()) {
        notes.insert(note.string("id"), Prose::new(shared, &own_relations).blocks(note)?);
    }
    Ok(notes)
}

fn add_comments(relations: &Relations, shared: &mut Shared, blocks: &mut Vec<Block>) -> Result<()> {
    let Some(part) = relations.part("comments") else { return Ok(()) };
    let xml = relations.package.xml(part)?;
    let own_relations = Relations::of(relations.package, part)?;
    for comment in xml.root().children_named("comment") {
        let mut own = Prose::new(shared, &own_relations).blocks(comment)?;
        mark_as(&mut own, Role::Comment, &comment.string("author"));
        blocks.append(&mut own);
    }
    Ok(())
}

/// Adds the headers or the footers. One that several sections repeat is given once.
fn add_margins(
    document: Element,
    role: Role,
    relations: &Relations,
    shared: &mut Shared,
    blocks: &mut Vec<Block>,
) -> Result<()> {
    let name = if role == Role::Header { "headerReference" } else { "footerReference" };
    let mut parts = HashSet::new();
    let mut contents = HashSet::new();
    for part in document.find_all(name).filter_map(|reference| relations.target(reference, "id")) {
        if !parts.insert(part) {
            continue;
        }
        let Some(xml) = relations.package.optional_xml(part)? else { continue };
        let mut own = Prose::new(shared, &Relations::of(relations.package, part)?).blocks(xml.root())?;
        mark_as(&mut own, role, "");
        if contents.insert(own.clone()) {
            blocks.append(&mut own);
        }
    }
    Ok(())
}
