//! What people add to a page: comments, and the values of a form.

use hayro_syntax::object::{self, Array, Dict, Name, Object};

use crate::error::Result;
use crate::model::{Block, Paragraph, Role};
use crate::read::common::{Digest, Line, Look, Tally};

const MAX_PARENTS: usize = 16;

pub(super) fn add_annotations(
    page: &Dict,
    blocks: &mut Vec<Block>,
    drawing: &mut Digest,
    tally: &mut Tally,
) -> Result<()> {
    let Some(annotations) = page.get::<Array>("Annots") else { return Ok(()) };
    for annotation in annotations.iter::<Object>().filter_map(Object::into_dict) {
        let kind = annotation.get::<Name>("Subtype").map(|name| name.as_str().to_owned()).unwrap_or_default();
        let (role, label, text) = match kind.as_str() {
            "Popup" => continue,
            "Link" => {
                tally.details.add(annotation.get::<Dict>("A").and_then(|action| string(&action, "URI")));
                continue;
            }
            "Widget" => (Role::Body, None, field_text(&annotation)),
            _ => {
                let text = string(&annotation, "Contents").filter(|text| !text.is_empty());
                let corners = annotation.get::<[f32; 4]>("Rect").map(|corners| corners.map(f32::to_bits));
                drawing.add((&kind, corners));
                // A highlight or a signature drawn by hand has no text.
                if text.is_none() {
                    tally.objects.add_in_any_order(&kind);
                }
                (Role::Comment, string(&annotation, "T"), text)
            }
        };
        let mut line = Line::default();
        line.push(&text.unwrap_or_default(), Look::default(), None, tally)?;
        line.finish(Paragraph::new(role, 0, label.unwrap_or_default()), blocks, tally)?;
    }
    Ok(())
}

/// `name: value`, if the field is filled in. Both may belong to a parent.
fn field_text(widget: &Dict) -> Option<String> {
    if widget.get::<Name>("AS").is_some_and(|state| state.as_str() == "Off") {
        return None;
    }
    let lineage =
        || std::iter::successors(Some(widget.clone()), |it| it.get::<Dict>("Parent")).take(MAX_PARENTS);
    let value = match lineage().find_map(|field| field.get::<Object>("V"))? {
        Object::String(text) => decode_string(text.as_bytes()),
        Object::Name(state) => state.as_str().to_owned(),
        Object::Array(choices) => choices
            .iter::<object::String>()
            .map(|it| decode_string(it.as_bytes()))
            .collect::<Vec<_>>()
            .join(", "),
        Object::Dict(_) => "signed".into(),
        _ => return None,
    };
    let name = lineage().find_map(|field| string(&field, "TU").or_else(|| string(&field, "T")));
    (!value.is_empty()).then(|| format!("{}: {value}", name.as_deref().unwrap_or("Field")))
}

pub(super) fn string(dictionary: &Dict, key: &str) -> Option<String> {
    Some(decode_string(dictionary.get::<object::String>(key)?.as_bytes()))
}

/// Text outside a page's content is Unicode with a byte-order mark, or in PDFDocEncoding.
fn decode_string(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{fffd}€";
    let letter = |byte: &u8| match byte {
        0x80..=0xa0 => FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or_default(),
        _ => char::from(*byte),
    };
    let text: String = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode_with_bom_removal(bytes).0.into_owned(),
        None => bytes.iter().map(letter).collect(),
    };
    text.replace("\r\n", "\n").replace('\r', "\n")
}
