//! Reads texts, spreadsheets, presentations and PDF files into one small model.
//!
//! Bytes go in and a [`Document`] comes out. Nothing in a document is run or fetched.

mod compare;
mod error;
mod format;
mod model;
mod read;
mod text;

pub use compare::{
    CellValue, Comparison, Grid, GridCell, GridLine, GridRow, GridSpot, Mark, Marked, MarkedCell, MarkedPage,
    MarkedRow, MarkedSlide, Passage, PassageBody, Piece,
};
pub use error::{Error, Result};
pub use format::Format;
pub use model::{
    Block, Cell, Content, Document, Page, Paragraph, Picture, PictureFile, Role, Row, Sheet, Slide, Span,
    Table, TableCell,
};
pub use read::{MAX_BYTES, isolate_readers, read, read_markdown, read_pictures};
