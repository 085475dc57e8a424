//! Compares two documents the way their author would: by words, cells, slides and pages.

mod comparison;
mod grid;
mod lineup;
mod marked;
mod pages;
mod prose;
mod report;
mod sheets;
mod slides;
mod tally;
#[cfg(test)]
mod tests;

pub use comparison::{Comparison, Marked};
pub use grid::{CellValue, Grid, GridCell, GridLine, GridRow, GridSpot};
pub use marked::{Mark, MarkedCell, MarkedPage, MarkedRow, MarkedSlide, Passage, PassageBody, Piece};
