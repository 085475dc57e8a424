//! Buckets of S3 and of services like it: the only code in Sheaf that uses the network.
//!
//! `docs/copies.md` describes what is stored, and why removing pieces needs no lock and no clock.

mod address;
mod client;
mod download;
mod failure;
mod keys;
mod layout;
mod objects;
mod parallel;
// The server is built on Unix only, to keep the build for Windows short.
#[cfg(test)]
#[cfg(unix)]
pub(crate) mod test_server;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod upload;

pub(crate) use address::Address;
pub(crate) use client::Bucket;
pub(crate) use download::download;
pub use keys::remember_bucket_keys;
pub(crate) use layout::Published;
pub(crate) use objects::BucketStore;
pub(crate) use parallel::in_parallel;
pub(crate) use upload::upload;
