//! Babel: any bytes as text in 29 characters. `docs/formats/babel.md` describes it.

mod bare;
mod pages;
mod radix;
mod read;
mod record;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use pages::encode_pages;
pub use read::babel_decode;
pub(crate) use read::{decode_pages, sniff};
pub use record::babel_encode;
