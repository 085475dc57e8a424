//! A presentation: its slides in the order of the show.

use std::collections::HashMap;

use super::drawing::Shapes;
use super::relations::{Relations, objects_digest};
use crate::error::{Error, Result};
use crate::model::{Block, Content, Document, Role, Slide};
use crate::read::common::{Element, Line, Look, Tally, mark_as};

pub(crate) fn read(presentation: Element, relations: &Relations) -> Result<Document> {
    let package = relations.package;
    let mut tally = Tally::default();
    tally.objects = objects_digest(package);
    let is_design =
        |name: &str| ["/theme/", "/slidemasters/", "/slidelayouts/"].iter().any(|it| name.contains(it));
    tally.formatting = package.digest_of_parts(|name| is_design(name) && !name.ends_with(".rels"));
    tally.formatting.add(presentation.child("sldSz").map(Element::attributes_digest));

    let authors = authors(relations)?;
    let mut slides = Vec::new();
    for listed in presentation.child("sldIdLst").into_iter().flat_map(|list| list.children_named("sldId")) {
        let part =
            relations.target(listed, "id").ok_or_else(|| Error::Damaged("a slide is missing".into()))?;
        tally.spend(size_of::<Slide>())?;
        slides.push(slide(part, &Relations::of(package, part)?, &authors, &mut tally)?);
    }
    Ok(tally.into_document(Content::Slides(slides)))
}

fn slide(part: &str, relations: &Relations, authors: &Authors, tally: &mut Tally) -> Result<Slide> {
    let xml = relations.package.xml(part)?;
    tally.formatting.add((xml.root().markup_digest(), relations.part("slideLayout")));
    let mut slide = Slide { hidden: xml.root().flag("show") == Some(false), ..Slide::default() };
    let mut shapes = Shapes::new(relations, tally);
    shapes.has_bullets = true;
    shapes.read(xml.root(), &mut slide.blocks)?;
    slide.title = shapes.title;

    if let Some(comments) = relations.xml("comments")? {
        for comment in comments.root().children_named("cm") {
            for remark in std::iter::once(comment).chain(comment.find_all("reply")) {
                slide.blocks.append(&mut read_comment(remark, relations, authors, tally)?);
            }
        }
    }
    if let Some(part) = relations.part("notesSlide") {
        let notes = relations.package.xml(part)?;
        Shapes::new(&Relations::of(relations.package, part)?, tally).read(notes.root(), &mut slide.notes)?;
    }
    Ok(slide)
}

/// Names by id.
type Authors = HashMap<String, String>;

fn authors(relations: &Relations) -> Result<Authors> {
    let mut authors = Authors::new();
    for kind in ["commentAuthors", "authors"] {
        if let Some(xml) = relations.xml(kind)? {
            authors.extend(xml.root().children().map(|author| (author.string("id"), author.string("name"))));
        }
    }
    Ok(authors)
}

/// Comments were plain text until 2021, and have paragraphs since.
fn read_comment(
    comment: Element,
    relations: &Relations,
    authors: &Authors,
    tally: &mut Tally,
) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    if let Some(text) = comment.child("text") {
        let mut line = Line::default();
        line.push(&text.text(), Look::default(), None, tally)?;
        line.finish(Default::default(), &mut blocks, tally)?;
    }
    if let Some(body) = comment.child("txBody") {
        Shapes::new(relations, tally).paragraphs(body, false, &mut blocks)?;
    }
    let author = authors.get(&comment.string("authorId")).map_or("", String::as_str);
    tally.spend(author.len())?;
    mark_as(&mut blocks, Role::Comment, author);
    Ok(blocks)
}
