//! The code pages of names that are not in Unicode, and guessing which one a set of names is in.

mod guess;
mod languages;
mod pages;
#[cfg(test)]
mod tests;

pub(crate) use guess::likeliest_first;
pub(crate) use pages::{CODE_PAGES, CodePage};
