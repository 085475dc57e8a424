//! What is taken from a folder, and what is left out.

mod filter;
mod folder_rules;
mod git_checkout;
mod git_index;
mod ignore_rules;
mod litter;
mod rule_text;

pub use filter::Filter;
pub(crate) use folder_rules::Rules;
pub(super) use folder_rules::{GIT_IGNORE, SHEAF_IGNORE};
pub(super) use ignore_rules::IgnoreRules;
pub(crate) use litter::is_litter;
