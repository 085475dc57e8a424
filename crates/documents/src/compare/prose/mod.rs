//! The redline of paragraphs, tables and pictures.

mod blocks;
mod flow;
mod groups;
mod outline;
mod words;

pub use blocks::{Redliner, references};
pub use outline::Outline;
pub use words::Breaks;
