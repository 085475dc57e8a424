//! Reads texts, spreadsheets, presentations and PDF files into one small model.
//!
//! Bytes go in and a [`Document`] comes out. Nothing in a document is run or fetched.

mod error;
mod format;
mod model;

pub use error::{Error, Result};
pub use format::Format;
pub use model::{
    Block, Cell, Content, Document, Page, Paragraph, Picture, PictureFile, Role, Row, Sheet, Slide, Span,
    Table, TableCell,
};
