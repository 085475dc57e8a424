//! Word, Excel and PowerPoint since 2007: ECMA-376, strict and transitional.

mod drawing;
pub(super) mod excel;
pub(super) mod number_formats;
pub(super) mod powerpoint;
pub(super) mod relations;
pub(super) mod word;
mod word_fields;
mod word_numbering;
mod word_prose;
mod word_styles;
