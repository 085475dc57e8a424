//! Scenarios that run whole operations on real folders.

mod care;
mod commits;
mod conversions;
mod damage;
mod dialects;
#[cfg(unix)]
mod folders;
mod histories;
mod interruption;
mod large;
mod passed_on;
mod prompts;
mod released;
mod restores;
mod sandbox;
mod stores;
mod strangers;
mod zips;
