//! Saves linked folders by itself, and keeps second copies current. The window and `sheaf watch` both run it.

mod chores;
mod copier;
mod event;
mod fingerprint;
mod memory;
mod supervisor;
mod trouble;
mod worker;

pub use event::{SaverEvent, SaverNews};
pub use supervisor::{Saver, SaverRequest};
pub use trouble::saving_trouble;
