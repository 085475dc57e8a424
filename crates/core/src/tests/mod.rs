//! Scenarios that run whole operations on real folders.

mod compatibility;
mod prompts;
mod restoring;
mod safety;
mod sandbox;
mod saving;
mod upkeep;
mod zips;
