//! The text of a PDF. hayro parses the file and its fonts, and the letters are gathered here.

mod annotations;
pub(super) mod document;
mod interpreter;
mod lines;
mod paragraphs;
mod text_state;
