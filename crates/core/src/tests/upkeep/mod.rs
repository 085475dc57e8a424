//! Cleaning up, and looking after a store.

mod cleaning;
mod stores;
