//! What the readers of several formats share.

mod counting;
mod digest;
mod grid;
pub(crate) mod limits;
mod package;
mod pictures;
mod prose;
mod tally;
mod xml;

pub(crate) use counting::Counting;
pub(crate) use digest::Digest;
pub(crate) use grid::{Address, Grid, general_number, parse_address, serial_of_iso_date};
pub(crate) use package::Package;
pub(crate) use pictures::{picture_file, picture_id};
pub(crate) use prose::{Line, Look, link_of_field, mark_as, plain_text, symbol_letter};
pub(crate) use tally::Tally;
pub(crate) use xml::{Element, Xml};
