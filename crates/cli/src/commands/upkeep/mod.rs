//! Commands that look after an archive: checking, shrinking and mending it.

mod clean;
mod password;
mod store;
mod verify;

pub use clean::{Compact, Forget, Gc, Thin};
pub use password::Password;
pub use store::Store;
pub use verify::{Info, Repair, Verify};
