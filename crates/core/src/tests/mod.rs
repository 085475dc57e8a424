//! Scenarios that run whole operations on real folders.

mod compatibility;
mod copies;
mod documents;
mod everyday;
mod prompts;
mod restoring;
mod safety;
pub(crate) mod sandbox;
mod saving;
mod upkeep;
pub(crate) mod zips;
