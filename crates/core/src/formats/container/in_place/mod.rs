//! Saves into a large ZIP by adding to its end.

mod extend;
mod plan;
mod tidy;

pub(crate) use extend::InPlace;
#[cfg(test)]
pub(crate) use extend::extend_small_archives;
