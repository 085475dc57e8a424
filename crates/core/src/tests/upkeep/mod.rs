//! Cleaning up, and looking after a store.

mod by_age;
mod cleaning;
mod stores;
