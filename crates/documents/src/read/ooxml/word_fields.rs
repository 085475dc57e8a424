//! Word's fields: an instruction, which is not shown, and then its result.

use crate::read::common::limits::MAX_DEPTH;
use crate::read::common::link_of_field;

#[derive(Default)]
struct Field {
    instruction: String,
    has_result: bool,
    link: Option<String>,
}

/// The fields that have begun and not ended, outermost first.
#[derive(Default)]
pub(super) struct Fields(Vec<Field>);

impl Fields {
    /// Takes the type of a `fldChar`.
    pub fn mark(&mut self, kind: &str) {
        match (kind, self.0.last_mut()) {
            ("separate", Some(field)) => {
                field.has_result = true;
                field.link = link_of_field(&std::mem::take(&mut field.instruction));
            }
            ("end", _) => drop(self.0.pop()),
            ("begin", _) => {
                self.0.truncate(MAX_DEPTH);
                self.0.push(Field::default());
            }
            _ => {}
        }
    }

    pub fn instruct(&mut self, text: &str) {
        if let Some(field) = self.0.last_mut() {
            field.instruction += text;
        }
    }

    /// A field that is never closed must not hide the rest of the document.
    pub fn end_paragraph(&mut self) {
        self.0.retain(|field| field.has_result);
    }

    pub fn is_in_instruction(&self) -> bool {
        self.0.iter().any(|field| !field.has_result)
    }

    pub fn link(&self) -> Option<&str> {
        self.0.iter().rev().find_map(|field| field.link.as_deref())
    }
}
