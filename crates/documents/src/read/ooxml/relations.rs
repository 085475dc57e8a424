//! How the parts of a package refer to each other. Their names are only a habit.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::model::Picture;
use crate::read::common::{Digest, Element, Package, Xml};

/// The relations of one part.
pub(crate) struct Relations<'a> {
    pub package: &'a Package<'a>,
    list: Vec<Relation>,
    index_by_id: HashMap<String, usize>,
}

struct Relation {
    /// The last word of its type, which strict and transitional files share.
    kind: String,
    /// A part's name, or an address outside the package.
    target: String,
}

/// Longer names and addresses than Office writes.
const MAX_TARGET_BYTES: usize = 8 << 10;

impl<'a> Relations<'a> {
    pub fn of(package: &'a Package<'a>, part: &str) -> Result<Self> {
        let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
        let mut relations = Self { package, list: Vec::new(), index_by_id: HashMap::new() };
        let Some(xml) = package.optional_xml(&format!("{folder}/_rels/{name}.rels"))? else {
            return Ok(relations);
        };
        for element in xml.root().children_named("Relationship") {
            let mut target = element.string("Target");
            if element.string("TargetMode") != "External" {
                target = resolve(folder, &target);
            }
            target.truncate(target.floor_char_boundary(MAX_TARGET_BYTES));
            let kind = element.string("Type").rsplit('/').next().unwrap_or_default().to_owned();
            relations.index_by_id.insert(element.string("Id"), relations.list.len());
            relations.list.push(Relation { kind, target });
        }
        Ok(relations)
    }

    /// What an attribute such as `r:id` refers to.
    pub fn target(&self, element: Element, attribute: &str) -> Option<&str> {
        self.target_of_id(&element.prefixed_attribute(attribute)?)
    }

    pub fn target_of_id(&self, id: &str) -> Option<&str> {
        Some(&self.list[*self.index_by_id.get(id)?].target)
    }

    /// The first part of a kind that is in the package.
    pub fn part(&self, kind: &str) -> Option<&str> {
        let relation = self.list.iter().find(|it| it.kind == kind && self.package.has(&it.target))?;
        Some(&relation.target)
    }

    pub fn xml(&self, kind: &str) -> Result<Option<Xml>> {
        self.part(kind).map(|part| self.package.xml(part)).transpose()
    }

    /// The picture of a `blip` or an `imagedata`.
    pub fn picture(&self, element: Element, description: &str) -> Option<Picture> {
        let target = ["embed", "link", "id"].into_iter().find_map(|name| self.target(element, name))?;
        Some(self.package.picture(target, description.to_owned()))
    }
}

fn resolve(folder: &str, target: &str) -> String {
    let folder = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

/// The name of the part that holds the text, the workbook or the presentation.
pub(crate) fn main_part(package: &Package) -> Result<String> {
    if let Some(part) = Relations::of(package, "")?.part("officeDocument") {
        return Ok(part.to_owned());
    }
    let usual = ["word/document.xml", "xl/workbook.xml", "xl/workbook.bin", "ppt/presentation.xml"];
    let found = usual.into_iter().find(|part| package.has(part));
    found.map(str::to_owned).ok_or_else(|| Error::Damaged("its main part is missing".into()))
}

/// A digest of the parts that are not read: charts, embedded files, ink, controls, macros, sound and film.
pub(crate) fn objects_digest(package: &Package) -> Digest {
    const MARKS: [&str; 8] = [
        "/charts/",
        "/embeddings/",
        "/ink/",
        "/activex/",
        "/pivottables/",
        "vbaproject",
        "/media/media",
        "chunk",
    ];
    package.digest_of_parts(|name| !name.ends_with(".rels") && MARKS.iter().any(|mark| name.contains(mark)))
}

/// Of the alternatives that a writer offers for newer and older programs, the first.
pub(super) fn first_alternative(alternatives: Element) -> Option<Element> {
    alternatives.child("Choice").or_else(|| alternatives.child("Fallback"))
}
