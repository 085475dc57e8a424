//! An OpenDocument file, whose body says which kind it is.

use std::collections::HashSet;

use super::prose::Prose;
use super::sheets;
use crate::error::{Error, Result};
use crate::model::{Block, Content, Document, Role, Slide};
use crate::read::common::{Element, Package, mark_as, plain_text};

const MANIFEST: &str = "META-INF/manifest.xml";

pub(crate) fn is_open_document(package: &Package) -> bool {
    package.has("content.xml") || package.has("encrypted-package")
}

pub(crate) fn read(package: &Package) -> Result<Document> {
    if package.optional_xml(MANIFEST)?.is_some_and(|xml| xml.root().find("encryption-data").is_some()) {
        return Err(Error::Password);
    }
    let mut prose = Prose::new(package);
    prose.tally.objects = package.digest_of_parts(is_object);
    let content = package.xml("content.xml")?;
    let body = content.root().child("body").and_then(|body| body.children().find(|child| !child.is_text()));
    let body = body.ok_or_else(|| Error::Damaged("it has no body".into()))?;

    let mut margins = Vec::new();
    if let Some(styles) = package.optional_xml("styles.xml")? {
        prose.styles.add(styles.root());
        prose.tally.formatting.add(styles.root().markup_digest());
        if body.name() == "text" {
            margins = read_margins(styles.root(), &mut prose)?;
        }
    }
    prose.styles.add(content.root());
    prose.tally.details.add(body.find_all("changed-region").count());
    for name in ["named-expressions", "content-validations"] {
        prose.tally.details.add(body.child(name).map(Element::markup_digest));
    }
    let content = match body.name() {
        "text" => {
            let mut blocks = prose.blocks(body)?;
            for part in [&mut prose.notes, &mut prose.comments, &mut margins] {
                blocks.append(part);
            }
            Content::Text(blocks)
        }
        "spreadsheet" => {
            let sheets = body.children_named("table").map(|table| sheets::read(table, &mut prose));
            Content::Sheets(sheets.collect::<Result<_>>()?)
        }
        "presentation" | "drawing" => {
            let slides = body.children_named("page").map(|page| read_slide(page, &mut prose));
            Content::Slides(slides.collect::<Result<_>>()?)
        }
        _ => return Err(Error::Unsupported("another kind of OpenDocument file".into())),
    };
    Ok(prose.tally.into_document(content))
}

/// Charts, formulas, embedded files, macros, sound and film.
fn is_object(part: &str) -> bool {
    let is_embedded = part.starts_with("object ") && (part.ends_with("/content.xml") || !part.contains('/'));
    is_embedded || ["basic/", "scripts/", "media/"].iter().any(|folder| part.starts_with(folder))
}

/// The headers, then the footers. One that several page styles repeat is given once.
fn read_margins(styles: Element, prose: &mut Prose) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    let mut contents = HashSet::new();
    for (name, role) in [("header", Role::Header), ("footer", Role::Footer)] {
        for margin in styles.find_all("master-page").flat_map(Element::children) {
            if !margin.name().starts_with(name) || margin.flag("display") == Some(false) {
                continue;
            }
            let mut own = prose.blocks(margin)?;
            mark_as(&mut own, role, "");
            if contents.insert(own.clone()) {
                blocks.append(&mut own);
            }
        }
    }
    Ok(blocks)
}

fn read_slide(page: Element, prose: &mut Prose) -> Result<Slide> {
    let mut slide = Slide { hidden: prose.styles.of(page).hidden, ..Slide::default() };
    prose.tally.spend(size_of::<Slide>())?;
    prose.tally.formatting.add(page.attribute("master-page-name"));
    prose.add_style(page);
    let is_content = |shape: &Element| shape.string("class") != "page-number";
    for shape in page.children().filter(is_content) {
        if shape.name() == "notes" {
            shape.children().filter(is_content).try_for_each(|note| prose.add(note, &mut slide.notes))?;
        } else if shape.string("class") == "title" && slide.title.is_empty() {
            let mut title = Vec::new();
            prose.add(shape, &mut title)?;
            slide.title = plain_text(&title, " ").replace('\n', " ");
        } else {
            prose.add(shape, &mut slide.blocks)?;
        }
    }
    slide.blocks.append(&mut prose.comments);
    Ok(slide)
}
